//! Decides whether one of two schemas accepts a value that the other refuses.
//!
//! For simple schemas, the jsonschema crate can often prove the answer. `cost.rs` says which those are.
//! For the others, the rules that both have alike are cancelled first (`remainder.rs`). A search may
//! also find such a value, but a search that finds none proves nothing. A *side* is the old schema
//! or the new one.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Value, json};

use super::cost::{Cost, has_reference};
use super::remainder::{remainder, remove_choices};
use crate::diff::validator_pair::{Goal, ValidatorPair};
use crate::diff::version_constants::VersionConstants;
use crate::generate::NoValue;
use crate::model::change::{OldNew, Side};
use crate::schema::{Comparable, Draft, Patterns, Reducer, Shape};

/// The most subschemas that a schema may have for a proof to be tried.
const MAX_SIZE_FOR_PROOF: usize = 1500;

/// The most subschemas that a schema may have for a value to be searched for.
const MAX_SIZE_FOR_SEARCH: usize = 50_000;

/// Two schemas, each reduced to its rules (the keywords that can refuse a value) and made
/// independent of any other document.
pub(super) struct ReducedPair {
    pub(super) rules: OldNew<Value>,
    /// Whether the schemas are small enough for a proof to be tried.
    is_provable: bool,
}

impl ReducedPair {
    /// Reduces two shapes, unless they have too many subschemas for a proof. A `format` is kept as
    /// a rule only if the draft `formats` defines it.
    pub(super) fn for_proof(shapes: OldNew<&Shape>, formats: Option<Draft>) -> Option<ReducedPair> {
        let rules = reduce(shapes, formats, MAX_SIZE_FOR_PROOF)?;
        Some(ReducedPair { rules, is_provable: true })
    }

    /// Reduces two shapes that are too big for a proof, unless they are too big for a search as
    /// well.
    pub(super) fn for_search(
        shapes: OldNew<&Shape>,
        formats: Option<Draft>,
    ) -> Option<ReducedPair> {
        let rules = reduce(shapes, formats, MAX_SIZE_FOR_SEARCH)?;
        Some(ReducedPair { rules, is_provable: false })
    }
}

fn reduce(
    shapes: OldNew<&Shape>,
    formats: Option<Draft>,
    max_size: usize,
) -> Option<OldNew<Value>> {
    let reducer = Reducer { formats, prefix: Side::Old.name(), max_subschemas: max_size };
    let mut rules = OldNew::try_from_fn(|side| reducer.reduce(shapes[side]))?;

    // A `$ref` that is alike on both sides must mean the same on both.
    if rules.old["$defs"] != rules.new["$defs"] {
        rules.new = Reducer { prefix: Side::New.name(), ..reducer }.reduce(shapes.new)?;
    }
    Some(rules)
}

/// Keeps what has been found out about each pair of schemas, because the same pair recurs in the
/// comparisons of different versions.
#[derive(Default)]
pub(in crate::diff) struct SubsetProofs {
    by_key: HashMap<ProofKey, SubsetProof>,
}

/// All of a `ReducedPair`, with its schemas as JSON text.
#[derive(PartialEq, Eq, Hash)]
struct ProofKey {
    texts: OldNew<String>,
    is_provable: bool,
}

impl SubsetProofs {
    /// Returns what is known about `pair`. If the pair is new and small enough, then a proof is
    /// tried first.
    pub(super) fn get(&mut self, pair: ReducedPair, patterns: &Arc<Patterns>) -> &mut SubsetProof {
        let texts = pair.rules.as_ref().map(Value::to_string);
        let key = ProofKey { texts, is_provable: pair.is_provable };

        self.by_key.entry(key).or_insert_with(|| SubsetProof::new(pair, patterns))
    }
}

/// What is known about which of two schemas accepts more.
pub(super) struct SubsetProof {
    rules: OldNew<Value>,
    /// For each side, whether it accepts a value that the other refuses. This is None if neither
    /// answer is proved. A value that a later search finds does not change it.
    accepts_more: OldNew<Option<bool>>,
    /// Whether the schemas are too big or too costly for a proof of the whole.
    is_too_costly: bool,
    /// For each side, its rules without those that the other side has too. These are worked out
    /// only for schemas whose cost is not low.
    remainders: OldNew<Option<Value>>,
    /// These are compiled for the first search. The cell holds None if a schema does not compile.
    validators: OnceCell<Option<ValidatorPair>>,
    /// The result of each search so far.
    found: HashMap<Search, Result<Value, NoValue>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Search {
    side: Side,
    hints: Vec<Value>,
}

impl SubsetProof {
    /// Proves what can be proved of `pair` within the budget.
    fn new(pair: ReducedPair, patterns: &Arc<Patterns>) -> SubsetProof {
        let mut proof = SubsetProof {
            rules: pair.rules,
            accepts_more: OldNew::default(),
            is_too_costly: !pair.is_provable,
            remainders: OldNew::default(),
            validators: OnceCell::new(),
            found: HashMap::new(),
        };
        if !proof.rules.differs() {
            proof.accepts_more = OldNew { old: Some(false), new: Some(false) };
            return proof;
        }
        if !pair.is_provable {
            return proof;
        }

        let cost = Cost::of(&proof.rules.old).max(Cost::of(&proof.rules.new));
        if cost > Cost::Low {
            proof.prove_by_cancelling(patterns);
        }
        if cost == Cost::TooHigh {
            proof.is_too_costly = true;
            proof.prove_of_remainders();
        } else if proof.is_incomplete() {
            proof.prove_of_wholes();
        }
        proof
    }

