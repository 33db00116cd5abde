//! What an edit can reach. Each document gets a digest that changes when it does, or anything that its references
//! lead to. A watcher keeps what it has worked out from a schema for as long as that digest stays the same.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Digest, DocumentId, Identity, SchemaSet, digest_of};

/// One for each document. `referrers` are the values that have a reference, whether it leads anywhere or not.
pub(super) fn digests(set: &SchemaSet, referrers: &[(DocumentId, Identity)]) -> Vec<Digest> {
    let mut graph = DiGraph::<Digest, ()>::with_capacity(set.documents.len(), referrers.len());
    for (id, document) in set.documents.iter().enumerate() {
        let is_container = set.is_container(DocumentId(id));
        graph.add_node(digest_of((id, document.derived.serial(), set.languages[id], is_container)));
    }
    for (document, referrer) in referrers {
        let node = NodeIndex::new(document.0);
        let target = set.references.get(referrer).map(|at| (at, &set.targets[*at].location));
        graph[node] = digest_of((graph[node], referrer, target, set.outside.contains(referrer)));
        if let Some((_, location)) = target {
            graph.add_edge(node, NodeIndex::new(location.document.0), ());
        }
    }
    // With these, what a schema means also depends on those that refer to it.
    if set.scopes.has_any() || !set.embedded_languages.is_empty() {
        return vec![digest_of(Vec::from_iter(graph.node_weights())); set.documents.len()];
    }
    // Components come with those that they depend on first.
    for component in kosaraju_scc(&graph) {
        let reached = component.iter().flat_map(|node| graph.neighbors(*node).chain([*node]));
        let digest = digest_of(Vec::from_iter(reached.map(|node| graph[node])));
        component.into_iter().for_each(|node| graph[node] = digest);
    }
    graph.node_weights().copied().collect()
}
