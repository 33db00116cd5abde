//! Tells whether a field has a default that a reader can use. A default that does not fit the
//! field's type is no default.

use std::collections::HashMap;

use serde_json::Value;

use super::MAX_DEPTH;
use super::types::{AvroType, Field};
use crate::schema::Identity;

/// Checks the defaults of one schema's fields.
#[derive(Default)]
pub(super) struct Defaults {
    /// Whether each object fits each record that it was tried with. Without this, nested unions of
    /// records would take exponential time.
    verdicts: HashMap<Attempt, bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Attempt {
    value: Identity,
    record: Identity,
}

impl Defaults {
    pub(super) fn has_usable_default(&mut self, field: Field) -> bool {
        field.written_default().is_some_and(|default| self.fits(default, field.avro_type(), 0))
    }

    /// Returns whether `value` is a value of `expected`. That of a union may fit any branch.
    fn fits(&mut self, value: &Value, expected: AvroType, depth: usize) -> bool {
        if depth > MAX_DEPTH {
            return false;
        }
        if expected.is_union() {
            return expected.branches().into_iter().any(|branch| self.fits(value, branch, depth));
        }

        match (expected.kind(), value) {
            ("null", Value::Null)
            | ("boolean", Value::Bool(_))
            | ("float" | "double", Value::Number(_))
            | ("string", Value::String(_)) => true,
            ("int", _) => value.as_i64().is_some_and(|number| i32::try_from(number).is_ok()),
            ("long", _) => value.is_i64(),
            ("bytes", Value::String(text)) => is_bytes(text),
            ("fixed", Value::String(text)) => {
                is_bytes(text) && expected.size() == Some(text.chars().count() as u64)
            }
            ("enum", Value::String(text)) => expected.symbols().any(|symbol| symbol == text),
            ("array", Value::Array(items)) => self.all_fit(items.iter(), expected, depth),
            ("map", Value::Object(entries)) => self.all_fit(entries.values(), expected, depth),
            ("record", Value::Object(_)) => self.fits_record(value, expected, depth),
            _ => false,
        }
    }

    fn all_fit<'v>(
        &mut self,
        mut values: impl Iterator<Item = &'v Value>,
        collection: AvroType,
        depth: usize,
    ) -> bool {
        let Some(elements) = collection.elements() else { return false };
        values.all(|value| self.fits(value, elements, depth + 1))
    }

    fn fits_record(&mut self, object: &Value, record: AvroType, depth: usize) -> bool {
        let attempt = Attempt { value: Identity::of(object), record: record.definition.identity() };
        if let Some(&verdict) = self.verdicts.get(&attempt) {
            return verdict;
        }
        // A default that needs itself to be complete never ends, so it does not fit meanwhile.
        self.verdicts.insert(attempt, false);

        // A field that the object leaves out takes its own default.
        let verdict = record.fields().into_values().all(|field| {
            let value = object.get(field.name).or(field.written_default());
            value.is_some_and(|value| self.fits(value, field.avro_type(), depth + 1))
        });
        self.verdicts.insert(attempt, verdict);
        verdict
    }
}

/// Returns whether each character of `text` stands for one byte.
fn is_bytes(text: &str) -> bool {
    text.chars().all(|character| u8::try_from(character).is_ok())
}
