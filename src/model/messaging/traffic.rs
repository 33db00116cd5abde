//! This file works out who receives what a service sends, and who sends what it receives.
//!
//! *Traffic* is one event that one service sends or receives on one channel. Each service has its
//! own document, so a sender and a receiver may describe one event as two different types. The
//! *counterparts* of some traffic are the traffic at the other end, however it is described.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Action, Channel, ChannelData, Direction, Message, MessageId, Service, ServiceId};
use crate::model::{Catalog, Definition, Type, TypeId};

/// This identifies one message of one action, in the latest version of a service.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TrafficId {
    pub(crate) service: ServiceId,
    /// This is an index into the service's actions.
    pub(super) action: usize,
    /// This is `None` for an action that names no message.
    pub(crate) message: Option<MessageId>,
}

/// This is one event that one service sends or receives on one channel. It is a handle, and is
/// cheap to copy.
#[derive(Clone, Copy)]
pub(crate) struct Traffic<'a> {
    pub(super) catalog: &'a Catalog,
    pub(crate) id: TrafficId,
}

impl Catalog {
    pub(crate) fn traffic(&self, id: TrafficId) -> Traffic<'_> {
        Traffic { catalog: self, id }
    }

    /// Returns the definition of a message. Equal messages share one.
    pub(crate) fn message(&self, id: MessageId) -> Definition<'_> {
        self.definition(self.messaging.messages[id.0])
    }

    /// Returns a message as its own document writes it. One from the configuration has no document.
    pub(crate) fn message_copy(&self, id: MessageId) -> Option<&Message> {
        self.messaging.copies.get(id.0)
    }

    /// Returns the types whose messages have this name.
    pub(crate) fn types_with_message_name(&self, name: &str) -> Vec<Type<'_>> {
        self.by_message_name.get(name).into_iter().flatten().map(|id| self.get(*id)).collect()
    }
}

impl<'a> Traffic<'a> {
    pub(crate) fn service(self) -> Service<'a> {
        self.catalog.service(self.id.service)
    }

    pub(crate) fn action(self) -> &'a Action {
        &self.service().latest().actions[self.id.action]
    }

    /// Returns the version of the event that is carried, unless the action names no message.
    pub(crate) fn definition(self) -> Option<Definition<'a>> {
        Some(self.catalog.message(self.id.message?))
    }

    /// Returns the content type that this traffic's own service gives the message.
    pub(crate) fn content_type(self) -> Option<&'a str> {
        let message = self.catalog.message_copy(self.id.message?)?;
        self.service().latest().content_type_of(message)
    }

    pub(crate) fn event(self) -> Option<Type<'a>> {
        self.definition().map(Definition::of)
    }

    /// Returns the channel as this traffic's own service declares it.
    pub(crate) fn declared_channel(self) -> Option<&'a ChannelData> {
        Some(&self.service().latest().channels[self.action().channel?])
    }

    /// Returns the channel as the whole catalog knows it.
    pub(crate) fn channel(self) -> Option<Channel<'a>> {
        Some(self.catalog.channel(self.declared_channel()?.joined?))
    }

    /// Returns the traffic that receives what this sends, or that sends what this receives.
    pub(crate) fn counterparts(self) -> Vec<Traffic<'a>> {
        let event = self.event().map(|event| event.id);

        // Two types in one service's own document are two events.
        let mut counterparts = self.possible_counterparts();
        counterparts.retain(|other| {
            other.id.service != self.id.service || other.event().map(|ty| ty.id) == event
        });
        counterparts
    }

    /// Returns what would be the counterparts of this traffic if it were another service's.
    pub(super) fn possible_counterparts(self) -> Vec<Traffic<'a>> {
        let Some(event) = self.event() else { return Vec::new() };
        let direction = self.action().direction.opposite();

        // Traffic of the very same event matches, unless it is known to be on another channel.
        let mut counterparts = event.traffic(direction);
        counterparts.retain(|other| {
            !self.has_address() || !other.has_address() || self.shares_channel_with(*other)
        });

        // A different type that stands for the same event in another service matches only if it is
        // known to be on this channel.
        for id in self.other_descriptions_of(event) {
            for other in self.catalog.get(id).traffic(direction) {
                if self.shares_channel_with(other) {
                    counterparts.push(other);
                }
            }
        }
        counterparts
    }

    /// Returns the other types that may stand for `event`, this traffic's event, at the other end.
    ///
    /// They are those whose message has the same name, and the channel's aliases, which are what
    /// receivers call the only event that is sent there.
    fn other_descriptions_of(self, event: Type) -> Vec<TypeId> {
        let namesakes = self.catalog.by_message_name.get(event.message_name());
        let mut ids: Vec<_> =
            namesakes.into_iter().flatten().copied().filter(|id| *id != event.id).collect();

        if let Some(aliases) = self.channel().and_then(Channel::aliases) {
            if self.action().direction == Direction::Send {
                ids.extend(&aliases.received_as);
            } else if aliases.received_as.contains(&event.id) {
                ids.push(aliases.sent);
            }
        }
        ids
    }

    /// Returns whether the service says which address the event travels on.
    pub(super) fn has_address(self) -> bool {
        self.declared_channel().is_some_and(|channel| channel.address.is_some())
    }

    fn shares_channel_with(self, other: Traffic) -> bool {
        match (self.channel(), other.channel()) {
            (Some(channel), Some(other_channel)) => channel.overlaps(other_channel),
            _ => false,
        }
    }
}

