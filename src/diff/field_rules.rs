//! Finds the fields that a shape declares, and the rules that hold for a field.
//!
//! A shape is a list of members: a schema, with the schemas that its `$ref` and its `allOf` bring
//! in. Each member may have rules for the same field, and all of them hold.

use std::collections::HashSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::Value;
use smallvec::SmallVec;

use crate::schema::{Role, Schema, Shape};

/// The names of fields, in the order in which they are written.
pub(super) type FieldNames<'a> = IndexSet<&'a str, FxBuildHasher>;

/// The schemas that one member has for one field. There is hardly ever more than one.
type MemberRules<'a> = SmallVec<[Schema<'a>; 1]>;

/// Returns the names under `properties`.
pub(super) fn declared_names<'a>(shape: &Shape<'a>) -> FieldNames<'a> {
    let fields = shape.members().flat_map(|member| member.named_rules("properties"));
    fields.map(|(name, _)| name).collect()
}

/// Returns the names that are declared in the options of the `oneOf` and `anyOf` of `shape`, and in
/// its branches: `then`, `else` and `dependentSchemas`.
pub(super) fn names_in_branches<'a>(shape: &Shape<'a>) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for (role, part) in shape.parts() {
        if is_branch(&role) {
            names.extend(declared_names(&part));
        }
    }
    names
}

/// Returns the names that are declared for this value in any way: by `shape` itself, or by its
/// options, its branches and the tests of its conditions, however deeply they are nested.
pub(super) fn names_anywhere<'a>(shape: &Shape<'a>) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    let mut seen = HashSet::new();
    let mut waiting = vec![shape.clone()];

    while let Some(next) = waiting.pop() {
        names.extend(declared_names(&next));
        for (role, part) in next.parts() {
            if (is_branch(&role) || role == Role::If) && seen.insert(part.identity()) {
                waiting.push(part);
            }
        }
    }
    names
}

/// Returns whether a subschema in this role holds for the value itself, but only in some cases.
fn is_branch(role: &Role) -> bool {
    role.is_option() || matches!(role, Role::Then | Role::Else | Role::DependentOn(_))
}

/// Returns whether `shape` has subschemas that apply to the value itself in some cases only.
pub(super) fn has_branches(shape: &Shape) -> bool {
    let keywords = ["if", "not", "dependentSchemas", "dependencies"];
    keywords.into_iter().any(|keyword| shape.get(keyword).is_some()) || shape.has_open_choice()
}

/// Returns all that holds for the field `name`, whether or not it is declared.
pub(super) fn rule_for<'a>(shape: &Shape<'a>, name: &str) -> Shape<'a> {
    combine_rules(shape, &|member| member_rules(member, name))
}

/// Returns all that holds for a field that is not declared and that matches no pattern.
pub(super) fn rule_for_other_fields<'a>(shape: &Shape<'a>) -> Shape<'a> {
    combine_rules(shape, &|member| member.rule("additionalProperties").into_iter().collect())
}

/// Returns the value of the field `name`, if `shape` allows only one.
pub(super) fn field_constant<'a>(shape: &Shape<'a>, name: &str) -> Option<&'a Value> {
    rule_for(shape, name).only_value()
}

/// Returns the schemas that `member` itself has for the field `name`.
fn member_rules<'a>(member: Schema<'a>, name: &str) -> MemberRules<'a> {
    let mut rules = MemberRules::new();
    if let Some(rule) = member.rule("properties").and_then(|fields| fields.get(name)) {
        rules.push(rule);
    }
    for (pattern, rule) in member.named_rules("patternProperties") {
        if member.patterns().matches(pattern, name) {
            rules.push(rule);
        }
    }

    if rules.is_empty() {
        rules.extend(member.rule("additionalProperties"));
    }
    rules
}

/// Combines the schemas that `rules_of` gives for each member of `shape`. A member's
/// `unevaluatedProperties` is added if nothing in its `evaluated_scope` has a schema for the field.
fn combine_rules<'a>(
    shape: &Shape<'a>,
    rules_of: &dyn Fn(Schema<'a>) -> MemberRules<'a>,
) -> Shape<'a> {
    shape.inner(|member| {
        let mut rules = rules_of(member);
        if let Some(unevaluated) = member.rule("unevaluatedProperties")
            && let Some(scope) = evaluated_scope(member, shape, "unevaluatedProperties")
            && scope.members().all(|other| rules_of(other).is_empty())
        {
            rules.push(unevaluated);
        }
        rules
    })
}

/// Returns the schemas whose fields or items count as evaluated for the `keyword` of `member`,
/// which is `unevaluatedProperties` or `unevaluatedItems`. Usually those are `member` and what its
/// `$ref` and `allOf` bring in. If any of those has branches, the result is `whole`, which is the
/// shape that `member` belongs to, with the branch that is being compared.
///
/// This is None if a schema that `member` brings in has the keyword too, and so leaves nothing
/// unevaluated.
pub(super) fn evaluated_scope<'a>(
    member: Schema<'a>,
    whole: &Shape<'a>,
    keyword: &str,
) -> Option<Shape<'a>> {
    let scope = Shape::of(member);
    if scope.members().skip(1).any(|inner| inner.rule(keyword).is_some()) {
        return None;
    }
    Some(if has_branches(&scope) { whole.clone() } else { scope })
}
