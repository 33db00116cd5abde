//! A `Document` is one AsyncAPI document while it is being built. This file adds messages to it,
//! and writes it.
//!
//! The payload of each message is a *definition*, which is one version of one of the project's
//! types.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::json::{
    BINDINGS, channel_message_reference, channel_reference, exported_bindings, message_reference,
    without_nulls,
};
use crate::export::api::{Components, SchemaDialect, yaml};
use crate::export::code::{NameScope, capitalized, identifier};
use crate::finding::Finding;
use crate::model::{Catalog, Definition, DefinitionId};

/// Each map holds one section of the document, by key. The `NameScope` beside a map keeps its keys
/// unique.
pub(super) struct Document<'w, 'a> {
    components: Components<'w, 'a>,

    messages: Map<String, Value>,
    message_scope: NameScope,
    /// This holds the key of the first message that was added for each definition.
    message_keys: HashMap<DefinitionId, String>,

    pub(super) servers: Map<String, Value>,

    pub(super) channels: Map<String, Value>,
    pub(super) channel_scope: NameScope,
    /// This holds the key of each channel by its address without the names of parameters, as in
    /// `orders/{}`, so that services share their channels. A channel without an address is known by
    /// its name.
    pub(super) channel_keys: HashMap<String, String>,

    pub(super) operations: Map<String, Value>,
    pub(super) operation_scope: NameScope,
}

impl<'w, 'a> Document<'w, 'a> {
    pub(super) fn new(catalog: &'a Catalog, warnings: &'w mut Vec<Finding>) -> Self {
        Document {
            components: Components::new(catalog, SchemaDialect::AsyncApi, warnings),
            messages: Map::new(),
            message_scope: NameScope::case_sensitive(),
            message_keys: HashMap::new(),
            servers: Map::new(),
            channels: Map::new(),
            channel_scope: NameScope::case_sensitive(),
            channel_keys: HashMap::new(),
            operations: Map::new(),
            operation_scope: NameScope::case_sensitive(),
        }
    }

    /// Returns the key of the message for `definition`, which is added if it is not there yet.
    pub(super) fn message_key(&mut self, definition: Definition<'a>) -> String {
        match self.message_keys.get(&definition.id) {
            Some(key) => key.clone(),
            None => self.add_message(definition.of().label(), definition),
        }
    }

    /// Adds a message called `name`, whose payload is `definition`, and returns its key.
    pub(super) fn add_message(&mut self, name: &str, definition: Definition<'a>) -> String {
        let key = self.message_scope.claim(&identifier(name));

        let mut message = json!({
            "name": name,
            "title": definition.of().title(),
            "summary": definition.summary(),
            "description": definition.description().unwrap_or_default(),
            "payload": self.components.refer_to_type(definition),
        });
        self.add_declared_details(&mut message, &key, definition);

        self.messages.insert(key.clone(), without_nulls(message));
        self.message_keys.entry(definition.id).or_insert(key.clone());
        key
    }

    /// If `definition` was read from a message, as in an AsyncAPI file, adds that message's name,
    /// headers, content type, correlation id and bindings.
    fn add_declared_details(&mut self, message: &mut Value, key: &str, definition: Definition<'a>) {
        let Some(declared) = &definition.data().message else { return };

        message["name"] = json!(declared.name);
        if let Some(headers) = definition.headers() {
            message["headers"] = self.components.refer(headers, &format!("{key}Headers"));
        }
        message["contentType"] = json!(declared.content_type);
        if let Some(location) = &declared.correlation_id {
            message["correlationId"] = json!({"location": location});
        }
        message[BINDINGS] = exported_bindings(&declared.bindings);

        // A payload in a format that eventbook does not read is passed on as it was written.
        if let Some(payload) = &declared.unread {
            message["payload"] = json!({"schemaFormat": payload.format, "schema": payload.source});
        }
    }

    /// Adds a channel and a `send` operation for the message `key`, whose sender is not known.
    pub(super) fn add_unknown_sender(&mut self, key: &str) {
        // A null address is how AsyncAPI says that the address is unknown.
        let channel = json!({"address": null, "messages": {key: message_reference(key)}});
        self.channels.insert(key.to_owned(), channel);

        let operation = json!({
            "action": "send",
            "channel": channel_reference(key),
            "messages": [channel_message_reference(key, key)],
        });
        let operation_key = self.operation_scope.claim(&format!("send{}", capitalized(key)));
        self.operations.insert(operation_key, operation);
    }

    /// Returns the content of the document's file, with `info` as its title and version.
    pub(super) fn finish(self, info: Value) -> Vec<u8> {
        let servers = if self.servers.is_empty() { None } else { Some(self.servers) };
        yaml::generated_file(&without_nulls(json!({
            "asyncapi": "3.0.0",
            "info": info,
            "defaultContentType": "application/json",
            "servers": servers,
            "channels": self.channels,
            "operations": self.operations,
            "components": {"messages": self.messages, "schemas": self.components.finish()},
        })))
    }
}
