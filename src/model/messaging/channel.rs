//! This file has [`Channel`], a handle to one topic or queue of a catalog. It is cheap to copy.
//!
//! Several services may declare the same channel, each in its own document.

use std::collections::{BTreeMap, BTreeSet};

use super::data::pattern_of;
use super::join::JoinedChannel;
use super::{ChannelData, ChannelId, Direction, Service, ServiceId, Traffic};
use crate::model::{Catalog, TypeId};

/// This is one channel, as all the services that use it declare it.
#[derive(Clone, Copy)]
pub(crate) struct Channel<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: ChannelId,
}

/// These are the names that receivers have for the only event that is sent on a channel.
///
/// If just one event is sent there, a receiver that expects just one must get that event, whatever
/// the receiver calls it.
#[derive(Debug)]
pub(super) struct EventAliases {
    pub(super) sent: TypeId,
    /// Receivers expect these types, whose messages have other names than that of `sent`.
    pub(super) received_as: BTreeSet<TypeId>,
}

impl Catalog {
    /// Returns every channel, in order of address.
    pub(crate) fn channels(&self) -> impl ExactSizeIterator<Item = Channel<'_>> {
        (0..self.messaging.channels.len()).map(|index| self.channel(ChannelId(index)))
    }

    pub(crate) fn channel(&self, id: ChannelId) -> Channel<'_> {
        Channel { catalog: self, id }
    }

    /// Returns the channel that has this address, or else one that has `name` as its slug, or as
    /// its key or address in some service's document.
    pub(crate) fn find_channel(&self, name: &str) -> Option<Channel<'_>> {
        let pattern = pattern_of(name);
        let by_address = self.channels().find(|channel| channel.joined().pattern == pattern);
        by_address.or_else(|| self.channels().find(|channel| channel.is_also_called(name)))
    }
}

impl<'a> Channel<'a> {
    fn joined(self) -> &'a JoinedChannel {
        &self.catalog.messaging.channels[self.id.0]
    }

    /// Returns the channel's address. If it has none, this is the key that its document lists it
    /// under.
    pub(crate) fn name(self) -> &'a str {
        &self.joined().name
    }

    /// Returns the channel's name in paths.
    pub(crate) fn slug(self) -> &'a str {
        &self.joined().slug
    }

    /// Returns whether `name` is the channel's slug, or the key or the address that some service
    /// gives it.
    fn is_also_called(self, name: &str) -> bool {
        self.slug() == name
            || self
                .declarations()
                .any(|(_, declared)| declared.key == name || declared.name() == name)
    }

    /// Returns each service that declares the channel, with its declaration.
    pub(crate) fn declarations(self) -> impl Iterator<Item = (Service<'a>, &'a ChannelData)> {
        self.joined().declarations.iter().map(move |id| {
            let service = self.catalog.service(id.service);
            (service, &service.latest().channels[id.index])
        })
    }

    /// Returns the first sentence of the first description that a service gives it, as plain text.
    pub(crate) fn summary(self) -> String {
        let description =
            self.declarations().find_map(|(_, declared)| declared.description.as_ref());
        self.catalog.library.summary_of(description)
    }

    /// Returns whether one address can belong to both channels, as `orders/eu` does to
    /// `orders/{region}`.
    pub(super) fn overlaps(self, other: Channel) -> bool {
        if self.id == other.id {
            return true;
        }

        let mut other_segments = other.joined().pattern.split(['/', '.']);
        for segment in self.joined().pattern.split(['/', '.']) {
            let Some(other_segment) = other_segments.next() else { return false };
            if segment != other_segment && !is_wildcard(segment) && !is_wildcard(other_segment) {
                return false;
            }
        }
        other_segments.next().is_none()
    }

    /// Returns what [`Channel::find_aliases`] found when the catalog was built.
    pub(super) fn aliases(self) -> Option<&'a EventAliases> {
        self.catalog.messaging.aliases[self.id.0].as_ref()
    }

    /// Finds what receivers call the event that is sent here. Returns `None` unless exactly one is
    /// sent.
    pub(super) fn find_aliases(self) -> Option<EventAliases> {
        let sent_traffic = self.traffic(Direction::Send);
        let sent_types: BTreeSet<_> = sent_traffic.iter().filter_map(event_id).collect();
        let [sent] = Vec::from_iter(sent_types)[..] else { return None };

        let mut expected_by_service = BTreeMap::<ServiceId, BTreeSet<TypeId>>::new();
        for traffic in self.traffic(Direction::Receive) {
            expected_by_service.entry(traffic.id.service).or_default().extend(event_id(&traffic));
        }

        // A service that also sends here has a request and a reply, and not two names for one
        // event.
        for traffic in &sent_traffic {
            expected_by_service.remove(&traffic.id.service);
        }

        let sent_name = self.catalog.get(sent).message_name();
        let received_as = expected_by_service
            .into_values()
            .filter(|expected| expected.len() == 1)
            .flatten()
            .filter(|id| self.catalog.get(*id).message_name() != sent_name)
            .collect();
        Some(EventAliases { sent, received_as })
    }
}

fn event_id(traffic: &Traffic) -> Option<TypeId> {
    Some(traffic.event()?.id)
}

/// Returns whether a segment of an address is a parameter, or the wildcard of MQTT, NATS or AMQP.
fn is_wildcard(segment: &str) -> bool {
    matches!(segment, "{}" | "+" | "*")
}
