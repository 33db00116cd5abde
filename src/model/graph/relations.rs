//! This file answers which types a type is related to, by reading the edges of the catalog's graph.

use petgraph::Direction;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::{Connection, Node};
use crate::model::{Catalog, Definition, DefinitionId, Link, Relation, RelationKind, Type, TypeId};

/// This is an edge as petgraph stores it.
type StoredEdge = petgraph::graph::Edge<Connection>;

/// This is a relation from one version of a type to another type.
#[derive(Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub(crate) from: Definition<'a>,
    pub(crate) to: Type<'a>,
    pub(crate) relation: &'a Relation,
    to_version: Option<usize>,
}

impl<'a> Edge<'a> {
    /// Reads an edge of the graph. Returns `None` unless both its ends are types.
    fn new(
        catalog: &'a Catalog,
        source: NodeIndex,
        target: NodeIndex,
        connection: &'a Connection,
    ) -> Option<Self> {
        let Connection::Relation { relation, from_version, to_version } = connection else {
            return None;
        };
        Some(Edge {
            from: catalog.get(TypeId(source.index())).at(*from_version),
            to: catalog.get(TypeId(target.index())),
            relation,
            to_version: *to_version,
        })
    }

    /// Returns whether the relation is a link type that an event declares.
    pub(crate) fn is_link(&self) -> bool {
        self.relation.kind == RelationKind::Link
    }

    /// Returns the declaration that this edge comes from, if it is a link.
    pub(crate) fn link(&self) -> Option<&'a Link> {
        if self.is_link() { self.from.link(&self.relation.label) } else { None }
    }

    /// Returns the version that is referred to. A link has none, because any version will do.
    pub(crate) fn to_version(self) -> Option<Definition<'a>> {
        Some(self.to.at(self.to_version?))
    }
}

impl<'a> Type<'a> {
    /// Returns the relations that any version of any type has to this type, in the order declared.
    pub(crate) fn incoming(self) -> impl Iterator<Item = Edge<'a>> {
        let edges = self.catalog.edges_at(Node::Type(self.id), Direction::Incoming);
        edges.filter_map(move |edge| {
            Edge::new(self.catalog, edge.source(), edge.target(), edge.weight())
        })
    }
}

impl<'a> Definition<'a> {
    /// Returns the relations that this version has to types, in the order declared.
    pub(crate) fn outgoing(self) -> impl Iterator<Item = Edge<'a>> {
        self.stored_edges().filter_map(move |edge| {
            Edge::new(self.catalog, edge.source(), edge.target(), &edge.weight)
        })
    }

    /// Returns each link of this version once for each of its targets. A link that lists no targets
    /// is returned once, with `None`.
    pub(crate) fn link_edges(self) -> impl Iterator<Item = (&'a Link, Option<Type<'a>>)> {
        self.stored_edges().filter_map(move |stored| {
            if let Connection::LinkWithoutTargets { link_index, .. } = stored.weight {
                return Some((&self.data().links[link_index], None));
            }
            let edge = Edge::new(self.catalog, stored.source(), stored.target(), &stored.weight)?;
            Some((edge.link()?, Some(edge.to)))
        })
    }

    /// Returns the edges of the graph that belong to this version.
    fn stored_edges(self) -> impl Iterator<Item = &'a StoredEdge> {
        // The graph has the edges of each definition in turn, and then those of the services. A
        // binary search therefore finds them without going through the type's other versions.
        let edges = self.catalog.graph.raw_edges();
        let start = edges.partition_point(|edge| owner_of(edge).is_some_and(|id| id < self.id));
        edges[start..].iter().take_while(move |edge| owner_of(edge) == Some(self.id))
    }
}

/// Returns the definition that an edge belongs to. The edges of services belong to none.
fn owner_of(edge: &StoredEdge) -> Option<DefinitionId> {
    match edge.weight {
        Connection::Relation { from_version, .. }
        | Connection::LinkWithoutTargets { from_version, .. } => {
            Some(DefinitionId { of: TypeId(edge.source().index()), version: from_version })
        }
        Connection::Traffic(_) => None,
    }
}
