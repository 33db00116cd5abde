//! This file lists what changed in the whole catalog, newest first, as a page and as an Atom feed.
//!
//! The list is divided into *periods*. Each edition, which is a named release of the protocol, is
//! one period. The versions that are in no edition make another, which comes first.

use std::cmp::Reverse;

use serde::Serialize;

use crate::finding::Finding;
use crate::model::change::{Change, ChangeKind, Step};
use crate::model::{Catalog, Definition, Edition, address};
use crate::site::Site;
use crate::site::change_list::ChangeList;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{EditionLink, Page, TypeLink};

/// An entry lists this many of its version's changes.
const MAX_CHANGES_PER_ENTRY: usize = 5;

/// From this entry on, entries have no note and list no changes, so that the page can still be
/// loaded.
const FIRST_ENTRY_WITHOUT_DETAILS: usize = 400;

/// Further entries than this are only counted.
const MAX_ENTRIES: usize = 2500;

const FRAME: Frame = Frame { title: "What changed", summary: "", current: NavItem::Changelog };

/// These are the variables of `changelog.html` and of `feed.xml`.
#[derive(Serialize)]
struct Changelog<'a> {
    periods: Vec<Period<'a>>,
}

/// These are the versions that one edition introduced, or those that are in no edition.
#[derive(Serialize)]
struct Period<'a> {
    edition: Option<EditionLink<'a>>,
    /// This is the `id` of the period's element.
    anchor: String,
    /// This is the edition's date, as a timestamp for Atom.
    updated: Option<String>,
    /// There is an entry for each numbered version of a main type, up to `MAX_ENTRIES` on the page.
    entries: Vec<Entry<'a>>,
    /// This is the number of entries that there was no room for.
    more: usize,
    /// These types were in the edition before, and are not in this one.
    removed: Vec<TypeLink<'a>>,
}

/// This is one new version of a type.
#[derive(Serialize)]
struct Entry<'a> {
    /// This leads to the version's page.
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    version: &'a str,
    /// This leads to the comparison with the version before.
    compare_url: Option<String>,
    /// This is what the author says changed, as HTML.
    note: String,
    /// This is `None` for a type's first version.
    changes: Option<ChangeList>,
}

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let mut list = PeriodList::new(page);
    list.add_versions_without_edition();
    for index in (0..page.catalog.editions.len()).rev() {
        list.add_edition(index);
    }

    page.render("changelog.html", FRAME, &Changelog { periods: list.periods })
}

/// Renders the Atom feed, which has the editions that have a date.
pub(in crate::site) fn render_feed(page: &Page) -> Result<Vec<u8>, Finding> {
    // A feed is read away from the site, so its links are absolute.
    let root = page.site.absolute_base_url().unwrap_or_default().to_owned();
    let page = &Page { root, ..Page::new(page.site, address::FEED) };

    let mut list = PeriodList::new(page);
    for (index, edition) in page.catalog.editions.iter().enumerate().rev() {
        if timestamp(page.catalog, edition).is_some() {
            list.add_edition(index);
        }
    }
    let mut periods = list.periods;
    periods.sort_by(|a, b| b.updated.cmp(&a.updated));

    // XML has no way to write most control characters.
    let mut feed = page.render("feed.xml", FRAME, &Changelog { periods })?;
    feed.retain(|byte| !byte.is_ascii_control() || b"\t\n\r".contains(byte));
    Ok(feed)
}

impl Site<'_> {
    /// Returns whether the site has an Atom feed, which needs absolute URLs and an edition with a
    /// date.
    pub(in crate::site) fn has_feed(&self) -> bool {
        let catalog = self.catalog;
        self.absolute_base_url().is_some()
            && catalog.editions.iter().any(|edition| timestamp(catalog, edition).is_some())
    }
}

/// Returns midnight on the edition's release date, if it has one and that is a real date.
fn timestamp(catalog: &Catalog, edition: &Edition) -> Option<String> {
    let date = edition.release_date.as_deref()?.get(.."YYYY-MM-DD".len())?;
    let midnight = format!("{date}T00:00:00Z");

    let is_real = catalog.schemas.patterns().has_format("date-time", &midnight);
    if is_real { Some(midnight) } else { None }
}

/// This collects periods, and keeps their entries together within the limits of one page.
struct PeriodList<'p, 'a> {
    page: &'p Page<'a>,
    periods: Vec<Period<'a>>,
    /// This is the number of entries in all periods so far.
    entry_count: usize,
}

