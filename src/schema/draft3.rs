//! Rewrites a draft 3 schema as draft 4, which is the oldest that the rest of the program knows.

use serde_json::{Map, Value, json};

use super::Draft;
use super::edit::{add_rules, push_all_of};
use super::keyword::for_each_subschema;

/// Returns `root` in draft 4, if it declares draft 3 and uses something that has changed since.
pub(crate) fn from_draft3(root: &Value) -> Option<Value> {
    if !root.get("$schema")?.as_str()?.contains("draft-03") {
        return None;
    }

    let mut upgraded = root.clone();
    upgrade(&mut upgraded);
    if upgraded == *root {
        return None;
    }

    upgraded["$schema"] = Draft::V4.uri().into();
    Some(upgraded)
}

fn upgrade(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };

    upgrade_required(keywords);
    if let Some(factor) = keywords.shift_remove("divisibleBy") {
        add_rules(keywords, json!({"multipleOf": factor}));
    }
    upgrade_extends(keywords);
    if let Some(types) = keywords.shift_remove("disallow") {
        add_rules(keywords, json!({"not": {"type": types}}));
    }
    upgrade_type(keywords);
    upgrade_dependencies(keywords);

    // The subschemas come last, because `upgrade_required` needs them as they were written.
    for_each_subschema(keywords, &mut |_, inner| upgrade(inner));
}

/// In draft 3 each field says `required: true`. Since draft 4, the object lists those fields.
fn upgrade_required(keywords: &mut Map<String, Value>) {
    if keywords.get("required").is_some_and(Value::is_boolean) {
        keywords.shift_remove("required");
    }

    let Some(Value::Object(fields)) = keywords.get("properties") else { return };
    let required_fields = fields.iter().filter(|(_, field)| field["required"] == true);
    let names: Vec<String> = required_fields.map(|(name, _)| name.clone()).collect();
    if !names.is_empty() {
        add_rules(keywords, json!({"required": names}));
    }
}

/// `extends` becomes `allOf`. It holds one parent or several, each a schema or a reference to one.
fn upgrade_extends(keywords: &mut Map<String, Value>) {
    let Some(parents) = keywords.shift_remove("extends") else { return };
    for parent in into_list(parents) {
        let parent = if parent.is_string() { json!({"$ref": parent}) } else { parent };
        push_all_of(keywords, parent);
    }
}

/// In draft 3, `type` may also be `any`, and may list schemas among the names of types.
fn upgrade_type(keywords: &mut Map<String, Value>) {
    let Some(written) = keywords.get("type") else { return };
    let types = into_list(written.clone());

    if types.iter().any(|name| name == "any") {
        keywords.shift_remove("type");
    } else if types.iter().any(Value::is_object) {
        keywords.shift_remove("type");
        let options: Vec<_> = types.into_iter().map(type_as_schema).collect();
        add_rules(keywords, json!({"anyOf": options}));
    }
}

fn type_as_schema(name_or_schema: Value) -> Value {
    if name_or_schema.is_object() { name_or_schema } else { json!({"type": name_or_schema}) }
}

/// In draft 3, a field that requires one other field may name it without a list.
fn upgrade_dependencies(keywords: &mut Map<String, Value>) {
    let Some(Value::Object(dependencies)) = keywords.get_mut("dependencies") else { return };
    for dependency in dependencies.values_mut() {
        if dependency.is_string() {
            *dependency = json!([dependency.take()]);
        }
    }
}

fn into_list(one_or_many: Value) -> Vec<Value> {
    match one_or_many {
        Value::Array(many) => many,
        one => vec![one],
    }
}
