//! A definition's outline as rows for the field tree, sorted into the page's sections.

use std::cell::LazyCell;
use std::sync::Arc;

use serde::Serialize;

use super::address;
use super::fragment::{Component, Fragment};
use super::page::{Page, TypeLink};
use crate::model::{
    Definition, Elsewhere, Envelope, Fact, FactKind, HEADERS, Kind, Label, Row, Section, literal,
};
use crate::naming::counted;
use crate::schema::{Schema, Shape};
use crate::source::{Digest, digest_of};

#[derive(Hash, Serialize)]
pub(super) struct FieldView<'a> {
    name: String,
    /// What the dotted path has before the name.
    prefix: String,
    role: Option<String>,
    title: Option<&'a str>,
    /// Whether the title is another than that of the type that it refers to.
    has_own_title: bool,
    anchor: Option<String>,
    url: Option<String>,
    depth: usize,
    #[serde(rename = "type")]
    type_name: String,
    reference: Option<TypeLink<'a>>,
    required: bool,
    closed: bool,
    since: Option<&'a str>,
    flags: Vec<&'static str>,
    description: String,
    form: String,
    facts: Vec<Fact>,
    /// The legal values, where the author has described them.
    values: Vec<ValueView>,
    /// The types that it is the identifier of.
    identifies: Vec<TypeLink<'a>>,
    /// Where the inside is shown, if it is not unfolded here.
    see: Option<See>,
    arguments: Vec<FieldView<'a>>,
    /// The fold that begins after it, around the rows inside it.
    fold: Option<Fold>,
    /// How many folds end after it.
    folds_closed: usize,
}

#[derive(Clone, Hash, Serialize)]
struct Fold {
    /// What is directly inside, such as `3 fields`.
    label: String,
    is_open: bool,
}

/// More rows than this get a filter.
const LONG: usize = 12;

/// On a page with more rows than the first number, objects at the second's depth or more start folded.
const FOLDING: [(usize, usize); 2] = [(120, 0), (40, 1)];

/// Where a row stands in its tree.
#[derive(Clone, Hash)]
struct Nesting {
    depth: usize,
    fold: Option<Fold>,
    folds_closed: usize,
}

/// The depth from which objects start folded, on a page that has `total` rows.
fn folded_from(total: usize) -> usize {
    FOLDING.into_iter().find(|(most, _)| total > *most).map_or(usize::MAX, |(_, depth)| depth)
}

/// Gives each of `rows` that has others inside it a fold. The outermost have the depth `top`.
fn nestings(rows: &[Row], top: usize, folded_from: usize) -> Vec<Nesting> {
    let mut all: Vec<_> = rows
        .iter()
        .map(|row| Nesting { depth: row.depth - top, fold: None, folds_closed: 0 })
        .collect();
    for (index, row) in rows.iter().enumerate() {
        let inside = rows[index + 1..].iter().take_while(|inner| inner.depth > row.depth);
        let (count, direct) =
            (inside.clone().count(), inside.filter(|inner| inner.depth == row.depth + 1));
        if count > 0 {
            let has_parts = direct.clone().any(|inner| matches!(inner.label, Label::Part(_)));
            let label = counted(direct.count(), if has_parts { "part" } else { "field" });
            all[index].fold = Some(Fold { label, is_open: all[index].depth < folded_from });
            all[index + count].folds_closed += 1;
        }
    }
    all
}

fn nested_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    row: &Row<'a>,
    nesting: Nesting,
) -> FieldView<'a> {
    FieldView {
        fold: nesting.fold,
        folds_closed: nesting.folds_closed,
        ..field_view(page, definition, row, nesting.depth)
    }
}

/// The rows of some `branches` of the outline, from the depth `top` on.
fn tree_rows<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    branches: &[&[Row<'a>]],
    top: usize,
    folded_from: usize,
) -> Fragment<Vec<FieldView<'a>>> {
    // The head of a branch has the depth 1, and is left out where the page shows it by itself.
    let first = top - 1;
    if !page.shares_html() {
        let rows = branches.iter().map(|branch| &branch[first..]);
        let rows = rows.flat_map(|rows| rows.iter().zip(nestings(rows, top, folded_from)));
        return Fragment::Data(
            rows.map(|(row, nesting)| nested_view(page, definition, row, nesting)).collect(),
        );
    }
    let added = LazyCell::new(|| page.site.ever_added(definition));
    let mut html = Vec::new();
    for branch in branches {
        let nestings = LazyCell::new(|| nestings(&branch[first..], top, folded_from));
        let render = |at: usize| row_html(page, definition, &branch[at], &nestings[at - first]);
        html.extend((first == 0).then(|| render(0)));
        let has_since = |row: &Row| added.contains(&row.path.as_str());
        let given = (&page.root, top, folded_from);
        html.extend(page.site.branches.inside(definition, branch, given, has_since, render));
    }
    Fragment::Html(html.concat().into())
}

