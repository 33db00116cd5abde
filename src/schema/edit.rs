//! Makes small changes to the JSON of a schema, without losing anything that it already says.

use serde_json::{Map, Value, json};

use super::keyword;

/// Adds the keywords of the schema `rules` to `schema`. If `schema` has one of them already, all of
/// `rules` goes under its `allOf` instead.
pub(super) fn add_rules(schema: &mut Map<String, Value>, rules: Value) {
    match rules {
        Value::Object(rules) if rules.keys().all(|key| !schema.contains_key(key)) => {
            schema.extend(rules);
        }
        _ => push_all_of(schema, rules),
    }
}

/// Appends `member` to the `allOf` of `schema`, which is created if there is none.
pub(crate) fn push_all_of(schema: &mut Map<String, Value>, member: Value) {
    if let Value::Array(members) = schema.entry("allOf").or_insert_with(|| json!([])) {
        members.push(member);
    }
}

/// Returns a schema that accepts null as well as all that `schema` accepts.
pub(crate) fn allow_null(schema: Value) -> Value {
    /// Apart from `type` and `enum`, only these keywords can refuse null.
    const MAY_REFUSE_NULL: [&str; 7] = ["$ref", "const", "allOf", "anyOf", "oneOf", "not", "if"];

    let Value::Object(mut keywords) = schema else {
        return json!({"anyOf": [schema, {"type": "null"}]});
    };

    // Those keywords cannot be widened in place, so all the keywords that validate become one
    // option of an `anyOf`. The annotations stay outside, where readers look for them.
    if MAY_REFUSE_NULL.iter().any(|key| keywords.contains_key(*key)) {
        let (rules, mut annotations): (Map<_, _>, Map<_, _>) =
            keywords.into_iter().partition(|(key, _)| keyword::is_rule(key));
        annotations.insert("anyOf".to_owned(), json!([rules, {"type": "null"}]));
        return annotations.into();
    }

    if let Some(types) = keywords.get_mut("type") {
        add_to_list(types, json!("null"));
    }
    if let Some(values) = keywords.get_mut("enum") {
        add_to_list(values, Value::Null);
    }
    keywords.into()
}

/// Adds `item` to `list` unless it is there already. A lone string counts as a list of one.
fn add_to_list(list: &mut Value, item: Value) {
    match list {
        Value::Array(items) if !items.contains(&item) => items.push(item),
        Value::String(_) if *list != item => *list = json!([list.take(), item]),
        _ => {}
    }
}
