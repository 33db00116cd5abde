//! This file makes the list of editions and the page of each. An *edition* is a named release of
//! the protocol, which has one version of each of its types.

use serde::Serialize;

use super::link_types::{LinkTypeRow, link_type_rows};
use crate::diagram::{Overview, Scope};
use crate::diff;
use crate::finding::Finding;
use crate::model::{Edition, address};
use crate::site::change_list::ChangeList;
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{EditionLink, Page, TypeLink};

/// An edition's page lists this many changes for each type.
const MAX_CHANGES_PER_TYPE: usize = 8;

/// These are the variables of `editions.html`.
#[derive(Serialize)]
struct EditionListPage<'a> {
    /// The newest edition comes first.
    editions: Vec<EditionRow<'a>>,
}

/// This counts the types of one edition, and how they differ from those of the edition before.
#[derive(Serialize)]
struct EditionRow<'a> {
    edition: EditionLink<'a>,
    /// This is the number of types in the edition.
    count: usize,
    /// This many types are new.
    added: usize,
    /// This many types have another version.
    changed: usize,
    /// This many types are gone.
    removed: usize,
}

/// Renders the list of all editions.
pub(in crate::site) fn render_list(page: &Page) -> Result<Vec<u8>, Finding> {
    let editions = &page.catalog.editions;

    let mut rows = Vec::new();
    for (index, edition) in editions.iter().enumerate().rev() {
        // The first edition is compared with itself, so that nothing in it counts as added.
        let previous = &editions[index.saturating_sub(1)];
        rows.push(edition_row(page, previous, edition));
    }

    let frame = Frame { title: "Editions", summary: "", current: NavItem::Editions };
    page.render("editions.html", frame, &EditionListPage { editions: rows })
}

fn edition_row<'a>(page: &Page<'a>, previous: &Edition, edition: &'a Edition) -> EditionRow<'a> {
    let old = &previous.versions;
    let new = &edition.versions;
    let changed = new.iter().filter(|(id, version)| old.get(id).is_some_and(|old| old != *version));

    EditionRow {
        edition: page.edition_link(edition),
        count: new.len(),
        added: new.keys().filter(|id| !old.contains_key(id)).count(),
        changed: changed.count(),
        removed: old.keys().filter(|id| !new.contains_key(id)).count(),
    }
}

/// These are the variables of `edition.html`.
#[derive(Serialize)]
struct EditionPage<'a> {
    edition: EditionLink<'a>,
    /// This is the edition before, unless this one is the first.
    previous: Option<EditionLink<'a>>,
    /// This leads to the edition's tag in the project's repository.
    repository_url: Option<String>,
    /// This is the overview diagram of the edition.
    figure: Option<Figure<'a>>,
    /// These are the edition's types, each with its version.
    members: Vec<Member<'a>>,
    /// The edition's versions declare these link types.
    link_types: Vec<LinkTypeRow<'a>>,
    /// These types differ from the edition before.
    differences: Vec<Difference<'a>>,
}

/// This is one type of an edition.
#[derive(Serialize)]
struct Member<'a> {
    /// This leads to the version that the edition has.
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    version: &'a str,
}

/// This is how one type differs between two editions.
#[derive(Serialize)]
struct Difference<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// This is the version in the edition before. It is `None` if the type was added.
    from: Option<&'a str>,
    /// This is the version in this edition. It is `None` if the type was removed.
    to: Option<&'a str>,
    /// This leads to the comparison of the two versions, if there are two.
    compare_url: Option<String>,
    /// These are the first few changes.
    changes: ChangeList,
}

/// Renders the page of the edition at `index` in the catalog's list.
pub(in crate::site) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let edition = &catalog.editions[index];
    let previous = catalog.editions[..index].last();

    let members = catalog.view(edition).definitions().map(|definition| Member {
        link: page.permanent_link(definition),
        version: definition.version().as_str(),
    });
    let differences = match previous {
        Some(previous) => differences(page, previous, edition),
        None => Vec::new(),
    };

    let content = EditionPage {
        edition: page.edition_link(edition),
        previous: previous.map(|previous| page.edition_link(previous)),
        repository_url: page
            .repository_url(&address::encode_path(&format!("tree/{}", edition.tag))),
        figure: edition_figure(page, edition),
        members: members.collect(),
        link_types: link_type_rows(page, catalog.view(edition)),
        differences,
    };
    let frame = Frame { title: &edition.name, summary: "", current: NavItem::Editions };
    page.render("edition.html", frame, &content)
}

fn edition_figure<'a>(page: &Page<'a>, edition: &'a Edition) -> Option<Figure<'a>> {
    let view = page.catalog.view(edition);
    let title = format!("Overview of {}", edition.name);
    let overview = Overview::new(view, Scope::Everything, &page.site.hidden_links, title);

    let mut figure = page.overview_figure(&overview)?;
    let query = address::query(&[("edition", &edition.tag)]);
    figure.explore_url = Some(page.url(address::EXPLORER) + &query);
    Some(figure)
}

fn differences<'a>(
    page: &Page<'a>,
    previous: &'a Edition,
    edition: &'a Edition,
) -> Vec<Difference<'a>> {
    let catalog = page.catalog;
    let comparisons =
        diff::compare_views(catalog.view(previous), catalog.view(edition), page.site.diff_cache);

    let differences = comparisons.iter().map(|comparison| Difference {
        link: page.version_link(comparison.newest()),
        from: comparison.old.map(|old| old.version().as_str()),
        to: comparison.new.map(|new| new.version().as_str()),
        compare_url: comparison
            .old
            .zip(comparison.new)
            .map(|(old, new)| page.compare_url(old, new)),
        changes: ChangeList::new(&comparison.changes, MAX_CHANGES_PER_TYPE),
    });
    differences.collect()
}
