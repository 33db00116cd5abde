//! Cuts a list of changes that is too long, without changing what a gate makes of it.
//!
//! A type that is used in very many places would otherwise repeat each of its changes without end.

use std::cmp::Reverse;

use indexmap::IndexMap;

use crate::model::change::{Change, Step};

/// A pair of schemas keeps this many changes, and a few more that stand for the rest.
const MAX_CHANGES: usize = 2000;

/// All that a gate asks about a change.
#[derive(PartialEq, Eq, Hash)]
struct Verdict {
    step: Step,
    breaks_producers: bool,
    is_undecided: bool,
}

/// Keeps the biggest of `changes`. Of the rest, it keeps the first with each verdict, which then
/// counts the others.
pub(super) fn limit_changes(changes: &mut Vec<Change>) {
    if changes.len() <= MAX_CHANGES {
        return;
    }
    changes.sort_by_key(|change| Reverse((change.step, change.breaks_producers)));

    let mut rest: IndexMap<Verdict, Vec<Change>> = IndexMap::new();
    for change in changes.split_off(MAX_CHANGES) {
        let verdict = Verdict {
            step: change.step,
            breaks_producers: change.breaks_producers,
            is_undecided: change.is_undecided(),
        };
        rest.entry(verdict).or_default().push(change);
    }
    changes.extend(rest.into_values().map(first_for_all));
}

/// Returns the first of `changes`, which must not be empty, made to stand for all of them.
fn first_for_all(mut changes: Vec<Change>) -> Change {
    let mut first = changes.remove(0);
    if changes.is_empty() {
        return first;
    }

    for other in &changes {
        first.absorb(other);
    }
    // Some of them may already stand for others.
    first.message += &format!("; at least {} more such changes are not listed", changes.len());
    first
}
