//! This file walks a schema, and makes a row for each field and each other subschema that it meets.
//! The list of rows is the *outline*. A *part* is a subschema that is not a field, such as an
//! option of a `oneOf`.
//!
//! To *expand* a row is to add the rows inside its value after it. A row is left unexpanded if its
//! value contains itself, if it is another type that there is no room for, or if the outline is at
//! a limit. The row then says where its nested fields can be found.

use rustc_hash::{FxHashMap, FxHashSet};

use super::anchors::Anchors;
use super::row::{Elsewhere, Label, MAX_DEPTH, Row, dotted};
use crate::model::Definition;
use crate::schema::keyword::{self, Holds};
use crate::schema::{Identity, Role, Schema, Shape};

/// Once an outline has more rows than this, nothing more is expanded.
const MAX_ROWS: usize = 5000;

/// This says how much of a schema is expanded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expansion {
    /// A schema is expanded wherever it is used, except inside itself.
    InPlace {
        /// This many other types may be expanded inside each other.
        max_nested_types: usize,
        /// The walk gives up past this many rows, because the caller will not use such an outline.
        max_rows: usize,
    },
    /// No schema is expanded twice, and no other type is expanded at all.
    Once,
}

/// Makes the outline of `root`, which belongs to `definition`. Every path begins with `root_path`.
pub(super) fn build<'a>(
    definition: Definition<'a>,
    root: Schema<'a>,
    root_path: &str,
    expansion: Expansion,
) -> Vec<Row<'a>> {
    let mut builder = Builder {
        definition,
        expansion,
        rows: Vec::new(),
        anchors: Anchors::default(),
        shown_at: FxHashMap::default(),
        already_shown: FxHashSet::default(),
    };
    let local_definitions = builder.reserve_local_definitions(root, root_path);

    let top =
        Position { depth: 0, nested_types: 0, is_in_part: false, path: root_path, anchor: "" };
    builder.add_value(top.new_row(Label::Root), Shape::of(root), top);

    // An entry of `$defs` gets rows of its own only if the rows so far have not shown it.
    for local in local_definitions {
        if !builder.already_shown.contains(&local.schema.identity()) {
            let position = Position { depth: 1, path: &dotted("$defs", local.name), ..top };
            let mut row = position.new_row(Label::Definition(local.name));
            row.anchor = Some(local.anchor);
            builder.add_value(row, Shape::of(local.schema), position);
        }
    }
    builder.rows
}

/// This is the state of the walk through one schema.
struct Builder<'a> {
    definition: Definition<'a>,
    expansion: Expansion,
    rows: Vec<Row<'a>>,
    anchors: Anchors,
    /// This maps each schema that must not be expanded again to the anchor where it is expanded.
    /// With [`Expansion::InPlace`], those are only the schemas that the walk is now inside.
    shown_at: FxHashMap<Identity, String>,
    /// These are the schemas that some row has shown in full.
    already_shown: FxHashSet<Identity>,
}

/// This is an entry of the root's `$defs` that is not a type of the catalog.
struct LocalDefinition<'a> {
    name: &'a str,
    schema: Schema<'a>,
    anchor: String,
}

/// This says where in the outline a row goes.
#[derive(Clone, Copy)]
struct Position<'p> {
    depth: usize,
    /// This is the number of other types that are being expanded around the row.
    nested_types: usize,
    is_in_part: bool,
    path: &'p str,
    /// This is the anchor of the nearest row around it that has one.
    anchor: &'p str,
}

impl Position<'_> {
    /// Makes a row at this position. It is optional, and has no anchor and no layers yet.
    fn new_row<'a>(&self, label: Label<'a>) -> Row<'a> {
        Row {
            depth: self.depth,
            label,
            path: self.path.to_owned(),
            anchor: None,
            required: false,
            is_in_part: self.is_in_part,
            layers: Vec::with_capacity(1),
            elsewhere: None,
        }
    }
}

