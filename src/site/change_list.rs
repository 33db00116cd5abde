//! This file makes the lists of changes between two versions that pages show.

use serde::Serialize;

use crate::model::change::{Change, ChangeKind, Side, Step};

/// These are the changes from one version to another.
#[derive(Serialize)]
pub(super) struct ChangeList {
    /// This is the step in the version number, such as `minor`, that all the changes together need.
    step: Step,
    /// These are the changes to list. Changes to documentation are not among them.
    changes: Vec<ChangeView>,
    /// This is the number of changes that there was no room for.
    more: usize,
    /// This is true if documentation changed.
    reworded: bool,
}

impl ChangeList {
    /// Lists the first `max_shown` of `changes`, and counts the rest.
    pub(super) fn new(changes: &[Change], max_shown: usize) -> ChangeList {
        let listable = changes.iter().filter(|change| change.kind != ChangeKind::Documentation);
        let count = listable.clone().count();

        // "And 1 more" would take as much room as the change itself.
        let shown = if count <= max_shown.saturating_add(1) { count } else { max_shown };

        ChangeList {
            step: Step::of(changes),
            changes: listable.take(shown).map(ChangeView::new).collect(),
            more: count - shown,
            reworded: count < changes.len(),
        }
    }
}

/// This is one change.
#[derive(PartialEq, Eq, Hash, Serialize)]
pub(super) struct ChangeView {
    /// This is the path of the field or link type that changed.
    path: String,
    kind: ChangeKind,
    /// This is the step in the version number that the change needs.
    step: Step,
    /// This describes the change in words.
    message: String,
    /// This is true if a producer of the old version may send something that the new one rejects.
    breaks_producers: bool,
    /// This is a whole value that only one of the two versions accepts, as JSON.
    example: Option<String>,
    /// This is the version that accepts `example`.
    valid_in: Option<Side>,
    /// This is true if there is no `example` because the search for one gave up.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    example_given_up: bool,
}

impl ChangeView {
    pub(super) fn new(change: &Change) -> ChangeView {
        let proof = change.proof.as_ref();
        ChangeView {
            path: change.path.clone(),
            kind: change.kind,
            step: change.step,
            message: change.message.clone(),
            breaks_producers: change.breaks_producers,
            example: proof.map(|proof| format!("{:#}", proof.example)),
            valid_in: proof.map(|proof| proof.valid_in),
            example_given_up: change.example_given_up,
        }
    }
}
