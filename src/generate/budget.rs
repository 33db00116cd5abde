//! Counts the steps of one search for a value, and records whether it was cut short.

use std::cell::Cell;

/// One search may take this many steps. A step is about one look at one schema.
const MAX_STEPS: usize = 200_000;

#[derive(Default)]
pub(super) struct Budget {
    steps_taken: Cell<usize>,
    was_too_deep: Cell<bool>,
}

impl Budget {
    pub(super) fn reset(&self) {
        self.steps_taken.set(0);
        self.was_too_deep.set(false);
    }

    /// Takes `steps` from the budget, and returns whether there were that many left.
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.steps_taken.set(self.steps_taken.get().saturating_add(steps));
        !self.has_run_out()
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.steps_taken.get() > MAX_STEPS
    }

    pub(super) fn steps_taken(&self) -> usize {
        self.steps_taken.get().min(MAX_STEPS)
    }

    /// Records that the search has left something untried, because it lay too deep.
    pub(super) fn note_too_deep(&self) {
        self.was_too_deep.set(true);
    }

    pub(super) fn was_too_deep(&self) -> bool {
        self.was_too_deep.get()
    }
}
