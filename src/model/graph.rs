//! The graph. Types, services and channels are its nodes. Its edges are the relations that each version
//! of a type declares, and what each service sends and receives.

use petgraph::Direction;
use petgraph::graph::{self, DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rayon::prelude::*;

use super::messaging::{self, Channel, ChannelId, ServiceId, Traffic, TrafficId};
use super::uses::uses;
use super::{Catalog, Definition, Link, Relation, RelationKind, Type, TypeId};

/// The types come first, then the services, then the channels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Vertex {
    Type(TypeId),
    Service(ServiceId),
    Channel(ChannelId),
}

#[derive(Debug)]
pub(super) enum Tie {
    Relation(Declared),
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
        self.from.link(&self.relation.label).filter(|_| self.is_link())
    }

    /// The version that is referred to, unless any will do.
    pub(crate) fn to_version(self) -> Option<Definition<'a>> {
        self.to_version.map(|version| self.to.at(version))
    }
}

impl<'a> Edge<'a> {
    /// None for an edge to or from a service.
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
            Vertex::Service(id) => self.types.len() + id.0,
            Vertex::Channel(id) => self.types.len() + self.services().len() + id.0,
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
        let way = if direction == messaging::Direction::Send {
            Direction::Incoming
        } else {
            Direction::Outgoing
        };
        messaging::distinct(self.edges(vertex, way).filter_map(|edge| match edge.weight() {
            Tie::Traffic(id) => Some(self.traffic(*id)),
            Tie::Relation(_) => None,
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
    pub(crate) fn outgoing(self) -> impl Iterator<Item = Edge<'a>> {
        // Relations are added first, definition by definition, so those of one lie together.
        let (all, own) = (self.catalog.graph.raw_edges(), (self.id.of.0, self.id.version));
        let from = |edge: &graph::Edge<Tie>| match &edge.weight {
            Tie::Relation(declared) => (edge.source().index(), declared.from_version),
            Tie::Traffic(_) => (usize::MAX, 0),
        };
        let edges = all[all.partition_point(|edge| from(edge) < own)..].iter();
        let edges = edges.take_while(move |edge| from(edge) == own);
        edges.filter_map(move |edge| {
            Edge::new(self.catalog, [edge.source(), edge.target()], &edge.weight)
        })
    }
}

pub(super) fn build(catalog: &Catalog) -> DiGraph<Vertex, Tie> {
    let mut graph = DiGraph::new();
    let nodes: Vec<_> = catalog.types().map(|ty| graph.add_node(Vertex::Type(ty.id))).collect();
    let definitions: Vec<_> = catalog.definitions().collect();
    let relations = definitions.par_iter().map(|from| match &from.data().relations {
        Some(declared) => declared
            .iter()
            .map(|(to, relation)| (catalog.get(*to).latest().id, relation.clone()))
            .collect(),
        None => uses(*from),
    });
    for (from, others) in definitions.iter().zip(relations.collect::<Vec<_>>()) {
        let links = from.data().links.iter().flat_map(|link| {
            let Link { required, multiple, .. } = *link;
            let relation =
                Relation { kind: RelationKind::Link, label: link.name.clone(), required, multiple };
            link.targets.iter().map(move |target| (*target, None, relation.clone()))
        });
        let others = others.into_iter().map(|(to, relation)| (to.of, Some(to.version), relation));
        for (to, to_version, relation) in links.chain(others) {
            graph.add_edge(
                nodes[from.id.of.0],
                nodes[to.0],
                Tie::Relation(Declared { relation, from_version: from.id.version, to_version }),
            );
        }
    }
    graph
}
