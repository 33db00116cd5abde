//! AsyncAPI 3: a message for each event, or in a catalog without events, for each type. Where services
//! are known, the operations are theirs.

mod operations;

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::components::{Components, Flavour};
use super::yaml::to_yaml;
use crate::export::code::{FormerNames, Names, capitalized, identifier};
use crate::finding::Finding;
use crate::model::{Catalog, Definition, DefinitionId, Service, View};
use crate::output::Files;

/// The document for the whole catalog.
pub(crate) const FILE: &str = "asyncapi.yaml";

/// Bindings that were written for version 2 are often not valid in version 3, so all are an extension.
const BINDINGS: &str = "x-bindings";

/// A reference in a binding would lead nowhere in the export, so it becomes `x-ref`.
fn bindings(written: &Option<Value>) -> Value {
    fn without_references(value: &Value) -> Value {
        let entry = |(key, inner): (&String, &Value)| {
            (if key == "$ref" { "x-ref" } else { key }.to_owned(), without_references(inner))
        };
        match value {
            Value::Object(entries) => entries.iter().map(entry).collect(),
            Value::Array(items) => items.iter().map(without_references).collect(),
            _ => value.clone(),
        }
    }
    written.as_ref().map_or(Value::Null, without_references)
}

/// With several services, each has a document of its own too.
pub(crate) fn export(view: View, warnings: &mut Vec<Finding>) -> Files {
    let (catalog, library) = (view.catalog, &view.catalog.library);
    let services: Vec<_> =
        if view.edition.is_none() { catalog.services().collect() } else { Vec::new() };
    let mut whole = Document::new(catalog, warnings);
    for (name, definition) in named_definitions(view) {
        let key = whole.add_message(name, definition);
        if services.is_empty() {
            whole.add_unknown_sender(&key);
        }
    }
    services.iter().for_each(|service| whole.add_service(*service, services.len() > 1));
    let info = match services[..] {
        [only] => info(only),
        _ => {
            json!({"title": library.title, "version": view.name(), "description": library.description.markup.first_paragraph})
        }
    };
    let mut files = vec![(FILE.to_owned(), whole.finish(info))];
    if services.len() > 1 {
        for service in services.iter() {
            let mut own = Document::new(catalog, warnings);
            own.add_service(*service, false);
            files.push((
                format!("services/{}.asyncapi.yaml", service.slug()),
                own.finish(self::info(*service)),
            ));
        }
    }
    Files::from_pairs(files)
}

fn named_definitions(view: View<'_>) -> Vec<(&str, Definition<'_>)> {
    let former = FormerNames::of(view.catalog);
    let older =
        former.definitions(view).filter(|one| !one.is_latest() && former.own_name(*one).is_some());
    let named = view
        .definitions()
        .chain(older)
        .map(|one| (former.own_name(one).unwrap_or(one.of().label()), one));
    named.chain(former.second_names()).filter(|(_, one)| one.has_fields()).collect()
}

fn info(service: Service) -> Value {
    let own = service.latest();
    without_nulls(json!({
        "title": service.name(),
        "version": own.version.as_deref().unwrap_or("latest"),
        "description": own.description.as_ref().and_then(|part| part.text()),
        "x-owner": own.owner,
    }))
}

fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    object
}

struct Document<'w, 'a> {
    components: Components<'w, 'a>,
    messages: Map<String, Value>,
    message_names: Names,
    keys: HashMap<DefinitionId, String>,
    servers: Map<String, Value>,
    channels: Map<String, Value>,
    channel_names: Names,
    /// By the channel's address, or where it has none, by its key or its event.
    channel_keys: HashMap<String, String>,
    operations: Map<String, Value>,
    operation_names: Names,
}

impl<'w, 'a> Document<'w, 'a> {
    fn new(catalog: &'a Catalog, warnings: &'w mut Vec<Finding>) -> Self {
        let [message_names, channel_names, operation_names] =
            std::array::from_fn(|_| Names::new("", str::to_owned));
        let (messages, keys, servers, channels, channel_keys, operations) = Default::default();
        let components = Components::new(catalog, Flavour::AsyncApi, "", warnings);
        Document {
            components,
            messages,
            message_names,
            keys,
            servers,
            channels,
            channel_names,
            channel_keys,
            operations,
            operation_names,
        }
    }

    /// Returns its key.
    fn add_message(&mut self, name: &str, definition: Definition<'a>) -> String {
        let key = self.message_names.claim(&identifier(name));
        let mut message = json!({
            "name": name,
            "title": definition.of().title(),
            "summary": definition.summary(),
            "description": definition.description().unwrap_or_default(),
            "payload": self.components.refer(definition.schema(), ""),
        });
        if let Some(own) = &definition.data().message {
            message["name"] = own.name.as_str().into();
            message["headers"] = json!(
                definition
                    .headers()
                    .map(|headers| self.components.refer(headers, &format!("{key}Headers")))
            );
            message["contentType"] = json!(own.content_type);
            message["correlationId"] =
                json!(own.correlation_id.as_ref().map(|location| json!({"location": location})));
            message[BINDINGS] = bindings(&own.bindings);
            if let Some(unread) = &own.unread {
                message["payload"] =
                    json!({"schemaFormat": unread.format, "schema": unread.source});
            }
        }
        self.messages.insert(key.clone(), without_nulls(message));
        self.keys.entry(definition.id).or_insert(key.clone());
        key
    }

    /// The definitions do not say where a message is sent, and null is how AsyncAPI says that.
    fn add_unknown_sender(&mut self, key: &str) {
        let channel = json!({"address": null, "messages": {key: {"$ref": format!("#/components/messages/{key}")}}});
        self.channels.insert(key.to_owned(), channel);
        let operation = json!({
            "action": "send",
            "channel": {"$ref": format!("#/channels/{key}")},
            "messages": [{"$ref": format!("#/channels/{key}/messages/{key}")}],
        });
        self.operations
            .insert(self.operation_names.claim(&format!("send{}", capitalized(key))), operation);
    }

    fn finish(self, info: Value) -> Vec<u8> {
        to_yaml(&without_nulls(json!({
            "asyncapi": "3.0.0",
            "info": info,
            "defaultContentType": "application/json",
            "servers": (!self.servers.is_empty()).then_some(self.servers),
            "channels": self.channels,
            "operations": self.operations,
            "components": {"messages": self.messages, "schemas": self.components.finish()},
        })))
    }
}
