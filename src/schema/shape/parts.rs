//! Gives the *parts* of a shape, which is all the schemas that apply to one value. The parts are
//! its subschemas other than those in `properties`, `allOf` and `$defs`, and other than an `items`
//! that applies to every item. Examples are the options of a `oneOf`, an `if`, and the schema of
//! `additionalProperties`.

use serde_json::Value;

use super::Shape;
use crate::schema::keyword::Subschema;
use crate::schema::{Schema, keyword};
use crate::source::Step;

/// Says how a part bears on the value. It is the same in every draft, although the keyword may not
/// be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role<'a> {
    /// The part is an option of a `oneOf`. `choice` counts the `oneOf`s and `anyOf`s of the shape
    /// from 0, and `option` is the index within this one.
    OneOf {
        choice: usize,
        option: usize,
    },
    /// The part is an option of an `anyOf`, and is numbered in the same way.
    AnyOf {
        choice: usize,
        option: usize,
    },
    /// The part applies to the fields that are not named.
    OtherFields,
    /// The part applies to the fields whose names match this pattern.
    FieldsMatching(&'a str),
    /// The part applies to the name of every field.
    FieldNames,
    /// The part applies to the item at this index of a tuple.
    Item(usize),
    /// The part applies to the items after those of a tuple.
    OtherItems,
    Contains,
    Not,
    If,
    Then,
    Else,
    /// The part applies to the whole object, whenever that has the field of this name.
    DependentOn(&'a str),
    /// The part describes what a string holds once it is decoded.
    Content,
}

impl Role<'_> {
    pub(crate) fn is_option(self) -> bool {
        matches!(self, Role::OneOf { .. } | Role::AnyOf { .. })
    }

    /// Returns the keyword that gives this role in the newest draft.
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

impl<'a> Shape<'a> {
    /// Returns the parts in the order in which they are written, except that each `if` is followed
    /// directly by its own `then` and `else`.
    pub(crate) fn parts(&self) -> Vec<(Role<'a>, Shape<'a>)> {
        let mut parts = Vec::new();
        let mut choice_count = 0;

        for member in self.members_without_outer() {
            for Subschema { keyword, step, value } in keyword::subschemas(member.value) {
                if keyword == "properties" || !member.is_effective(keyword) {
                    continue;
                }

                let role = match (keyword, step) {
                    ("oneOf" | "anyOf", Some(Step::Index(option)))
                        if self.keeps_choices_of(member) =>
                    {
                        if option == 0 || choice_count == 0 {
                            choice_count += 1;
                        }
                        Some(option_role(keyword, choice_count - 1, option))
                    }
                    _ => other_role(member, keyword, step, value),
                };
                let Some(role) = role else { continue };
                parts.push((role, Shape::of(member.with(value))));

                if role == Role::If {
                    parts.extend(branches(member));
                }
            }
        }
        parts
    }
}

fn option_role(key: &str, choice: usize, option: usize) -> Role<'static> {
    if key == "oneOf" { Role::OneOf { choice, option } } else { Role::AnyOf { choice, option } }
}

/// Returns the role of the subschema `inner`, which stands under `key` and `step` in `member`. It
/// returns `None` for the options of a `oneOf` or `anyOf`, for `then` and `else`, and for a
/// subschema that is not a part.
fn other_role<'a>(
    member: Schema,
    key: &str,
    step: Option<Step<'a>>,
    inner: &Value,
) -> Option<Role<'a>> {
    Some(match (key, step) {
        ("items" | "prefixItems", Some(Step::Index(index))) => Role::Item(index),
        ("items", None) if member.rule("prefixItems").is_some() => Role::OtherItems,
        ("additionalItems" | "unevaluatedItems", _) => Role::OtherItems,
        // A boolean there only says whether the object is closed.
        ("additionalProperties" | "unevaluatedProperties", _) if inner.is_object() => {
            Role::OtherFields
        }
        ("patternProperties", Some(Step::Key(pattern))) => Role::FieldsMatching(pattern),
        ("dependentSchemas" | "dependencies", Some(Step::Key(name))) => Role::DependentOn(name),
        ("propertyNames", _) => Role::FieldNames,
        ("contains", _) => Role::Contains,
        ("not", _) => Role::Not,
        ("if", _) => Role::If,
        ("contentSchema", _) => Role::Content,
        _ => return None,
    })
}

/// Returns the `then` and the `else` of `member`, as far as it has them.
fn branches(member: Schema<'_>) -> impl Iterator<Item = (Role<'_>, Shape<'_>)> {
    [Role::Then, Role::Else]
        .into_iter()
        .filter_map(move |role| Some((role, Shape::of(member.get(role.keyword())?))))
}
