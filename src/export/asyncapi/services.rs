//! This file adds a service to an AsyncAPI document: its servers, its channels and its operations.
//!
//! In the catalog, an *action* is one thing that a service does: it sends or receives some
//! messages, usually on one channel. An action becomes one operation for each channel that it uses.
//! An action that is a reply instead becomes the `reply` of the operation before it.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::document::Document;
use super::json::{
    BINDINGS, channel_message_reference, channel_reference, description_text, exported_bindings,
    message_reference, without_nulls,
};
use crate::export::code::{capitalized, identifier, pascal_case};
use crate::model::{Action, ChannelData, Definition, Direction, Parameter, Server, Service};

/// How many services a document describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DocumentScope {
    OneService,
    /// Each operation then has its service's name in front, and as a tag. Servers are left out.
    SeveralServices,
}

/// A channel, with the messages that one action sends or receives on it.
struct Route {
    channel_key: String,
    /// These are references to the messages, as the channel lists them.
    messages: IndexSet<Value>,
}

impl<'a> Document<'_, 'a> {
    pub(super) fn add_service(&mut self, service: Service<'a>, scope: DocumentScope) {
        let latest = service.latest();
        if scope == DocumentScope::OneService {
            for server in &latest.servers {
                self.servers.insert(legal_key(&server.name), describe_server(server));
            }
        }

        // A channel may list messages that no action uses.
        for channel in &latest.channels {
            let messages = channel.messages.iter().map(|&id| service.catalog.message(id));
            self.add_route(channel, messages);
        }

        let mut last_operation = String::new();
        for action in &latest.actions {
            let routes = self.add_routes(service, action);
            if action.is_reply {
                self.operations[&last_operation]["reply"] =
                    json!(routes.first().map(describe_reply));
                continue;
            }
            for route in routes {
                last_operation = self.add_operation(service, action, &route, scope);
            }
        }
    }

    /// Adds the operation that does `action` on one `route`, and returns its key.
    fn add_operation(
        &mut self,
        service: Service,
        action: &Action,
        route: &Route,
        scope: DocumentScope,
    ) -> String {
        let verb = match action.direction {
            Direction::Send => "send",
            Direction::Receive => "receive",
        };

        let mut name = action.name.clone();
        if name.is_empty() {
            name = format!("{verb}{}", capitalized(&route.channel_key));
        }
        let mut tags = None;
        if scope == DocumentScope::SeveralServices {
            name = format!("{}_{name}", pascal_case(service.short_name()));
            tags = Some(json!([{"name": service.name()}]));
        }

        let operation = json!({
            "action": verb,
            "channel": channel_reference(&route.channel_key),
            "summary": action.summary,
            "description": description_text(&action.description),
            "tags": tags,
            BINDINGS: exported_bindings(&action.bindings),
            "messages": route.messages,
        });
        let key = self.operation_scope.claim(&legal_key(&name));
        self.operations.insert(key.clone(), without_nulls(operation));
        key
    }

    /// Adds the channels that `action` uses, and returns a route for each.
    fn add_routes(&mut self, service: Service<'a>, action: &Action) -> Vec<Route> {
        let messages = action.messages.iter().map(|&id| service.catalog.message(id));
        if let Some(index) = action.channel {
            return vec![self.add_route(&service.latest().channels[index], messages)];
        }

        // An operation must have a channel. If the action names none, each of its messages gets a
        // channel of its own, which has no address.
        let mut routes = Vec::new();
        for message in messages {
            let key = identifier(message.of().label());
            routes.push(self.add_route(&ChannelData { key, ..ChannelData::default() }, [message]));
        }
        routes
    }

    /// Adds `channel` unless it is there already, and lists the `messages` in it.
    fn add_route(
        &mut self,
        channel: &ChannelData,
        messages: impl IntoIterator<Item = Definition<'a>>,
    ) -> Route {
        let channel_key = self.channel_key(channel);

        let mut references = IndexSet::new();
        for message in messages {
            let key = self.message_key(message);
            self.channels[&channel_key]["messages"][&key] = message_reference(&key);
            references.insert(channel_message_reference(&channel_key, &key));
        }
        Route { channel_key, messages: references }
    }

    /// Returns the key of `channel`, which is added if it is not there yet.
    fn channel_key(&mut self, channel: &ChannelData) -> String {
        let pattern = channel.pattern();
        if let Some(key) = self.channel_keys.get(&pattern) {
            return key.clone();
        }

        let key = self.channel_scope.claim(&legal_key(&channel.key));
        self.channels.insert(key.clone(), describe_channel(channel));
        self.channel_keys.insert(pattern, key.clone());
        key
    }
}

fn describe_server(server: &Server) -> Value {
    // `kafka://broker:9092/orders` has the host `broker:9092` and the path `/orders`.
    let address =
        server.address.split_once("://").map_or(server.address.as_str(), |(_, rest)| rest);
    let (host, path) = address.split_at(address.find('/').unwrap_or(address.len()));
    let path = if path.is_empty() { None } else { Some(path) };

    // The catalog has the protocol and its version as one text, such as `mqtt 5`.
    let (protocol, protocol_version) = match server.protocol.split_once(' ') {
        Some((protocol, version)) => (protocol, Some(version)),
        None => (server.protocol.as_str(), None),
    };

    without_nulls(json!({
        "host": host,
        "pathname": path,
        "protocol": protocol,
        "protocolVersion": protocol_version,
        "description": description_text(&server.description),
        "variables": describe_placeholders(address, &[]),
        BINDINGS: exported_bindings(&server.bindings),
    }))
}

/// Describes `channel`, as yet without any messages.
fn describe_channel(channel: &ChannelData) -> Value {
    let address = channel.address.as_deref().unwrap_or_default();
    let mut described = without_nulls(json!({
        "address": address,
        "description": description_text(&channel.description),
        "parameters": describe_placeholders(address, &channel.parameters),
        BINDINGS: exported_bindings(&channel.bindings),
        "messages": {},
    }));

    // This is the one null that must stay. It says that the address is unknown.
    if channel.address.is_none() {
        described["address"] = Value::Null;
    }
    described
}

/// Returns an entry for each `{name}` in `address`, or `None` if it has none. Each takes its
/// description from the parameter of that name.
fn describe_placeholders(address: &str, parameters: &[Parameter]) -> Option<Map<String, Value>> {
    let mut entries = Map::new();
    for after_brace in address.split('{').skip(1) {
        let Some((name, _)) = after_brace.split_once('}') else { continue };
        let parameter = parameters.iter().find(|parameter| parameter.name == name);
        let description = parameter.and_then(|parameter| description_text(&parameter.description));
        entries.insert(name.to_owned(), without_nulls(json!({"description": description})));
    }

    if entries.is_empty() { None } else { Some(entries) }
}

fn describe_reply(route: &Route) -> Value {
    json!({"channel": channel_reference(&route.channel_key), "messages": route.messages})
}

/// Returns `name` with `_` in place of each character that some keys in AsyncAPI may not have. A
/// name of which nothing else is left, such as `/`, becomes `root`.
fn legal_key(name: &str) -> String {
    let key = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_");
    if key.trim_matches('_').is_empty() { "root".to_owned() } else { key }
}
