//! The graph. Types, services and channels are its nodes. Its edges are the relations that each version
//! of a type declares, and what each service sends and receives.

use petgraph::Direction;
use petgraph::graph::{self, DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::messaging::{self, Channel, ChannelId, ServiceId, Traffic, TrafficId};
use super::uses;
use super::{Catalog, Definition, Link, Relation, RelationKind, Type, TypeId};

/// The types come first, then `Unlisted`, then the services, then the channels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Vertex {
    Type(TypeId),
    /// What a link leads to that lists no types, as one to any event does.
    Unlisted,
    Service(ServiceId),
    Channel(ChannelId),
}

#[derive(Debug)]
pub(super) enum Tie {
    Relation(Declared),
    /// A link to `Unlisted`, by its place among those of its version.
    Open {
        from_version: usize,
        link: usize,
    },
    Traffic(TrafficId),
}

/// A relation, and the versions that it is between.
#[derive(Debug)]
pub(super) struct Declared {
    relation: Relation,
    from_version: usize,
    /// A link is to any version of its target.
    to_version: Option<usize>,
}

/// A relation with its two ends.
#[derive(Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub(crate) from: Definition<'a>,
    pub(crate) to: Type<'a>,
    pub(crate) relation: &'a Relation,
    to_version: Option<usize>,
}

impl<'a> Edge<'a> {
    pub(crate) fn is_link(&self) -> bool {
        self.relation.kind == RelationKind::Link
    }

    /// The declaration that this edge comes from, if it is a link.
    pub(crate) fn link(&self) -> Option<&'a Link> {
        if self.is_link() { self.from.link(&self.relation.label) } else { None }
    }

    /// The version that is referred to, unless any will do.
    pub(crate) fn to_version(self) -> Option<Definition<'a>> {
        self.to_version.map(|version| self.to.at(version))
    }
}

impl<'a> Edge<'a> {
    /// None unless both ends are types.
    fn new(catalog: &'a Catalog, ends: [NodeIndex; 2], tie: &'a Tie) -> Option<Self> {
        let Tie::Relation(Declared { relation, from_version, to_version }) = tie else {
            return None;
        };
        let [from, to] = ends.map(|node| catalog.get(TypeId(node.index())));
        Some(Edge { from: from.at(*from_version), to, relation, to_version: *to_version })
    }
}

impl Catalog {
    fn node(&self, vertex: Vertex) -> NodeIndex {
        NodeIndex::new(match vertex {
            Vertex::Type(id) => id.0,
            Vertex::Unlisted => self.types.len(),
            Vertex::Service(id) => self.types.len() + 1 + id.0,
            Vertex::Channel(id) => self.types.len() + 1 + self.services().len() + id.0,
        })
    }

    /// In the order in which they were added. petgraph gives the newest first.
    fn edges(
        &self,
        vertex: Vertex,
        direction: Direction,
    ) -> impl Iterator<Item = graph::EdgeReference<'_, Tie>> {
        self.graph
            .edges_directed(self.node(vertex), direction)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
    }

    /// What a service sends leads from it to the event and to the channel. What it receives leads back.
    pub(super) fn add_traffic(&mut self) {
        let services = self.services().map(|one| Vertex::Service(one.id));
        let vertices: Vec<_> =
            services.chain(self.channels().map(|one| Vertex::Channel(one.id))).collect();
        let mut edges = Vec::new();
        for service in self.services() {
            for traffic in
                (0..service.latest().actions.len()).flat_map(|action| service.traffic_of(action))
            {
                let event = traffic.event().map(|ty| Vertex::Type(ty.id));
                for other in
                    event.into_iter().chain(traffic.channel().map(|one| Vertex::Channel(one.id)))
                {
                    let [own, other] =
                        [Vertex::Service(service.id), other].map(|vertex| self.node(vertex));
                    edges.push(match traffic.action().direction {
                        messaging::Direction::Send => (own, other, traffic.id),
                        messaging::Direction::Receive => (other, own, traffic.id),
                    });
                }
            }
        }
        for vertex in vertices {
            self.graph.add_node(vertex);
        }
        for (from, to, traffic) in edges {
            self.graph.add_edge(from, to, Tie::Traffic(traffic));
        }
    }

    fn traffic_at(&self, vertex: Vertex, direction: messaging::Direction) -> Vec<Traffic<'_>> {
        if !self.has_services() {
            return Vec::new();
        }
        let way = if direction == messaging::Direction::Send {
            Direction::Incoming
        } else {
            Direction::Outgoing
        };
        messaging::distinct(self.edges(vertex, way).filter_map(|edge| match edge.weight() {
            Tie::Traffic(id) => Some(self.traffic(*id)),
            Tie::Relation(_) | Tie::Open { .. } => None,
        }))
    }
}

