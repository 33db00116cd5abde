//! These functions make small pieces of the JSON of an AsyncAPI document.

use serde_json::{Value, json};

/// Returns `object` without its top-level entries that are null. That lets `json!` be given an
/// `Option` for a key that may be absent.
pub(super) fn without_nulls(mut object: Value) -> Value {
    if let Value::Object(entries) = &mut object {
        entries.retain(|_, value| !value.is_null());
    }
    object
}

/// Returns `name` with `_` in place of each character that some keys in AsyncAPI may not have. A
/// name of which nothing else is left, such as `/`, becomes `root`.
pub(super) fn legal_key(name: &str) -> String {
    let key = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_");
    if key.trim_matches('_').is_empty() { "root".to_owned() } else { key }
}

pub(super) fn message_reference(message: &str) -> Value {
    json!({"$ref": format!("#/components/messages/{message}")})
}

pub(super) fn channel_reference(channel: &str) -> Value {
    json!({"$ref": format!("#/channels/{channel}")})
}

/// Returns a reference to a message as its channel lists it, which is what an operation must use.
pub(super) fn channel_message_reference(channel: &str, message: &str) -> Value {
    json!({"$ref": format!("#/channels/{channel}/messages/{message}")})
}
