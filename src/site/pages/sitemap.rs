//! This file makes `sitemap.xml`, which lists a site's pages for search engines.

use serde::Serialize;

use crate::finding::Finding;
use crate::model::address;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::Page;
use crate::site::resource::Resource;
use crate::site::routes::Route;

/// These are the variables of `sitemap.xml`.
#[derive(Serialize)]
struct Sitemap {
    /// These are the paths of the pages, sorted and encoded for use in a URL.
    paths: Vec<String>,
}

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let routes = page.site.generated_routes();
    let indexable = routes.iter().filter(|route| is_indexable(route));
    let mut paths: Vec<_> = indexable.map(|route| address::encode_path(&route.path)).collect();
    paths.sort();

    let frame = Frame { title: "", summary: "", current: NavItem::Home };
    page.render("sitemap.xml", frame, &Sitemap { paths })
}

/// Returns whether `route` is a page that has content of its own.
fn is_indexable(route: &Route) -> bool {
    route.path.ends_with(".html")
        && !matches!(route.resource, Resource::NotFound | Resource::Redirect(_))
}
