//! The diagram on a channel's page: the channel, between its senders and its receivers.

use indexmap::{IndexMap, IndexSet};

use super::node::{Node, Subject};
use super::sketch::Diagram;
use super::style::{NodeKind, Style};
use super::tree::{Branch, MAX_LEAVES, limit_branches, tree};
use crate::model::{Channel, Direction, Service, ServiceId, TypeId};

/// Returns the name by which scripts find a channel. It cannot clash with a type's key, which has
/// no colon.
pub(crate) fn channel_key(channel: Channel) -> String {
    format!("channel:{}", channel.slug())
}

/// Draws a channel with the services that use it.
pub(crate) fn channel(channel: Channel) -> Diagram {
    let senders = branches(channel, Direction::Send);
    let receivers = branches(channel, Direction::Receive);
    let centre = Node::new(channel.name(), NodeKind::Focus, Subject::Channel(channel.id));
    tree(senders, centre, receivers, format!("Who uses {}", channel.name()))
}

/// Returns the senders or the receivers of `channel`. Those with the same events share a branch.
fn branches(channel: Channel, direction: Direction) -> Vec<Branch> {
    let catalog = channel.catalog;

    let mut events_by_service = IndexMap::<ServiceId, IndexSet<TypeId>>::new();
    for traffic in channel.traffic(direction) {
        let events = events_by_service.entry(traffic.id.service).or_default();
        events.extend(traffic.event().map(|event| event.id));
    }

    let mut services_by_events = IndexMap::<Vec<TypeId>, Vec<Service>>::new();
    for (service, events) in events_by_service {
        let events = events.into_iter().collect();
        services_by_events.entry(events).or_default().push(catalog.service(service));
    }

    let mut branches = Vec::new();
    for (events, services) in services_by_events {
        let events: Vec<_> = events.into_iter().map(|id| catalog.get(id)).collect();
        let label = if events.is_empty() {
            Node::label(&["no message".to_owned()])
        } else {
            Node::label_of_events(&events)
        };
        let leaves = Node::of_services(&services, MAX_LEAVES, Subject::Nothing);
        branches.push(Branch { label, style: Style::FLOW, leaves });
    }
    limit_branches(branches, Subject::Nothing)
}