fn row_html<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    row: &Row<'a>,
    nesting: &Nesting,
) -> Arc<str> {
    const ROW: Component = ("field_row", "field");
    let view = || nested_view(page, definition, row, nesting.clone());
    match shared_key(page, definition, row) {
        Some(key) => page.html_of(ROW, (key, nesting), view),
        None => {
            let view = view();
            page.html_of(ROW, &view, || &view)
        }
    }
}

/// All that `field_view` looks at, for a row from another file. Many pages have that row, and so need not make its view.
fn shared_key<'a>(page: &Page<'a>, definition: Definition<'a>, row: &Row<'a>) -> Option<Digest> {
    let is_shared = row.layers[0].members().next()?.document != definition.schema().document;
    if !is_shared || row.depth < 2 || row.elsewhere.is_some() {
        return None;
    }
    let ty = definition.of().data();
    let schemas: Vec<_> = row.layers.iter().map(Shape::scoped_ids).collect();
    let own = (schemas, row.label, &row.path, &row.anchor, row.required);
    let reference = row.refers_to(definition).map(|other| other.id);
    let in_this_version =
        (definition.pinned_value(&row.path), page.site.since(definition, &row.path), reference);
    Some(digest_of((own, in_this_version, ty.kind == Kind::Plain, ty.conventions.keywords)))
}

#[derive(Hash, Serialize)]
struct ValueView {
    value: String,
    description: String,
}

#[derive(Hash, Serialize)]
struct See {
    text: String,
    url: String,
}

#[derive(Serialize)]
struct Mention {
    name: String,
    url: String,
}

/// A value with the rows inside it.
#[derive(Serialize)]
pub(super) struct Tree<'a> {
    head: FieldView<'a>,
    rows: Fragment<Vec<FieldView<'a>>>,
}

#[derive(Serialize)]
pub(super) struct Sections<'a> {
    /// The root, with every field that is not part of the envelope.
    fields: Tree<'a>,
    /// The payload.
    data: Option<Tree<'a>>,
    /// The fields that every event has.
    envelope: Vec<Tree<'a>>,
    /// Whether those are the usual envelope's.
    has_meta: bool,
    definitions: Fragment<Vec<FieldView<'a>>>,
    /// The outermost fields of the payload, for the table of contents.
    contents: Vec<Mention>,
    /// Whether there are enough rows to need a filter.
    is_long: bool,
}

pub(super) fn sections<'a>(page: &Page<'a>, definition: Definition<'a>) -> Sections<'a> {
    let rows = page.site.outline(definition);
    let is_common =
        |branch: &&[Row]| matches!(definition.section(branch[0].name()), Section::Common(_));
    let total = Row::branches(&rows).filter(|branch| !is_common(branch)).map(<[Row]>::len).sum();
    let (mut payload, mut common, mut definitions, mut others) =
        (None, Vec::new(), Vec::new(), Vec::new());
    for branch in Row::branches(&rows) {
        match (branch[0].label, definition.section(branch[0].name())) {
            (Label::Field(_), Section::Payload) => payload = Some(branch),
            (Label::Field(_), Section::Common(place)) => common.push((place, branch)),
            (Label::Definition(_), _) => definitions.push(branch),
            _ => others.push(branch),
        }
    }
    common.sort_by_key(|(place, _)| *place);

    let folded_from = folded_from(total);
    let tree = |branch: &[Row<'a>]| Tree {
        head: field_view(page, definition, &branch[0], 0),
        rows: tree_rows(page, definition, &[branch], 2, folded_from),
    };
    // A brief page only links to a part of the envelope that has a page of its own.
    let common_tree = |(_, branch): (usize, &[Row<'a>])| {
        tree(if page.is_brief && branch[0].refers_to(definition).is_some() {
            &branch[..1]
        } else {
            branch
        })
    };
    let mut head =
        FieldView { description: String::new(), ..field_view(page, definition, &rows[0], 0) };
    head.title = head.title.filter(|title| !title.starts_with(definition.of().title()));
    let outermost: Vec<_> = match payload.filter(|branch| branch.len() > 1) {
        Some(branch) => branch.iter().filter(|row| row.depth == 2).collect(),
        None => others.iter().map(|branch| &branch[0]).collect(),
    };
    let mention = |row: &Row| {
        Some(Mention { name: row.name().to_owned(), url: address::fragment(row.anchor.as_ref()?) })
    };
    Sections {
        fields: Tree { head, rows: tree_rows(page, definition, &others, 1, folded_from) },
        data: payload.map(tree),
        envelope: common.into_iter().map(common_tree).collect(),
        has_meta: definition.envelope() == Envelope::usual().as_ref(),
        definitions: tree_rows(page, definition, &definitions, 1, folded_from),
        contents: outermost.into_iter().filter_map(mention).collect(),
        is_long: total > LONG,
    }
}

/// The headers of its message.
pub(super) fn header_views<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<FieldView<'a>> {
    let rows = definition.header_rows();
    let inside = rows.get(1..).unwrap_or_default();
    let view = |(row, nesting)| {
        let own = nested_view(page, definition, row, nesting);
        FieldView { prefix: own.prefix.replacen(&format!("{HEADERS}."), "", 1), ..own }
    };
    inside.iter().zip(nestings(inside, 1, folded_from(rows.len()))).map(view).collect()
}

