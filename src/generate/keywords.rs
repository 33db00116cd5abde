//! Reads the keywords of one JSON Schema. Nothing here follows a `$ref` or an `allOf`.

use serde_json::Value;
use smallvec::SmallVec;

pub(super) use crate::schema::keyword::list;
use crate::schema::{Patterns, keyword};

/// The JSON Schema types, with those first that make the plainest values.
pub(super) const TYPES: [&str; 7] =
    ["string", "integer", "number", "boolean", "object", "array", "null"];

/// This keyword of our own asks for an array whose first two items are equal. The generator uses it
/// to make an array that fails `uniqueItems`.
pub(super) const REPEATS: &str = "x-repeats";

/// Returns the entries of the object under `key`, or none if there is no such object.
pub(super) fn entries<'v>(
    schema: &'v Value,
    key: &str,
) -> impl Iterator<Item = (&'v str, &'v Value)> + use<'v> {
    let object = keyword::get(schema, key).and_then(Value::as_object);
    object.into_iter().flatten().map(|(name, value)| (name.as_str(), value))
}

/// Reads the value of a keyword such as `minItems`, which may be written as `2` or as `2.0`.
pub(super) fn as_count(value: &Value) -> Option<usize> {
    value.as_f64().map(|count| count as usize)
}

/// Returns how many items must fit the `contains` of `schema`.
pub(super) fn min_contains(schema: &Value) -> usize {
    as_count(&schema["minContains"]).unwrap_or(1)
}

/// Returns how many items may fit the `contains` of `schema`, if there is a limit.
pub(super) fn max_contains(schema: &Value) -> Option<usize> {
    as_count(&schema["maxContains"])
}

/// Returns the names in the value of a `type` keyword, which is one name or a list of them.
pub(super) fn type_names(types: &Value) -> impl Iterator<Item = &str> {
    let listed = types.as_array().map_or(std::slice::from_ref(types), Vec::as_slice);
    listed.iter().filter_map(Value::as_str)
}

/// Returns whether the value of a `type` keyword allows all values of the type `name`.
pub(super) fn allows_type(types: &Value, name: &str) -> bool {
    type_names(types).any(|listed| listed == name || (listed == "number" && name == "integer"))
}

/// Returns the subschemas of `schema` that apply to the field `name`: those under `properties` and
/// `patternProperties`, or else `additionalProperties`.
pub(super) fn field_schemas<'v>(
    schema: &'v Value,
    name: &str,
    patterns: &Patterns,
) -> SmallVec<[&'v Value; 2]> {
    let mut schemas = SmallVec::new();
    if let Some(properties) = keyword::get(schema, "properties") {
        schemas.extend(keyword::get(properties, name));
    }
    for (pattern, subschema) in entries(schema, "patternProperties") {
        if patterns.matches(pattern, name) {
            schemas.push(subschema);
        }
    }

    if schemas.is_empty() {
        schemas.extend(keyword::get(schema, "additionalProperties"));
    }
    schemas
}

/// Returns the subschema of `schema` that applies to the item at `index`.
pub(super) fn item_schema(schema: &Value, index: usize) -> Option<&Value> {
    list(schema, "prefixItems").get(index).or(keyword::get(schema, "items"))
}
