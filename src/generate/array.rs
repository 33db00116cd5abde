//! An array with the items that it must have.

use serde_json::{Value, json};

use super::fits::item_rule;
use super::goal::{Goal, count, list};
use super::{Generator, Place};

/// A keyword of our own: the first two items are equal.
pub(super) const REPEATS: &str = "x-repeats";

const MOST_ITEMS: usize = 1100;

/// One `contains`, and how many more items must and may fit it.
struct Wanted<'g> {
    rule: &'g Value,
    least: usize,
    most: usize,
}

impl Generator<'_> {
    pub(super) fn array(&self, goal: &Goal, place: Place) -> Option<Value> {
        let (mut least, most) = goal.range("minItems", "maxItems");
        if place.optional_levels > 0 && goal.has("items") {
            least = least.max(1).min(most);
        }
        let wanted = goal.members.iter().filter_map(|member| {
            let (least, most) = (
                count(&member["minContains"]).unwrap_or(1),
                count(&member["maxContains"]).unwrap_or(usize::MAX),
            );
            Some(Wanted { rule: member.get("contains")?, least, most })
        });
        let mut wanted: Vec<_> = wanted.collect();
        let tuple =
            goal.members.iter().map(|member| list(member, "prefixItems").len()).max().unwrap_or(0);
        let mut items = Vec::new();
        while items.len() < least || wanted.iter().any(|one| one.least > 0) {
            if least.max(items.len() + 1) > most.min(MOST_ITEMS) {
                return None;
            }
            let item = self.next_item(goal, &items, &wanted, items.len() < tuple, place)?;
            for one in wanted.iter_mut().filter(|one| self.fits(one.rule, &item)) {
                (one.least, one.most) = (one.least.saturating_sub(1), one.most.saturating_sub(1));
            }
            items.push(item);
        }
        Some(items.into())
    }

    fn next_item(
        &self,
        goal: &Goal,
        items: &[Value],
        wanted: &[Wanted],
        is_in_tuple: bool,
        place: Place,
    ) -> Option<Value> {
        let rules_at =
            |index| goal.members.iter().filter_map(move |member| item_rule(member, index));
        let mut rules: Vec<_> = rules_at(items.len()).collect();
        let missing: Vec<_> =
            wanted.iter().filter(|one| one.least > 0).map(|one| one.rule).collect();
        if rules.is_empty() && missing.is_empty() {
            rules.extend(goal.all("unevaluatedItems").filter(|rule| **rule != false));
        }
        match items {
            [] if goal.has(REPEATS) => rules.extend(rules_at(1)),
            [first] if goal.has(REPEATS) => return Some(first.clone()),
            _ => {}
        }
        let is_unique = goal.all("uniqueItems").any(|held| *held == true) && !items.is_empty();
        let full = wanted.iter().filter(|one| one.most == 0).map(|one| json!({"not": one.rule}));
        let avoided: Vec<_> =
            full.chain(is_unique.then(|| json!({"not": {"enum": items}}))).collect();
        rules.extend(&avoided);
        let with = |more: &[&Value]| self.inner(&[&rules[..], more].concat(), place.name, place);
        match missing[..] {
            [] => with(&[]),
            // One item may do for all, and a place of a tuple may do for none.
            _ => with(&missing)
                .or_else(|| missing.iter().find_map(|one| with(&[one])))
                .or_else(|| is_in_tuple.then(|| with(&[])).flatten()),
        }
    }
}