    /// Answers for each side whose rules include all those of the other, or for which a value is
    /// found that breaks one of the rest.
    fn prove_by_cancelling(&mut self, patterns: &Arc<Patterns>) {
        self.remainders =
            OldNew::from_fn(|side| remainder(&self.rules[side], &self.rules[side.opposite()]));

        for side in Side::BOTH {
            if self.remainders[side.opposite()].is_none() {
                self.accepts_more[side] = Some(false);
            } else if self.find_value(side, Vec::new(), patterns).is_ok() {
                self.accepts_more[side] = Some(true);
            }
        }
    }

    fn prove_of_wholes(&mut self) {
        let Some(schemas) = OldNew::try_from_fn(|side| Comparable::of(&self.rules[side])) else {
            return;
        };

        for side in Side::BOTH {
            if self.accepts_more[side].is_none() {
                let is_covered = schemas[side.opposite()].covers(&schemas[side]);
                self.accepts_more[side] = is_covered.map(|is_covered| !is_covered);
            }
        }
    }

    /// Tries to prove that a side accepts no more, without the choices that both sides have. That
    /// cannot prove the opposite, since those choices may refuse the values that differ.
    fn prove_of_remainders(&mut self) {
        for side in Side::BOTH {
            let other = side.opposite();
            if self.accepts_more[side].is_some() {
                continue;
            }

            let mut simple_rules = self.rules[side].clone();
            remove_choices(&mut simple_rules);
            let own = self.with_remainder(side, simple_rules);
            let others = self.with_remainder(other, json!({}));

            if Cost::of(&own).max(Cost::of(&others)) < Cost::TooHigh
                && let Some(outer) = Comparable::of(&others)
                && let Some(inner) = Comparable::of(&own)
                && outer.covers(&inner) == Some(true)
            {
                self.accepts_more[side] = Some(false);
            }
        }
    }

    /// Returns a schema that stands alone, and has both `rules` and the remainder of `side`.
    fn with_remainder(&self, side: Side, rules: Value) -> Value {
        let Some(remainder) = &self.remainders[side] else { return rules };

        let mut schema = json!({"allOf": [rules, remainder]});
        if has_reference(remainder)
            && let Some(definitions) = self.rules[side].get("$defs")
        {
            schema["$defs"] = definitions.clone();
        }
        schema
    }

    fn is_incomplete(&self) -> bool {
        self.accepts_more.any(|answer| answer.is_none())
    }

    /// Returns whether an answer is missing because a proof of it would cost too much.
    pub(super) fn gave_up(&self) -> bool {
        self.is_too_costly && self.is_incomplete()
    }

    /// Returns true unless it is proved that the other side accepts all that `side` does.
    pub(super) fn may_accept_more(&self, side: Side) -> bool {
        self.accepts_more[side] != Some(false)
    }

    /// Returns whether it is proved that `side` accepts a value that the other side refuses.
    pub(super) fn surely_accepts_more(&self, side: Side) -> bool {
        self.accepts_more[side] == Some(true)
    }

    /// Returns whether it is proved that both sides accept the same values.
    pub(super) fn are_equivalent(&self) -> bool {
        !self.may_accept_more(Side::Old) && !self.may_accept_more(Side::New)
    }

    /// Searches for a value that fits all of `hints`, which are further schemas, and that only
    /// `side` accepts.
    pub(super) fn find_value(
        &mut self,
        side: Side,
        hints: Vec<Value>,
        patterns: &Arc<Patterns>,
    ) -> Result<Value, NoValue> {
        let rules = self.rules.as_ref();
        let validators = self.validators.get_or_init(|| ValidatorPair::compile(rules, patterns));
        let Some(validators) = validators else { return Err(NoValue::NotFound) };

        let found = self.found.entry(Search { side, hints }).or_insert_with_key(|search| {
            // The value can break only a rule that its own side lacks.
            let other_rules = self.remainders[side.opposite()].as_ref();
            let breaks_a_rule = other_rules.map(|remainder| json!({"not": remainder}));

            validators.find(&Goal {
                side,
                rules,
                hints: &Vec::from_iter(search.hints.iter().chain(&breaks_a_rule)),
                version_constants: &VersionConstants::default(),
            })
        });
        found.clone()
    }
}
