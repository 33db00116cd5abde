//! Makes the *outline* of a file that seems to be data, which is all that the inventory keeps of
//! it.
//!
//! The inventory's questions about such a file are about the keys at its top, and about the kinds
//! of value that those have. An outline gives the same answers as the whole file. If the answers
//! make the file a definition, it is read again.

use std::mem::discriminant;

use serde_json::{Map, Value};

use super::Format;
use crate::schema::keyword;

/// A longer string is neither a name nor a URL.
const MAX_STRING_BYTES: usize = 2048;

pub(super) fn outline(value: &Value, formats: &[&dyn Format]) -> Value {
    // A file may be a list of documents, and is then judged by the first.
    match value {
        Value::Array(items) => {
            items.iter().take(1).map(|item| of_document(item, formats)).collect()
        }
        _ => of_document(value, formats),
    }
}

fn of_document(value: &Value, formats: &[&dyn Format]) -> Value {
    let Some(object) = value.as_object() else { return emptied(value) };

    // Of the other keys, it matters only whether there are any, and whether one begins with `_`.
    let mut outline = Map::new();
    let mut has_other_key = false;
    let mut has_underscore_key = false;
    for (key, member) in object {
        if is_inspected(key, formats) {
            outline.insert(key.clone(), one_member_of_each_kind(member));
        } else if key.starts_with('_') && !has_underscore_key {
            outline.insert(key.clone(), Value::Null);
            has_underscore_key = true;
        } else if !key.starts_with("x-") && !has_other_key {
            outline.insert(key.clone(), Value::Null);
            has_other_key = true;
        }
    }
    Value::Object(outline)
}

fn is_inspected(key: &str, formats: &[&dyn Format]) -> bool {
    keyword::drafts(key).is_some()
        || formats.iter().any(|format| format.inspected_keys().contains(&key))
}

/// Returns an array with only its first item, or an object with only its first member of each kind.
fn one_member_of_each_kind(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().take(1).map(emptied).collect(),
        Value::Object(object) => {
            let mut kept = Map::new();
            for (key, member) in object {
                if !kept.values().any(|other| discriminant(other) == discriminant(member)) {
                    kept.insert(key.clone(), emptied(member));
                }
            }
            Value::Object(kept)
        }
        _ => emptied(value),
    }
}

/// Returns a value of the same kind, with nothing big in it.
fn emptied(value: &Value) -> Value {
    match value {
        Value::Array(_) => Value::Array(Vec::new()),
        Value::Object(_) => Value::Object(Map::new()),
        Value::String(text) if text.len() > MAX_STRING_BYTES => Value::String(String::new()),
        _ => value.clone(),
    }
}
