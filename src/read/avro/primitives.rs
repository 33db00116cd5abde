//! Translates Avro's primitive types to JSON Schema.

use serde_json::{Value, json};

use super::logical::type_label;
use crate::schema::{AVRO, TYPE_NAME};

pub(super) const PRIMITIVES: [&str; 8] =
    ["null", "boolean", "int", "long", "float", "double", "bytes", "string"];

/// JSON has bytes as a string with one character for each, whose code point is the byte's value.
pub(super) const BYTES_PATTERN: &str = r"^[\x00-\xff]*$";

/// Returns the JSON Schema of the primitive type `name`, or `None` if there is no such type.
///
/// `avro_schema` is the object that the name is written in, which may add a logical type. It is
/// null if the name stands alone.
pub(super) fn primitive(name: &str, avro_schema: &Value) -> Option<Value> {
    let mut schema = match name {
        "null" | "boolean" | "string" => json!({"type": name}),
        "int" => {
            json!({"type": "integer", "format": "int32", "minimum": i32::MIN, "maximum": i32::MAX})
        }
        "long" => {
            json!({"type": "integer", "format": "int64", "minimum": i64::MIN, "maximum": i64::MAX})
        }
        "float" | "double" => json!({"type": "number", "format": name}),
        "bytes" => json!({"type": "string", "pattern": BYTES_PATTERN}),
        _ => return None,
    };
    if name == "string" && avro_schema["logicalType"] == "uuid" {
        schema["format"] = "uuid".into();
    }

    schema[TYPE_NAME] = type_label(name, avro_schema).into();
    schema[AVRO] = json!({"type": name});
    Some(schema)
}
