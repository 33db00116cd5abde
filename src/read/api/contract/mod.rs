//! Makes the [`Contract`] of each service, server, channel, parameter, operation and message, which
//! is what `diff` compares.
//!
//! A contract starts from all that is written, and leaves out only the keys that this file names.
//! So a key that nobody has thought of is still compared. It is made in three steps:
//!
//! 1. `inline.rs` copies the value with its references followed. `schemas.rs` takes the schemas in
//!    it, such as that of a Kafka key.
//! 2. This file merges the traits, and rewrites the forms of AsyncAPI 2 as those of version 3.
//!    `security.rs` and `webhook.rs` do the like for security schemes and for OpenAPI.
//!    `unread.rs` adds what the reader has had to leave out.
//! 3. `terms.rs` cuts the result into terms, and gives each its role from the tables in `roles.rs`.

mod inline;
mod roles;
mod schemas;
mod security;
mod terms;
mod unread;
mod webhook;

use serde_json::{Map, Value, json};

pub(super) use schemas::TermSchemas;
pub(super) use webhook::RequestParameter;

use super::message::DEPRECATION_KEYS;
use super::reader::DocumentReader;
use super::spec::Spec;
use super::traits::{Layers, merge_patch};
use crate::model::{ChannelData, Contract, TermRole, TermValue};
use crate::schema::Draft;
use crate::source::Part;
use unread::add_unread;

/// These keys of a document are in no contract of the service itself.
const NOT_OF_SERVICE: [&str; 13] = [
    // These say how the document is written.
    "asyncapi",
    "openapi",
    "$schema",
    "jsonSchemaDialect",
    // These count where they are used.
    "components",
    "defaultContentType",
    "security",
    // These have contracts of their own.
    "channels",
    "operations",
    "webhooks",
    "x-webhooks",
    "servers",
    // These are the requests that a service answers, and not events.
    "paths",
];

/// These keys of a channel are compared through the other fields of its record.
const NOT_OF_CHANNEL: [&str; 6] =
    ["address", "messages", "parameters", "servers", "publish", "subscribe"];

/// An operation is known by what it does, so its name is left out with its traffic.
const NOT_OF_OPERATION: [&str; 8] =
    ["operationId", "action", "channel", "message", "messages", "reply", "security", "traits"];

/// These keys of a message are compared through its schemas and the other fields of its record.
const NOT_OF_MESSAGE: [&str; 8] = [
    "name",
    "summary",
    "description",
    "payload",
    "schemaFormat",
    "headers",
    "contentType",
    "traits",
];

/// The schemas in the contracts of an AsyncAPI document are in this draft.
const ASYNCAPI_DRAFT: Draft = Draft::V7;

impl DocumentReader<'_, '_> {
    /// Returns the contract of the service whose document is at `root`.
    pub(super) fn service_contract(&mut self, root: &Part, spec: Spec) -> Contract {
        let mut said = self.said_by(root, &NOT_OF_SERVICE, spec.draft());

        // The servers of an OpenAPI document are only the hosts of its `paths`.
        if root.get("openapi").is_some() {
            said["servers"] = self.inlined(&root.child("servers"));
        }

        for key in ["channels", "operations", "webhooks", "x-webhooks", "servers"] {
            add_unread(&mut said, key, self.outside_members(&root.child(key)));
        }

        if said["info"].is_object() {
            // The number names the version, and is no part of it.
            said["info"]["version"].take();

            // AsyncAPI 3 has these under `info`, and the other specifications at the top.
            for key in ["tags", "externalDocs"] {
                if said["info"][key].is_null() {
                    said["info"][key] = said[key].take();
                }
            }
        }
        self.contract_of(said, spec.draft())
    }

    /// Returns the contract of a server of the AsyncAPI document at `root`.
    pub(super) fn server_contract(&mut self, server: &Part, root: &Part) -> Contract {
        let mut said = self.said_by(server, &["security", "url"], ASYNCAPI_DRAFT);
        said["security"] = self.security_alternatives(server, root).into();

        // Without quotes, a version such as `1.10` is parsed as a number.
        if let Some(version) = server.text_at("protocolVersion") {
            said["protocolVersion"] = version.into();
        }
        if let Some(url) = self.inlined(&server.child("url")).as_str() {
            add_parts_of_url(&mut said, url);
        }
        if let Some(path) = said["pathname"].as_str() {
            let path = path.trim_start_matches('/');
            said["pathname"] =
                if path.is_empty() { Value::Null } else { json!(format!("/{path}")) };
        }
        separate_route_variables(&mut said);
        self.contract_of(said, ASYNCAPI_DRAFT)
    }

