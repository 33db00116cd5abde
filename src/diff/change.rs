//! One change, and the evidence for it.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::generate::{with_field, with_item};
pub(super) use crate::model::change::*;

impl Side {
    /// This side's part of `pair`, and then the other's.
    pub(super) fn first<T>(self, [old, new]: [T; 2]) -> [T; 2] {
        if self == Side::Old { [old, new] } else { [new, old] }
    }
}

impl Hint {
    fn schema(&self) -> Value {
        match self {
            Hint::HasField(name) => with_field(name, json!({})),
            Hint::LacksField(name) => json!({"type": "object", "properties": {name: false}}),
            Hint::Schema(schema) => schema.clone(),
        }
    }
}

impl ExampleSearch {
    pub(super) fn has_clue(&self, side: Side) -> bool {
        self.hints[side].is_some()
    }

    /// The clue for `side`, as a schema for the outermost value.
    pub(super) fn clue(&self, side: Side) -> Option<Value> {
        Some(self.wrapped(self.hints[side].as_deref()?.schema()))
    }

    fn wrapped(&self, inner: Value) -> Value {
        self.path.iter().fold(inner, |inner, turn| match turn {
            PathSegment::Field(name) => with_field(name, inner),
            PathSegment::Item(index) => with_item(*index, inner),
            PathSegment::Option(rule) => json!({"allOf": [rule, inner]}),
        })
    }

    /// The values themselves, one for each side.
    pub(super) fn to_values(values: [Option<Value>; 2]) -> ExampleSearch {
        ExampleSearch {
            hints: OldNew::from_fn(|side| {
                Some(Arc::new(json!({"const": values[side as usize].as_ref()?}).into()))
            }),
            ..ExampleSearch::default()
        }
    }
}

impl Change {
    /// The same change, now that more is known of what it does.
    pub(super) fn recast(&self, kind: ChangeKind) -> Change {
        let message = self.message_without_remark();
        let change = match kind {
            ChangeKind::ValuesWidened => Change::widened(message),
            ChangeKind::ValuesNarrowed => Change::narrowed(message),
            _ => Change::undecided(&message),
        };
        change.with_search(self.search.clone()).inside(&self.path)
    }

    /// Whether it says that a value is valid that was not.
    pub(super) fn widens(&self) -> bool {
        self.step == Step::Major && self.status != ProofStatus::Declared
    }

    /// Opens a change that was settled for one rule, when others may apply to the same value.
    pub(super) fn reopened(self) -> Self {
        if self.status == ProofStatus::Settled { self.with_status(ProofStatus::Open) } else { self }
    }

    /// `clue` is a schema for the values that only `side` is likely to accept.
    pub(super) fn clue(mut self, side: Side, clue: impl Into<Hint>) -> Change {
        self.search.hints[side] = Some(Arc::new(clue.into()));
        self
    }

    /// The same change, with its clues one step further in.
    pub(super) fn by(mut self, turn: PathSegment) -> Change {
        self.search.path.push(turn);
        self
    }

    /// A schema for the values that differ between the sides on its account, and that `side` accepts.
    pub(super) fn avoidable(&self, side: Side) -> Option<Value> {
        self.search.clue(side).or_else(|| {
            Some(self.search.wrapped(with_field(self.search.added_field.as_deref()?, json!({}))))
        })
    }

    /// Marks a field that producers are taken not to have sent, though they could.
    pub(super) fn unsent(mut self, name: &str) -> Change {
        self.search.added_field = Some(name.into());
        self
    }

    /// What makes two changes the same to a reader.
    pub(super) fn gist(&self) -> (String, String, bool) {
        (self.path.clone(), self.message.clone(), self.breaks_producers)
    }
}
