//! Reads an AsyncAPI document of version 2 or 3 as one version of a service.
//!
//! In version 2, the operations are written inside their channel, as `publish` and `subscribe`. In
//! version 3 they stand under `operations`, and refer to their channel. Either kind becomes an
//! [`Action`], which says that the service sends or receives some messages.

use std::collections::HashMap;

use super::asyncapi_keys::{CHANNEL_KEYS, LOCATION_KEYS, OPERATION_KEYS, ROOT_KEYS};
use super::details::list_fact;
use super::message::{MessageDefaults, is_placeholder_key};
use super::objects::facts;
use super::reader::DocumentReader;
use super::references::is_reference;
use super::services::ServiceDocument;
use super::spec::Spec;
use super::traits::Layers;
use crate::finding::{Code, Finding};
use crate::model::{Action, ChannelData, Direction, MessageId, ServiceVersion};
use crate::source::{Part, PartId};

/// Version 2 names an operation for what a client does. So `subscribe` means that the service
/// sends, and `publish` that it receives.
const VERSION_2_OPERATIONS: [(&str, Direction); 2] =
    [("subscribe", Direction::Send), ("publish", Direction::Receive)];

/// This is what has been read of one document so far.
struct DocumentState {
    defaults: MessageDefaults,
    service: ServiceVersion,
    /// This finds a channel's index in `service.channels` by where the channel is written.
    channel_indices: HashMap<PartId, usize>,
}

/// This is the channel and the messages of an operation or a reply in version 3.
struct Traffic {
    /// This is an index into the service's channels.
    channel: Option<usize>,
    messages: Vec<MessageId>,
}

/// These methods read what both versions of AsyncAPI have.
impl DocumentReader<'_, '_> {
    /// Reads the document at `root`. Returns `None` if it lacks a title or a supported version.
    pub(super) fn read_asyncapi(&mut self, root: &Part) -> Option<ServiceDocument> {
        let spec = self.asyncapi_spec(root)?;
        let ServiceDocument { title, mut service } = self.read_info(root)?;

        let mut root_keys = ROOT_KEYS.to_vec();
        if spec == Spec::AsyncApi2 {
            root_keys.retain(|key| *key != "operations");
        }
        self.node(root).allow_keys(&root_keys);

        service.servers = self.servers(root);
        service.contract = self.service_contract(root, spec);
        service.default_content_type = self.text(root, "defaultContentType");
        let defaults = MessageDefaults { spec, content_type: service.default_content_type.clone() };
        let mut state = DocumentState { defaults, service, channel_indices: HashMap::new() };

        for (key, entry) in self.entries(root, "channels") {
            if let Some(index) = self.add_channel(&key, &entry, &mut state) {
                state.channel_indices.insert(entry.id(), index);
            }
        }
        if spec == Spec::AsyncApi3 {
            for (name, entry) in self.entries(root, "operations") {
                self.add_v3_operation(name, &entry, &mut state);
            }
        }
        self.read_components(root, &state.defaults);

        Some(ServiceDocument { title, service: state.service })
    }

    /// Returns the version of AsyncAPI that a document is in, and reports one that is not
    /// supported.
    fn asyncapi_spec(&self, root: &Part) -> Option<Spec> {
        let node = self.node(root).require("asyncapi")?;
        let version = node.text()?;

        let spec = Spec::of_asyncapi(&version);
        if spec.is_none() {
            let message = format!("AsyncAPI {version} is not a version that is read here");
            let hint = "versions 2.0 to 2.6, 3.0 and 3.1 are; \
                        convert the document, or list it under `exclude` in site.toml";
            node.report(Finding::new(Code::InvalidDefinition, message).help(hint));
        }
        spec
    }

    /// Collects the messages and schemas under `components`, which count even if nothing uses them.
    fn read_components(&mut self, root: &Part, defaults: &MessageDefaults) {
        let Some(components) = self.mapping_at(root, "components") else { return };

        for (key, entry) in self.entries(&components, "messages") {
            self.read_messages(&entry, &key, defaults);
        }
        for (_, schema) in self.entries(&components, "schemas") {
            self.component_schemas.push(schema);
        }
    }

    /// Adds the channel that `entry` is or refers to, and returns its index in the service.
    fn add_channel(&mut self, key: &str, entry: &Part, state: &mut DocumentState) -> Option<usize> {
        // A key with nothing after it is a channel without any details.
        let channel = if entry.value().is_null() { entry.clone() } else { self.mapping(entry)? };
        self.check_keys_beside_reference(entry);
        let spec = state.defaults.spec;
        let index = state.service.channels.len();

        let mut data = self.channel_details(key, &channel, spec);
        data.contract = self.channel_contract(&channel, &data);
        data.messages = if spec == Spec::AsyncApi2 {
            self.add_v2_operations(key, &channel, index, state)
        } else {
            self.v3_channel_messages(key, &channel, &state.defaults)
        };

        state.service.channels.push(data);
        state.channel_indices.entry(channel.id()).or_insert(index);
        Some(index)
    }

