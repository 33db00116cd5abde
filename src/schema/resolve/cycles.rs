//! Finds references that lead back to their own schema without entering a field or an item.
//!
//! A schema may contain itself inside a field, because each step there uses up a part of the value.
//! In a loop such as `A: {allOf: [{$ref: A}]}` no step does, so a validator would follow it for
//! ever.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::finding::{Code, Finding};
use crate::schema::keyword::Subschema;
use crate::schema::{Schema, SchemaSet, keyword};

/// The subschemas under these keywords apply to the same value as the schema around them.
const IN_PLACE_KEYWORDS: [&str; 5] = ["allOf", "anyOf", "oneOf", "not", "if"];

/// Picks one schema with a reference from each such loop, records those in `set.looping_referrers`,
/// and returns a finding for each.
pub(super) fn mark_endless_loops(set: &mut SchemaSet) -> Vec<Finding> {
    let referrers = looping_referrers(set);
    let findings = referrers.iter().copied().filter_map(loop_finding).collect();
    set.looping_referrers = referrers.into_iter().map(Schema::identity).collect();
    findings
}

fn looping_referrers(set: &SchemaSet) -> Vec<Schema<'_>> {
    // Each schema that is referred to is a node. Each reference that applies to the same value as
    // that schema, and not to a field or an item, is an edge.
    let mut graph = DiGraph::<(), Schema>::new();
    for _ in &set.targets {
        graph.add_node(());
    }
    for (index, target) in set.targets.iter().enumerate() {
        add_edges(&mut graph, NodeIndex::new(index), set.at(&target.location));
    }

    // A component is a loop if its first node has an edge to any of its nodes, including itself.
    let mut referrers = Vec::new();
    for component in kosaraju_scc(&graph) {
        if let Some(edge) = component.iter().find_map(|&node| graph.find_edge(component[0], node)) {
            referrers.push(graph[edge]);
        }
    }
    referrers
}

/// Adds an edge from `node` for each reference in `schema` that applies to the same value.
fn add_edges<'a>(graph: &mut DiGraph<(), Schema<'a>>, node: NodeIndex, schema: Schema<'a>) {
    // A child that inherits from its parent only seems to loop. See `inheritance.rs`.
    if let Some(target) = schema.target_index()
        && !schema.inherits()
    {
        graph.add_edge(node, NodeIndex::new(target), schema);
    }

    for Subschema { keyword, value, .. } in keyword::subschemas(schema.value) {
        if IN_PLACE_KEYWORDS.contains(&keyword) {
            add_edges(graph, node, schema.with(value));
        }
    }
}

fn loop_finding(referrer: Schema) -> Option<Finding> {
    let reference = referrer.with(keyword::reference(referrer.value)?);
    let finding = Finding::new(Code::RefCycle, "this `$ref` leads back to itself")
        .help("a schema can contain itself only inside a field or an item");
    Some(reference.mark(finding))
}
