//! The map of services, with an arrow wherever one service receives events that another sends.
//!
//! A catalog with many services divides them into areas. Its map then has a box for each area,
//! and each area has a map of its own.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::layout::Orientation;
use super::node::{Node, Subject};
use super::sketch::{Diagram, Sketch};
use super::style::{Arrow, NodeKind, Style};
use crate::model::{
    Catalog, Color, Direction, PeerGroup, Service, ServiceFlow, ServiceId, Type, TypeId,
};
use crate::naming::counted;

/// With more arrows than this, the events' names are left to the arrows' tooltips.
const MAX_LABELLED_ARROWS: usize = 14;
/// A map has room for this many arrows per box, and a small map for a few more. Beyond that, only
/// the busiest are drawn.
const ARROWS_PER_BOX: usize = 2;
const MAX_BOXES: usize = 48;

/// A map of services, and an account of what it leaves out.
pub(crate) struct ServiceMap {
    pub(crate) diagram: Diagram,
    /// Whether the boxes are areas rather than services.
    pub(crate) is_grouped: bool,
    /// How many services there was no room for. They are the least connected ones.
    pub(crate) left_out: usize,
    /// How many arrows there was no room for. They are the ones that carry the fewest events.
    pub(crate) hidden_flows: usize,
    /// These events have no arrows, because too many services send and receive them.
    pub(crate) crowded_events: BTreeSet<TypeId>,
}

/// The events that go from one box to another, before they become an arrow.
struct Connection<'a> {
    from: usize,
    to: usize,
    event_count: usize,
    /// The flow between the two boxes, if they are services. Areas have only the count.
    flow: Option<&'a ServiceFlow>,
}

impl ServiceMap {
    /// Draws every service, or every area if the catalog has areas.
    ///
    /// The graph explorer's page passes `false` for `has_labels`, because its script needs arrows
    /// that lead straight from service to service.
    pub(crate) fn whole(catalog: &Catalog, has_labels: bool) -> ServiceMap {
        let title = format!("The services of {}", catalog.library.title);
        if catalog.areas().is_empty() {
            let services = catalog.services().map(|service| service.id).collect();
            ServiceMap::of_services(catalog, services, has_labels, title)
        } else {
            ServiceMap::of_areas(catalog, title)
        }
    }

    /// Draws the services of the area at `index`.
    pub(crate) fn area(catalog: &Catalog, index: usize) -> ServiceMap {
        let area = &catalog.areas()[index];
        let title = format!("The services of {}", area.name);
        ServiceMap::of_services(catalog, area.members.clone(), true, title)
    }

    fn of_areas(catalog: &Catalog, title: String) -> ServiceMap {
        let mut sketch = Sketch::default();
        let mut area_of_service = HashMap::new();
        for (index, area) in catalog.areas().iter().enumerate() {
            let mut node = Node::summary(&area.name, Subject::Area(index));
            node.lines.push(counted(area.members.len(), "service"));
            node.color = Color::SERVICE;
            sketch.add(node);
            area_of_service.extend(area.members.iter().map(|id| (*id, index)));
        }

        let mut event_counts = BTreeMap::<(usize, usize), usize>::new();
        for flow in catalog.flows() {
            let from = area_of_service[&flow.from];
            let to = area_of_service[&flow.to];
            if from != to {
                *event_counts.entry((from, to)).or_default() += flow.count;
            }
        }
        let mut connections: Vec<_> = event_counts
            .into_iter()
            .map(|((from, to), event_count)| Connection { from, to, event_count, flow: None })
            .collect();

        let hidden_flows = keep_busiest(&mut connections, sketch.nodes.len());
        for Connection { from, to, event_count, .. } in connections {
            sketch.arrows.push(Arrow::new(from, to, Style::FLOW, counted(event_count, "event")));
        }

        let diagram = sketch.arrange(title, Orientation::TopToBottom);
        let crowded_events = catalog.crowds().map(|crowd| crowd.event).collect();
        ServiceMap { diagram, is_grouped: true, left_out: 0, hidden_flows, crowded_events }
    }

