//! A definition's fields as a bounded list of rows, each with a path and an anchor.

mod wording;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Definition;
use crate::naming::unique;
use crate::schema::keyword::Holds;
use crate::schema::{Identity, Role, Schema, Shape, keyword};

/// Past these, nothing more is unfolded at all.
const MOST_ROWS: usize = 5000;
const DEEPEST: usize = 48;

/// What a page's other anchors begin with. A field's anchor keeps clear of them.
const RESERVED_PREFIXES: [&str; 5] = ["section-", "link-", "example-", "version-", "eb-"];

/// What the path of a message's header begins with.
pub(crate) const HEADERS: &str = "$headers";

/// The anchor of a link type on the page of an event that declares it.
pub(crate) fn link_anchor(name: &str) -> String {
    format!("link-{}", name.replace(char::is_whitespace, "_"))
}

pub(crate) fn dotted(parent: &str, name: &str) -> String {
    if parent.is_empty() { name.to_owned() } else { [parent, name].join(".") }
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub(crate) enum Label<'a> {
    Root,
    Field(&'a str),
    Part(Role<'a>),
    /// An entry of the root's `$defs`.
    Definition(&'a str),
}

/// Where to look for the inside of a row that is not unfolded.
#[derive(Clone, PartialEq, Hash)]
pub(crate) enum Elsewhere {
    /// On the page of the type that it refers to.
    Type,
    /// At this anchor of the same outline; the root's is empty.
    Row(String),
    /// Only in the schema.
    Schema,
}

pub(crate) struct Row<'a> {
    /// 0 for the root.
    pub(crate) depth: usize,
    pub(crate) label: Label<'a>,
    /// The dotted path. An array or an alternative adds nothing to it.
    pub(crate) path: String,
    /// The path, made unique. Parts have none.
    pub(crate) anchor: Option<String>,
    pub(crate) required: bool,
    /// Whether it is inside an option or a rule, where nothing is always required.
    pub(crate) is_in_part: bool,
    /// The value's shape, then its items' shape if it is an array, then theirs, and so on.
    pub(crate) layers: Vec<Shape<'a>>,
    pub(crate) elsewhere: Option<Elsewhere>,
}

impl<'a> Row<'a> {
    /// A value that is not a part of any outline, such as an argument.
    pub(crate) fn standalone(name: &'a str, required: bool, shape: Shape<'a>) -> Self {
        let layers = std::iter::successors(Some(shape), Shape::items).take(DEEPEST).collect();
        Row {
            depth: 0,
            label: Label::Field(name),
            path: name.to_owned(),
            anchor: None,
            required,
            is_in_part: false,
            layers,
            elsewhere: None,
        }
    }

    /// Each row that is directly in the root of `outline`, with those inside it.
    pub(crate) fn branches(outline: &[Self]) -> impl Iterator<Item = &[Self]> {
        outline.get(1..).unwrap_or_default().chunk_by(|_, next| next.depth > 1)
    }

    pub(crate) fn is_field(&self) -> bool {
        matches!(self.label, Label::Field(_))
    }

    /// The type, other than `within`, that the value or its items are.
    pub(crate) fn refers_to(&self, within: Definition<'a>) -> Option<Definition<'a>> {
        let targets = self.layers.iter().filter_map(|layer| {
            let (referrer, target) = (layer.referrer()?, layer.referrer()?.target()?);
            // A type that Avro defines in place is no reference to the record around it.
            let is_in_place =
                target.document == referrer.document && target.source().is_assembled();
            (!is_in_place).then_some(target)
        });
        targets
            .filter_map(|target| within.catalog.owner(target))
            .find(|to| to.id != within.id || self.depth == 0 && self.label != Label::Root)
    }
}

impl<'a> Definition<'a> {
    /// Other types are unfolded in place only while the outline stays this short. An event is
    /// read as a whole; other types are read one by one.
    fn comfortable_rows(self) -> usize {
        if self.of().is_filed_as_event() { 250 } else { 80 }
    }

    /// The root's row, then the rows inside it in reading order, then its own definitions.
    pub(crate) fn outline(self) -> Vec<Row<'a>> {
        self.outline_of(self.schema(), "")
    }

    /// The same for the headers of its message. Their paths begin with `HEADERS`.
    pub(crate) fn header_rows(self) -> Vec<Row<'a>> {
        self.headers().map(|headers| self.outline_of(headers, HEADERS)).unwrap_or_default()
    }

    fn outline_of(self, root: Schema<'a>, path: &str) -> Vec<Row<'a>> {
        let mut rows = Vec::new();
        for types_deep in [usize::MAX, 1, 0] {
            rows = Builder::run(self, root, path, types_deep);
            if rows.len() <= self.comfortable_rows() {
                break;
            }
        }
        rows
    }

    /// The outline, or nothing for a definition that has only operations.
    pub(crate) fn field_rows(self) -> Vec<Row<'a>> {
        if self.has_fields() { self.outline() } else { Vec::new() }
    }
}

fn has_inner_keyword(shape: &Shape) -> bool {
    let mut keys = shape.members().filter_map(|member| member.value.as_object()).flatten();
    keys.any(|(key, _)| keyword::holds(key) != Holds::Data)
}

struct Builder<'a> {
    definition: Definition<'a>,
    /// How many other types may be unfolded inside each other. At 0, nothing is unfolded twice.
    types_deep: usize,
    rows: Vec<Row<'a>>,
    anchors: FxHashSet<String>,
    /// The anchor at which a shape is being unfolded or, when nothing repeats, ever was.
    shown_at: FxHashMap<Identity, String>,
    unfolded: FxHashSet<Identity>,
}

