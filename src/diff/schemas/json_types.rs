//! Represents a set of JSON types, such as "string or integer".

use serde_json::{Value, json};

use crate::schema::{Shape, is_of_type};

/// A set of JSON types other than null, which is always compared apart.
///
/// Here a number is either an integer or a fraction, so that no two types overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct JsonTypes(u8);

/// The names that the keyword `type` has for the types, in alphabetical order.
const NAMES: [(&str, JsonTypes); 6] = [
    ("array", JsonTypes::ARRAY),
    ("boolean", JsonTypes::BOOLEAN),
    ("integer", JsonTypes::INTEGER),
    ("number", JsonTypes::NUMBER),
    ("object", JsonTypes::OBJECT),
    ("string", JsonTypes::STRING),
];

impl JsonTypes {
    pub(super) const NONE: JsonTypes = JsonTypes(0);
    pub(super) const ARRAY: JsonTypes = JsonTypes(1 << 0);
    const BOOLEAN: JsonTypes = JsonTypes(1 << 1);
    const INTEGER: JsonTypes = JsonTypes(1 << 2);
    pub(super) const FRACTION: JsonTypes = JsonTypes(1 << 3);
    pub(super) const OBJECT: JsonTypes = JsonTypes(1 << 4);
    pub(super) const STRING: JsonTypes = JsonTypes(1 << 5);
    pub(super) const NUMBER: JsonTypes = JsonTypes(Self::INTEGER.0 | Self::FRACTION.0);
    pub(super) const ALL: JsonTypes = JsonTypes(0b11_1111);

    /// Returns the types that the `type` of `shape` and its listed values leave possible.
    pub(super) fn of(shape: &Shape) -> JsonTypes {
        if shape.is_never() {
            return JsonTypes::NONE;
        }
        if let Some(values) = shape.values() {
            return JsonTypes::named(|name| values.iter().any(|value| is_best_named(value, name)));
        }
        match shape.declared_types() {
            Some(declared) => JsonTypes::named(|name| declared.contains(&name)),
            None => JsonTypes::ALL,
        }
    }

    /// Returns the types whose names pass `test`.
    fn named(test: impl Fn(&str) -> bool) -> JsonTypes {
        let mut bits = 0;
        for (name, types) in NAMES {
            if test(name) {
                bits |= types.0;
            }
        }
        JsonTypes(bits)
    }

    pub(super) fn intersection(self, other: JsonTypes) -> JsonTypes {
        JsonTypes(self.0 & other.0)
    }

    pub(super) fn difference(self, other: JsonTypes) -> JsonTypes {
        JsonTypes(self.0 & !other.0)
    }

    pub(super) fn intersects(self, other: JsonTypes) -> bool {
        self.intersection(other) != JsonTypes::NONE
    }

    /// Returns each type in this set, as a set of its own.
    pub(super) fn iter(self) -> impl Iterator<Item = JsonTypes> {
        let single_types = (0..JsonTypes::ALL.0.count_ones()).map(|bit| JsonTypes(1 << bit));
        single_types.filter(move |single| self.intersects(*single))
    }

    /// Returns the names that `type` would list for this set. "number" includes "integer".
    pub(super) fn names(self) -> Vec<&'static str> {
        let has_fractions = self.intersects(JsonTypes::FRACTION);

        let mut names = Vec::new();
        for (name, types) in NAMES {
            let is_listed = match types {
                JsonTypes::INTEGER => self.intersects(types) && !has_fractions,
                JsonTypes::NUMBER => has_fractions,
                _ => self.intersects(types),
            };
            if is_listed {
                names.push(name);
            }
        }
        names
    }

    /// Returns a schema for the values of exactly these types.
    pub(super) fn to_schema(self) -> Value {
        if self.intersects(JsonTypes::INTEGER) {
            json!({"type": self.names()})
        } else {
            json!({"type": self.names(), "not": {"type": "integer"}})
        }
    }
}

/// Returns whether `name` is the narrowest type that `value` has. For 1 that is "integer", and not
/// "number".
fn is_best_named(value: &Value, name: &str) -> bool {
    is_of_type(value, name) && !(name == "number" && is_of_type(value, "integer"))
}
