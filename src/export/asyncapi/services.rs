//! This file adds a service to an AsyncAPI document: its servers, its channels and its operations.
//!
//! In the catalog, an *action* is one thing that a service does: it sends or receives some
//! messages, usually on one channel. An action becomes one operation for each channel that it uses.
//! An action that is a reply instead becomes the `reply` of the operation before it.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::bindings::Owner;
use super::carry::Fields;
use super::document::{Document, DocumentScope};
use super::json::{channel_message_reference, channel_reference, legal_key, message_reference};
use super::layout;
use crate::export::code::{capitalized, identifier, pascal_case};
use crate::model::{Action, ChannelData, Direction, MessageId, Service};
use crate::source::Part;

/// A channel, with the messages that one action sends or receives on it.
struct Route {
    channel_key: String,
    /// These are references to the messages, as the channel lists them.
    messages: IndexSet<Value>,
}

impl<'a> Document<'_, 'a> {
    pub(super) fn add_service(&mut self, service: Service<'a>) {
        let latest = service.latest();
        if self.scope == DocumentScope::OneService {
            for server in &latest.servers {
                self.add_server(server);
            }
        }

        // A channel may list messages that no action uses.
        for channel in &latest.channels {
            self.add_route(service, channel, &channel.messages);
        }

        let mut last_operation = String::new();
        for action in &latest.actions {
            if action.is_reply {
                self.add_reply(service, action, &last_operation);
                continue;
            }
            for route in self.add_routes(service, action) {
                last_operation = self.add_operation(service, action, &route);
            }
        }
    }

    /// Returns the keys that come first in a document that describes only `service`.
    pub(super) fn service_head(&mut self, service: Service) -> Fields {
        let latest = service.latest();
        let mut head = self.carrier(&latest.object).object(&latest.object, &layout::DOCUMENT);

        let info = head.entry("info").or_insert(json!({}));
        info["title"] = json!(service.name());
        info["version"] = json!(latest.version.as_deref().unwrap_or("latest"));
        if let Some(description) = latest.description.as_ref().and_then(Part::text) {
            info["description"] = json!(description);
        }
        if let Some(owner) = &latest.owner {
            info["x-owner"] = json!(owner);
        }
        head
    }

    /// Adds the operation that does `action` on one `route`, and returns its key.
    fn add_operation(&mut self, service: Service, action: &Action, route: &Route) -> String {
        let verb = match action.direction {
            Direction::Send => "send",
            Direction::Receive => "receive",
        };
        let mut name = action.name.clone();
        if name.is_empty() {
            name = format!("{verb}{}", capitalized(&route.channel_key));
        }

        let mut operation = Fields::new();
        operation.insert("action".to_owned(), json!(verb));
        operation.insert("channel".to_owned(), channel_reference(&route.channel_key));
        operation.extend(self.carry_operation(action));
        operation.insert("messages".to_owned(), json!(route.messages));

        if self.scope == DocumentScope::SeveralServices {
            name = format!("{}_{name}", pascal_case(service.short_name()));
            put_tag_first(&mut operation, service.name());
        }
        self.operations.add(&legal_key(&name), operation.into())
    }

    /// Returns the keys of `action` that can be taken over as they are.
    fn carry_operation(&mut self, action: &Action) -> Fields {
        let mut carrier = self.carrier(&action.object);
        let mut fields = carrier.object(&action.object, &layout::OPERATION);
        carrier.add_bindings(&mut fields, action.bindings.as_ref(), Owner::Operation);
        self.add_security(&mut fields, &action.object);
        fields
    }

    /// Adds the channel and the messages of `reply` to the operation under `operation_key`, which
    /// has the reply's address already.
    fn add_reply(&mut self, service: Service<'a>, reply: &Action, operation_key: &str) {
        let mut channel = None;
        let mut messages = IndexSet::new();
        if let Some(index) = reply.channel {
            let route = self.add_route(service, &service.latest().channels[index], &reply.messages);
            channel = Some(channel_reference(&route.channel_key));
            messages = route.messages;
        } else {
            for &id in &reply.messages {
                messages.insert(message_reference(&self.message_key(service, id)));
            }
        }

        let Some(operation) = self.operations.entries.get_mut(operation_key) else { return };
        if let Some(channel) = channel {
            operation["reply"]["channel"] = channel;
        }
        operation["reply"]["messages"] = json!(messages);
    }

    /// Adds the channels that `action` uses, and returns a route for each.
    fn add_routes(&mut self, service: Service<'a>, action: &Action) -> Vec<Route> {
        if let Some(index) = action.channel {
            let channel = &service.latest().channels[index];
            return vec![self.add_route(service, channel, &action.messages)];
        }

        // An operation must have a channel. If the action names none, each of its messages gets a
        // channel of its own, which has no address.
        let mut routes = Vec::new();
        for &id in &action.messages {
            let key = identifier(service.catalog.message(id).of().label());
            let channel = ChannelData { key, ..ChannelData::default() };
            routes.push(self.add_route(service, &channel, &[id]));
        }
        routes
    }

    /// Adds `channel` unless it is there already, and lists the `messages` of `service` in it.
    fn add_route(
        &mut self,
        service: Service<'a>,
        channel: &ChannelData,
        messages: &[MessageId],
    ) -> Route {
        let channel_key = self.channel_key(channel);

        let mut references = IndexSet::new();
        for &id in messages {
            let key = self.message_key(service, id);
            self.channels.entries[&channel_key]["messages"][&key] = message_reference(&key);
            references.insert(channel_message_reference(&channel_key, &key));
        }
        Route { channel_key, messages: references }
    }
}

/// Makes `name` the first tag of `operation`.
fn put_tag_first(operation: &mut Fields, name: &str) {
    if let Value::Array(tags) = operation.entry("tags").or_insert(json!([])) {
        tags.retain(|tag| tag["name"] != name);
        tags.insert(0, json!({"name": name}));
    }
}
