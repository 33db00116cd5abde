//! Cancels the rules that two schemas have alike, so that a proof is needed only for the rest.
//!
//! One schema accepts all that another does exactly if its *remainder* does. The remainder is what
//! is left of it without the rules that the other has too. Both schemas must come from a `Reducer`,
//! and a `$ref` that they have alike must mean the same in both.

use serde_json::{Map, Value, json};

use crate::schema::keyword::{self, entries, list};

/// What these keywords mean depends on all the other rules of their schema.
const UNEVALUATED: [&str; 2] = ["unevaluatedProperties", "unevaluatedItems"];

/// These keywords make one rule together.
const CONTAINS: [&str; 3] = ["contains", "minContains", "maxContains"];

/// Returns `schema` without the rules that `other` has too, or None if no rule is left. The result
/// has no `$defs`.
pub(super) fn remainder(schema: &Value, other: &Value) -> Option<Value> {
    remainder_beside(schema, &members_of([other]))
}

/// Returns `schema` without the rules that any of `others` has too.
fn remainder_beside(schema: &Value, others: &[&Value]) -> Option<Value> {
    if *schema == true || others.contains(&schema) {
        return None;
    }
    let Value::Object(keywords) = schema else { return Some(schema.clone()) };
    if UNEVALUATED.iter().any(|key| keywords.contains_key(*key)) {
        return Some(schema.clone());
    }

    let mut left = Map::new();
    for (key, argument) in keywords {
        if let Some(rest) = remainder_of_keyword(schema, key, argument, others) {
            left.insert(key.clone(), rest);
        }
    }
    if left.is_empty() {
        return None;
    }

    restore_context(schema, &mut left);
    Some(left.into())
}

/// Returns what is left of the keyword `key` of `schema`, whose value is `argument`.
fn remainder_of_keyword(
    schema: &Value,
    key: &str,
    argument: &Value,
    others: &[&Value],
) -> Option<Value> {
    let rest: Value = match key {
        "$defs" | "if" => return None,
        "allOf" => {
            list(schema, key).iter().filter_map(|member| remainder_beside(member, others)).collect()
        }
        "required" => {
            let mut names = list(schema, key).to_vec();
            names.retain(|name| !others.iter().any(|other| list(other, key).contains(name)));
            names.into()
        }
        "properties" | "patternProperties" | "dependentSchemas" | "dependentRequired" => {
            let mut named = Map::new();
            for (name, rule) in entries(argument) {
                let its_others = members_of(others.iter().filter_map(|other| other[key].get(name)));
                if let Some(rest) = remainder_beside(rule, &its_others) {
                    named.insert(name.to_owned(), rest);
                }
            }
            named.into()
        }
        _ => {
            let comparable = others.iter().filter(|other| has_same_context(schema, other, key));
            let mut arguments = comparable.filter_map(|other| other.get(key));
            if matches!(key, "then" | "else" | "items" | "additionalProperties") {
                return remainder_beside(argument, &members_of(arguments));
            }
            let is_shared = arguments.any(|other| other == argument);
            return if is_shared { None } else { Some(argument.clone()) };
        }
    };

    if rest == json!([]) || rest == json!({}) { None } else { Some(rest) }
}

/// Returns whether the keyword `key` of `other` applies wherever that of `schema` does.
fn has_same_context(schema: &Value, other: &Value, key: &str) -> bool {
    match key {
        "then" | "else" => schema["if"] == other["if"],
        "items" => list(other, "prefixItems").len() <= list(schema, "prefixItems").len(),
        "additionalProperties" => ["properties", "patternProperties"]
            .into_iter()
            .all(|key| entries(&other[key]).all(|(name, _)| schema[key].get(name).is_some())),
        _ if CONTAINS.contains(&key) => CONTAINS.into_iter().all(|key| schema[key] == other[key]),
        _ => true,
    }
}

/// Adds to `left` the keywords of `schema` that say where those in `left` apply.
fn restore_context(schema: &Value, left: &mut Map<String, Value>) {
    for (key, context) in [("then", "if"), ("else", "if"), ("items", "prefixItems")] {
        if left.contains_key(key)
            && let Some(argument) = schema.get(context)
        {
            left.insert(context.to_owned(), argument.clone());
        }
    }

    if left.contains_key("additionalProperties") {
        for key in ["properties", "patternProperties"] {
            for (name, _) in entries(&schema[key]) {
                let rule = &mut left.entry(key).or_insert(Value::Null)[name];
                if rule.is_null() {
                    *rule = Value::Bool(true);
                }
            }
        }
    }
}

/// Returns `schemas` with the members of their `allOf`s, at any depth.
fn members_of<'v>(schemas: impl IntoIterator<Item = &'v Value>) -> Vec<&'v Value> {
    let mut members = Vec::from_iter(schemas);
    let mut next = 0;
    while let Some(&member) = members.get(next) {
        members.extend(list(member, "allOf"));
        next += 1;
    }
    members
}

/// Removes the choices, the conditions and the references from `schema`. It then accepts all that
/// it did, and perhaps more.
pub(super) fn remove_choices(schema: &mut Value) {
    const CHOICES: [&str; 10] = [
        "anyOf",
        "oneOf",
        "not",
        "if",
        "then",
        "else",
        "dependentRequired",
        "dependentSchemas",
        "$ref",
        "$defs",
    ];

    let Value::Object(keywords) = schema else { return };

    // With fewer rules inside it, a `maxContains` or an `unevaluated…` could refuse more.
    for key in CHOICES.into_iter().chain(CONTAINS).chain(UNEVALUATED) {
        keywords.shift_remove(key);
    }
    keyword::for_each_subschema(keywords, &mut |_, inner| remove_choices(inner));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_rules_are_cancelled_at_any_depth() {
        let one = json!({"properties": {"a": {"allOf": [{"not": {"const": 1}}, {"minimum": 0}]}}});
        let other = json!({"allOf": [{"properties": {"a": {"not": {"const": 1}}}}]});

        let left = json!({"properties": {"a": {"allOf": [{"minimum": 0}]}}});
        assert_eq!(remainder(&one, &other), Some(left));
        assert_eq!(remainder(&other, &one), None);
    }

    #[test]
    fn a_rule_that_applies_to_other_values_is_kept() {
        let pairs = [
            [
                json!({"if": {"const": 1}, "then": false}),
                json!({"if": {"const": 2}, "then": false}),
            ],
            [json!({"items": false}), json!({"prefixItems": [true], "items": false})],
            [
                json!({"contains": {"const": 1}}),
                json!({"contains": {"const": 1}, "minContains": 0}),
            ],
            [
                json!({"properties": {"a": true}, "additionalProperties": false}),
                json!({"properties": {"a": true, "b": true}, "additionalProperties": false}),
            ],
            [
                json!({"unevaluatedProperties": false}),
                json!({"properties": {"a": true}, "unevaluatedProperties": false}),
            ],
        ];
        for [schema, other] in pairs {
            assert_eq!(remainder(&schema, &other), Some(schema));
        }
    }
}
