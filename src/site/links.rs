//! The tables of what a type leads to, and of what leads to it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::address;
use super::fragment::{Component, Fragment};
use super::page::{Page, TypeLink};
use crate::diff::link_path;
use crate::model::{Definition, Link, Prose, Relation, RelationKind, Type, TypeId, link_anchor};

const LINK_OUT: Component = Component { name: "link_out", parameter: "link" };
const LINKS_IN: Component = Component { name: "links_in", parameter: "links" };

/// More sources than this for one link type share a row.
const CROWD: usize = 7;
/// A link to any event is on every event's page, so only this many of its sources are.
const MOST_OPEN: usize = 30;

#[derive(Serialize)]
pub(super) struct LinkOut<'a> {
    name: &'a str,
    anchor: String,
    /// The link type's own page.
    url: Option<String>,
    pub(super) since: Option<&'a str>,
    targets: Vec<TypeLink<'a>>,
    any_type: bool,
    required: bool,
    multiple: bool,
    experimental: bool,
    description: String,
}

#[derive(Serialize)]
pub(super) struct LinkIn<'a> {
    name: &'a str,
    url: Option<String>,
    sources: Vec<TypeLink<'a>>,
    /// How many more sources the link type's own page has.
    more: usize,
    any_type: bool,
    /// Whether every event is a source, in which case none is listed.
    from_all: bool,
    required: bool,
    /// The source's own words, if there is only one.
    description: String,
}

/// A type whose schema refers to the page's, or the other way round.
#[derive(Serialize)]
pub(super) struct Usage<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// Each field's path, with its multiplicity in a domain model.
    fields: Vec<String>,
    /// In a domain model, the kinds of relation in words.
    kinds: Vec<String>,
    versions: Vec<VersionLink<'a>>,
}

#[derive(Serialize)]
struct VersionLink<'a> {
    version: &'a str,
    url: String,
}

/// All that a `LinkOut` is made from. Many versions and types declare a link alike.
#[derive(Hash)]
struct Declared<'a> {
    name: &'a str,
    since: Option<&'a str>,
    targets: &'a [TypeId],
    any_type: bool,
    required: bool,
    multiple: bool,
    experimental: bool,
    description: Option<&'a Prose>,
}

impl<'a> Declared<'a> {
    fn new(page: &Page<'a>, definition: Definition<'a>, link: &'a Link) -> Self {
        let is_left_to_latest = page.is_brief && is_as_in_latest(definition, link);
        let holder = if is_left_to_latest { None } else { link.description.as_ref() };
        Declared {
            name: &link.name,
            since: page.site.since(definition, &link_path(&link.name)),
            targets: &link.targets,
            any_type: link.any_type,
            required: link.required,
            multiple: link.multiple,
            experimental: link.experimental,
            description: holder.and_then(|at| page.catalog.prose_at(at)),
        }
    }

    fn view(&self, page: &Page<'a>) -> LinkOut<'a> {
        let Declared {
            name,
            since,
            targets,
            any_type,
            required,
            multiple,
            experimental,
            description,
        } = *self;
        LinkOut {
            name,
            anchor: link_anchor(name),
            url: page.link_type_url(name),
            since,
            targets: targets.iter().map(|id| page.type_link(page.catalog.get(*id))).collect(),
            any_type,
            required,
            multiple,
            experimental,
            description: page.html_if_any(description),
        }
    }
}

pub(super) fn outgoing<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Fragment<Vec<LinkOut<'a>>> {
    let links = definition.data().links.iter().map(|link| Declared::new(page, definition, link));
    page.list_fragment(LINK_OUT, &Vec::from_iter(links), |page, link| link.view(page))
}

pub(super) fn link_out<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    link: &'a Link,
) -> LinkOut<'a> {
    Declared::new(page, definition, link).view(page)
}

fn is_as_in_latest(definition: Definition, link: &Link) -> bool {
    let words = |link: &Link| Some(definition.catalog.schemas.at(link.description.as_ref()?).value);
    definition.of().latest().link(&link.name).is_some_and(|latest| words(latest) == words(link))
}

