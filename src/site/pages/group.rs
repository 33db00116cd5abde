//! This file makes the page of a *group*, which is a set of types that are listed together and
//! share a colour. In a domain model, each module is a group. A *module* is a folder of types,
//! which may have a description and notes of its own.

use serde::Serialize;

use crate::diagram::{Overview, Scope};
use crate::finding::Finding;
use crate::model::{Catalog, Definition, Topic};
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::notes::NotesView;
use crate::site::page::{Page, TypeLink};

/// These are the variables of `group.html`.
#[derive(Serialize)]
struct GroupPage<'a> {
    /// This is the overview diagram of the group's types.
    figure: Option<Figure<'a>>,
    group: GroupView<'a>,
    /// These are the notes of the group's module.
    notes: NotesView<'a>,
    /// These are the modules inside the group's module, at any depth.
    inner: Vec<GroupView<'a>>,
}

/// This is a group with a card for each of its types.
#[derive(Serialize)]
pub(super) struct GroupView<'a> {
    name: &'a str,
    /// This is a CSS colour.
    color: String,
    /// This leads to the group's page.
    url: String,
    /// This is the description of the group's module, as HTML.
    description: Option<String>,
    types: Vec<TypeCard<'a>>,
}

/// This introduces the latest version of one type.
#[derive(Serialize)]
struct TypeCard<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// This is `None` for a type that has no version numbers.
    version: Option<&'a str>,
    /// This is true for a 0.x version, which may change freely.
    experimental: bool,
    /// This is the start of the type's description.
    summary: String,
}

/// Renders the page of the group at `index` in the catalog's list.
pub(in crate::site) fn render(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let group = &catalog.groups[index];

    let title = format!("Overview of {}", group.name);
    let overview =
        Overview::new(catalog.latest(), Scope::Group(index), &page.site.hidden_links, title);
    let inner = inner_groups(catalog, index).into_iter();

    let content = GroupPage {
        figure: page.overview_figure(&overview),
        group: group_view(page, index),
        notes: page.notes(Topic::Group(index)),
        inner: inner.map(|inner| group_view(page, inner)).collect(),
    };
    let frame = Frame { title: &group.name, summary: "", current: NavItem::Group(index) };
    page.render("group.html", frame, &content)
}

/// Returns the indices of the groups whose modules are inside the module of the group at `index`.
fn inner_groups(catalog: &Catalog, index: usize) -> Vec<usize> {
    let Some(outer) = catalog.module(Topic::Group(index)) else { return Vec::new() };
    let outer_folder = format!("{}/", outer.path);

    let mut inner = Vec::new();
    for other in 0..catalog.groups.len() {
        if other != index
            && let Some(module) = catalog.module(Topic::Group(other))
            && format!("{}/", module.path).starts_with(&outer_folder)
        {
            inner.push(other);
        }
    }
    inner
}

/// Describes the group at `index` in the catalog's list.
pub(super) fn group_view<'a>(page: &Page<'a>, index: usize) -> GroupView<'a> {
    let group = &page.catalog.groups[index];
    let cards = group.members.iter().map(|id| type_card(page, page.catalog.get(*id).latest()));

    GroupView {
        name: &group.name,
        color: group.color.to_string(),
        url: page.group_url(index),
        description: page.module_description(Topic::Group(index)),
        types: cards.collect(),
    }
}

fn type_card<'a>(page: &Page<'a>, definition: Definition<'a>) -> TypeCard<'a> {
    let version = definition.version();
    TypeCard {
        link: page.version_link(definition),
        version: if version.is_numbered() { Some(version.as_str()) } else { None },
        experimental: version.is_experimental(),
        summary: definition.summary(),
    }
}
