//! Changes to `oneOf` and `anyOf`. Each choice is compared with one other, never pooled.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use serde_json::{Value, json};

use super::change::{PathSegment, ProofStatus, Side};
use super::fields::{names, rule_for};
use super::kinds::Kinds;
use super::pairing::{Pairing, constant, own_name};
use super::schema::Pair;
use super::{Change, ChangeKind, Differ, Step};
use crate::generate::with_field;
use crate::model::literal;
use crate::schema::{Choice, Schema, Shape, keyword};
use crate::source::number::value_key;

/// Its choices, without those that are compared as legal values, and without options for null alone.
pub(super) fn of<'a>(shape: &Shape<'a>) -> Vec<Choice<'a>> {
    let mut choices = shape.choices();
    choices.retain(|choice| !choice.is_of_constants);
    for choice in &mut choices {
        choice.options.retain(|option| Kinds::of(option) != Kinds::NONE);
    }
    choices
}

/// Whether to compare each option together with the rules beside the choice, instead of apart from
/// them. That is so if a rule may have moved between the two, or a plain schema has become an option.
pub(super) fn goes_by_option(pair: Pair, choices: &[Vec<Choice>; 2]) -> bool {
    let is_all = |side: usize, choice: &Choice| {
        let says_what = |option: &Shape| !option.types().is_empty();
        names(pair.own[side]).is_empty()
            && choice.options.iter().all(says_what)
            && says_what(pair.own[1 - side])
    };
    match (&choices[0][..], &choices[1][..]) {
        ([_], [_]) => {
            let [old, new] = pair.own.map(|shape| {
                (names(shape), BTreeSet::from_iter(shape.required()), Kinds::of(shape))
            });
            old != new
        }
        ([only], []) => is_all(0, only),
        ([], [only]) => is_all(1, only),
        _ => false,
    }
}

impl Differ {
    pub(super) fn choices<'a>(
        &mut self,
        pair: Pair<'_, 'a>,
        choices: [Vec<Choice<'a>>; 2],
        goes_by_option: bool,
        changes: &mut Vec<Change>,
    ) {
        let [mut before, mut after] = choices;
        if goes_by_option {
            let whole = || Choice {
                is_exclusive: false,
                is_of_constants: false,
                options: vec![Shape::default()],
            };
            let [old, new] = [before, after].map(|mut side| side.pop().unwrap_or_else(whole));
            return changes.extend(self.choice(pair, [&old, &new], true));
        }
        if before.len() > 1 || after.len() > 1 {
            after.retain(|new| {
                let alike = before.iter().take(16).enumerate().find_map(|(at, old)| {
                    let found = self.choice(pair, [old, new], false);
                    let is_same = |change: &Change| {
                        change.step == Step::None
                            || change.status == ProofStatus::IfRecursionChanged
                    };
                    found.iter().all(is_same).then_some((at, found))
                });
                let Some((at, found)) = alike else { return true };
                before.remove(at);
                changes.extend(found);
                false
            });
        }
        for (old, new) in before.iter().zip(&after) {
            changes.extend(self.choice(pair, [old, new], false));
        }
        match before.len().cmp(&after.len()) {
            std::cmp::Ordering::Less => {
                changes.push(Change::narrowed("must now match one of several options"))
            }
            std::cmp::Ordering::Greater => {
                changes.push(Change::widened("need no longer match one of several options"))
            }
            std::cmp::Ordering::Equal => {}
        }
    }

    fn choice<'a>(
        &mut self,
        outer: Pair<'_, 'a>,
        choices: [&Choice<'a>; 2],
        goes_by_option: bool,
    ) -> Vec<Change> {
        let options = choices.map(|choice| &choice.options[..]);
        let wholes = [0, 1].map(|side| {
            Vec::from_iter(options[side].iter().map(|option| option.and(outer.whole[side])))
        });
        let Pairing { pairs, left, tag } =
            Pairing::of(if goes_by_option { [&wholes[0], &wholes[1]] } else { options });
        let picking =
            |option: &Shape| Some(with_field(tag?, json!({"const": constant(option, tag?)?})));
        let (mut changes, is_recursive) = self.noting_recursion(|differ| {
            let mut changes = Vec::new();
            for [old, new] in pairs.iter().map(|pair| [&options[0][pair[0]], &options[1][pair[1]]])
            {
                if goes_by_option || old.digest() != new.digest() {
                    let turn = picking(old)
                        .filter(|rule| picking(new).as_ref() == Some(rule))
                        .map(|rule| PathSegment::Option(Arc::new(rule)));
                    changes.extend(
                        differ
                            .parts(outer, [old, new])
                            .into_iter()
                            .map(|change| turn.iter().cloned().fold(change, Change::by)),
                    );
                }
            }
            changes
        });
        for side in [Side::New, Side::Old] {
            for option in left[side as usize].iter().map(|place| &options[side as usize][*place]) {
                let change = match side {
                    Side::New => {
                        Change::widened(format!("option added: {}", describe(option, tag)))
                    }
                    Side::Old => {
                        Change::narrowed(format!("option removed: {}", describe(option, tag)))
                    }
                };
                changes.push(
                    picking(option)
                        .into_iter()
                        .fold(change, |change, clue| change.clue(side, clue)),
                );
            }
        }
        let exclusive = choices.map(|choice| choice.is_exclusive);
        if changes.iter().any(|change| change.step > Step::None)
            || is_recursive
            || exclusive[0] != exclusive[1]
        {
            overlap(&wholes, options, exclusive, is_recursive, &mut changes);
        }
        changes
    }
}

