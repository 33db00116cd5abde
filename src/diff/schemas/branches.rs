//! Follows the options and the branches of one pair of shapes, within a budget.
//!
//! An *option* is a schema of a `oneOf` or an `anyOf`. A *branch* is a `then`, an `else` or an entry
//! of `dependentSchemas`. Each is compared together with the rules around it, so one that can be
//! reached in several ways is compared once for each. In a chain of choices, that number doubles
//! with each link.

use rustc_hash::FxHashSet;

use super::{SchemaDiffer, ShapePair};
use crate::model::change::{Change, OldNew, ProofStatus};
use crate::schema::Shape;
use crate::source::Digest;

/// Options and branches are followed only to this depth, so that the stack cannot overflow.
const MAX_DEPTH: usize = 128;

/// Within one pair of shapes, options and branches that were compared before are compared again at
/// most this many times in all.
const MAX_REPEATS: usize = 1000;

/// The options and the branches that have been compared for one pair of shapes. Each pair of shapes
/// has its own, so that its result does not depend on what else has been compared.
#[derive(Default)]
pub(super) struct BranchWalk {
    /// Those that are still being compared, with the outermost first.
    unfinished: Vec<OldNew<Digest>>,
    seen: FxHashSet<OldNew<Digest>>,
    repeat_count: usize,
}

impl SchemaDiffer<'_> {
    /// Returns the changes between two options or two branches, each taken together with all else
    /// that holds in `outer`.
    pub(super) fn compare_in_place<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        branches: OldNew<&Shape<'a>>,
    ) -> Vec<Change> {
        let digests = branches.map(Shape::digest);
        if self.branch_walk.unfinished.contains(&digests) {
            let change = Change::undecided("a condition leads back to itself");
            return vec![change.with_status(ProofStatus::IfRecursionChanged)];
        }
        if !self.branch_walk.take_step(digests) {
            return vec![
                Change::undecided("a nested option or condition may have changed").given_up(),
            ];
        }

        let whole = OldNew::from_fn(|side| outer.whole[side].and(branches[side]));
        let pair = ShapePair { whole: whole.as_ref(), local: branches };

        self.branch_walk.unfinished.push(digests);
        let changes = self.compare_rules(pair, OldNew { old: false, new: false });
        self.branch_walk.unfinished.pop();
        changes
    }
}

impl BranchWalk {
    /// Counts a comparison of the branches with these `digests`, and returns whether the budget
    /// allows it.
    fn take_step(&mut self, digests: OldNew<Digest>) -> bool {
        if self.unfinished.len() >= MAX_DEPTH {
            return false;
        }
        if self.seen.insert(digests) {
            return true;
        }
        self.repeat_count += 1;
        self.repeat_count <= MAX_REPEATS
    }
}