impl<'a> Type<'a> {
    /// Returns the name that services give the type's message. If it is no message, that is its
    /// label.
    pub(crate) fn message_name(self) -> &'a str {
        match &self.latest().data().message {
            Some(message) => &message.name,
            None => self.label(),
        }
    }

    /// Returns where services send this event, or where they receive it, however they describe it.
    ///
    /// Unlike [`Type::traffic`], this includes a service that describes the event as another type,
    /// if it is at the other end from a service that describes it as this one.
    pub(crate) fn all_traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        // One traffic on each channel is enough to find the counterparts there.
        let mut seen_channels = FxHashSet::default();
        let mut opposite = self.traffic(direction.opposite());
        opposite
            .retain(|traffic| seen_channels.insert(traffic.channel().map(|channel| channel.id)));

        let counterparts = opposite.into_iter().flat_map(Traffic::counterparts);
        without_duplicates(self.traffic(direction).into_iter().chain(counterparts))
    }

    /// Returns the services that send this event, or those that receive it, in order of name.
    pub(crate) fn services(self, direction: Direction) -> Vec<Service<'a>> {
        services_of(self.all_traffic(direction))
    }

    /// Returns whether this is an event that no service sends, or that no service receives.
    ///
    /// In a catalog without services nothing is known about that, and this returns false.
    pub(crate) fn has_no_service(self, direction: Direction) -> bool {
        self.catalog.has_services() && self.is_event() && self.all_traffic(direction).is_empty()
    }
}

/// Keeps the first traffic for each combination of service, event version and channel. Several
/// actions may have the same combination.
pub(in crate::model) fn without_duplicates<'a>(
    all: impl Iterator<Item = Traffic<'a>>,
) -> Vec<Traffic<'a>> {
    let mut seen = FxHashSet::default();
    let mut kept = Vec::new();
    for traffic in all {
        let definition = traffic.definition().map(|definition| definition.id);
        let channel = traffic.channel().map(|channel| channel.id);
        if seen.insert((traffic.id.service, definition, channel)) {
            kept.push(traffic);
        }
    }
    kept
}

/// Returns the distinct services of `all`, in order of id, which is also the order of name.
fn services_of(all: Vec<Traffic<'_>>) -> Vec<Service<'_>> {
    let by_id: BTreeMap<_, _> =
        all.into_iter().map(|traffic| (traffic.id.service, traffic.service())).collect();
    by_id.into_values().collect()
}
