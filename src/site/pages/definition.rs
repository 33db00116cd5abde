//! This file makes the page of a *definition*, which is one version of an event or of another type.
//! It gathers the page's sections. The larger ones, such as the fields, are made in files of their
//! own.

use serde::Serialize;

use crate::diagram;
use crate::finding::Finding;
use crate::model::{Definition, Deprecation, Direction, Edge, RelationKind, Topic, Type, address};
use crate::output::pretty_json;
use crate::site::change_list::ChangeList;
use crate::site::errors::{ErrorView, error_views};
use crate::site::examples::{ExampleView, example_views, json_html};
use crate::site::fields::{self, Sections};
use crate::site::figure::Figure;
use crate::site::fragment::{Component, Fragment};
use crate::site::frame::Frame;
use crate::site::history::{HistoryRow, HistoryView, VersionMenuEntry, history_rows, version_menu};
use crate::site::links::{
    IncomingLinkView, OutgoingLinkView, incoming_links, outgoing_links, unlisted_incoming_links,
};
use crate::site::message::{MessageView, message_view};
use crate::site::navigation::NavItem;
use crate::site::notes::NotesView;
use crate::site::operations::{OperationView, operation_views};
use crate::site::page::{NamedLink, Page, TypeLink};
use crate::site::traffic::TrafficView;
use crate::site::usages::{self, UsageView};

/// A row of the history shows this many changes. The type's page of changes has all of them.
const MAX_CHANGES_PER_VERSION: usize = 6;

/// A type that has up to this many versions lists all of them on each of its pages.
const MAX_VERSIONS_IN_FULL_HISTORY: usize = 40;

/// A longer history is cut to this many versions on each side of the page's version.
const NEARBY_VERSIONS: usize = 5;

/// A schema up to this length is a part of the page.
const MAX_INLINE_SCHEMA_BYTES: usize = 12 * 1024;

const HISTORY_ROW: Component = Component { name: "history_row", parameter: "entry" };

/// These are the variables of `type.html`.
#[derive(Serialize)]
struct DefinitionPage<'a> {
    /// This is the type that the definition is a version of.
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// This is true if the type is an event.
    is_event: bool,
    /// This is true if the type is declared to be an event. Only such a type can have links, which
    /// are references from one event to another.
    has_links: bool,
    /// This says how an event shows that it is of this type, unless the title says it already.
    wire: Option<WireView<'a>>,
    /// These are the errors in this version.
    errors: Vec<ErrorView<'a>>,
    /// This is true if the type has version numbers, and therefore a history.
    is_versioned: bool,
    /// This is the type that this type is written inside.
    parent: Option<TypeLink<'a>>,
    /// These are the type's tags, todos, links and problems.
    notes: NotesView<'a>,
    /// These are the operations that can be called on the type.
    operations: Vec<OperationView<'a>>,
    /// This is true if there is a schema to show, apart from the operations.
    has_fields: bool,
    /// This is the group that the type is listed in.
    group: NamedLink<'a>,
    /// This is the version that the page is about.
    version: &'a str,
    /// This is the type's latest version.
    latest_version: &'a str,
    /// This is true for a 0.x version, which may change freely.
    experimental: bool,
    /// This is HTML.
    description: String,
    /// These lead to the version in other formats.
    downloads: Vec<NamedLink<'a>>,
    /// The version's file can be edited at this URL in the project's repository.
    edit_url: Option<String>,
    /// This is the diagram of the version and the types next to it.
    figure: Option<Figure<'a>>,
    /// This is set if the definition is a message, which has headers and more around its payload.
    message: Option<MessageView<'a>>,
    /// These services send and receive the event.
    parties: Option<PartiesView<'a>>,
    /// These are the fields.
    schema: Sections<'a>,
    /// These are the link types that the version declares.
    links_out: Fragment<Vec<OutgoingLinkView<'a>>>,
    /// These links may point to the type.
    links_in: Fragment<Vec<IncomingLinkView<'a>>>,
    /// This is the number of further link types that may point to any event. The list of link types
    /// has them.
    more_links_in: usize,
    /// The version's schema refers to these types.
    uses: Vec<UsageView<'a>>,
    /// The schemas of these types refer to the version.
    used_by: Vec<UsageView<'a>>,
    /// These were written by the project, or else generated.
    examples: Vec<ExampleView<'a>>,
    /// This is the schema as JSON.
    source: Option<SourceView>,
    /// This is set if this version or the latest one is deprecated.
    deprecation: Option<DeprecationView<'a>>,
    /// The version implements these interfaces.
    implements: Vec<TypeLink<'a>>,
    /// If the type is an interface, these types implement it.
    implemented_by: Vec<TypeLink<'a>>,
    /// This has the rows of the versions, newest first. A long history has only the latest version
    /// and those near this one.
    history: Fragment<Vec<HistoryView<'a>>>,
    /// This is the menu of versions.
    versions: Vec<VersionMenuEntry<'a>>,
    /// This is true for an old version in a brief site, that is, one that saves space by leaving
    /// most sections out of such pages.
    is_brief: bool,
    /// This leads to a comparison of versions, if the type has several.
    compare_url: Option<String>,
}