    /// Reads all of a channel except its messages and its operations.
    fn channel_details(&mut self, key: &str, channel: &Part, spec: Spec) -> ChannelData {
        let is_v2 = spec == Spec::AsyncApi2;
        let version_keys = if is_v2 { ["publish", "subscribe"] } else { ["address", "messages"] };
        self.node(channel).allow_keys(&[&version_keys[..], &CHANNEL_KEYS].concat());

        let servers = self.list(channel, "servers");
        let server_names: Vec<_> =
            servers.iter().filter_map(|server| self.server_name(server)).collect();
        let address = if is_v2 { Some(key.to_owned()) } else { self.text(channel, "address") };
        let description = ["description", "summary", "title"]
            .into_iter()
            .find_map(|key| self.prose(channel, key));
        let parameters = self.parameters(channel, "parameters");

        let object = self.channel_object(channel);

        let mut facts = Vec::new();
        facts.extend(list_fact("Servers", server_names.clone()));
        facts.extend(list_fact("Tags", self.tags(channel)));
        let shown = description.as_ref().and_then(Part::text);
        facts.extend(facts::of_object(&object, shown.as_deref()));

        ChannelData {
            key: key.to_owned(),
            address,
            description,
            parameters,
            facts,
            bindings: self.bindings(std::slice::from_ref(channel)),
            server_names,
            object,
            ..ChannelData::default()
        }
    }

    /// Reads an item of a channel's `servers`, which is a name in version 2 and a reference in 3.
    fn server_name(&mut self, server: &Part) -> Option<String> {
        if let Some(name) = server.text() {
            return Some(name);
        }
        self.try_follow_once(server).ok()?.key()
    }

    /// Adds an operation's details to `action`. `root` is the top value of the document.
    fn describe_action(&mut self, action: &mut Action, operation: &Layers, root: &Part) {
        if let Some(layer) = operation.last_with("security") {
            action.facts.extend(self.security(layer, root));
        }
        if let Some(layer) = operation.last_with("tags") {
            action.facts.extend(list_fact("Tags", self.tags(layer)));
        }

        action.summary = self
            .layered_text(operation, "summary")
            .or_else(|| self.layered_text(operation, "title"));
        action.description = self.layered_prose(operation, "description");
        action.bindings = self.bindings(&operation.parts);
        action.contract = self.operation_contract(operation, root);
        action.object = self.operation_object(operation, root);
        action.facts.extend(facts::of_object(&action.object, action.summary.as_deref()));
    }
}

/// This method reads what only version 2 has.
impl DocumentReader<'_, '_> {
    /// Adds an action for each operation in `channel`, and returns the messages of all of them.
    fn add_v2_operations(
        &mut self,
        channel_key: &str,
        channel: &Part,
        channel_index: usize,
        state: &mut DocumentState,
    ) -> Vec<MessageId> {
        let mut all_messages = Vec::new();
        for (verb, direction) in VERSION_2_OPERATIONS {
            let Some(operation) = self.mapping_at(channel, verb) else { continue };
            let keys = [&["message", "operationId"][..], &OPERATION_KEYS].concat();
            self.node(&operation).allow_keys(&keys);
            self.check_trait_keys(&operation, &[&["operationId"][..], &OPERATION_KEYS].concat());

            let layers = self.layers(&operation, Spec::AsyncApi2);
            let name = self.layered_text(&layers, "operationId").unwrap_or_default();
            let fallback_name = if name.is_empty() { channel_key } else { &name };
            let messages = match operation.get("message") {
                Some(message) => self.read_messages(&message, fallback_name, &state.defaults),
                None => Vec::new(),
            };
            all_messages.extend(&messages);

            let mut action = Action::new(name, direction, channel.child(verb));
            action.channel = Some(channel_index);
            action.messages = messages;
            self.describe_action(&mut action, &layers, &state.service.origin);
            state.service.actions.push(action);
        }
        all_messages
    }
}

/// These methods read what only version 3 has.
impl DocumentReader<'_, '_> {
    fn v3_channel_messages(
        &mut self,
        channel_key: &str,
        channel: &Part,
        defaults: &MessageDefaults,
    ) -> Vec<MessageId> {
        let entries = self.entries(channel, "messages");

        let mut messages = Vec::new();
        for (key, entry) in &entries {
            let fallback_name = if !is_placeholder_key(key) {
                key.clone()
            } else if entries.len() == 1 {
                channel_key.to_owned()
            } else {
                format!("{channel_key}.{key}")
            };
            messages.extend(self.read_messages(entry, &fallback_name, defaults));
        }
        messages
    }

