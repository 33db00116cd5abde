//! Counts the findings of `check` or `validate`, and decides whether the command passes.

use crate::finding::{Finding, Severity};

/// The number of findings so far, by severity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    /// Whether a warning fails the command too.
    is_strict: bool,
}

impl Tally {
    pub(crate) fn new(is_strict: bool) -> Tally {
        Tally { is_strict, ..Tally::default() }
    }

    pub(crate) fn add(&mut self, finding: &Finding) {
        match finding.severity() {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.errors == 0 && self.warnings == 0
    }

    pub(crate) fn passes(&self) -> bool {
        let fails_on_warnings = self.is_strict && self.warnings > 0;
        self.errors == 0 && !fails_on_warnings
    }
}
