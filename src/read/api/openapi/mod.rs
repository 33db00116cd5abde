//! Reads the webhooks of an OpenAPI document as the events that a service sends.
//!
//! Each webhook becomes a channel. Each of its HTTP methods becomes a message, whose payload is the
//! request body. The document's `paths` are not read, and neither are callbacks.
//!
//! Start reading at [`DocumentReader::read_openapi`]. `parameters.rs`, `body.rs`, `security.rs` and
//! `responses.rs` each read one part of an operation.

mod body;
mod content;
mod examples;
mod nullable;
mod objects;
mod parameters;
mod read_only;
mod responses;
mod security;

pub(super) use read_only::without_read_only_requirements;

use super::details::{link_fact, list_fact};
use super::message::{DEPRECATION_KEYS, RawMessage};
use super::reader::DocumentReader;
use super::services::ServiceDocument;
use super::spec::Spec;
use super::traits::Layers;
use crate::finding::{Code, Finding};
use crate::model::{Action, ChannelData, Direction, Fact, ServiceVersion};
use crate::schema::Draft;
use crate::source::Part;
use objects::Object;

/// These methods have a key of their own in a webhook. Any other goes under `additionalOperations`.
const METHODS: [&str; 9] =
    ["post", "put", "patch", "get", "delete", "head", "options", "trace", "query"];

/// A webhook may have these keys besides its methods.
const WEBHOOK_KEYS: [&str; 6] =
    ["summary", "description", "parameters", "servers", "additionalOperations", "$ref"];

const OPERATION_KEYS: [&str; 12] = [
    "summary",
    "description",
    "operationId",
    "tags",
    "externalDocs",
    "deprecated",
    "parameters",
    "requestBody",
    "responses",
    "callbacks",
    "security",
    "servers",
];

/// This is one method of a webhook, before it is read.
struct Method {
    /// The method is spelt as it is in a request.
    name: String,
    message_name: String,
    /// This is the operation, or a reference to it.
    entry: Part,
}

impl DocumentReader<'_, '_> {
    /// Reads the document at `root`. Returns `None` if it lacks a title or a supported version.
    pub(super) fn read_openapi(&mut self, root: &Part) -> Option<ServiceDocument> {
        let spec = self.openapi_spec(root)?;
        self.check_dialect(root, spec);
        if spec != Spec::OpenApi30 {
            self.check_nullable(root);
        }

        self.has_webhooks = true;
        let mut document = self.read_info(root)?;
        document.service.contract = self.service_contract(root, spec);

        // OpenAPI 3.0 has no `webhooks`, so people write `x-webhooks` there.
        let webhooks = [self.entries(root, "webhooks"), self.entries(root, "x-webhooks")].concat();
        for (key, entry) in webhooks {
            // Unlike any other object, a webhook may have keys of its own beside a `$ref`.
            if let Some(webhook) = self.reference_layers(&entry) {
                self.add_webhook(&key, &webhook, spec, &mut document.service);
            }
        }
        Some(document)
    }

    /// Returns the version of OpenAPI that a document is in, and reports one that is not supported.
    fn openapi_spec(&self, root: &Part) -> Option<Spec> {
        let version = self.node(root).required_text("openapi")?;

        let spec = Spec::of_openapi(root);
        if spec.is_none() {
            let message = format!("OpenAPI {version} is not a version that is read here");
            let hint = "versions 3.0 to 3.2 are; \
                        convert the document, or list it under `exclude` in site.toml";
            let finding = Finding::new(Code::InvalidDefinition, message).help(hint);
            self.add_finding(root.child("openapi").mark(finding));
        }
        spec
    }

    /// Reports a `jsonSchemaDialect` other than the draft that the document's schemas are read in.
    fn check_dialect(&self, root: &Part, spec: Spec) {
        let Some(uri) = self.node(root).text_at("jsonSchemaDialect") else { return };
        let draft = spec.draft();
        if Draft::named(&uri) == Some(draft) || Draft::is_openapi_dialect(&uri) {
            return;
        }

        let message =
            format!("the schemas here are read as JSON Schema {}, not as `{uri}`", draft.name());
        let hint = "name a draft of JSON Schema, in a document of OpenAPI 3.1 or later";
        let finding = Finding::new(Code::UnknownDraft, message).help(hint);
        self.add_finding(root.child("jsonSchemaDialect").mark(finding));
    }

