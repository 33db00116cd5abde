//! This file has the [`Row`], which is one line in the outline of a definition's fields.

use crate::model::Definition;
use crate::schema::{Role, Schema, Shape};

/// Nothing is expanded below this depth. Each array inside an array counts as one level.
pub(super) const MAX_DEPTH: usize = 48;

/// A row describes one value: the root, a field, or another subschema such as an option of a
/// `oneOf`.
pub(crate) struct Row<'a> {
    /// The root has the depth 0, and its fields have the depth 1.
    pub(crate) depth: usize,
    pub(crate) label: Label<'a>,
    /// This is the dotted path, such as `data.items.price`. An array or an option adds nothing to
    /// it.
    pub(crate) path: String,
    /// This is the row's HTML id, which is its path made unique. The root has none, and nor has a
    /// [`Label::Part`].
    pub(crate) anchor: Option<String>,
    pub(crate) required: bool,
    /// This is true for a [`Label::Part`] and for all that is inside one. Such a row need not apply
    /// to every instance, even if it is `required`.
    pub(crate) is_in_part: bool,
    /// The first layer is the shape of the value. If that is an array, the second is the shape of
    /// its items, and so on. An array and its items thus share one row.
    pub(crate) layers: Vec<Shape<'a>>,
    /// This is set if the last layer has something inside it, but is not expanded here.
    pub(crate) elsewhere: Option<Elsewhere>,
}

/// The label says what a row is to the row that it is inside.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(crate) enum Label<'a> {
    Root,
    Field(&'a str),
    /// A *part* is a subschema that is not a field, such as an option of a `oneOf`, or a `not`.
    Part(Role<'a>),
    /// The row is the entry of the root's `$defs` that has this name.
    Definition(&'a str),
}

/// This says where a reader finds the nested fields of a row that is not expanded.
#[derive(Clone, PartialEq, Hash)]
pub(crate) enum Elsewhere {
    /// They are on the page of the type that the row refers to.
    Type,
    /// They are at this anchor of the same outline. An empty anchor stands for the root.
    Row(String),
    /// They are only in the schema, because the outline has reached a limit.
    Schema,
}

impl<'a> Row<'a> {
    /// Makes a row for a value that is in no outline, such as the argument of an operation.
    pub(crate) fn standalone(name: &'a str, required: bool, shape: Shape<'a>) -> Self {
        Row {
            depth: 0,
            label: Label::Field(name),
            path: name.to_owned(),
            anchor: None,
            required,
            is_in_part: false,
            layers: std::iter::successors(Some(shape), Shape::items).take(MAX_DEPTH).collect(),
            elsewhere: None,
        }
    }

    /// Splits an outline into its branches. A *branch* is a row of depth 1, with all the rows
    /// inside it.
    pub(crate) fn branches(outline: &[Self]) -> impl Iterator<Item = &[Self]> {
        let below_root = outline.get(1..).unwrap_or_default();
        below_root.chunk_by(|_, next| next.depth > 1)
    }

    pub(crate) fn is_field(&self) -> bool {
        matches!(self.label, Label::Field(_))
    }

    /// Returns the definition that the value, or its items, refer to.
    ///
    /// `within` is the definition that has the row. In an outline, a reference back to `within` is
    /// ignored, because [`Elsewhere::Row`] already points to the right row. For a standalone row,
    /// such a reference is returned.
    pub(crate) fn refers_to(&self, within: Definition<'a>) -> Option<Definition<'a>> {
        let is_standalone = self.depth == 0 && self.label != Label::Root;
        self.layers
            .iter()
            .filter_map(referred_schema)
            .filter_map(|target| within.catalog.owner(target))
            .find(|owner| is_standalone || owner.id != within.id)
    }
}

/// Returns the schema that `shape` refers to with a `$ref` that its author wrote.
fn referred_schema<'a>(shape: &Shape<'a>) -> Option<Schema<'a>> {
    // A shape's members include the target of its `$ref`, so a shape with only one member refers to
    // nothing.
    if shape.members().count() == 1 {
        return None;
    }

    let referrer = shape.referrer()?;
    let target = referrer.target()?;

    // A type that Avro defines in place becomes a `$ref` within the translated document. That is no
    // reference to the record around it.
    let is_defined_in_place =
        target.document == referrer.document && target.source().is_assembled();
    if is_defined_in_place { None } else { Some(target) }
}

/// Returns the path of the field `name` inside the value at the path `parent`.
pub(in crate::model) fn dotted(parent: &str, name: &str) -> String {
    if parent.is_empty() { name.to_owned() } else { [parent, name].join(".") }
}
