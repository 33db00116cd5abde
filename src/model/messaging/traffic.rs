//! Who sends what, and who gets it.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::{Action, Channel, ChannelData, Direction, MessageId, Service, ServiceId};
use crate::model::{Catalog, Definition, Type, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TrafficId {
    pub(crate) service: ServiceId,
    pub(super) action: usize,
    /// None for an action that names no message.
    pub(super) message: Option<MessageId>,
}

/// One event that one service sends or receives on one channel.
#[derive(Clone, Copy)]
pub(crate) struct Traffic<'a> {
    catalog: &'a Catalog,
    pub(crate) id: TrafficId,
}

/// All that goes from one service to another.
#[derive(Debug)]
pub(crate) struct ServiceFlow {
    pub(crate) from: ServiceId,
    pub(crate) to: ServiceId,
    pub(crate) count: usize,
    /// The first few events, as the sender has each and as the receiver does.
    pub(crate) events: Vec<ExchangedEvent>,
}

/// An event that goes from one service to another. The two may describe it as different types.
#[derive(Debug)]
pub(crate) struct ExchangedEvent {
    pub(crate) sent: TypeId,
    pub(crate) received: TypeId,
}

impl Catalog {
    pub(crate) fn traffic(&self, id: TrafficId) -> Traffic<'_> {
        Traffic { catalog: self, id }
    }

    pub(crate) fn message(&self, id: MessageId) -> Definition<'_> {
        self.definition(self.messaging.messages[id.0])
    }

    pub(crate) fn types_with_message_name(&self, name: &str) -> Vec<Type<'_>> {
        self.by_message_name.get(name).into_iter().flatten().map(|id| self.get(*id)).collect()
    }

    /// In order of sender, and then of receiver.
    pub(crate) fn flows(&self) -> &[ServiceFlow] {
        // Rendering threads wait for this, so it must not wait for one of them.
        self.messaging.flows.get_or_init(|| self.services().flat_map(flows_from).collect())
    }

    /// All that any service sends, in parallel.
    pub(crate) fn all_sent(&self) -> impl ParallelIterator<Item = Traffic<'_>> {
        let sent: Vec<_> = self.services().flat_map(|one| one.traffic(Direction::Send)).collect();
        sent.into_par_iter()
    }
}

fn flows_from(sender: Service) -> Vec<ServiceFlow> {
    const MOST_NAMED: usize = 12;
    let mut flows = BTreeMap::new();
    let mut seen = HashSet::new();
    for sent in sender.traffic(Direction::Send) {
        for received in sent.counterparts() {
            let (Some(own), Some(other)) = (sent.event(), received.event()) else { continue };
            let to = received.id.service;
            if seen.insert((to, own.id)) {
                let flow = flows.entry(to).or_insert(ServiceFlow {
                    from: sender.id,
                    to,
                    count: 0,
                    events: Vec::new(),
                });
                flow.count += 1;
                if flow.events.len() < MOST_NAMED {
                    flow.events.push(ExchangedEvent { sent: own.id, received: other.id });
                }
            }
        }
    }
    flows.into_values().collect()
}

/// Several operations of a service may carry one event on one channel.
pub(in crate::model) fn distinct<'a>(all: impl Iterator<Item = Traffic<'a>>) -> Vec<Traffic<'a>> {
    let mut seen = HashSet::new();
    let key = |one: &Traffic| {
        (one.id.service, one.definition().map(|own| own.id), one.channel().map(|own| own.id))
    };
    all.filter(|one| seen.insert(key(one))).collect()
}

impl<'a> Traffic<'a> {
    pub(crate) fn service(self) -> Service<'a> {
        self.catalog.service(self.id.service)
    }

    pub(crate) fn action(self) -> &'a Action {
        &self.service().latest().actions[self.id.action]
    }

    pub(crate) fn definition(self) -> Option<Definition<'a>> {
        Some(self.catalog.message(self.id.message?))
    }

    pub(crate) fn event(self) -> Option<Type<'a>> {
        self.definition().map(Definition::of)
    }

    /// Its channel, as its own service declares it.
    pub(crate) fn declared_channel(self) -> Option<&'a ChannelData> {
        Some(&self.service().latest().channels[self.action().channel?])
    }

    pub(crate) fn channel(self) -> Option<Channel<'a>> {
        Some(self.catalog.channel(self.declared_channel()?.joined?))
    }

    /// Who receives what this sends, or sends what this receives. They have the same event, or they use
    /// the same channel and have a namesake or the only event that is sent there.
    pub(crate) fn counterparts(self) -> Vec<Traffic<'a>> {
        let Some(event) = self.event() else { return Vec::new() };
        let wanted = self.action().direction.opposite();
        let is_anywhere =
            |one: Traffic| one.declared_channel().is_none_or(|channel| channel.address.is_none());
        let shares_channel = |other: &Traffic| {
            self.channel().zip(other.channel()).is_some_and(|(a, b)| a.overlaps(b))
        };
        let mut found = event.traffic(wanted);
        found.retain(|other| is_anywhere(self) || is_anywhere(*other) || shares_channel(other));

        let namesakes =
            self.catalog.by_message_name.get(event.message_name()).into_iter().flatten().copied();
        let mut others: Vec<_> = namesakes.filter(|id| *id != event.id).collect();
        match self.channel().and_then(Channel::strays) {
            Some(strays) if wanted == Direction::Receive => others.extend(&strays.received),
            Some(strays) if strays.received.contains(&event.id) => others.push(strays.sent),
            _ => {}
        }
        let others = others.into_iter().flat_map(|id| self.catalog.get(id).traffic(wanted));
        found.extend(
            others.filter(|other| other.id.service != self.id.service && shares_channel(other)),
        );
        found
    }

    /// The services of its `counterparts`.
    pub(crate) fn peers(self) -> Vec<Service<'a>> {
        services_of(self.counterparts())
    }
}

/// Each service once, in order of name.
fn services_of<'a>(traffic: impl IntoIterator<Item = Traffic<'a>>) -> Vec<Service<'a>> {
    let mut services: IndexMap<_, _> =
        traffic.into_iter().map(|one| (one.id.service, one.service())).collect();
    services.sort_keys();
    services.into_values().collect()
}

impl<'a> Type<'a> {
    /// What services call it.
    pub(crate) fn message_name(self) -> &'a str {
        self.latest().data().message.as_ref().map_or(self.label(), |message| &message.name)
    }

    /// Its `traffic`, together with that of the services that send it to its receivers, or get it from its
    /// senders, and describe it in another way.
    pub(crate) fn all_traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        let mut channels = HashSet::new();
        let mut opposite = self.traffic(direction.opposite());
        opposite.retain(|one| channels.insert(one.channel().map(|channel| channel.id)));
        distinct(
            self.traffic(direction)
                .into_iter()
                .chain(opposite.into_iter().flat_map(Traffic::counterparts)),
        )
    }

    /// The services that send it, or that receive it.
    pub(crate) fn services(self, direction: Direction) -> Vec<Service<'a>> {
        services_of(self.all_traffic(direction))
    }

    /// Whether services are known, and none of them sends it, or none receives it.
    pub(crate) fn has_no_service(self, direction: Direction) -> bool {
        self.catalog.has_services() && self.is_event() && self.all_traffic(direction).is_empty()
    }
}
