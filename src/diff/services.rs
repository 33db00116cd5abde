//! What changed in the operations and the channels of services.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::{Change, ChangeKind, Step};
use crate::model::{Direction, Service, ServiceVersion};

/// One version of a service.
#[derive(Clone, Copy)]
pub(crate) struct ServiceAt<'a> {
    pub(crate) service: Service<'a>,
    pub(crate) version: &'a ServiceVersion,
}

impl<'a> ServiceAt<'a> {
    pub(crate) fn latest(service: Service<'a>) -> Self {
        ServiceAt { service, version: service.latest() }
    }

    /// The names of the events on each channel, by direction and by the channel's pattern.
    fn routes(self) -> IndexMap<(Direction, String), Route<'a>> {
        let mut routes = IndexMap::<_, Route>::new();
        for action in &self.version.actions {
            let channel = action.channel.map(|place| &self.version.channels[place]);
            let route = routes
                .entry((action.direction, channel.map(|own| own.pattern()).unwrap_or_default()))
                .or_default();
            route.channel = channel.map_or("", |own| own.name());
            route.operations.extend(Some(action.name.as_str()).filter(|name| !name.is_empty()));
            route.events.extend(
                action
                    .messages
                    .iter()
                    .map(|id| self.service.catalog.message(*id).of().message_name()),
            );
        }
        routes
    }

    /// The other services that get, or supply, the events that it has on a channel.
    fn peers(self, direction: Direction, channel: &str, event: Option<&str>) -> BTreeSet<&'a str> {
        let mut traffic = self.service.traffic(direction);
        traffic.retain(|one| one.declared_channel().map_or("", |own| own.name()) == channel);
        traffic.retain(|one| {
            event.is_none_or(|name| one.event().is_some_and(|ty| ty.message_name() == name))
        });
        traffic
            .into_iter()
            .flat_map(|one| one.peers())
            .filter(|peer| peer.id != self.service.id)
            .map(Service::name)
            .collect()
    }
}

#[derive(Default)]
struct Route<'a> {
    channel: &'a str,
    operations: IndexSet<&'a str>,
    events: IndexSet<&'a str>,
}

/// The services that a breaking change reaches.
#[derive(Clone, Default, serde::Serialize)]
pub(crate) struct Reach<'a> {
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) receivers: BTreeSet<&'a str>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) senders: BTreeSet<&'a str>,
}

impl<'a> Reach<'a> {
    pub(super) fn add(
        &mut self,
        direction: Direction,
        services: impl IntoIterator<Item = &'a str>,
    ) {
        let own =
            if direction == Direction::Send { &mut self.senders } else { &mut self.receivers };
        own.extend(services);
    }
}

/// How one service differs. At least one side is there.
pub(crate) struct ServiceComparison<'a> {
    pub(crate) name: &'a str,
    pub(crate) versions: [Option<&'a str>; 2],
    /// A change's path is its channel.
    pub(crate) changes: Vec<ServiceChange<'a>>,
}

pub(crate) struct ServiceChange<'a> {
    pub(crate) change: Change,
    pub(super) reach: Reach<'a>,
}

impl<'a> ServiceComparison<'a> {
    pub(crate) fn new(old: Option<ServiceAt<'a>>, new: Option<ServiceAt<'a>>) -> Self {
        let changes = match (old, new) {
            (Some(old), Some(new)) => compare(old, new),
            (Some(old), None) => {
                let mut reach = Reach::default();
                for ((direction, _), route) in old.routes() {
                    reach.add(direction.opposite(), old.peers(direction, route.channel, None));
                }
                vec![(Change::new(ChangeKind::ServiceRemoved, Step::Major, "removed"), reach)]
            }
            (None, _) => {
                vec![(
                    Change::new(ChangeKind::ServiceAdded, Step::Minor, "added"),
                    Reach::default(),
                )]
            }
        };
        ServiceComparison {
            name: new.or(old).map_or("", |side| side.service.name()),
            versions: [old, new]
                .map(|side| Some(side?.version.version.as_deref().unwrap_or("latest"))),
            changes: changes
                .into_iter()
                .map(|(change, reach)| ServiceChange { change, reach })
                .collect(),
        }
    }
}

/// An operation is known by what it does, so one that is only renamed has not changed.
fn compare<'a>(old: ServiceAt<'a>, new: ServiceAt<'a>) -> Vec<(Change, Reach<'a>)> {
    let (before, after) = (old.routes(), new.routes());
    let mut changes = Vec::new();
    for (direction, route, event) in only_in(&before, &after) {
        let change = Change::new(
            ChangeKind::OperationRemoved,
            Step::Major,
            describe("no longer", direction, route, event),
        );
        let mut reach = Reach::default();
        reach.add(direction.opposite(), old.peers(direction, route.channel, event));
        changes.push((
            change.breaking_producers(direction == Direction::Receive).inside(route.channel),
            reach,
        ));
    }
    for channel in channels_only_in(old, new) {
        changes.push((
            Change::new(ChangeKind::ChannelRemoved, Step::Major, "channel removed").inside(channel),
            Reach::default(),
        ));
    }
    let operations = only_in(&after, &before).into_iter().map(|(direction, route, event)| {
        Change::new(
            ChangeKind::OperationAdded,
            Step::Minor,
            describe("now", direction, route, event),
        )
        .inside(route.channel)
    });
    let channels = channels_only_in(new, old).into_iter().map(|channel| {
        Change::new(ChangeKind::ChannelAdded, Step::Minor, "channel added").inside(channel)
    });
    changes.extend(operations.chain(channels).map(|change| (change, Reach::default())));
    changes
}

/// Each route that `other` lacks, and each event that it lacks on a route that it has.
fn only_in<'r, 'a>(
    own: &'r IndexMap<(Direction, String), Route<'a>>,
    other: &IndexMap<(Direction, String), Route>,
) -> Vec<(Direction, &'r Route<'a>, Option<&'a str>)> {
    let mut found = Vec::new();
    for (key, route) in own {
        match other.get(key) {
            None => found.push((key.0, route, None)),
            Some(same) => found.extend(
                route
                    .events
                    .iter()
                    .filter(|event| !same.events.contains(**event))
                    .map(|event| (key.0, route, Some(*event))),
            ),
        }
    }
    found
}

fn channels_only_in<'a>(own: ServiceAt<'a>, other: ServiceAt) -> IndexSet<&'a str> {
    let others: BTreeSet<_> =
        other.version.channels.iter().map(|channel| channel.pattern()).collect();
    own.version
        .channels
        .iter()
        .filter(|channel| !others.contains(&channel.pattern()))
        .map(|channel| channel.name())
        .collect()
}

fn describe(when: &str, direction: Direction, route: &Route, event: Option<&str>) -> String {
    let join = |names: &IndexSet<&str>| Vec::from_iter(names.iter().copied()).join(", ");
    let events = event.map_or_else(|| join(&route.events), str::to_owned);
    let what =
        format!("{when} {} {}", direction.verb(), if events.is_empty() { "here" } else { &events });
    if route.operations.is_empty() {
        what
    } else {
        format!("{what} (operation {})", join(&route.operations))
    }
}
