//! Numbers of any size, digit for digit.

use std::str::FromStr;

use bigdecimal::BigDecimal;
use serde::{Serialize, Serializer};
use serde_json::{Number, Value};

/// Arithmetic on a number with more digits than this, written or implied, would take too long.
pub(crate) const MOST_DIGITS: usize = 4096;

/// A float holds any number of this many digits exactly.
pub(crate) const FLOAT_DIGITS: usize = 15;

/// The number that `text` spells, in the spelling of a float if one holds it exactly. None if it is
/// no JSON number, has too many digits, or is past the range of a float, which the validator needs.
pub(crate) fn parse(text: &str) -> Option<Number> {
    let exponent = text.split_once(['e', 'E']).map(|(_, exponent)| exponent);
    let zeros = exponent.map_or(Some(0), |exponent| exponent.parse::<isize>().ok())?;
    if text.len().saturating_add(zeros.unsigned_abs()) > MOST_DIGITS {
        return None;
    }
    let written = Number::from_str(text).ok()?;
    let float = written.as_f64()?;
    if exponent.is_none() && !text.contains('.') {
        return Some(written);
    }
    let is_short = exponent.is_none() && text.len() <= FLOAT_DIGITS;
    let float = Number::from_f64(float);
    Some(float.filter(|float| is_short || exact(float) == exact(&written)).unwrap_or(written))
}

fn exact(number: &Number) -> Option<BigDecimal> {
    BigDecimal::from_str(number.as_str()).ok()
}

/// None if `value` is not a number.
pub(crate) fn decimal(value: &Value) -> Option<BigDecimal> {
    exact(value.as_number()?)
}

pub(crate) fn to_value(number: &BigDecimal) -> Value {
    Number::from_str(&number.normalized().to_plain_string()).map_or(Value::Null, Value::Number)
}

pub(crate) fn is_multiple(number: &BigDecimal, of: &BigDecimal) -> bool {
    *of != 0 && number % of == 0
}

/// Whether `number` meets a keyword that has the value `limit`. Only those for numbers can fail.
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

/// Whether `value` has a number in it that neither 64 bits nor a float can hold.
pub(crate) fn has_long_number(value: &Value) -> bool {
    any_number(value, &|number| !(number.is_i64() || number.is_u64() || as_float(number).is_some()))
}

fn any_number(value: &Value, test: &dyn Fn(&Number) -> bool) -> bool {
    match value {
        Value::Number(number) => test(number),
        Value::Array(list) => list.iter().any(|inner| any_number(inner, test)),
        Value::Object(map) => map.values().any(|inner| any_number(inner, test)),
        _ => false,
    }
}

/// A text that is the same for values that are equal to a validator, as 1 and 1.0 are.
pub(crate) fn value_key(value: &Value) -> String {
    match value {
        Value::Number(number) => {
            exact(number).map_or_else(String::new, |one| one.normalized().to_plain_string())
        }
        Value::Array(list) => {
            format!("[{}]", list.iter().map(value_key).collect::<Vec<_>>().join(","))
        }
        Value::Object(map) => {
            let mut entries: Vec<_> =
                map.iter().map(|(key, inner)| format!("{key:?}:{}", value_key(inner))).collect();
            entries.sort();
            format!("{{{}}}", entries.join(","))
        }
        other => other.to_string(),
    }
}

pub(crate) fn is_same_value(one: &Value, other: &Value) -> bool {
    one == other || !(one.is_string() || other.is_string()) && value_key(one) == value_key(other)
}

/// A value for any serializer but JSON's own. A number that fits no machine type becomes text.
pub(crate) struct Portable<'a>(pub(crate) &'a Value);

fn as_float(number: &Number) -> Option<f64> {
    number.as_f64().filter(|float| Number::from_f64(*float).as_ref() == Some(number))
}

impl Serialize for Portable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Number(number) => match (number.as_i64(), number.as_i128(), as_float(number)) {
                (Some(small), ..) => serializer.serialize_i64(small),
                (_, Some(big), _) => serializer.serialize_i128(big),
                (.., Some(float)) => serializer.serialize_f64(float),
                _ => serializer.serialize_str(number.as_str()),
            },
            Value::Array(list) => serializer.collect_seq(list.iter().map(Portable)),
            Value::Object(map) => {
                serializer.collect_map(map.iter().map(|(key, inner)| (key, Portable(inner))))
            }
            other => other.serialize(serializer),
        }
    }
}

/// `data` as a template can take it, if it may have JSON values in it.
pub(crate) fn for_templates(data: &impl Serialize) -> impl Serialize {
    struct Owned(Value);
    impl Serialize for Owned {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            Portable(&self.0).serialize(serializer)
        }
    }
    Owned(serde_json::to_value(data).expect("its keys are text"))
}
