//! This file makes the list of link types and the page of each. A *link type*, such as Eiffel's
//! `CAUSE`, is a kind of reference from one event to another. The types that declare it are its
//! *sources*, and the types that it may point to are its *targets*.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde::Serialize;

use super::matrix::{Matrix, matrix};
use crate::diagram;
use crate::finding::Finding;
use crate::model::{Catalog, Definition, Link, TypeId, View};
use crate::naming::counted;
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::links::{OutgoingLinkView, outgoing_link};
use crate::site::navigation::NavItem;
use crate::site::page::{Page, TypeLink};
use crate::site::script::script_json;

/// A row of the list names up to this many types. More are only counted.
const MAX_NAMED_TYPES: usize = 4;

/// These are the variables of `links.html`.
#[derive(Serialize)]
struct LinkTypeListPage<'a> {
    /// This is the table of which types link to which.
    matrix: Option<Matrix<'a>>,
    /// These are the link types that any version declares.
    link_types: Vec<LinkTypeRow<'a>>,
}

/// This sums up one link type in a list.
#[derive(Serialize)]
pub(super) struct LinkTypeRow<'a> {
    name: &'a str,
    /// This leads to the page of the link type.
    url: Option<String>,
    /// This names or counts the sources. It is empty if only old versions declare the link type.
    sources: String,
    /// This names or counts the targets.
    targets: String,
}

/// Renders the list of all link types.
pub(in crate::site) fn render_list(page: &Page) -> Result<Vec<u8>, Finding> {
    let in_latest = page.catalog.latest().link_types();

    let mut rows = Vec::new();
    for name in page.site.link_type_paths.keys() {
        let declarations = in_latest.get(name).map(Vec::as_slice).unwrap_or_default();
        rows.push(link_type_row(page, name, declarations));
    }

    let content = LinkTypeListPage { matrix: matrix(page), link_types: rows };
    let frame = Frame { title: "Link types", summary: "", current: NavItem::LinkTypes };
    page.render("links.html", frame, &content)
}

/// Returns a row for each link type that the versions in `view` declare.
pub(super) fn link_type_rows<'a>(page: &Page, view: View<'a>) -> Vec<LinkTypeRow<'a>> {
    let link_types = view.link_types();
    link_types.iter().map(|(name, declarations)| link_type_row(page, name, declarations)).collect()
}

fn link_type_row<'a>(
    page: &Page,
    name: &'a str,
    declarations: &[(Definition, &Link)],
) -> LinkTypeRow<'a> {
    let sources = declarations.iter().map(|(source, _)| source.id.of).collect();
    let targets = if declarations.iter().any(|(_, link)| link.any_type) {
        "any event".to_owned()
    } else {
        names_or_count(page.catalog, target_ids(name, declarations))
    };

    LinkTypeRow {
        name,
        url: page.link_type_url(name),
        sources: names_or_count(page.catalog, sources),
        targets,
    }
}

/// Returns the types that the link type `name` may point to in any of `declarations`.
fn target_ids(name: &str, declarations: &[(Definition, &Link)]) -> BTreeSet<TypeId> {
    let mut ids = BTreeSet::new();
    for (source, _) in declarations {
        for (link, target) in source.link_edges() {
            if link.name == name
                && let Some(target) = target
            {
                ids.insert(target.id);
            }
        }
    }
    ids
}

/// Returns the names of a few types, or for many a count such as `12 events`.
fn names_or_count(catalog: &Catalog, types: BTreeSet<TypeId>) -> String {
    if types.len() > MAX_NAMED_TYPES {
        return counted(types.len(), catalog.noun());
    }

    let names: Vec<_> = types.into_iter().map(|id| catalog.get(id).short_name()).collect();
    names.join(", ")
}

/// These are the variables of `link.html`.
#[derive(Serialize)]
struct LinkTypePage<'a> {
    name: &'a str,
    /// This is the diagram of the link type's sources and targets.
    figure: Option<Figure<'a>>,
    /// These are the declarations in the latest versions.
    declarations: Vec<DeclarationView<'a>>,
    /// These are the last declarations of the types whose latest versions no longer have the link
    /// type.
    former: Vec<DeclarationView<'a>>,
}

/// This is one way to declare a link type.
#[derive(Serialize)]
struct DeclarationView<'a> {
    /// These types declare the link type in exactly this way.
    sources: Vec<TypeLink<'a>>,
    /// This is the declaring version of the first source.
    version: &'a str,
    /// This is what they declare.
    link: OutgoingLinkView<'a>,
}

/// Renders the page of the link type at `index` in the site's list.
pub(in crate::site) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let name = page.site.link_type_paths.keys()[index];

    let mut current = Vec::new();
    let mut former = Vec::new();
    for (source, link) in last_declarations(page, name) {
        if source.is_latest() {
            current.push((source, link));
        } else {
            former.push(DeclarationView {
                sources: vec![page.version_link(source)],
                version: source.version().as_str(),
                link: outgoing_link(page, source, link),
            });
        }
    }

    let content = LinkTypePage {
        name,
        figure: page.plain_figure(&diagram::link_type(name, &current)),
        declarations: merged_declarations(page, &current),
        former,
    };
    let frame = Frame { title: name, summary: "", current: NavItem::LinkTypes };
    page.render("link.html", frame, &content)
}

/// Returns the newest version of each type that declares the link type `name`, with that
/// declaration.
fn last_declarations<'a>(page: &Page<'a>, name: &str) -> Vec<(Definition<'a>, &'a Link)> {
    let mut declarations = Vec::new();
    for &id in &page.site.link_type_sources[name] {
        let ty = page.catalog.get(id);
        if let Some(source) = ty.versions().rfind(|version| version.link(name).is_some())
            && let Some((link, _target)) = source.link_edges().find(|(link, _)| link.name == name)
        {
            declarations.push((source, link));
        }
    }
    declarations
}

/// Describes `declarations`, with one view for all of those that would look the same.
fn merged_declarations<'a>(
    page: &Page<'a>,
    declarations: &[(Definition<'a>, &'a Link)],
) -> Vec<DeclarationView<'a>> {
    let mut by_json = IndexMap::new();
    for &(source, link) in declarations {
        // Each source added the link type in a version of its own, which must not keep them apart.
        let mut link = outgoing_link(page, source, link);
        link.since = None;

        let view = by_json.entry(script_json(&link)).or_insert(DeclarationView {
            sources: Vec::new(),
            version: source.version().as_str(),
            link,
        });
        view.sources.push(page.version_link(source));
    }
    by_json.into_values().collect()
}
