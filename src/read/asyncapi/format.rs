//! Recognises AsyncAPI documents and files of messages, and skips those that eventbook exported.

use serde_json::Value;

use super::AsyncApi;
use crate::inventory::{
    Content, Evidence, File, Format, FormatKind, Input, Recognition, Role, mentions_key,
};
use crate::read::formats;
use crate::source::is_generated;

/// The keys that a message may have, apart from those that begin with `x-`.
pub(in crate::read) const MESSAGE_KEYS: [&str; 16] = [
    "name",
    "title",
    "summary",
    "description",
    "payload",
    "headers",
    "contentType",
    "schemaFormat",
    "correlationId",
    "messageId",
    "tags",
    "externalDocs",
    "bindings",
    "examples",
    "traits",
    "deprecated",
];

/// The name under which `export asyncapi` writes the document of the whole catalog. It may write
/// one for each service beside that.
const CATALOG_EXPORT: &str = "asyncapi.yaml";

impl Format for AsyncApi {
    fn name(&self) -> &'static str {
        "asyncapi"
    }

    fn description(&self) -> &'static str {
        "AsyncAPI documents and messages, with the schemas that they refer to"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::Services
    }

    fn recognise(&self, evidence: Evidence) -> Option<Recognition> {
        let is_recognised = match evidence {
            Evidence::Value(value) => is_document(value) || is_file_of_messages(value),
            Evidence::BrokenText(text) => {
                mentions_key(text, "asyncapi") && mentions_key(text, "info")
            }
            Evidence::Extension => false,
        };
        if is_recognised { Some(Recognition::Definition("it is AsyncAPI")) } else { None }
    }

    fn inspected_keys(&self) -> &'static [&'static str] {
        &["asyncapi"]
    }

    /// An export is read only if the user names it, or names a folder that has nothing else.
    fn skip_exports(&self, input: &Input, files: &mut [File]) {
        let exports: Vec<_> = (0..files.len()).filter(|&index| is_export(&files[index])).collect();
        let has_other_definitions =
            files.iter().filter(|file| file.is_definition()).count() > exports.len();
        let has_service_exports =
            exports.iter().any(|&index| files[index].path.file_name() != CATALOG_EXPORT);

        for index in exports {
            let file = &mut files[index];
            if input.folders.contains(&file.path) {
                continue;
            }
            if has_other_definitions || !input.is_named {
                file.set_role(Role::Skipped, "eventbook exported it; --definitions can name it");
            } else if has_service_exports && file.path.file_name() == CATALOG_EXPORT {
                file.set_role(Role::Skipped, "it repeats the documents of the services beside it");
            }
        }
    }
}

fn is_document(value: &Value) -> bool {
    let has_version =
        value.get("asyncapi").is_some_and(|version| !version.is_object() && !version.is_array());
    if has_version && ["info", "channels", "operations"].iter().any(|key| value.get(key).is_some())
    {
        return true;
    }

    // A document that lacks its version is recognised too, so that the reader can report that.
    value["info"]["title"].is_string()
        && value["channels"].is_object()
        && value.get("openapi").is_none()
}

/// Returns whether `value` is one message, or a mapping of them.
fn is_file_of_messages(value: &Value) -> bool {
    let Some(object) = value.as_object() else { return false };
    !object.is_empty() && (is_message(value) || object.values().all(is_message))
}

/// Returns whether `value` has only the keys of a message, and a `payload` that is a schema.
///
/// An example of a message has a `payload` too, but that is data.
pub(in crate::read) fn is_message(value: &Value) -> bool {
    let Some(object) = value.as_object() else { return false };
    let payload = &value["payload"];
    if payload.is_null() {
        return false;
    }
    if !object.keys().all(|key| key.starts_with("x-") || MESSAGE_KEYS.contains(&key.as_str())) {
        return false;
    }

    value["schemaFormat"].is_string()
        || payload["schemaFormat"].is_string()
        || Content::of_value(payload, formats()).is_likely_a_schema()
}

/// Returns whether `file` is an AsyncAPI definition that eventbook wrote.
fn is_export(file: &File) -> bool {
    if !file.is_definition_in(&AsyncApi) {
        return false;
    }
    let Some(document) = file.parsed() else { return false };
    let text = &document.text().content;
    if is_generated(text.as_bytes()) {
        return true;
    }

    // The first release did not mark its exports. They have no operations, and each channel has a
    // null address and a message of its own name.
    let Some(channels) = document.value["channels"].as_object() else { return false };
    text.starts_with("asyncapi: 3.0.0")
        && file.path.file_name() == CATALOG_EXPORT
        && document.value.get("operations").is_none()
        && channels.iter().all(|(name, channel)| {
            channel.get("address") == Some(&Value::Null) && channel["messages"].get(name).is_some()
        })
}
