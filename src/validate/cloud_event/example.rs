//! Makes examples that are valid CloudEvents, whether the schema describes the whole event or only
//! its payload.

use serde_json::{Value, json};

use super::SPEC_VERSION;
use super::attributes::REQUIRED;
use crate::generate::uuid;
use crate::model::Definition;
use crate::validate::ExampleSize;

/// Returns a CloudEvent of the first type that `definition` lists, with `payload` as its `data`.
pub(in crate::validate) fn around_payload(
    definition: Definition,
    payload: Value,
    size: ExampleSize,
) -> Value {
    let mut event = json!({
        "specversion": SPEC_VERSION,
        "id": uuid(&format!("{definition:?}")),
        "source": "/services/example",
        "type": definition.data().wire.names.first(),
    });
    if size == ExampleSize::Typical {
        event["time"] = "2025-01-15T09:30:00Z".into();
        event["datacontenttype"] = "application/json".into();
    }
    event["data"] = payload;
    event
}

/// Returns schemas for what the specification asks of a whole event, the most important first.
pub(in crate::validate) fn preferences() -> [Value; 2] {
    let attributes = json!({
        "specversion": {"const": SPEC_VERSION},
        "id": {"type": "string", "minLength": 1},
        "source": {"type": "string", "minLength": 1, "format": "uri-reference"},
        "type": {"type": "string", "minLength": 1},
        "time": {"type": "string", "format": "date-time"},
    });

    // A `dataschema` that is made up names no schema, and `data_base64` would stand beside `data`.
    let left_out = json!({"dataschema": false, "data_base64": false});
    [json!({"required": REQUIRED, "properties": attributes}), json!({"properties": left_out})]
}
