//! Records what is known of the effect of a change, and where an example of that effect may be
//! found.
//!
//! `diff` fills these in. A format's own rules of compatibility can leave them as they are.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use super::{Change, OldNew, Side, Step};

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
    /// The change is not an edit of its own. It warns that other changes may also have the opposite
    /// effect. For example, widening one option of a `oneOf` can make a value fit two options, and
    /// so fail.
    Precaution,
    /// The change becomes a precaution if a recursive schema that is still being compared turns
    /// out to differ. Otherwise it is dropped.
    IfRecursionChanged,
    /// The change has been checked, or needs no check.
    Settled,
    /// The change is to what the schema declares, such as an added field or a new description. It
    /// is reported even if both versions accept the same values, so it is not checked.
    Declared,
}

/// Where to look for an example of a change.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ExampleSearch {
    /// For each side, the values that only that side is likely to accept.
    pub(crate) hints: OldNew<Option<Arc<Hint>>>,
    /// The name of the field that the change declares for the first time, if it declares one.
    pub(crate) added_field: Option<Arc<str>>,
    /// The path between the whole value and the nested value that the hints describe. The innermost
    /// segment comes first.
    pub(crate) path: Vec<PathSegment>,
}

/// A set of values, which can be written as a schema. The commonest hints keep only a field's name,
/// because few hints are ever used in a search and a schema is costly to make.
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

impl Change {
    /// Returns the change that `rule` makes by being added. An example of it is a value that fails
    /// `rule`.
    pub(crate) fn rule_added(message: impl Into<String>, rule: Value) -> Change {
        Change::narrowed(message).with_hint(Side::Old, json!({"not": rule}))
    }

    /// Returns the change that `rule` makes by being removed. An example of it is a value that
    /// fails `rule`.
    pub(crate) fn rule_removed(message: impl Into<String>, rule: Value) -> Change {
        Change::widened(message).with_hint(Side::New, json!({"not": rule}))
    }

    pub(crate) fn with_status(self, status: ProofStatus) -> Change {
        Change { status, ..self }
    }

    /// Makes a settled change open again, for a place where more rules apply to the same value.
    pub(crate) fn reopened(self) -> Change {
        match self.status {
            ProofStatus::Settled => self.with_status(ProofStatus::Open),
            _ => self,
        }
    }

    pub(crate) fn with_search(self, search: ExampleSearch) -> Change {
        Change { search, ..self }
    }

    /// Sets the hint for the values that only `side` is likely to accept.
    pub(crate) fn with_hint(mut self, side: Side, hint: impl Into<Hint>) -> Change {
        self.search.hints[side] = Some(Arc::new(hint.into()));
        self
    }

    /// Notes that this change declares the field `name`. Producers are taken not to have sent it
    /// before.
    pub(crate) fn with_added_field(mut self, name: &str) -> Change {
        self.search.added_field = Some(name.into());
        self
    }

    /// Notes that the value which the hints describe is reached through one more segment, further
    /// out.
    pub(crate) fn through(mut self, segment: PathSegment) -> Change {
        self.search.path.push(segment);
        self
    }

    /// Returns whether this change says that a value is valid that was not.
    pub(crate) fn widens(&self) -> bool {
        self.step == Step::Major && self.status != ProofStatus::Declared
    }

    /// Returns whether this change needs a version step, and does not depend on the unfinished
    /// comparison of a recursive schema.
    pub(crate) fn has_effect(&self) -> bool {
        self.step > Step::None && self.status != ProofStatus::IfRecursionChanged
    }

    /// Returns this change as one that widens, now that more is known of its effect.
    pub(crate) fn recast_as_widened(&self) -> Change {
        self.recast_as(Change::widened(self.message_without_remark()))
    }

    /// Returns this change as one that only narrows, now that more is known of its effect.
    pub(crate) fn recast_as_narrowed(&self) -> Change {
        self.recast_as(Change::narrowed(self.message_without_remark()))
    }

    /// Returns this change as an undecided one, because its effect could not be confirmed.
    pub(crate) fn recast_as_undecided(&self) -> Change {
        self.recast_as(Change::undecided(&self.message_without_remark()))
    }

    /// Gives `verdict` the path, the edit, the subject and the hints of this change.
    fn recast_as(&self, verdict: Change) -> Change {
        Change {
            path: self.path.clone(),
            edit: self.edit,
            subject: self.subject.clone(),
            search: self.search.clone(),
            ..verdict
        }
    }
}
