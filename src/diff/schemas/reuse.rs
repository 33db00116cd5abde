//! Compares each pair of shapes only once, and ends the recursion of schemas that refer to themselves.
//!
//! Every result is kept for the rest of its comparison. It also goes into the project's `DiffCache` if
//! it would be the same in any other comparison. To know that, the work on each pair records its
//! `Dependencies`, which include those of the pairs inside it.
//!
//! A pair that is met again while it is still being compared counts as unchanged for the time being.
//! The pairs on the way there then have *provisional* results, which lack the changes of the unfinished
//! pair. Those results are forgotten when that pair is finished.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::SchemaDiffer;
use crate::diff::cache::{PairKey, SharedResult};
use crate::diff::version_constants::StringFilter;
use crate::model::change::{Change, OldNew, ProofStatus};
use crate::schema::Shape;

/// A pair of shapes has at most so many changes. A type that is used in very many places would
/// otherwise repeat each of its changes without end.
const MAX_CHANGES: usize = 2000;

/// The pairs of shapes that one comparison has started.
#[derive(Default)]
pub(super) struct PairResults {
    by_key: FxHashMap<PairKey, PairResult>,
    /// The pairs whose results are provisional, in the order in which they were finished.
    provisional: Vec<PairKey>,
    /// This gathers `SharedResult::inner` for the unfinished pairs, with those of the current pair last.
    inner: Vec<Arc<SharedResult>>,
    /// How many pairs have been started. Each pair is numbered by this count.
    started_count: usize,
}

#[derive(Clone)]
enum PairResult {
    /// The result holds in other comparisons too.
    Shared(Arc<SharedResult>),
    /// The result holds only in this comparison.
    Local { changes: Arc<[Change]>, dependencies: Dependencies },
}

impl PairResults {
    /// Keeps a result from the cache as if it had been worked out here, and so the results inside it too.
    ///
    /// Within a comparison, the first result for a pair stands even if a version constant is found later.
    /// Without this step, that would depend on whether the cache had the pair around it.
    fn adopt(&mut self, result: &Arc<SharedResult>) {
        if let Entry::Vacant(entry) = self.by_key.entry(result.key) {
            entry.insert(PairResult::Shared(result.clone()));
            for inner in &result.inner {
                self.adopt(inner);
            }
        }
    }
}

/// What the changes between two shapes depend on, beside their `PairKey`.
#[derive(Clone, Copy, Default)]
pub(super) struct Dependencies {
    /// Whether the changes hold only in this comparison. That is so if they depend on the versions
    /// that are compared, or on the place at which a recursion was entered.
    pub(super) on_comparison: bool,
    /// The strings that would have been read differently if they were version constants.
    pub(super) literal_strings: StringFilter,
    /// The number of the earliest unfinished pair that the work has led back to.
    cycle_start: Option<usize>,
}

impl Dependencies {
    fn merge(&mut self, other: Dependencies) {
        self.on_comparison |= other.on_comparison;
        self.literal_strings.merge(other.literal_strings);
        self.cycle_start = match (self.cycle_start, other.cycle_start) {
            (Some(one), Some(other)) => Some(one.min(other)),
            (one, other) => one.or(other),
        };
    }
}

/// A pair of shapes whose comparison has started, with what is needed to finish it.
struct StartedPair {
    key: PairKey,
    number: usize,
    /// How many provisional results there were at its start.
    provisional_count: usize,
    /// How long `PairResults::inner` was at its start.
    inner_count: usize,
    /// The state of the work on the pair around it.
    outer_dependencies: Dependencies,
    outer_branch_depth: usize,
}

/// The changes that some work has found.
pub(super) struct Watched<T> {
    pub(super) changes: T,
    /// Whether the work led back to an unfinished pair, and so lacks the changes of that pair.
    pub(super) is_recursive: bool,
}

