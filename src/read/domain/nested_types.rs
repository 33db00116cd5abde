//! Finds and names the objects, enums and interfaces that are written inside a domain schema.
//!
//! An *interface* is a schema with a `oneOf`. Each of these becomes a type of its own, and is named
//! for the keys on the path to it. For example, the object in the array under the field `lines` is
//! `LinesItems`. Generated classes have these names, so the rules here must not change, even where
//! they look irregular.

use serde_json::Value;

use crate::schema::push_pointer;

/// This is a schema inside a file that is a type of its own.
pub(super) struct NestedType {
    /// This name is relative to the file. The caller puts the name of the file before it.
    pub(super) name: String,
    /// This is the JSON pointer to the schema.
    pub(super) pointer: String,
}

/// Returns the types that are nested in the schema file `root`.
pub(super) fn find(root: &Value) -> Vec<NestedType> {
    let mut found = Vec::new();
    search_inside(root, "", "", &mut found);

    for (key, definition) in root["definitions"].as_object().into_iter().flatten() {
        let name = name_segment(key);
        let pointer = extend_pointer("", &["definitions", key]);
        add_if_type(definition, &name, &pointer, &mut found);
        search_inside(definition, &format!("Definitions{name}"), &pointer, &mut found);
    }
    found
}

/// Adds the types inside `schema`, which is at `pointer`. Their names begin with `prefix`.
fn search_inside(schema: &Value, prefix: &str, pointer: &str, found: &mut Vec<NestedType>) {
    for (key, field) in schema["properties"].as_object().into_iter().flatten() {
        let name = format!("{prefix}{}", name_segment(key));
        let pointer = extend_pointer(pointer, &["properties", key]);
        add_if_type(field, &name, &pointer, found);
        search_inside(field, &name, &pointer, found);
    }

    for keyword in ["items", "additionalProperties"] {
        let element = &schema[keyword];
        if element.is_object() {
            let name = format!("{prefix}{}", name_segment(keyword));
            let pointer = extend_pointer(pointer, &[keyword]);
            add_if_type(element, &name, &pointer, found);
            search_inside(element, &name, &pointer, found);
        }
    }

    // An option is numbered from 1 in its own name, but from 0 in the names of the types inside it.
    for (index, option) in schema["oneOf"].as_array().into_iter().flatten().enumerate() {
        let pointer = extend_pointer(pointer, &["oneOf", &index.to_string()]);
        add_if_type(option, &format!("{prefix}OneOf{}", index + 1), &pointer, found);
        search_inside(option, &format!("{prefix}OneOf{index}"), &pointer, found);
    }
}

fn add_if_type(schema: &Value, name: &str, pointer: &str, found: &mut Vec<NestedType>) {
    if needs_class(schema) {
        found.push(NestedType { name: name.to_owned(), pointer: pointer.to_owned() });
    }
}

/// Returns whether generated code needs a class for `schema`. It needs none for a reference, a
/// string, a number, an array or a map.
fn needs_class(schema: &Value) -> bool {
    if schema.get("$ref").is_some() {
        return false;
    }
    if ["enum", "oneOf", "properties"].iter().any(|keyword| schema.get(keyword).is_some()) {
        return true;
    }

    let is_map = schema.get("additionalProperties").is_some_and(|values| values != false);
    schema["type"] == "object" && !is_map
}

/// Returns the letters and digits of `text`, with the first in upper case. So `order-line` becomes
/// `Orderline`.
pub(super) fn name_segment(text: &str) -> String {
    let mut characters = text.chars().filter(|character| character.is_alphanumeric());
    match characters.next() {
        Some(first) => first.to_uppercase().chain(characters).collect(),
        None => String::new(),
    }
}

fn extend_pointer(pointer: &str, keys: &[&str]) -> String {
    let mut pointer = pointer.to_owned();
    for key in keys {
        push_pointer(&mut pointer, key);
    }
    pointer
}
