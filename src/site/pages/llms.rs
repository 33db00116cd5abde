//! This file makes `llms.txt`, which is a map of the site in Markdown for language models to read.
//! Its URLs are relative to the site's root, and its template puts `base` in front of them.

use serde::Serialize;

use crate::finding::Finding;
use crate::markdown::encode_url;
use crate::model::{Type, address};
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::Page;

/// These are the variables of `llms.txt`.
#[derive(Serialize)]
struct LlmsTxt<'a> {
    /// This is the site's absolute URL. It is empty if that is not known.
    base: &'a str,
    groups: Vec<GroupEntry<'a>>,
    services: Vec<PageEntry<'a>>,
    guides: Vec<PageEntry<'a>>,
}

/// This is a group with its types.
#[derive(Serialize)]
struct GroupEntry<'a> {
    name: &'a str,
    types: Vec<TypeEntry<'a>>,
}

/// This is the latest version of one type.
#[derive(Serialize)]
struct TypeEntry<'a> {
    name: &'a str,
    /// This is the start of the type's description.
    summary: String,
    /// This leads to the JSON that describes the version if there is any, and else to the type's
    /// page.
    url: String,
    /// This leads to the JSON Schema, if one is published.
    schema_url: Option<String>,
}

/// This is the page of a service or of a guide.
#[derive(Serialize)]
struct PageEntry<'a> {
    name: &'a str,
    /// This is the start of the page's text.
    summary: String,
    url: String,
}

pub(in crate::site) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;

    let groups = catalog.groups.iter().map(|group| GroupEntry {
        name: &group.name,
        types: group.members.iter().map(|id| type_entry(catalog.get(*id))).collect(),
    });
    let services = catalog.services().map(|service| PageEntry {
        name: service.name(),
        summary: service.summary(),
        url: encode_url(&address::of_service(service)),
    });
    let guides = catalog.library.guides.iter().map(|guide| PageEntry {
        name: &guide.title,
        summary: guide.prose.markup.summary(),
        url: encode_url(&address::of_guide(guide)),
    });

    let content = LlmsTxt {
        base: page.site.absolute_base_url().unwrap_or_default(),
        groups: groups.collect(),
        services: services.collect(),
        guides: guides.collect(),
    };
    let summary = catalog.library.description.markup.summary();
    let frame = Frame { title: "", summary: &summary, current: NavItem::Home };
    page.render("llms.txt", frame, &content)
}

fn type_entry(ty: Type<'_>) -> TypeEntry<'_> {
    let latest = ty.latest();
    let name = if ty.data().conventions.modules_are_groups { ty.label() } else { ty.title() };
    let summary = latest.summary();

    if latest.is_published() {
        let schema_url = Some(encode_url(&address::of_schema(latest)));
        TypeEntry { name, summary, url: encode_url(&address::of_info(latest)), schema_url }
    } else {
        TypeEntry { name, summary, url: encode_url(&address::of_type(ty)), schema_url: None }
    }
}