impl<'p, 'a> PeriodList<'p, 'a> {
    fn new(page: &'p Page<'a>) -> Self {
        PeriodList { page, periods: Vec::new(), entry_count: 0 }
    }

    /// Adds the period of the versions that are in no edition, if there are any.
    fn add_versions_without_edition(&mut self) {
        let mut versions = versions_introduced_by(self.page.catalog, None);
        if versions.is_empty() {
            return;
        }

        // Nothing says when these versions were made. So the newest of each type come first, then
        // the ones before them, and so on. First versions come last.
        versions.sort_by_key(|definition| {
            let age = definition.of().versions().len() - definition.id.version;
            (definition.previous().is_none(), age)
        });

        let entries = self.entries(&versions);
        self.periods.push(Period {
            edition: None,
            anchor: "section-latest".to_owned(),
            updated: None,
            more: versions.len() - entries.len(),
            entries,
            removed: Vec::new(),
        });
    }

    /// Adds the period of the edition at `index` in the catalog's list.
    fn add_edition(&mut self, index: usize) {
        let page = self.page;
        let edition = &page.catalog.editions[index];

        let mut versions = versions_introduced_by(page.catalog, Some(edition));
        versions.sort_by_key(|definition| (definition.id.of, Reverse(definition.id.version)));

        let entries = self.entries(&versions);
        self.periods.push(Period {
            edition: Some(page.edition_link(edition)),
            anchor: format!("edition-{}", edition.tag.replace(char::is_whitespace, "_")),
            updated: timestamp(page.catalog, edition),
            more: versions.len() - entries.len(),
            entries,
            removed: removed_types(page, index),
        });
    }

    /// Makes an entry for as many of `versions` as there is still room for.
    fn entries(&mut self, versions: &[Definition<'a>]) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for &definition in versions.iter().take(MAX_ENTRIES - self.entry_count) {
            self.entry_count += 1;
            let is_detailed = self.entry_count < FIRST_ENTRY_WITHOUT_DETAILS;
            entries.push(entry(self.page, definition, is_detailed));
        }
        entries
    }
}

/// Returns the numbered versions of main types whose first edition is `edition`. For `None`, these
/// are the versions that are in no edition. A *main* type stands by itself in lists, and is not
/// just a part of others.
fn versions_introduced_by<'a>(
    catalog: &'a Catalog,
    edition: Option<&Edition>,
) -> Vec<Definition<'a>> {
    let tag = edition.map(|edition| &edition.tag);
    catalog
        .definitions()
        .filter(|definition| definition.of().is_main() && definition.version().is_numbered())
        .filter(|definition| definition.first_edition().map(|first| &first.tag) == tag)
        .collect()
}

/// Returns the types that the edition at `index` no longer has, though the edition before it did.
fn removed_types<'a>(page: &Page<'a>, index: usize) -> Vec<TypeLink<'a>> {
    let editions = &page.catalog.editions;
    let Some(previous) = editions[..index].last() else { return Vec::new() };

    let removed = previous.versions.keys().filter(|id| !editions[index].versions.contains_key(id));
    removed.map(|id| page.type_link(page.catalog.get(*id))).collect()
}

fn entry<'a>(page: &Page<'a>, definition: Definition<'a>, is_detailed: bool) -> Entry<'a> {
    let mut entry = Entry {
        link: page.permanent_link(definition),
        version: definition.version().as_str(),
        compare_url: None,
        note: if is_detailed { authors_note(page, definition) } else { String::new() },
        changes: None,
    };

    if let Some(previous) = definition.previous() {
        let mut changes = page.site.changes_in(definition).to_vec();
        changes.retain(is_notable);

        let max_shown = if is_detailed { MAX_CHANGES_PER_ENTRY } else { 0 };
        entry.changes = Some(ChangeList::new(&changes, max_shown));
        entry.compare_url = Some(page.compare_url(previous, definition));
    }
    entry
}

/// Returns what the author says changed in `definition`, as HTML. The history in the version's own
/// file is searched first, and then those of the other versions, newest first.
fn authors_note(page: &Page, definition: Definition) -> String {
    let files = std::iter::once(definition).chain(definition.of().versions().rev());
    let mut history = files.flat_map(|file| file.data().history.iter());

    let entry = history.find(|entry| definition.version().is(&entry.version));
    page.passage_at(entry.and_then(|entry| entry.changes.as_ref()))
}

/// Returns whether `change` belongs in the changelog. A change to an annotation does only if it
/// needs a new version number or is about deprecation.
fn is_notable(change: &Change) -> bool {
    change.kind != ChangeKind::Annotation
        || change.step > Step::None
        || change.is_about_deprecation()
}
