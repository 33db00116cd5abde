//! Rules whose numbers the validator would round. They are judged here instead, digit for digit.

use serde_json::{Map, Value};

use super::keyword::for_each_subschema;
use crate::source::number::{decimal, has_long_number, is_same_value, meets};

/// The keyword under which they stand.
pub(super) const KEYWORD: &str = "x-eventbook-long-numbers";

const KEYWORDS: [&str; 7] =
    ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "const", "enum"];

pub(super) fn set_apart(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |_, inner| set_apart(inner));
    let mut rules = Map::new();
    for key in KEYWORDS {
        if keywords.get(key).is_some_and(has_long_number) {
            rules.extend(keywords.shift_remove_entry(key));
        }
    }
    // In draft-04 these are switches.
    for (bound, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")] {
        if rules.contains_key(bound) && keywords.get(exclusive).is_some_and(Value::is_boolean) {
            let key = if keywords.shift_remove(exclusive) == Some(true.into()) {
                exclusive
            } else {
                bound
            };
            let limit = rules.shift_remove(bound);
            rules.extend(limit.map(|limit| (key.to_owned(), limit)));
        }
    }
    if !rules.is_empty() {
        keywords.insert(KEYWORD.to_owned(), rules.into());
    }
}

/// How `instance` breaks one of `rules`, if it does.
pub(super) fn fault(rules: &Value, instance: &Value) -> Option<String> {
    let is_met = |key: &str, rule: &Value| match (key, rule) {
        ("const", _) => is_same_value(rule, instance),
        ("enum", Value::Array(values)) => values.iter().any(|one| is_same_value(one, instance)),
        _ => decimal(instance)
            .zip(decimal(rule))
            .is_none_or(|(number, limit)| meets(&number, key, &limit)),
    };
    let (key, rule) = rules.as_object()?.iter().find(|(key, rule)| !is_met(key, rule))?;
    Some(format!("{instance} does not meet `{key}: {rule}`"))
}