/// This is what becomes of one layer of a row, which is the value or the items of an array.
enum Decision {
    /// The layer has no subschemas, so there is nothing to expand.
    Leaf,
    /// The layer is expanded. This identifies its schema.
    Expand(Identity),
    /// The layer is not expanded here.
    Refer(Elsewhere),
}

impl<'a> Builder<'a> {
    /// Lists the local definitions of `root`, and gives them their anchors before any field can
    /// take those.
    fn reserve_local_definitions(
        &mut self,
        root: Schema<'a>,
        root_path: &str,
    ) -> Vec<LocalDefinition<'a>> {
        let entries = keyword::DEFINITIONS.into_iter().flat_map(|keyword| root.entries(keyword));

        let mut locals = Vec::new();
        for (name, schema) in entries {
            if self.definition.catalog.defined_by(schema).is_some() {
                continue;
            }

            let anchor = self.anchors.add(&dotted(&dotted(root_path, "$defs"), name));
            if self.expansion == Expansion::Once {
                // The entry is expanded only in its own `$defs` row, so each `$ref` to it points to
                // that row.
                self.shown_at.insert(schema.identity(), anchor.clone());
            }
            locals.push(LocalDefinition { name, schema, anchor });
        }
        locals
    }

    /// Adds `row`, whose value is `shape`, and then the rows inside it.
    fn add_value(&mut self, mut row: Row<'a>, shape: Shape<'a>, position: Position) {
        if let Expansion::InPlace { max_rows, .. } = self.expansion
            && self.rows.len() > max_rows
        {
            return;
        }

        // Most fields are a string or a number that is written in place, and need none of what
        // follows.
        let is_written_in_place = shape.members().nth(1).is_none();
        if row.is_field() && is_written_in_place && !has_subschema_keyword(&shape) {
            row.layers.push(shape);
            self.rows.push(row);
            return;
        }

        let row_anchor = row.anchor.clone();
        let anchor = row_anchor.as_deref().unwrap_or(position.anchor);
        let mut inside = Position { anchor, ..position };
        let entered = self.add_layers(&mut row, shape, &mut inside);

        let layers = layers_to_expand(&row);
        self.rows.push(row);
        inside.depth += 1;
        for layer in &layers {
            self.add_fields(layer, inside);
            self.add_parts(layer, inside);
        }

        // The walk has left these schemas, so a later row may expand them again.
        if self.expansion != Expansion::Once {
            for identity in &entered {
                self.shown_at.remove(identity);
            }
        }
    }

    /// Gives `row` its layers: `shape`, then its items if it is an array, and so on until one is
    /// not expanded. Returns the schemas that are expanded, and counts other types among them in
    /// `position`.
    fn add_layers(
        &mut self,
        row: &mut Row<'a>,
        shape: Shape<'a>,
        position: &mut Position,
    ) -> Vec<Identity> {
        let mut entered = Vec::new();
        let mut next_layer = Some(shape);

        while let Some(layer) = next_layer.take() {
            match self.decide(&layer, row, position) {
                Decision::Leaf => next_layer = layer.items(),
                Decision::Expand(identity) => {
                    self.shown_at.insert(identity, position.anchor.to_owned());
                    self.already_shown.insert(identity);
                    entered.push(identity);
                    next_layer = layer.items();
                }
                Decision::Refer(elsewhere) => row.elsewhere = Some(elsewhere),
            }
            row.layers.push(layer);
        }
        entered
    }

    /// Decides whether to expand `layer`, which is about to become the next layer of `row`.
    fn decide(&mut self, layer: &Shape<'a>, row: &Row, position: &mut Position) -> Decision {
        // The root and each local definition are always expanded in the rows that are made for
        // them.
        let is_definition_site =
            row.layers.is_empty() && matches!(row.label, Label::Root | Label::Definition(_));

        // A layer that is no more than a reference counts as the schema that it refers to.
        let target = if !is_definition_site && layer.is_plain_reference() {
            layer.referrer().and_then(Schema::target)
        } else {
            None
        };
        let Some(identity) = target.map(Schema::identity).or(layer.identity()) else {
            return Decision::Leaf;
        };

        if !has_subschemas_to_show(layer) {
            if self.expansion != Expansion::Once {
                self.already_shown.insert(identity);
            }
            return Decision::Leaf;
        }
        if is_definition_site {
            return Decision::Expand(identity);
        }

        if let Some(anchor) = self.shown_at.get(&identity) {
            return Decision::Refer(Elsewhere::Row(anchor.clone()));
        }

        if target.is_some_and(|target| self.belongs_to_another_type(target)) {
            if position.nested_types >= self.max_nested_types() {
                return Decision::Refer(Elsewhere::Type);
            }
            position.nested_types += 1;
        }

        if self.rows.len() > MAX_ROWS || position.depth + row.layers.len() > MAX_DEPTH {
            return Decision::Refer(Elsewhere::Schema);
        }
        Decision::Expand(identity)
    }

    fn belongs_to_another_type(&self, schema: Schema) -> bool {
        self.definition.catalog.owner(schema).is_some_and(|owner| owner.id != self.definition.id)
    }

    fn max_nested_types(&self) -> usize {
        match self.expansion {
            Expansion::InPlace { max_nested_types, .. } => max_nested_types,
            Expansion::Once => 0,
        }
    }

    /// Adds the rows for each field of `shape`.
    fn add_fields(&mut self, shape: &Shape<'a>, inside: Position) {
        for field in shape.fields() {
            let position = Position { path: &dotted(inside.path, field.name), ..inside };

            let mut row = position.new_row(Label::Field(field.name));
            row.anchor = Some(self.anchors.add(position.path));
            row.required = field.required;
            self.add_value(row, field.shape, position);
        }
    }

    /// Adds the rows for each other subschema of `shape`, such as an option of its `oneOf`.
    fn add_parts(&mut self, shape: &Shape<'a>, inside: Position) {
        let parts = shape.parts();
        if parts.is_empty() {
            return;
        }

        let summarised = options_shown_as_a_fact(shape);
        for (role, part) in parts {
            if role.is_option() && part.identity().is_some_and(|id| summarised.contains(&id)) {
                continue;
            }

            let path = match role {
                Role::OtherFields | Role::FieldsMatching(_) => dotted(inside.path, "*"),
                _ => inside.path.to_owned(),
            };
            let position = Position { path: &path, is_in_part: true, ..inside };
            self.add_value(position.new_row(Label::Part(role)), part, position);
        }
    }
}

