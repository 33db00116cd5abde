//! Corrects the small departures from the specification that people's own tools let pass, and whose
//! meaning is plain. A strict validator would refuse a schema that has one.

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value};

use super::keyword::{self, for_each_subschema};
use super::pattern::normalize_if_invalid;

/// These characters may not appear in a URI. Generators still write them in references, such as
/// `#/components/schemas/Page[Order]`.
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'{')
    .add(b'}')
    .add(b'|')
    .add(b'^')
    .add(b'`');

/// Returns a copy of `schema` without its annotations and ids, and with such departures from the
/// specification corrected as a repeated item in `required`, or a pattern in Python's syntax.
pub(crate) fn normalized(schema: &Value) -> Value {
    let mut schema = schema.clone();
    normalize(&mut schema);
    schema
}

/// Normalizes `schema` and all the schemas inside it.
pub(super) fn normalize(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    normalize_keywords(keywords);
    for_each_subschema(keywords, &mut |_, inner| normalize(inner));
}

/// Normalizes the keywords of one schema, and leaves the schemas inside it as they are.
pub(super) fn normalize_keywords(keywords: &mut Map<String, Value>) {
    keywords.retain(|key, value| !is_needless(key, value));

    for (key, value) in keywords {
        match (key.as_str(), value) {
            ("required" | "enum" | "type", Value::Array(list)) if list.len() > 1 => {
                let distinct: IndexSet<Value, FxBuildHasher> = list.drain(..).collect();
                list.extend(distinct);
            }
            ("$ref", Value::String(reference)) => {
                *reference = utf8_percent_encode(reference, NOT_IN_URI).to_string();
            }
            ("pattern", Value::String(pattern)) => *pattern = normalize_if_invalid(pattern),
            ("patternProperties", Value::Object(by_pattern)) => {
                for (pattern, schema) in std::mem::take(by_pattern) {
                    by_pattern.insert(normalize_if_invalid(&pattern), schema);
                }
            }
            _ => {}
        }
    }
}

/// Returns whether a keyword has no effect on what is valid. Removing it also removes any mistake
/// in it.
fn is_needless(key: &str, value: &Value) -> bool {
    match key {
        // Draft 4 does not allow an empty list.
        "required" => value.as_array().is_some_and(Vec::is_empty),
        // A schema under `id` is probably a field in the wrong place, which should be reported.
        "$id" | "id" => value.is_string(),
        _ => keyword::is_annotation(key),
    }
}