    /// Adds an action for the operation that `entry` is or refers to, and another for its reply.
    fn add_v3_operation(&mut self, name: String, entry: &Part, state: &mut DocumentState) {
        self.check_keys_beside(entry, "$ref");
        let Some(operation) = self.mapping(entry) else { return };
        let Some(direction) = self.check_v3_operation(&operation) else { return };
        self.check_trait_keys(&operation, &OPERATION_KEYS);
        let layers = self.layers(&operation, Spec::AsyncApi3);
        let Traffic { channel, messages } = self.traffic(&operation, state);

        let mut action = Action::new(name.clone(), direction, entry.clone());
        action.channel = channel;
        action.messages = messages;
        self.describe_action(&mut action, &layers, &state.service.origin);
        state.service.actions.push(action);

        self.add_reply(name, direction.opposite(), &operation, state);
    }

    /// Checks the keys of an operation. Returns its direction if it has a valid `action` and a
    /// `channel`.
    fn check_v3_operation(&self, operation: &Part) -> Option<Direction> {
        let node = self.node(operation);
        let keys = [&["action", "channel", "messages", "reply"][..], &OPERATION_KEYS].concat();
        node.allow_keys(&keys);

        // Both keys are checked before giving up, so that both are reported.
        let action = node.require("action").and_then(|action| action.one_of(&["send", "receive"]));
        node.require("channel")?;
        Some(Direction::BOTH[action?])
    }

    /// Adds an action for the `reply` of `operation`, if it has one with a channel or a message.
    /// The action for the operation itself must be the last so far.
    fn add_reply(
        &mut self,
        name: String,
        direction: Direction,
        operation: &Part,
        state: &mut DocumentState,
    ) {
        let Some(reply) = self.mapping_at(operation, "reply") else { return };
        self.node(&reply).allow_keys(&["address", "channel", "messages"]);

        let Traffic { channel, messages } = self.traffic(&reply, state);
        if let Some(address) = self.mapping_at(&reply, "address") {
            self.node(&address).allow_keys(&LOCATION_KEYS);
        }

        let Some(request) = state.service.actions.last_mut() else { return };
        if channel.is_none() && messages.is_empty() {
            request.facts.extend(facts::reply_address(&request.object, "Reply to the address in"));
            return;
        }

        let mut action = Action::new(name, direction, operation.child("reply"));
        action.is_reply = true;
        action.channel = channel;
        action.messages = messages;
        action.facts.extend(facts::reply_address(&request.object, "Address in"));
        state.service.actions.push(action);
    }

    /// Reads the `channel` and `messages` of `parent`, which is an operation or a reply.
    fn traffic(&mut self, parent: &Part, state: &mut DocumentState) -> Traffic {
        let channel =
            parent.get("channel").and_then(|reference| self.referenced_channel(&reference, state));

        let mut messages = Vec::new();
        if parent.get("messages").is_some() {
            let fallback_name = parent.key().unwrap_or_default();
            for item in self.list(parent, "messages") {
                let listed = self.read_messages(&item, &fallback_name, &state.defaults);
                if let Some(index) = channel {
                    self.check_on_channel(&item, &listed, &state.service.channels[index]);
                }
                messages.extend(listed);
            }
        } else if let Some(index) = channel {
            // Without a list, all the messages of the channel are meant.
            let channel_messages = &state.service.channels[index].messages;
            if self.spend(channel_messages.len(), parent) {
                messages.clone_from(channel_messages);
            }
        }
        Traffic { channel, messages }
    }

    /// Reports each of the `messages` that an operation's `item` stands for and `channel` lacks.
    fn check_on_channel(&self, item: &Part, messages: &[MessageId], channel: &ChannelData) {
        for id in messages.iter().filter(|id| !channel.messages.contains(id)) {
            let name = &self.messages[id.0].name;
            let message = format!("`{name}` is not a message of the channel `{}`", channel.key);
            let hint = "list it under the channel's `messages`, and refer to it there";
            self.add_finding(item.mark(Finding::new(Code::UnlistedMessage, message).help(hint)));
        }
    }

    /// Returns the index of the channel that `reference` leads to. A channel that the document does
    /// not list under `channels` is added to the service now.
    fn referenced_channel(&mut self, reference: &Part, state: &mut DocumentState) -> Option<usize> {
        if !is_reference(reference) {
            let hint = "write `$ref: '#/channels/<name>'` here";
            self.node(reference).expected("a reference to a channel", hint);
            return None;
        }

        let entry = self.try_follow_once(reference);
        let entry = self.report_unresolved(entry)?;
        let channel = self.follow(&entry)?;

        // Two entries under `channels` may be `$ref`s to the same mapping and still be two
        // channels, so the entry is tried before its target.
        for part in [&entry, &channel] {
            if let Some(&index) = state.channel_indices.get(&part.id()) {
                return Some(index);
            }
        }

        let key = channel.key().unwrap_or_else(|| channel.path().bare_name().to_owned());
        self.add_channel(&key, &channel, state)
    }
}
