//! Reuses the result for a pair of shapes that is met again, and ends the recursion of schemas that
//! refer to themselves.
//!
//! A result is kept for the rest of the comparison of two versions, unless it is provisional. It
//! also goes into the project's `DiffCache` if it would be the same in any other comparison. To
//! know that, the work on each pair records its `Dependencies`, which include those of the pairs
//! inside it.
//!
//! A pair that is met again while it is still being compared counts as unchanged for the time
//! being. The pairs on the way there then have *provisional* results, which lack the changes of the
//! unfinished pair. Those results are forgotten when that pair is finished.

use std::mem;
use std::sync::Arc;

use super::SchemaDiffer;
use super::branches::BranchWalk;
use super::edits::record_whole_schemas;
use super::limit::limit_changes;
use super::results::{Dependencies, PairResult};
use crate::diff::cache::{PairKey, SharedResult};
use crate::model::change::{Change, OldNew, ProofStatus};
use crate::schema::{Schema, Shape};

/// One comparison works on at most this many pairs that are combinations. See `is_combination`.
const MAX_COMBINATIONS: usize = 64;

/// Collects what is needed to finish the pairs that are still being compared. In each list, the
/// entries that belong to the current pair come last.
#[derive(Default)]
pub(super) struct Progress {
    /// How many pairs have been started. Each pair is numbered by this count.
    started_count: usize,
    /// How many of those were combinations.
    combination_count: usize,
    /// The pairs whose results are provisional.
    provisional: Vec<PairKey>,
    /// The results that have been used, for `SharedResult::inner`.
    inner: Vec<Arc<SharedResult>>,
}

/// A pair of shapes whose comparison has started, with what is needed to finish it.
struct StartedPair {
    key: PairKey,
    number: usize,
    /// How many provisional results there were at its start.
    provisional_count: usize,
    /// How long `Progress::inner` was at its start.
    inner_count: usize,
    /// This field and the next hold the state of the work on the enclosing pair.
    outer_dependencies: Dependencies,
    outer_branch_walk: BranchWalk,
}

/// The result of the work that was given to `watching_recursion`.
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

        if let Some(result) = self.earlier_result(&key) {
            return self.depend_on(result);
        }

        // A result that includes a combination is never shared, so that their count does not depend
        // on the cache.
        let is_combination = shapes.any(is_combination);
        if is_combination {
            self.progress.combination_count += 1;
            if self.progress.combination_count > MAX_COMBINATIONS {
                self.dependencies.on_comparison = true;
                // Each pair around this one would otherwise try to prove it.
                let change = Change::undecided("a recursive schema may have changed").given_up();
                return Arc::new([change.with_status(ProofStatus::Declared)]);
            }
        }

        let pair = self.start_pair(key);
        self.dependencies.on_comparison |= is_combination;
        let changes = self.find_changes(shapes);
        let result = self.finish_pair(pair, shapes, changes);
        self.depend_on(result)
    }

    /// Returns the result that this comparison has for the pair, or else one from the cache that
    /// holds here.
    fn earlier_result(&mut self, key: &PairKey) -> Option<PairResult> {
        if let Some(result) = self.results.get(key) {
            return Some(result.clone());
        }

        let shared = self.cache.results.get(key)?;
        if self.version_constants.may_be_among(shared.literal_strings)
            || self.results.conflicts_with(&shared)
        {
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
                if !shared.always_holds() {
                    self.dependencies.literal_strings.merge(shared.literal_strings);
                    self.progress.inner.push(shared.clone());
                }
                shared.changes.clone()
            }
        }
    }

    fn start_pair(&mut self, key: PairKey) -> StartedPair {
        self.progress.started_count += 1;
        let number = self.progress.started_count;

        // This is what a recursion finds if it leads back here.
        let dependencies = Dependencies { cycle_start: Some(number), ..Dependencies::default() };
        self.results.insert(key, PairResult::Local { changes: Arc::default(), dependencies });

        // If this pair is in a finished recursion, it will use the result of that recursion. In
        // another comparison it might start the recursion itself, and so get another result.
        let on_comparison = self.results.is_in_finished_cycle(&key);
        let own_dependencies = Dependencies { on_comparison, ..Dependencies::default() };

        StartedPair {
            key,
            number,
            provisional_count: self.progress.provisional.len(),
            inner_count: self.progress.inner.len(),
            outer_dependencies: mem::replace(&mut self.dependencies, own_dependencies),
            outer_branch_walk: mem::take(&mut self.branch_walk),
        }
    }

    /// Settles and keeps the changes of a pair, and goes back to the pair around it.
    fn finish_pair(
        &mut self,
        pair: StartedPair,
        shapes: OldNew<&Shape>,
        mut changes: Vec<Change>,
    ) -> PairResult {
        // A recursion that was entered at this pair is finished now.
        self.dependencies.cycle_start.take_if(|start| *start >= pair.number);
        let is_provisional = self.dependencies.cycle_start.is_some();
        if !is_provisional {
            resolve_recursion(&mut changes);
        }

        let mut changes = self.settle(shapes, changes);
        record_whole_schemas(shapes, &mut changes);
        limit_changes(&mut changes);

        let result = if is_provisional {
            self.progress.provisional.push(pair.key);
            PairResult::Local { changes: changes.into(), dependencies: self.dependencies }
        } else {
            self.final_result(&pair, changes.into())
        };
        self.results.insert(pair.key, result.clone());

        self.dependencies = pair.outer_dependencies;
        self.branch_walk = pair.outer_branch_walk;
        result
    }

    /// Makes the result of a pair that waits for no other, and shares it if it follows from its
    /// key.
    fn final_result(&mut self, pair: &StartedPair, changes: Arc<[Change]>) -> PairResult {
        let inner = self.progress.inner.split_off(pair.inner_count);
        let cycle = self.progress.provisional.split_off(pair.provisional_count);
        self.results.finish_cycle(&cycle);

        let Dependencies { on_comparison, literal_strings, .. } = self.dependencies;
        if on_comparison || self.version_constants.may_be_among(literal_strings) {
            let dependencies = Dependencies { on_comparison: true, ..self.dependencies };
            return PairResult::Local { changes, dependencies };
        }

        let key = pair.key;
        let has_cycles = !cycle.is_empty() || inner.iter().any(|inner| inner.has_cycles);
        let shared =
            Arc::new(SharedResult { key, changes, literal_strings, cycle, has_cycles, inner });
        self.cache.results.insert(key, shared.clone());
        PairResult::Shared(shared)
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

/// Returns whether `shape` joins more than two recursive schemas, as when several members of an
/// `allOf` declare the same field. A few recursive schemas can be joined in millions of ways.
fn is_combination(shape: &Shape) -> bool {
    let recursive =
        shape.roots().filter(|root| Shape::of(*root).members().any(Schema::may_recurse));
    shape.roots().count() > 2 && recursive.count() > 2
}

/// Resolves the changes that were waiting to learn whether anything in a recursion has changed. If
/// something has, then they become precautions, which warn of a side effect of the other changes.
/// Otherwise they are dropped.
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
