//! Says whether a shape, which is all the schemas that apply to one value, accepts null.
//!
//! Schemas allow null in several ways: in `type`, in an `enum`, as an option of a choice, or with
//! OpenAPI's `nullable`. To a reader they all mean "or null".

use serde_json::Value;

use super::Shape;
use super::choices::non_null_option;
use crate::schema::Schema;

// Only a schema that is broken, by a loop or by its size, reaches one of these limits.
const MAX_STEPS: usize = 200_000;
const MAX_DEPTH: usize = 200;

impl Shape<'_> {
    /// Returns whether the shape accepts null in addition to what its `type` and other keywords
    /// describe. That is so for `nullable: true`, and for a choice between `X` and null, which a
    /// shape reads as `X`.
    pub(crate) fn is_or_null(&self) -> bool {
        self.members().any(|member| member.is_nullable() || non_null_option(member).is_some())
            && self.accepts_null()
    }

    /// Returns whether null is a valid value, for whatever reason.
    pub(crate) fn accepts_null(&self) -> bool {
        let mut check = NullCheck { steps_left: MAX_STEPS };
        self.roots().all(|root| check.accepts(root, 0))
    }
}

/// A small validator for the one value null.
struct NullCheck {
    steps_left: usize,
}

/// Says whether the `oneOf` and `anyOf` of a schema are checked. They are skipped in a parent that
/// is reached by a `$ref` from one of the children that they list, since checking them would lead
/// back to that child.
#[derive(Clone, Copy, PartialEq)]
enum Choices {
    Checked,
    Skipped,
}

impl NullCheck {
    fn accepts(&mut self, schema: Schema, depth: usize) -> bool {
        self.accepts_with(schema, Choices::Checked, depth)
    }

    fn accepts_with(&mut self, schema: Schema, choices: Choices, depth: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        if schema.is_nullable() || schema.value == true {
            return true;
        }
        if !schema.value.is_object() || self.steps_left == 0 || depth > MAX_DEPTH {
            return false;
        }
        if !simple_rules_allow_null(schema) {
            return false;
        }

        let depth = depth + 1;
        if let Some(target) = schema.target() {
            let of_target = if schema.inherits() { Choices::Skipped } else { Choices::Checked };
            if !self.accepts_with(target, of_target, depth) {
                return false;
            }
        }

        self.meets_condition(schema, depth)
            && !schema.rule("not").is_some_and(|refused| self.accepts(refused, depth))
            && schema.rules("allOf").all(|member| self.accepts(member, depth))
            && (choices == Choices::Skipped || self.meets_choices(schema, depth))
    }

    /// Returns whether null meets the `if`, `then` and `else` of `schema`.
    fn meets_condition(&mut self, schema: Schema, depth: usize) -> bool {
        let Some(condition) = schema.rule("if") else { return true };
        let branch = if self.accepts(condition, depth) { "then" } else { "else" };
        schema.get(branch).is_none_or(|branch| self.accepts(branch, depth))
    }

    /// Returns whether null meets the `anyOf` and the `oneOf` of `schema`.
    fn meets_choices(&mut self, schema: Schema, depth: usize) -> bool {
        if schema.rule("anyOf").is_some()
            && !schema.rules("anyOf").any(|option| self.accepts(option, depth))
        {
            return false;
        }

        schema.rule("oneOf").is_none()
            || schema.rules("oneOf").filter(|option| self.accepts(*option, depth)).count() == 1
    }
}

/// Returns whether the `type`, `enum` and `const` of `schema` all allow null.
fn simple_rules_allow_null(schema: Schema) -> bool {
    schema.rule("type").is_none_or(|types| is_or_lists(types.value, &"null".into()))
        && schema.rule("enum").is_none_or(|values| is_or_lists(values.value, &Value::Null))
        && schema.rule("const").is_none_or(|constant| constant.value.is_null())
}

fn is_or_lists(written: &Value, wanted: &Value) -> bool {
    written == wanted || written.as_array().is_some_and(|items| items.contains(wanted))
}