/// This says how a serialised event shows which type it is of.
#[derive(Serialize)]
struct WireView<'a> {
    /// This is the path of the field that names the type, such as `meta.type`.
    field: String,
    /// That field has one of these values.
    names: &'a [String],
}

/// These are the services that send and receive an event.
#[derive(Serialize)]
struct PartiesView<'a> {
    senders: Vec<TrafficView<'a>>,
    receivers: Vec<TrafficView<'a>>,
}

/// This is the schema for reading on the page. It is *flattened*, which means that the targets of
/// its references are written into it.
#[derive(Serialize)]
struct SourceView {
    /// This leads to the schema's file.
    url: String,
    /// This is the schema as HTML. It is `None` if that would make the page heavy, and a script
    /// then loads the file when the reader asks for it.
    code: Option<String>,
}

/// This is what the author says about a deprecation.
#[derive(Serialize)]
struct DeprecationView<'a> {
    #[serde(flatten)]
    details: Deprecation<'a>,
    /// This leads to the type to use instead, if the catalog has it.
    successor_url: Option<String>,
}

pub(in crate::site) fn render(page: &Page, definition: Definition) -> Result<Vec<u8>, Finding> {
    let is_brief = page.site.is_brief && !definition.is_latest();
    let page = &Page { is_brief, root: page.root.clone(), ..*page };
    let content = definition_page(page, definition);

    let title = if definition.is_latest() {
        content.link.title.to_owned()
    } else {
        format!("{} {}", content.link.title, definition.version())
    };
    let summary = definition.summary();
    let frame =
        Frame { title: &title, summary: &summary, current: NavItem::Type(definition.id.of) };
    page.render("type.html", frame, &content)
}

fn definition_page<'a>(page: &Page<'a>, definition: Definition<'a>) -> DefinitionPage<'a> {
    let ty = definition.of();
    let history = history_rows(definition, history_distance(page, ty));
    let implements = definition.outgoing().filter(is_implementation);
    let implemented_by = ty.incoming().filter(is_implementation);

    DefinitionPage {
        link: page.type_link(ty),
        is_event: ty.is_event(),
        has_links: ty.is_declared_event(),
        wire: wire_view(definition),
        errors: error_views(definition.faults()),
        is_versioned: definition.version().is_numbered() || ty.versions().len() > 1,
        parent: ty.data().parent.map(|id| page.type_link(page.catalog.get(id))),
        notes: page.notes(Topic::Type(ty.id)),
        operations: operation_views(page, definition),
        has_fields: definition.has_fields() && !definition.data().is_unreadable,
        group: page.group_link(ty.group_index()),
        version: definition.version().as_str(),
        latest_version: ty.latest().version().as_str(),
        experimental: definition.version().is_experimental(),
        description: page.passage(definition.description_holder()),
        downloads: download_links(page, definition),
        edit_url: page.edit_url(definition.path()),
        figure: neighbourhood_figure(page, definition),
        message: message_view(page, definition),
        parties: parties_view(page, ty),
        schema: fields::sections(page, definition),
        links_out: outgoing_links(page, definition),
        links_in: incoming_links(page, ty),
        more_links_in: unlisted_incoming_links(ty),
        uses: usages::uses(page, definition),
        used_by: usages::used_by(page, definition),
        examples: example_views(page, definition),
        source: source_view(page, definition),
        deprecation: deprecation_view(page, definition),
        implements: implements.map(|edge| page.type_link(edge.to)).collect(),
        implemented_by: implemented_by.map(|edge| page.type_link(edge.from.of())).collect(),
        history: page.list_fragment(HISTORY_ROW, &history, history_view),
        versions: version_menu(page, &history),
        is_brief: page.is_brief,
        compare_url: compare_url(page, definition),
    }
}

