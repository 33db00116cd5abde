//! Choices, which are the JSON Schema keywords that a value can meet in more than one way.
//!
//! A value cannot be built from such a keyword directly. The search for a value has to pick one
//! alternative, and go back if that leads nowhere.

use std::borrow::Cow;

use serde_json::Value;

use super::keywords::{entries, list};
use crate::schema::keyword;

/// One keyword of one schema that a value can meet in more than one way.
#[derive(Clone, Copy)]
pub(super) struct Choice<'g> {
    /// The schema that has the keyword.
    schema: &'g Value,
    pub(super) kind: ChoiceKind<'g>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChoiceKind<'g> {
    AnyOf,
    OneOf,
    /// This is `if`, together with its `then` and `else`.
    If,
    Not,
    /// This is the entry of `dependentSchemas` for one field.
    DependentSchema {
        field: &'g str,
    },
}

/// One way to meet a choice.
pub(super) struct Alternative<'g> {
    /// This tells the alternatives of one choice apart. For `anyOf` and `oneOf`, it is the index of
    /// the option.
    pub(super) index: usize,
    /// A value that fits this schema is likely to meet the choice.
    pub(super) schema: Cow<'g, Value>,
}

/// A record that the search has taken one alternative of a choice.
#[derive(Clone, Copy)]
pub(super) struct Decision<'g> {
    pub(super) choice: Choice<'g>,
    /// The [`Alternative::index`] of the alternative that was taken.
    pub(super) alternative: usize,
}

impl<'g> Choice<'g> {
    /// Returns the choices that stand directly in `schema`.
    pub(super) fn all_in(schema: &'g Value) -> impl Iterator<Item = Choice<'g>> {
        let whole_keywords =
            [ChoiceKind::AnyOf, ChoiceKind::OneOf, ChoiceKind::If, ChoiceKind::Not]
                .into_iter()
                .filter(move |kind| keyword::get(schema, kind.keyword()).is_some());
        let dependent_schemas = entries(schema, "dependentSchemas")
            .map(|(field, _)| ChoiceKind::DependentSchema { field });

        whole_keywords.chain(dependent_schemas).map(move |kind| Choice { schema, kind })
    }

    /// Returns whether both are the very same keyword. An equal keyword in another schema is not.
    pub(super) fn is_same(self, other: Choice) -> bool {
        std::ptr::eq(self.schema, other.schema) && self.kind == other.kind
    }

    /// Returns the options of an `anyOf` or a `oneOf`.
    pub(super) fn options(self) -> &'g [Value] {
        list(self.schema, self.kind.keyword())
    }

    /// Returns the schema under an `if`, a `not` or an entry of `dependentSchemas`.
    pub(super) fn subschema(self) -> &'g Value {
        let value = &self.schema[self.kind.keyword()];
        match self.kind {
            ChoiceKind::DependentSchema { field } => &value[field],
            _ => value,
        }
    }

    /// Returns the `then` of an `if`. A missing one accepts everything.
    pub(super) fn then_branch(self) -> &'g Value {
        keyword::get(self.schema, "then").unwrap_or(&Value::Bool(true))
    }

    /// Returns the `else` of an `if`. A missing one accepts everything.
    pub(super) fn else_branch(self) -> &'g Value {
        keyword::get(self.schema, "else").unwrap_or(&Value::Bool(true))
    }
}

impl ChoiceKind<'_> {
    fn keyword(self) -> &'static str {
        match self {
            ChoiceKind::AnyOf => "anyOf",
            ChoiceKind::OneOf => "oneOf",
            ChoiceKind::If => "if",
            ChoiceKind::Not => "not",
            ChoiceKind::DependentSchema { .. } => "dependentSchemas",
        }
    }
}
