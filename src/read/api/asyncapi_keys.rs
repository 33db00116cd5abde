//! Lists the keys that the objects of an AsyncAPI document may have. The reader reports any other,
//! because a misspelt key would otherwise be missing from the pages without a word.

use super::reader::DocumentReader;
use super::references::is_reference;
use crate::finding::{Code, Finding};
use crate::source::Part;

/// These are the keys of a document. Version 2 has all of them but `operations`.
pub(super) const ROOT_KEYS: [&str; 11] = [
    "asyncapi",
    "id",
    "info",
    "servers",
    "defaultContentType",
    "channels",
    "operations",
    "components",
    "tags",
    "externalDocs",
    "$schema",
];

/// A server has `url` in version 2, and `host` and `pathname` in version 3.
pub(super) const SERVER_KEYS: [&str; 13] = [
    "url",
    "host",
    "pathname",
    "protocol",
    "protocolVersion",
    "title",
    "summary",
    "description",
    "variables",
    "security",
    "tags",
    "externalDocs",
    "bindings",
];

/// A channel may have these keys in both versions.
pub(super) const CHANNEL_KEYS: [&str; 9] = [
    "title",
    "summary",
    "description",
    "servers",
    "parameters",
    "tags",
    "externalDocs",
    "bindings",
    "deprecated",
];

/// These are the keys of a channel's parameter or a server's variable, in either version.
pub(super) const PARAMETER_KEYS: [&str; 6] =
    ["description", "enum", "default", "examples", "location", "schema"];

/// An operation may have these keys in both versions.
pub(super) const OPERATION_KEYS: [&str; 9] = [
    "title",
    "summary",
    "description",
    "security",
    "tags",
    "externalDocs",
    "bindings",
    "traits",
    "deprecated",
];

/// These are the keys of a correlation id, and of the address of a reply.
pub(super) const LOCATION_KEYS: [&str; 2] = ["location", "description"];

pub(super) const EXAMPLE_KEYS: [&str; 4] = ["name", "summary", "headers", "payload"];

/// These keys of a message or of an operation say what travels, or how.
const TRAFFIC_KEYS: [&str; 12] = [
    "payload",
    "headers",
    "contentType",
    "schemaFormat",
    "correlationId",
    "action",
    "channel",
    "messages",
    "reply",
    "security",
    "bindings",
    "traits",
];

impl DocumentReader<'_, '_> {
    /// Reports each key of the traits of `object` that is not one of `keys`. A trait can have
    /// neither traits of its own nor a payload.
    pub(super) fn check_trait_keys(&mut self, object: &Part, keys: &[&str]) {
        let mut keys = keys.to_vec();
        keys.retain(|key| *key != "traits" && *key != "payload");
        for layer in self.mappings(object, "traits") {
            self.node(&layer).allow_keys(&keys);
        }
    }

    /// Reports what a message or an operation says of its traffic beside `sole_key`, which is `$ref`
    /// or `oneOf` and stands for the whole `object`.
    pub(super) fn check_keys_beside(&self, object: &Part, sole_key: &str) {
        if object.get(sole_key).is_none() {
            return;
        }
        for key in TRAFFIC_KEYS {
            let Some(ignored) = object.get(key) else { continue };
            let message = format!("AsyncAPI ignores `{key}` beside `{sole_key}`");
            let hint = format!("move it into what `{sole_key}` leads to");
            let finding = Finding::new(Code::IgnoredKeyword, message).help(hint);
            self.add_finding(ignored.mark_key(finding.with_group_key(key)));
        }
    }

    /// Reports what a channel's `entry` says of its traffic beside a `$ref`. Version 2 allows keys
    /// there, but leaves open what they mean.
    pub(super) fn check_keys_beside_reference(&self, entry: &Part) {
        if !is_reference(entry) {
            return;
        }
        for key in ["publish", "subscribe", "servers", "parameters", "bindings"] {
            let Some(ignored) = entry.get(key) else { continue };
            let finding =
                Finding::new(Code::UnknownKeyword, format!("`{key}` is ignored beside a `$ref`"))
                    .help("move it into the channel that the `$ref` leads to");
            self.add_finding(ignored.mark_key(finding));
        }
    }
}
