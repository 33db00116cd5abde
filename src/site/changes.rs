//! Changes between versions, as pages show them, and the page that compares any two.

use indexmap::IndexSet;
use serde::Serialize;

use super::frame::Current;
use super::history::{HistoryView, history};
use super::page::{Page, TypeLink};
use super::{Site, address, script_json};
use crate::diff::{Change, Differ, Kind, Prover, Side, Step};
use crate::finding::Finding;
use crate::model::{Definition, Type};

/// Up to this many versions, every pair is compared directly. Past it, that is done for each
/// of so many versions against the latest, and other pairs add up the steps between them.
const EVERY_PAIR: usize = 32;

#[derive(Serialize)]
pub(super) struct ChangeList {
    step: Step,
    /// Without those that are only to words.
    changes: Vec<ChangeView>,
    more: usize,
    reworded: bool,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
struct ChangeView {
    path: String,
    kind: Kind,
    step: Step,
    message: String,
    breaks_producers: bool,
    /// A whole value that only one of the versions accepts, as JSON.
    example: Option<String>,
    valid_in: Option<Side>,
}

impl ChangeView {
    fn new(change: &Change) -> ChangeView {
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
        let shown = || all.iter().filter(|change| change.kind != Kind::Documentation);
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
            let mut differ = Differ::default();
            let step = |new: Definition| new.previous().map(|old| differ.compare(old, new));
            definition.of().versions().map(step).map(Option::unwrap_or_default).collect()
        });
        &steps[definition.id.version]
    }

    /// The version that added the field or link type at `path`, unless it came with its parent.
    pub(super) fn since(&self, definition: Definition<'a>, path: &str) -> Option<&'a str> {
        let mut versions = definition.of().versions().take(definition.id.version + 1).rev();
        let added = versions.find_map(|version| {
            let mut added = self.step_to(version).iter();
            let added = added.find(|change| {
                let inside = path.strip_prefix(&change.path);
                matches!(change.kind, Kind::FieldAdded | Kind::LinkAdded)
                    && inside.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            });
            added.map(|change| (version, change.path == path))
        });
        added.filter(|(_, itself)| *itself).map(|(version, _)| version.version().as_str())
    }
}

impl Page<'_> {
    pub(super) fn compare_url(&self, from: Definition, to: Definition) -> String {
        let query =
            address::query(&[("from", from.version().as_str()), ("to", to.version().as_str())]);
        self.url(&address::of_changes(to.of())) + &query
    }
}

#[derive(Serialize)]
struct ChangesPage<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    versions: Vec<&'a str>,
    history: Vec<HistoryView<'a>>,
    /// JSON for `compare.js`.
    data: String,
}

#[derive(Serialize)]
struct Data {
    changes: Vec<ChangeView>,
    /// By `<older> <newer>`, each the index of a version: indices into `changes`.
    pairs: indexmap::IndexMap<String, Vec<usize>>,
}

pub(super) fn render(page: &Page, ty: Type) -> Result<Vec<u8>, Finding> {
    let (mut differ, mut changes, mut pairs) =
        (Differ::default(), IndexSet::new(), indexmap::IndexMap::new());
    let mut prover = Prover::default();
    let with_proofs = |new: Definition| {
        let mut changes = page.site.step_to(new).to_vec();
        new.previous().and_then(|old| prover.prove(old, new, &mut changes));
        changes
    };
    let steps: Vec<_> = ty.versions().map(with_proofs).collect();
    for new in ty.versions() {
        for old in ty.versions().take(new.id.version) {
            let found = match new.id.version - old.id.version {
                1 => steps[new.id.version].clone(),
                distance
                    if new.is_latest() && distance <= EVERY_PAIR
                        || ty.versions().len() <= EVERY_PAIR =>
                {
                    differ.compare(old, new)
                }
                _ => continue,
            };
            let indices =
                found.iter().map(|change| changes.insert_full(ChangeView::new(change)).0).collect();
            pairs.insert(format!("{} {}", old.id.version, new.id.version), indices);
        }
    }
    let content = ChangesPage {
        link: page.type_link(ty),
        versions: ty.versions().map(|definition| definition.version().as_str()).collect(),
        history: history(page, ty.latest(), usize::MAX, &|version| {
            ChangeList::new(&steps[version.id.version], usize::MAX)
        }),
        data: script_json(&Data { changes: changes.into_iter().collect(), pairs }),
    };
    page.render(
        "changes.html",
        (&format!("Changes to {}", ty.title()), ""),
        Current::Type(ty.id),
        &content,
    )
}
