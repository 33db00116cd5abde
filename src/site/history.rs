//! Every version of a type, with what its author says about it.

use serde::Serialize;

use super::changes::ChangeList;
use super::editions::EditionLink;
use super::page::Page;
use crate::model::{Definition, HistoryEntry, Version};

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

/// Newest first. An old version's page has the later ones too: they are what its readers came for.
pub(super) fn history<'a>(
    page: &Page<'a>,
    shown: Definition<'a>,
    changes_of: &dyn Fn(Definition) -> ChangeList,
) -> Vec<HistoryView<'a>> {
    let ty = shown.of();
    // This file's own words come first, then the most recent.
    let written = std::iter::once(shown).chain(ty.versions().rev()).flat_map(|d| &d.data().history);
    let mut entries = indexmap::IndexMap::<&str, Option<&HistoryEntry>>::new();
    for entry in written {
        let known = ty.version(&entry.version).map(|known| known.version().as_str());
        entries.entry(known.unwrap_or(&entry.version)).or_insert(Some(entry));
    }
    for known in ty.versions() {
        entries.entry(known.version().as_str()).or_insert(None);
    }
    entries.sort_by_cached_key(|version, _| std::cmp::Reverse(Version::parse(version)));

    let views = entries.into_iter().map(|(version, entry)| {
        let definition = ty.version(version);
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
            introduced_in: page.passage_at(introduced_in.filter(|_| edition.is_none())),
            note: page.passage_at(entry.and_then(|entry| entry.changes.as_ref())),
        }
    });
    views.collect()
}
