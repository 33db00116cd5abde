//! This file makes the page of the graph explorer, where a reader follows the links between types.
//! Without JavaScript the page is an ordinary diagram. Its script gets data from
//! `explorer_data.rs`.

use serde::Serialize;

use crate::diagram::{Medium, Overview, ServiceMap};
use crate::finding::Finding;
use crate::model::address;
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::Page;

/// These are the variables of `graph.html`.
#[derive(Serialize)]
struct ExplorerPage<'a> {
    /// The explorer starts with this diagram.
    figure: Figure<'a>,
    /// This leads to the script that holds the whole graph.
    data_url: String,
}

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let content =
        ExplorerPage { figure: first_figure(page), data_url: page.url(address::EXPLORER_DATA) };

    let frame = Frame { title: "Graph explorer", summary: "", current: NavItem::Explorer };
    page.render("graph.html", frame, &content)
}

/// Returns a diagram of types that is laid out for exploring, if the catalog allows one. Otherwise
/// this returns the map of the services, or else the overview from the home page.
fn first_figure<'a>(page: &Page<'a>) -> Figure<'a> {
    let title = "The graph".to_owned();
    if let Some(overview) = Overview::explorable(page.catalog, &page.site.hidden_links, title) {
        return types_figure(page, &overview);
    }

    if page.catalog.has_services() {
        // The script needs a map whose lines have no labels.
        let map = ServiceMap::whole(page.catalog, false);
        return Figure { explore_url: None, ..page.service_map_figure(&map) };
    }
    types_figure(page, page.site.overview())
}

/// Returns the figure for `overview`. Unlike other pages, the explorer shows it even if it has no
/// lines.
fn types_figure<'a>(page: &Page<'a>, overview: &Overview) -> Figure<'a> {
    let mut figure = page.overview_figure(overview).unwrap_or_else(|| Figure {
        svg: page.svg(&overview.diagram, Medium::Inline),
        ..Figure::default()
    });

    figure.download_url = Some(page.url(address::OVERVIEW_SVG));
    figure.explore_url = None;
    // The explorer has a switch for each link type, so its legend need not list the hidden ones.
    figure.hidden_links = Vec::new();
    figure
}
