//! Copies a value of a document with each reference in it replaced by its target.
//!
//! Nothing is reported here but a copy that is past the budget. A `$ref` under a key that is not
//! known may be mere data, so one that cannot be followed stays as it is written.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::roles::is_schema;
use crate::read::api::reader::DocumentReader;
use crate::read::api::references::is_reference;
use crate::schema::Draft;
use crate::source::{Part, PartId};

/// One value has at most this many copies of a target, and further references to it stay as they
/// are written. Targets that refer to each other would otherwise multiply without bound.
const MAX_COPIES_OF_TARGET: usize = 8;

/// This is the state of the copying of one value.
#[derive(Default)]
struct Inlining {
    /// These keys and indices lead to the current value.
    keys: Vec<String>,
    /// The current value is inside each of these targets.
    open_targets: Vec<PartId>,
    copy_counts: HashMap<PartId, usize>,
    /// If this is set, schemas are made ready to become terms, and are in this draft.
    schema_draft: Option<Draft>,
}

impl DocumentReader<'_, '_> {
    /// Returns a copy of `part` with its references inlined. A reference stays as it is written if
    /// it leads nowhere, out of the project, or back into itself.
    pub(in crate::read::api) fn inlined(&mut self, part: &Part) -> Value {
        self.inline_value(part, &mut Inlining::default())
    }

    /// Returns a mapping of all that `object` says, apart from the keys in `left_out`. The schemas
    /// in it are in `draft`.
    pub(super) fn said_by(&mut self, object: &Part, left_out: &[&str], draft: Draft) -> Value {
        let object = self.target_or_itself(object);
        self.written_in(&object, left_out, draft)
    }

    /// Does the same as [`said_by`](Self::said_by), but if `object` is a reference, takes the keys
    /// beside its `$ref`.
    pub(super) fn written_in(&mut self, object: &Part, left_out: &[&str], draft: Draft) -> Value {
        let mut said = Map::new();
        for key in object.value().as_object().into_iter().flat_map(Map::keys) {
            if left_out.contains(&key.as_str()) {
                continue;
            }
            let mut inlining = Inlining { schema_draft: Some(draft), ..Inlining::default() };
            let value = self.inline_member(key.clone(), &object.child(key), &mut inlining);
            said.insert(key.clone(), value);
        }
        said.into()
    }

    /// Returns the target of `part`, if it is a reference that can be followed, and else `part`.
    pub(super) fn target_or_itself(&mut self, part: &Part) -> Part {
        self.try_follow(part).unwrap_or_else(|_| part.clone())
    }

    fn inline_value(&mut self, part: &Part, inlining: &mut Inlining) -> Value {
        if let Some(draft) = inlining.schema_draft
            && is_schema(&inlining.keys)
        {
            return self.term_schema(part, draft);
        }

        match part.value() {
            Value::Object(_) if is_reference(part) => self.inline_target(part, inlining),
            Value::Object(_) if self.spend(1, part) => {
                let mut copy = Map::new();
                for (key, entry) in part.entries() {
                    copy.insert(key.clone(), self.inline_member(key, &entry, inlining));
                }
                copy.into()
            }
            Value::Array(_) if self.spend(1, part) => self.inline_items(part, inlining),
            _ => self.copy(part),
        }
    }

    fn inline_member(&mut self, key: String, member: &Part, inlining: &mut Inlining) -> Value {
        inlining.keys.push(key);
        let copy = self.inline_value(member, inlining);
        inlining.keys.pop();
        copy
    }

    fn inline_items(&mut self, list: &Part, inlining: &mut Inlining) -> Value {
        // A list is one term, so a schema in it cannot be a term of its own.
        let schema_draft = inlining.schema_draft.take();

        let mut items = Vec::new();
        for (index, item) in list.items().iter().enumerate() {
            items.push(self.inline_member(index.to_string(), item, inlining));
        }

        inlining.schema_draft = schema_draft;
        items.into()
    }

    fn inline_target(&mut self, reference: &Part, inlining: &mut Inlining) -> Value {
        let target = self.target_or_itself(reference);
        let id = target.id();
        let copy_count = inlining.copy_counts.entry(id.clone()).or_default();
        *copy_count += 1;

        if is_reference(&target)
            || *copy_count > MAX_COPIES_OF_TARGET
            || inlining.open_targets.contains(&id)
            || inlining.keys.len() > self.input.sources.limits.nesting
        {
            return self.copy(reference);
        }

        inlining.open_targets.push(id);
        let copy = self.inline_value(&target, inlining);
        inlining.open_targets.pop();
        copy
    }
}
