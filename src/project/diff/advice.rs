//! Puts the verdict of the gate into words, and tells a team how to accept a change that fails it.
//!
//! The *gate* is the verdict on the changes, which makes `eventbook diff` exit with 0 or with 1.

use std::collections::HashSet;

use super::{Change, Diff};
use crate::finding::Finding;
use crate::naming::{counted, printable};

/// This stands in the lines to paste until the team writes its own reason.
const REASON_TO_FILL_IN: &str = "TODO: say why this change is safe.";

impl Diff {
    /// Returns a sentence, without its full stop, that says whether the gate passes, and what it
    /// has let through without judging it.
    pub(crate) fn verdict(&self) -> String {
        let failing_count = self.changes_to_accept().count();
        if failing_count > 0 {
            return format!("Failed on {}", counted(failing_count, "change"));
        }

        let accepted_count = self.changes().iter().filter_map(Change::accepted).count();
        let mut let_through = Vec::new();
        if accepted_count > 0 {
            let_through.push(counted(accepted_count, "accepted change"));
        }
        if self.undecided_count() > 0 {
            let_through.push(counted(self.undecided_count(), "undecided change"));
        }

        if let_through.is_empty() {
            return "Passed".to_owned();
        }
        format!("Passed, with {}", let_through.join(" and "))
    }

    /// Returns how many changes have an effect that cannot be told, and have not been accepted.
    pub(crate) fn undecided_count(&self) -> usize {
        let undecided = self.changes().iter().filter(|change| change.is_undecided);
        undecided.filter(|change| change.accepted().is_none()).count()
    }

    /// Returns the lines for `site.toml` that accept each change that fails the gate.
    pub(crate) fn lines_to_accept(&self) -> String {
        let mut lines = String::new();
        let mut seen_ids = HashSet::new();

        // One change is listed for each earlier version that it has been compared with.
        for change in self.changes_to_accept().filter(|change| seen_ids.insert(change.id())) {
            let place = format!("{} {}", change.name(), change.path());
            lines += &format!("\n# {}: {}\n", printable(place.trim()), printable(change.message()));
            lines += "[[diff.accept]]\n";
            lines += &format!("change = \"{}\"\n", change.id());
            lines += &format!("reason = \"{REASON_TO_FILL_IN}\"\n");
        }
        lines
    }

    /// Returns the changes that keep the gate from passing.
    fn changes_to_accept(&self) -> impl Iterator<Item = &Change> {
        let guards_releases = self.findings().iter().any(Finding::is_error);
        self.changes().iter().filter(move |change| {
            let alters_release = change.alters_release && change.accepted().is_none();
            change.fails_gate() || (guards_releases && alters_release)
        })
    }
}
