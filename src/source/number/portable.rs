//! This file passes JSON values to other serializers than JSON's own, such as those of templates.
//!
//! serde_json is built to keep each number as text. It serializes such a number as a map with a
//! private key, which no other serializer understands. The wrappers here send a real number
//! instead.

use serde::{Serialize, Serializer};
use serde_json::{Number, Value};

use super::as_exact_float;

/// A JSON value that any serializer can take. A number that fits no machine type becomes a string.
pub(crate) struct Portable<'a>(pub(crate) &'a Value);

impl Serialize for Portable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Number(number) => serialize_number(number, serializer),
            Value::Array(items) => serializer.collect_seq(items.iter().map(Portable)),
            Value::Object(map) => {
                serializer.collect_map(map.iter().map(|(key, value)| (key, Portable(value))))
            }
            other => other.serialize(serializer),
        }
    }
}

fn serialize_number<S: Serializer>(number: &Number, serializer: S) -> Result<S::Ok, S::Error> {
    if let Some(integer) = number.as_i64() {
        serializer.serialize_i64(integer)
    } else if let Some(integer) = number.as_i128() {
        serializer.serialize_i128(integer)
    } else if let Some(float) = as_exact_float(number) {
        serializer.serialize_f64(float)
    } else {
        serializer.serialize_str(number.as_str())
    }
}

/// Returns `data` in a form that a template can take. Use this if `data` may contain JSON values.
pub(crate) fn for_templates(data: &impl Serialize) -> impl Serialize {
    OwnedPortable(serde_json::to_value(data).expect("its keys are text"))
}

/// This is like [`Portable`], but owns its value.
struct OwnedPortable(Value);

impl Serialize for OwnedPortable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Portable(&self.0).serialize(serializer)
    }
}