impl SchemaDiffer<'_> {
    /// Returns the changes between two shapes, with paths that start at them.
    pub(in crate::diff) fn compare<'a>(
        &mut self,
        old: &Shape<'a>,
        new: &Shape<'a>,
    ) -> Arc<[Change]> {
        let shapes = OldNew { old, new };
        let key = PairKey { digests: shapes.map(Shape::digest), formats: self.context.formats };
        if !key.digests.differs() {
            return Arc::default();
        }

        let result = match self.earlier_result(&key) {
            Some(result) => result,
            None => {
                let pair = self.start_pair(key);
                let changes = self.find_changes(shapes);
                self.finish_pair(pair, shapes, changes)
            }
        };
        self.depend_on(result)
    }

    /// Returns the result that this comparison has for the pair, or else one from the cache that holds here.
    fn earlier_result(&mut self, key: &PairKey) -> Option<PairResult> {
        if let Some(result) = self.results.by_key.get(key) {
            return Some(result.clone());
        }

        let shared = self.cache.results.get(key)?;
        if self.version_constants.may_be_among(shared.literal_strings) {
            return None;
        }
        self.results.adopt(&shared);
        Some(PairResult::Shared(shared))
    }

    /// Notes that the current pair uses `result`, and returns its changes.
    fn depend_on(&mut self, result: PairResult) -> Arc<[Change]> {
        match result {
            PairResult::Local { changes, dependencies } => {
                self.dependencies.merge(dependencies);
                changes
            }
            PairResult::Shared(shared) => {
                if !shared.literal_strings.is_empty() {
                    self.dependencies.literal_strings.merge(shared.literal_strings);
                    self.results.inner.push(shared.clone());
                }
                shared.changes.clone()
            }
        }
    }

    fn start_pair(&mut self, key: PairKey) -> StartedPair {
        self.results.started_count += 1;
        let number = self.results.started_count;

        // This is what a recursion finds if it leads back here.
        let dependencies =
            Dependencies { on_comparison: true, cycle_start: Some(number), ..Default::default() };
        self.results
            .by_key
            .insert(key, PairResult::Local { changes: Arc::default(), dependencies });

        StartedPair {
            key,
            number,
            provisional_count: self.results.provisional.len(),
            inner_count: self.results.inner.len(),
            outer_dependencies: mem::take(&mut self.dependencies),
            outer_branch_depth: mem::take(&mut self.branch_depth),
        }
    }

    /// Settles and keeps the changes of a pair, and goes back to the pair around it.
    fn finish_pair(
        &mut self,
        pair: StartedPair,
        shapes: OldNew<&Shape>,
        mut changes: Vec<Change>,
    ) -> PairResult {
        // A cycle that started at this pair is complete now.
        self.dependencies.cycle_start.take_if(|start| *start >= pair.number);
        if self.dependencies.cycle_start.is_some() {
            self.results.provisional.push(pair.key);
        } else {
            resolve_recursion(&mut changes);
            for key in self.results.provisional.split_off(pair.provisional_count) {
                self.results.by_key.remove(&key);
            }
        }

        let mut changes = self.settle(shapes, changes);
        limit_changes(&mut changes);
        let result = self.keep_result(&pair, changes.into());

        self.dependencies = pair.outer_dependencies;
        self.branch_depth = pair.outer_branch_depth;
        result
    }

    /// Keeps the result of the current pair, and shares it if it holds in other comparisons too.
    fn keep_result(&mut self, pair: &StartedPair, changes: Arc<[Change]>) -> PairResult {
        let key = pair.key;
        let inner = self.results.inner.split_off(pair.inner_count);
        let Dependencies { on_comparison, literal_strings, .. } = self.dependencies;

        let result = if on_comparison || self.version_constants.may_be_among(literal_strings) {
            let dependencies = Dependencies { on_comparison: true, ..self.dependencies };
            PairResult::Local { changes, dependencies }
        } else {
            let shared = Arc::new(SharedResult { key, changes, literal_strings, inner });
            self.cache.results.insert(key, shared.clone());
            PairResult::Shared(shared)
        };
        self.results.by_key.insert(key, result.clone());
        result
    }

    /// Runs `work`, and notes whether it led back to a pair that is still being compared.
    pub(super) fn watching_recursion<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Watched<T> {
        let outer_dependencies = mem::take(&mut self.dependencies);
        let changes = work(self);
        let is_recursive = self.dependencies.cycle_start.is_some();
        self.dependencies.merge(outer_dependencies);
        Watched { changes, is_recursive }
    }
}

/// Resolves the changes that were waiting to learn whether anything in a recursion has changed. If
/// something has, then they become precautions. Otherwise they are dropped.
fn resolve_recursion(changes: &mut Vec<Change>) {
    if !changes.iter().any(Change::has_effect) {
        changes.retain(|change| change.status != ProofStatus::IfRecursionChanged);
        return;
    }

    for change in changes {
        if change.status == ProofStatus::IfRecursionChanged {
            change.status = ProofStatus::Precaution;
        }
    }
}

/// Cuts a list that is too long down to its biggest changes. One of the rest that breaks producers is
/// kept as well, so that the cut does not change the verdict.
fn limit_changes(changes: &mut Vec<Change>) {
    if changes.len() <= MAX_CHANGES {
        return;
    }

    changes.sort_by_key(|change| Reverse((change.step, change.breaks_producers)));
    let rest = changes.split_off(MAX_CHANGES);
    changes.extend(rest.into_iter().find(|change| change.breaks_producers));
}
