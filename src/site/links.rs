//! This file makes the tables of the links that go out from a type and that come in to it.
//!
//! A *link* is a reference from one event to another, as in the Eiffel protocol. A definition
//! declares each *link type* that its events may have, such as `CAUSE`, with the types that it may
//! point to. The declaring type is the link's *source*, and the types that it may point to are its
//! *targets*.

use std::collections::BTreeMap;

use serde::Serialize;

use super::fragment::{Component, Fragment};
use super::page::{Page, TypeLink};
use crate::diff::link_path;
use crate::model::{Definition, Link, Prose, Type, TypeId, address, link_anchor};

const LINK_OUT: Component = Component { name: "link_out", parameter: "link" };
const LINKS_IN: Component = Component { name: "links_in", parameter: "links" };

/// Up to this many sources of one link type get a row each. More than that share one row.
const MAX_SEPARATE_SOURCES: usize = 7;

/// A link that may point to any event is on every event's page, so it lists only this many sources.
const MAX_ANY_TYPE_SOURCES: usize = 30;

/// For the same reason, a page has a row for only this many link types that may point to any event.
const MAX_ANY_TYPE_LINKS: usize = 20;

/// This is a link type that a definition declares.
#[derive(Serialize)]
pub(super) struct OutgoingLinkView<'a> {
    /// This is the name of the link type.
    name: &'a str,
    /// This is the `id` of the row's element.
    anchor: String,
    /// This leads to the page of the link type.
    url: Option<String>,
    /// This is the version that added the link type, unless it was always there.
    pub(super) since: Option<&'a str>,
    /// The link may point to these types.
    targets: Vec<TypeLink<'a>>,
    /// This is true if the link may point to any event.
    any_type: bool,
    /// This is true if every event must have such a link.
    required: bool,
    /// This is true if an event may have several such links.
    multiple: bool,
    /// This is true if the author marked the link type as experimental.
    experimental: bool,
    /// This is HTML.
    description: String,
}

/// This is a link type by which one or more sources may point to the page's type.
#[derive(Serialize)]
pub(super) struct IncomingLinkView<'a> {
    /// This is the name of the link type.
    name: &'a str,
    /// This leads to the page of the link type.
    url: Option<String>,
    /// Each of these leads to the declaration on the source's page.
    sources: Vec<TypeLink<'a>>,
    /// This is the number of further sources, which the page of the link type lists.
    more: usize,
    /// This is true if the link may point to any event.
    any_type: bool,
    /// This is true if every event is a source, in which case none is listed.
    from_all: bool,
    /// This is true if every source requires the link.
    required: bool,
    /// If there is only one source, this is its description of the link, as HTML.
    description: String,
}

/// Returns the table of the link types that `definition` declares.
pub(super) fn outgoing_links<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Fragment<Vec<OutgoingLinkView<'a>>> {
    let links = definition.data().links.iter();
    let rows: Vec<_> = links.map(|link| OutgoingLinkRow::new(page, definition, link)).collect();
    page.list_fragment(LINK_OUT, &rows, |page, row| row.view(page))
}

/// Describes one link type that `definition` declares.
pub(super) fn outgoing_link<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    link: &'a Link,
) -> OutgoingLinkView<'a> {
    OutgoingLinkRow::new(page, definition, link).view(page)
}

/// This is all that an [`OutgoingLinkView`] is made from. Many versions and types declare a link
/// alike, so this is the key under which their pages share the row's HTML.
#[derive(Hash)]
struct OutgoingLinkRow<'a> {
    name: &'a str,
    since: Option<&'a str>,
    targets: &'a [TypeId],
    any_type: bool,
    required: bool,
    multiple: bool,
    experimental: bool,
    description: Option<&'a Prose>,
}

impl<'a> OutgoingLinkRow<'a> {
    fn new(page: &Page<'a>, definition: Definition<'a>, link: &'a Link) -> Self {
        // A brief page, which is that of an old version in a very large site, does not repeat a
        // description that the latest version's page has.
        let description = if page.is_brief && is_described_as_in_latest(definition, link) {
            None
        } else {
            link.description.as_ref().and_then(|location| page.catalog.prose_at(location))
        };

        OutgoingLinkRow {
            name: &link.name,
            since: page.site.added_in_version(definition, &link_path(&link.name)),
            targets: &link.targets,
            any_type: link.any_type,
            required: link.required,
            multiple: link.multiple,
            experimental: link.experimental,
            description,
        }
    }

