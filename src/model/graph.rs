//! The graph: types as nodes, and the relations that each version declares as edges.

use std::collections::HashSet;

use petgraph::Direction;
use petgraph::graph::{self, DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rayon::prelude::*;

use super::{Catalog, Definition, DefinitionId, Link, Relation, RelationKind, Type, TypeId};
use crate::schema::{Identity, Schema, keyword};
use crate::source::Step;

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
    fn new(catalog: &'a Catalog, ends: [NodeIndex; 2], declared: &'a Declared) -> Self {
        let [from, to] = ends.map(|node| catalog.get(catalog.graph[node]));
        let Declared { relation, from_version, to_version } = declared;
        Edge { from: from.at(*from_version), to, relation, to_version: *to_version }
    }
}

impl<'a> Type<'a> {
    /// What any version of any type has to do with this one, in the order declared.
    pub(crate) fn incoming(self) -> impl Iterator<Item = Edge<'a>> {
        let edges =
            self.catalog.graph.edges_directed(NodeIndex::new(self.id.0), Direction::Incoming);
        // petgraph gives the newest edge first.
        let edges = edges.collect::<Vec<_>>().into_iter().rev();
        edges
            .map(move |edge| Edge::new(self.catalog, [edge.source(), edge.target()], edge.weight()))
    }
}

impl<'a> Definition<'a> {
    pub(crate) fn outgoing(self) -> impl Iterator<Item = Edge<'a>> {
        // Edges are added definition by definition, so those of one lie together.
        let (all, own) = (self.catalog.graph.raw_edges(), (self.id.of.0, self.id.version));
        let from = |edge: &graph::Edge<Declared>| (edge.source().index(), edge.weight.from_version);
        let edges = all[all.partition_point(|edge| from(edge) < own)..].iter();
        let edges = edges.take_while(move |edge| from(edge) == own);
        edges.map(move |edge| Edge::new(self.catalog, [edge.source(), edge.target()], &edge.weight))
    }
}

pub(super) fn build(catalog: &Catalog) -> DiGraph<TypeId, Declared> {
    let mut graph = DiGraph::new();
    let nodes: Vec<_> = catalog.types().map(|ty| graph.add_node(ty.id)).collect();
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
                Declared { relation, from_version: from.id.version, to_version },
            );
        }
    }
    graph
}

fn uses(from: Definition) -> Vec<(DefinitionId, Relation)> {
    let mut uses = Uses { from, followed: HashSet::new(), found: Vec::new() };
    let whole = Relation {
        kind: RelationKind::Uses,
        label: String::new(),
        required: true,
        multiple: false,
    };
    uses.search(from.schema(), whole.clone());
    for operation in &from.data().operations {
        let first = uses.found.len();
        uses.search(from.catalog.schemas.at(&operation.signature), whole.clone());
        uses.found[first..]
            .iter_mut()
            .for_each(|(_, relation)| relation.label.clone_from(&operation.name));
    }
    let mut seen = HashSet::new();
    uses.found.retain(|(to, relation)| seen.insert((*to, relation.label.clone())));
    uses.found
}

/// Finds the other types that one definition's schema refers to.
struct Uses<'a> {
    from: Definition<'a>,
    followed: HashSet<Identity>,
    found: Vec<(DefinitionId, Relation)>,
}

impl<'a> Uses<'a> {
    fn search(&mut self, root: Schema<'a>, at_root: Relation) {
        let catalog = self.from.catalog;
        // Each schema waits with the relation that a reference in it would be.
        let mut waiting = vec![(root, at_root)];
        while let Some((schema, here)) = waiting.pop() {
            let first = waiting.len();
            if let Some(target) = schema.target() {
                let other = catalog.owner(target).filter(|owner| owner.id != self.from.id);
                match catalog.defined_by(target).or(other) {
                    Some(to) => self.found.push((to.id, here.clone())),
                    None if self.followed.insert(target.identity()) => {
                        waiting.push((target, here.clone()));
                    }
                    None => {}
                }
            }
            for (keyword, step, inner) in keyword::subschemas(schema.value) {
                let is_leaf = keyword::subschemas(inner).next().is_none();
                let inner = schema.with(inner);
                if !(keyword::DEFINITIONS.contains(&keyword) || is_leaf && inner.target().is_none())
                {
                    waiting.push((inner, descend(&here, schema, keyword, step)));
                }
            }
            waiting[first..].reverse();
        }
    }
}

fn descend(outer: &Relation, schema: Schema, keyword: &str, step: Option<Step>) -> Relation {
    let mut inner = outer.clone();
    match (keyword, step) {
        ("properties", Some(Step::Key(name))) => {
            inner.label = super::outline::dotted(&outer.label, name);
            inner.required &= schema.list("required").any(|listed| listed.value == name);
        }
        ("allOf", _) => {}
        ("items" | "additionalProperties" | "patternProperties", _) => inner.multiple = true,
        _ => inner.required = false,
    }
    inner
}
