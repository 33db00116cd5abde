//! The page that compares any two versions of a type.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::change_list::{ChangeList, ChangeView};
use super::frame::Current;
use super::history::{HistoryView, history};
use super::page::{Page, TypeLink};
use super::script_json;
use crate::diff::{Differ, Prover};
use crate::finding::Finding;
use crate::model::{Definition, Type};

/// Up to this many versions, every pair is compared directly. Past it, that is done for each
/// of so many versions against the latest, and other pairs add up the steps between them.
const EVERY_PAIR: usize = 32;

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
    let (mut differ, mut changes, mut pairs) = (
        Differ::sharing(page.site.diff_cache),
        IndexSet::with_hasher(FxBuildHasher),
        indexmap::IndexMap::new(),
    );
    let mut prover = Prover::default();
    let with_proofs = |new: Definition| {
        let mut changes = page.site.step_to(new).to_vec();
        if let Some(old) = new.previous() {
            prover.prove(old, new, &mut changes);
        }
        changes
    };
    let steps: Vec<_> = ty.versions().map(with_proofs).collect();
    for new in ty.versions() {
        for old in ty.versions().take(new.id.version) {
            let found = match new.id.version - old.id.version {
                1 => Cow::Borrowed(&steps[new.id.version]),
                distance
                    if new.is_latest() && distance <= EVERY_PAIR
                        || ty.versions().len() <= EVERY_PAIR =>
                {
                    Cow::Owned(differ.compare(old, new))
                }
                _ => continue,
            };
            let indices =
                found.iter().map(|change| changes.insert_full(ChangeView::new(change)).0).collect();
            pairs.insert(format!("{} {}", old.id.version, new.id.version), indices);
        }
    }
    let changes_of = |version: Definition| ChangeList::new(&steps[version.id.version], usize::MAX);
    let content = ChangesPage {
        link: page.type_link(ty),
        versions: ty.versions().map(|definition| definition.version().as_str()).collect(),
        history: Vec::from_iter(
            history(ty.latest(), usize::MAX).iter().map(|row| row.view(page, &changes_of)),
        ),
        data: script_json(&Data { changes: changes.into_iter().collect(), pairs }),
    };
    page.render(
        "changes.html",
        (&format!("Changes to {}", ty.title()), ""),
        Current::Type(ty.id),
        &content,
    )
}
