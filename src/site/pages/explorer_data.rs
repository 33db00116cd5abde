//! This file writes the whole graph of a catalog for the graph explorer,
//! `static/explorer-graph.js`.
//!
//! The nodes are the types, then the services and then the channels, and they are referred to by
//! their indices. The reader picks a *view*: view 0 has the latest versions, and each edition
//! follows as a further view. Records are written as arrays, which keeps the file small.

use indexmap::{IndexMap, IndexSet};
use serde::{Serialize, Serializer};

use crate::diagram::{channel_key, service_key};
use crate::model::{Catalog, ChannelId, Color, Direction, ServiceId, Type, View, address};
use crate::site::Site;
use crate::site::script::data_script;

/// At most this many events are listed for one sender and one receiver.
const MAX_EVENTS_PER_FLOW: usize = 4;

/// This is the script's `GraphData`.
#[derive(Serialize)]
struct Graph<'a> {
    /// These are all the nodes.
    types: Vec<Node<'a>>,
    /// Each group is its name and its CSS colour.
    groups: Vec<(&'a str, String)>,
    /// Each edition is its tag and its name.
    editions: Vec<(&'a str, &'a str)>,
    /// These link types start switched off.
    hidden: &'a [&'a str],
    /// Each edge is followed by the indices of the views that have it.
    relations: Vec<(GraphEdge<'a>, Vec<usize>)>,
    /// Each flow is four nodes: a sender, the event as it sends it, the event as the receiver knows
    /// it, and the receiver.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    flows: Vec<[usize; 4]>,
    /// These stand for further flows, which are too many to list.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    crowds: Vec<Crowd>,
}

/// An event flows from each of these senders to each of these receivers.
#[derive(Serialize)]
struct Crowd {
    sent: usize,
    senders: Vec<usize>,
    /// Each is two nodes: the event as the receiver knows it, and the receiver.
    receivers: Vec<[usize; 2]>,
}

/// This is a type, a service or a channel.
struct Node<'a> {
    /// This identifies the node in the explorer's URL.
    key: String,
    name: &'a str,
    short_name: &'a str,
    /// This is an index into [`Graph::groups`].
    group: usize,
    /// This is the URL of the node's page, relative to the site's root.
    url: String,
    /// This has the node's version in each view, or `None` where the view lacks the node.
    versions: Vec<Option<&'a str>>,
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Node { key, name, short_name, group, url, versions } = self;
        (key, name, short_name, group, url, versions).serialize(serializer)
    }
}

/// This is a line from one node to another.
#[derive(PartialEq, Eq, Hash)]
struct GraphEdge<'a> {
    from: usize,
    /// This is `None` for a link that may point to any event.
    to: Option<usize>,
    /// This names the switch in the explorer that shows and hides the edge.
    switch: &'a str,
    label: &'a str,
    required: bool,
    multiple: bool,
}

impl Serialize for GraphEdge<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let GraphEdge { from, to, switch, label, required, multiple } = self;
        (from, to, switch, label, required, multiple).serialize(serializer)
    }
}

/// Returns the script that holds the graph of `site`.
pub(in crate::site) fn script(site: &Site) -> Vec<u8> {
    let catalog = site.catalog;
    let groups = catalog.groups.iter().map(|group| (group.name.as_str(), group.color.to_string()));
    let editions = catalog.editions.iter().map(|edition| (&*edition.tag, &*edition.name));

    let mut graph = Graph {
        types: catalog.types().map(|ty| type_node(catalog, ty)).collect(),
        groups: groups.collect(),
        editions: editions.collect(),
        hidden: &site.hidden_links,
        relations: edges_between_types(catalog).into_iter().collect(),
        flows: Vec::new(),
        crowds: Vec::new(),
    };
    if catalog.has_services() {
        graph.add_service_and_channel_nodes(catalog);
        graph.add_traffic_edges(catalog);
        graph.add_flows(catalog);
    }
    data_script("eventbookGraph", &graph)
}

/// Returns the view of the latest versions, and then that of each edition.
fn views(catalog: &Catalog) -> impl Iterator<Item = View<'_>> {
    let editions = catalog.editions.iter().map(|edition| catalog.view(edition));
    std::iter::once(catalog.latest()).chain(editions)
}

/// Returns the node of `ty`. A type that is only a shared part of events has no version in any
/// view.
fn type_node<'a>(catalog: &'a Catalog, ty: Type<'a>) -> Node<'a> {
    let versions = views(catalog).map(|view| {
        view.definition_unless_shared(ty).map(|definition| definition.version().as_str())
    });

    Node {
        key: ty.slug().to_owned(),
        name: ty.label(),
        short_name: ty.short_name(),
        group: ty.group_index(),
        url: address::encode_path(&address::of_type(ty)),
        versions: versions.collect(),
    }
}