/// Where a row goes.
#[derive(Clone, Copy)]
struct Place<'p> {
    depth: usize,
    types_deep: usize,
    is_in_part: bool,
    path: &'p str,
    anchor: &'p str,
}

impl<'a> Builder<'a> {
    fn run(
        definition: Definition<'a>,
        root: Schema<'a>,
        path: &str,
        types_deep: usize,
    ) -> Vec<Row<'a>> {
        let (rows, anchors, shown_at, unfolded) = Default::default();
        let mut builder = Builder { definition, types_deep, rows, anchors, shown_at, unfolded };

        let own = keyword::DEFINITIONS.into_iter().flat_map(|keyword| root.entries(keyword));
        let own = own.filter(|(_, schema)| definition.catalog.defined_by(*schema).is_none());
        let own: Vec<(&str, Schema, String)> = own
            .map(|(name, schema)| {
                (name, schema, builder.anchor(&dotted(&dotted(path, "$defs"), name)))
            })
            .collect();
        if types_deep == 0 {
            let anchors = own.iter().map(|(_, schema, anchor)| (schema.identity(), anchor.clone()));
            builder.shown_at.extend(anchors);
        }
        let top = Place { depth: 0, types_deep: 0, is_in_part: false, path, anchor: "" };
        builder.add(Label::Root, Shape::of(root), false, None, top);
        for (name, schema, anchor) in own {
            if !builder.unfolded.contains(&schema.identity()) {
                let place = Place { depth: 1, path: &dotted("$defs", name), ..top };
                builder.add(Label::Definition(name), Shape::of(schema), false, Some(anchor), place);
            }
        }
        builder.rows
    }

    fn anchor(&mut self, path: &str) -> String {
        let is_plain = path.bytes().all(|byte| byte.is_ascii_graphic());
        let mut wanted =
            if is_plain { path.to_owned() } else { path.replace(char::is_whitespace, "_") };
        if wanted.is_empty() || RESERVED_PREFIXES.iter().any(|prefix| wanted.starts_with(prefix)) {
            wanted.insert(0, '.');
        }
        let anchor = unique(&wanted, "~", |anchor| self.anchors.contains(anchor));
        self.anchors.insert(anchor.clone());
        anchor
    }

    fn add(
        &mut self,
        label: Label<'a>,
        shape: Shape<'a>,
        required: bool,
        anchor: Option<String>,
        place: Place,
    ) {
        if self.types_deep > 0 && self.rows.len() > self.definition.comfortable_rows() {
            return;
        }
        let (depth, is_in_part, path) = (place.depth, place.is_in_part, place.path.to_owned());
        let (layers, elsewhere) = (Vec::with_capacity(1), None);
        let mut row = Row { depth, label, path, anchor, required, is_in_part, layers, elsewhere };
        // Most fields are a text or a number, written in place.
        if row.is_field() && shape.members().nth(1).is_none() && !has_inner_keyword(&shape) {
            row.layers.push(shape);
            return self.rows.push(row);
        }
        let own_anchor = row.anchor.clone();
        let mut inside = Place { anchor: own_anchor.as_deref().unwrap_or(place.anchor), ..place };
        let (mut entered, mut next) = (Vec::new(), Some(shape));
        while let Some(layer) = next.take() {
            let is_home =
                row.layers.is_empty() && matches!(label, Label::Root | Label::Definition(_));
            match self.enter(&layer, is_home, &mut inside, row.layers.len()) {
                Ok(identity) => {
                    entered.extend(identity);
                    next = layer.items();
                }
                Err(other) => row.elsewhere = Some(other),
            }
            row.layers.push(layer);
        }
        let open = &row.layers[..row.layers.len() - usize::from(row.elsewhere.is_some())];
        let open: Vec<_> = open.iter().filter(|layer| has_inner_keyword(layer)).cloned().collect();
        self.rows.push(row);
        open.iter().for_each(|layer| self.add_inside(layer, Place { depth: depth + 1, ..inside }));
        if self.types_deep > 0 {
            entered.iter().for_each(|identity| drop(self.shown_at.remove(identity)));
        }
    }

    /// Decides whether to unfold `shape`, and if it has an inside, notes where that is shown.
    fn enter(
        &mut self,
        shape: &Shape<'a>,
        is_home: bool,
        place: &mut Place,
        layer: usize,
    ) -> Result<Option<Identity>, Elsewhere> {
        let target = if !is_home && shape.is_plain_reference() {
            shape.referrer().and_then(Schema::target)
        } else {
            None
        };
        let identity = target.map(Schema::identity).or(shape.identity());
        let has_inside = shape.members().any(|member| {
            keyword::subschemas(member.value)
                .any(|(keyword, ..)| keyword != "allOf" && !keyword::DEFINITIONS.contains(&keyword))
        });
        let Some(identity) = identity else { return Ok(None) };
        if !has_inside {
            if self.types_deep > 0 {
                self.unfolded.insert(identity);
            }
            return Ok(None);
        }
        if !is_home && let Some(anchor) = self.shown_at.get(&identity) {
            return Err(Elsewhere::Row(anchor.clone()));
        }
        let owner = target.and_then(|target| self.definition.catalog.owner(target));
        if owner.is_some_and(|owner| owner.id != self.definition.id) {
            if place.types_deep >= self.types_deep {
                return Err(Elsewhere::Type);
            }
            place.types_deep += 1;
        }
        if !is_home && (self.rows.len() > MOST_ROWS || place.depth + layer > DEEPEST) {
            return Err(Elsewhere::Schema);
        }
        self.shown_at.insert(identity, place.anchor.to_owned());
        self.unfolded.insert(identity);
        Ok(Some(identity))
    }

    fn add_inside(&mut self, shape: &Shape<'a>, place: Place) {
        for field in shape.fields() {
            let path = dotted(place.path, field.name);
            let anchor = Some(self.anchor(&path));
            let place = Place { path: &path, ..place };
            self.add(Label::Field(field.name), field.shape, field.required, anchor, place);
        }
        // A choice between lists of required fields is one of the facts of the row above.
        let parts = shape.parts();
        if parts.is_empty() {
            return;
        }
        let said = shape.choices().into_iter().filter(|choice| choice.required_lists().is_some());
        let said: FxHashSet<_> =
            said.flat_map(|choice| choice.options).filter_map(|option| option.identity()).collect();
        for (role, part) in parts {
            if role.is_option() && part.identity().is_some_and(|identity| said.contains(&identity))
            {
                continue;
            }
            let path = match role {
                Role::OtherFields | Role::FieldsMatching(_) => dotted(place.path, "*"),
                _ => place.path.to_owned(),
            };
            let place = Place { path: &path, is_in_part: true, ..place };
            self.add(Label::Part(role), part, false, None, place);
        }
    }
}
