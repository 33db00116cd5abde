//! This module handles JSON numbers of any size, without losing a digit.
//!
//! A schema may have a bound such as 9007199254740993, which a float cannot hold. So serde_json is
//! built to keep each number as text, and arithmetic is done with [`BigDecimal`]. This file parses
//! and compares such numbers, and `portable.rs` passes them to other serializers.

mod portable;

use std::collections::HashSet;
use std::str::FromStr;

use bigdecimal::BigDecimal;
use serde_json::{Number, Value};

pub(crate) use portable::{Portable, for_templates};

/// Arithmetic would take too long on a number with more digits than this. The zeros that an
/// exponent implies count too.
pub(super) const MAX_DIGITS: usize = 4096;

/// Any decimal number of up to this many digits survives being stored in a float.
pub(super) const FLOAT_DIGITS: usize = 15;

/// Parses a JSON number.
///
/// A fraction that survives being stored in a float is spelt as that float is, so `1.50` becomes
/// `1.5`. Any other number keeps its digits. Returns `None` if `text` is no JSON number, has too
/// many digits, or is beyond the range of a float, which the validator needs.
pub(crate) fn parse(text: &str) -> Option<Number> {
    let exponent = match text.split_once(['e', 'E']) {
        Some((_, exponent)) => Some(exponent.parse::<isize>().ok()?),
        None => None,
    };
    let implied_zeros = exponent.map_or(0, isize::unsigned_abs);
    if text.len().saturating_add(implied_zeros) > MAX_DIGITS {
        return None;
    }

    let written = Number::from_str(text).ok()?;
    let rounded = Number::from_f64(written.as_f64()?)?;
    let is_integer = exponent.is_none() && !text.contains('.');
    if is_integer {
        return Some(written);
    }

    // A short number needs no exact comparison, which is slow.
    let is_short = exponent.is_none() && text.len() <= FLOAT_DIGITS;
    if is_short || to_decimal(&rounded) == to_decimal(&written) {
        return Some(rounded);
    }
    Some(written)
}

/// Returns the exact value of a number, or `None` if `value` is not one.
pub(crate) fn decimal(value: &Value) -> Option<BigDecimal> {
    to_decimal(value.as_number()?)
}

fn to_decimal(number: &Number) -> Option<BigDecimal> {
    BigDecimal::from_str(number.as_str()).ok()
}

/// Returns `number` as a JSON value, without an exponent and without zeros at the end of a
/// fraction.
pub(crate) fn to_value(number: &BigDecimal) -> Value {
    Number::from_str(&canonical_text(number)).map_or(Value::Null, Value::Number)
}

fn canonical_text(number: &BigDecimal) -> String {
    number.normalized().to_plain_string()
}

/// Returns `number` as a float, but only if that float is printed with the same digits.
fn as_exact_float(number: &Number) -> Option<f64> {
    let float = number.as_f64()?;
    if Number::from_f64(float)? == *number { Some(float) } else { None }
}

pub(crate) fn is_multiple(number: &BigDecimal, divisor: &BigDecimal) -> bool {
    *divisor != 0 && number % divisor == 0
}

/// Returns whether `number` satisfies a JSON Schema keyword whose value is `limit`. Every number
/// satisfies a keyword that is not about numbers.
pub(crate) fn meets(number: &BigDecimal, keyword: &str, limit: &BigDecimal) -> bool {
    match keyword {
        "minimum" => number >= limit,
        "maximum" => number <= limit,
        "exclusiveMinimum" => number > limit,
        "exclusiveMaximum" => number < limit,
        "multipleOf" => is_multiple(number, limit),
        _ => true,
    }
}

/// Returns whether `value` contains a number that neither a 64-bit integer nor a float can hold.
pub(crate) fn has_long_number(value: &Value) -> bool {
    match value {
        Value::Number(number) => {
            !number.is_i64() && !number.is_u64() && as_exact_float(number).is_none()
        }
        Value::Array(items) => items.iter().any(has_long_number),
        Value::Object(map) => map.values().any(has_long_number),
        _ => false,
    }
}

/// Returns whether two values are equal by the rules of JSON Schema, under which `1` equals `1.0`.
pub(crate) fn is_same_value(a: &Value, b: &Value) -> bool {
    if a == b {
        return true;
    }

    // A string has only one spelling, so its key need not be made.
    if a.is_string() || b.is_string() {
        return false;
    }
    value_key(a) == value_key(b)
}

/// Returns the values of `left` that `right` has too. `1` and `1.0` count as the same value.
pub(crate) fn common_values<'a>(mut left: Vec<&'a Value>, right: Vec<&'a Value>) -> Vec<&'a Value> {
    let in_right: HashSet<_> = right.into_iter().map(value_key).collect();
    left.retain(|value| in_right.contains(&value_key(value)));
    left
}

/// Returns a text that is the same for all values that are equal by the rules of JSON Schema.
/// Neither the spelling of a number nor the order of an object's keys makes a difference to it.
pub(crate) fn value_key(value: &Value) -> String {
    match value {
        Value::Number(number) => match to_decimal(number) {
            Some(decimal) => canonical_text(&decimal),
            None => String::new(),
        },
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(value_key).collect();
            format!("[{}]", items.join(","))
        }
        Value::Object(map) => {
            let mut entries: Vec<String> =
                map.iter().map(|(key, value)| format!("{key:?}:{}", value_key(value))).collect();
            entries.sort();
            format!("{{{}}}", entries.join(","))
        }
        other => other.to_string(),
    }
}
