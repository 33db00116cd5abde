//! Builds small JSON Schemas that require something of one field or one item.
//!
//! A caller passes these to the generator beside the real schema, to steer the value that it gets.

use serde_json::{Value, json};

use crate::model::FieldPath;

/// Returns a schema for the objects that have a field `name` that fits `schema`.
pub(crate) fn with_field(name: &str, schema: Value) -> Value {
    // `json!` would copy `schema`, and would do so again at every step of a path.
    let properties = Value::from_iter([(name, schema)]);
    Value::from_iter([
        ("type", json!("object")),
        ("required", json!([name])),
        ("properties", properties),
    ])
}

/// Returns a schema for the arrays that have an item at `index` that fits `schema`.
pub(crate) fn with_item(index: usize, schema: Value) -> Value {
    let mut items = vec![json!({}); index];
    items.push(schema);
    json!({"type": "array", "minItems": index + 1, "prefixItems": items})
}

/// Returns a schema for the objects that have a nested field that fits `schema`. The field is named
/// from the outside in, so `["meta", "id"]` means `meta.id`.
pub(crate) fn at_path(names: &[String], schema: Value) -> Value {
    names.iter().rev().fold(schema, |inner, name| with_field(name, inner))
}

/// Returns a schema for each of `pins`. A pin is a field with the string that it must hold, such as
/// the field in which an event names its type.
pub(crate) fn pinned<'a>(pins: impl Iterator<Item = (&'a FieldPath, &'a str)>) -> Vec<Value> {
    pins.map(|(path, text)| at_path(path.names(), json!({"const": text}))).collect()
}
