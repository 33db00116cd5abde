//! This file works out the *peers* of some traffic, which are the services at its other end.
//!
//! A thousand services may send one event on one channel, and they all have the same peers. So
//! traffic is put into groups, and the peers are found once for each group.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::{ChannelId, Direction, Service, ServiceId, Traffic};
use crate::model::{Catalog, TypeId};

/// A group is a *crowd* if it has more services than this, and more peers too.
const MAX_SERVICES_ON_BOTH_ENDS: usize = 32;

/// This is all that decides what is at the other end of some traffic, apart from its own service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PeerKey {
    event: TypeId,
    direction: Direction,
    channel: Option<ChannelId>,
    has_address: bool,
}

/// These services all send one event on one channel, or all receive it there.
#[derive(Debug)]
pub(crate) struct PeerGroup {
    pub(crate) event: TypeId,
    /// These are in order of id.
    pub(crate) services: Vec<ServiceId>,
    /// These are in order of id too.
    pub(crate) peers: Vec<Peer>,
}

/// This is a service at the other end.
#[derive(Debug)]
pub(crate) struct Peer {
    pub(crate) service: ServiceId,
    /// This is the type that the service describes the event as.
    pub(crate) event: TypeId,
}

pub(super) type PeerGroups = IndexMap<PeerKey, PeerGroup>;

impl<'a> Traffic<'a> {
    /// Returns the services of the counterparts, in order of name.
    pub(crate) fn peers(self) -> Vec<Service<'a>> {
        let Some(group) = self.peer_group() else { return Vec::new() };

        // Two types in one service's own document are two events.
        let peers = group
            .peers
            .iter()
            .filter(|peer| peer.service != self.id.service || peer.event == group.event);
        peers.map(|peer| self.catalog.service(peer.service)).collect()
    }

    /// Returns whether this traffic is part of one of the [`Catalog::crowds`].
    pub(super) fn is_in_crowd(self) -> bool {
        self.peer_group().is_some_and(PeerGroup::is_crowd)
    }

    /// Returns the key of this traffic's group, unless the action names no message.
    pub(crate) fn peer_key(self) -> Option<PeerKey> {
        Some(PeerKey {
            event: self.event()?.id,
            direction: self.action().direction,
            channel: self.channel().map(|channel| channel.id),
            has_address: self.has_address(),
        })
    }

    fn peer_group(self) -> Option<&'a PeerGroup> {
        self.catalog.peer_groups().get(&self.peer_key()?)
    }
}

impl Catalog {
    /// Returns each group of many senders that has many receivers. There are too many pairs of a
    /// sender and a receiver in such a *crowd* to list them or to draw them.
    pub(crate) fn crowds(&self) -> impl Iterator<Item = &PeerGroup> {
        let sending = self.peer_groups().iter().filter(|(key, _)| key.direction == Direction::Send);
        sending.map(|(_, group)| group).filter(|group| group.is_crowd())
    }

    fn peer_groups(&self) -> &PeerGroups {
        // The pool's threads may be blocked waiting for this result, so it is not computed in
        // parallel.
        self.messaging.peer_groups.get_or_init(|| group_traffic(self))
    }
}

impl PeerGroup {
    fn is_crowd(&self) -> bool {
        self.services.len().min(self.peers.len()) > MAX_SERVICES_ON_BOTH_ENDS
    }
}

fn group_traffic(catalog: &Catalog) -> PeerGroups {
    let mut groups = PeerGroups::new();
    for service in catalog.services() {
        let actions = 0..service.latest().actions.len();
        for traffic in actions.flat_map(|action| service.traffic_of(action)) {
            let Some(key) = traffic.peer_key() else { continue };
            let group = groups.entry(key).or_insert_with(|| PeerGroup {
                event: key.event,
                services: Vec::new(),
                peers: find_peers(traffic),
            });

            if group.services.last() != Some(&service.id) {
                group.services.push(service.id);
            }
        }
    }
    groups
}

/// Returns the peers of the group that `traffic` is in. A service that has several descriptions of
/// the event is listed with the first.
fn find_peers(traffic: Traffic) -> Vec<Peer> {
    let mut by_service = BTreeMap::new();
    for other in traffic.possible_counterparts() {
        if let Some(event) = other.event() {
            let service = other.id.service;
            by_service.entry(service).or_insert(Peer { service, event: event.id });
        }
    }
    by_service.into_values().collect()
}
