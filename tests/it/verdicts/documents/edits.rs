//! Lists the edits to one value that change what a document says. Each exemption is stated here.

use serde_json::{Value, json};

use super::places::Place;

#[derive(Debug)]
pub(super) struct Edit {
    pointer: String,
    /// This is None if the value is removed.
    new: Option<Value>,
}

impl Edit {
    pub(super) fn applied_to(&self, document: &Value) -> Value {
        let mut edited = document.clone();
        if let Some(new) = &self.new {
            *edited.pointer_mut(&self.pointer).unwrap() = new.clone();
            return edited;
        }

        let (parent, key) = self.pointer.rsplit_once('/').unwrap();
        match edited.pointer_mut(parent).unwrap() {
            Value::Array(items) => items.remove(key.parse().unwrap()),
            parent => {
                let key = key.replace("~1", "/").replace("~0", "~");
                parent.as_object_mut().unwrap().shift_remove(&key).unwrap()
            }
        };
        edited
    }
}

/// Returns a change and a removal for each string, number and boolean among `places`.
pub(super) fn all(document: &Value, places: &[Place]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for place in places {
        let value = document.pointer(&place.pointer).unwrap();
        let Some(new) = another_value(place, value) else { continue };
        if says_nothing(place, document, places) {
            continue;
        }

        edits.push(Edit { pointer: place.pointer.clone(), new: Some(new) });
        if !place.is_in_schema() && !repeats_a_default(place, value, document) {
            edits.push(Edit { pointer: place.pointer.clone(), new: None });
        }
    }
    edits
}

fn another_value(place: &Place, value: &Value) -> Option<Value> {
    // One rule of a schema may make up for another, so `mutation.rs` holds those to a validator.
    // Here a changed type only shows that each schema is reached.
    if place.is_in_schema() {
        let is_type =
            place.key() == "type" && !place.is_in_example() && !place.is_under(&["default"]);
        let other = if value == "boolean" { "string" } else { "boolean" };
        return if is_type && value.is_string() { Some(other.into()) } else { None };
    }

    match value {
        Value::Bool(flag) => Some((!flag).into()),
        Value::Number(number) => Some(json!(number.as_i64().unwrap_or(0) + 7)),
        Value::String(text) => Some(match text.as_str() {
            "send" => "receive".into(),
            "receive" => "send".into(),
            "header" => "query".into(),
            "query" => "header".into(),
            _ => format!("{}z", text.trim()).into(),
        }),
        _ => None,
    }
}

/// Returns whether no value at `place` can change what the document says of its events.
fn says_nothing(place: &Place, document: &Value, places: &[Place]) -> bool {
    // These name the language that the document or a schema is written in.
    let is_language = place.ends_with_any(&["asyncapi", "openapi", "$schema", "schemaFormat"]);
    // An operation is known by what it does.
    let is_name = place.ends_with("operationId");
    let is_unused_default =
        place.pointer == "/defaultContentType" && !uses_default_content_type(document, places);
    is_language || is_name || is_unused_default
}

/// Returns whether a message that has a payload states no content type.
fn uses_default_content_type(document: &Value, places: &[Place]) -> bool {
    let mut payloads = places.iter().filter(|place| {
        place.pointer.ends_with("/payload") && !place.is_in_example() && !place.is_in_schema()
    });
    payloads
        .any(|payload| document.pointer(payload.parent_pointer()).unwrap()["contentType"].is_null())
}

/// Returns whether leaving out `value` means the same as writing it.
fn repeats_a_default(place: &Place, value: &Value, document: &Value) -> bool {
    let owner_key = place.parent_pointer().rsplit('/').next().unwrap();
    match place.key() {
        "required" | "deprecated" => value == false,
        "bindingVersion" => value == "latest",
        "is" => value == "routingKey",
        "vhost" | "pathname" => value == "/",
        "contentType" => *value == document["defaultContentType"],
        // A message without a name goes by its key.
        "name" => value == owner_key,
        // A channel without a topic uses its address.
        "topic" => {
            *value == document["channels"][&place.keys[1]]["address"] || *value == place.keys[1]
        }
        _ => false,
    }
}
