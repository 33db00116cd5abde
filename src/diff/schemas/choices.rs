//! Finds the changes to `oneOf` and `anyOf`.
//!
//! Either keyword is called a choice, and its schemas are its options. A shape, which is a schema
//! with all that its `$ref` and `allOf` bring in, may have several choices, all of which must be
//! satisfied. Each is compared with one choice of the other side, and their options are never
//! pooled.
//!
//! The *outer rules* are the keywords beside a choice. A *tag* is a field whose constants tell the
//! options apart, such as `kind`.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::edits::rules_of;
use super::json_types::JsonTypes;
use super::overlap::{self, ComparedChoice};
use super::pairing::{Pairing, title_or_target_name};
use super::{SchemaDiffer, ShapePair};
use crate::diff::field_rules::{declared_names, field_constant};
use crate::generate::with_field;
use crate::model::change::{Change, OldNew, PathSegment, Side, Subject};
use crate::model::literal;
use crate::schema::{Choice, Shape};

/// A new choice is tried against at most this many old ones, to find one that is unchanged.
const MAX_CHOICES_TRIED: usize = 16;

/// Says how the options of a choice are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OptionScope {
    /// The rules beside the choice are compared first, and then the options that have changed.
    Alone,
    /// Each option is compared together with the rules beside the choice.
    WithOuterRules,
}

/// Returns the choices of `shape`. A choice between constants is left out, because it is compared
/// as a list of legal values. An option that allows only null is left out too, because null is
/// compared apart.
pub(super) fn choices_of<'a>(shape: &Shape<'a>) -> Vec<Choice<'a>> {
    let mut choices = shape.choices();
    choices.retain(|choice| !choice.is_of_constants);
    for choice in &mut choices {
        choice.options.retain(|option| JsonTypes::of(option) != JsonTypes::NONE);
    }
    choices
}

/// Decides how to compare the options. They need the outer rules if a rule may have moved into or
/// out of the options, or if a plain schema has become an option or the other way round.
pub(super) fn option_scope(shapes: OldNew<&Shape>, choices: &OldNew<Vec<Choice>>) -> OptionScope {
    let needs_outer_rules = match (&choices.old[..], &choices.new[..]) {
        ([_], [_]) => outer_rules_differ(shapes),
        ([choice], []) => stands_for_plain_schema(choice, shapes.old, shapes.new),
        ([], [choice]) => stands_for_plain_schema(choice, shapes.new, shapes.old),
        _ => false,
    };
    if needs_outer_rules { OptionScope::WithOuterRules } else { OptionScope::Alone }
}

fn outer_rules_differ(shapes: OldNew<&Shape>) -> bool {
    shapes.map(declared_names).differs()
        || shapes.map(|shape| BTreeSet::from_iter(shape.required())).differs()
        || shapes.map(JsonTypes::of).differs()
}

/// Returns whether `choice`, which is in `shape`, takes the place of `plain`, which is the other
/// side and has no choice. An example is `{type: string}` against
/// `{oneOf: [{type: string}, {type: integer}]}`.
fn stands_for_plain_schema(choice: &Choice, shape: &Shape, plain: &Shape) -> bool {
    declared_names(shape).is_empty()
        && choice.options.iter().all(|option| !option.types().is_empty())
        && !plain.types().is_empty()
}