fn field_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    row: &Row<'a>,
    depth: usize,
) -> FieldView<'a> {
    let passages = |holder: fn(&Shape<'a>) -> Option<Schema<'a>>| {
        let mut passages: Vec<_> =
            row.layers.iter().map(|layer| page.passage(holder(layer))).collect();
        passages.dedup();
        passages.concat()
    };
    let mut facts = row.facts(definition);
    let described = row.layers.iter().find(|layer| layer.describes_values());
    let values = described.iter().flat_map(|layer| {
        let view = |value| ValueView {
            value: literal(value),
            description: page.passage(layer.value_description(value)),
        };
        let known = || layer.known_values().map(Vec::from_iter);
        layer.legal_values().or_else(known).into_iter().flatten().map(view)
    });
    let values: Vec<_> = values.collect();
    facts.retain(|fact| values.is_empty() || fact.kind != FactKind::LegalValues);
    let identifies = row
        .layers
        .iter()
        .flat_map(Shape::members)
        .filter_map(|member| page.catalog.identifies.get(&member.identity()));
    if row.anchor.is_some()
        && let Some(value) = definition.pinned_value(&row.path)
    {
        facts.retain(|fact| {
            fact.is_about_items || !matches!(fact.kind, FactKind::Constant | FactKind::LegalValues)
        });
        facts.insert(0, Fact::constant(value.to_owned()));
    }
    let own_arguments =
        if row.depth == 1 { definition.arguments_of(row.name()) } else { Vec::new() };
    let arguments: Vec<_> = own_arguments
        .into_iter()
        .map(|one| value_view(page, definition, one.name, one.required, one.shape))
        .collect();
    facts.retain(|fact| {
        arguments.is_empty() || fact.is_about_items || fact.kind != FactKind::Arguments
    });
    let name = row.name();
    let prefix = if row.is_field() { row.path.strip_suffix(name) } else { None };
    let (title, reference) = (row.layers[0].get("title"), row.refers_to(definition));
    let inherited = row.layers[0]
        .referrer()
        .and_then(Schema::target)
        .map(|target| Shape::of(target).get("title"));
    let role = row.role_name();
    FieldView {
        name: name.to_owned(),
        prefix: prefix.unwrap_or_default().to_owned(),
        title: title.and_then(|title| title.as_str()).filter(|title| !row.is_option_named(title)),
        role,
        has_own_title: inherited != Some(title),
        anchor: row.anchor.clone(),
        url: row.anchor.as_deref().map(address::fragment),
        depth,
        type_name: row.type_name(),
        reference: reference.map(|owner| page.version_link(owner)),
        required: row.required,
        closed: row.layers.iter().any(Shape::is_closed),
        since: row.anchor.as_ref().and_then(|_| page.site.since(definition, &row.path)),
        flags: row.flags(),
        description: passages(Shape::description),
        form: passages(Shape::form),
        facts,
        values,
        identifies: identifies.flatten().map(|id| page.type_link(page.catalog.get(*id))).collect(),
        see: row.elsewhere.as_ref().and_then(|elsewhere| see(page, definition, elsewhere)),
        arguments,
        fold: None,
        folds_closed: 0,
    }
}

/// A value that is not part of the definition's own outline, such as an argument.
pub(super) fn value_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    name: &'a str,
    required: bool,
    shape: Shape<'a>,
) -> FieldView<'a> {
    let own_words = shape.members().next().and_then(|own| own.get("description"));
    let row = Row::standalone(name, required, shape);
    FieldView {
        description: page.passage(own_words),
        closed: false,
        values: Vec::new(),
        ..field_view(page, definition, &row, 0)
    }
}

fn see(page: &Page, definition: Definition, elsewhere: &Elsewhere) -> Option<See> {
    let (text, url) = match elsewhere {
        // The row already links to that type.
        Elsewhere::Type => return None,
        Elsewhere::Row(anchor) if anchor.is_empty() => {
            (definition.of().title().to_owned(), address::fragment("section-fields"))
        }
        Elsewhere::Row(anchor) => (anchor.clone(), address::fragment(anchor)),
        Elsewhere::Schema if definition.is_published() => {
            ("the schema".to_owned(), page.url(&address::of_schema(definition)))
        }
        Elsewhere::Schema => ("the schemas".to_owned(), page.url(address::ARCHIVE)),
    };
    Some(See { text, url })
}
