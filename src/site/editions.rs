//! The list of editions, and the page of each.

use serde::Serialize;

use super::address;
use super::change_list::ChangeList;
use super::frame::Current;
use super::home::Figure;
use super::link_types::{LinkTypeRow, rows};
use super::page::{EditionLink, Page, TypeLink};
use crate::diagram::{Overview, Scope};
use crate::diff;
use crate::finding::Finding;

const CHANGES_PER_TYPE: usize = 8;

#[derive(Serialize)]
struct Summary<'a> {
    edition: EditionLink<'a>,
    count: usize,
    added: usize,
    changed: usize,
    removed: usize,
}

#[derive(Serialize)]
struct Index<'a> {
    editions: Vec<Summary<'a>>,
}

pub(super) fn index(page: &Page) -> Result<Vec<u8>, Finding> {
    let editions = &page.catalog.editions;
    let summaries = editions.iter().enumerate().rev().map(|(index, edition)| {
        let (now, before) = (&edition.versions, &editions[index.saturating_sub(1)].versions);
        Summary {
            edition: page.edition_link(edition),
            count: now.len(),
            added: now.keys().filter(|id| !before.contains_key(id)).count(),
            changed: now
                .iter()
                .filter(|(id, new)| before.get(id).is_some_and(|old| old != *new))
                .count(),
            removed: before.keys().filter(|id| !now.contains_key(id)).count(),
        }
    });
    page.render(
        "editions.html",
        ("Editions", ""),
        Current::Editions,
        &Index { editions: summaries.collect() },
    )
}

#[derive(Serialize)]
struct EditionPage<'a> {
    edition: EditionLink<'a>,
    previous: Option<EditionLink<'a>>,
    repository_url: Option<String>,
    figure: Option<Figure<'a>>,
    members: Vec<Member<'a>>,
    link_types: Vec<LinkTypeRow<'a>>,
    differences: Vec<Difference<'a>>,
}

#[derive(Serialize)]
struct Member<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    version: &'a str,
}

#[derive(Serialize)]
struct Difference<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    from: Option<&'a str>,
    to: Option<&'a str>,
    compare_url: Option<String>,
    changes: ChangeList,
}

pub(super) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let edition = &catalog.editions[index];
    let (view, previous) = (catalog.view(edition), catalog.editions[..index].last());
    let overview = Overview::new(
        view,
        Scope::Everything,
        &page.site.hidden_links,
        format!("Overview of {}", edition.name),
    );
    let explore_url =
        Some(page.url(address::EXPLORER) + &address::query(&[("edition", &edition.tag)]));
    let comparisons = previous
        .map(|previous| diff::compare_views(catalog.view(previous), view, page.site.diff_cache));
    let differences = comparisons.iter().flatten().map(|comparison| Difference {
        link: page.version_link(comparison.newest()),
        from: comparison.old.map(|old| old.version().as_str()),
        to: comparison.new.map(|new| new.version().as_str()),
        compare_url: comparison
            .old
            .zip(comparison.new)
            .map(|(old, new)| page.compare_url(old, new)),
        changes: ChangeList::new(&comparison.changes, CHANGES_PER_TYPE),
    });
    let members = view.definitions().map(|definition| Member {
        link: TypeLink { url: page.version_url(definition), ..page.type_link(definition.of()) },
        version: definition.version().as_str(),
    });
    let content = EditionPage {
        edition: page.edition_link(edition),
        previous: previous.map(|previous| page.edition_link(previous)),
        repository_url: page.in_repository(&address::encode_path(&format!("tree/{}", edition.tag))),
        figure: page.figure(&overview).map(|figure| Figure { explore_url, ..figure }),
        members: members.collect(),
        link_types: rows(page, view),
        differences: differences.collect(),
    };
    page.render("edition.html", (&edition.name, ""), Current::Editions, &content)
}