impl<'a> Channel<'a> {
    /// What is sent on it, or received from it.
    pub(crate) fn traffic(self, direction: messaging::Direction) -> Vec<Traffic<'a>> {
        self.catalog.traffic_at(Vertex::Channel(self.id), direction)
    }
}

impl<'a> Type<'a> {
    /// What any version of any type has to do with this one, in the order declared.
    pub(crate) fn incoming(self) -> impl Iterator<Item = Edge<'a>> {
        let edges = self.catalog.edges(Vertex::Type(self.id), Direction::Incoming);
        edges.filter_map(move |edge| {
            Edge::new(self.catalog, [edge.source(), edge.target()], edge.weight())
        })
    }

    /// Where services send any version of it, or receive one.
    pub(crate) fn traffic(self, direction: messaging::Direction) -> Vec<Traffic<'a>> {
        self.catalog.traffic_at(Vertex::Type(self.id), direction)
    }
}

impl<'a> Definition<'a> {
    fn ties(self) -> impl Iterator<Item = &'a graph::Edge<Tie>> {
        // Relations are added first, definition by definition, so those of one lie together.
        let (all, own) = (self.catalog.graph.raw_edges(), (self.id.of.0, self.id.version));
        let from = |edge: &graph::Edge<Tie>| match &edge.weight {
            Tie::Relation(Declared { from_version, .. }) | Tie::Open { from_version, .. } => {
                (edge.source().index(), *from_version)
            }
            Tie::Traffic(_) => (usize::MAX, 0),
        };
        let edges = all[all.partition_point(|edge| from(edge) < own)..].iter();
        edges.take_while(move |edge| from(edge) == own)
    }

    pub(crate) fn outgoing(self) -> impl Iterator<Item = Edge<'a>> {
        self.ties().filter_map(move |edge| {
            Edge::new(self.catalog, [edge.source(), edge.target()], &edge.weight)
        })
    }

    /// Each of its links, once with each type that it lists, or once with None if it lists none.
    pub(crate) fn link_edges(self) -> impl Iterator<Item = (&'a Link, Option<Type<'a>>)> {
        self.ties().filter_map(move |tie| {
            if let Tie::Open { link, .. } = tie.weight {
                return Some((&self.data().links[link], None));
            }
            let edge = Edge::new(self.catalog, [tie.source(), tie.target()], &tie.weight)?;
            Some((edge.link()?, Some(edge.to)))
        })
    }
}

pub(super) fn build(catalog: &Catalog) -> DiGraph<Vertex, Tie> {
    let links = catalog.definitions().flat_map(|one| one.data().links.iter());
    let link_edges: usize = links.map(|link| link.targets.len().max(1)).sum();
    let relations = uses::of_all(catalog);
    let edges = link_edges + relations.iter().map(|used| used.len()).sum::<usize>();
    let mut graph = DiGraph::with_capacity(catalog.types().len() + 1, edges);
    let nodes: Vec<_> = catalog.types().map(|ty| graph.add_node(Vertex::Type(ty.id))).collect();
    let unlisted = graph.add_node(Vertex::Unlisted);
    for (from, others) in catalog.definitions().zip(relations) {
        let (source, from_version) = (nodes[from.id.of.0], from.id.version);
        let tie =
            |relation, to_version| Tie::Relation(Declared { relation, from_version, to_version });
        for (place, link) in from.data().links.iter().enumerate() {
            if link.targets.is_empty() {
                graph.add_edge(source, unlisted, Tie::Open { from_version, link: place });
            }
            let Link { required, multiple, .. } = *link;
            for target in &link.targets {
                let relation = Relation {
                    kind: RelationKind::Link,
                    label: link.name.clone(),
                    required,
                    multiple,
                };
                graph.add_edge(source, nodes[target.0], tie(relation, None));
            }
        }
        for (to, relation) in others.iter() {
            graph.add_edge(source, nodes[to.of.0], tie(relation.clone(), Some(to.version)));
        }
    }
    graph
}
