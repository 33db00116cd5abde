//! Recognises Avro schemas and protocols, by their extension or, in a JSON or YAML file, by their
//! keys.

use serde_json::Value;

use super::Avro;
use crate::inventory::{Evidence, Format, Recognition};

impl Format for Avro {
    fn name(&self) -> &'static str {
        "avro"
    }

    fn description(&self) -> &'static str {
        "Avro schemas"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["avsc", "avpr"]
    }

    fn recognise(&self, evidence: Evidence) -> Option<Recognition> {
        let is_recognised = match evidence {
            Evidence::Extension => true,
            // A file may be a list of schemas.
            Evidence::Value(value) => is_avro(value.get(0).unwrap_or(value)),
            Evidence::BrokenText(_) => false,
        };
        if is_recognised { Some(Recognition::Definition("it is Avro")) } else { None }
    }
}

/// Returns whether `value` is one of Avro's named types, or a protocol.
pub(in crate::read) fn is_avro(value: &Value) -> bool {
    let is_named_type = value["name"].is_string()
        && match value["type"].as_str() {
            Some("record") => value["fields"].is_array(),
            Some("enum") => value["symbols"].is_array(),
            Some("fixed") => value["size"].is_number(),
            _ => false,
        };
    is_named_type || (value["protocol"].is_string() && value["types"].is_array())
}
