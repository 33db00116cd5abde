//! A `Document` is one AsyncAPI document while it is being built. This file has its sections, and
//! writes it. The other files of this folder add methods that fill the sections.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::carry::{Carrier, Fields};
use super::channels::ChannelIdentity;
use super::json::{channel_message_reference, channel_reference, message_reference};
use super::messages::AddedMessage;
use crate::export::api::{Components, SchemaDialect, yaml};
use crate::export::code::{NameScope, capitalized};
use crate::finding::Finding;
use crate::model::{ApiObject, Catalog, DefinitionId};

/// How many services a document describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DocumentScope {
    OneService,
    /// Each operation then has its service's name in front, and as a tag. Services share channels
    /// and messages where they agree on the wire. Servers are left to each service's own document.
    SeveralServices,
}

pub(super) struct Document<'w, 'a> {
    pub(super) scope: DocumentScope,
    pub(super) components: Components<'w, 'a>,

    pub(super) servers: Section,
    pub(super) channels: Section,
    pub(super) operations: Section,
    pub(super) messages: Section,
    pub(super) security_schemes: Section,

    /// This holds the key of each server by its name in the source.
    pub(super) server_keys: HashMap<&'a str, String>,
    pub(super) channel_keys: HashMap<ChannelIdentity, String>,
    /// This holds the messages whose payload is each *definition*, which is one version of a type.
    pub(super) added_messages: HashMap<DefinitionId, Vec<AddedMessage<'a>>>,
    /// This holds the key of each security scheme by its name and its content.
    pub(super) security_keys: HashMap<Value, String>,
    /// These are the keys of the messages that are JSON although nothing states their content type.
    pub(super) json_messages: Vec<String>,
}

/// This is a mapping of the document whose keys are names, such as `channels`.
pub(super) struct Section {
    pub(super) entries: Fields,
    scope: NameScope,
}

impl Section {
    fn new() -> Self {
        Section { entries: Fields::new(), scope: NameScope::case_sensitive() }
    }

    /// Adds `value` under `name`, or under a name like it if that is taken. Returns the key.
    pub(super) fn add(&mut self, name: &str, value: Value) -> String {
        let key = self.scope.claim(name);
        self.entries.insert(key.clone(), value);
        key
    }
}

impl<'w, 'a> Document<'w, 'a> {
    pub(super) fn new(
        catalog: &'a Catalog,
        scope: DocumentScope,
        warnings: &'w mut Vec<Finding>,
    ) -> Self {
        Document {
            scope,
            components: Components::new(catalog, SchemaDialect::AsyncApi, warnings),
            servers: Section::new(),
            channels: Section::new(),
            operations: Section::new(),
            messages: Section::new(),
            security_schemes: Section::new(),
            server_keys: HashMap::new(),
            channel_keys: HashMap::new(),
            added_messages: HashMap::new(),
            security_keys: HashMap::new(),
            json_messages: Vec::new(),
        }
    }

    /// Returns a carrier whose warnings point at `object`.
    pub(super) fn carrier(&mut self, object: &ApiObject) -> Carrier<'_> {
        Carrier::new(object, self.components.warnings())
    }

    /// Adds a channel and a `send` operation for the message `key`, whose sender is not known.
    pub(super) fn add_unknown_sender(&mut self, key: &str) {
        // A null address is how AsyncAPI says that the address is unknown.
        let channel = json!({"address": null, "messages": {key: message_reference(key)}});
        let channel_key = self.channels.add(key, channel);

        let operation = json!({
            "action": "send",
            "channel": channel_reference(&channel_key),
            "messages": [channel_message_reference(&channel_key, key)],
        });
        self.operations.add(&format!("send{}", capitalized(key)), operation);
    }

    /// Returns the content of the document's file. `head` has its `info`, and any other keys that
    /// are to come before the sections.
    pub(super) fn finish(mut self, head: Fields) -> Vec<u8> {
        let mut document = json!({"asyncapi": "3.0.0"});
        for (key, value) in head {
            document[key] = value;
        }
        self.state_content_types(&mut document);

        if !self.servers.entries.is_empty() {
            document["servers"] = self.servers.entries.into();
        }
        document["channels"] = self.channels.entries.into();
        document["operations"] = self.operations.entries.into();
        document["components"] =
            json!({"messages": self.messages.entries, "schemas": self.components.finish()});
        if !self.security_schemes.entries.is_empty() {
            document["components"]["securitySchemes"] = self.security_schemes.entries.into();
        }
        yaml::generated_file(&document)
    }

    /// Says that the [`json_messages`](Self::json_messages) are JSON. A `defaultContentType` does
    /// that, unless it would also speak for a message whose content type nobody knows.
    fn state_content_types(&mut self, document: &mut Value) {
        let messages = &mut self.messages.entries;
        let unstated = messages.values().filter(|message| message["contentType"].is_null()).count();

        if unstated > self.json_messages.len() {
            if let Some(keys) = document.as_object_mut() {
                keys.shift_remove("defaultContentType");
            }
            for key in &self.json_messages {
                messages[key]["contentType"] = json!("application/json");
            }
        } else if unstated > 0 {
            document["defaultContentType"] = json!("application/json");
        }
    }
}
