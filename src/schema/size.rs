//! Measures schemas, both as they are written and as they would be if they were flattened.
//!
//! Flattening replaces each `$ref` with its target, and can make a small schema huge. So the size
//! of the result is worked out first, without flattening. Sizes are in *nodes*: each JSON value is
//! one node, and long text counts as more.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::Schema;
use super::keyword::{self, Holds, Subschema};

/// Text counts as one more node for this many bytes, so that long strings cannot multiply
/// unnoticed.
const BYTES_PER_NODE: usize = 32;

/// The size of one schema or of several, in nodes.
#[derive(Clone, Copy, Default)]
pub(crate) struct FlatSize {
    /// This is the size before flattening.
    pub(crate) written: usize,
    pub(crate) flattened: usize,
    /// This many nodes of `flattened` are copies of recursive schemas that are also published in
    /// files of their own.
    pub(crate) repeated: usize,
}

impl FlatSize {
    /// Measures `root`. `is_published` says whether a schema has a file of its own in the output.
    pub(crate) fn of(root: Schema, is_published: &dyn Fn(Schema) -> bool) -> FlatSize {
        FlatSize::count_up_to(root, is_published, usize::MAX)
    }

    /// Returns whether `root` would have at most `max_nodes` if it were flattened.
    pub(crate) fn is_at_most(root: Schema, max_nodes: usize) -> bool {
        FlatSize::count_up_to(root, &|_| false, max_nodes).flattened <= max_nodes
    }

    /// Measures `root`, but stops counting once `flattened` is past `max_nodes`.
    fn count_up_to(
        root: Schema,
        is_published: &dyn Fn(Schema) -> bool,
        max_nodes: usize,
    ) -> FlatSize {
        let set = root.set;
        let written = match set.written_sizes.get(root.document.0) {
            Some(of_document) if root.is_document_root() => Arc::clone(of_document),
            _ => Arc::new(WrittenSize::of_root(root)),
        };
        let mut size = FlatSize { written: written.nodes, flattened: written.nodes, repeated: 0 };

        // A target that is not recursive is inlined wherever it is referred to.
        for reference in &written.references {
            let target = &set.targets[reference.target];
            if !target.is_recursive {
                size.flattened = size.flattened.saturating_add(target.flat_nodes);
            }
        }

        // A recursive target is written once, under the root's `$defs`, however it is reached.
        let mut pending: Vec<_> = written.references.iter().map(|one| one.target).collect();
        let mut seen = FxHashSet::default();
        while size.flattened <= max_nodes
            && let Some(index) = pending.pop()
        {
            if !seen.insert(index) {
                continue;
            }
            let target = &set.targets[index];
            pending.extend(&target.refers_to);

            if target.is_recursive {
                size.flattened = size.flattened.saturating_add(target.flat_nodes);
                if is_published(set.at(&target.location)) {
                    size.repeated += target.flat_nodes;
                }
            }
        }
        size
    }
}

/// The size of a schema before its references are inlined, and those references.
#[derive(Debug, Default)]
pub(super) struct WrittenSize {
    pub(super) nodes: usize,
    pub(super) references: Vec<WrittenReference>,
}

#[derive(Debug)]
pub(super) struct WrittenReference {
    /// This is an index into `SchemaSet::targets`.
    pub(super) target: usize,
    /// The reference is inside this many levels of subschemas.
    pub(super) depth: usize,
}

/// Says whether the `definitions` and `$defs` of a schema are measured with it. Flattening keeps
/// those of the root, and drops all others.
#[derive(Clone, Copy, PartialEq)]
enum Definitions {
    Kept,
    Dropped,
}

impl WrittenSize {
    /// Measures a schema that is to be flattened.
    pub(super) fn of_root(schema: Schema) -> WrittenSize {
        let mut size = WrittenSize::default();
        size.add(schema, Definitions::Kept, 0);
        size
    }

    /// Measures a schema that is to be inlined into another.
    pub(super) fn of_target(schema: Schema) -> WrittenSize {
        let mut size = WrittenSize::default();
        size.add(schema, Definitions::Dropped, 0);
        size
    }

    fn add(&mut self, schema: Schema, definitions: Definitions, depth: usize) {
        if let Some(nodes) = schema.set.self_contained.get(&schema.identity()) {
            self.nodes += nodes;
            return;
        }

        self.nodes += size_without_subschemas(schema.value);
        if let Some(target) = schema.target_index() {
            self.references.push(WrittenReference { target, depth });
        }

        for Subschema { keyword, value, .. } in keyword::subschemas(schema.value) {
            if definitions == Definitions::Kept || !keyword::DEFINITIONS.contains(&keyword) {
                self.add(schema.with(value), Definitions::Dropped, depth + 1);
            }
        }
    }
}

/// Returns the size of `schema` without the schemas inside it, and without its private keys.
pub(super) fn size_without_subschemas(schema: &Value) -> usize {
    let mut nodes = 1;
    for (key, value) in keyword::entries(schema) {
        if !keyword::is_private(key) && keyword::holds(key) == Holds::Data {
            nodes += data_size(value);
        }
    }
    nodes
}

/// Returns the size of any JSON value, in nodes.
pub(crate) fn data_size(value: &Value) -> usize {
    let content = match value {
        Value::String(text) => text.len() / BYTES_PER_NODE,
        Value::Array(items) => items.iter().map(data_size).sum(),
        Value::Object(entries) => {
            entries.iter().map(|(key, inner)| key.len() / BYTES_PER_NODE + data_size(inner)).sum()
        }
        _ => 0,
    };
    1 + content
}
