//! These functions make small pieces of the JSON of an AsyncAPI document.

use serde_json::{Map, Value, json};

use crate::source::Part;

/// Bindings are the settings for one protocol, such as Kafka. Those that were written for version 2
/// of AsyncAPI are often not valid in version 3, so all are exported under this extension.
pub(super) const BINDINGS: &str = "x-bindings";

/// Returns the value for [`BINDINGS`], which is null if there are no `bindings`.
pub(super) fn exported_bindings(bindings: &Option<Value>) -> Value {
    bindings.as_ref().map_or(Value::Null, with_inert_references)
}

/// Returns `value` with each `$ref` renamed to `x-ref`, since it would lead nowhere in the export.
fn with_inert_references(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(with_inert_references).collect(),
        Value::Object(entries) => {
            let mut renamed = Map::new();
            for (key, value) in entries {
                let key = if key == "$ref" { "x-ref" } else { key };
                renamed.insert(key.to_owned(), with_inert_references(value));
            }
            renamed.into()
        }
        scalar => scalar.clone(),
    }
}

/// Returns `object` without its top-level entries that are null. That lets `json!` be given an
/// `Option` for a key that may be absent.
pub(super) fn without_nulls(mut object: Value) -> Value {
    if let Value::Object(entries) = &mut object {
        entries.retain(|_, value| !value.is_null());
    }
    object
}

pub(super) fn description_text(description: &Option<Part>) -> Option<String> {
    description.as_ref()?.text()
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
