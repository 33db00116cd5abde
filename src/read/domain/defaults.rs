//! Writes out what the schemas of a domain model leave unsaid, so that they mean the same to any
//! JSON Schema validator.
//!
//! They are in draft 7 unless they say otherwise. Their objects are *closed*, which means that they
//! allow no fields but those that they list, unless they have `additionalProperties`. The constants
//! below say which objects stay open.

use serde_json::Value;

use crate::schema::Draft;
use crate::schema::keyword::{self, Holds};

/// A schema under one of these keywords describes only a part of an object. Closing it would forbid
/// the fields of the other parts.
const PARTIAL_KEYWORDS: [&str; 5] = ["allOf", "not", "if", "then", "else"];

/// An object with one of these keywords gets fields from other schemas, so it stays open too.
const COMPOSING_KEYWORDS: [&str; 4] = ["oneOf", "anyOf", "allOf", "$ref"];

/// Returns a copy of the schema `root` that names its draft and closes its objects.
pub(super) fn with_defaults(root: &Value) -> Value {
    let mut root = root.clone();
    close_objects(&mut root);

    if let Value::Object(keywords) = &mut root
        && !keywords.contains_key("$schema")
    {
        keywords.shift_insert(0, "$schema".to_owned(), Draft::V7.uri().into());
    }
    root
}

/// Adds `additionalProperties: false` to `schema`, and to the schemas inside it, where it applies.
fn close_objects(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };

    for (key, value) in keywords.iter_mut() {
        if PARTIAL_KEYWORDS.contains(&key.as_str()) {
            continue;
        }
        match (keyword::holds(key), value) {
            (Holds::NamedSchemas, Value::Object(named)) => {
                named.values_mut().for_each(close_objects)
            }
            (Holds::Schemas, Value::Array(list)) => list.iter_mut().for_each(close_objects),
            (Holds::Schemas, subschema) => close_objects(subschema),
            _ => {}
        }
    }

    let is_object = keywords.get("type").is_some_and(|name| name == "object");
    let is_composed = COMPOSING_KEYWORDS.iter().any(|key| keywords.contains_key(*key));
    if is_object && !is_composed {
        keywords.entry("additionalProperties").or_insert(false.into());
    }
}
