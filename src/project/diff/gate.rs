//! Decides which changes fail the gate, that is, make `eventbook diff` exit with 1.
//!
//! A change fails it by being of a kind that `fail_on` lists, or by altering a released version. A
//! change that `[[diff.accept]]` names fails it in neither way.

use std::collections::HashSet;

use crate::config::{AcceptedChange, FailOn};
use crate::diff::{Comparison, Report};
use crate::finding::{Code, Finding};
use crate::model::change::{Change, Step};

/// The rules that the changes are held to.
pub(super) struct Gate<'a> {
    fail_on: &'a [FailOn],
    accepted_ids: HashSet<&'a str>,
}

impl<'a> Gate<'a> {
    pub(super) fn new(fail_on: &'a [FailOn], accepted: &'a [AcceptedChange]) -> Self {
        Gate { fail_on, accepted_ids: accepted.iter().map(|change| change.id.as_str()).collect() }
    }

    /// Returns whether `change` is of one of the kinds in `fail_on`.
    pub(super) fn catches(&self, change: &Change) -> bool {
        self.fail_on.iter().any(|kind| match kind {
            FailOn::Major => change.step == Step::Major,
            FailOn::Minor => change.step >= Step::Minor,
            FailOn::Producers => change.breaks_producers,
            FailOn::Undecided => change.is_undecided(),
        })
    }

    /// Returns a finding if `comparison` shows that a released version has been removed, or has
    /// changed in more than its prose.
    pub(super) fn changed_release(&self, comparison: &Comparison) -> Option<Finding> {
        let change =
            self.unaccepted(comparison).find(|change| comparison.alters_release(change))?;
        let version = comparison.newest();

        let finding = if comparison.new.is_none() {
            let message = format!("{version:?} is in the base, and has been removed");
            Finding::new(Code::ChangedVersion, message)
                .help("people may still send it: put it back")
        } else {
            // An empty path leaves two spaces in a row.
            let message = format!(
                "{version:?} is in the base, and has changed: {} {}",
                change.path, change.message
            );
            Finding::new(Code::ChangedVersion, message.replace("  ", " ")).help(
                "leave released versions as they are, and make a new one with `eventbook bump`",
            )
        };
        Some(finding.in_file(version.path()))
    }

    /// Returns whether a major change since the base passes only because `fail_on` is empty, and no
    /// new version announces it.
    pub(super) fn misses_major_change(&self, types: &[Comparison], report: &Report) -> bool {
        if !self.fail_on.is_empty() {
            return false;
        }

        let edited_types = types.iter().filter(|comparison| is_edited_in_place(comparison));
        let of_types = edited_types.flat_map(|comparison| self.unaccepted(comparison));
        let of_services =
            report.entries().filter(|entry| entry.service.is_some() && entry.accepted.is_none());
        Step::of(of_types.chain(of_services.map(|entry| entry.change))) == Step::Major
    }

    fn unaccepted<'c>(&self, comparison: &'c Comparison) -> impl Iterator<Item = &'c Change> {
        let changes = comparison.changes.iter();
        changes.filter(|change| !self.accepted_ids.contains(comparison.id_of(change).as_str()))
    }
}

/// Returns whether a file that may be edited in place has been edited or removed.
///
/// Only a file that is named for a semantic version, such as `Order/1.0.0.yml`, must not change
/// once it is released. Any other, such as `order.json`, may.
fn is_edited_in_place(comparison: &Comparison) -> bool {
    let Some(old) = comparison.old else {
        return false;
    };

    let has_new_version = comparison.new.is_some_and(|new| new.version() != old.version());
    !has_new_version && !old.data().is_immutable
}