/// What follows if a value can fit several options.
fn overlap(
    wholes: &[Vec<Shape>; 2],
    options: [&[Shape]; 2],
    exclusive: [bool; 2],
    is_recursive: bool,
    changes: &mut Vec<Change>,
) {
    // Two options that say nothing of other values both fit each of them, so `oneOf` refuses them all.
    let are_objects = exclusive == [true; 2]
        && options
            .iter()
            .all(|side| side.iter().filter(|one| is_only_about_objects(one)).count() > 1);
    let overlaps = wholes
        .each_ref()
        .map(|side| may_overlap(side, if are_objects { Kinds::OBJECT } else { Kinds::ALL }));
    if overlaps.contains(&true) {
        // Another option may accept what this one no longer does, or already have accepted what it now does.
        for change in changes.iter_mut().filter(|change| change.status == ProofStatus::Settled) {
            change.status = ProofStatus::Open;
        }
    }
    match [0, 1].map(|side| exclusive[side] && overlaps[side]) {
        [false, false] => {}
        [true, false] if overlaps[1] || changes.is_empty() => {
            changes.push(Change::widened("may now match several options"))
        }
        [false, true] if overlaps[0] || changes.is_empty() => {
            changes.push(Change::narrowed("must now match exactly one option"))
        }
        _ => {
            let is_unsent = |change: &Change| {
                change.kind == ChangeKind::FieldAdded
                    && !change.breaks_producers
                    && !change.search.has_clue(Side::New)
            };
            let has_effect = changes.iter().any(|change| {
                change.step > Step::None
                    && !is_unsent(change)
                    && change.status != ProofStatus::IfRecursionChanged
            });
            let standing =
                if has_effect { ProofStatus::Precaution } else { ProofStatus::IfRecursionChanged };
            let change =
                Change::undecided("a value may now fit another number of the options of `oneOf`")
                    .with_status(standing);
            changes.extend((has_effect || is_recursive).then_some(change));
        }
    }
}

fn is_only_about_objects(option: &Shape) -> bool {
    let is_harmless = |member: Schema, key: &str| {
        !keyword::is_rule(key)
            || key.to_lowercase().contains("properties")
            || ["required", "allOf"].contains(&key)
            || key == "$ref" && member.target().is_some()
    };
    option.members().all(|member| {
        member.value.as_object().is_some_and(|all| all.keys().all(|key| is_harmless(member, key)))
    })
}

/// False if no value of these `kinds` can fit two of `options`.
fn may_overlap(options: &[Shape], kinds: Kinds) -> bool {
    let own_kinds: Vec<_> = options.iter().map(Kinds::of).collect();
    kinds.each().any(|kind| {
        let those: Vec<_> = options
            .iter()
            .zip(&own_kinds)
            .filter(|(_, own)| own.has(kind))
            .map(|(option, _)| option)
            .collect();
        let [first, _, ..] = those[..] else { return false };
        let is_tag = |name: &&str| {
            are_distinct(
                those.iter().map(|option| rule_for(option, name)).map(|rule| rule.legal_values()),
            ) && those.iter().all(|option| option.required().contains(name))
        };
        !(are_distinct(those.iter().map(|option| option.values()))
            || kind == Kinds::OBJECT && first.required().iter().any(is_tag))
    })
}

/// Whether each has a list of values, and no value is in two.
fn are_distinct<'a>(mut lists: impl Iterator<Item = Option<Vec<&'a Value>>>) -> bool {
    let mut seen = HashSet::new();
    lists.all(|values| {
        values.is_some_and(|values| values.into_iter().all(|value| seen.insert(value_key(value))))
    })
}

fn describe(option: &Shape, tag: Option<&str>) -> String {
    let by_tag = || Some(format!("{} {}", tag?, literal(constant(option, tag?)?)));
    let only_value = || option.values()?.first().map(|value| literal(value));
    let by_required = || {
        Some(option.required())
            .filter(|names| !names.is_empty())
            .map(|names| format!("with {}", names.join(", ")))
    };
    let types = || Some(option.types().join(" or ")).filter(|types| !types.is_empty());
    own_name(option)
        .or_else(by_tag)
        .or_else(only_value)
        .or_else(by_required)
        .or_else(types)
        .unwrap_or_else(|| "a rule".to_owned())
}