/// A link is to a type, whichever its version, so these are the same for every version.
pub(super) fn incoming<'a>(page: &Page<'a>, ty: Type<'a>) -> Fragment<Vec<LinkIn<'a>>> {
    #[derive(Serialize)]
    struct Links<'a> {
        rows: Vec<LinkIn<'a>>,
        noun: &'a str,
    }
    if page.is_brief {
        return Fragment::Data(Vec::new());
    }
    if !page.shares_html() {
        return Fragment::Data(incoming_rows(page, ty));
    }
    Fragment::Html(page.component_html(LINKS_IN, &ty.id, |page, id| Links {
        rows: incoming_rows(page, page.catalog.get(*id)),
        noun: page.catalog.noun(),
    }))
}

fn incoming_rows<'a>(page: &Page<'a>, ty: Type<'a>) -> Vec<LinkIn<'a>> {
    let view = page.catalog.latest();
    let mut typed = BTreeMap::<&str, Vec<_>>::new();
    for (from, link) in view.incoming(ty).filter_map(|edge| Some((edge.from, edge.link()?))) {
        typed.entry(&link.name).or_default().push((from, link));
    }
    let (crowds, few): (Vec<_>, Vec<_>) =
        typed.into_values().partition(|sources| sources.len() > CROWD);
    let singles = few.iter().flat_map(|sources| sources.chunks(1));
    let typed = singles.chain(crowds.iter().map(Vec::as_slice));
    let typed = typed.filter_map(|sources| link_in(page, sources.iter().copied(), usize::MAX));
    let mut rows: Vec<_> = typed.collect();
    if ty.is_declared_event() {
        let open = page.catalog.latest_any_type_links();
        rows.extend(open.filter_map(|(_, sources)| link_in(page, sources, MOST_OPEN)));
    }
    rows
}

fn link_in<'a>(
    page: &Page<'a>,
    sources: impl ExactSizeIterator<Item = (Definition<'a>, &'a Link)> + Clone,
    most: usize,
) -> Option<LinkIn<'a>> {
    let ((_, link), count) = (sources.clone().next()?, sources.len());
    let from_all = count == page.catalog.main_type_count() && count > 1;
    let shown = if from_all { 0 } else { most };
    let listed = sources.clone().take(shown).map(|(from, link)| TypeLink {
        url: page.url_at(&address::of_type(from.of()), Some(&link_anchor(&link.name))),
        ..page.type_link(from.of())
    });
    Some(LinkIn {
        name: &link.name,
        url: page.link_type_url(&link.name),
        sources: listed.collect(),
        more: if from_all { 0 } else { count.saturating_sub(most) },
        any_type: link.any_type,
        from_all,
        required: sources.clone().all(|(_, link)| link.required),
        description: if count == 1 {
            page.passage_at(link.description.as_ref())
        } else {
            String::new()
        },
    })
}

/// The types that refer to this very version.
pub(super) fn used_by<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<Usage<'a>> {
    let edges = definition.of().incoming();
    let edges = edges.filter(|edge| edge.to_version().is_some_and(|to| to.id == definition.id));
    usages(page, edges.map(|edge| (edge.from, edge.relation)))
}

/// The types that this version refers to.
pub(super) fn uses<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<Usage<'a>> {
    let edges = definition.outgoing();
    usages(page, edges.filter_map(|edge| Some((edge.to_version()?, edge.relation))))
}

fn usages<'a>(
    page: &Page<'a>,
    others: impl Iterator<Item = (Definition<'a>, &'a Relation)>,
) -> Vec<Usage<'a>> {
    let mut by_type = BTreeMap::new();
    // A page names those at its top.
    for (other, relation) in
        others.filter(|(_, relation)| relation.kind != RelationKind::Implements)
    {
        let usage = by_type.entry(other.id.of).or_insert_with(|| Usage {
            link: page.type_link(other.of()),
            fields: Vec::new(),
            kinds: Vec::new(),
            versions: Vec::new(),
        });
        let version = other.version().as_str();
        if other.version().is_numbered()
            && !usage.versions.iter().any(|known| known.version == version)
        {
            usage.versions.push(VersionLink { version, url: page.version_url(other) });
        }
        let (field, kind) = (relation.caption(), relation.kind.in_words());
        usage.fields.extend(
            (!relation.label.is_empty() && !usage.fields.contains(&field)).then_some(field),
        );
        usage
            .kinds
            .extend((relation.kind.is_uml() && !usage.kinds.contains(&kind)).then_some(kind));
    }
    by_type.into_values().collect()
}
