//! Changes to the rules for the fields that `properties` does not name.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use indexmap::IndexSet;
use serde_json::json;

use super::change::{PathSegment, ProofStatus, Side};
use super::conditions::has_branches;
use super::fields::rule_by;
use super::{Change, Differ};
use crate::generate::with_field;
use crate::schema::{Schema, Shape, matching_only, text_fits, texts_matching};

fn patterns_of(member: Schema<'_>) -> impl Iterator<Item = &str> {
    member.named_rules("patternProperties").map(|(pattern, _)| pattern)
}

/// Each pattern with what it became, and the change for those that cannot be paired. Where nothing
/// else says what other fields are, a pattern that only one side has is paired with no rule at all.
fn paired<'a>(shapes: [&Shape<'a>; 2]) -> (Vec<[&'a str; 2]>, Option<Change>) {
    let [before, after] =
        shapes.map(|shape| shape.members().flat_map(patterns_of).collect::<IndexSet<_>>());
    let mut pairs: Vec<_> = before.intersection(&after).map(|same| [*same; 2]).collect();
    let [removed, added] = [before.difference(&after), after.difference(&before)]
        .map(|only| only.copied().collect::<Vec<_>>());
    let has_rest = shapes.iter().any(|shape| {
        shape.get("additionalProperties").or(shape.get("unevaluatedProperties")).is_some()
    });
    let (message, names) = match (&removed[..], &added[..]) {
        ([], []) => return (pairs, None),
        ([], only) | (only, []) if !has_rest => {
            pairs.extend(only.iter().map(|own| [*own; 2]));
            return (pairs, None);
        }
        ([], only) => (format!("patternProperties {} added", only.join(", ")), Vec::new()),
        (only, []) => (format!("patternProperties {} removed", only.join(", ")), Vec::new()),
        (old, new) => {
            let samples = [matching_only(old[0], new[0]), matching_only(new[0], old[0])];
            if old.len() + new.len() == 2 && samples == [Some(None), Some(None)] {
                pairs.push([old[0], new[0]]);
                return (pairs, None);
            }
            let message =
                format!("patternProperties changed from {} to {}", old.join(", "), new.join(", "));
            (message, samples.into_iter().flatten().flatten().collect())
        }
    };
    let mut change = Change::undecided(&message);
    if !names.is_empty() {
        let clue =
            json!({"anyOf": Vec::from_iter(names.iter().map(|name| with_field(name, json!({}))))});
        change = change.clue(Side::Old, clue.clone()).clue(Side::New, clue);
    }
    (pairs, Some(change))
}

impl Differ {
    /// The fields that `properties` does not name. `taken` are those that it does.
    pub(super) fn other_fields(
        &mut self,
        shapes: [&Shape; 2],
        taken: &HashSet<&str>,
        changes: &mut Vec<Change>,
    ) {
        let patterns: IndexSet<_> =
            shapes.iter().flat_map(|shape| shape.members()).flat_map(patterns_of).collect();
        let (pairs, unpaired) = paired(shapes);
        let is_told = unpaired.is_some();
        changes.extend(unpaired);
        for pair @ [_, pattern] in &pairs {
            let [old, new] = [0, 1].map(|side| {
                shapes[side].inner(|member| {
                    member.rule("patternProperties").and_then(|all| all.get(pair[side]))
                })
            });
            let inside = self.shapes(&old, &new);
            let is_free = |name: &String| {
                !taken.contains(name.as_str()) && text_fits("pattern", pattern, name)
            };
            let name = LazyCell::new(|| {
                texts_matching(pattern, 0).into_iter().find(is_free).unwrap_or_default()
            });
            changes.extend(inside.iter().map(|change| {
                change.clone().reopened().inside("*").by(PathSegment::Field(name.as_str().into()))
            }));
        }
        let [old, new] = shapes.map(|shape| {
            rule_by(shape, &|member| member.rule("additionalProperties").into_iter().collect())
        });
        let is_free = |name: &String| {
            !taken.contains(name.as_str())
                && !patterns.iter().any(|pattern| text_fits("pattern", pattern, name))
        };
        let name = LazyCell::new(|| {
            ["other", "another", "0", "_"]
                .map(str::to_owned)
                .into_iter()
                .find(is_free)
                .unwrap_or_default()
        });
        let with_other = || with_field(&name, json!({}));
        let is_plain = patterns.is_empty() && !shapes.iter().any(|shape| has_branches(shape));
        let standing = if is_plain { ProofStatus::Settled } else { ProofStatus::Open };
        match [old.is_never(), new.is_never()] {
            [false, true] => changes.push(
                Change::narrowed("other fields no longer allowed")
                    .clue(Side::Old, with_other())
                    .with_status(standing),
            ),
            [true, false] => changes.push(
                Change::widened("other fields now allowed")
                    .clue(Side::New, with_other())
                    .with_status(standing),
            ),
            _ => changes.extend(self.shapes(&old, &new).iter().map(|change| {
                change.clone().inside("*").by(PathSegment::Field(name.as_str().into()))
            })),
        }
        // A pattern also takes fields away from the rule for all others.
        let [before, after] = shapes.map(|shape| {
            let with_rule = shape.members().filter(|member| {
                member
                    .rule("additionalProperties")
                    .or(member.rule("unevaluatedProperties"))
                    .is_some()
            });
            let patterns = |member: Schema<'_>| match member.rule("additionalProperties") {
                Some(rule) => (
                    rule.value.to_string(),
                    patterns_of(member).map(str::to_owned).collect::<BTreeSet<_>>(),
                ),
                None => (
                    String::new(),
                    Shape::of(member).members().flat_map(patterns_of).map(str::to_owned).collect(),
                ),
            };
            with_rule.map(patterns).collect::<Vec<_>>()
        });
        let respelt = |old: &String| {
            pairs.iter().find(|pair| pair[0] == old).map_or(old.clone(), |pair| pair[1].to_owned())
        };
        let is_simple = matches!((&before[..], &after[..]), ([(_, old)], [(_, new)]) if old.iter().map(respelt).collect::<BTreeSet<_>>() == *new);
        if !(is_told
            || patterns.is_empty()
            || is_simple
            || before == after
            || before.is_empty() && after.is_empty())
        {
            changes.push(
                Change::undecided("patternProperties changed").with_status(ProofStatus::Precaution),
            );
        }
        let [old, new] = shapes.map(|shape| shape.inner(|member| member.rule("propertyNames")));
        let of_names = self.shapes(&old, &new);
        let without_lead = |change: &Change| {
            change.clone().reopened().with_search(Default::default()).in_part("propertyNames")
        };
        changes.extend(of_names.iter().map(without_lead));
    }
}
