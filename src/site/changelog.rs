//! What changed across the whole catalog, newest first, as a page and as an Atom feed.

use serde::Serialize;

use super::change_list::ChangeList;
use super::frame::Current;
use super::page::{EditionLink, Page, TypeLink};
use super::{Site, address};
use crate::finding::Finding;
use crate::model::change::{ChangeKind, Step};
use crate::model::{Catalog, Definition, Edition, Type};

const CHANGES_EACH: usize = 5;
/// Further entries have only their step, so that the page can still be loaded.
const MOST_DETAILED: usize = 400;
/// Further entries are only counted.
const MOST_LISTED: usize = 2500;

#[derive(Serialize)]
struct Changelog<'a> {
    periods: Vec<Period<'a>>,
}

/// An edition, or what is in none.
#[derive(Serialize)]
struct Period<'a> {
    edition: Option<EditionLink<'a>>,
    anchor: String,
    /// Its date, as Atom wants it.
    updated: Option<String>,
    entries: Vec<Entry<'a>>,
    /// How many entries there was no room for.
    more: usize,
    removed: Vec<TypeLink<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    version: &'a str,
    compare_url: Option<String>,
    note: String,
    /// None for a type's first version.
    changes: Option<ChangeList>,
}

impl Site<'_> {
    pub(super) fn has_feed(&self) -> bool {
        let has_host = self.config.base_url.as_ref().is_some_and(|url| url.with_host().is_some());
        has_host
            && self
                .catalog
                .editions
                .iter()
                .any(|edition| timestamp(edition, self.catalog).is_some())
    }
}

/// Midnight on its date, if that is a real one.
fn timestamp(edition: &Edition, catalog: &Catalog) -> Option<String> {
    let moment = format!("{}T00:00:00Z", edition.release_date.as_deref()?.get(..10)?);
    catalog.schemas.patterns().has_format("date-time", &moment).then_some(moment)
}

/// The versions that were first in `edition`, or without one, those that are in none. Nothing says when those were
/// made, so the newest of each type come first, then the ones before them, and so on.
fn versions_in<'a>(catalog: &'a Catalog, edition: Option<&Edition>) -> Vec<Definition<'a>> {
    let own = catalog.definitions().filter(|one| one.of().is_main() && one.version().is_numbered());
    let own = own
        .filter(|one| one.first_edition().map(|first| &first.tag) == edition.map(|own| &own.tag));
    let mut own: Vec<_> = own.collect();
    match edition {
        Some(_) => own.sort_by_key(|one| (one.id.of, std::cmp::Reverse(one.id.version))),
        None => own.sort_by_key(|one| {
            (one.previous().is_none(), one.of().versions().len() - one.id.version)
        }),
    }
    own
}

/// Those whose edition `is_wanted`.
fn periods<'a>(page: &Page<'a>, is_wanted: impl Fn(Option<&Edition>) -> bool) -> Vec<Period<'a>> {
    let (catalog, mut listed) = (page.catalog, 0);
    let editions = catalog.editions.iter().enumerate().rev().map(Some);
    let all = [None].into_iter().chain(editions);
    let wanted = all.filter(|numbered| is_wanted(numbered.map(|(_, edition)| edition)));
    let periods = wanted.map(|numbered| {
        let edition = numbered.map(|(_, edition)| edition);
        let before = numbered.and_then(|(index, _)| catalog.editions[..index].last());
        let is_gone = |ty: &Type| {
            before.zip(edition).is_some_and(|(old, new)| {
                old.versions.contains_key(&ty.id) && !new.versions.contains_key(&ty.id)
            })
        };
        let mut versions = versions_in(catalog, edition);
        let more = versions.split_off(versions.len().min(MOST_LISTED - listed)).len();
        let entries = versions.into_iter().map(|definition| {
            listed += 1;
            entry(page, definition, listed < MOST_DETAILED)
        });
        Period {
            edition: edition.map(|edition| page.edition_link(edition)),
            anchor: edition.map_or("section-latest".to_owned(), |own| {
                format!("edition-{}", own.tag.replace(char::is_whitespace, "_"))
            }),
            updated: edition.and_then(|edition| timestamp(edition, page.catalog)),
            entries: entries.collect(),
            more,
            removed: catalog.types().filter(is_gone).map(|ty| page.type_link(ty)).collect(),
        }
    });
    periods.filter(|period| period.edition.is_some() || !period.entries.is_empty()).collect()
}

fn entry<'a>(page: &Page<'a>, definition: Definition<'a>, is_detailed: bool) -> Entry<'a> {
    let mut written = std::iter::once(definition)
        .chain(definition.of().versions().rev())
        .flat_map(|one| one.data().history.iter());
    let own = is_detailed
        .then(|| written.find(|entry| definition.version().is(&entry.version)))
        .flatten();
    let most = if is_detailed { CHANGES_EACH } else { 0 };
    Entry {
        link: TypeLink { url: page.version_url(definition), ..page.type_link(definition.of()) },
        version: definition.version().as_str(),
        compare_url: definition.previous().map(|old| page.compare_url(old, definition)),
        note: page.passage_at(own.and_then(|entry| entry.changes.as_ref())),
        changes: definition.previous().map(|_| {
            let mut changes = page.site.step_to(definition).to_vec();
            changes.retain(|change| {
                change.kind != ChangeKind::Annotation
                    || change.step > Step::None
                    || change.is_about_deprecation()
            });
            ChangeList::new(&changes, most)
        }),
    }
}

pub(super) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    page.render(
        "changelog.html",
        ("What changed", ""),
        Current::Changes,
        &Changelog { periods: periods(page, |_| true) },
    )
}

/// An entry for each edition that has a date. Its links are whole URLs.
pub(super) fn feed(page: &Page) -> Result<Vec<u8>, Finding> {
    let base =
        page.site.config.base_url.as_ref().and_then(|url| url.with_host()).unwrap_or_default();
    let page = Page { root: base.to_owned(), ..Page::new(page.site, address::FEED) };
    let mut periods = periods(&page, |edition| {
        edition.and_then(|edition| timestamp(edition, page.catalog)).is_some()
    });
    periods.sort_by(|a, b| b.updated.cmp(&a.updated));
    let feed =
        page.render("feed.xml", ("What changed", ""), Current::Changes, &Changelog { periods })?;
    // XML has no way to write these.
    Ok(feed
        .into_iter()
        .filter(|byte| !byte.is_ascii_control() || b"\t\n\r".contains(byte))
        .collect())
}