impl SchemaDiffer<'_> {
    /// Adds the changes between the `choices` of the two sides of `outer`.
    pub(super) fn compare_choices<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        mut choices: OldNew<Vec<Choice<'a>>>,
        scope: OptionScope,
        changes: &mut Vec<Change>,
    ) {
        if scope == OptionScope::WithOuterRules {
            let choice = choices.map(|mut side| side.pop().unwrap_or_else(trivial_choice));
            changes.extend(self.compare_choice(outer, choice.as_ref(), scope));
            return;
        }

        // Several choices may have been reordered, so those that are unchanged are paired first.
        if choices.old.len() > 1 || choices.new.len() > 1 {
            choices
                .new
                .retain(|new| !self.take_unchanged_choice(outer, &mut choices.old, new, changes));
        }
        for (old, new) in choices.old.iter().zip(&choices.new) {
            changes.extend(self.compare_choice(outer, OldNew { old, new }, scope));
        }

        if choices.new.len() > choices.old.len() {
            changes.push(Change::narrowed("must now match one of several options"));
        } else if choices.new.len() < choices.old.len() {
            changes.push(Change::widened("need no longer match one of several options"));
        }
    }

    /// Removes the first of `candidates` that accepts the same values as `new`, and returns whether
    /// there was one. The changes to its annotations are added to `changes`.
    fn take_unchanged_choice<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        candidates: &mut Vec<Choice<'a>>,
        new: &Choice<'a>,
        changes: &mut Vec<Change>,
    ) -> bool {
        for index in 0..candidates.len().min(MAX_CHOICES_TRIED) {
            let choices = OldNew { old: &candidates[index], new };
            let found = self.compare_choice(outer, choices, OptionScope::Alone);
            if !found.iter().any(Change::has_effect) {
                candidates.remove(index);
                changes.extend(found);
                return true;
            }
        }
        false
    }

    /// Returns the changes between two choices.
    fn compare_choice<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        choices: OldNew<&Choice<'a>>,
        scope: OptionScope,
    ) -> Vec<Change> {
        let options = choices.map(|choice| choice.options.as_slice());
        let with_outer_rules: OldNew<Vec<_>> = OldNew::from_fn(|side| {
            options[side].iter().map(|option| option.and(outer.whole[side])).collect()
        });
        let with_outer_rules = with_outer_rules.as_ref().map(Vec::as_slice);
        let pairing = match scope {
            OptionScope::Alone => Pairing::of(options),
            OptionScope::WithOuterRules => Pairing::of(with_outer_rules),
        };

        let paired = self.watching_recursion(|differ| {
            differ.compare_paired_options(outer, options, &pairing, scope)
        });
        let mut changes = paired.changes;

        for side in [Side::New, Side::Old] {
            for &index in &pairing.unpaired[side] {
                changes.push(unpaired_option(&options[side][index], side, pairing.tag));
            }
        }

        let compared =
            ComparedChoice { choices, with_outer_rules, is_recursive: paired.is_recursive };
        overlap::add_effects(&compared, &mut changes);
        changes
    }

    /// Returns the changes between each old option and the new one that it is paired with.
    fn compare_paired_options<'a>(
        &mut self,
        outer: ShapePair<'_, 'a>,
        options: OldNew<&[Shape<'a>]>,
        pairing: &Pairing,
        scope: OptionScope,
    ) -> Vec<Change> {
        let mut changes = Vec::new();
        for indices in &pairing.pairs {
            let pair = OldNew::from_fn(|side| &options[side][indices[side]]);
            if scope == OptionScope::Alone && pair.old.digest() == pair.new.digest() {
                continue;
            }

            // An example of a change to this option must have the option's tag.
            let segment = common_selector(pair, pairing.tag);
            for change in self.compare_in_place(outer, pair) {
                let change = change.edited_under(&format!("options/{}", indices.old));
                changes.push(match &segment {
                    Some(segment) => change.through(segment.clone()),
                    None => change,
                });
            }
        }
        changes
    }
}

/// Returns a choice with one option that accepts anything. It stands in on a side that has no
/// choice.
fn trivial_choice<'a>() -> Choice<'a> {
    Choice { is_exclusive: false, is_of_constants: false, options: vec![Shape::default()] }
}

/// Returns a schema for the objects that have the constant of `option` in the field `tag`.
fn selector(option: &Shape, tag: Option<&str>) -> Option<Value> {
    let tag = tag?;
    Some(with_field(tag, json!({"const": field_constant(option, tag)?})))
}

/// Returns the segment that leads into both `options`, if they have the same constant in the field
/// `tag`.
fn common_selector(options: OldNew<&Shape>, tag: Option<&str>) -> Option<PathSegment> {
    let selectors = OldNew::try_from_fn(|side| selector(options[side], tag))?;
    if selectors.differs() {
        return None;
    }
    Some(PathSegment::Option(Arc::new(selectors.old)))
}

/// Returns the change for an option that only `side` has.
fn unpaired_option(option: &Shape, side: Side, tag: Option<&str>) -> Change {
    let mut change =
        match side {
            Side::New => Change::widened(format!("option added: {}", describe(option, tag)))
                .editing("options", (), rules_of(option)),
            Side::Old => Change::narrowed(format!("option removed: {}", describe(option, tag)))
                .editing("options", rules_of(option), ()),
        };

    let tag_value = tag.and_then(|tag| field_constant(option, tag));
    if let Some(constant) = tag_value.or_else(|| option.only_value()) {
        change = change.about(Subject::of_constant(constant));
    }
    if let Some(hint) = selector(option, tag) {
        change = change.with_hint(side, hint);
    }
    change
}

/// Returns a few words by which a reader can tell `option` from the other options.
fn describe(option: &Shape, tag: Option<&str>) -> String {
    if let Some(name) = title_or_target_name(option) {
        return name;
    }
    if let Some(tag) = tag
        && let Some(value) = field_constant(option, tag)
    {
        return format!("{tag} {}", literal(value));
    }
    if let Some(first) = option.values().unwrap_or_default().first() {
        return literal(first);
    }

    let required = option.required();
    if !required.is_empty() {
        return format!("with {}", required.join(", "));
    }
    let types = option.types().join(" or ");
    if types.is_empty() { "a rule".to_owned() } else { types }
}
