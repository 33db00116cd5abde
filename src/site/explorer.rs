//! The graph explorer: its page, which is a diagram of links by itself, and its script's data.

use indexmap::IndexMap;
use serde::Serialize;

use super::frame::Current;
use super::home::Figure;
use super::page::Page;
use super::{Site, address, data_script};
use crate::diagram::{Medium, Overview};
use crate::finding::Finding;
use crate::model::{Catalog, Kind, View};

#[derive(Serialize)]
struct Explorer<'a> {
    figure: Figure<'a>,
    data_url: String,
}

pub(super) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let explorable =
        Overview::explorable(page.catalog, &page.site.hidden_links, "The graph".to_owned());
    let overview = explorable.as_ref().unwrap_or_else(|| page.site.overview());
    let figure = Figure {
        svg: page.svg(&overview.diagram, Medium::Inline),
        download_url: Some(page.url(address::OVERVIEW_SVG)),
        explore_url: None,
        hidden_links: Vec::new(),
        ..page.figure(overview).unwrap_or_default()
    };
    let content = Explorer { figure, data_url: page.url(address::EXPLORER_DATA) };
    page.render("graph.html", ("Graph explorer", ""), Current::Explorer, &content)
}

/// `static/explorer-graph.js` describes each part.
#[derive(Serialize)]
struct Data<'a> {
    types: Vec<Node<'a>>,
    groups: Vec<(&'a str, String)>,
    editions: Vec<(&'a str, &'a str)>,
    hidden: &'a [&'a str],
    relations: Vec<(Relation<'a>, Vec<usize>)>,
}

/// Key, name, short name, group, URL, and the version in each view.
type Node<'a> = (&'a str, &'a str, &'a str, usize, String, Vec<Option<&'a str>>);

/// Source, target (none for any), switch, label, required, multiple.
type Relation<'a> = (usize, Option<usize>, &'a str, &'a str, bool, bool);

/// The latest versions, and then each edition.
fn views(catalog: &Catalog) -> impl Iterator<Item = View<'_>> {
    std::iter::once(catalog.latest())
        .chain(catalog.editions.iter().map(|edition| catalog.view(edition)))
}

pub(super) fn data(site: &Site) -> Vec<u8> {
    let catalog = site.catalog;
    let mut relations = IndexMap::<Relation, Vec<usize>>::new();
    for (index, view) in views(catalog).enumerate() {
        let typed = view.edges().map(|edge| {
            let relation = edge.relation;
            let switch = if edge.is_link() { &relation.label } else { relation.kind.name() };
            (
                edge.from.id.of.0,
                Some(edge.to.id.0),
                switch,
                &*relation.label,
                relation.required,
                relation.multiple,
            )
        });
        let open = view.any_type_links().into_values().flatten();
        let open =
            open.map(|(from, l)| (from.id.of.0, None, &*l.name, &*l.name, l.required, l.multiple));
        typed.chain(open).for_each(|relation| relations.entry(relation).or_default().push(index));
    }
    let types = catalog.types().map(|ty| {
        let versions = views(catalog)
            .map(|view| view.definition(ty).filter(|_| ty.data().kind != Kind::Shared));
        let versions = versions.map(|found| found.map(|definition| definition.version().as_str()));
        let url = address::encode_path(&address::of_type(ty));
        (ty.slug(), ty.label(), ty.short_name(), ty.group_index(), url, versions.collect())
    });
    let data = Data {
        types: types.collect(),
        groups: catalog
            .groups
            .iter()
            .map(|group| (&*group.name, group.color.to_string()))
            .collect(),
        editions: catalog.editions.iter().map(|edition| (&*edition.tag, &*edition.name)).collect(),
        hidden: &site.hidden_links,
        relations: relations.into_iter().collect(),
    };
    data_script("eventbookGraph", &data)
}
