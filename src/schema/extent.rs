//! What following every reference would come to, worked out without doing it: which schemas are
//! recursive, and which would flatten to something past the limits.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeRef};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::keyword::{self, Holds};
use super::{Schema, SchemaSet};
use crate::finding::{Code, Finding};
use crate::source::Limits;

/// Text weighs one node for this many bytes, so that long strings cannot multiply unnoticed.
const BYTES_PER_NODE: usize = 32;

/// Flattened, a schema may have this many times `nesting` levels of subschemas. Its text grows
/// with the square of its depth.
const DEPTH_FACTOR: usize = 4;

/// A schema once its references are inlined.
#[derive(Clone, Copy, Default)]
struct Extent {
    nodes: usize,
    /// The longest chain of references.
    chain: usize,
    depth: usize,
}

/// A schema before its references are inlined.
#[derive(Debug)]
pub(super) struct Written {
    nodes: usize,
    /// The target of each, and the depth at which it stands.
    references: Vec<(usize, usize)>,
}

impl Written {
    fn of(schema: Schema, is_root: bool) -> Written {
        let mut references = Vec::new();
        Written { nodes: own_size(schema, is_root, 0, &mut references), references }
    }
}

/// How many nodes some schemas have.
#[derive(Clone, Copy, Default)]
pub(crate) struct FlatSize {
    pub(crate) written: usize,
    pub(crate) flattened: usize,
    /// How much of that is recursive schemas that are published by themselves too.
    pub(crate) repeated: usize,
}

impl FlatSize {
    pub(crate) fn of(root: Schema, is_published: &dyn Fn(Schema) -> bool) -> FlatSize {
        FlatSize::up_to(root, is_published, usize::MAX)
    }

    pub(crate) fn is_at_most(root: Schema, most: usize) -> bool {
        FlatSize::up_to(root, &|_| false, most).flattened <= most
    }

    /// It stops counting once `flattened` is past `most`.
    fn up_to(root: Schema, is_published: &dyn Fn(Schema) -> bool, most: usize) -> FlatSize {
        let is_document = std::ptr::eq(root.value, &root.source().value);
        let own = match root.set.written.get(root.document.0) {
            Some(known) if is_document => known.clone(),
            _ => Arc::new(Written::of(root, true)),
        };
        let (written, references) = (own.nodes, &own.references);
        let targets = &root.set.targets;
        let mut waiting: Vec<_> = references.iter().map(|(target, _)| *target).collect();
        let inlined = waiting.iter().map(|at| &targets[*at]).filter(|target| !target.recursive);
        let mut size = FlatSize {
            written,
            flattened: inlined.fold(written, |sum, target| sum.saturating_add(target.nodes)),
            repeated: 0,
        };
        let mut seen = FxHashSet::default();
        while size.flattened <= most
            && let Some(next) = waiting.pop()
        {
            let target = &targets[next];
            if !seen.insert(next) {
                continue;
            }
            waiting.extend(&target.refers_to);
            if target.recursive {
                size.flattened = size.flattened.saturating_add(target.nodes);
                size.repeated +=
                    if is_published(root.set.at(&target.location)) { target.nodes } else { 0 };
            }
        }
        size
    }
}

