//! Lets the watcher, `serve --watch`, reuse what was worked out from a schema before an edit.
//!
//! Results are stored with the schema's document, which the watcher keeps for as long as its file
//! does not change. Without a watcher, nothing is stored and the work is simply done.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{DocumentId, Identity, Schema, SchemaSet};
use crate::source::{Digest, digest_of};

impl<'a> Schema<'a> {
    /// Returns `work(self, &input)`, which is reused until the schema's file or `input` changes.
    ///
    /// `work` must not follow references, though nothing enforces that. `work` is a function
    /// pointer, so it cannot capture an input that is missing from the key. A schema keeps one
    /// result of each type `T`, so give each kind of work a type of its own.
    pub(crate) fn derive<I: Hash, T: Any + Send + Sync>(
        self,
        input: I,
        work: fn(Schema<'a>, &I) -> T,
    ) -> Arc<T> {
        let key = (&input, self.language());
        self.source().derived.get_or_insert_with(self.value, key, || work(self, &input))
    }

    /// This is like [`derive`](Self::derive), but `work` may follow references. The result is also
    /// dropped when a file that they lead to changes.
    pub(crate) fn derive_following<I: Hash, T: Any + Send + Sync>(
        self,
        input: I,
        work: fn(Schema<'a>, &I) -> T,
    ) -> Arc<T> {
        let Some(dependencies) = self.set.dependency_digests.get(self.document.0) else {
            return Arc::new(work(self, &input));
        };
        let key = (&input, self.language(), self.scope, dependencies);
        self.source().derived.get_or_insert_with(self.value, key, || work(self, &input))
    }
}

/// An input for [`Schema::derive`] that cannot be hashed, or is too big to hash for every schema.
pub(crate) struct HashedAs<T, K> {
    pub(crate) value: T,
    /// This is hashed instead. It must change whenever `value` could give another result.
    pub(crate) key: K,
}

impl<T, K: Hash> Hash for HashedAs<T, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key.hash(state);
    }
}

/// A schema that has a reference, whether or not that leads anywhere, or a string in a
/// discriminator's `mapping` that names a schema.
pub(super) struct Referrer {
    pub(super) document: DocumentId,
    pub(super) identity: Identity,
}

/// Returns a digest for each document of `set`. A digest changes when its document changes, and
/// when any document changes that can be reached from there by references.
pub(super) fn dependency_digests(set: &SchemaSet, referrers: &[Referrer]) -> Vec<Digest> {
    let mut graph = document_graph(set, referrers);

    // With dynamic references, or with a schema inside a file of another draft, what a schema means
    // also depends on those that refer to it. Every edit is then taken to affect every document.
    if set.scopes.has_any() || !set.embedded_languages.is_empty() {
        let everything = digest_of(Vec::from_iter(graph.node_weights()));
        return vec![everything; set.documents.len()];
    }

    // Documents that refer to each other form a component, and share a digest. Each component comes
    // after those that it refers to, so their digests are already final.
    for component in kosaraju_scc(&graph) {
        let mut parts = Vec::new();
        for &node in &component {
            parts.extend(graph.neighbors(node).map(|neighbor| graph[neighbor]));
            parts.push(graph[node]);
        }

        let digest = digest_of(parts);
        for node in component {
            graph[node] = digest;
        }
    }
    graph.node_weights().copied().collect()
}

/// Returns a graph with a node for each document and an edge for each reference. The weight of a
/// node is a digest of that document alone, and of where its references lead.
fn document_graph(set: &SchemaSet, referrers: &[Referrer]) -> DiGraph<Digest, ()> {
    let mut graph = DiGraph::with_capacity(set.documents.len(), referrers.len());
    for (index, document) in set.documents.iter().enumerate() {
        // A file that is parsed again gets a new serial number, so its content need not be hashed.
        let serial = document.derived.serial();
        let is_container = set.is_container(DocumentId(index));
        graph.add_node(digest_of((index, serial, set.languages[index], is_container)));
    }

    for Referrer { document, identity } in referrers {
        let target_index = set.references.get(identity);
        let target = target_index.map(|&index| &set.targets[index].location);
        let is_outside = set.outside_referrers.contains(identity);

        let node = NodeIndex::new(document.0);
        graph[node] = digest_of((graph[node], identity, target_index, target, is_outside));
        if let Some(target) = target {
            graph.add_edge(node, NodeIndex::new(target.document.0), ());
        }
    }
    graph
}
