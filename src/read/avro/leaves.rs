//! Avro's primitive and logical types.

use serde_json::{Value, json};

use crate::schema::{AVRO, TYPE_NAME};

/// The JSON Schema of the primitive type `name`. `written` may give it a logical type.
pub(super) fn primitive(name: &str, written: &Value) -> Option<Value> {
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
    if name == "string" && written["logicalType"] == "uuid" {
        schema["format"] = "uuid".into();
    }
    schema[TYPE_NAME] = logical_name(name, written).into();
    schema[AVRO] = json!({"type": name});
    Some(schema)
}

/// The logical type that `written` has, or else `plain`.
pub(super) fn logical_name(plain: &str, written: &Value) -> String {
    match (written["logicalType"].as_str(), written["precision"].as_u64()) {
        (Some("decimal"), Some(precision)) => {
            format!("decimal({precision}, {})", written["scale"].as_u64().unwrap_or(0))
        }
        (Some(logical), _) => logical.to_owned(),
        (None, _) => plain.to_owned(),
    }
}
