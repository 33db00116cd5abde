//! The graph: types as nodes, and the relations that each version declares as edges.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use petgraph::Direction;
use petgraph::graph::{self, DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rayon::prelude::*;

use super::{Catalog, Definition, DefinitionId, Link, Relation, RelationKind, Type, TypeId};
use crate::schema::{Meaning, Schema, Shape, keyword};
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
    let mut uses = Uses { from, followed: HashMap::new(), found: Vec::new() };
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
    /// How often each of its own definitions has been entered.
    followed: HashMap<Meaning, usize>,
    found: Vec<(DefinitionId, Relation)>,
}

/// A schema that is still to be searched.
#[derive(Clone)]
struct Stop<'a> {
    schema: Schema<'a>,
    /// What a reference in it would be.
    relation: Relation,
    /// All that is said of its value, as long as that value is required.
    whole: Option<Rc<Shape<'a>>>,
    /// The definitions that were entered on the way.
    within: Vec<Meaning>,
}

impl<'a> Uses<'a> {
    fn search(&mut self, schema: Schema<'a>, relation: Relation) {
        let catalog = self.from.catalog;
        let whole = Some(Rc::new(Shape::of(schema)));
        let mut waiting = vec![Stop { schema, relation, whole, within: Vec::new() }];
        while let Some(stop) = waiting.pop() {
            let first = waiting.len();
            if let Some(target) = stop.schema.target() {
                let other = catalog.owner(target).filter(|owner| owner.id != self.from.id);
                match catalog.defined_by(target).or(other) {
                    Some(to) => self.found.push((to.id, stop.relation.clone())),
                    None if self.enters(target, &stop.within) => {
                        let within = [&stop.within[..], &[target.meaning()]].concat();
                        waiting.push(Stop { schema: target, within, ..stop.clone() });
                    }
                    None => {}
                }
            }
            let mut required = None;
            for (keyword, step, inner) in keyword::subschemas(stop.schema.value) {
                let is_leaf = keyword::subschemas(inner).next().is_none();
                let inner = stop.schema.with(inner);
                let is_void = keyword != "properties" && !stop.schema.heeds(keyword);
                if !(keyword::DEFINITIONS.contains(&keyword)
                    || is_void
                    || is_leaf && inner.target().is_none())
                {
                    let required = required.get_or_insert_with(|| {
                        stop.whole.iter().flat_map(|whole| whole.required()).collect()
                    });
                    waiting.push(stop.descend(inner, keyword, step, required));
                }
            }
            waiting[first..].reverse();
        }
    }

    /// Each way to a definition is a use of its own. The ways multiply, so the many and the deep ones
    /// are left out once there is one.
    fn enters(&mut self, definition: Schema, within: &[Meaning]) -> bool {
        const MOST_WAYS: usize = 32;
        const DEEPEST: usize = 4;
        let count = self.followed.entry(definition.meaning()).or_default();
        let is_new_way =
            *count < MOST_WAYS && within.len() < DEEPEST && !within.contains(&definition.meaning());
        let enters = *count == 0 || is_new_way;
        *count += usize::from(enters);
        enters
    }
}

impl<'a> Stop<'a> {
    fn descend(
        &self,
        schema: Schema<'a>,
        keyword: &str,
        step: Option<Step>,
        required: &HashSet<&str>,
    ) -> Self {
        let mut inner = Stop { schema, ..self.clone() };
        match (keyword, step) {
            ("properties", Some(Step::Key(name))) => {
                inner.relation.label = super::outline::dotted(&self.relation.label, name);
                let whole = self.whole.as_ref().filter(|_| required.contains(name));
                inner.whole = whole.and_then(|whole| whole.field(name)).map(Rc::new);
            }
            ("allOf", _) => {}
            ("items" | "additionalProperties" | "patternProperties", _) => {
                inner.relation.multiple = true;
                inner.whole = self.whole.as_ref().map(|_| Rc::new(Shape::of(schema)));
            }
            _ => inner.whole = None,
        }
        inner.relation.required = inner.whole.is_some();
        inner
    }
}
