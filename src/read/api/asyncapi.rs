//! An AsyncAPI document of version 2 or 3, as one version of a service.

use std::collections::HashMap;

use super::details::listed;
use super::message::{Context, names_nothing};
use super::traits::Layers;
use super::{Reader, Spec};
use crate::finding::{Code, Finding};
use crate::model::{Action, ChannelData, Direction, Fact, MessageId, ServiceVersion};
use crate::source::{Part, PartId};

const ROOT_KEYS: [&str; 10] = [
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
];
const CHANNEL_KEYS: [&str; 8] = [
    "title",
    "summary",
    "description",
    "servers",
    "parameters",
    "tags",
    "externalDocs",
    "bindings",
];
const OPERATION_KEYS: [&str; 9] = [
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

/// One document, while it is being read.
struct Draft {
    context: Context,
    service: ServiceVersion,
    /// The place among the service's channels of each that has been read, by where it is written.
    channels: HashMap<PartId, usize>,
}

impl Reader<'_, '_> {
    /// The service's title, and the rest of it.
    pub(super) fn asyncapi(&mut self, root: &Part) -> Option<(String, ServiceVersion)> {
        let spec = self.asyncapi_version(root)?;
        let (title, mut service) = self.info(root)?;
        let known: Vec<_> = ROOT_KEYS
            .into_iter()
            .filter(|key| spec == Spec::AsyncApi3 || *key != "operations")
            .chain(["$schema"])
            .collect();
        self.node(root).allow_keys(&known);
        service.servers = self.servers(root);
        let context = Context { spec, content_type: self.text(root, "defaultContentType") };
        let mut draft = Draft { context, service, channels: HashMap::new() };
        for (key, written) in self.entries(root, "channels") {
            let place = self.channel(&key, &written, &mut draft);
            draft.channels.extend(place.map(|place| (written.id(), place)));
        }
        if spec == Spec::AsyncApi3 {
            for (key, written) in self.entries(root, "operations") {
                self.operation(key, &written, &mut draft);
            }
        }
        if let Some(components) = root.get("components").and_then(|held| self.mapping(&held)) {
            for (key, written) in self.entries(&components, "messages") {
                self.messages(&written, &key, &draft.context);
            }
            let schemas = self.entries(&components, "schemas");
            self.components.extend(schemas.into_iter().map(|(_, schema)| schema));
        }
        Some((title, draft.service))
    }

    fn asyncapi_version(&mut self, root: &Part) -> Option<Spec> {
        let node = self.node(root).require("asyncapi")?;
        let version = node.text()?;
        let mut numbers = version.split(['.', '-']).map(str::parse::<u32>);
        match (numbers.next(), numbers.next()) {
            (Some(Ok(2)), Some(Ok(0..=6))) => Some(Spec::AsyncApi2),
            (Some(Ok(3)), Some(Ok(0..=1))) => Some(Spec::AsyncApi3),
            _ => {
                let finding = Finding::new(
                    Code::InvalidDefinition,
                    format!("AsyncAPI {version} is not a version that is read here"),
                );
                node.report(finding.help("versions 2.0 to 2.6, 3.0 and 3.1 are; convert the document, or list it under `exclude` in site.toml"));
                None
            }
        }
    }

    /// Adds a channel to the service, and returns its place there.
    fn channel(&mut self, key: &str, written: &Part, draft: &mut Draft) -> Option<usize> {
        let (spec, place) = (draft.context.spec, draft.service.channels.len());
        let channel =
            if written.value().is_null() { written.clone() } else { self.mapping(written)? };
        let own_keys = if spec == Spec::AsyncApi2 {
            ["publish", "subscribe"]
        } else {
            ["address", "messages"]
        };
        self.node(&channel).allow_keys(&[&own_keys[..], &CHANNEL_KEYS].concat());
        let servers = self.list(&channel, "servers");
        let servers = servers
            .iter()
            .filter_map(|server| server.text().or_else(|| self.step(server).ok()?.key()))
            .collect();
        let mut data = ChannelData {
            key: key.to_owned(),
            address: if spec == Spec::AsyncApi2 {
                Some(key.to_owned())
            } else {
                self.text(&channel, "address")
            },
            description: ["description", "summary", "title"]
                .into_iter()
                .find_map(|key| self.prose(&channel, key)),
            parameters: self.parameters(&channel, "parameters"),
            facts: listed("Servers", servers)
                .into_iter()
                .chain(listed("Tags", self.tags(&channel)))
                .collect(),
            bindings: self.bindings(std::slice::from_ref(&channel)),
            ..ChannelData::default()
        };
        if spec == Spec::AsyncApi2 {
            // The words are the client's: the service sends what others may subscribe to.
            for (verb, direction) in
                [("subscribe", Direction::Send), ("publish", Direction::Receive)]
            {
                let Some(operation) = channel.get(verb).and_then(|held| self.mapping(&held)) else {
                    continue;
                };
                self.node(&operation)
                    .allow_keys(&[&["message", "operationId"][..], &OPERATION_KEYS].concat());
                let layers = self.layers(&operation, spec);
                let name = self.layered_text(&layers, "operationId").unwrap_or_default();
                let hint = if name.is_empty() { key } else { &name };
                let messages = operation
                    .get("message")
                    .map(|held| self.messages(&held, hint, &draft.context))
                    .unwrap_or_default();
                data.messages.extend(&messages);
                let action =
                    self.action(Action::new(name, direction, channel.child(verb)), &layers, draft);
                draft.service.actions.push(Action { channel: Some(place), messages, ..action });
            }
        } else {
            let entries = self.entries(&channel, "messages");
            for (own_key, held) in &entries {
                let hint = match names_nothing(own_key) {
                    false => own_key.clone(),
                    true if entries.len() == 1 => key.to_owned(),
                    true => format!("{key}.{own_key}"),
                };
                data.messages.extend(self.messages(held, &hint, &draft.context));
            }
        }
        draft.service.channels.push(data);
        draft.channels.entry(channel.id()).or_insert(place);
        Some(place)
    }

    /// `action`, with what its operation says for people to read.
    fn action(&mut self, action: Action, layers: &Layers, draft: &Draft) -> Action {
        let security =
            layers.with("security").and_then(|layer| self.security(layer, &draft.service.origin));
        let tags = layers.with("tags").and_then(|layer| listed("Tags", self.tags(layer)));
        Action {
            summary: self
                .layered_text(layers, "summary")
                .or_else(|| self.layered_text(layers, "title")),
            description: self.layered_prose(layers, "description"),
            facts: security.into_iter().chain(tags).collect(),
            bindings: self.bindings(&layers.0),
            ..action
        }
    }

    /// An operation of version 3.
    fn operation(&mut self, name: String, written: &Part, draft: &mut Draft) -> Option<()> {
        let operation = self.mapping(written)?;
        let node = self.node(&operation);
        node.allow_keys(
            &[&["action", "channel", "messages", "reply"][..], &OPERATION_KEYS].concat(),
        );
        let direction =
            node.require("action").and_then(|action| action.one_of(&["send", "receive"]));
        node.require("channel")?;
        let direction = Direction::BOTH[direction?];
        let layers = self.layers(&operation, Spec::AsyncApi3);
        let (channel, messages) = self.carried(&operation, draft);
        let action =
            self.action(Action::new(name.clone(), direction, written.clone()), &layers, draft);
        draft.service.actions.push(Action { channel, messages, ..action });

        let reply = self.mapping(&operation.get("reply")?)?;
        self.node(&reply).allow_keys(&["address", "channel", "messages"]);
        let (channel, messages) = self.carried(&reply, draft);
        let location = self.get(&reply, "address").and_then(|address| address.text_at("location"));
        let facts = Vec::from_iter(location.map(|location| Fact::values("Address in", [location])));
        let action = Action::new(name, direction.opposite(), operation.child("reply"));
        if channel.is_some() || !messages.is_empty() {
            draft.service.actions.push(Action {
                is_reply: true,
                channel,
                messages,
                facts,
                ..action
            });
        }
        Some(())
    }

    /// The channel of an operation or a reply, and its messages. Without a list, they are all of the channel's.
    fn carried(&mut self, holder: &Part, draft: &mut Draft) -> (Option<usize>, Vec<MessageId>) {
        let channel = holder.get("channel").and_then(|written| self.channel_at(&written, draft));
        if holder.get("messages").is_none() {
            let all = channel.map_or(&[][..], |place| &draft.service.channels[place].messages);
            return (
                channel,
                if self.spend(all.len(), holder) { all.to_vec() } else { Vec::new() },
            );
        }
        let hint = holder.key().unwrap_or_default();
        let listed = self.list(holder, "messages");
        (
            channel,
            listed.iter().flat_map(|item| self.messages(item, &hint, &draft.context)).collect(),
        )
    }

    fn channel_at(&mut self, written: &Part, draft: &mut Draft) -> Option<usize> {
        if !super::follow::is_reference(written) {
            self.node(written)
                .expected("a reference to a channel", "write `$ref: '#/channels/<name>'` here");
            return None;
        }
        let first = self.step(written).map_err(|lost| self.note(lost.finding)).ok()?;
        let last = self.follow(&first)?;
        match [&first, &last].into_iter().find_map(|part| draft.channels.get(&part.id())) {
            Some(place) => Some(*place),
            None => self.channel(
                &last.key().unwrap_or_else(|| last.path().bare_name().to_owned()),
                &last,
                draft,
            ),
        }
    }
}
