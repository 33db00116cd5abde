//! The list of link types, and the page of each.

use std::collections::BTreeSet;

use serde::Serialize;

use super::frame::Current;
use super::home::Figure;
use super::links::{LinkOut, link_out};
use super::matrix::{Matrix, matrix};
use super::page::{Page, TypeLink};
use crate::diagram;
use crate::finding::Finding;
use crate::model::{Catalog, Definition, Link, TypeId, View};
use crate::naming::counted;

#[derive(Serialize)]
pub(super) struct LinkTypeRow<'a> {
    name: &'a str,
    url: Option<String>,
    /// In words; empty if the view has none.
    sources: String,
    targets: String,
}

#[derive(Serialize)]
struct Index<'a> {
    matrix: Option<Matrix<'a>>,
    link_types: Vec<LinkTypeRow<'a>>,
}

/// A few names, or else how many.
fn in_words(catalog: &Catalog, types: BTreeSet<TypeId>) -> String {
    const FEW: usize = 4;
    if types.len() > FEW {
        return counted(types.len(), catalog.noun());
    }
    types.into_iter().map(|id| catalog.get(id).short_name()).collect::<Vec<_>>().join(", ")
}

fn row<'a>(page: &Page, name: &'a str, declarations: &[(Definition, &Link)]) -> LinkTypeRow<'a> {
    let targets = declarations.iter().flat_map(|(from, _)| from.link_edges());
    let targets = targets.filter(|(link, _)| link.name == name).filter_map(|(_, to)| Some(to?.id));
    LinkTypeRow {
        name,
        url: page.link_type_url(name),
        sources: in_words(page.catalog, declarations.iter().map(|(from, _)| from.id.of).collect()),
        targets: match declarations.iter().any(|(_, link)| link.any_type) {
            true => "any event".to_owned(),
            false => in_words(page.catalog, targets.collect()),
        },
    }
}

pub(super) fn rows<'a>(page: &Page, view: View<'a>) -> Vec<LinkTypeRow<'a>> {
    view.link_types().iter().map(|(name, declarations)| row(page, name, declarations)).collect()
}

pub(super) fn index(page: &Page) -> Result<Vec<u8>, Finding> {
    let current = page.catalog.latest().link_types();
    let all = page.site.link_types.keys();
    let rows = all.map(|name| row(page, name, current.get(name).map_or(&[], Vec::as_slice)));
    let content = Index { matrix: matrix(page), link_types: rows.collect() };
    page.render("links.html", ("Link types", ""), Current::LinkTypes, &content)
}

#[derive(Serialize)]
struct LinkTypePage<'a> {
    name: &'a str,
    figure: Option<Figure<'a>>,
    declarations: Vec<Declaration<'a>>,
    /// The last declaration by each event whose latest version has none.
    former: Vec<Declaration<'a>>,
}

/// Sources that declare a link type in the same words.
#[derive(Serialize)]
struct Declaration<'a> {
    sources: Vec<TypeLink<'a>>,
    version: &'a str,
    link: LinkOut<'a>,
}

pub(super) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let name = page.site.link_types.keys()[index];
    let last = page.catalog.types().filter_map(|ty| {
        let last = ty.versions().rfind(|one| one.link(name).is_some())?;
        Some((last, last.link_edges().find(|(link, _)| link.name == name)?.0))
    });
    let (current, former): (Vec<_>, Vec<_>) =
        last.partition(|(definition, _)| definition.is_latest());
    let diagram = diagram::link_type(name, &current);
    let declaration = |&(definition, link)| Declaration {
        sources: vec![page.version_link(definition)],
        version: definition.version().as_str(),
        link: link_out(page, definition, link),
    };
    let mut declarations = indexmap::IndexMap::<_, Declaration>::new();
    for one in &current {
        let Declaration { mut sources, version, mut link } = declaration(one);
        link.since = None;
        let alike = declarations.entry(super::script_json(&link));
        alike
            .or_insert(Declaration { sources: Vec::new(), version, link })
            .sources
            .append(&mut sources);
    }
    let content = LinkTypePage {
        name,
        figure: page.plain_figure(&diagram),
        declarations: declarations.into_values().collect(),
        former: former.iter().map(declaration).collect(),
    };
    page.render("link.html", (name, ""), Current::LinkTypes, &content)
}
