//! Finds the operations and the channels that a service has gained or lost, and whom a loss reaches.
//!
//! An operation is known by what it does: which events it sends or receives, on which channel. An
//! operation that is only renamed has not changed. The model calls an operation an *action*. A
//! *route* here is all that a service does in one direction on one channel.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::other_ends::OtherEnds;
use super::{AffectedServices, ServiceAt, ServiceChange, affecting_nobody};
use crate::model::change::{Change, ChangeKind, Step};
use crate::model::{Action, ChannelData, Direction};

/// Returns the operations and the channels that were removed, and then those that were added.
pub(super) fn compare<'a>(
    old: ServiceAt<'a>,
    new: ServiceAt<'a>,
    other_ends: &OtherEnds<'a>,
) -> Vec<ServiceChange<'a>> {
    // The configuration adds only to the latest version, and says nothing of an earlier one.
    let counts_configured = old.is_latest() && new.is_latest();
    let old_routes = old.routes(counts_configured);
    let new_routes = new.routes(counts_configured);
    let mut changes = Vec::new();

    for removed in routes_missing_from(&old_routes, &new_routes) {
        changes.push(operation_removed(other_ends, &removed));
    }
    for channel in old.channels_missing_from(new) {
        let change = Change::new(ChangeKind::ChannelRemoved, Step::Major, "channel removed");
        changes.push(affecting_nobody(change.editing("channel", true, false).inside(channel)));
    }

    for added in routes_missing_from(&new_routes, &old_routes) {
        let message = format!("now {}", added.in_words());
        let change = Change::new(ChangeKind::OperationAdded, Step::Minor, message);
        let change = change.editing("operation", (), added.to_value());
        changes.push(affecting_nobody(change.inside(added.route.channel)));
    }
    for channel in new.channels_missing_from(old) {
        let change = Change::new(ChangeKind::ChannelAdded, Step::Minor, "channel added");
        changes.push(affecting_nobody(change.editing("channel", false, true).inside(channel)));
    }
    changes
}

pub(super) fn service_removed(old: ServiceAt<'_>) -> ServiceChange<'_> {
    let other_ends = OtherEnds::of(old);
    let mut affected = AffectedServices::default();
    for (key, route) in old.routes(true) {
        affected
            .add(key.direction.opposite(), other_ends.peers(key.direction, route.channel, None));
    }
    let change = Change::new(ChangeKind::ServiceRemoved, Step::Major, "removed");
    let change = change.editing("service", old.version_name(), ());
    ServiceChange { change, affected }
}

fn operation_removed<'a>(
    other_ends: &OtherEnds<'a>,
    removed: &MissingRoute<'_, 'a>,
) -> ServiceChange<'a> {
    let MissingRoute { direction, route, event } = *removed;

    let message = format!("no longer {}", removed.in_words());
    let change = Change::new(ChangeKind::OperationRemoved, Step::Major, message)
        .editing("operation", removed.to_value(), ())
        .breaking_producers(direction == Direction::Receive)
        .inside(route.channel);

    let mut affected = AffectedServices::default();
    affected.add(direction.opposite(), other_ends.peers(direction, route.channel, event));
    ServiceChange { change, affected }
}

/// All that a service does in one direction on one channel.
#[derive(Default)]
pub(super) struct Route<'a> {
    pub(super) channel: &'a str,
    operations: IndexSet<&'a str>,
    events: IndexSet<&'a str>,
}

/// Identifies a route in any version of a service.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct RouteKey {
    pub(super) direction: Direction,
    /// The channel is known by its pattern, which ignores the names of parameters. So `orders/{id}`
    /// and `orders/{orderId}` are the same channel.
    pub(super) channel_pattern: String,
}

pub(super) type Routes<'a> = IndexMap<RouteKey, Route<'a>>;

/// These methods find the routes and the channels of a version.
impl<'a> ServiceAt<'a> {
    pub(super) fn route_key(self, action: &Action) -> RouteKey {
        let channel_pattern = self.channel_of(action).map(ChannelData::pattern).unwrap_or_default();
        RouteKey { direction: action.direction, channel_pattern }
    }

    pub(super) fn routes(self, with_configured: bool) -> Routes<'a> {
        let mut routes = Routes::new();
        for action in &self.version.actions {
            if action.is_configured && !with_configured {
                continue;
            }

            let route = routes.entry(self.route_key(action)).or_default();
            route.channel = self.channel_of(action).map_or("", ChannelData::name);
            if !action.name.is_empty() {
                route.operations.insert(action.name.as_str());
            }
            for id in &action.messages {
                route.events.insert(self.event_name(*id));
            }
        }
        routes
    }

    /// Returns the names of the channels that this version has and `other` lacks.
    fn channels_missing_from(self, other: ServiceAt) -> IndexSet<&'a str> {
        let other_patterns: BTreeSet<_> =
            other.version.channels.iter().map(|channel| channel.pattern()).collect();
        let channels = self.version.channels.iter();
        channels
            .filter(|channel| !other_patterns.contains(&channel.pattern()))
            .map(|channel| channel.name())
            .collect()
    }
}

/// A route, or one event on a route, that one version has and the other lacks.
#[derive(Clone, Copy)]
struct MissingRoute<'r, 'a> {
    direction: Direction,
    route: &'r Route<'a>,
    /// This is None if the whole route is missing.
    event: Option<&'r str>,
}

/// Returns each of `routes` that `others` lacks, and each event that `others` lacks on a route that
/// both have.
fn routes_missing_from<'r, 'a>(
    routes: &'r Routes<'a>,
    others: &Routes,
) -> Vec<MissingRoute<'r, 'a>> {
    let mut missing = Vec::new();
    for (key, route) in routes {
        let direction = key.direction;
        let Some(other) = others.get(key) else {
            missing.push(MissingRoute { direction, route, event: None });
            continue;
        };
        for &event in &route.events {
            if !other.events.contains(event) {
                missing.push(MissingRoute { direction, route, event: Some(event) });
            }
        }
    }
    missing
}

impl MissingRoute<'_, '_> {
    /// Returns the direction and the events, for the id of a change.
    fn to_value(self) -> Value {
        let events: BTreeSet<_> = match self.event {
            Some(event) => [event].into(),
            None => self.route.events.iter().copied().collect(),
        };
        json!([self.direction, events])
    }

    /// Returns words such as "sends OrderPlaced (operation placeOrder)".
    fn in_words(&self) -> String {
        let events = match self.event {
            Some(event) => event.to_owned(),
            None => comma_separated(&self.route.events),
        };
        let object = if events.is_empty() { "here" } else { &events };

        let mut words = format!("{} {object}", self.direction.verb());
        if !self.route.operations.is_empty() {
            words += &format!(" (operation {})", comma_separated(&self.route.operations));
        }
        words
    }
}

fn comma_separated(names: &IndexSet<&str>) -> String {
    Vec::from_iter(names.iter().copied()).join(", ")
}
