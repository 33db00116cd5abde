//! Finds the services that a breaking change to another service reaches.
//!
//! They are at the other ends of its *routes*. A route is all that a service does in one direction
//! on one channel.

use std::collections::{BTreeSet, HashMap};

use super::routes::{RouteKey, Routes};
use super::{AffectedServices, ServiceAt, ServiceChange, affecting_nobody};
use crate::model::change::{Change, Step};
use crate::model::{Direction, Traffic, pattern_of};

/// The routes of one version of a service, arranged so that each of many changes finds its own.
pub(super) struct OtherEnds<'a> {
    routes: Routes<'a>,
    /// The service's traffic, by its direction and the name of its channel.
    traffic: HashMap<(Direction, &'a str), Vec<Traffic<'a>>>,
}

impl<'a> OtherEnds<'a> {
    pub(super) fn of(at: ServiceAt<'a>) -> Self {
        let mut by_channel = HashMap::<_, Vec<_>>::new();
        for direction in Direction::BOTH {
            for traffic in at.service.traffic(direction) {
                let channel = traffic.declared_channel().map_or("", |declared| declared.name());
                by_channel.entry((direction, channel)).or_default().push(traffic);
            }
        }
        OtherEnds { routes: at.routes(true), traffic: by_channel }
    }

    /// If `change` is major, this adds whom it reaches: the other ends of what this version does in
    /// `directions`, on `channel` or else on any.
    pub(super) fn affecting(
        &self,
        mut change: Change,
        directions: &[Direction],
        channel: Option<&str>,
    ) -> ServiceChange<'a> {
        if change.step < Step::Major {
            return affecting_nobody(change);
        }

        let mut affected = AffectedServices::default();
        for &direction in directions {
            for name in self.channel_names(direction, channel) {
                affected.add(direction.opposite(), self.peers(direction, name, None));
                change.breaks_producers |= direction == Direction::Receive;
            }
        }
        ServiceChange { change, affected }
    }

    /// Returns the channel of each route in `direction`, or of the one that `channel` is on.
    fn channel_names(&self, direction: Direction, channel: Option<&str>) -> Vec<&'a str> {
        let Some(channel) = channel else {
            let routes = self.routes.iter().filter(|(key, _)| key.direction == direction);
            return routes.map(|(_, route)| route.channel).collect();
        };

        let key = RouteKey { direction, channel_pattern: pattern_of(channel) };
        Vec::from_iter(self.routes.get(&key).map(|route| route.channel))
    }

    /// Returns the other services that receive what this one sends on `channel`, or that send what
    /// it receives there. If `event` is given, then only the event with that name counts.
    pub(super) fn peers(
        &self,
        direction: Direction,
        channel: &'a str,
        event: Option<&str>,
    ) -> BTreeSet<&'a str> {
        let mut names = BTreeSet::new();
        for traffic in self.traffic.get(&(direction, channel)).into_iter().flatten() {
            if event.is_some() && traffic.event().map(|ty| ty.message_name()) != event {
                continue;
            }

            for peer in traffic.peers() {
                if peer.id != traffic.id.service {
                    names.insert(peer.name());
                }
            }
        }
        names
    }
}
