//! This file makes `404.html`. A server shows that page at any depth, where relative URLs would not
//! work, so its template carries its own style and links only to the home page.

use crate::finding::Finding;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::Page;

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let frame = Frame { title: "Page not found", summary: "", current: NavItem::Home };
    page.render("404.html", frame, &serde_json::Map::new())
}
