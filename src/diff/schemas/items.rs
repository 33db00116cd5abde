//! Finds the changes to the items of an array.
//!
//! An array may begin with a tuple, whose items each have their own schema. The items are compared
//! position by position through the tuple, and then once for all the further items.
//!
//! A *shape* is a schema together with the schemas that its `$ref` and its `allOf` bring in. All of
//! those are its *members*.

use serde::Serialize;
use serde_json::Value;

use super::SchemaDiffer;
use super::conditions::Test;
use crate::diff::field_rules::evaluated_scope;
use crate::model::change::{Change, OldNew, PathSegment, SchemaPart};
use crate::schema::{Schema, Shape};
use crate::source::number::value_key;

impl SchemaDiffer<'_> {
    /// Adds the changes to the rules for items, and to `contains`.
    pub(super) fn compare_items(&mut self, shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
        let members = shapes.into_iter().flat_map(|shape| shape.members());
        let tuple_length = members.map(|member| tuple_of(member).len()).max().unwrap_or(0);

        let limits = shapes.into_iter().flat_map(|shape| shape.all("maxItems"));
        let max_items = limits.filter_map(|limit| limit.value.as_u64()).min();

        for index in 0..=tuple_length {
            // Past the `maxItems` of either side, a change to that keyword says it all.
            if max_items.is_some_and(|max_items| index as u64 >= max_items) {
                break;
            }

            let rules = shapes.map(|shape| rule_for_item(shape, index));
            for change in self.compare(&rules.old, &rules.new).iter() {
                changes.push(seen_from_the_array(change, index, tuple_length));
            }
        }

        self.compare_tests("contains", shapes.map(contains_rules), changes);
    }
}

/// Turns a change to the item at `index` into a change to the array. The dotted path of a change
/// has no part for an item, so the message says which item is meant.
fn seen_from_the_array(change: &Change, index: usize, tuple_length: usize) -> Change {
    let change = change.clone().through(PathSegment::Item(index));

    if index < tuple_length {
        change.in_part(SchemaPart::Item(index))
    } else if tuple_length > 0 {
        change.in_part(SchemaPart::FurtherItems)
    } else if change.path.is_empty() {
        change.in_part(SchemaPart::EachItem)
    } else {
        // A field of a plain list can only be a field of each of its items.
        change
    }
}

/// Returns all that holds for the item at `index`.
fn rule_for_item<'a>(shape: &Shape<'a>, index: usize) -> Shape<'a> {
    shape.inner(|member| {
        member_rule(member, index).into_iter().chain(unevaluated_rule(member, shape, index))
    })
}

/// Returns the schema that `member` itself has for the item at `index`.
fn member_rule(member: Schema<'_>, index: usize) -> Option<Schema<'_>> {
    if let Some(rule) = tuple_of(member).get(index) {
        return Some(member.with(rule));
    }
    match member.rule("items") {
        Some(items) if !items.value.is_array() => Some(items),
        _ => member.rule("additionalItems"),
    }
}

/// Returns the `unevaluatedItems` of `member`, if nothing in its `evaluated_scope` has a schema for
/// the item at `index`.
fn unevaluated_rule<'a>(member: Schema<'a>, whole: &Shape<'a>, index: usize) -> Option<Schema<'a>> {
    let rule = member.rule("unevaluatedItems")?;
    let scope = evaluated_scope(member, whole, "unevaluatedItems")?;
    if scope.members().any(|other| member_rule(other, index).is_some()) {
        return None;
    }
    Some(rule)
}

/// Returns the schemas of the tuple. Before draft 2020-12, they are a list under `items`.
fn tuple_of(member: Schema<'_>) -> &[Value] {
    let rule = member.rule("prefixItems").or(member.rule("items"));
    match rule.map(|rule| rule.value) {
        Some(Value::Array(schemas)) => schemas,
        _ => &[],
    }
}

/// How many items must fit a `contains`. Each number is in a form that is the same for 1 and 1.0.
#[derive(PartialEq, Serialize)]
struct ContainsCounts {
    min: String,
    max: Option<String>,
}

fn contains_rules<'a>(shape: &Shape<'a>) -> Vec<Test<'a, ContainsCounts>> {
    let mut tests = Vec::new();
    for member in shape.members() {
        let Some(contains) = member.rule("contains") else { continue };
        let min = member.rule("minContains").map_or("1".to_owned(), |min| value_key(min.value));
        let max = member.rule("maxContains").map(|max| value_key(max.value));
        tests.push(Test { shape: Shape::of(contains), details: ContainsCounts { min, max } });
    }
    tests
}
