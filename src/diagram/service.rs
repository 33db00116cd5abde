//! One service, or one channel, between those who send to it and those who receive from it.

use indexmap::{IndexMap, IndexSet};

use super::layout::Direction;
use super::neighbourhood::{Branch, CROWD, bounded, spread};
use super::{Arrow, Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Channel, Color, Direction as Way, Service, Traffic, Type};
use crate::naming::counted;

/// What scripts know a service by. No type's id has a colon.
pub(crate) fn service_key(service: Service) -> String {
    format!("service:{}", service.slug())
}

pub(crate) fn channel_key(channel: Channel) -> String {
    format!("channel:{}", channel.slug())
}

impl Node {
    pub(super) fn of_service(service: Service, look: Look) -> Node {
        let node = Node::new(service.short_name(), look, Subject::Service(service.id));
        Node {
            title: service.name().to_owned(),
            color: Color::SERVICE,
            key: Some(service_key(service)),
            ..node
        }
    }

    /// The names of events, on a line that carries them.
    pub(super) fn of_events(events: &[Type]) -> Node {
        let names: Vec<_> = events.iter().map(|ty| ty.short_name().to_owned()).collect();
        let subject = if let [only] = events { Subject::Type(only.id) } else { Subject::Nothing };
        Node { subject, ..Node::label(&names) }
    }
}

/// A box for each of `services`, or if there are more than `most`, one that leads to `crowd`.
fn several(services: &[Service], most: usize, crowd: Subject) -> Vec<Node> {
    if services.len() > most {
        return vec![Node::new(&counted(services.len(), "service"), Look::Crowd, crowd)];
    }
    services.iter().map(|service| Node::of_service(*service, Look::Service)).collect()
}

/// The services that send an event, or that receive it, by channel.
pub(super) fn branches_of_event(event: Type, way: Way) -> Vec<Branch> {
    let mut by_channel = IndexMap::<_, IndexMap<_, Service>>::new();
    for traffic in event.all_traffic(way) {
        let services = by_channel.entry(traffic.channel().map(|channel| channel.id)).or_default();
        services.insert(traffic.id.service, traffic.service());
    }
    let branches = by_channel.into_iter().map(|(channel, services)| {
        let unnamed = if way == Way::Send { "sends" } else { "received by" };
        let name = channel.map_or(unnamed, |id| event.catalog.channel(id).name());
        Branch {
            label: Node {
                subject: channel.map_or(Subject::Nothing, Subject::Channel),
                ..Node::label(&[name.to_owned()])
            },
            style: Style::FLOW,
            ends: several(
                &Vec::from_iter(services.into_values()),
                CROWD,
                Subject::Traffic(event.id),
            ),
        }
    });
    branches.collect()
}

pub(crate) fn channel(channel: Channel) -> Diagram {
    let catalog = channel.catalog;
    let [before, after] = Way::BOTH.map(|way| {
        let mut by_service = IndexMap::<_, IndexSet<_>>::new();
        for traffic in channel.traffic(way) {
            by_service
                .entry(traffic.id.service)
                .or_default()
                .extend(traffic.event().map(|ty| ty.id));
        }
        let mut by_events = IndexMap::<Vec<_>, Vec<_>>::new();
        for (service, events) in by_service {
            by_events.entry(Vec::from_iter(events)).or_default().push(catalog.service(service));
        }
        let branches = by_events.into_iter().map(|(events, services)| {
            let events: Vec<_> = events.into_iter().map(|id| catalog.get(id)).collect();
            let label = if events.is_empty() {
                Node::label(&["no message".to_owned()])
            } else {
                Node::of_events(&events)
            };
            Branch { label, style: Style::FLOW, ends: several(&services, CROWD, Subject::Nothing) }
        });
        bounded(branches.collect(), Subject::Nothing)
    });
    let centre = Node::new(channel.name(), Look::Focus, Subject::Channel(channel.id));
    spread(before, centre, after, format!("Who uses {}", channel.name()))
}

/// Its events on both sides, and beyond each of them the services at the other end.
pub(crate) fn service(service: Service) -> Diagram {
    const MOST_EVENTS: usize = 10;
    const MOST_PEERS: usize = 3;
    let mut sketch = Sketch::default();
    let centre = sketch.add(Node::of_service(service, Look::Focus));
    for way in [Way::Receive, Way::Send] {
        let mut join = |near: usize, node: Node| {
            let title = node.title.clone();
            let far = sketch.add(node);
            let (from, to) = if way == Way::Send { (near, far) } else { (far, near) };
            sketch.arrows.push(Arrow::new(from, to, Style::FLOW, title));
            far
        };
        let mut events = with_peers(service.traffic(way));
        let hidden =
            if events.len() > MOST_EVENTS { events.split_off(MOST_EVENTS - 1).len() } else { 0 };
        for (event, peers) in events {
            let own = join(centre, Node::of(event, Look::Plain));
            for peer in several(&peers, MOST_PEERS, Subject::Traffic(event.id)) {
                join(own, peer);
            }
        }
        if hidden > 0 {
            join(
                centre,
                Node::new(&format!("{hidden} more events"), Look::Crowd, Subject::Nothing),
            );
        }
    }
    Diagram {
        is_tree: true,
        ..sketch.arrange(format!("What {} receives and sends", service.name()), Direction::Right)
    }
}

/// Each event once. Those that have a service at the other end come first.
fn with_peers(all: Vec<Traffic>) -> Vec<(Type, Vec<Service>)> {
    let mut events = IndexMap::<_, (Type, IndexMap<_, Service>)>::new();
    for traffic in all {
        let Some(event) = traffic.event() else { continue };
        let peers = traffic.peers().into_iter().filter(|peer| peer.id != traffic.id.service);
        events
            .entry(event.id)
            .or_insert((event, IndexMap::new()))
            .1
            .extend(peers.map(|peer| (peer.id, peer)));
    }
    let mut events: Vec<_> = events
        .into_values()
        .map(|(event, peers)| (event, Vec::from_iter(peers.into_values())))
        .collect();
    events.sort_by_key(|(_, peers)| peers.is_empty());
    events
}
