//! Translates Avro's primitive types to JSON Schema, and names its logical types.
//!
//! A logical type gives a meaning to another type, as `timestamp-millis` does to a `long`.

use serde_json::{Value, json};

use crate::schema::{AVRO, TYPE_NAME};

pub(super) const PRIMITIVES: [&str; 8] =
    ["null", "boolean", "int", "long", "float", "double", "bytes", "string"];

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
        "bytes" => json!({"type": "string"}),
        _ => return None,
    };
    if name == "string" && avro_schema["logicalType"] == "uuid" {
        schema["format"] = "uuid".into();
    }

    schema[TYPE_NAME] = type_label(name, avro_schema).into();
    schema[AVRO] = json!({"type": name});
    Some(schema)
}

/// Returns what a page calls the type of `avro_schema`: its logical type, or else `underlying`.
pub(super) fn type_label(underlying: &str, avro_schema: &Value) -> String {
    let Some(logical) = avro_schema["logicalType"].as_str() else { return underlying.to_owned() };

    if logical == "decimal"
        && let Some(precision) = avro_schema["precision"].as_u64()
    {
        let scale = avro_schema["scale"].as_u64().unwrap_or(0);
        return format!("decimal({precision}, {scale})");
    }
    logical.to_owned()
}
