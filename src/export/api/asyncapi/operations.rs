//! A service's servers, channels and operations.

use serde_json::{Map, Value, json};

use super::{BINDINGS, Document, bindings, without_nulls};
use crate::export::code::{capitalized, identifier, pascal};
use crate::model::{Action, ChannelData, Definition, Direction, Service};
use crate::source::Part;

/// `name`, with only the characters that every key of AsyncAPI may have.
fn key(name: &str) -> String {
    let key = name.replace(|letter: char| !(letter.is_ascii_alphanumeric() || letter == '-'), "_");
    if key.trim_matches('_').is_empty() { "root".to_owned() } else { key }
}

fn text(part: &Option<Part>) -> Option<String> {
    part.as_ref()?.text()
}

impl<'a> Document<'_, 'a> {
    /// Beside other services, its operations have its name in front, and its servers are left out.
    pub(super) fn add_service(&mut self, service: Service<'a>, has_others: bool) {
        let own = service.latest();
        if !has_others {
            for server in own.servers.iter() {
                let address = server
                    .address
                    .split_once("://")
                    .map_or(server.address.as_str(), |(_, rest)| rest);
                let (host, path) = address.split_at(address.find('/').unwrap_or(address.len()));
                let mut protocol = server.protocol.splitn(2, ' ');
                let written = json!({
                    "host": host,
                    "pathname": Some(path).filter(|path| !path.is_empty()),
                    "protocol": protocol.next(),
                    "protocolVersion": protocol.next(),
                    "description": text(&server.description),
                    "variables": parameters(address, |_| None),
                    BINDINGS: bindings(&server.bindings),
                });
                self.servers.insert(key(&server.name), without_nulls(written));
            }
        }
        for channel in &own.channels {
            let channel_key = self.channel(channel);
            for message in &channel.messages {
                self.carry(&channel_key, service.catalog.message(*message));
            }
        }
        let mut last = String::new();
        for action in &own.actions {
            let carried = self.carried(service, action);
            if action.is_reply {
                self.operations[&last]["reply"] =
                    json!(carried.into_iter().next().map(|(_, reply)| reply));
                continue;
            }
            for (channel, carried) in carried {
                let verb = if action.direction == Direction::Send { "send" } else { "receive" };
                let name = if action.name.is_empty() {
                    format!("{verb}{}", capitalized(&channel))
                } else {
                    action.name.clone()
                };
                last = self.operation_names.claim(&key(&if has_others {
                    format!("{}_{name}", pascal(service.short_name()))
                } else {
                    name
                }));
                let operation = json!({
                    "action": verb,
                    "channel": carried["channel"],
                    "summary": action.summary,
                    "description": text(&action.description),
                    "tags": has_others.then(|| json!([{"name": service.name()}])),
                    BINDINGS: bindings(&action.bindings),
                    "messages": carried["messages"],
                });
                self.operations.insert(last.clone(), without_nulls(operation));
            }
        }
    }

    /// Each channel's key, with references to it and to the action's messages there. An action that has no
    /// channel gets one without an address for each of its events.
    fn carried(&mut self, service: Service<'a>, action: &Action) -> Vec<(String, Value)> {
        let events: Vec<_> =
            action.messages.iter().map(|id| service.catalog.message(*id)).collect();
        let channels: Vec<_> = match action.channel {
            Some(place) => vec![(self.channel(&service.latest().channels[place]), events)],
            None => {
                let named_for = |event: &Definition| ChannelData {
                    key: identifier(event.of().label()),
                    ..ChannelData::default()
                };
                events
                    .into_iter()
                    .map(|event| (self.channel(&named_for(&event)), vec![event]))
                    .collect()
            }
        };
        let references = channels.into_iter().map(|(channel, events)| {
            let messages: indexmap::IndexSet<_> =
                events.into_iter().map(|event| self.carry(&channel, event)).collect();
            let references =
                json!({"channel": {"$ref": format!("#/channels/{channel}")}, "messages": messages});
            (channel, references)
        });
        references.collect()
    }

    /// Returns its key.
    fn channel(&mut self, channel: &ChannelData) -> String {
        if let Some(known) = self.channel_keys.get(&channel.pattern()) {
            return known.clone();
        }
        let own = self.channel_names.claim(&key(&channel.key));
        let describe =
            |name: &str| text(&channel.parameters.iter().find(|one| one.name == name)?.description);
        let mut written = without_nulls(json!({
            "address": "",
            "description": text(&channel.description),
            "parameters": parameters(channel.address.as_deref().unwrap_or_default(), describe),
            BINDINGS: bindings(&channel.bindings),
            "messages": {},
        }));
        written["address"] = json!(channel.address);
        self.channels.insert(own.clone(), written);
        self.channel_keys.insert(channel.pattern(), own.clone());
        own
    }

    /// Lists `event` among the channel's messages, and returns a reference to it there.
    fn carry(&mut self, channel: &str, event: Definition<'a>) -> Value {
        let key = self
            .keys
            .get(&event.id)
            .cloned()
            .unwrap_or_else(|| self.add_message(event.of().label(), event));
        self.channels[channel]["messages"][&key] =
            json!({"$ref": format!("#/components/messages/{key}")});
        json!({"$ref": format!("#/channels/{channel}/messages/{key}")})
    }
}

/// An entry for each `{name}` in an address, if it has any.
fn parameters(
    address: &str,
    describe: impl Fn(&str) -> Option<String>,
) -> Option<Map<String, Value>> {
    let names = address.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let all: Map<_, _> = names
        .map(|name| (name.to_owned(), without_nulls(json!({"description": describe(name)}))))
        .collect();
    (!all.is_empty()).then_some(all)
}
