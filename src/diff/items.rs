//! Changes to an array's items.

use serde_json::Value;

use super::change::PathSegment;
use super::conditions::scope_of;
use super::{Change, Differ};
use crate::schema::{Schema, Shape};
use crate::source::number::value_key;

fn tuple(member: Schema<'_>) -> &[Value] {
    let places = member.rule("prefixItems").or(member.rule("items"));
    places.and_then(|held| held.value.as_array()).map_or(&[], Vec::as_slice)
}

/// The schema that `member` itself has for the item at `index`.
fn own_rule(member: Schema<'_>, index: usize) -> Option<Schema<'_>> {
    let rest = || {
        member
            .rule("items")
            .filter(|held| !held.value.is_array())
            .or(member.rule("additionalItems"))
    };
    tuple(member).get(index).map(|place| member.with(place)).or_else(rest)
}

/// All that holds for the item at `index`.
fn rule_at<'a>(shape: &Shape<'a>, index: usize) -> Shape<'a> {
    shape.inner(|member| {
        let is_left = |_: &Schema| {
            scope_of(member, shape, "unevaluatedItems")
                .is_some_and(|scope| scope.members().all(|one| own_rule(one, index).is_none()))
        };
        own_rule(member, index).into_iter().chain(member.rule("unevaluatedItems").filter(is_left))
    })
}

impl Differ {
    pub(super) fn items(&mut self, shapes: [&Shape; 2], changes: &mut Vec<Change>) {
        let members = shapes.iter().flat_map(|shape| shape.members());
        let places = members.map(|member| tuple(member).len()).max().unwrap_or(0);
        // Past the `maxItems` of either side, a change to that says it all.
        let most = shapes
            .iter()
            .flat_map(|shape| shape.all("maxItems"))
            .filter_map(|held| held.value.as_u64())
            .min();
        for index in (0..=places).filter(|index| most.is_none_or(|most| (*index as u64) < most)) {
            let [old, new] = shapes.map(|shape| rule_at(shape, index));
            let part = match places {
                0 => "each item".to_owned(),
                _ if index == places => "further items".to_owned(),
                _ => format!("item {}", index + 1),
            };
            for change in self
                .shapes(&old, &new)
                .iter()
                .map(|change| change.clone().by(PathSegment::Item(index)))
            {
                changes.push(if places == 0 && !change.path.is_empty() {
                    change
                } else {
                    change.in_part(&part)
                });
            }
        }
        let rules = shapes.map(|shape| {
            let rule = |member: Schema<'_>| {
                let count = |key| member.rule(key).map(|held| value_key(held.value));
                [count("minContains").or(Some("1".to_owned())), count("maxContains")]
            };
            shape
                .members()
                .filter_map(|member| Some((rule(member), Shape::of(member.rule("contains")?))))
                .collect()
        });
        self.opaque_rules("contains", rules, changes);
    }
}
