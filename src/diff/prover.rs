//! Proves changes by example. A proof is a whole value that one version accepts and the other
//! refuses.
//!
//! The search starts from a change's *hints*, which are schemas for the values that only one
//! version is likely to accept. A change without a hint gets no proof.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde_json::{Value, json};

use super::validator_pair::{Goal, ValidatorPair};
use super::version_constants::VersionConstants;
use crate::generate::{NoValue, at_path, pinned};
use crate::model::Definition;
use crate::model::change::{Change, OldNew, Proof, Side, Step, Subject};
use crate::schema::{Draft, Reducer, Validator};
use crate::source::{Digest, digest_of};

/// In one comparison, a proof is sought for at most this many changes. Each search costs a look at
/// the whole schema.
pub(super) const MAX_PROOFS: usize = 200;

/// In one comparison, no further search is begun once the searches have taken this many steps.
const MAX_STEPS: usize = 5_000_000;

/// No example is sought for a version that has more subschemas than this.
pub(super) const MAX_SUBSCHEMAS: usize = 200_000;

/// Finds proofs for any number of comparisons.
#[derive(Default)]
pub(crate) struct Prover {
    /// Each version is prepared once, since it is usually in two comparisons. Versions that differ
    /// only in their links share an entry.
    prepared: HashMap<SchemaKey, Option<PreparedSchema>>,
}

/// Identifies the schema of a version by what it says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SchemaKey {
    digest: Digest,
    /// Validators check the `format` values that this draft defines. With None, they check none.
    formats: Option<Draft>,
}

/// The schema of a version, in the forms that a search needs.
///
/// The published schema of an event may *pin* the type's name and version, that is, give the fields
/// that hold them a single legal value. The forms here lack those pins. By the pins alone, each
/// version would refuse every event of the other.
#[derive(Clone)]
struct PreparedSchema {
    /// The schema with only its rules, and with no references to other files. The generator of
    /// values reads this.
    rules: Rc<Value>,
    /// This judges as `validate` does. It is not made from `rules`, which leave some things out.
    validator: Rc<Validator>,
}

impl Prover {
    /// Gives a proof to each of `changes`, which lead from `old` to `new`, for which one is found.
    /// A change whose search runs out of its budget is marked.
    pub(crate) fn prove(&mut self, old: Definition, new: Definition, changes: &mut [Change]) {
        let mut changes: Vec<_> =
            changes.iter_mut().filter(|change| has_any_hint(change)).collect();
        if changes.is_empty() {
            return;
        }
        let (Some(old_schema), Some(new_schema)) = (self.prepare(old), self.prepare(new)) else {
            changes.iter_mut().for_each(|change| change.example_given_up = true);
            return;
        };

        let definitions = OldNew { old, new };
        let rules = OldNew { old: &*old_schema.rules, new: &*new_schema.rules };
        let versions = definitions.map(|definition| definition.version().as_str());
        let validators = OldNew { old: old_schema.validator, new: new_schema.validator };
        let search = ProofSearch {
            definitions,
            rules,
            validators: ValidatorPair::new(validators, new.schema().patterns()),
            version_constants: VersionConstants::find(rules, versions),
            requirements: OldNew::default(),
        };

        for (index, change) in changes.into_iter().enumerate() {
            if index >= MAX_PROOFS || search.validators.steps_taken() >= MAX_STEPS {
                change.example_given_up = true;
                continue;
            }
            match search.find_proof(change) {
                Ok(proof) => change.proof = Some(Box::new(proof)),
                Err(reason) => change.example_given_up = reason == NoValue::GaveUp,
            }
        }
    }

    fn prepare(&mut self, definition: Definition) -> Option<PreparedSchema> {
        let key = SchemaKey {
            digest: definition.shape().digest(),
            formats: definition.asserted_formats(),
        };
        self.prepared.entry(key).or_insert_with(|| PreparedSchema::new(key, definition)).clone()
    }
}

