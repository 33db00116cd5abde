//! This file puts services and channels into the catalog's graph, and answers who sends and
//! receives what.
//!
//! *Traffic* is one event that one service sends or receives on one channel. What a service sends
//! has an edge from the service to the event, and another to the channel. What it receives has
//! those two edges in the opposite direction.

use petgraph::graph::NodeIndex;

use super::{Connection, Node};
use crate::model::messaging::without_duplicates;
use crate::model::{Catalog, Channel, Direction, Traffic, TrafficId, Type};

/// This is an edge that is yet to be added to the graph.
struct NewEdge {
    from: NodeIndex,
    to: NodeIndex,
    traffic: TrafficId,
}

impl Catalog {
    /// Adds a node for each service and each channel, and the edges of all their traffic.
    pub(in crate::model) fn add_traffic_to_graph(&mut self) {
        let mut nodes: Vec<_> = self.services().map(|service| Node::Service(service.id)).collect();
        nodes.extend(self.channels().map(|channel| Node::Channel(channel.id)));

        let mut edges = Vec::new();
        for service in self.services() {
            for action_index in 0..service.latest().actions.len() {
                for traffic in service.traffic_of(action_index) {
                    edges.extend(self.edges_for(traffic));
                }
            }
        }

        for node in nodes {
            self.graph.add_node(node);
        }
        for edge in edges {
            self.graph.add_edge(edge.from, edge.to, Connection::Traffic(edge.traffic));
        }
    }

    /// Returns the edges between the service of `traffic` and its event and its channel, if it has
    /// those.
    fn edges_for(&self, traffic: Traffic) -> impl Iterator<Item = NewEdge> {
        let service = self.node_index(Node::Service(traffic.id.service));
        let event = traffic.event().map(|event| Node::Type(event.id));
        let channel = traffic.channel().map(|channel| Node::Channel(channel.id));

        event.into_iter().chain(channel).map(move |node| {
            let other = self.node_index(node);
            match traffic.action().direction {
                Direction::Send => NewEdge { from: service, to: other, traffic: traffic.id },
                Direction::Receive => NewEdge { from: other, to: service, traffic: traffic.id },
            }
        })
    }

    /// Returns what services send to the type or channel `node`, or what they receive from it.
    fn traffic_at(&self, node: Node, direction: Direction) -> Vec<Traffic<'_>> {
        if !self.has_services() {
            return Vec::new();
        }

        let edges = match direction {
            Direction::Send => self.edges_at(node, petgraph::Direction::Incoming),
            Direction::Receive => self.edges_at(node, petgraph::Direction::Outgoing),
        };
        without_duplicates(edges.filter_map(|edge| match edge.weight() {
            Connection::Traffic(id) => Some(self.traffic(*id)),
            Connection::Relation { .. } | Connection::LinkWithoutTargets { .. } => None,
        }))
    }
}

impl<'a> Channel<'a> {
    /// Returns what services send on this channel, or what they receive from it.
    pub(crate) fn traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        self.catalog.traffic_at(Node::Channel(self.id), direction)
    }
}

impl<'a> Type<'a> {
    /// Returns where services send any version of this type, or where they receive one.
    pub(crate) fn traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        self.catalog.traffic_at(Node::Type(self.id), direction)
    }
}
