//! Reads the webhooks of an OpenAPI document as the events that a service sends.
//!
//! Each webhook becomes a channel. Each of its HTTP methods becomes a message, whose payload is the
//! request body. The document's `paths` are not read.

use super::details::list_fact;
use super::message::{DEPRECATION_KEYS, Example, RawMessage};
use super::reader::DocumentReader;
use super::services::ServiceDocument;
use super::spec::Spec;
use crate::finding::{Code, Finding};
use crate::model::{Action, ChannelData, Direction, Fact, ServiceVersion};
use crate::source::Part;

const METHODS: [&str; 9] =
    ["post", "put", "patch", "get", "delete", "head", "options", "trace", "query"];

/// A webhook may have these keys besides its methods.
const WEBHOOK_KEYS: [&str; 4] = ["summary", "description", "parameters", "servers"];

/// These are the values that a parameter's `in` may have.
const PARAMETER_LOCATIONS: [&str; 5] = ["header", "query", "querystring", "path", "cookie"];

impl DocumentReader<'_, '_> {
    /// Reads the document at `root`. Returns `None` if it lacks a title or a supported version.
    pub(super) fn read_openapi(&mut self, root: &Part) -> Option<ServiceDocument> {
        let spec = self.openapi_spec(root)?;
        let mut document = self.read_info(root)?;

        // OpenAPI 3.0 has no `webhooks`, so people write `x-webhooks` there.
        let webhooks = [self.entries(root, "webhooks"), self.entries(root, "x-webhooks")].concat();
        for (key, entry) in webhooks {
            if let Some(webhook) = self.mapping(&entry) {
                self.add_webhook(&key, &webhook, spec, &mut document.service);
            }
        }
        Some(document)
    }

    /// Returns the version of OpenAPI that a document is in, and reports one that is not supported.
    fn openapi_spec(&self, root: &Part) -> Option<Spec> {
        let version = self.node(root).required_text("openapi")?;

        let spec = Spec::of_openapi(&version);
        if spec.is_none() {
            let message = format!("OpenAPI {version} is not a version that is read here");
            let hint = "versions 3.0 to 3.2 are; \
                        convert the document, or list it under `exclude` in site.toml";
            let finding = Finding::new(Code::InvalidDefinition, message).help(hint);
            self.add_finding(root.child("openapi").mark(finding));
        }
        spec
    }

    /// Adds a channel for `webhook` to `service`, and for each of its methods a message and an
    /// action, which says that the service sends that message.
    fn add_webhook(&mut self, key: &str, webhook: &Part, spec: Spec, service: &mut ServiceVersion) {
        self.node(webhook).allow_keys(&[&METHODS[..], &WEBHOOK_KEYS].concat());
        let mut channel = ChannelData {
            key: key.to_owned(),
            description: self.prose(webhook, "description"),
            ..ChannelData::default()
        };

        let base_name = key.trim_start_matches('/');
        let methods: Vec<_> =
            METHODS.into_iter().filter(|method| webhook.get(method).is_some()).collect();
        for method in &methods {
            let Some(operation) = self.mapping(&webhook.child(method)) else { continue };

            let name = if methods.len() > 1 || base_name.is_empty() {
                format!("{base_name}.{method}")
            } else {
                base_name.to_owned()
            };
            let message = self.webhook_message(name, webhook, &operation, spec);
            let message_id = self.add_message(message);
            channel.messages.push(message_id);

            let operation_id = operation.text_at("operationId").unwrap_or_default();
            let mut action = Action::new(operation_id, Direction::Send, webhook.child(method));
            action.channel = Some(service.channels.len());
            action.messages = vec![message_id];
            action.facts = self.operation_facts(method, &operation, &service.origin);
            service.actions.push(action);
        }
        service.channels.push(channel);
    }

    /// Returns the method, the security schemes and the response statuses of an operation.
    fn operation_facts(&mut self, method: &str, operation: &Part, root: &Part) -> Vec<Fact> {
        let mut facts = vec![Fact::values("Method", [method.to_uppercase()])];
        facts.extend(self.security(operation, root));

        let responses = self.entries(operation, "responses");
        let statuses = responses.into_iter().map(|(status, _)| status).collect();
        facts.extend(list_fact("Answers", statuses));
        facts
    }

    /// Reads the request that one `operation` of `webhook` describes, as a message.
    fn webhook_message(
        &mut self,
        name: String,
        webhook: &Part,
        operation: &Part,
        spec: Spec,
    ) -> RawMessage {
        let mut message = RawMessage::new(name, operation.clone(), spec);
        let body = self.mapping_at(operation, "requestBody");

        let mut description = self.prose(operation, "description");
        if description.is_none()
            && let Some(body) = &body
        {
            description = self.prose(body, "description");
        }
        message.prose.extend(self.prose(operation, "summary"));
        message.prose.extend(description);

        message.deprecation =
            DEPRECATION_KEYS.iter().filter_map(|key| operation.get(key)).collect();
        message.tags = self.tags(operation);
        message.header_parameters = self.header_parameters(webhook, operation);
        if let Some(body) = &body {
            self.read_request_body(body, &mut message);
        }
        message
    }

    /// Returns the parameters of `webhook` and `operation` that are headers.
    fn header_parameters(&mut self, webhook: &Part, operation: &Part) -> Vec<Part> {
        let mut parameters = self.mappings(webhook, "parameters");
        parameters.extend(self.mappings(operation, "parameters"));

        // `one_of` reports a misspelt `in`, which would otherwise hide a header silently.
        for location in parameters.iter().filter_map(|parameter| parameter.get("in")) {
            self.node(&location).one_of(&PARAMETER_LOCATIONS);
        }

        parameters.retain(|parameter| parameter.value()["in"] == "header");
        parameters
    }

    /// Gives `message` the payload and the examples of `body`. Of several media types, the first
    /// with `json` in its name counts, or else the first of all.
    fn read_request_body(&mut self, body: &Part, message: &mut RawMessage) {
        let contents = self.entries(body, "content");
        let json_content = contents.iter().find(|(media_type, _)| media_type.contains("json"));
        let Some((media_type, content)) = json_content.or(contents.first()) else { return };
        message.content_type = Some(media_type.clone());
        message.payload = content.get("schema");

        if let Some(payload) = content.get("example") {
            message.examples.push(Example { title: None, payload });
        }
        for (key, entry) in self.entries(content, "examples") {
            if let Some(example) = self.follow(&entry)
                && let Some(payload) = example.get("value")
            {
                let title = example.text_at("summary").unwrap_or(key);
                message.examples.push(Example { title: Some(title), payload });
            }
        }
    }
}
