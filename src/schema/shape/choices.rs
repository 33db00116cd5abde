//! Gives the choices of a shape. A *choice* is a `oneOf` or an `anyOf`, and the schemas in it are
//! its *options*.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*.
//!
//! Some choices are only a way to write something simpler, such as "`X` or null", or an `enum` with
//! a description for each value. Those are recognised here.

use std::collections::HashSet;

use serde_json::Value;

use super::{Shape, type_of};
use crate::schema::Schema;
use crate::schema::keyword::{self, CHOICES};
use crate::source::number::value_key;

/// One `oneOf` or `anyOf`. If a shape has several, a value must meet each of them.
pub(crate) struct Choice<'a> {
    /// This is true for a `oneOf`, where a value must fit exactly one option.
    pub(crate) is_exclusive: bool,
    /// This is true if each option is a constant. The choice then says no more than
    /// [`Shape::values`] does.
    pub(crate) is_of_constants: bool,
    pub(crate) options: Vec<Shape<'a>>,
}

impl<'a> Choice<'a> {
    /// Returns the fields that each option requires, if that is all that the options say. Such a
    /// choice reads as "needs `a` or `b`".
    pub(crate) fn required_lists(&self) -> Option<Vec<Vec<&'a str>>> {
        if self.options.is_empty() {
            return None;
        }

        let mut lists = Vec::new();
        for option in &self.options {
            let names = option.required();
            if names.is_empty() || !option.members().all(only_requires_fields) {
                return None;
            }
            lists.push(names);
        }
        Some(lists)
    }
}

fn only_requires_fields(schema: Schema) -> bool {
    keyword::entries(schema.value)
        .all(|(key, value)| key == "required" || (key == "type" && value == "object"))
}

impl<'a> Shape<'a> {
    /// Returns the choices of all the members, in the order in which they are written.
    pub(crate) fn choices(&self) -> Vec<Choice<'a>> {
        let mut choices = Vec::new();
        for member in self.members_without_outer() {
            for (key, _) in keyword::entries(member.value) {
                if CHOICES.contains(&key)
                    && member.is_effective(key)
                    && self.keeps_choices_of(member)
                {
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

    /// Returns whether the shape has a choice that is more than a list of constants. This is
    /// quicker than [`choices`](Self::choices), because it does not make the shapes of the options.
    pub(crate) fn has_open_choice(&self) -> bool {
        self.members_without_outer().any(|member| {
            CHOICES.iter().any(|key| member.rule(key).is_some())
                && self.keeps_choices_of(member)
                && constant_options(member).is_none()
        })
    }

    /// Returns whether the `oneOf` or `anyOf` of `member` counts as a choice of this shape. It does
    /// not if it is only "`X` or null". Nor does it if `member` is a parent that lists its children
    /// there, and this shape is such a child, with a `$ref` back to the parent.
    pub(super) fn keeps_choices_of(&self, member: Schema) -> bool {
        if non_null_option(member).is_some() {
            return false;
        }
        let children = self.members().filter(|child| child.inherits());
        !children.filter_map(Schema::target).any(|parent| parent.identity() == member.identity())
    }
}

/// Returns the options of `schema`, if it has exactly one choice.
fn options_of_only_choice(schema: Schema<'_>) -> Option<&[Value]> {
    match (schema.rule("anyOf"), schema.rule("oneOf")) {
        (Some(options), None) | (None, Some(options)) => Some(options.value.as_array()?),
        _ => None,
    }
}

/// Returns `X`, if the only choice of `schema` is between `X` and null.
pub(super) fn non_null_option(schema: Schema) -> Option<Schema> {
    let [first, second] = options_of_only_choice(schema)? else { return None };
    let first = schema.with(first);
    let second = schema.with(second);

    match (is_null_type(first), is_null_type(second)) {
        (false, true) => Some(first),
        (true, false) => Some(second),
        _ => None,
    }
}

fn is_null_type(schema: Schema) -> bool {
    keyword::get(schema.value, "type").is_some_and(|name| name == "null")
        && schema.is_effective("type")
}

/// An option that allows one value, such as `{const: red, description: Stop}`.
pub(super) struct ConstantOption<'a> {
    pub(super) schema: Schema<'a>,
    pub(super) value: &'a Value,
}

/// Returns the options of `schema`, if its only choice is between different constants.
pub(super) fn constant_options(schema: Schema<'_>) -> Option<Vec<ConstantOption<'_>>> {
    let mut constants = Vec::new();
    let mut seen_values = HashSet::new();
    for option in options_of_only_choice(schema)? {
        let option = schema.with(option);
        let value = option.rule("const")?.value;

        // A `oneOf` refuses a value that two of its options have, which an `enum` would not.
        if !only_allows(option, value) || !seen_values.insert(value_key(value)) {
            return None;
        }
        constants.push(ConstantOption { schema: option, value });
    }

    if constants.is_empty() { None } else { Some(constants) }
}

/// Returns whether `option` has no rules other than its `const` and the `type` of that `value`.
fn only_allows(option: Schema, value: &Value) -> bool {
    keyword::entries(option.value).all(|(key, written)| match key {
        "const" => true,
        "type" => written == type_of(value),
        _ => !keyword::is_rule(key),
    })
}
