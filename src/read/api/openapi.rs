//! The webhooks of an OpenAPI document, as the events that a service sends.

use super::details::listed;
use super::message::{Example, Written};
use super::{Reader, Spec};
use crate::finding::{Code, Finding};
use crate::model::{Action, ChannelData, DEPRECATION, Direction, Fact, MessageId, ServiceVersion};
use crate::source::Part;

const METHODS: [&str; 9] =
    ["post", "put", "patch", "get", "delete", "head", "options", "trace", "query"];

impl Reader<'_, '_> {
    /// The service's title, and the rest of it.
    pub(super) fn openapi(&mut self, root: &Part) -> Option<(String, ServiceVersion)> {
        let version = self.node(root).required_text("openapi")?;
        let Some(spec) = Spec::of_openapi(&version) else {
            let finding = Finding::new(
                Code::InvalidDefinition,
                format!("OpenAPI {version} is not a version that is read here"),
            );
            self.note(root.child("openapi").mark(finding.help("versions 3.0 to 3.2 are; convert the document, or list it under `exclude` in site.toml")));
            return None;
        };
        let (title, mut service) = self.info(root)?;
        for (key, written) in
            [self.entries(root, "webhooks"), self.entries(root, "x-webhooks")].concat()
        {
            let Some(item) = self.mapping(&written) else { continue };
            self.node(&item).allow_keys(
                &[&METHODS[..], &["summary", "description", "parameters", "servers"]].concat(),
            );
            let methods: Vec<_> =
                METHODS.into_iter().filter(|method| item.get(method).is_some()).collect();
            let mut channel = ChannelData {
                key: key.clone(),
                description: self.prose(&item, "description"),
                ..ChannelData::default()
            };
            for method in &methods {
                let Some(operation) = self.mapping(&item.child(method)) else { continue };
                let name = key.trim_start_matches('/');
                let name = if methods.len() > 1 || name.is_empty() {
                    format!("{name}.{method}")
                } else {
                    name.to_owned()
                };
                let message = self.webhook(name, &item, &operation, spec);
                let mut facts = vec![Fact::values("Method", [method.to_uppercase()])];
                facts.extend(self.security(&operation, root));
                facts.extend(listed(
                    "Answers",
                    self.entries(&operation, "responses")
                        .into_iter()
                        .map(|(status, _)| status)
                        .collect(),
                ));
                let id = operation.text_at("operationId").unwrap_or_default();
                let action = Action::new(id, Direction::Send, item.child(method));
                channel.messages.push(message);
                service.actions.push(Action {
                    channel: Some(service.channels.len()),
                    messages: vec![message],
                    facts,
                    ..action
                });
            }
            service.channels.push(channel);
        }
        Some((title, service))
    }

    fn webhook(&mut self, name: String, item: &Part, operation: &Part, spec: Spec) -> MessageId {
        let mut message = Written::new(name, operation.clone(), spec);
        let body = operation.get("requestBody").and_then(|held| self.mapping(&held));
        let own_words = self
            .prose(operation, "description")
            .or_else(|| self.prose(body.as_ref()?, "description"));
        message.words = self.prose(operation, "summary").into_iter().chain(own_words).collect();
        message.deprecation =
            ["deprecated", DEPRECATION].into_iter().filter_map(|key| operation.get(key)).collect();
        message.tags = self.tags(operation);
        let parameters =
            [self.mappings(item, "parameters"), self.mappings(operation, "parameters")].concat();
        for place in parameters.iter().filter_map(|one| one.get("in")) {
            self.node(&place).one_of(&["header", "query", "querystring", "path", "cookie"]);
        }
        message.header_parameters =
            parameters.into_iter().filter(|one| one.value()["in"] == "header").collect();
        let contents = body.map(|body| self.entries(&body, "content")).unwrap_or_default();
        if let Some((media_type, content)) =
            contents.iter().find(|(name, _)| name.contains("json")).or(contents.first())
        {
            message.content_type = Some(media_type.clone());
            message.payload = content.get("schema");
            message
                .examples
                .extend(content.get("example").map(|payload| Example { title: None, payload }));
            for (key, written) in self.entries(content, "examples") {
                let Some(example) = self.follow(&written) else { continue };
                let title = example.text_at("summary").or(Some(key));
                message
                    .examples
                    .extend(example.get("value").map(|payload| Example { title, payload }));
            }
        }
        self.written.push(message);
        MessageId(self.written.len() - 1)
    }
}
