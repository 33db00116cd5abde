//! Names for the objects, enums and interfaces that are written inside a schema. Generated
//! classes go by these names, so they must stay as they are.

use serde_json::Value;

use crate::schema::push_pointer;

/// One step of a name: only letters and digits, the first a capital.
pub(super) fn step(name: &str) -> String {
    let mut letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The name and JSON pointer of each part.
pub(super) fn parts(root: &Value) -> Vec<(String, String)> {
    let mut found = Vec::new();
    search(root, "", "", &mut found);
    for (name, definition) in root["definitions"].as_object().into_iter().flatten() {
        let pointer = inside("", &["definitions", name]);
        // A definition that is only a string or a number needs no class.
        found.extend(is_named(definition).then(|| (step(name), pointer.clone())));
        search(definition, &format!("Definitions{}", step(name)), &pointer, &mut found);
    }
    found
}

fn inside(pointer: &str, keys: &[&str]) -> String {
    let mut pointer = pointer.to_owned();
    keys.iter().for_each(|key| push_pointer(&mut pointer, key));
    pointer
}

fn is_named(schema: &Value) -> bool {
    let has = |key| schema.get(key).is_some();
    let is_map =
        !has("properties") && schema.get("additionalProperties").is_some_and(|rule| rule != false);
    !has("$ref")
        && (has("enum")
            || has("oneOf")
            || has("properties")
            || schema["type"] == "object" && !is_map)
}

fn search(schema: &Value, prefix: &str, pointer: &str, found: &mut Vec<(String, String)>) {
    let mut visit = |own: String, below: String, keys: &[&str], inner: &Value| {
        let pointer = inside(pointer, keys);
        found.extend(is_named(inner).then(|| (format!("{prefix}{own}"), pointer.clone())));
        search(inner, &format!("{prefix}{below}"), &pointer, found);
    };
    for (name, inner) in schema["properties"].as_object().into_iter().flatten() {
        visit(step(name), step(name), &["properties", name], inner);
    }
    for keyword in
        ["items", "additionalProperties"].into_iter().filter(|keyword| schema[keyword].is_object())
    {
        visit(step(keyword), step(keyword), &[keyword], &schema[keyword]);
    }
    // A member counts from 1, but what is inside it counts from 0.
    for (index, inner) in schema["oneOf"].as_array().into_iter().flatten().enumerate() {
        visit(
            format!("OneOf{}", index + 1),
            format!("OneOf{index}"),
            &["oneOf", &index.to_string()],
            inner,
        );
    }
}
