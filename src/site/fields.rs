//! A definition's outline as rows for the field tree, sorted into the page's sections.

use serde::Serialize;

use super::address;
use super::page::{Page, TypeLink};
use crate::model::{Definition, Elsewhere, Envelope, Fact, HEADERS, Label, Row, Section, literal};
use crate::naming::counted;
use crate::schema::{Schema, Shape};

#[derive(Serialize)]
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

#[derive(Serialize)]
struct Fold {
    /// What is directly inside, such as `3 fields`.
    label: String,
    is_open: bool,
}

/// More rows than this get a filter.
const LONG: usize = 12;

/// On a page with more rows than the first number, objects at the second's depth or more start folded.
const FOLDING: [(usize, usize); 2] = [(120, 0), (40, 1)];

/// Gives each of `views` that has rows inside it a fold. The page has `total` rows.
fn folded(mut views: Vec<FieldView>, total: usize) -> Vec<FieldView> {
    let folded_from =
        FOLDING.into_iter().find(|(most, _)| total > *most).map_or(usize::MAX, |(_, depth)| depth);
    for index in 0..views.len() {
        let depth = views[index].depth;
        let inside = views[index + 1..].iter().take_while(|inner| inner.depth > depth);
        let (count, direct) =
            (inside.clone().count(), inside.filter(|inner| inner.depth == depth + 1));
        if count > 0 {
            let noun =
                if direct.clone().all(|inner| inner.role.is_none()) { "field" } else { "part" };
            views[index].fold =
                Some(Fold { label: counted(direct.count(), noun), is_open: depth < folded_from });
            views[index + count].folds_closed += 1;
        }
    }
    views
}

#[derive(Serialize)]
struct ValueView {
    value: String,
    description: String,
}

#[derive(Serialize)]
struct See {
    text: String,
    url: String,
}

/// A value with the rows inside it.
#[derive(Serialize)]
pub(super) struct Tree<'a> {
    head: FieldView<'a>,
    rows: Vec<FieldView<'a>>,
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
    definitions: Vec<FieldView<'a>>,
    /// Whether there are enough rows to need a filter.
    is_long: bool,
}

pub(super) fn sections<'a>(page: &Page<'a>, definition: Definition<'a>) -> Sections<'a> {
    let rows = definition.outline();
    let is_common =
        |branch: &&[Row]| matches!(definition.section(branch[0].name()), Section::Common(_));
    let total = rows[1..]
        .chunk_by(|_, next| next.depth > 1)
        .filter(|branch| !is_common(branch))
        .map(<[Row]>::len)
        .sum();
    let view = |row: &Row<'a>, depth: usize| field_view(page, definition, row, depth);
    let views = |rows: &[Row<'a>], top: usize| -> Vec<_> {
        folded(rows.iter().map(|row| view(row, row.depth - top)).collect(), total)
    };
    let mut head = FieldView { description: String::new(), ..view(&rows[0], 0) };
    head.title = head.title.filter(|title| !title.starts_with(definition.of().title()));
    let fields = Tree { head, rows: Vec::new() };
    let has_meta = definition.envelope() == Envelope::usual().as_ref();
    let mut sections = Sections {
        fields,
        data: None,
        envelope: Vec::new(),
        has_meta,
        definitions: Vec::new(),
        is_long: total > LONG,
    };
    let mut common = Vec::new();
    for branch in rows[1..].chunk_by(|_, next| next.depth > 1) {
        let tree = || Tree { head: view(&branch[0], 0), rows: views(&branch[1..], 2) };
        match (branch[0].label, definition.section(branch[0].name())) {
            (Label::Field(_), Section::Payload) => sections.data = Some(tree()),
            (Label::Field(_), Section::Common(place)) => common.push((place, tree())),
            (Label::Definition(_), _) => sections.definitions.extend(views(branch, 1)),
            _ => sections.fields.rows.extend(views(branch, 1)),
        }
    }
    common.sort_by_key(|(place, _)| *place);
    sections.envelope = common.into_iter().map(|(_, tree)| tree).collect();
    sections
}

/// The headers of its message.
pub(super) fn header_views<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<FieldView<'a>> {
    let rows = definition.header_rows();
    let view = |row: &Row<'a>| {
        let own = field_view(page, definition, row, row.depth - 1);
        FieldView { prefix: own.prefix.replacen(&format!("{HEADERS}."), "", 1), ..own }
    };
    folded(rows.iter().skip(1).map(view).collect(), rows.len())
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
    facts.retain(|fact| values.is_empty() || !fact.label.starts_with("Legal values"));
    let identifies = row
        .layers
        .iter()
        .flat_map(Shape::members)
        .filter_map(|member| page.catalog.identifies.get(&member.identity()));
    if let Some(value) = definition.pinned_value(&row.path).filter(|_| row.anchor.is_some()) {
        facts.retain(|fact| !["Always", "Legal values"].contains(&fact.label.as_str()));
        facts.insert(0, Fact::values("Always", [value.to_owned()]));
    }
    let own_arguments =
        if row.depth == 1 { definition.arguments_of(row.name()) } else { Vec::new() };
    let arguments: Vec<_> = own_arguments
        .into_iter()
        .map(|one| value_view(page, definition, one.name, one.required, one.shape))
        .collect();
    facts.retain(|fact| arguments.is_empty() || fact.label != "Arguments");
    let name = row.name();
    let prefix = row.path.strip_suffix(name).filter(|_| matches!(row.label, Label::Field(_)));
    let (title, reference) = (row.layers[0].get("title"), row.refers_to(definition));
    let inherited = row.layers[0]
        .referrer()
        .and_then(Schema::target)
        .map(|target| Shape::of(target).get("title"));
    let role = row.role_name();
    FieldView {
        name: name.to_owned(),
        prefix: prefix.unwrap_or_default().to_owned(),
        title: title.and_then(|title| title.as_str()).filter(|title| {
            !role.as_ref().is_some_and(|role| role.ends_with(&format!(": {title}")))
        }),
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
    let row = Row::alone(name, required, shape);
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
