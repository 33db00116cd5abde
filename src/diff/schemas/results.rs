//! Holds the results for the pairs of shapes that one comparison has met.
//!
//! A *comparison* is that of two versions of a type. Within it, the first finished result for a
//! pair is the one that is used from then on. That result can depend on what was met before it, in
//! two ways: on the version constants (those that only spell out their own version) that were known
//! by then, and on the pair at which a recursion was entered. A result from the project's
//! `DiffCache` is therefore taken only if working it out here would have given the same. `adopt`
//! then records the same inner pairs as that work would have.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diff::cache::{PairKey, SharedResult};
use crate::diff::version_constants::StringFilter;
use crate::model::change::Change;

#[derive(Clone)]
pub(super) enum PairResult {
    /// The result follows from its key, and is in the cache too.
    Shared(Arc<SharedResult>),
    /// The result holds only in this comparison.
    Local { changes: Arc<[Change]>, dependencies: Dependencies },
}

/// What the changes between two shapes depend on, beside their `PairKey`.
#[derive(Clone, Copy, Default)]
pub(super) struct Dependencies {
    /// Whether the changes hold only in this comparison. That is so if they depend on the versions
    /// that are compared, or on a recursion that was entered at another pair before.
    pub(super) on_comparison: bool,
    /// The strings that would have been read differently if they were version constants.
    pub(super) literal_strings: StringFilter,
    /// Pairs are numbered in the order in which they are started. This is the number of the
    /// earliest unfinished pair that the work has led back to.
    pub(super) cycle_start: Option<usize>,
}

impl Dependencies {
    pub(super) fn merge(&mut self, other: Dependencies) {
        self.on_comparison |= other.on_comparison;
        self.literal_strings.merge(other.literal_strings);
        self.cycle_start = match (self.cycle_start, other.cycle_start) {
            (Some(one), Some(other)) => Some(one.min(other)),
            (one, other) => one.or(other),
        };
    }
}

#[derive(Default)]
pub(super) struct PairResults {
    by_key: FxHashMap<PairKey, PairResult>,
    /// The pairs that belong to a finished recursion, which was entered at another pair.
    in_finished_cycles: FxHashSet<PairKey>,
}

impl PairResults {
    pub(super) fn get(&self, key: &PairKey) -> Option<&PairResult> {
        self.by_key.get(key)
    }

    pub(super) fn insert(&mut self, key: PairKey, result: PairResult) {
        self.by_key.insert(key, result);
    }

    /// Forgets the provisional results of the pairs in `cycle`, now that their recursion is
    /// finished.
    pub(super) fn finish_cycle(&mut self, cycle: &[PairKey]) {
        for key in cycle {
            self.by_key.remove(key);
            self.in_finished_cycles.insert(*key);
        }
    }

    pub(super) fn is_in_finished_cycle(&self, key: &PairKey) -> bool {
        self.in_finished_cycles.contains(key)
    }

    /// Returns whether `result` includes a recursion that this comparison has entered at another
    /// pair.
    pub(super) fn conflicts_with(&self, result: &SharedResult) -> bool {
        if !result.has_cycles {
            return false;
        }

        let mut seen = FxHashSet::default();
        let mut waiting = vec![result];
        while let Some(next) = waiting.pop() {
            let is_adopted = matches!(self.get(&next.key), Some(PairResult::Shared(_)));
            if is_adopted || !next.has_cycles || !seen.insert(next.key) {
                continue;
            }
            if self.has_met(&next.key) || next.cycle.iter().any(|key| self.has_met(key)) {
                return true;
            }
            waiting.extend(next.inner.iter().map(Arc::as_ref));
        }
        false
    }

    fn has_met(&self, key: &PairKey) -> bool {
        self.by_key.contains_key(key) || self.is_in_finished_cycle(key)
    }

    /// Keeps a result from the cache as if it had been worked out here, with the results inside it.
    pub(super) fn adopt(&mut self, result: &Arc<SharedResult>) {
        let Entry::Vacant(entry) = self.by_key.entry(result.key) else { return };
        entry.insert(PairResult::Shared(result.clone()));

        self.in_finished_cycles.extend(&result.cycle);
        for inner in &result.inner {
            self.adopt(inner);
        }
    }
}