    /// Returns the contract of `channel`, whose other details are in `data`.
    pub(super) fn channel_contract(&mut self, channel: &Part, data: &ChannelData) -> Contract {
        let mut said = self.said_by(channel, &NOT_OF_CHANNEL, ASYNCAPI_DRAFT);
        for key in ["publish", "subscribe", "messages", "parameters"] {
            add_unread(&mut said, key, self.outside_url(&channel.child(key)));
        }
        let mut contract = self.contract_of(said, ASYNCAPI_DRAFT);

        // A topic that repeats the address says nothing new.
        contract.terms.retain(|_, term| match &term.value {
            TermValue::Plain(value) if term.role == TermRole::Address => value != data.name(),
            _ => true,
        });
        contract
    }

    /// Returns the contract of a channel's parameter.
    pub(super) fn parameter_contract(&mut self, parameter: &Part) -> Contract {
        // AsyncAPI 2 describes the value with a schema, and version 3 in the parameter itself.
        let mut said = self.inlined(&parameter.child("schema"));
        if !said.is_object() {
            said = json!({"schema": said});
        }

        // Every parameter of version 3 is a string.
        if said["type"] == "string" {
            said["type"].take();
        }
        // The parameter may have a description too, and both must be compared.
        if parameter.get("description").is_some() && said["description"].is_string() {
            said["$comment"] = said["description"].take();
        }

        merge_patch(&mut said, self.said_by(parameter, &["schema"], ASYNCAPI_DRAFT));
        self.contract_of(said, ASYNCAPI_DRAFT)
    }

    /// Returns the contract of an operation in the AsyncAPI document at `root`. That includes the
    /// address of its reply.
    pub(super) fn operation_contract(&mut self, operation: &Layers, root: &Part) -> Contract {
        let mut said = self.said_by_layers(operation, &NOT_OF_OPERATION);
        if let Some(layer) = operation.last_with("security") {
            said["security"] = self.security_alternatives(layer, root).into();
        }
        if let Some(reply) = operation.get("reply") {
            said["reply"] = self.said_by(&reply, &["channel", "messages"], ASYNCAPI_DRAFT);
            add_unread(&mut said, "replyChannel", self.outside_url(&reply.child("channel")));
        }
        if let Some(channel) = operation.get("channel") {
            add_unread(&mut said, "channel", self.outside_url(&channel));
        }
        self.contract_of(said, ASYNCAPI_DRAFT)
    }

    /// Returns the contract of an AsyncAPI message.
    pub(super) fn message_contract(&mut self, message: &Layers) -> Contract {
        let left_out = [&NOT_OF_MESSAGE[..], &DEPRECATION_KEYS].concat();
        let mut said = self.said_by_layers(message, &left_out);
        add_unread(&mut said, "headers", self.unread_headers(message, ASYNCAPI_DRAFT).into());
        self.contract_of(said, ASYNCAPI_DRAFT)
    }

    /// Returns what an operation or a message says together with its traits.
    fn said_by_layers(&mut self, layers: &Layers, left_out: &[&str]) -> Value {
        let mut said = json!({});
        for layer in &layers.parts {
            merge_patch(&mut said, self.said_by(layer, left_out, ASYNCAPI_DRAFT));
        }
        if let Some(traits) = layers.get("traits") {
            add_unread(&mut said, "traits", self.outside_members(&traits));
        }
        said
    }
}

/// Gives `server` the `host` and the `pathname` of version 3 that the `url` of version 2 stands for.
fn add_parts_of_url(server: &mut Value, url: &str) {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let (host, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    server["host"] = host.into();
    server["pathname"] = path.into();

    let protocol = server["protocol"].as_str().unwrap_or_default();
    if !scheme.is_empty() && !scheme.eq_ignore_ascii_case(protocol) {
        server["scheme"] = scheme.into();
    }
}

/// Moves the variables of the scheme, the protocol and the path of `server` to `routeVariables`.
/// Unlike those of its host, they bear on the messages.
fn separate_route_variables(server: &mut Value) {
    let route = json!([server["scheme"], server["protocol"], server["pathname"]]).to_string();
    let Some(Value::Object(variables)) = server.get_mut("variables") else { return };

    let (of_route, of_host): (Map<_, _>, Map<_, _>) = std::mem::take(variables)
        .into_iter()
        .partition(|(name, _)| route.contains(&format!("{{{name}}}")));
    *variables = of_host;
    server["routeVariables"] = of_route.into();
}
