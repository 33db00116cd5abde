//! This file makes the history of a type, which is a table of its versions, and the menu of
//! versions.
//!
//! The rows come from two places: the versions that have files, and the *history entries* that an
//! author wrote in those files. An entry may describe a version that has no file.
//!
//! An *edition* is a named release of the whole protocol.

use std::borrow::Cow;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;

use super::change_list::ChangeList;
use super::page::{EditionLink, Page};
use crate::model::{Definition, DefinitionId, HistoryEntry, Prose, Version};

/// This is one row of a type's history.
#[derive(Serialize)]
pub(super) struct HistoryView<'a> {
    version: &'a str,
    /// This leads to the version's page. It is `None` for a version that has no file.
    url: Option<String>,
    /// This is true for the version that the page is about.
    current: bool,
    /// This is the edition that introduced the version.
    edition: Option<EditionLink<'a>>,
    /// This is the author's `introduced_in` as HTML, if that does not name an edition.
    introduced_in: String,
    /// This is what the author says changed, as HTML.
    note: String,
    /// This is what differs from the version before, if there is one.
    changes: Option<ChangeList>,
}

/// This is an entry of the menu of versions.
#[derive(Serialize)]
pub(super) struct VersionMenuEntry<'a> {
    version: &'a str,
    url: String,
    /// This is true for the version that the page is about.
    current: bool,
    /// This is the name of the edition that introduced the version.
    edition: Option<&'a str>,
}

/// This is all that a [`HistoryView`] is made from. The pages of a type's versions have most rows
/// alike, so this is the key under which they share a row's HTML.
#[derive(Hash)]
pub(super) struct HistoryRow<'a> {
    version: &'a str,
    definition: Option<DefinitionId>,
    is_current: bool,
    /// This is an index into the catalog's editions.
    edition: Option<usize>,
    introduced_in: Option<&'a Prose>,
    note: Option<&'a Prose>,
}

/// These are the versions of one type that have files, by their numbers.
type VersionsByNumber<'a> = FxHashMap<&'a str, Definition<'a>>;

/// Returns the history for the page of `current`, newest first.
///
/// It has the latest version, and those within `max_distance` places of `current`. Later versions
/// are included because they are what the readers of an old version's page have come for.
pub(super) fn history_rows(current: Definition<'_>, max_distance: usize) -> Vec<HistoryRow<'_>> {
    let by_number: VersionsByNumber =
        current.of().versions().map(|version| (version.version().as_str(), version)).collect();

    let mut entries = entries_by_number(current, max_distance, &by_number);
    entries.sort_by_cached_key(|number, _| Reverse(parsed_version(number, &by_number)));

    let rows = entries.into_iter().map(|(number, entry)| {
        HistoryRow::new(current, number, by_number.get(number).copied(), entry)
    });
    rows.collect()
}

/// Returns the number of each version to list, with the history entry for it if there is one.
fn entries_by_number<'a>(
    current: Definition<'a>,
    max_distance: usize,
    by_number: &VersionsByNumber<'a>,
) -> IndexMap<&'a str, Option<&'a HistoryEntry>, FxBuildHasher> {
    let ty = current.of();
    let nearby = ty.versions().filter(|version| is_listed(*version, current, max_distance));
    let nearby: Vec<_> = nearby.collect();
    let mut entries = IndexMap::default();

    // Several files may describe one version. The current file's words win, and then the newest
    // file's.
    for file in std::iter::once(&current).chain(nearby.iter().rev()) {
        for entry in file.data().history.iter() {
            // The map finds most versions quickly. The type also knows other spellings of a number.
            let described = by_number.get(entry.version.as_str()).copied();
            let number = match described.or_else(|| ty.version(&entry.version)) {
                Some(version) if !is_listed(version, current, max_distance) => continue,
                Some(version) => version.version().as_str(),
                None => entry.version.as_str(),
            };
            entries.entry(number).or_insert(Some(entry));
        }
    }

    for version in nearby {
        entries.entry(version.version().as_str()).or_insert(None);
    }
    entries
}

/// Returns whether `version` has a row on the page of `current`.
fn is_listed(version: Definition, current: Definition, max_distance: usize) -> bool {
    version.id.version.abs_diff(current.id.version) <= max_distance || version.is_latest()
}

/// Returns `number` in a form that can be ordered. It is parsed only if no file has that version.
fn parsed_version<'a>(number: &str, by_number: &VersionsByNumber<'a>) -> Option<Cow<'a, Version>> {
    if let Some(definition) = by_number.get(number)
        && definition.version().is_numbered()
    {
        return Some(Cow::Borrowed(definition.version()));
    }
    Version::parse(number).map(Cow::Owned)
}

impl<'a> HistoryRow<'a> {
    /// Makes the row of the version `number`, from its file and its history entry. Either may be
    /// missing.
    fn new(
        current: Definition<'a>,
        number: &'a str,
        definition: Option<Definition<'a>>,
        entry: Option<&HistoryEntry>,
    ) -> Self {
        let catalog = current.catalog;
        let introduced_in = entry.and_then(|entry| entry.introduced_in.as_ref());
        let note = entry.and_then(|entry| entry.changes.as_ref());

        // What the author says wins over the first edition that has the version.
        let edition = match introduced_in {
            Some(location) => catalog.edition_named_at(location),
            None => definition.and_then(Definition::first_edition),
        };

        HistoryRow {
            version: number,
            definition: definition.map(|definition| definition.id),
            is_current: number == current.version().as_str(),
            edition: edition.and_then(|edition| catalog.editions.element_offset(edition)),
            introduced_in: introduced_in.and_then(|location| catalog.prose_at(location)),
            note: note.and_then(|location| catalog.prose_at(location)),
        }
    }

    /// Describes the row for `page`. `changes_of` lists the changes of a version that is not the
    /// first.
    pub(super) fn view(
        &self,
        page: &Page<'a>,
        changes_of: &dyn Fn(Definition) -> ChangeList,
    ) -> HistoryView<'a> {
        let definition = self.definition.map(|id| page.catalog.definition(id));
        let changes = match definition {
            Some(definition) if definition.previous().is_some() => Some(changes_of(definition)),
            _ => None,
        };
        let introduced_in = if self.edition.is_some() { None } else { self.introduced_in };

        HistoryView {
            version: self.version,
            url: definition.map(|definition| page.version_url(definition)),
            current: self.is_current,
            edition: self.edition.map(|index| page.edition_link(&page.catalog.editions[index])),
            introduced_in: page.html_or_empty(introduced_in),
            note: page.html_or_empty(self.note),
            changes,
        }
    }
}

/// Returns the menu of versions, which has those of `rows` that have a page.
pub(super) fn version_menu<'a>(
    page: &Page<'a>,
    rows: &[HistoryRow<'a>],
) -> Vec<VersionMenuEntry<'a>> {
    let mut menu = Vec::new();
    for row in rows {
        let Some(id) = row.definition else { continue };
        menu.push(VersionMenuEntry {
            version: row.version,
            url: page.version_url(page.catalog.definition(id)),
            current: row.is_current,
            edition: row.edition.map(|index| page.catalog.editions[index].name.as_str()),
        });
    }
    menu
}
