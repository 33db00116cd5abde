//! Null, which schemas allow in several ways, and which readers think of as "or null".

use serde_json::Value;

use super::Shape;
use crate::schema::{Schema, keyword};

impl Shape<'_> {
    /// Whether it allows null beside what its members say, by `nullable` or by a choice between one
    /// schema and null. It is read as that schema.
    pub(crate) fn is_or_null(&self) -> bool {
        self.members().any(|member| member.is_nullable() || or_null(member).is_some())
            && self.accepts_null()
    }

    pub(crate) fn accepts_null(&self) -> bool {
        // Only a schema that is broken, by a loop or by its size, needs more.
        let mut steps = 200_000;
        self.roots().all(|root| accepts_null(root, false, 0, &mut steps))
    }
}

/// `is_parent` if it was reached from one of the children that it lists.
fn accepts_null(schema: Schema, is_parent: bool, depth: usize, steps: &mut usize) -> bool {
    const DEEPEST: usize = 200;
    *steps = steps.saturating_sub(1);
    if schema.is_nullable() || !schema.value.is_object() || *steps == 0 || depth > DEEPEST {
        return schema.is_nullable() || schema.value == true;
    }
    let lists = |keyword, null: Value| {
        schema.rule(keyword).is_none_or(|held| {
            *held.value == null || held.value.as_array().is_some_and(|all| all.contains(&null))
        })
    };
    let is_listed = lists("type", "null".into())
        && lists("enum", Value::Null)
        && schema.rule("const").is_none_or(|held| held.value.is_null());
    if !is_listed
        || !schema
            .target()
            .is_none_or(|target| accepts_null(target, schema.inherits(), depth + 1, steps))
    {
        return false;
    }
    let mut accepts = |inner: Schema| accepts_null(inner, false, depth + 1, steps);
    let lacks_choice = |keyword| is_parent || schema.rule(keyword).is_none();
    let branch =
        schema.rule("if").and_then(|test| schema.get(if accepts(test) { "then" } else { "else" }));
    branch.is_none_or(&mut accepts)
        && !schema.rule("not").is_some_and(&mut accepts)
        && schema.rules("allOf").all(&mut accepts)
        && (lacks_choice("anyOf") || schema.rules("anyOf").any(&mut accepts))
        && (lacks_choice("oneOf")
            || schema.rules("oneOf").filter(|option| accepts(*option)).count() == 1)
}

pub(super) fn only_choice(schema: Schema<'_>) -> Option<&[Value]> {
    match (schema.rule("anyOf"), schema.rule("oneOf")) {
        (Some(options), None) | (None, Some(options)) => {
            options.value.as_array().map(Vec::as_slice)
        }
        _ => None,
    }
}

/// `X`, if `schema` says "`X` or null" and has no other choice in it.
pub(super) fn or_null(schema: Schema) -> Option<Schema> {
    let is_null = |option| {
        keyword::get(option, "type").is_some_and(|name| name == "null")
            && schema.with(option).is_effective("type")
    };
    match only_choice(schema)? {
        [one, null] | [null, one] if is_null(null) && !is_null(one) => Some(schema.with(one)),
        _ => None,
    }
}
