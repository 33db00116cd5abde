//! Tells whether one Avro schema is a copy of another.
//!
//! Equal text is not enough. `eu/Order.avsc` and `us/Order.avsc` may both have a field of the type
//! `Address`, and each means the `Address` beside it. They are the same schema only if the two
//! addresses are the same too, and so on through the names that those use.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::names::{self, Names};
use super::primitives::PRIMITIVES;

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
struct Pair {
    left: Definition,
    right: Definition,
}

/// This is a pair that a search has reached.
struct Visit {
    pair: Pair,
    /// This is the index of the visit whose types refer to this pair by name. The first has none.
    referrer: Option<usize>,
}

/// This compares the root schemas of one project.
pub(super) struct CopyFinder<'a> {
    names: &'a Names,
    /// For each root schema that has been looked into, this has its named types by their full
    /// names.
    named_types: HashMap<usize, HashMap<String, &'a Value>>,
    /// This says whether each pair is equal, with everything that it uses. Without it, each file of
    /// a copied folder would compare most of that folder again.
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

        // Types may use each other, so each pair is visited once.
        let mut seen = HashSet::from([start.clone()]);
        let mut visits = vec![Visit { pair: start, referrer: None }];
        let mut current = 0;
        while let Some(visit) = visits.get(current) {
            let Some(used) = self.used_pairs_if_equal(&visit.pair) else {
                self.record_difference(&visits, current);
                return false;
            };
            for pair in used {
                if seen.insert(pair.clone()) {
                    visits.push(Visit { pair, referrer: Some(current) });
                }
            }
            current += 1;
        }

        self.verdicts.extend(visits.into_iter().map(|visit| (visit.pair, true)));
        true
    }

    /// Returns the pairs that still have to be compared for `pair` to be equal, or `None` if it
    /// already differs.
    fn used_pairs_if_equal(&mut self, pair: &Pair) -> Option<Vec<Pair>> {
        match self.verdicts.get(pair) {
            Some(true) => return Some(Vec::new()),
            Some(false) => return None,
            None => {}
        }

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

    /// Records that the visit at `index` differs, and so does each visit on the way to it.
    fn record_difference(&mut self, visits: &[Visit], index: usize) {
        let mut next = Some(index);
        while let Some(index) = next {
            self.verdicts.insert(visits[index].pair.clone(), false);
            next = visits[index].referrer;
        }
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