/// Returns the layers of `row` whose fields and parts are to follow it.
fn layers_to_expand<'a>(row: &Row<'a>) -> Vec<Shape<'a>> {
    // If the row refers elsewhere, it does so for its last layer.
    let count = if row.elsewhere.is_some() { row.layers.len() - 1 } else { row.layers.len() };
    row.layers[..count].iter().filter(|layer| has_subschema_keyword(layer)).cloned().collect()
}

/// Returns whether `shape` has any keyword that can hold a schema. This quick test rules out most
/// shapes.
fn has_subschema_keyword(shape: &Shape) -> bool {
    let mut keywords = shape.members().filter_map(|member| member.value.as_object()).flatten();
    keywords.any(|(name, _)| keyword::holds(name) != Holds::Data)
}

/// Returns whether `shape` has a subschema, other than those of `allOf` and `$defs`.
///
/// The members of `allOf` are already merged into the shape, and `$defs` says nothing about the
/// value.
fn has_subschemas_to_show(shape: &Shape) -> bool {
    let subschemas = shape.members().flat_map(|member| keyword::subschemas(member.value));
    let mut keywords = subschemas.map(|subschema| subschema.keyword);
    keywords.any(|name| name != "allOf" && !keyword::DEFINITIONS.contains(&name))
}

/// Returns the options that need no rows. A choice whose options only require fields is put into
/// one sentence, among the facts of the row that has it.
fn options_shown_as_a_fact(shape: &Shape) -> FxHashSet<Identity> {
    let choices = shape.choices().into_iter().filter(|choice| choice.required_lists().is_some());
    choices.flat_map(|choice| choice.options).filter_map(|option| option.identity()).collect()
}
