//! Draft 3, respelt as draft 4, which is the oldest that the rest of the program knows.

use serde_json::{Map, Value, json};

use super::keyword::for_each_subschema;
use super::{Draft, push_all_of};

/// `root` in the words of draft 4, if it says that it is in draft 3 and has words of that draft.
pub(crate) fn from_draft3(root: &Value) -> Option<Value> {
    if !root.get("$schema")?.as_str()?.contains("draft-03") {
        return None;
    }
    let mut respelt = root.clone();
    respell(&mut respelt);
    if respelt == *root {
        return None;
    }
    respelt["$schema"] = Draft::V4.uri().into();
    Some(respelt)
}

fn respell(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    keywords.retain(|key, held| !(key == "required" && held.is_boolean()));
    let fields = keywords.get("properties").and_then(Value::as_object).into_iter().flatten();
    let required = fields.filter(|(_, field)| field["required"] == true);
    let required: Vec<Value> = required.map(|(name, _)| name.as_str().into()).collect();
    if !required.is_empty() {
        require(keywords, "required", required.into());
    }
    if let Some(factor) = keywords.shift_remove("divisibleBy") {
        require(keywords, "multipleOf", factor);
    }
    for parent in keywords.shift_remove("extends").map(listed).unwrap_or_default() {
        let parent = if parent.is_string() { json!({"$ref": parent}) } else { parent };
        push_all_of(keywords, parent);
    }
    if let Some(types) = keywords.shift_remove("disallow") {
        require(keywords, "not", json!({"type": types}));
    }
    let types = keywords.get("type").cloned().map(listed).unwrap_or_default();
    if types.contains(&"any".into()) {
        keywords.shift_remove("type");
    } else if types.iter().any(Value::is_object) {
        keywords.shift_remove("type");
        let option = |one: Value| if one.is_object() { one } else { json!({"type": one}) };
        require(keywords, "anyOf", types.into_iter().map(option).collect());
    }
    let dependencies = keywords.get_mut("dependencies").and_then(Value::as_object_mut);
    for needs in dependencies.into_iter().flat_map(Map::values_mut).filter(|one| one.is_string()) {
        *needs = json!([needs.take()]);
    }
    for_each_subschema(keywords, &mut |_, inner| respell(inner));
}

fn listed(one_or_many: Value) -> Vec<Value> {
    match one_or_many {
        Value::Array(many) => many,
        one => vec![one],
    }
}

fn require(keywords: &mut Map<String, Value>, keyword: &str, value: Value) {
    super::translate::require(keywords, json!({ keyword: value }));
}
