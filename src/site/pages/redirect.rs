//! This file makes a page that sends the browser on to another page. A static site has no server
//! that could answer with a redirect.

use serde::Serialize;

use crate::finding::Finding;
use crate::model::address;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{NamedLink, Page};
use crate::site::resource::RedirectTarget;

/// These are the variables of `redirect.html`.
#[derive(Serialize)]
struct RedirectPage {
    /// The browser is sent on to this URL.
    url: String,
}

pub(in crate::site) fn render(page: &Page, target: RedirectTarget) -> Result<Vec<u8>, Finding> {
    let link = link_to(page, target);

    let frame = Frame { title: link.name, summary: "", current: NavItem::Home };
    page.render("redirect.html", frame, &RedirectPage { url: link.url })
}

fn link_to<'a>(page: &Page<'a>, target: RedirectTarget) -> NamedLink<'a> {
    match target {
        RedirectTarget::Version(id) => {
            let definition = page.catalog.definition(id);
            NamedLink { name: definition.of().title(), url: page.version_link(definition).url }
        }
        RedirectTarget::Changes(id) => {
            let ty = page.catalog.get(id);
            page.named_link(ty.title(), &address::of_changes(ty))
        }
        RedirectTarget::Group(index) => page.group_link(index),
    }
}
