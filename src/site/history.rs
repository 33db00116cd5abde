//! Every version of a type, with what its author says about it.

use std::collections::HashMap;

use serde::Serialize;

use super::change_list::ChangeList;
use super::page::{EditionLink, Page};
use crate::model::{Definition, HistoryEntry, Version};

#[derive(Hash, Serialize)]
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

pub(super) fn menu<'a>(history: &[HistoryView<'a>]) -> Vec<VersionView<'a>> {
    let view = |entry: &HistoryView<'a>| {
        let edition = entry.edition.as_ref().map(|edition| edition.name);
        Some(VersionView {
            version: entry.version,
            url: entry.url.clone()?,
            current: entry.current,
            edition,
        })
    };
    history.iter().filter_map(view).collect()
}

/// Newest first. An old version's page has the later ones too: they are what its readers came for.
/// Only the latest version and those within `reach` places of the one shown are there.
pub(super) fn history<'a>(
    page: &Page<'a>,
    shown: Definition<'a>,
    reach: usize,
    changes_of: &dyn Fn(Definition) -> ChangeList,
) -> Vec<HistoryView<'a>> {
    let ty = shown.of();
    // This file's own words come first, then the most recent.
    let is_near = |other: &Definition| {
        other.id.version.abs_diff(shown.id.version) <= reach || other.is_latest()
    };
    let written = std::iter::once(shown)
        .chain(ty.versions().rev().filter(is_near))
        .flat_map(|d| &d.data().history);
    let by_number: HashMap<_, _> = ty.versions().map(|one| (one.version().as_str(), one)).collect();
    let mut entries = indexmap::IndexMap::<&str, Option<&HistoryEntry>>::new();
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
    entries.sort_by_cached_key(|version, _| std::cmp::Reverse(Version::parse(version)));

    let views = entries.into_iter().map(|(version, entry)| {
        let definition = by_number.get(version).copied();
        let introduced_in = entry.and_then(|entry| entry.introduced_in.as_ref());
        let edition = match introduced_in {
            Some(written) => page.catalog.edition_named_at(written),
            None => definition.and_then(Definition::first_edition),
        };
        HistoryView {
            version,
            url: definition.map(|definition| page.version_url(definition)),
            current: version == shown.version().as_str(),
            edition: edition.map(|edition| page.edition_link(edition)),
            changes: (definition.filter(|definition| definition.previous().is_some()))
                .map(changes_of),
            introduced_in: if edition.is_none() {
                page.passage_at(introduced_in)
            } else {
                String::new()
            },
            note: page.passage_at(entry.and_then(|entry| entry.changes.as_ref())),
        }
    });
    views.collect()
}
