//! The addresses that an earlier release gave to pages and diagrams, and where each leads today.

use serde_json::json;

use super::address;
use super::frame::Current;
use super::page::Page;
use super::plan::Resource;
use crate::finding::Finding;
use crate::model::{Catalog, DefinitionId, TypeId};

/// The page that an old address leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Moved {
    Version(DefinitionId),
    Changes(TypeId),
    Group(usize),
}

/// Some of these may be addresses of something else today, which then keeps them.
pub(super) fn addresses(catalog: &Catalog) -> Vec<(String, Resource)> {
    let mut found = Vec::new();
    for old in catalog.moved_types() {
        let folder = address::folder_of(&old.slug, old.is_event);
        let versions = || old.versions.iter().filter_map(|one| Some((&one.version, one.current?)));
        let Some((_, latest)) = versions().next_back() else { continue };
        found.push((format!("{folder}/index.html"), Resource::Redirect(Moved::Version(latest))));
        for (version, now) in versions().filter(|(version, _)| version.is_numbered()) {
            found.push((
                format!("{folder}/{version}.html"),
                Resource::Redirect(Moved::Version(now)),
            ));
        }
        if old.versions.len() > 1 {
            let has_changes = catalog.get(latest.of).versions().len() > 1;
            let to = if has_changes { Moved::Changes(latest.of) } else { Moved::Version(latest) };
            found.push((format!("{folder}/changes.html"), Resource::Redirect(to)));
        }
        found.push((address::of_diagram(&old.slug), Resource::NeighbourhoodSvg(latest.of)));
    }
    if catalog.keeps_former_addresses {
        for old in catalog.former().iter() {
            if let Some((slug, now)) = old.group.as_ref().zip(old.current(catalog)) {
                found.push((
                    address::of_group_slug(slug),
                    Resource::Redirect(Moved::Group(now.of().group_index())),
                ));
            }
        }
    }
    found
}

pub(super) fn redirect(page: &Page, to: Moved) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let (title, url) = match to {
        Moved::Version(id) => {
            (catalog.get(id.of).title(), page.version_link(catalog.definition(id)).url)
        }
        Moved::Changes(id) => {
            (catalog.get(id).title(), page.url(&address::of_changes(catalog.get(id))))
        }
        Moved::Group(index) => {
            (&*catalog.groups[index].name, page.url(&address::of_group(&catalog.groups[index])))
        }
    };
    page.render("redirect.html", (title, ""), Current::Home, &json!({ "url": url }))
}
