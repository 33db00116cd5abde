//! Respells the keywords that changed between drafts, for a schema that is inlined into a
//! document of another draft.

use serde_json::{Map, Value, json};

use super::{Draft, keyword};

/// Rewrites the keywords of one schema, written for `from`, so that they mean the same in `to`.
pub(crate) fn translate(schema: &mut Map<String, Value>, from: Draft, to: Draft) {
    if from == to || !schema.keys().any(|key| has_changed(key)) {
        return;
    }
    for (bound, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")] {
        match schema.get(exclusive).cloned() {
            Some(Value::Bool(is_exclusive)) if to > Draft::V4 => {
                schema.shift_remove(exclusive);
                if is_exclusive {
                    rename(schema, bound, exclusive);
                }
            }
            Some(limit @ Value::Number(_)) if to == Draft::V4 => {
                schema.shift_remove(exclusive);
                require(schema, json!({ bound: limit, exclusive: true }));
            }
            _ => {}
        }
    }
    if to == Draft::V2020 && schema.get("items").is_some_and(Value::is_array) {
        rename(schema, "items", "prefixItems");
        rename(schema, "additionalItems", "items");
    } else if from == Draft::V2020 && schema.contains_key("prefixItems") {
        rename(schema, "items", "additionalItems");
        rename(schema, "prefixItems", "items");
    }
    translate_dependencies(schema, to);
    if from >= Draft::V7
        && to < Draft::V7
        && let Some(condition) = schema.shift_remove("if")
    {
        let mut branch = |keyword| schema.shift_remove(keyword).unwrap_or(json!({}));
        let (then, otherwise) = (branch("then"), branch("else"));
        let cases =
            json!([{"allOf": [condition, then]}, {"allOf": [{"not": condition}, otherwise]}]);
        require(schema, json!({ "anyOf": cases }));
    }
    if to == Draft::V4 {
        if let Some(value) = schema.shift_remove("const") {
            require(schema, json!({ "enum": [value] }));
        }
        if let Some(item) = schema.shift_remove("contains") {
            require(schema, json!({"not": {"type": "array", "items": {"not": item}}}));
        }
    }
}

/// Whether `translate` may have anything to do about it. Most schemas have no such keyword.
fn has_changed(keyword: &str) -> bool {
    keyword.starts_with("exclusive")
        || keyword.starts_with("dependen")
        || ["items", "prefixItems", "if", "const", "contains"].contains(&keyword)
}

fn translate_dependencies(schema: &mut Map<String, Value>, to: Draft) {
    let sources: &[&str] = match to >= Draft::V2019 {
        true => &["dependencies"],
        false => &["dependentRequired", "dependentSchemas"],
    };
    for source in sources {
        let Some(Value::Object(rules)) = schema.shift_remove(*source) else { continue };
        for (field, rule) in rules {
            let keyword = match (to >= Draft::V2019, rule.is_array()) {
                (true, true) => "dependentRequired",
                (true, false) => "dependentSchemas",
                (false, _) => "dependencies",
            };
            require(schema, json!({ keyword: { field: rule } }));
        }
    }
}

fn rename(schema: &mut Map<String, Value>, old: &str, new: &str) {
    if let Some(value) = schema.shift_remove(old) {
        schema.insert(new.to_owned(), value);
    }
}

/// Adds the keywords of `extra`, under `allOf` if any of them is taken.
pub(super) fn require(schema: &mut Map<String, Value>, extra: Value) {
    match extra {
        Value::Object(extra) if extra.keys().all(|key| !schema.contains_key(key)) => {
            schema.extend(extra);
        }
        _ => push_all_of(schema, extra),
    }
}

pub(crate) fn push_all_of(schema: &mut Map<String, Value>, member: Value) {
    if let Value::Array(members) = schema.entry("allOf").or_insert_with(|| json!([])) {
        members.push(member);
    }
}

/// `schema`, changed to accept null too.
pub(crate) fn allow_null(schema: Value) -> Value {
    let Value::Object(mut keywords) = schema else {
        return json!({"anyOf": [schema, {"type": "null"}]});
    };
    let may_refuse = ["$ref", "const", "allOf", "anyOf", "oneOf", "not", "if"];
    if may_refuse.iter().any(|key| keywords.contains_key(*key)) {
        let (rules, mut rest): (Map<_, _>, Map<_, _>) =
            keywords.into_iter().partition(|(key, _)| keyword::is_rule(key));
        rest.insert("anyOf".to_owned(), json!([rules, {"type": "null"}]));
        return rest.into();
    }
    for (key, added) in [("type", json!("null")), ("enum", Value::Null)] {
        match keywords.get_mut(key) {
            Some(Value::Array(list)) if !list.contains(&added) => list.push(added),
            Some(one @ Value::String(_)) if *one != added => *one = json!([one, added]),
            _ => {}
        }
    }
    keywords.into()
}
