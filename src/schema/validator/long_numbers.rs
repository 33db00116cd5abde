//! Checks the rules that have a number with more digits than the jsonschema crate keeps.
//!
//! The crate would round such a number. So those rules are moved under a custom keyword, which the
//! crate hands back to this file, where they are checked digit for digit.

use jsonschema::ValidationError;
use serde_json::{Map, Value};

use crate::schema::keyword::{BOUNDS, for_each_subschema};
use crate::source::number::{decimal, has_long_number, is_same_value, meets};

/// This is the custom keyword. Its value is an object with the rules that were moved.
pub(super) const KEYWORD: &str = "x-eventbook-long-numbers";

const RULES_WITH_NUMBERS: [&str; 7] =
    ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "const", "enum"];

/// Moves each rule that has a long number under [`KEYWORD`], in `schema` and all its subschemas.
/// Returns whether there was any.
pub(super) fn move_to_custom_keyword(schema: &mut Value) -> bool {
    let Value::Object(keywords) = schema else { return false };
    let mut has_moved_inner = false;
    for_each_subschema(keywords, &mut |_, inner| has_moved_inner |= move_to_custom_keyword(inner));

    let mut moved = Map::new();
    for key in RULES_WITH_NUMBERS {
        if keywords.get(key).is_some_and(needs_exact_check) {
            moved.extend(keywords.shift_remove_entry(key));
        }
    }

    // In draft 4, `exclusiveMinimum` is a boolean that changes `minimum`, so it must go along.
    for (bound, exclusive) in BOUNDS {
        if let Some(&Value::Bool(is_exclusive)) = keywords.get(exclusive)
            && let Some(limit) = moved.shift_remove(bound)
        {
            keywords.shift_remove(exclusive);
            let key = if is_exclusive { exclusive } else { bound };
            moved.insert(key.to_owned(), limit);
        }
    }

    if moved.is_empty() {
        return has_moved_inner;
    }
    keywords.insert(KEYWORD.to_owned(), moved.into());
    true
}

/// The crate keeps the least 64-bit integer, but rounds the numbers just below it up to it.
fn needs_exact_check(rule: &Value) -> bool {
    has_long_number(rule) || *rule == i64::MIN
}

/// The compiled form of one use of [`KEYWORD`].
pub(super) struct LongNumberRules {
    rules: Map<String, Value>,
}

impl LongNumberRules {
    pub(super) fn new(rules: &Value) -> Self {
        LongNumberRules { rules: rules.as_object().cloned().unwrap_or_default() }
    }

    /// Returns the keyword and the value of the first rule that `instance` breaks.
    fn first_broken(&self, instance: &Value) -> Option<(&String, &Value)> {
        self.rules.iter().find(|(key, rule)| !meets_rule(instance, key, rule))
    }
}

impl<'i> jsonschema::Keyword<'i> for LongNumberRules {
    fn validate(&self, instance: &'i Value) -> Result<(), ValidationError<'i>> {
        let Some((key, rule)) = self.first_broken(instance) else { return Ok(()) };
        Err(ValidationError::custom(format!("{instance} does not meet `{key}: {rule}`")))
    }

    fn is_valid(&self, instance: &'i Value) -> bool {
        self.first_broken(instance).is_none()
    }
}

fn meets_rule(instance: &Value, key: &str, rule: &Value) -> bool {
    match (key, rule) {
        ("const", _) => is_same_value(rule, instance),
        ("enum", Value::Array(values)) => values.iter().any(|value| is_same_value(value, instance)),
        // Every Avro `long` has this rule, so the usual case is spared the exact comparison.
        ("minimum", _) if *rule == i64::MIN && instance.is_i64() => true,
        _ => match (decimal(instance), decimal(rule)) {
            (Some(number), Some(limit)) => meets(&number, key, &limit),
            // A rule for numbers says nothing about other values.
            _ => true,
        },
    }
}
