//! These structs are the services and channels of `catalog.json`. A *service* is a program that
//! sends or receives events, and a *channel* is the topic or queue that carries them.
//!
//! Users' tools and templates read them, so no key may change or go.

use indexmap::IndexSet;
use serde::Serialize;

use crate::model::{Action, Channel, Direction, Service, Traffic, address};

#[derive(Serialize)]
pub(super) struct ServiceModel<'a> {
    name: &'a str,
    version: Option<&'a str>,
    url: String,
    owner: Option<&'a str>,
    description: Option<String>,
    sends: Vec<TrafficModel<'a>>,
    receives: Vec<TrafficModel<'a>>,
    channels: Vec<&'a str>,
    operations: Vec<OperationModel<'a>>,
}

/// An event that a service sends or receives, with its channel. Either may be unknown.
#[derive(Serialize)]
struct TrafficModel<'a> {
    #[serde(rename = "type")]
    type_id: Option<&'a str>,
    channel: Option<&'a str>,
}

#[derive(Serialize)]
struct OperationModel<'a> {
    name: Option<&'a str>,
    action: Direction,
    is_reply: bool,
    channel: Option<&'a str>,
    messages: Vec<MessageModel<'a>>,
}

#[derive(Serialize)]
struct MessageModel<'a> {
    name: &'a str,
    #[serde(rename = "type")]
    type_id: &'a str,
    version: &'a str,
}

#[derive(Serialize)]
pub(super) struct ChannelModel<'a> {
    name: &'a str,
    address: Option<&'a str>,
    url: String,
    senders: IndexSet<&'a str>,
    receivers: IndexSet<&'a str>,
    types: IndexSet<&'a str>,
}

/// Describes the latest version of `service`.
pub(super) fn describe_service(service: Service<'_>) -> ServiceModel<'_> {
    let latest = service.latest();
    let operations = latest.actions.iter().map(|action| describe_operation(service, action));

    ServiceModel {
        name: service.name(),
        version: latest.version.as_deref(),
        url: address::encode_path(&address::of_service(service)),
        owner: latest.owner.as_deref(),
        description: latest.description.as_ref().and_then(|description| description.text()),
        sends: service.traffic(Direction::Send).into_iter().map(describe_traffic).collect(),
        receives: service.traffic(Direction::Receive).into_iter().map(describe_traffic).collect(),
        channels: latest.channels.iter().map(|channel| channel.name()).collect(),
        operations: operations.collect(),
    }
}

fn describe_traffic(traffic: Traffic<'_>) -> TrafficModel<'_> {
    TrafficModel {
        type_id: traffic.event().map(|ty| ty.slug()),
        channel: traffic.declared_channel().map(|channel| channel.name()),
    }
}

fn describe_operation<'a>(service: Service<'a>, action: &'a Action) -> OperationModel<'a> {
    let mut messages = Vec::new();
    for &id in &action.messages {
        let message = service.catalog.message(id);
        messages.push(MessageModel {
            name: message.of().message_name(),
            type_id: message.of().slug(),
            version: message.version().as_str(),
        });
    }

    OperationModel {
        name: if action.name.is_empty() { None } else { Some(&action.name) },
        action: action.direction,
        is_reply: action.is_reply,
        channel: action.channel.map(|index| service.latest().channels[index].name()),
        messages,
    }
}

/// Describes `channel`, which several services may each have declared.
pub(super) fn describe_channel(channel: Channel<'_>) -> ChannelModel<'_> {
    let sent = channel.traffic(Direction::Send);
    let received = channel.traffic(Direction::Receive);

    // The types that the channel declares come first, and then any others that it carries.
    let mut types = IndexSet::new();
    for (_, declared) in channel.declarations() {
        types.extend(declared.messages.iter().map(|id| channel.catalog.message(*id).of().slug()));
    }
    let carried = sent.iter().chain(&received).filter_map(|traffic| traffic.event());
    types.extend(carried.map(|ty| ty.slug()));

    ChannelModel {
        name: channel.name(),
        address: channel.declarations().find_map(|(_, declared)| declared.address.as_deref()),
        url: address::encode_path(&address::of_channel(channel)),
        senders: sent.iter().map(|traffic| traffic.service().name()).collect(),
        receivers: received.iter().map(|traffic| traffic.service().name()).collect(),
        types,
    }
}