    fn view(&self, page: &Page<'a>) -> OutgoingLinkView<'a> {
        OutgoingLinkView {
            name: self.name,
            anchor: link_anchor(self.name),
            url: page.link_type_url(self.name),
            since: self.since,
            targets: self.targets.iter().map(|id| page.type_link(page.catalog.get(*id))).collect(),
            any_type: self.any_type,
            required: self.required,
            multiple: self.multiple,
            experimental: self.experimental,
            description: page.html_or_empty(self.description),
        }
    }
}

/// Returns whether the latest version of the type declares `link` too, with the same description.
fn is_described_as_in_latest(definition: Definition, link: &Link) -> bool {
    let Some(latest_link) = definition.of().latest().link(&link.name) else { return false };

    let schemas = &definition.catalog.schemas;
    let description = link.description.as_ref().map(|location| schemas.at(location).value);
    let in_latest = latest_link.description.as_ref().map(|location| schemas.at(location).value);
    description == in_latest
}

/// This is the parameter of the component that renders the table of incoming links.
#[derive(Serialize)]
struct IncomingLinksTable<'a> {
    rows: Vec<IncomingLinkView<'a>>,
    /// This is what the site calls its main types, such as `event`.
    noun: &'a str,
}

/// Returns the table of the links that may point to `ty`. A link points to a type and not to one of
/// its versions, so the pages of all versions have the same table. A brief page has none.
pub(super) fn incoming_links<'a>(
    page: &Page<'a>,
    ty: Type<'a>,
) -> Fragment<Vec<IncomingLinkView<'a>>> {
    if page.is_brief {
        return Fragment::Data(Vec::new());
    }
    if !page.shares_html() {
        return Fragment::Data(incoming_rows(page, ty));
    }

    Fragment::Html(page.component_html(LINKS_IN, &ty.id, |page, id| IncomingLinksTable {
        rows: incoming_rows(page, page.catalog.get(*id)),
        noun: page.catalog.noun(),
    }))
}

/// Returns the number of link types that may point to `ty`, and that have no row in its table.
pub(super) fn unlisted_incoming_links(ty: Type) -> usize {
    if !ty.is_declared_event() {
        return 0;
    }
    ty.catalog.latest_any_type_links().len().saturating_sub(MAX_ANY_TYPE_LINKS)
}

/// Returns the rows that have one source, then those that have many, and last the links to any
/// event.
fn incoming_rows<'a>(page: &Page<'a>, ty: Type<'a>) -> Vec<IncomingLinkView<'a>> {
    let mut by_link_type = BTreeMap::<&str, Vec<_>>::new();
    for edge in page.catalog.latest().incoming(ty) {
        if let Some(link) = edge.link() {
            by_link_type.entry(&link.name).or_default().push((edge.from, link));
        }
    }

    let mut rows = Vec::new();
    let mut combined_rows = Vec::new();
    for sources in by_link_type.into_values() {
        if sources.len() > MAX_SEPARATE_SOURCES {
            combined_rows.extend(incoming_row(page, sources.iter().copied(), usize::MAX));
            continue;
        }
        for source in sources {
            rows.extend(incoming_row(page, std::iter::once(source), usize::MAX));
        }
    }
    rows.append(&mut combined_rows);

    if ty.is_declared_event() {
        for (_name, sources) in page.catalog.latest_any_type_links().take(MAX_ANY_TYPE_LINKS) {
            rows.extend(incoming_row(page, sources, MAX_ANY_TYPE_SOURCES));
        }
    }
    rows
}

/// Makes one row for `sources`, which all declare the same link type. Without sources there is no
/// row.
fn incoming_row<'a>(
    page: &Page<'a>,
    mut sources: impl ExactSizeIterator<Item = (Definition<'a>, &'a Link)> + Clone,
    max_listed: usize,
) -> Option<IncomingLinkView<'a>> {
    let (_, first_link) = sources.clone().next()?;
    let count = sources.len();
    let from_all = count > 1 && count == page.catalog.main_type_count();

    let mut listed = Vec::new();
    if !from_all {
        for (source, link) in sources.clone().take(max_listed) {
            let url = page.url_at(&address::of_type(source.of()), Some(&link_anchor(&link.name)));
            listed.push(TypeLink { url, ..page.type_link(source.of()) });
        }
    }
    let description = if count == 1 { first_link.description.as_ref() } else { None };

    Some(IncomingLinkView {
        name: &first_link.name,
        url: page.link_type_url(&first_link.name),
        more: if from_all { 0 } else { count - listed.len() },
        sources: listed,
        any_type: first_link.any_type,
        from_all,
        required: sources.all(|(_, link)| link.required),
        description: page.passage_at(description),
    })
}
