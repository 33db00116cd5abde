//! Decides which changes fail the gate, that is, make `eventbook diff` exit with 1.

use crate::config::FailOn;
use crate::diff::Comparison;
use crate::model::change::{Change, ChangeKind, Step};

/// Returns whether `change` is of one of the kinds in `fail_on`.
pub(super) fn fails(change: &Change, fail_on: &[FailOn]) -> bool {
    fail_on.iter().any(|kind| match kind {
        FailOn::Major => change.step == Step::Major,
        FailOn::Minor => change.step >= Step::Minor,
        FailOn::Producers => change.breaks_producers,
        FailOn::Undecided => change.kind == ChangeKind::Undecided,
    })
}

/// Returns whether a file that may be edited in place has had a major change, or has been removed.
///
/// Only a file that is named for a semantic version, such as `Order/1.0.0.yml`, must not change
/// once it is released. A change to any other, such as `order.json`, passes the gate unless
/// `fail_on` catches it.
pub(super) fn is_major_change_in_place(comparison: &Comparison) -> bool {
    let Some(old) = comparison.old else {
        return false;
    };

    let has_new_version = comparison.new.is_some_and(|new| new.version() != old.version());
    !has_new_version && !old.data().is_immutable && Step::of(&comparison.changes) == Step::Major
}
