//! Makes an [`ApiObject`] of each document, server, channel, operation and message.
//!
//! Every key is taken over, except those that the caller has read into other records. This file
//! also moves the keys that AsyncAPI 2 has in other places to where version 3 has them.
//! `webhooks.rs` does that for OpenAPI, and `security.rs` for the security schemes of both.
//! `facts.rs` picks the keys that a page shows.

pub(super) mod facts;
mod security;
mod webhooks;

use serde_json::{Map, Value, json};

use super::reader::DocumentReader;
use super::traits::{Layers, merge_patch};
use crate::model::{ApiObject, LeftOut};
use crate::source::Part;

/// Every kind of object that has these keys reads them by other means.
const READ_ELSEWHERE: [&str; 3] = ["traits", "bindings", "security"];

/// In version 3, these keys of a parameter's `schema` are keys of the parameter itself.
const PARAMETER_SCHEMA_KEYS: [&str; 4] = ["enum", "default", "examples", "description"];

impl DocumentReader<'_, '_> {
    /// Describes the document at `root`, without its servers, channels, operations and components.
    pub(super) fn document_object(&mut self, root: &Part) -> ApiObject {
        let mut object = ApiObject { origin: Some(root.clone()), ..ApiObject::default() };
        let mut info = match self.get(root, "info") {
            Some(info) => self.merged_object(&[info], &[]).fields,
            None => Map::new(),
        };

        // The other keys at the top hold further objects, or say how the file itself is to be read.
        for (key, entry) in root.entries() {
            if key == "tags" || key == "externalDocs" {
                info.entry(key).or_insert(self.inlined(&entry));
            } else if key == "id" || key == "defaultContentType" {
                object.fields.insert(key, self.inlined(&entry));
            } else if key.starts_with("x-") && key != "x-webhooks" {
                object.fields.insert(key, self.copy(&entry));
            }
        }
        object.fields.insert("info".to_owned(), info.into());
        object
    }

    /// Describes `server`, which is in the document at `root`.
    pub(super) fn server_object(&mut self, server: &Part, root: &Part) -> ApiObject {
        let mut object = self.merged_object(std::slice::from_ref(server), &["url"]);
        self.add_security(&mut object, server, root);

        let Some(url) = self.text(server, "url") else { return object };
        let (scheme, address) = url.split_once("://").unwrap_or(("", &url));
        if !scheme.is_empty() && object.text("protocol") != Some(scheme) {
            let what = "a URL whose scheme is not the server's protocol";
            object.left_out.push(LeftOut { what, part: server.child("url") });
        }

        // `kafka://broker:9092/orders` has the host `broker:9092` and the path `/orders`.
        let (host, path) = address.split_at(address.find('/').unwrap_or(address.len()));
        object.fields.shift_insert(0, "host".to_owned(), host.into());
        if !path.is_empty() {
            object.fields.shift_insert(1, "pathname".to_owned(), path.into());
        }
        object
    }

    pub(super) fn channel_object(&mut self, channel: &Part) -> ApiObject {
        let others = ["address", "servers", "messages", "publish", "subscribe", "parameters"];
        let mut object = self.merged_object(std::slice::from_ref(channel), &others);

        for (name, entry) in self.entries(channel, "parameters") {
            let parameter = self.parameter_fields(&entry, &mut object.left_out);
            object.fields.entry("parameters").or_insert(json!({}))[name] = parameter.into();
        }
        object
    }

    /// Returns the keys of the parameter that `entry` is or refers to. In version 3 a parameter has
    /// no schema, and is any text, or one of a list.
    fn parameter_fields(
        &mut self,
        entry: &Part,
        left_out: &mut Vec<LeftOut>,
    ) -> Map<String, Value> {
        let Some(parameter) = self.follow(entry) else { return Map::new() };
        let mut fields = self.merged_object(std::slice::from_ref(&parameter), &["schema"]).fields;
        let Some(schema) = self.get(&parameter, "schema") else { return fields };

        for (key, part) in schema.entries() {
            if PARAMETER_SCHEMA_KEYS.contains(&key.as_str()) || key.starts_with("x-") {
                fields.entry(key).or_insert(self.copy(&part));
            } else if key == "const" {
                fields.insert("enum".to_owned(), json!([self.copy(&part)]));
            } else if key != "type" || part.value() != "string" {
                left_out.push(LeftOut { what: "the schema of a parameter", part });
            }
        }
        fields
    }

    /// Describes an `operation` of the document at `root`. Of a reply, only the address is kept.
    pub(super) fn operation_object(&mut self, operation: &Layers, root: &Part) -> ApiObject {
        let others = ["operationId", "action", "channel", "message", "messages", "reply"];
        let mut object = self.merged_object(&operation.parts, &others);
        if let Some(layer) = operation.last_with("security") {
            self.add_security(&mut object, layer, root);
        }

        if let Some(reply) = operation.get("reply").and_then(|reply| self.follow(&reply)) {
            let fields = self.merged_object(&[reply], &["channel", "messages"]).fields;
            object.fields.insert("reply".to_owned(), fields.into());
        }
        object
    }

    pub(super) fn message_object(&mut self, message: &Layers) -> ApiObject {
        let others = ["name", "payload", "schemaFormat", "headers", "contentType", "examples"];
        self.merged_object(&message.parts, &others)
    }

    /// Merges the keys of `layers`, which are an object and its traits, except for `other_keys`.
    fn merged_object(&mut self, layers: &[Part], other_keys: &[&str]) -> ApiObject {
        let mut fields = Map::new();
        for (key, entry) in layers.iter().flat_map(Part::entries) {
            let is_other = other_keys.contains(&&*key) || READ_ELSEWHERE.contains(&&*key);
            if is_other || entry.value().is_null() {
                continue;
            }

            // What a `$ref` means inside an extension is up to the tool that reads it.
            let value =
                if key.starts_with("x-") { self.copy(&entry) } else { self.inlined(&entry) };
            merge_patch(fields.entry(key).or_insert(Value::Null), value);
        }

        // The object itself is the layer that lists the others.
        let origin = layers.iter().find(|layer| layer.get("traits").is_some()).or(layers.first());
        ApiObject { fields, origin: origin.cloned(), ..ApiObject::default() }
    }
}
