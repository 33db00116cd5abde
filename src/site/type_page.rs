//! The page of one version of an event or another type.

use serde::Serialize;

use super::address;
use super::change_list::ChangeList;
use super::examples::{ExampleView, SourceView, examples, source};
use super::faults::{ErrorView, errors};
use super::fields::{Sections, sections};
use super::fragment::{Component, Fragment};
use super::frame::Current;
use super::history::{HistoryRow, HistoryView, VersionView, history, menu};
use super::home::Figure;
use super::links::{self, LinkIn, LinkOut, Usage};
use super::message::{MessageView, Parties, message, parties};
use super::notes::NotesView;
use super::operations::{OperationView, operations};
use super::page::{Named, Page, TypeLink};
use crate::diagram::neighbourhood;
use crate::finding::Finding;
use crate::model::{Definition, Deprecation, Edge, RelationKind, Topic};

/// How many of a version's changes its history row shows. The page of changes has them all.
const CHANGES_IN_HISTORY: usize = 6;

const HISTORY_ROW: Component = Component { name: "history_row", parameter: "entry" };

#[derive(Serialize)]
struct TypePage<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    is_event: bool,
    /// Whether it is known by its links, rather than by what it uses.
    has_links: bool,
    /// What an event of it has in its type field, or one of them.
    wire: Option<WireView<'a>>,
    errors: Vec<ErrorView<'a>>,
    /// Whether it has version numbers, and so a history.
    is_versioned: bool,
    parent: Option<TypeLink<'a>>,
    notes: NotesView<'a>,
    operations: Vec<OperationView<'a>>,
    /// Whether it has a schema to show, beside its operations.
    has_fields: bool,
    group: Named<'a>,
    version: &'a str,
    latest_version: &'a str,
    experimental: bool,
    description: String,
    downloads: Vec<Named<'a>>,
    edit_url: Option<String>,
    figure: Option<Figure<'a>>,
    message: Option<MessageView<'a>>,
    parties: Option<Parties<'a>>,
    schema: Sections<'a>,
    links_out: Fragment<Vec<LinkOut<'a>>>,
    links_in: Fragment<Vec<LinkIn<'a>>>,
    uses: Vec<Usage<'a>>,
    used_by: Vec<Usage<'a>>,
    examples: Vec<ExampleView<'a>>,
    source: Option<SourceView>,
    deprecation: Option<DeprecationView<'a>>,
    implements: Vec<TypeLink<'a>>,
    implemented_by: Vec<TypeLink<'a>>,
    history: Fragment<Vec<HistoryView<'a>>>,
    versions: Vec<VersionView<'a>>,
    is_brief: bool,
    compare_url: Option<String>,
}

#[derive(Serialize)]
struct DeprecationView<'a> {
    #[serde(flatten)]
    own: Deprecation<'a>,
    successor_url: Option<String>,
}

#[derive(Serialize)]
struct WireView<'a> {
    field: String,
    names: &'a [String],
}

/// Nothing, where the heading has said it.
fn wire(definition: Definition<'_>) -> Option<WireView<'_>> {
    let names = &definition.data().wire.names;
    let field = definition.envelope().type_field.as_ref()?.to_string();
    (!names.is_empty() && *names != [definition.of().title()]).then_some(WireView { field, names })
}

/// How many versions on each side a page's history has. With very many, the Changes page has them all.
fn reach(versions: usize) -> usize {
    if versions <= 40 { usize::MAX } else { 5 }
}

fn downloads<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<Named<'a>> {
    let named = |name, path: String| Named { name, url: page.url(&path) };
    let mut downloads = Vec::new();
    if let Some(original) = &definition.data().original {
        downloads.push(named(original.title, address::of_original(definition, original)));
    }
    if definition.is_published() {
        downloads.push(named("JSON Schema", address::of_schema(definition)));
        downloads.push(named("Info", address::of_info(definition)));
    }
    if definition.is_latest() {
        downloads.extend(page.downloads());
    }
    downloads
}

pub(super) fn render(page: &Page, definition: Definition) -> Result<Vec<u8>, Finding> {
    let ty = definition.of();
    let is_brief = page.site.is_brief && !definition.is_latest();
    let page = &Page { is_brief, root: page.root.clone(), ..*page };
    let figure = match (is_brief, page.site.is_brief) {
        (true, _) => None,
        (false, true) => page.plain_figure(&neighbourhood(definition)),
        (false, false) => page.shared_figure(page.site.neighbourhood(definition)),
    };
    let history = history(definition, if is_brief { 0 } else { reach(ty.versions().len()) });
    let is_implementing = |edge: &Edge| edge.relation.kind == RelationKind::Implements;
    let content = TypePage {
        link: page.type_link(ty),
        is_event: ty.is_event(),
        has_links: ty.is_declared_event(),
        wire: wire(definition),
        errors: errors(definition.faults()),
        is_versioned: definition.version().is_numbered() || ty.versions().len() > 1,
        parent: ty.data().parent.map(|id| page.type_link(page.catalog.get(id))),
        notes: page.notes(Topic::Type(ty.id)),
        operations: operations(page, definition),
        has_fields: definition.has_fields() && !definition.data().is_unreadable,
        group: Named { name: &ty.group().name, url: page.url(&address::of_group(ty.group())) },
        version: definition.version().as_str(),
        latest_version: ty.latest().version().as_str(),
        experimental: definition.version().is_experimental(),
        description: page.passage(definition.description_holder()),
        downloads: downloads(page, definition),
        edit_url: page.source_url("edit", definition.path()),
        figure: figure.map(|figure| Figure {
            download_url: definition.is_latest().then(|| page.url(&address::of_neighbourhood(ty))),
            explore_url: ty
                .is_main()
                .then(|| page.url(address::EXPLORER) + &address::query(&[("pin", ty.slug())])),
            ..figure
        }),
        message: message(page, definition),
        parties: parties(page, ty),
        schema: sections(page, definition),
        links_out: links::outgoing(page, definition),
        links_in: links::incoming(page, ty),
        uses: links::uses(page, definition),
        used_by: links::used_by(page, definition),
        examples: examples(page, definition),
        source: source(page, definition),
        deprecation: definition.deprecation().or(ty.latest().deprecation()).map(|own| {
            let successor = own.successor.and_then(|name| page.catalog.find(name));
            DeprecationView { successor_url: successor.map(|ty| page.type_link(ty).url), own }
        }),
        implements: definition
            .outgoing()
            .filter(is_implementing)
            .map(|edge| page.type_link(edge.to))
            .collect(),
        implemented_by: ty
            .incoming()
            .filter(is_implementing)
            .map(|edge| page.type_link(edge.from.of()))
            .collect(),
        versions: menu(page, &history),
        history: page.list_fragment(HISTORY_ROW, &history, history_view),
        is_brief,
        compare_url: (ty.versions().len() > 1).then(|| {
            let from = if definition.is_latest() { definition.previous() } else { None };
            page.compare_url(from.unwrap_or(definition), ty.latest())
        }),
    };
    let title = match definition.is_latest() {
        true => content.link.title.to_owned(),
        false => format!("{} {}", content.link.title, definition.version()),
    };
    page.render("type.html", (&title, &definition.summary()), Current::Type(ty.id), &content)
}

/// Describes one version in the page's history, with the first few of its changes.
fn history_view<'a>(page: &Page<'a>, row: &HistoryRow<'a>) -> HistoryView<'a> {
    row.view(page, &|version| ChangeList::new(page.site.step_to(version), CHANGES_IN_HISTORY))
}