/// Returns how many versions the history lists on each side of the page's version.
fn history_distance(page: &Page, ty: Type) -> usize {
    if page.is_brief {
        0
    } else if ty.versions().len() <= MAX_VERSIONS_IN_FULL_HISTORY {
        usize::MAX
    } else {
        NEARBY_VERSIONS
    }
}

/// Describes one version in the page's history, with the first few of its changes.
fn history_view<'a>(page: &Page<'a>, row: &HistoryRow<'a>) -> HistoryView<'a> {
    row.view(page, &|version| {
        ChangeList::new(page.site.changes_in(version), MAX_CHANGES_PER_VERSION)
    })
}

/// Returns whether `edge` goes from a type to an interface that it implements.
fn is_implementation(edge: &Edge) -> bool {
    edge.relation.kind == RelationKind::Implements
}

fn wire_view(definition: Definition<'_>) -> Option<WireView<'_>> {
    let field = definition.envelope().type_field.as_ref()?;

    let names = &definition.data().wire.names;
    if names.is_empty() || *names == [definition.of().title()] {
        return None;
    }
    Some(WireView { field: field.to_string(), names })
}

fn download_links<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<NamedLink<'a>> {
    let mut links = Vec::new();
    if let Some(original) = &definition.data().original {
        links.push(page.named_link(original.title, &address::of_original(definition, original)));
    }
    if definition.is_published() {
        links.push(page.named_link("JSON Schema", &address::of_schema(definition)));
        links.push(page.named_link("Info", &address::of_info(definition)));
    }
    if definition.is_latest() {
        links.extend(page.download_links());
    }
    links
}

fn neighbourhood_figure<'a>(page: &Page<'a>, definition: Definition<'a>) -> Option<Figure<'a>> {
    if page.is_brief {
        return None;
    }

    // In a brief site, no other page shows the diagram, so it is not kept.
    let mut figure = if page.site.is_brief {
        page.plain_figure(&diagram::neighbourhood(definition))?
    } else {
        page.shared_figure(page.site.neighbourhood(definition))?
    };

    let ty = definition.of();
    if definition.is_latest() {
        figure.download_url = Some(page.url(&address::of_neighbourhood(ty)));
    }
    if ty.is_main() {
        figure.explore_url = Some(page.explore_url(ty.slug()));
    }
    Some(figure)
}

/// Lists who sends and receives `ty`. If nobody does, the page says so only for an event in a
/// catalog that has services.
fn parties_view<'a>(page: &Page<'a>, ty: Type<'a>) -> Option<PartiesView<'a>> {
    let senders = page.traffic_views(&ty.all_traffic(Direction::Send));
    let receivers = page.traffic_views(&ty.all_traffic(Direction::Receive));

    let has_traffic = !senders.is_empty() || !receivers.is_empty();
    let could_have_traffic = page.catalog.has_services() && ty.is_event();
    if has_traffic || could_have_traffic { Some(PartiesView { senders, receivers }) } else { None }
}

fn source_view(page: &Page, definition: Definition) -> Option<SourceView> {
    if page.is_brief || !definition.is_published() {
        return None;
    }

    let url = page.url(&address::of_schema(definition));
    Some(SourceView { url, code: inline_schema(page, definition) })
}

/// Returns the flattened schema as HTML, if it is a latest version and is short enough for its
/// page.
fn inline_schema(page: &Page, definition: Definition) -> Option<String> {
    if page.site.is_brief || !definition.is_latest() {
        return None;
    }

    // Counting the values, at about 16 bytes each, saves flattening a schema that is far too long.
    if !definition.is_small(MAX_INLINE_SCHEMA_BYTES / 16) {
        return None;
    }

    // The published schema is the flattened one, unless published schemas refer to each other.
    let json = if page.catalog.links_schemas() {
        pretty_json(&definition.flattened_schema()).into()
    } else {
        page.site.schema(definition)
    };
    if json.len() <= MAX_INLINE_SCHEMA_BYTES { Some(json_html(&json)) } else { None }
}

fn deprecation_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Option<DeprecationView<'a>> {
    let details = definition.deprecation().or_else(|| definition.of().latest().deprecation())?;

    let successor = details.successor.and_then(|name| page.catalog.find(name));
    let successor_url = successor.map(|ty| page.url(&address::of_type(ty)));
    Some(DeprecationView { details, successor_url })
}

/// Returns the URL that compares an old version with the latest, or the latest with the one before
/// it.
fn compare_url(page: &Page, definition: Definition) -> Option<String> {
    let old = if definition.is_latest() { definition.previous()? } else { definition };
    Some(page.compare_url(old, definition.of().latest()))
}
