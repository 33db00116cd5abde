//! Channels, joined across services by their addresses.

use std::collections::{BTreeMap, BTreeSet};

use super::data::pattern_of;
use super::{ChannelData, Direction, Service, ServiceData, ServiceId, Traffic};
use crate::model::{Catalog, TypeId};
use crate::naming::page_names;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ChannelId(pub(crate) usize);

#[derive(Debug)]
pub(super) struct Joined {
    name: String,
    pattern: String,
    slug: String,
    /// Each service that declares it, and its place among that one's channels.
    declarations: Vec<(ServiceId, usize)>,
    pub(super) strays: Option<Strays>,
}

/// Where just one event is sent, a receiver that expects just one gets that, whatever it calls it.
#[derive(Debug)]
pub(super) struct Strays {
    pub(super) sent: TypeId,
    pub(super) received: BTreeSet<TypeId>,
}

/// Each channel of each service's latest version, and where it is.
fn declared(services: &[ServiceData]) -> Vec<((ServiceId, usize), &ChannelData)> {
    let mut all = Vec::new();
    for (index, service) in services.iter().enumerate() {
        let channels = service.versions.last().into_iter().flat_map(|one| &one.channels);
        all.extend(
            channels.enumerate().map(|(place, channel)| ((ServiceId(index), place), channel)),
        );
    }
    all
}

/// Some generators give each handler its own address, and the topic only in a binding. This gives the
/// topic for each such address, if another service uses that topic under another address.
fn shared_topics(services: &[ServiceData]) -> BTreeMap<String, String> {
    let mut users = BTreeMap::<&str, Vec<(ServiceId, String)>>::new();
    for ((service, _), channel) in declared(services) {
        let topic = channel.topic().unwrap_or(channel.name());
        users.entry(topic).or_default().push((service, channel.pattern()));
    }
    let mut topics = BTreeMap::new();
    for (topic, users) in users {
        let (first_service, first_pattern) = &users[0];
        let has_services = users.iter().any(|(service, _)| service != first_service);
        if has_services && users.iter().any(|(_, pattern)| pattern != first_pattern) {
            topics.extend(users.into_iter().map(|(_, pattern)| (pattern, topic.to_owned())));
        }
    }
    topics
}

pub(super) fn join(services: &mut [ServiceData]) -> Vec<Joined> {
    let topics = shared_topics(services);
    let mut by_pattern = BTreeMap::<String, (String, Vec<(ServiceId, usize)>)>::new();
    for (place, channel) in declared(services) {
        let name = topics.get(&channel.pattern()).map_or(channel.name(), String::as_str);
        let (_, declarations) =
            by_pattern.entry(pattern_of(name)).or_insert_with(|| (name.to_owned(), Vec::new()));
        declarations.push(place);
    }
    let mut joined = Vec::new();
    for (pattern, (name, declarations)) in by_pattern {
        for (service, place) in &declarations {
            let versions = &mut services[service.0].versions;
            let latest = versions.len() - 1;
            versions[latest].channels[*place].joined = Some(ChannelId(joined.len()));
        }
        joined.push(Joined { name, pattern, slug: String::new(), declarations, strays: None });
    }
    let slugs = page_names(&joined.iter().map(|one| one.name.as_str()).collect::<Vec<_>>());
    joined.into_iter().zip(slugs).map(|(one, slug)| Joined { slug, ..one }).collect()
}

#[derive(Clone, Copy)]
pub(crate) struct Channel<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: ChannelId,
}

impl Catalog {
    /// In order of address.
    pub(crate) fn channels(&self) -> impl ExactSizeIterator<Item = Channel<'_>> {
        (0..self.messaging.channels.len()).map(|index| self.channel(ChannelId(index)))
    }

    pub(crate) fn channel(&self, id: ChannelId) -> Channel<'_> {
        Channel { catalog: self, id }
    }

    /// The channel with this address, or else with this key in some service.
    pub(crate) fn find_channel(&self, name: &str) -> Option<Channel<'_>> {
        let pattern = pattern_of(name);
        let has_key = |one: &Channel| {
            one.slug() == name
                || one.declarations().any(|(_, own)| own.key == name || own.name() == name)
        };
        self.channels()
            .find(|one| one.joined().pattern == pattern)
            .or_else(|| self.channels().find(has_key))
    }
}

impl<'a> Channel<'a> {
    fn joined(self) -> &'a Joined {
        &self.catalog.messaging.channels[self.id.0]
    }

    /// Its address, or its key where it has none.
    pub(crate) fn name(self) -> &'a str {
        &self.joined().name
    }

    /// Its name in paths.
    pub(crate) fn slug(self) -> &'a str {
        &self.joined().slug
    }

    pub(crate) fn declarations(self) -> impl Iterator<Item = (Service<'a>, &'a ChannelData)> {
        self.joined().declarations.iter().map(move |(id, place)| {
            let service = self.catalog.service(*id);
            (service, &service.latest().channels[*place])
        })
    }

    /// The first sentence of what the first service that describes it says, as plain text.
    pub(crate) fn summary(self) -> String {
        self.catalog
            .library
            .summary_of(self.declarations().find_map(|(_, own)| own.description.as_ref()))
    }

    pub(super) fn strays(self) -> Option<&'a Strays> {
        self.joined().strays.as_ref()
    }

    pub(super) fn find_strays(self) -> Option<Strays> {
        let type_of = |traffic: &Traffic<'a>| Some(traffic.definition()?.id.of);
        let sent: BTreeSet<_> = self.traffic(Direction::Send).iter().filter_map(type_of).collect();
        let [sent] = Vec::from_iter(sent)[..] else { return None };
        let mut expected = BTreeMap::<ServiceId, BTreeSet<TypeId>>::new();
        for traffic in self.traffic(Direction::Receive) {
            expected.entry(traffic.service().id).or_default().extend(type_of(&traffic));
        }
        // A service that sends there itself has a request and a reply, and not two names for one thing.
        for traffic in self.traffic(Direction::Send) {
            expected.remove(&traffic.service().id);
        }
        let name = self.catalog.get(sent).message_name();
        let sole = expected.into_values().filter(|types| types.len() == 1).flatten();
        Some(Strays {
            sent,
            received: sole.filter(|ty| self.catalog.get(*ty).message_name() != name).collect(),
        })
    }

    /// Whether one address can be an instance of both, as `orders/eu` is of `orders/{region}`.
    pub(super) fn overlaps(self, other: Channel) -> bool {
        let [own, others] =
            [self.joined(), other.joined()].map(|one| one.pattern.split(['/', '.']));
        let is_open = |part: &str| ["{}", "+", "*"].contains(&part);
        self.id == other.id
            || own.clone().count() == others.clone().count()
                && own.zip(others).all(|(a, b)| a == b || is_open(a) || is_open(b))
    }
}
