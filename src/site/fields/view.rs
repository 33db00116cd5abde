//! This file describes one field for a template: its name, its type, its description and its rules.
//!
//! It starts from a row of a definition's *outline*, which lists the fields at every depth as flat
//! rows. A row has several *layers* if it is an array: the array itself, and then its items.

use serde::Serialize;

use super::nesting::{Fold, Nesting};
use crate::model::{Definition, Elsewhere, Fact, FactKind, ResolvedRow, Row, address, literal};
use crate::schema::{Schema, Shape};
use crate::site::page::{Page, TypeLink};

/// This is one row of a field tree. The names of its fields are variables of the templates.
#[derive(Hash, Serialize)]
pub(in crate::site) struct FieldView<'a> {
    name: String,
    /// This is the part of the dotted path that comes before the name, such as `data.items.`.
    pub(super) prefix: String,
    /// This is the heading of a row that is not a field, such as "Must not match".
    role: Option<String>,
    title: Option<&'a str>,
    /// This is true if the title differs from that of the schema that the field refers to.
    has_own_title: bool,
    anchor: Option<String>,
    /// This is the URL of the anchor.
    url: Option<String>,
    /// The outermost rows of a tree have the depth 0.
    depth: usize,
    #[serde(rename = "type")]
    type_name: String,
    /// This is the type that the value, or its items, refer to.
    reference: Option<TypeLink<'a>>,
    required: bool,
    /// This is true if the value is an object that allows no other fields than those it lists.
    closed: bool,
    /// This is the version that added the field.
    since: Option<&'a str>,
    flags: Vec<&'static str>,
    /// This is HTML.
    description: String,
    /// This is what the author says about the format of the value, as HTML.
    form: String,
    /// These are the field's rules as short labelled values, such as its pattern.
    facts: Vec<Fact>,
    /// These are the legal values, if the author has described them one by one.
    values: Vec<ValueView>,
    /// The value is the identifier of an instance of these types.
    identifies: Vec<TypeLink<'a>>,
    /// If the rows inside the value are not shown here, this leads to them.
    see: Option<CrossReference>,
    /// These are the arguments that the field takes, as in GraphQL.
    arguments: Vec<FieldView<'a>>,
    /// A fold is a `<details>` element. This one begins after the row, and holds the rows inside
    /// it.
    fold: Option<Fold>,
    /// This many folds end after the row.
    folds_closed: usize,
}

/// This is one legal value of a field.
#[derive(Hash, Serialize)]
struct ValueView {
    value: String,
    /// This is HTML.
    description: String,
}

/// This is a link to the place where the inside of a value is shown.
#[derive(Hash, Serialize)]
struct CrossReference {
    text: String,
    url: String,
}

/// Describes a row of the outline of `definition`.
pub(super) fn field_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    row: &Row<'a>,
    nesting: Nesting,
) -> FieldView<'a> {
    let mut view = resolved_view(page, &row.resolve(definition), nesting);

    if row.anchor.is_some() {
        view.since = page.site.added_in_version(definition, &row.path);
    }
    if let Some(elsewhere) = &row.elsewhere {
        view.see = cross_reference(page, definition, elsewhere);
    }

    // Only top-level fields take arguments. Their rows replace the fact that lists them.
    if row.depth == 1 {
        view.arguments = argument_views(page, definition, row.name());
    }
    if !view.arguments.is_empty() {
        view.facts.retain(|fact| fact.is_about_items || fact.kind != FactKind::Arguments);
    }
    view
}

/// Describes the root of `definition`, without what the top of its page already says.
pub(super) fn root_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    root: &Row<'a>,
) -> FieldView<'a> {
    let mut view = field_view(page, definition, root, Nesting::default());
    view.description.clear();
    view.title = view.title.filter(|title| !title.starts_with(definition.of().title()));
    view
}

/// Describes a value that is not in the outline of `definition`, such as an argument or a result.
pub(in crate::site) fn value_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    name: &'a str,
    required: bool,
    shape: Shape<'a>,
) -> FieldView<'a> {
    // What the value's type says about itself is left to that type's page.
    let description = shape.members().next().and_then(|schema| schema.get("description"));

    let row = Row::standalone(name, required, shape);
    FieldView {
        description: page.passage(description),
        closed: false,
        values: Vec::new(),
        ..field_view(page, definition, &row, Nesting::default())
    }
}