    /// Draws `services`, which must be sorted, and the flows among them.
    fn of_services(
        catalog: &Catalog,
        mut services: Vec<ServiceId>,
        has_labels: bool,
        title: String,
    ) -> ServiceMap {
        let left_out = keep_most_connected(catalog, &mut services);
        let (loops, mut connections): (Vec<_>, Vec<_>) = connections_among(catalog, &services)
            .into_iter()
            .partition(|connection| connection.from == connection.to);

        let mut sketch = Sketch::default();
        for &id in &services {
            let service = catalog.service(id);
            let mut node = Node::of_service(service, NodeKind::Service);
            // Without any arrows, the map would tell nothing but the names.
            if connections.is_empty() {
                node.lines.push(traffic_counts(service));
            }
            sketch.add(node);
        }
        for connection in loops {
            let events = connection.events(catalog);
            let names = events.iter().map(|event| event.short_name().to_owned());
            sketch.nodes[connection.from].loops.extend(names);
        }

        let hidden_flows = keep_busiest(&mut connections, services.len());
        let has_labels = has_labels && connections.len() <= MAX_LABELLED_ARROWS;
        for connection in connections {
            let Connection { from, to, .. } = connection;
            let label = connection.label(catalog);
            if has_labels {
                let label = sketch.add(label);
                sketch.join_through(&[from], label, &[to], Style::FLOW);
            } else {
                sketch.arrows.push(Arrow::new(from, to, Style::FLOW, label.title));
            }
        }

        let diagram = sketch.arrange(title, Orientation::TopToBottom);
        let crowds = catalog.crowds().filter(|crowd| has_both_ends_among(crowd, &services));
        let crowded_events = crowds.map(|crowd| crowd.event).collect();
        ServiceMap { diagram, is_grouped: false, left_out, hidden_flows, crowded_events }
    }
}

impl Connection<'_> {
    /// Returns the events that the catalog lists for this connection. A busy one has more.
    fn events<'c>(&self, catalog: &'c Catalog) -> Vec<Type<'c>> {
        let events = self.flow.iter().flat_map(|flow| &flow.events);
        events.map(|event| catalog.get(event.sent)).collect()
    }

    /// Returns a label that names the events if they are all listed, and otherwise counts them.
    fn label(&self, catalog: &Catalog) -> Node {
        let events = self.events(catalog);
        if self.event_count > events.len() {
            Node::label(&[counted(self.event_count, "event")])
        } else {
            Node::label_of_events(&events)
        }
    }
}

/// Returns the flows that have both ends among the sorted `services`. Each end is an index into
/// them.
fn connections_among<'a>(catalog: &'a Catalog, services: &[ServiceId]) -> Vec<Connection<'a>> {
    let mut connections = Vec::new();
    for (from, &sender) in services.iter().enumerate() {
        for flow in catalog.flows_from(sender) {
            if let Ok(to) = services.binary_search(&flow.to) {
                connections.push(Connection {
                    from,
                    to,
                    event_count: flow.count,
                    flow: Some(flow),
                });
            }
        }
    }
    connections
}

/// Returns whether `services` has one of the senders in `crowd`, and one of its receivers.
fn has_both_ends_among(crowd: &PeerGroup, services: &[ServiceId]) -> bool {
    let has_sender = services.iter().any(|id| crowd.services.binary_search(id).is_ok());
    let has_receiver =
        services.iter().any(|id| crowd.peers.binary_search_by_key(id, |peer| peer.service).is_ok());
    has_sender && has_receiver
}

/// Drops the least connected of the sorted `services` until the rest fit. Returns how many went.
fn keep_most_connected(catalog: &Catalog, services: &mut Vec<ServiceId>) -> usize {
    let left_out = services.len().saturating_sub(MAX_BOXES);
    if left_out == 0 {
        return 0;
    }

    let mut degrees = vec![0usize; services.len()];
    for Connection { from, to, .. } in connections_among(catalog, services) {
        degrees[from] += 1;
        if to != from {
            degrees[to] += 1;
        }
    }

    let mut kept: Vec<_> = (0..services.len()).collect();
    kept.sort_by_key(|&index| Reverse(degrees[index]));
    kept.truncate(MAX_BOXES);
    kept.sort_unstable();
    *services = kept.into_iter().map(|index| services[index]).collect();
    left_out
}

/// Drops the connections that carry the fewest events until the rest fit. Returns how many went.
/// Each box keeps its busiest connection, so that none looks unconnected.
fn keep_busiest(connections: &mut Vec<Connection>, box_count: usize) -> usize {
    let original_count = connections.len();
    let max = (ARROWS_PER_BOX * box_count).max(2 * MAX_LABELLED_ARROWS);
    if original_count <= max {
        return 0;
    }

    connections.sort_by_key(|connection| Reverse(connection.event_count));

    // Of the `max` arrows, one is reserved for each box, and the busiest connections get the rest.
    let mut spare_places = max - box_count;
    let mut is_connected = vec![false; box_count];
    connections.retain(|connection| {
        if is_connected[connection.from] && is_connected[connection.to] {
            if spare_places == 0 {
                return false;
            }
            spare_places -= 1;
        }
        is_connected[connection.from] = true;
        is_connected[connection.to] = true;
        true
    });
    original_count - connections.len()
}

/// Returns a line such as "3 in · 2 out".
fn traffic_counts(service: Service) -> String {
    let received = service.traffic(Direction::Receive).len();
    let sent = service.traffic(Direction::Send).len();
    format!("{received} in · {sent} out")
}
