//! This folder has the catalog's graph, which records how types, services and channels are
//! connected.
//!
//! Its nodes are types, services and channels. Its edges are the relations that each version of a
//! type has to other types, and what each service sends and receives. This file defines the graph
//! and builds it. `uses.rs` finds the relations in a schema's references, `relations.rs` queries
//! the edges between types, and `traffic.rs` adds and queries those of services.

mod relations;
mod traffic;
mod uses;

use petgraph::Direction;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};

pub(crate) use relations::Edge;

use super::{Catalog, ChannelId, Definition, Relation, RelationKind, ServiceId, TrafficId, TypeId};

pub(super) type Graph = DiGraph<Node, Connection>;

/// Nodes are added in the order of these variants, so a node's index follows from its id.
#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    Type(TypeId),
    /// A link that lists no targets leads here. A link that may target any event is one of those.
    UnlistedTarget,
    Service(ServiceId),
    Channel(ChannelId),
}

/// This is what an edge of the graph stands for.
///
/// A node is a type with all its versions, so an edge from a type says which version it belongs to.
/// Each `from_version` and `to_version` is an index into the versions of the type at that end.
#[derive(Debug)]
pub(super) enum Connection {
    /// One type has a relation to another.
    Relation {
        relation: Relation,
        from_version: usize,
        /// This is `None` for a link, which is to any version of its target.
        to_version: Option<usize>,
    },
    /// A type declares a link that lists no targets. The edge leads to [`Node::UnlistedTarget`].
    LinkWithoutTargets {
        from_version: usize,
        /// This is an index into the links of that version.
        link_index: usize,
    },
    /// A service sends or receives something.
    Traffic(TrafficId),
}

/// Builds the graph of the catalog's types. Services and channels are added to it later.
///
/// The edges are added definition by definition, in the order of their ids.
/// `Definition::stored_edges` relies on that for its binary search.
pub(super) fn build(catalog: &Catalog) -> Graph {
    let uses_by_definition = uses::of_every_definition(catalog);

    let links = catalog.definitions().flat_map(|definition| definition.data().links.iter());
    let link_edge_count: usize = links.map(|link| link.targets.len().max(1)).sum();
    let use_count: usize = uses_by_definition.iter().map(|uses| uses.len()).sum();
    let mut graph = Graph::with_capacity(catalog.types().len() + 1, link_edge_count + use_count);

    for ty in catalog.types() {
        graph.add_node(Node::Type(ty.id));
    }
    graph.add_node(Node::UnlistedTarget);

    for (definition, uses) in catalog.definitions().zip(uses_by_definition) {
        add_links(&mut graph, definition);
        add_uses(&mut graph, definition, &uses);
    }
    graph
}

/// Adds an edge for each target of each link that `definition` declares.
fn add_links(graph: &mut Graph, definition: Definition) {
    let catalog = definition.catalog;
    let from = catalog.node_index(Node::Type(definition.id.of));
    let from_version = definition.id.version;

    for (link_index, link) in definition.data().links.iter().enumerate() {
        if link.targets.is_empty() {
            let to = catalog.node_index(Node::UnlistedTarget);
            graph.add_edge(from, to, Connection::LinkWithoutTargets { from_version, link_index });
        }

        for target in &link.targets {
            let relation = Relation {
                kind: RelationKind::Link,
                label: link.name.clone(),
                required: link.required,
                multiple: link.multiple,
            };
            let connection = Connection::Relation { relation, from_version, to_version: None };
            graph.add_edge(from, catalog.node_index(Node::Type(*target)), connection);
        }
    }
}

/// Adds an edge for each relation of `definition` that is not a link, such as a `$ref` to another
/// type.
fn add_uses(graph: &mut Graph, definition: Definition, uses: &[uses::Use]) {
    let catalog = definition.catalog;
    let from = catalog.node_index(Node::Type(definition.id.of));

    for used in uses {
        let connection = Connection::Relation {
            relation: used.relation.clone(),
            from_version: definition.id.version,
            to_version: Some(used.target.version),
        };
        graph.add_edge(from, catalog.node_index(Node::Type(used.target.of)), connection);
    }
}

impl Catalog {
    fn node_index(&self, node: Node) -> NodeIndex {
        let first_service = self.types.len() + 1;
        let index = match node {
            Node::Type(id) => id.0,
            Node::UnlistedTarget => self.types.len(),
            Node::Service(id) => first_service + id.0,
            Node::Channel(id) => first_service + self.services().len() + id.0,
        };
        NodeIndex::new(index)
    }

    /// Returns the edges that enter or leave `node`, in the order in which they were added.
    fn edges_at(
        &self,
        node: Node,
        direction: Direction,
    ) -> impl Iterator<Item = EdgeReference<'_, Connection>> {
        let newest_first: Vec<_> =
            self.graph.edges_directed(self.node_index(node), direction).collect();
        newest_first.into_iter().rev()
    }
}