/// Returns each link and each reference between types once, with the indices of the views that have
/// it.
fn edges_between_types(catalog: &Catalog) -> IndexMap<GraphEdge<'_>, Vec<usize>> {
    let mut edges = IndexMap::<GraphEdge, Vec<usize>>::new();
    for (view_index, view) in views(catalog).enumerate() {
        for edge in view.edges() {
            // Each link type has a switch of its own. Other relations have one for each kind.
            let relation = edge.relation;
            let graph_edge = GraphEdge {
                from: edge.from.id.of.0,
                to: Some(edge.to.id.0),
                switch: if edge.is_link() { &relation.label } else { relation.kind.name() },
                label: &relation.label,
                required: relation.required,
                multiple: relation.multiple,
            };
            edges.entry(graph_edge).or_default().push(view_index);
        }

        for (source, link) in view.any_type_links().into_values().flatten() {
            let graph_edge = GraphEdge {
                from: source.id.of.0,
                to: None,
                switch: &link.name,
                label: &link.name,
                required: link.required,
                multiple: link.multiple,
            };
            edges.entry(graph_edge).or_default().push(view_index);
        }
    }
    edges
}

impl<'a> Graph<'a> {
    /// Adds a group of all services and a group of all channels. Their nodes are in every view.
    fn add_service_and_channel_nodes(&mut self, catalog: &'a Catalog) {
        let versions = vec![Some("latest"); views(catalog).count()];

        let service_group = self.groups.len();
        self.groups.push(("Services", Color::SERVICE.to_string()));
        self.types.extend(catalog.services().map(|service| Node {
            key: service_key(service),
            name: service.name(),
            short_name: service.short_name(),
            group: service_group,
            url: address::encode_path(&address::of_service(service)),
            versions: versions.clone(),
        }));

        let channel_group = self.groups.len();
        self.groups.push(("Channels", Color::GREY.to_string()));
        self.types.extend(catalog.channels().map(|channel| Node {
            key: channel_key(channel),
            name: channel.name(),
            short_name: channel.name(),
            group: channel_group,
            url: address::encode_path(&address::of_channel(channel)),
            versions: versions.clone(),
        }));
    }

    /// Joins each service to the events and the channels that it sends or receives on, in every
    /// view.
    fn add_traffic_edges(&mut self, catalog: &'a Catalog) {
        let mut edges = IndexSet::new();
        for service in catalog.services() {
            let node = service_index(catalog, service.id);
            for direction in Direction::BOTH {
                let verb = direction.verb();
                let channel_label =
                    if direction == Direction::Send { "sends on" } else { "receives from" };

                for traffic in service.traffic(direction) {
                    if let Some(event) = traffic.event() {
                        edges.insert(traffic_edge(node, direction, event.id.0, verb, verb));
                    }
                    if let Some(channel) = traffic.channel() {
                        let other = channel_index(catalog, channel.id);
                        edges.insert(traffic_edge(
                            node,
                            direction,
                            other,
                            "channels",
                            channel_label,
                        ));
                    }
                }
            }
        }

        let every_view: Vec<_> = (0..views(catalog).count()).collect();
        self.relations.extend(edges.into_iter().map(|edge| (edge, every_view.clone())));
    }

    /// Lists the events that get from one service to another.
    fn add_flows(&mut self, catalog: &Catalog) {
        for flow in catalog.flows() {
            let sender = service_index(catalog, flow.from);
            let receiver = service_index(catalog, flow.to);
            for event in flow.events.iter().take(MAX_EVENTS_PER_FLOW) {
                self.flows.push([sender, event.sent.0, event.received.0, receiver]);
            }
        }

        for crowd in catalog.crowds() {
            let senders = crowd.services.iter().map(|id| service_index(catalog, *id));
            let receivers =
                crowd.peers.iter().map(|peer| [peer.event.0, service_index(catalog, peer.service)]);
            self.crowds.push(Crowd {
                sent: crowd.event.0,
                senders: senders.collect(),
                receivers: receivers.collect(),
            });
        }
    }
}

/// Returns the edge between the node of a service and another node. It points the way that events
/// go.
fn traffic_edge<'a>(
    service: usize,
    direction: Direction,
    other: usize,
    switch: &'a str,
    label: &'a str,
) -> GraphEdge<'a> {
    let (from, to) = match direction {
        Direction::Send => (service, other),
        Direction::Receive => (other, service),
    };
    GraphEdge { from, to: Some(to), switch, label, required: false, multiple: false }
}

/// Returns the index of a service among the nodes.
fn service_index(catalog: &Catalog, id: ServiceId) -> usize {
    catalog.types().len() + id.0
}

/// Returns the index of a channel among the nodes.
fn channel_index(catalog: &Catalog, id: ChannelId) -> usize {
    catalog.types().len() + catalog.services().len() + id.0
}
