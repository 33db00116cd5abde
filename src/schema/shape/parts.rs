//! The subschemas of a shape that are neither its fields nor its items.

use super::Shape;
use super::null::or_null;
use super::values::constant_options;
use crate::schema::inheritance::CHOICES;
use crate::schema::{Schema, keyword};
use crate::source::Step::{Index, Key};

/// How a subschema that is neither a field nor the items bears on the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role<'a> {
    /// Both are numbered from 0.
    OneOf {
        choice: usize,
        option: usize,
    },
    AnyOf {
        choice: usize,
        option: usize,
    },
    /// The fields that are not named.
    OtherFields,
    FieldsMatching(&'a str),
    FieldNames,
    /// The item at this index of a tuple.
    Item(usize),
    /// The items after a tuple's.
    OtherItems,
    Contains,
    Not,
    If,
    Then,
    Else,
    /// What holds when this field is present.
    DependentOn(&'a str),
    /// What a string holds once it is decoded.
    Content,
}

impl Role<'_> {
    pub(crate) fn is_option(self) -> bool {
        matches!(self, Role::OneOf { .. } | Role::AnyOf { .. })
    }

    /// The keyword that gives this role, in the newest draft.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Role::OneOf { .. } => "oneOf",
            Role::AnyOf { .. } => "anyOf",
            Role::OtherFields => "additionalProperties",
            Role::FieldsMatching(_) => "patternProperties",
            Role::FieldNames => "propertyNames",
            Role::Item(_) => "prefixItems",
            Role::OtherItems => "items",
            Role::Contains => "contains",
            Role::Not => "not",
            Role::If => "if",
            Role::Then => "then",
            Role::Else => "else",
            Role::DependentOn(_) => "dependentSchemas",
            Role::Content => "contentSchema",
        }
    }
}

/// One `oneOf` or `anyOf`. A value must meet each choice of its shape by itself.
pub(crate) struct Choice<'a> {
    /// Whether a value must fit exactly one option.
    pub(crate) is_exclusive: bool,
    /// Whether it says no more than `Shape::values` does.
    pub(crate) is_of_constants: bool,
    pub(crate) options: Vec<Shape<'a>>,
}

impl<'a> Shape<'a> {
    /// Whether the `oneOf` or `anyOf` of `member` is a choice in this shape. It is not if it only adds
    /// null, or if `member` is here as the parent of one of the children that it lists.
    fn has_choices_of(&self, member: Schema) -> bool {
        let mut parents =
            self.members().filter(|child| child.inherits()).filter_map(Schema::target);
        or_null(member).is_none() && !parents.any(|parent| parent.identity() == member.identity())
    }

    /// Whether it has a choice that says more than `values` does. No option is looked into.
    pub(crate) fn has_open_choice(&self) -> bool {
        let is_choice = |member: &Schema| CHOICES.iter().any(|key| member.rule(key).is_some());
        self.own_members()
            .filter(is_choice)
            .any(|member| self.has_choices_of(member) && constant_options(member).is_none())
    }

    pub(crate) fn choices(&self) -> Vec<Choice<'a>> {
        let mut choices = Vec::new();
        for member in self.own_members() {
            let keys = member.value.as_object().into_iter().flat_map(|keywords| keywords.keys());
            for key in keys.filter(|key| CHOICES.contains(&key.as_str())) {
                if member.is_effective(key) && self.has_choices_of(member) {
                    choices.push(Choice {
                        is_exclusive: key == "oneOf",
                        is_of_constants: constant_options(member).is_some(),
                        options: member.list(key).map(Shape::of).collect(),
                    });
                }
            }
        }
        choices
    }

    /// Whether it, or one of its options, is said to be of this JSON type.
    pub(crate) fn may_be(&self, json_type: &str) -> bool {
        let (mut waiting, mut seen) = (vec![self.clone()], rustc_hash::FxHashSet::default());
        while let Some(shape) = waiting.pop() {
            if shape.types().contains(&json_type) {
                return true;
            }
            if shape.declared_types().is_none() && seen.insert(shape.identity()) {
                waiting.extend(shape.choices().into_iter().flat_map(|choice| choice.options));
            }
        }
        false
    }

    /// Every subschema that is neither a field nor the items, in the order written. Each `if` is
    /// followed by its own `then` and `else`.
    pub(crate) fn parts(&self) -> Vec<(Role<'a>, Shape<'a>)> {
        let (mut parts, mut choices) = (Vec::new(), 0);
        for member in self.own_members() {
            for (keyword, step, inner) in keyword::subschemas(member.value) {
                let role = match (keyword, step) {
                    ("properties", _) => continue,
                    _ if !member.is_effective(keyword) => continue,
                    ("oneOf" | "anyOf", Some(Index(index))) if self.has_choices_of(member) => {
                        choices += usize::from(index == 0 || choices == 0);
                        match keyword {
                            "oneOf" => Role::OneOf { choice: choices - 1, option: index },
                            _ => Role::AnyOf { choice: choices - 1, option: index },
                        }
                    }
                    ("items" | "prefixItems", Some(Index(index))) => Role::Item(index),
                    ("items", None) if member.rule("prefixItems").is_some() => Role::OtherItems,
                    ("additionalItems" | "unevaluatedItems", _) => Role::OtherItems,
                    ("additionalProperties" | "unevaluatedProperties", _) if inner.is_object() => {
                        Role::OtherFields
                    }
                    ("patternProperties", Some(Key(pattern))) => Role::FieldsMatching(pattern),
                    ("dependentSchemas" | "dependencies", Some(Key(name))) => {
                        Role::DependentOn(name)
                    }
                    ("propertyNames", _) => Role::FieldNames,
                    ("contains", _) => Role::Contains,
                    ("not", _) => Role::Not,
                    ("if", _) => Role::If,
                    ("contentSchema", _) => Role::Content,
                    _ => continue,
                };
                parts.push((role, Shape::of(member.with(inner))));
                if role == Role::If {
                    for branch in [Role::Then, Role::Else] {
                        parts.extend(
                            member.get(branch.keyword()).map(|held| (branch, Shape::of(held))),
                        );
                    }
                }
            }
        }
        parts
    }
}
