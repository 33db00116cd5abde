//! Writes a document in another way, without changing what it says.

use serde_json::{Map, Value, json};

use super::places::{Place, child_pointer, used_in};
use crate::verdicts::random::Dice;

/// A respelling returns whether it applies at the place, and has been made.
type Respelling = fn(&mut Value, &Place) -> bool;

const RESPELLINGS: [(&str, Respelling); 7] = [
    ("reverse the keys", reverse_keys),
    ("reverse a set", reverse_set),
    ("change the letter case", change_letter_case),
    ("inline", inline_reference),
    ("extract", extract_reference),
    ("move into a trait", move_into_trait),
    ("rename", rename_component),
];

/// The specifications let each of these be written in place or referred to. A message is not among
/// them, because its key is its name.
const REFERABLE: [&str; 11] = [
    "bindings",
    "correlationId",
    "externalDocs",
    "parameters/*",
    "traits/*",
    "reply",
    "kafka/key",
    "payload",
    "schema",
    "requestBody",
    "responses/*",
];

/// Makes each kind of respelling at up to three random places. Returns the result, and what was done.
/// Nothing is renamed if `keeps_names`.
pub(super) fn random(document: &Value, keeps_names: bool, dice: &mut Dice) -> (Value, Vec<String>) {
    let mut document = document.clone();
    let mut steps = Vec::new();
    for (name, respell) in RESPELLINGS.repeat(3) {
        if keeps_names && name == "rename" {
            continue;
        }

        let mut places = used_in(&document);
        // What a list or a key means in an example or an extension is not known.
        places.retain(|place| {
            !place.is_in_example() && !place.keys.iter().any(|key| key.starts_with("x-"))
        });
        while !places.is_empty() {
            let place = places.swap_remove(dice.below(places.len()));
            if respell(&mut document, &place) {
                steps.push(format!("{name} {}", place.pointer));
                break;
            }
        }
    }
    (document, steps)
}

fn value_at<'a>(document: &'a mut Value, place: &Place) -> &'a mut Value {
    document.pointer_mut(&place.pointer).unwrap()
}

fn reverse_keys(document: &mut Value, place: &Place) -> bool {
    let Value::Object(members) = value_at(document, place) else { return false };
    *members = std::mem::take(members).into_iter().rev().collect();
    members.len() > 1
}

fn reverse_set(document: &mut Value, place: &Place) -> bool {
    let sets = ["enum", "required", "tags", "security", "servers", "messages", "parameters", "cc"];
    let Value::Array(items) = value_at(document, place) else { return false };
    if !place.ends_with_any(&sets) || items.len() < 2 {
        return false;
    }
    items.reverse();
    true
}

fn change_letter_case(document: &mut Value, place: &Place) -> bool {
    let is_header_name = place.key() == "name"
        && document.pointer(place.parent_pointer()).unwrap()["in"] == "header";
    let is_caseless = place.ends_with_any(&["contentType", "defaultContentType", "protocol"]);

    let Value::String(text) = value_at(document, place) else { return false };
    if place.is_in_schema() || !(is_header_name || is_caseless) || text.contains(';') {
        return false;
    }
    if text == "application/json" {
        text.push_str("; charset=utf-8");
    }
    text.make_ascii_uppercase();
    true
}

fn is_referable(place: &Place) -> bool {
    place.ends_with_any(&REFERABLE) && !place.is_in_schema()
}

/// Returns the pointer in `value`, if that is nothing but a reference into its own document.
fn local_target(value: &Value) -> Option<String> {
    let pointer = value["$ref"].as_str()?.strip_prefix('#')?;
    if value.as_object()?.len() == 1 { Some(pointer.to_owned()) } else { None }
}

fn inline_reference(document: &mut Value, place: &Place) -> bool {
    let Some(pointer) = local_target(value_at(document, place)) else { return false };
    match document.pointer(&pointer).cloned() {
        Some(target) if is_referable(place) => *value_at(document, place) = target,
        _ => return false,
    }
    true
}

fn extract_reference(document: &mut Value, place: &Place) -> bool {
    let value = value_at(document, place);
    if !is_referable(place) || !value.is_object() || value.get("$ref").is_some() {
        return false;
    }

    let name =
        format!("moved{}", document["components"]["x-moved"].as_object().map_or(0, Map::len));
    let reference = json!({"$ref": format!("#/components/x-moved/{name}")});
    let value = std::mem::replace(value_at(document, place), reference);
    document["components"]["x-moved"][name] = value;
    true
}

fn move_into_trait(document: &mut Value, place: &Place) -> bool {
    let owners = ["operations/*", "publish", "subscribe", "messages/*", "message"];
    if document.get("asyncapi").is_none() || !place.ends_with_any(&owners) || place.is_in_schema() {
        return false;
    }
    // A channel may be called `subscribe` too.
    if place.ends_with("channels/*") {
        return false;
    }
    let Value::Object(members) = value_at(document, place) else { return false };
    if ["traits", "$ref", "oneOf"].iter().any(|key| members.contains_key(*key)) {
        return false;
    }

    let mut moved = Map::new();
    for key in ["summary", "bindings", "contentType", "correlationId", "tags", "headers"] {
        moved.extend(members.shift_remove_entry(key));
    }
    members.insert("traits".to_owned(), json!([moved]));
    true
}

/// Renames a component that is not a message, or else an operation.
fn rename_component(document: &mut Value, place: &Place) -> bool {
    let parent = place.parent_pointer();
    let kinds = ["schemas", "parameters", "correlationIds", "messageTraits", "operationTraits"];
    let is_component =
        parent.strip_prefix("/components/").is_some_and(|kind| kinds.contains(&kind));
    if !is_component && parent != "/operations" {
        return false;
    }

    let members = document.pointer_mut(parent).unwrap().as_object_mut().unwrap();
    let key =
        members.keys().find(|key| child_pointer(parent, key) == place.pointer).unwrap().clone();
    let value = members.shift_remove(&key).unwrap();
    members.insert(format!("{key}Renamed"), value);

    let mut text = document.to_string();
    for end in ['"', '/'] {
        let pointer = &place.pointer;
        text = text.replace(&format!("\"#{pointer}{end}"), &format!("\"#{pointer}Renamed{end}"));
    }
    *document = text.parse().unwrap();
    true
}