/// Marks the recursive targets of `set`, and reports references that loop or run past a limit.
pub(super) fn measure(set: &mut SchemaSet, limits: &Limits) -> Vec<Finding> {
    // One node for each target, then one for each document; one edge for each reference, with
    // the depth at which it stands.
    let targets = set.targets.iter().map(|target| (set.at(&target.location), false));
    let schemas: Vec<_> = targets.chain(set.roots().map(|root| (root, true))).collect();
    let mut graph = DiGraph::<Extent, usize>::new();
    let mut edges = Vec::new();
    let sizes = schemas.par_iter().map(|&(schema, is_root)| match is_root {
        true => schema.derive_following((), |schema, ()| Written::of(schema, true)),
        false => Arc::new(Written::of(schema, false)),
    });
    let mut sizes: Vec<_> = sizes.collect();
    for written in &sizes {
        let node = graph.add_node(Extent { nodes: written.nodes, ..Extent::default() });
        let edge = |&(target, depth): &(usize, usize)| (node, NodeIndex::new(target), depth);
        edges.extend(written.references.iter().map(edge));
    }
    graph.extend_with_edges(edges);

    let mut recursive = vec![false; schemas.len()];
    // Components come with those that they depend on first.
    for component in kosaraju_scc(&graph) {
        let loops = component.len() > 1 || graph.contains_edge(component[0], component[0]);
        component.iter().for_each(|node| recursive[node.index()] = loops);
        for &node in &component {
            let inlined = graph.edges(node).filter(|edge| !recursive[edge.target().index()]);
            let inlined = inlined.map(|edge| (graph[edge.target()], *edge.weight()));
            graph[node] = inlined.fold(graph[node], |sum, (next, depth)| Extent {
                nodes: sum.nodes.saturating_add(next.nodes),
                chain: sum.chain.max(next.chain + 1),
                depth: sum.depth.max(next.depth + depth),
            });
        }
    }

    let loops = endless_loops(&schemas[..set.targets.len()]);
    let looping = loops.iter().map(|referrer| referrer.identity()).collect();
    let mut findings: Vec<_> = loops.into_iter().filter_map(loop_finding).collect();
    let mut too_big = FxHashSet::default();
    let any_recursive = recursive.contains(&true);
    // A container is no schema, so each schema in it is measured instead.
    let is_whole = |node: &NodeIndex| {
        let (schema, is_root) = schemas[node.index()];
        is_root != set.is_container(schema.document)
    };
    for node in graph.node_indices().filter(is_whole) {
        if too_big.contains(&schemas[node.index()].0.document) {
            continue;
        }
        let Extent { mut nodes, mut chain, mut depth } = graph[node];
        let mut reached = any_recursive.then(|| Dfs::new(&graph, node));
        // Each recursive schema is written once, beside the root.
        while let Some(next) = reached.as_mut().and_then(|search| search.next(&graph)) {
            if recursive[next.index()] {
                nodes = nodes.saturating_add(graph[next].nodes);
                chain = chain.max(graph[next].chain);
                depth = depth.max(graph[next].depth);
            }
        }
        let finding = if chain > limits.nesting {
            Limits::exceeded("a chain of `$ref`s from here is too long", "nesting", limits.nesting)
        } else if depth > limits.nesting.saturating_mul(DEPTH_FACTOR) {
            let what = format!(
                "flattened, this schema nests more than {DEPTH_FACTOR} times as deep as a document may"
            );
            Limits::exceeded(&what, "nesting", limits.nesting)
        } else if nodes > limits.schema_nodes {
            let what = "this schema is too big once its `$ref`s are flattened";
            Limits::exceeded(what, "schema_nodes", limits.schema_nodes)
        } else {
            continue;
        };
        findings.push(schemas[node.index()].0.mark(finding));
        too_big.insert(schemas[node.index()].0.document);
    }
    (set.looping, set.too_big) = (looping, too_big);
    set.written = sizes.split_off(set.targets.len());
    for (target, node) in set.targets.iter_mut().zip(graph.node_indices()) {
        (target.recursive, target.nodes) = (recursive[node.index()], graph[node].nodes);
        target.refers_to = graph.neighbors(node).map(|next| next.index()).collect();
    }
    findings
}

/// The size of `schema` as written, and the targets of its references. Definitions count only in
/// a root, since flattening leaves them out of what it inlines.
fn own_size(
    schema: Schema,
    is_root: bool,
    depth: usize,
    targets: &mut Vec<(usize, usize)>,
) -> usize {
    if let Some(size) = schema.set.self_contained.get(&schema.identity()) {
        return *size;
    }
    targets.extend(schema.target_index().map(|target| (target, depth)));
    let inner = keyword::subschemas(schema.value)
        .filter(|(keyword, ..)| is_root || !keyword::DEFINITIONS.contains(keyword))
        .map(|(.., inner)| own_size(schema.with(inner), false, depth + 1, targets));
    keywords_size(schema.value) + inner.sum::<usize>()
}

/// The size of `schema` without the schemas inside it.
pub(super) fn keywords_size(schema: &Value) -> usize {
    let keywords = schema.as_object().into_iter().flatten();
    let data =
        keywords.filter(|(key, _)| !keyword::is_private(key) && keyword::holds(key) == Holds::Data);
    1 + data.map(|(_, value)| data_size(value)).sum::<usize>()
}

/// How many nodes `value` counts as.
pub(crate) fn data_size(value: &Value) -> usize {
    1 + match value {
        Value::String(text) => text.len() / BYTES_PER_NODE,
        Value::Array(list) => list.iter().map(data_size).sum(),
        Value::Object(map) => {
            map.iter().map(|(key, inner)| key.len() / BYTES_PER_NODE + data_size(inner)).sum()
        }
        _ => 0,
    }
}

/// References that come back to their schema without entering a field or an item. A validator
/// would follow them for ever.
fn endless_loops<'a>(targets: &[(Schema<'a>, bool)]) -> Vec<Schema<'a>> {
    fn in_place<'a>(schema: Schema<'a>, found: &mut Vec<Schema<'a>>) {
        if schema.target_index().is_some() && !schema.inherits() {
            found.push(schema);
        }
        for (keyword, _, inner) in keyword::subschemas(schema.value) {
            if ["allOf", "anyOf", "oneOf", "not", "if"].contains(&keyword) {
                in_place(schema.with(inner), found);
            }
        }
    }
    let mut graph = DiGraph::<(), Schema>::new();
    let nodes: Vec<_> = targets.iter().map(|_| graph.add_node(())).collect();
    for (node, (schema, _)) in nodes.iter().zip(targets) {
        let mut found = Vec::new();
        in_place(*schema, &mut found);
        for referrer in found {
            referrer.target_index().map(|target| graph.add_edge(*node, nodes[target], referrer));
        }
    }
    let components = kosaraju_scc(&graph);
    let loops = components.iter().filter_map(|component| {
        let edge = component.iter().find_map(|next| graph.find_edge(component[0], *next))?;
        Some(graph[edge])
    });
    loops.collect()
}

fn loop_finding(referrer: Schema) -> Option<Finding> {
    let finding = Finding::new(Code::RefCycle, "this `$ref` leads back to itself")
        .help("a schema can contain itself only inside a field or an item");
    Some(referrer.with(keyword::reference(referrer.value)?).mark(finding))
}
