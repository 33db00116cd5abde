//! Tells whether one Avro schema is a copy of another.
//!
//! Equal text is not enough. `eu/Order.avsc` and `us/Order.avsc` may both have a field of the type
//! `Address`, and each means the `Address` beside it. They are the same schema only if the two
//! addresses are the same too, and so on through the names that those use.

use std::collections::HashMap;

use serde_json::Value;

use super::names::{self, Names};
use super::primitives::PRIMITIVES;
use crate::inventory::PairSearch;

/// This identifies a root schema, which is one at the top of a file, or one named type inside it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Definition {
    /// This is an index into [`Names::roots`].
    root: usize,
    /// This is `None` for the root schema as a whole.
    full_name: Option<String>,
}

/// These are two definitions to compare. Two schemas are copies only if every pair that they lead
/// to is equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    left: Definition,
    right: Definition,
}

/// This compares the root schemas of one project.
pub(super) struct CopyFinder<'a> {
    names: &'a Names,
    /// For each root schema that has been looked into, this has its named types by their full
    /// names.
    named_types: HashMap<usize, HashMap<String, &'a Value>>,
    verdicts: HashMap<Pair, bool>,
}

impl<'a> CopyFinder<'a> {
    pub(super) fn new(names: &'a Names) -> Self {
        CopyFinder { names, named_types: HashMap::new(), verdicts: HashMap::new() }
    }

    /// Returns whether the root schemas at two indices are equal, and so is every type that they
    /// use.
    pub(super) fn is_copy(&mut self, left: usize, right: usize) -> bool {
        let start = Pair {
            left: Definition { root: left, full_name: None },
            right: Definition { root: right, full_name: None },
        };
        self.is_equal_throughout(start)
    }

    /// Returns the Avro schema of `definition`, as it is written.
    fn schema(&mut self, definition: &Definition) -> &'a Value {
        let root = &self.names.roots[definition.root];
        let Some(full_name) = &definition.full_name else { return root.part.value() };

        let named_types = self.named_types.entry(definition.root).or_insert_with(|| {
            let mut by_name = HashMap::new();
            names::walk_types(root.part.value(), &root.namespace, &mut |schema, namespace| {
                if let Some(name) = names::full_name(schema, namespace) {
                    by_name.entry(name).or_insert(schema);
                }
            });
            by_name
        });
        named_types[full_name]
    }

    /// Returns the types that `schema`, which is that of `definition`, refers to by name.
    fn used_types(&self, definition: &Definition, schema: &Value) -> Vec<Definition> {
        let root = &self.names.roots[definition.root];
        let namespace = match &definition.full_name {
            Some(full_name) => names::namespace_of(full_name),
            None => &root.namespace,
        };

        let mut used = Vec::new();
        names::walk_types(schema, namespace, &mut |inner, namespace| {
            if let Some(name) = inner.as_str()
                && !PRIMITIVES.contains(&name)
                && let Some(target) = self.names.resolve(name, namespace, root)
            {
                let root = target.other_root.unwrap_or(definition.root);
                used.push(Definition { root, full_name: Some(target.full_name) });
            }
        });
        used
    }
}

impl PairSearch for CopyFinder<'_> {
    type Pair = Pair;

    fn verdicts(&mut self) -> &mut HashMap<Pair, bool> {
        &mut self.verdicts
    }

    fn referenced_pairs_if_equal(&mut self, pair: &Pair) -> Option<Vec<Pair>> {
        let left_schema = self.schema(&pair.left);
        let right_schema = self.schema(&pair.right);
        if left_schema != right_schema {
            return None;
        }

        let left_uses = self.used_types(&pair.left, left_schema);
        let right_uses = self.used_types(&pair.right, right_schema);
        if left_uses.len() != right_uses.len() {
            return None;
        }
        let pairs = left_uses.into_iter().zip(right_uses).map(|(left, right)| Pair { left, right });
        Some(pairs.filter(|pair| pair.left != pair.right).collect())
    }
}