    /// Adds a channel for `webhook` to `service`, and for each of its methods a message and an
    /// action, which says that the service sends that message.
    fn add_webhook(
        &mut self,
        key: &str,
        webhook: &Layers,
        spec: Spec,
        service: &mut ServiceVersion,
    ) {
        for layer in &webhook.parts {
            self.node(layer).allow_keys(&[&METHODS[..], &WEBHOOK_KEYS].concat());
        }
        let description = self.layered_prose(webhook, "description");
        let mut channel = ChannelData {
            contract: self.webhook_contract(webhook, &METHODS, spec.draft()),
            key: key.to_owned(),
            description: description.or_else(|| self.layered_prose(webhook, "summary")),
            object: self.webhook_channel_object(webhook),
            ..ChannelData::default()
        };

        for method in self.methods(key, webhook) {
            let Some(operation) = self.object(&method.entry) else { continue };
            self.check_keys(&operation.part, &OPERATION_KEYS, "requestBody");
            let facts = self.delivery_facts(&method, webhook, &operation.part, &service.origin);

            let mut message = RawMessage::new(method.message_name, operation.part.clone(), spec);
            message.http.facts.clone_from(&facts);
            message.object = self.webhook_message_object(&operation.part);
            self.read_operation(webhook, &operation, &mut message);
            let message_id = self.add_message(message);
            channel.messages.push(message_id);

            let operation_id = operation.part.text_at("operationId").unwrap_or_default();
            let mut action = Action::new(operation_id, Direction::Send, method.entry);
            action.channel = Some(service.channels.len());
            action.messages = vec![message_id];
            action.object =
                self.webhook_operation_object(&method.name, &operation.part, &service.origin);
            action.facts = facts;
            action.facts.extend(self.statuses_fact(&operation.part));
            action.contract = self.webhook_operation_contract(
                &method.name,
                &operation.part,
                webhook,
                &service.origin,
                spec.draft(),
            );
            service.actions.push(action);
        }
        service.channels.push(channel);
    }

    /// Returns the methods of the webhook under `key`.
    fn methods(&mut self, key: &str, webhook: &Layers) -> Vec<Method> {
        let mut entries = Vec::new();
        for method in METHODS {
            entries.extend(webhook.get(method).map(|entry| (method.to_uppercase(), entry)));
        }
        let usual_count = entries.len();
        if let Some(layer) = webhook.last_with("additionalOperations") {
            entries.extend(self.entries(layer, "additionalOperations"));
        }

        // An only method is named after the webhook. Additional operations beside it do not take
        // that name away.
        let base_name = key.trim_start_matches('/');
        let has_main_method = !base_name.is_empty() && (usual_count == 1 || entries.len() == 1);

        let mut methods = Vec::new();
        for (name, entry) in entries {
            let message_name = if has_main_method && methods.is_empty() {
                base_name.to_owned()
            } else {
                format!("{base_name}.{}", name.to_lowercase())
            };
            methods.push(Method { name, message_name, entry });
        }
        methods
    }

    /// Returns the method, the servers and the security of `operation`, in the document at `root`.
    fn delivery_facts(
        &mut self,
        method: &Method,
        webhook: &Layers,
        operation: &Part,
        root: &Part,
    ) -> Vec<Fact> {
        let mut facts = vec![Fact::values("Method", [method.name.clone()])];

        // The servers at the top of the document are those of the API, where no webhook is sent.
        let mut servers = self.mappings(operation, "servers");
        if servers.is_empty()
            && let Some(layer) = webhook.last_with("servers")
        {
            servers = self.mappings(layer, "servers");
        }
        let urls = servers.iter().filter_map(|server| server.text_at("url")).collect();
        facts.extend(list_fact("Servers", urls));

        facts.extend(self.operation_security(operation, root));
        facts
    }

    /// Fills in `message` from the request that one `operation` of `webhook` describes, and from
    /// the responses to it.
    fn read_operation(&mut self, webhook: &Layers, operation: &Object, message: &mut RawMessage) {
        let part = &operation.part;
        message.deprecation = DEPRECATION_KEYS.iter().filter_map(|key| part.get(key)).collect();
        message.tags = self.tags(part);
        if let Some(docs) = self.get(part, "externalDocs") {
            message.http.facts.extend(link_fact("Documentation", None, docs.text_at("url")));
        }

        let body = self.request_body(part, message);

        // What the webhook says holds for each operation that says nothing else.
        let summary = operation.summary.clone().or_else(|| self.layered_prose(webhook, "summary"));
        let description = operation
            .description
            .clone()
            .or_else(|| body.as_ref()?.description.clone())
            .or_else(|| self.layered_prose(webhook, "description"));
        message.prose.extend(summary);
        message.prose.extend(description);

        self.read_parameters(webhook, part, message);
        if let Some(body) = &body {
            self.read_request_body(&body.part, message);
        }
        self.read_responses(part, message);
    }
}
