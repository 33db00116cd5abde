//! Judges whether a value, or a text that does not parse, has the keywords of a JSON Schema.
//!
//! Data has keys such as `type`, `id` and `properties` too, so most tests also look at what a key
//! holds.

use serde_json::{Map, Value};

use super::Format;
use crate::schema::{Draft, keyword};

/// Returns the schema's `$id`, or the `id` of older drafts, without a `#` at its end.
pub(super) fn identifier(schema: &Value) -> Option<&str> {
    let id = schema.get("$id").or(schema.get("id"))?.as_str()?.trim_end_matches('#');
    if id.is_empty() { None } else { Some(id) }
}

/// Returns whether `value` is a self-describing schema, which has `self: {vendor, name, version}`.
pub(crate) fn describes_itself(value: &Value) -> bool {
    ["vendor", "name", "version"].iter().all(|key| value["self"][key].is_string())
        && value["$schema"].is_string()
}

/// Returns whether `schema` lists vocabularies, or extends the meta-schema of a draft.
pub(super) fn is_meta_schema(schema: &Value) -> bool {
    let members = schema["allOf"].as_array().into_iter().flatten();
    let mut extended = members.chain([schema]).filter_map(|member| member["$ref"].as_str());
    schema["$vocabulary"].is_object() || extended.any(|uri| Draft::named(uri).is_some())
}

/// Returns whether `object` has schemas inside it, in the places where a schema has them.
pub(super) fn has_subschemas(object: &Map<String, Value>) -> bool {
    let is_object_type = object.get("type").is_some_and(|name| name == "object");
    object.iter().any(|(key, value)| match (key.as_str(), value) {
        ("properties" | "patternProperties", Value::Object(members)) => {
            is_object_type || are_named_schemas(members)
        }
        ("$defs" | "definitions", Value::Object(members)) => are_named_schemas(members),
        ("allOf" | "anyOf" | "oneOf" | "prefixItems", Value::Array(members)) => {
            members.iter().any(could_be_a_subschema)
        }
        _ => false,
    })
}

/// Returns whether some of `members` look like schemas, and none of them is plainly data.
fn are_named_schemas(members: &Map<String, Value>) -> bool {
    members.values().any(could_be_a_subschema)
        && members.values().all(|value| value.is_object() || value.is_boolean() || value.is_null())
}

/// Returns whether `value` is an empty object, or one that has a keyword.
fn could_be_a_subschema(value: &Value) -> bool {
    let Some(object) = value.as_object() else { return false };
    object.is_empty()
        || object.keys().any(|key| match key.as_str() {
            // Draft 4 has this keyword, but so does most data.
            "id" => false,
            // A field may have nothing but this other spelling of `description`.
            "_description" => true,
            _ => keyword::drafts(key).is_some(),
        })
}

/// Returns whether every key is a keyword, and at least one of them constrains a value.
pub(super) fn has_only_keywords_and_a_rule(
    object: &Map<String, Value>,
    formats: &[&dyn Format],
) -> bool {
    object.iter().all(|(key, value)| is_keyword(key, value, formats))
        && object.keys().any(|key| keyword::constrains(key))
}

/// Returns whether `value` has nothing that a schema would not have. It may have no rule at all.
pub(super) fn has_only_keywords(value: &Value, formats: &[&dyn Format]) -> bool {
    let Some(object) = value.as_object() else { return value.is_boolean() };
    object.iter().all(|(key, value)| key != "id" && is_keyword(key, value, formats))
}

/// Returns whether at least half of the keys are keywords, with `type`, `$ref` or `enum` among
/// them.
pub(super) fn has_mostly_keywords(object: &Map<String, Value>, formats: &[&dyn Format]) -> bool {
    let keywords = object.iter().filter(|(key, value)| is_keyword(key, value, formats));
    keywords.clone().any(|(key, _)| ["type", "$ref", "enum"].contains(&key.as_str()))
        && keywords.count() * 2 >= object.len()
}

/// Returns whether `key` is a keyword, and `value` is of the form that this keyword takes.
fn is_keyword(key: &str, value: &Value, formats: &[&dyn Format]) -> bool {
    match key {
        "type" => names_a_json_type(value),
        "id" | "$ref" | "format" | "pattern" => value.is_string(),
        "items" => value.is_object(),
        "properties" => value.as_object().is_some_and(|fields| {
            fields.values().all(|field| field.is_object() || field.is_boolean())
        }),
        "enum" | "required" => value.is_array(),
        _ => {
            keyword::drafts(key).is_some()
                || key.starts_with("x-")
                || formats.iter().any(|format| format.keywords().contains(&key))
        }
    }
}

/// Returns whether `value` is the name of a JSON type, or a list that begins with one.
fn names_a_json_type(value: &Value) -> bool {
    const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];
    let first = value.get(0).unwrap_or(value);
    first.as_str().is_some_and(|name| TYPES.contains(&name))
}

/// Returns whether a text that does not parse was probably meant to be a schema.
///
/// `_abbrev` is not a keyword of JSON Schema, but only schemas of events have it.
pub(super) fn has_the_words_of_a_schema(text: &str) -> bool {
    let has_fields = mentions_key(text, "properties")
        && ["type", "required", "id"].iter().any(|key| mentions_key(text, key));

    text.contains("json-schema.org")
        || has_fields
        || text.lines().any(|line| line.trim_end() == "type: object")
        || ["$defs", "allOf", "oneOf", "_abbrev"].iter().any(|key| mentions_key(text, key))
}

/// Returns whether a text that does not parse has `key` at the top of its YAML, or anywhere in the
/// quotes of JSON.
pub(crate) fn mentions_key(text: &str, key: &str) -> bool {
    let as_yaml = format!("{key}:");
    text.lines().any(|line| line.starts_with(&as_yaml)) || text.contains(&format!("\"{key}\""))
}