fn has_any_hint(change: &Change) -> bool {
    change.search.has_hint(Side::Old) || change.search.has_hint(Side::New)
}

impl PreparedSchema {
    /// Returns None if the schema is too big, or does not compile.
    fn new(key: SchemaKey, definition: Definition) -> Option<PreparedSchema> {
        // The generator is given two schemas at once, so the names of their `$defs` must differ.
        let prefix = format!("v{:x}-", digest_of(key));
        let reducer =
            Reducer { formats: key.formats, prefix: &prefix, max_subschemas: MAX_SUBSCHEMAS };
        let rules = reducer.reduce_with_content(&definition.shape())?;

        let patterns = definition.schema().patterns();
        let validator =
            Validator::new(definition.compact_unpinned(), key.formats.is_some(), patterns).ok()?;
        Some(PreparedSchema { rules: Rc::new(rules), validator: Rc::new(validator) })
    }
}

/// The search for the proofs of one comparison.
struct ProofSearch<'a> {
    definitions: OldNew<Definition<'a>>,
    rules: OldNew<&'a Value>,
    validators: ValidatorPair,
    version_constants: VersionConstants,
    requirements: OldNew<OnceCell<Requirements>>,
}

impl ProofSearch<'_> {
    fn find_proof(&self, change: &Change) -> Result<Proof, NoValue> {
        // The example should show what matters most: a broken consumer, or else a broken producer.
        let breaks_only_producers = change.step < Step::Major && change.breaks_producers;
        let preferred = if breaks_only_producers { Side::Old } else { Side::New };

        let mut reason = NoValue::NotFound;
        for side in [preferred, preferred.opposite()] {
            match self.find_example(change, side) {
                Ok(example) => return Ok(Proof { example, valid_in: side }),
                Err(its_reason) => reason = reason.max(its_reason),
            }
        }
        Err(reason)
    }

    /// Returns a value that shows `change`, and that only `side` accepts.
    fn find_example(&self, change: &Change, side: Side) -> Result<Value, NoValue> {
        let hint = change.search.hint_schema(side).ok_or(NoValue::NotFound)?;
        let requirements =
            self.requirements[side].get_or_init(|| Requirements::of(self.definitions[side]));
        let mut hints = vec![&hint];
        hints.extend(&requirements.pins);

        // A version constant is a `const` that only spells out its own version, and a difference in
        // it normally proves nothing. If the change is to such a constant itself, then that
        // constant is the difference to show.
        let version_constants = match &change.subject {
            Subject::Constant(text) => &self.version_constants.without(text, side),
            _ => &self.version_constants,
        };
        let goal = Goal { side, rules: self.rules, hints: &hints, version_constants };

        // An example with its required links is the best, but one without them still shows the
        // change.
        if let Some(links) = &requirements.links {
            let hints_with_links = [&hints[..], &[links]].concat();
            if let Ok(example) = self.validators.find(&Goal { hints: &hints_with_links, ..goal }) {
                return Ok(example);
            }
        }
        self.validators.find(&goal)
    }
}

/// The schemas for what `validate` asks of an event beyond its `PreparedSchema`.
struct Requirements {
    /// These ask for the type's name and version, in the fields that hold them.
    pins: Vec<Value>,
    /// This asks for the required links, if there are any.
    links: Option<Value>,
}

impl Requirements {
    fn of(definition: Definition) -> Requirements {
        Requirements { pins: pinned(definition.pins()), links: required_links(definition) }
    }
}

/// Returns a schema for the events that have a link of each required link type, if any is required.
fn required_links(definition: Definition) -> Option<Value> {
    let fields = definition.envelope().link_fields();

    let mut demands = Vec::new();
    for link in definition.data().links.iter().filter(|link| link.required) {
        let has_link_type = at_path(fields.name.names(), json!({"const": link.name}));
        demands.push(json!({"contains": has_link_type}));
    }
    if demands.is_empty() {
        return None;
    }
    Some(at_path(fields.list.names(), json!({"type": "array", "allOf": demands})))
}
