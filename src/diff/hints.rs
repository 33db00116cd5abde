//! Turns the hints of a change into schemas, from which `generate` can make an example.
//!
//! A hint describes the values that only one version is likely to accept. If `maxLength: 5` is
//! added to the field `name`, then the hint for the old version is `{not: {maxLength: 5}}`, and its
//! schema asks for an object that has such a `name`.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::generate::{with_field, with_item};
use crate::model::change::{ExampleSearch, Hint, OldNew, PathSegment, Side};

impl ExampleSearch {
    /// Returns a search for examples that are already known.
    pub(super) fn for_values(values: OldNew<Option<Value>>) -> ExampleSearch {
        let hints = values.map(|value| Some(Arc::new(Hint::Schema(json!({"const": value?})))));
        ExampleSearch { hints, ..ExampleSearch::default() }
    }

    /// Returns a search for an example that is already known, and that only `side` accepts.
    pub(super) fn for_value(side: Side, value: Option<Value>) -> ExampleSearch {
        let mut values = OldNew::default();
        values[side] = value;
        ExampleSearch::for_values(values)
    }

    /// Returns a search for an example of any one of several changes. A side has a hint only if
    /// each of `searches` has one for it.
    pub(super) fn for_any(searches: &[&ExampleSearch]) -> ExampleSearch {
        let hints = OldNew::from_fn(|side| {
            let options: Option<Vec<Value>> =
                searches.iter().map(|search| search.hint_schema(side)).collect();
            Some(Arc::new(Hint::Schema(json!({"anyOf": options?}))))
        });
        ExampleSearch { hints, ..ExampleSearch::default() }
    }

    pub(super) fn has_hint(&self, side: Side) -> bool {
        self.hints[side].is_some()
    }

    /// Returns the hint for `side`, as a schema for the outermost value.
    pub(super) fn hint_schema(&self, side: Side) -> Option<Value> {
        let schema = match self.hints[side].as_deref()? {
            Hint::HasField(name) => with_field(name, json!({})),
            Hint::LacksField(name) => json!({"type": "object", "properties": {name: false}}),
            Hint::Schema(schema) => schema.clone(),
        };
        Some(self.wrap(schema))
    }

    /// Returns a schema for the values that only `side` may accept because of this change. The
    /// search for an example of another change avoids these values, since they may show only this
    /// change.
    pub(super) fn affected_values(&self, side: Side) -> Option<Value> {
        if let Some(schema) = self.hint_schema(side) {
            return Some(schema);
        }
        let added_field = self.added_field.as_deref()?;
        Some(self.wrap(with_field(added_field, json!({}))))
    }

    /// Turns a schema for the value that has changed into one for the outermost value.
    fn wrap(&self, mut schema: Value) -> Value {
        for segment in &self.path {
            schema = match segment {
                PathSegment::Field(name) => with_field(name, schema),
                PathSegment::Item(index) => with_item(*index, schema),
                PathSegment::Option(selector) => json!({"allOf": [selector, schema]}),
            };
        }
        schema
    }
}
