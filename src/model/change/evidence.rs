//! What is known of the effect of a change, and where an example of that effect may be found.
//!
//! `diff` fills these in. A format's own rules of compatibility can leave them as they are.

use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use super::{OldNew, Side};

/// A whole value that only one of the two versions accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Proof {
    pub(crate) example: Value,
    pub(crate) valid_in: Side,
}

/// How far a change has been checked against the other rules for the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ProofStatus {
    /// One rule differs, and the other rules may make up for that. For example, dropping
    /// `minLength: 1` changes nothing beside `pattern: "^a"`.
    Open,
    /// The change is only a warning that other changes may also work in the opposite direction.
    /// For example, widening one option of a `oneOf` can make a value fit two options, and so fail.
    Precaution,
    /// The change becomes a precaution if a recursive schema that is still being compared turns
    /// out to differ. Otherwise it is dropped.
    IfRecursionChanged,
    /// The change has been checked, or needs no check.
    Settled,
    /// The change is to what the schema tells its readers, and stands whatever values it accepts.
    Declared,
}

/// Where to look for an example of a change.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ExampleSearch {
    /// For each side, the values that only that side is likely to accept.
    pub(crate) hints: OldNew<Option<Arc<Hint>>>,
    /// The name of the field that the change declares for the first time, if it declares one.
    pub(crate) added_field: Option<Arc<str>>,
    /// The way from the value that the hints describe out to the whole value, innermost first.
    pub(crate) path: Vec<PathSegment>,
}

/// A set of values, which can be written as a schema. The commonest hints keep only a field's
/// name, because few hints are ever followed and a schema is costly to make.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hint {
    /// The objects that have this field.
    HasField(String),
    /// The objects that lack this field.
    LacksField(String),
    /// The values that fit this schema.
    Schema(Value),
}

impl From<Value> for Hint {
    fn from(schema: Value) -> Hint {
        Hint::Schema(schema)
    }
}

/// One step on the way between a value and a value inside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PathSegment {
    Field(Arc<str>),
    Item(usize),
    /// The value also fits this schema, which selects one option of a `oneOf` or an `anyOf`.
    Option(Arc<Value>),
}
