//! Which dialect a project's files are in.

use serde_json::Value;

use super::scan::File;
use super::{Dialect, Input, graphql, json_schema};
use crate::model::Version;

pub(super) fn detect(input: &Input, files: &[File]) -> Dialect {
    let values =
        || files.iter().filter_map(|file| Some((file, &file.document.as_ref().ok()?.value)));
    let is_versioned = |file: &File| Version::parse(file.path.stem()).is_some();
    let has_private_key = |value: &Value| {
        value.as_object().is_some_and(|keys| keys.keys().any(|key| key.starts_with('_')))
    };
    let is_index = |file: &File| {
        file.path.stem().eq_ignore_ascii_case("index") && file.path.extension() != "json"
    };
    let schemas = || values().filter(|(file, value)| json_schema::is_schema(&file.path, value));

    if values().any(|(file, value)| is_versioned(file) && has_private_key(value)) {
        Dialect::Events
    } else if values().any(|(_, value)| value.get("x-schema-type").is_some())
        && files.iter().any(is_index)
    {
        Dialect::Domain
    } else if values().any(|(_, value)| is_service(value)) {
        Dialect::Service
    } else if values().any(|(_, value)| graphql::is_introspection(value)) {
        Dialect::Graphql
    } else if schemas().any(|(file, value)| !is_versioned(file) && !has_private_key(value)) {
        Dialect::JsonSchema
    } else if input.folders.iter().any(|folder| folder.file_name() == "definitions")
        && files.iter().any(is_versioned)
    {
        Dialect::Events
    } else if schemas().any(|(_, value)| !has_private_key(value)) {
        Dialect::JsonSchema
    } else if !graphql::sdl_files(input).is_empty() {
        Dialect::Graphql
    } else if files.iter().all(is_versioned) {
        Dialect::Events
    } else {
        Dialect::JsonSchema
    }
}

/// A document with calls, or one that goes by a bare `id` with no draft of JSON Schema.
fn is_service(value: &Value) -> bool {
    let is_name =
        |id: &str| id.starts_with(char::is_uppercase) && id.chars().all(char::is_alphanumeric);
    match value {
        Value::Array(documents) => documents.first().is_some_and(is_service),
        _ if value.get("service").is_some_and(Value::is_object) => value.get("id").is_some(),
        _ => {
            value.get("id").and_then(Value::as_str).is_some_and(is_name)
                && value.get("$schema").is_none()
                && ["properties", "definitions", "$ref"].iter().any(|key| value.get(key).is_some())
        }
    }
}