/// Describes as much of a row as needs no definition. That leaves out `since`, `see` and
/// `arguments`.
pub(super) fn resolved_view<'a>(
    page: &Page<'a>,
    resolved: &ResolvedRow<'_, 'a>,
    nesting: Nesting,
) -> FieldView<'a> {
    let row = resolved.row;
    let values = described_values(page, row);

    let mut facts = resolved.facts();
    if !values.is_empty() {
        facts.retain(|fact| fact.kind != FactKind::LegalValues);
    }

    // A field that names the event's type or version is *pinned* to one value. An option of its
    // `oneOf` has the same path but no anchor, and does not repeat that value.
    if let Some(value) = resolved.pinned_value
        && row.anchor.is_some()
    {
        replace_legal_values(&mut facts, value);
    }

    // The heading of an option already has the option's title.
    let title = row.layers[0].get("title").and_then(|title| title.as_str());
    let title = title.filter(|title| !row.is_option_named(title));

    FieldView {
        name: row.name().to_owned(),
        prefix: path_before_name(row).to_owned(),
        role: row.role_name(),
        title,
        has_own_title: !inherits_its_title(&row.layers[0]),
        anchor: row.anchor.clone(),
        url: row.anchor.as_deref().map(address::fragment),
        depth: nesting.depth,
        type_name: row.type_name(),
        reference: resolved.reference.map(|definition| page.version_link(definition)),
        required: row.required,
        closed: row.layers.iter().any(Shape::is_closed),
        since: None,
        flags: row.flags(),
        description: prose_of_layers(page, row, Shape::description),
        form: prose_of_layers(page, row, Shape::form),
        facts,
        values,
        identifies: identified_types(page, row),
        see: None,
        arguments: Vec::new(),
        fold: nesting.fold,
        folds_closed: nesting.folds_closed,
    }
}

/// Returns `data.items.` for the field `data.items.price`, and nothing for a row that is not a
/// field.
fn path_before_name<'r>(row: &'r Row) -> &'r str {
    if row.is_field() { row.path.strip_suffix(row.name()).unwrap_or_default() } else { "" }
}

/// Returns whether `shape` refers to a schema, and has just the title that this schema has.
fn inherits_its_title(shape: &Shape) -> bool {
    match shape.referrer().and_then(Schema::target) {
        Some(target) => Shape::of(target).get("title") == shape.get("title"),
        None => false,
    }
}

/// Joins the HTML of the Markdown that `find` finds in each layer. Items that repeat their array's
/// text add nothing.
fn prose_of_layers<'a>(
    page: &Page<'a>,
    row: &Row<'a>,
    find: fn(&Shape<'a>) -> Option<Schema<'a>>,
) -> String {
    let mut passages: Vec<_> = row.layers.iter().map(|layer| page.passage(find(layer))).collect();
    passages.dedup();
    passages.concat()
}

/// Returns the legal or the usual values with their descriptions, if the author has described any.
fn described_values(page: &Page, row: &Row) -> Vec<ValueView> {
    let Some(layer) = row.layers.iter().find(|layer| layer.describes_values()) else {
        return Vec::new();
    };
    let values = layer.legal_values().or_else(|| layer.known_values().map(Vec::from_iter));
    let descriptions = layer.value_descriptions();

    let mut views = Vec::new();
    for value in values.unwrap_or_default() {
        let description = page.passage(descriptions.get(value));
        views.push(ValueView { value: literal(value), description });
    }
    views
}

/// Makes `facts` say that the field is always `value`, whatever else its schema allows.
fn replace_legal_values(facts: &mut Vec<Fact>, value: &str) {
    facts.retain(|fact| {
        fact.is_about_items || !matches!(fact.kind, FactKind::Constant | FactKind::LegalValues)
    });
    facts.insert(0, Fact::constant(value.to_owned()));
}

/// Returns the types whose identifier the value, or each of its items, is.
fn identified_types<'a>(page: &Page<'a>, row: &Row<'a>) -> Vec<TypeLink<'a>> {
    let schemas = row.layers.iter().flat_map(Shape::members);
    let ids =
        schemas.filter_map(|schema| page.catalog.identifies.get(&schema.identity())).flatten();
    ids.map(|id| page.type_link(page.catalog.get(*id))).collect()
}

/// Describes each argument of the top-level field `field`.
fn argument_views<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    field: &str,
) -> Vec<FieldView<'a>> {
    let mut views = Vec::new();
    for argument in definition.arguments_of(field) {
        views.push(value_view(page, definition, argument.name, argument.required, argument.shape));
    }
    views
}

/// Returns the link to the inside of a row that is not expanded, if the row needs one.
fn cross_reference(
    page: &Page,
    definition: Definition,
    elsewhere: &Elsewhere,
) -> Option<CrossReference> {
    let reference = match elsewhere {
        // The row already links to that type.
        Elsewhere::Type => return None,
        Elsewhere::Row(anchor) if anchor.is_empty() => CrossReference {
            text: definition.of().title().to_owned(),
            url: address::fragment("section-fields"),
        },
        Elsewhere::Row(anchor) => {
            CrossReference { text: anchor.clone(), url: address::fragment(anchor) }
        }
        Elsewhere::Schema if definition.is_published() => CrossReference {
            text: "the schema".to_owned(),
            url: page.url(&address::of_schema(definition)),
        },
        Elsewhere::Schema => {
            CrossReference { text: "the schemas".to_owned(), url: page.url(address::ARCHIVE) }
        }
    };
    Some(reference)
}
