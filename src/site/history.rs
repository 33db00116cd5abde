//! Every version of a type, with what its author says about it.

use std::borrow::Cow;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;

use super::change_list::ChangeList;
use super::page::{EditionLink, Page};
use crate::model::{Definition, DefinitionId, HistoryEntry, Prose, Version};
use crate::schema::Location;

#[derive(Serialize)]
pub(super) struct HistoryView<'a> {
    version: &'a str,
    /// None for a version that the history mentions but that has no file.
    url: Option<String>,
    current: bool,
    edition: Option<EditionLink<'a>>,
    /// `introduced_in`, where that is not an edition.
    introduced_in: String,
    note: String,
    /// What differs from the version before, if there is one.
    changes: Option<ChangeList>,
}

/// An entry of the menu of versions.
#[derive(Serialize)]
pub(super) struct VersionView<'a> {
    version: &'a str,
    url: String,
    current: bool,
    edition: Option<&'a str>,
}

/// All that a `HistoryView` is made from. The pages of a type's versions have most of them alike.
#[derive(Hash)]
pub(super) struct HistoryRow<'a> {
    version: &'a str,
    definition: Option<DefinitionId>,
    is_current: bool,
    /// By its place in the catalog.
    edition: Option<usize>,
    introduced_in: Option<&'a Prose>,
    note: Option<&'a Prose>,
}

impl<'a> HistoryRow<'a> {
    pub(super) fn view(
        &self,
        page: &Page<'a>,
        changes_of: &dyn Fn(Definition) -> ChangeList,
    ) -> HistoryView<'a> {
        let definition = self.definition.map(|id| page.catalog.definition(id));
        HistoryView {
            version: self.version,
            url: definition.map(|definition| page.version_url(definition)),
            current: self.is_current,
            edition: self.edition.map(|index| page.edition_link(&page.catalog.editions[index])),
            changes: definition
                .filter(|definition| definition.previous().is_some())
                .map(changes_of),
            introduced_in: if self.edition.is_none() {
                page.html_if_any(self.introduced_in)
            } else {
                String::new()
            },
            note: page.html_if_any(self.note),
        }
    }
}

pub(super) fn menu<'a>(page: &Page<'a>, history: &[HistoryRow<'a>]) -> Vec<VersionView<'a>> {
    let view = |row: &HistoryRow<'a>| {
        Some(VersionView {
            version: row.version,
            url: page.version_url(page.catalog.definition(row.definition?)),
            current: row.is_current,
            edition: row.edition.map(|index| page.catalog.editions[index].name.as_str()),
        })
    };
    history.iter().filter_map(view).collect()
}

/// Newest first. An old version's page has the later ones too: they are what its readers came for.
/// Only the latest version and those within `reach` places of the one shown are there.
pub(super) fn history(shown: Definition<'_>, reach: usize) -> Vec<HistoryRow<'_>> {
    let (ty, catalog) = (shown.of(), shown.catalog);
    // This file's own words come first, then the most recent.
    let is_near = |other: &Definition| {
        other.id.version.abs_diff(shown.id.version) <= reach || other.is_latest()
    };
    let written = std::iter::once(shown)
        .chain(ty.versions().rev().filter(is_near))
        .flat_map(|d| d.data().history.iter());
    let by_number: FxHashMap<_, _> =
        ty.versions().map(|one| (one.version().as_str(), one)).collect();
    let mut entries = IndexMap::<&str, Option<&HistoryEntry>, FxBuildHasher>::default();
    for entry in written {
        let known =
            by_number.get(entry.version.as_str()).copied().or_else(|| ty.version(&entry.version));
        if known.as_ref().is_none_or(is_near) {
            entries
                .entry(known.map_or(&*entry.version, |known| known.version().as_str()))
                .or_insert(Some(entry));
        }
    }
    for known in ty.versions().filter(is_near) {
        entries.entry(known.version().as_str()).or_insert(None);
    }
    entries.sort_by_cached_key(|version, _| {
        let known =
            by_number.get(version).map(|known| known.version()).filter(|own| own.is_numbered());
        Reverse(known.map(Cow::Borrowed).or_else(|| Version::parse(version).map(Cow::Owned)))
    });
    let prose_at = |at: Option<&Location>| catalog.prose_at(at?);
    let rows = entries.into_iter().map(|(version, entry)| {
        let definition = by_number.get(version).copied();
        let written = entry.and_then(|entry| entry.introduced_in.as_ref());
        let introduced_in = prose_at(written);
        let edition = match written {
            Some(_) => {
                introduced_in.and_then(|prose| catalog.edition(&prose.markup.first_paragraph))
            }
            None => definition.and_then(Definition::first_edition),
        };
        HistoryRow {
            version,
            definition: definition.map(|definition| definition.id),
            is_current: version == shown.version().as_str(),
            edition: edition.and_then(|edition| catalog.editions.element_offset(edition)),
            introduced_in,
            note: prose_at(entry.and_then(|entry| entry.changes.as_ref())),
        }
    });
    rows.collect()
}
