//! Decides whether one of two schemas accepts a value that the other refuses.
//!
//! For small schemas, `schema::covers` can often prove the answer. Otherwise a search may still
//! find such a value, but a search that finds none proves nothing. A *side* is the old schema or
//! the new one.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use crate::diff::validator_pair::{Goal, ValidatorPair};
use crate::diff::version_constants::VersionConstants;
use crate::model::change::{OldNew, Side};
use crate::schema::{Draft, Patterns, Reducer, Shape, covers, keyword};

/// The most subschemas that a schema may have for a proof to be tried.
const MAX_SIZE_FOR_PROOF: usize = 1500;

/// The most subschemas that a schema may have for a value to be searched for.
const MAX_SIZE_FOR_SEARCH: usize = 50_000;

/// The most options that any `oneOf` or `anyOf` may have for a proof to be tried. The cost of a
/// proof grows with the square of their number.
const MAX_OPTIONS_FOR_PROOF: usize = 32;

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
        let is_provable = !rules.as_ref().any(has_wide_choice);
        Some(ReducedPair { rules, is_provable })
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
    OldNew::try_from_fn(|side| {
        Reducer { formats, prefix: side.name(), max_subschemas: max_size }.reduce(shapes[side])
    })
}

fn has_wide_choice(rules: &Value) -> bool {
    for key in ["oneOf", "anyOf"] {
        if let Some(Value::Array(options)) = rules.get(key)
            && options.len() > MAX_OPTIONS_FOR_PROOF
        {
            return true;
        }
    }
    keyword::subschema_values(rules).any(has_wide_choice)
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
    pub(super) fn get(&mut self, pair: ReducedPair) -> &mut SubsetProof {
        let texts = pair.rules.as_ref().map(Value::to_string);
        let key = ProofKey { texts, is_provable: pair.is_provable };

        self.by_key.entry(key).or_insert_with_key(|key| {
            let rules = pair.rules;
            let accepts_more = if !rules.differs() {
                OldNew { old: Some(false), new: Some(false) }
            } else if key.is_provable {
                prove(&rules)
            } else {
                OldNew { old: None, new: None }
            };
            SubsetProof { rules, accepts_more, validators: OnceCell::new(), found: HashMap::new() }
        })
    }
}

/// Returns for each side whether it accepts a value that the other refuses, where that can be
/// proved.
fn prove(rules: &OldNew<Value>) -> OldNew<Option<bool>> {
    let [old_covers_new, new_covers_old] = covers([&rules.old, &rules.new]);
    OldNew { old: new_covers_old.map(|covers| !covers), new: old_covers_new.map(|covers| !covers) }
}

/// What is known about which of two schemas accepts more.
pub(super) struct SubsetProof {
    rules: OldNew<Value>,
    /// For each side, whether it accepts a value that the other refuses. This is None if neither
    /// answer is proved. A value that a search finds does not change it.
    accepts_more: OldNew<Option<bool>>,
    /// These are compiled for the first search. The cell holds None if a schema does not compile.
    validators: OnceCell<Option<ValidatorPair>>,
    /// The result of each search so far.
    found: HashMap<Search, Option<Value>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Search {
    side: Side,
    hints: Vec<Value>,
}

impl SubsetProof {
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
    ) -> Option<Value> {
        let rules = self.rules.as_ref();
        let validators =
            self.validators.get_or_init(|| ValidatorPair::compile(rules, patterns)).as_ref()?;

        let found = self.found.entry(Search { side, hints }).or_insert_with_key(|search| {
            validators.find(&Goal {
                side: search.side,
                rules,
                hints: &Vec::from_iter(&search.hints),
                version_constants: &VersionConstants::default(),
            })
        });
        found.clone()
    }
}
