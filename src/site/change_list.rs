//! Changes between versions, as pages list them.

use serde::Serialize;

use super::page::Page;
use super::{Site, address};
use crate::diff::Differ;
use crate::model::Definition;
use crate::model::change::{Change, ChangeKind, Side, Step};

#[derive(Serialize)]
pub(super) struct ChangeList {
    step: Step,
    /// Without those that are only to words.
    changes: Vec<ChangeView>,
    more: usize,
    reworded: bool,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
pub(super) struct ChangeView {
    path: String,
    kind: ChangeKind,
    step: Step,
    message: String,
    breaks_producers: bool,
    /// A whole value that only one of the versions accepts, as JSON.
    example: Option<String>,
    valid_in: Option<Side>,
}

impl ChangeView {
    pub(super) fn new(change: &Change) -> ChangeView {
        let Change { kind, step, breaks_producers, .. } = *change;
        ChangeView {
            path: change.path.clone(),
            kind,
            step,
            message: change.message.clone(),
            breaks_producers,
            example: change.proof.as_ref().map(|proof| format!("{:#}", proof.example)),
            valid_in: change.proof.as_ref().map(|proof| proof.valid_in),
        }
    }
}

impl ChangeList {
    pub(super) fn new(all: &[Change], most: usize) -> ChangeList {
        let shown = || all.iter().filter(|change| change.kind != ChangeKind::Documentation);
        // "And 1 more" takes as much room as the change itself.
        let most = if shown().count() == most.saturating_add(1) { most + 1 } else { most };
        ChangeList {
            step: Step::of(all),
            changes: shown().take(most).map(ChangeView::new).collect(),
            more: shown().count().saturating_sub(most),
            reworded: shown().count() < all.len(),
        }
    }
}

impl<'a> Site<'a> {
    /// What `definition` changed from the version before it.
    pub(super) fn step_to(&self, definition: Definition) -> &[Change] {
        let steps = self.steps[definition.id.of.0].get_or_init(|| {
            let mut differ = Differ::sharing(self.diff_cache);
            let step = |new: Definition| new.previous().map(|old| differ.compare(old, new));
            definition.of().versions().map(step).map(Option::unwrap_or_default).collect()
        });
        &steps[definition.id.version]
    }

    /// The paths for which `since` may have a version.
    pub(super) fn ever_added(&self, definition: Definition) -> Vec<&str> {
        let versions = definition.of().versions().take(definition.id.version + 1);
        let changes = versions.flat_map(|version| self.step_to(version));
        changes.filter(|change| is_addition(change)).map(|change| change.path.as_str()).collect()
    }

    /// The version that added the field or link type at `path`, unless it came with its parent.
    pub(super) fn since(&self, definition: Definition<'a>, path: &str) -> Option<&'a str> {
        let mut versions = definition.of().versions().take(definition.id.version + 1).rev();
        let added = versions.find_map(|version| {
            let mut added = self.step_to(version).iter();
            let added = added.find(|change| {
                let is_inside = |rest: &str| rest.is_empty() || rest.starts_with('.');
                is_addition(change) && path.strip_prefix(&change.path).is_some_and(is_inside)
            });
            added.map(|change| (version, change.path == path))
        });
        added.filter(|(_, itself)| *itself).map(|(version, _)| version.version().as_str())
    }
}

fn is_addition(change: &Change) -> bool {
    matches!(change.kind, ChangeKind::FieldAdded | ChangeKind::LinkAdded)
}

impl Page<'_> {
    pub(super) fn compare_url(&self, from: Definition, to: Definition) -> String {
        let query =
            address::query(&[("from", from.version().as_str()), ("to", to.version().as_str())]);
        self.url(&address::of_changes(to.of())) + &query
    }
}
