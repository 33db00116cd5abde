//! Works out what flattening would give, without doing it: which targets are recursive, how big
//! each would be, and which documents would be past a limit. A *target* is a schema that a
//! reference leads to.
//!
//! Flattening inlines each target wherever it is referred to, except that a recursive target is
//! written only once, under the `$defs` of the result.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeRef};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::finding::Finding;
use crate::schema::size::WrittenSize;
use crate::schema::{Schema, SchemaSet};
use crate::source::Limits;

/// A flattened schema may have this many times `Limits::nesting` levels of subschemas. There must
/// be a limit, because indentation makes its text grow with the square of its depth.
const DEPTH_FACTOR: usize = 4;

/// The measures of a schema once its targets are inlined.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// This is the size, in which each JSON value counts as one and a long text as more.
    nodes: usize,
    /// The longest chain of references from the schema has this many links.
    chain_length: usize,
    /// The deepest of those references stands inside this many levels of subschemas.
    depth: usize,
}

#[derive(Default)]
struct Node {
    extent: Extent,
    is_recursive: bool,
}

/// This graph has a node for each target, in their order, and then one for each document. It has an
/// edge for each reference, whose weight is the depth at which that stands in its schema.
type Graph = DiGraph<Node, usize>;

/// Records the sizes and the recursive targets in `set`. Returns a finding for each document that
/// is past a limit.
pub(super) fn measure(set: &mut SchemaSet, limits: &Limits) -> Vec<Finding> {
    let targets: Vec<_> = set.targets.iter().map(|target| set.at(&target.location)).collect();
    let roots: Vec<_> = set.roots().collect();

    let target_sizes: Vec<_> = targets.par_iter().copied().map(WrittenSize::of_target).collect();
    let root_sizes: Vec<_> = roots
        .par_iter()
        .map(|root| root.derive_following((), |root, ()| WrittenSize::of_root(root)))
        .collect();

    let mut graph = build_graph(target_sizes.iter().chain(root_sizes.iter().map(Arc::as_ref)));
    inline_targets(&mut graph);
    let has_recursion = graph.node_weights().any(|node| node.is_recursive);

    let mut findings = Vec::new();
    let mut too_big = FxHashSet::default();
    for (node, schema) in schemas_to_check(set, &targets, &roots) {
        if too_big.contains(&schema.document) {
            continue;
        }
        let extent =
            if has_recursion { with_recursive_targets(&graph, node) } else { graph[node].extent };
        if let Some(finding) = check_limits(extent, limits) {
            findings.push(schema.mark(finding));
            too_big.insert(schema.document);
        }
    }

    set.too_big = too_big;
    set.written_sizes = root_sizes;
    for (target, node) in set.targets.iter_mut().zip(graph.node_indices()) {
        target.is_recursive = graph[node].is_recursive;
        target.flat_nodes = graph[node].extent.nodes;
        target.refers_to = graph.neighbors(node).map(NodeIndex::index).collect();
    }
    findings
}

fn build_graph<'a>(sizes: impl Iterator<Item = &'a WrittenSize>) -> Graph {
    let mut graph = Graph::new();
    let mut edges = Vec::new();
    for size in sizes {
        let extent = Extent { nodes: size.nodes, ..Extent::default() };
        let node = graph.add_node(Node { extent, is_recursive: false });
        for reference in &size.references {
            edges.push((node, NodeIndex::new(reference.target), reference.depth));
        }
    }
    graph.extend_with_edges(edges);
    graph
}

/// Marks the recursive nodes, and adds to the extent of each node the targets that it would inline.
fn inline_targets(graph: &mut Graph) {
    // Each component comes after those that it refers to, so their extents are already final.
    for component in kosaraju_scc(&*graph) {
        let is_cycle = component.len() > 1 || graph.contains_edge(component[0], component[0]);
        for &node in &component {
            graph[node].is_recursive = is_cycle;
        }

        for &node in &component {
            let mut extent = graph[node].extent;
            for edge in graph.edges(node) {
                let target = &graph[edge.target()];
                if !target.is_recursive {
                    extent.nodes = extent.nodes.saturating_add(target.extent.nodes);
                    extent.chain_length = extent.chain_length.max(target.extent.chain_length + 1);
                    extent.depth = extent.depth.max(target.extent.depth + edge.weight());
                }
            }
            graph[node].extent = extent;
        }
    }
}

/// Returns the schemas that must be within the limits, each with its node. They are the roots of
/// the documents, except that a container, such as an AsyncAPI document, is not a schema, so the
/// targets in it are checked instead.
fn schemas_to_check<'a>(
    set: &SchemaSet,
    targets: &[Schema<'a>],
    roots: &[Schema<'a>],
) -> Vec<(NodeIndex, Schema<'a>)> {
    let mut schemas = Vec::new();
    for (index, &target) in targets.iter().enumerate() {
        if set.is_container(target.document) {
            schemas.push((NodeIndex::new(index), target));
        }
    }
    for (index, &root) in roots.iter().enumerate() {
        if !set.is_container(root.document) {
            schemas.push((NodeIndex::new(targets.len() + index), root));
        }
    }
    schemas
}

/// Returns the extent of `start` together with each recursive target that it reaches, counted once.
fn with_recursive_targets(graph: &Graph, start: NodeIndex) -> Extent {
    let mut extent = graph[start].extent;
    let mut search = Dfs::new(graph, start);
    while let Some(index) = search.next(graph) {
        let reached = &graph[index];
        if reached.is_recursive {
            extent.nodes = extent.nodes.saturating_add(reached.extent.nodes);
            extent.chain_length = extent.chain_length.max(reached.extent.chain_length);
            extent.depth = extent.depth.max(reached.extent.depth);
        }
    }
    extent
}

/// Returns a finding for the first limit that `extent` is past.
fn check_limits(extent: Extent, limits: &Limits) -> Option<Finding> {
    if extent.chain_length > limits.nesting {
        let message = "a chain of `$ref`s from here is too long";
        return Some(Limits::exceeded(message, "nesting", limits.nesting));
    }

    if extent.depth > limits.nesting.saturating_mul(DEPTH_FACTOR) {
        let message = format!(
            "flattened, this schema nests more than {DEPTH_FACTOR} times as deep as a document may"
        );
        return Some(Limits::exceeded(&message, "nesting", limits.nesting));
    }

    if extent.nodes > limits.schema_nodes {
        let message = "this schema is too big once its `$ref`s are flattened";
        return Some(Limits::exceeded(message, "schema_nodes", limits.schema_nodes));
    }
    None
}
