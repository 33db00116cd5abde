//! This file makes the page that compares any two versions of a type. The comparisons are made here
//! and put in the page as JSON, and `static/compare.js` shows the one that the reader picks.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use crate::diff::{Differ, Prover};
use crate::finding::Finding;
use crate::model::change::Change;
use crate::model::{Definition, Type};
use crate::site::Site;
use crate::site::change_list::{ChangeList, ChangeView};
use crate::site::frame::Frame;
use crate::site::history::{HistoryView, history_rows};
use crate::site::navigation::NavItem;
use crate::site::page::{Page, TypeLink};
use crate::site::script::script_json;

/// If a type has up to this many versions, every pair of them is compared. If it has more, this
/// many are compared with the latest, and for other pairs the script adds up the changes of the
/// versions between.
const MAX_DIRECTLY_COMPARED: usize = 32;

/// The same is done if the versions have more `if`s and options than this between them. Schemas with
/// such branches are checked as wholes, so one pair gains little from the work on the others.
const MAX_BRANCHES_IN_ALL_VERSIONS: usize = 500;

/// These are the variables of `changes.html`.
#[derive(Serialize)]
struct ChangesPage<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// These are the numbers of all versions, oldest first.
    versions: Vec<&'a str>,
    /// This has a row for each version with all of its changes, newest first.
    history: Vec<HistoryView<'a>>,
    /// This is a [`Comparisons`] as JSON.
    data: String,
}

/// This is the data of `compare.js`.
#[derive(Serialize)]
struct Comparisons {
    /// Many pairs have the same changes, so each change is listed once here.
    changes: Vec<ChangeView>,
    /// A key is the indices of an older and a newer version, as in `0 2`. A value has indices into
    /// `changes`.
    pairs: IndexMap<String, Vec<usize>>,
}

pub(in crate::site) fn render(page: &Page, ty: Type) -> Result<Vec<u8>, Finding> {
    let changes_by_version = changes_with_examples(page.site, ty);

    let mut history = Vec::new();
    for row in history_rows(ty.latest(), usize::MAX) {
        history.push(row.view(page, &|version| {
            ChangeList::new(&changes_by_version[version.id.version], usize::MAX)
        }));
    }

    let content = ChangesPage {
        link: page.type_link(ty),
        versions: ty.versions().map(|definition| definition.version().as_str()).collect(),
        history,
        data: script_json(&compare_pairs(page.site, ty, &changes_by_version)),
    };
    let title = format!("Changes to {}", ty.title());
    let frame = Frame { title: &title, summary: "", current: NavItem::Type(ty.id) };
    page.render("changes.html", frame, &content)
}

/// Returns what each version changed, with a value that shows the change wherever one can be found.
fn changes_with_examples(site: &Site, ty: Type) -> Vec<Vec<Change>> {
    let mut prover = Prover::default();
    let mut by_version = Vec::new();
    for new in ty.versions() {
        let mut changes = site.changes_in(new).to_vec();
        if let Some(old) = new.previous() {
            prover.prove(old, new, &mut changes);
        }
        by_version.push(changes);
    }
    by_version
}

/// Compares pairs of versions. Consecutive versions have their changes in `changes_by_version`
/// already.
fn compare_pairs(site: &Site, ty: Type, changes_by_version: &[Vec<Change>]) -> Comparisons {
    let mut differ = Differ::sharing(site.diff_cache);
    let mut distinct_changes = IndexSet::with_hasher(FxBuildHasher);
    let mut pairs = IndexMap::new();
    let compares_every_pair = has_few_pairs(ty);

    for new in ty.versions() {
        for old in ty.versions().take(new.id.version) {
            let changes = if old.id.version + 1 == new.id.version {
                Cow::Borrowed(&changes_by_version[new.id.version])
            } else if compares_every_pair || is_compared_with_latest(old, new) {
                Cow::Owned(differ.compare(old, new))
            } else {
                continue;
            };

            let mut indices = Vec::with_capacity(changes.len());
            for change in changes.iter() {
                let (index, _is_new) = distinct_changes.insert_full(ChangeView::new(change));
                indices.push(index);
            }
            pairs.insert(format!("{} {}", old.id.version, new.id.version), indices);
        }
    }

    Comparisons { changes: distinct_changes.into_iter().collect(), pairs }
}

/// Returns whether `ty` is small enough for every pair of its versions to be compared.
fn has_few_pairs(ty: Type) -> bool {
    let version_count = ty.versions().len();
    version_count <= MAX_DIRECTLY_COMPARED
        && version_count * count_branches(ty.latest()) <= MAX_BRANCHES_IN_ALL_VERSIONS
}

/// Counts the `if`s and the options in the schema of `definition`, and in all that it refers to.
fn count_branches(definition: Definition) -> usize {
    let mut count = 0;
    definition.schema().walk_with_targets(&mut |schema| {
        count += usize::from(schema.get("if").is_some());
        count += schema.list("oneOf").chain(schema.list("anyOf")).count();
    });
    count
}

fn is_compared_with_latest(old: Definition, new: Definition) -> bool {
    new.is_latest() && new.id.version - old.id.version <= MAX_DIRECTLY_COMPARED
}
