//! Works out what follows when one value can fit several options of a choice, that is, several
//! schemas of a `oneOf` or an `anyOf`.
//!
//! If options overlap, then a change to one may be hidden by another. In a `oneOf` it may even work
//! in the opposite direction: an option that widens can make a value fit two options, and so be
//! refused.

use std::collections::HashSet;

use serde_json::Value;

use super::json_types::JsonTypes;
use crate::diff::field_rules::rule_for;
use crate::model::change::{Change, ChangeKind, OldNew, ProofStatus, Side, Step};
use crate::schema::{Choice, Schema, Shape, keyword};
use crate::source::number::value_key;

/// Two choices whose options have been compared.
pub(super) struct ComparedChoice<'c, 'a> {
    pub(super) choices: OldNew<&'c Choice<'a>>,
    /// Each option, together with the rules beside its choice.
    pub(super) with_outer_rules: OldNew<&'c [Shape<'a>]>,
    /// Whether an option is recursive, and led back to a pair of schemas that is still being
    /// compared.
    pub(super) is_recursive: bool,
}

/// Adjusts and adds to `changes`, which are the changes to the options, for options that may
/// overlap.
pub(super) fn add_effects(compared: &ComparedChoice, changes: &mut Vec<Change>) {
    let is_exclusive = compared.choices.map(|choice| choice.is_exclusive);
    let needs_a_step = changes.iter().any(|change| change.step > Step::None);
    if !needs_a_step && !compared.is_recursive && !is_exclusive.differs() {
        return;
    }

    let types =
        if compared.choices.all(accepts_only_objects) { JsonTypes::OBJECT } else { JsonTypes::ALL };
    let overlaps = compared.with_outer_rules.map(|options| may_overlap(options, types));

    // Another option may accept what this one no longer does, or may have accepted what it now
    // does. So the changes are opened again, for `settle.rs` to check against the whole schemas.
    if overlaps.old || overlaps.new {
        for change in changes.iter_mut().filter(|change| change.status == ProofStatus::Settled) {
            change.status = ProofStatus::Open;
        }
    }

    // A `oneOf` refuses the values on which its options overlap.
    let refuses_some = OldNew::from_fn(|side| is_exclusive[side] && overlaps[side]);
    if !refuses_some.old && !refuses_some.new {
        return;
    }
    if !refuses_some.new && (overlaps.new || changes.is_empty()) {
        changes.push(Change::widened("may now match several options"));
    } else if !refuses_some.old && (overlaps.old || changes.is_empty()) {
        changes.push(Change::narrowed("must now match exactly one option"));
    } else {
        changes.extend(precaution(changes, compared.is_recursive));
    }
}

/// Returns a warning that `changes` may alter how many options a value fits, if they can.
fn precaution(changes: &[Change], is_recursive: bool) -> Option<Change> {
    let has_effect = changes.iter().any(|change| change.has_effect() && !adds_unsent_field(change));
    let status = if has_effect {
        ProofStatus::Precaution
    } else if is_recursive {
        ProofStatus::IfRecursionChanged
    } else {
        return None;
    };

    let change = Change::undecided("a value may now fit another number of the options of `oneOf`");
    Some(change.with_status(status))
}

/// Returns whether `change` only declares an optional field that was allowed before. Producers are
/// taken not to have sent it, so it affects no value.
fn adds_unsent_field(change: &Change) -> bool {
    change.kind == ChangeKind::FieldAdded
        && !change.breaks_producers
        && !change.search.has_hint(Side::New)
}

/// Returns whether `choice` is a `oneOf` with two options that have rules only for objects. Any
/// other value fits both of those options, so the `oneOf` refuses it.
fn accepts_only_objects(choice: &Choice) -> bool {
    let options = choice.options.iter();
    choice.is_exclusive
        && options.filter(|option| option.members().all(constrains_only_objects)).count() > 1
}

fn constrains_only_objects(member: Schema) -> bool {
    let Some(keywords) = member.value.as_object() else { return false };

    // What `allOf` and a resolved `$ref` bring in are members too, and are looked at by themselves.
    keywords.keys().all(|key| match key.as_str() {
        "required" | "allOf" => true,
        "$ref" if member.target().is_some() => true,
        _ => !keyword::is_rule(key) || key.to_lowercase().contains("properties"),
    })
}

/// Returns false if it is certain that no value of these `types` fits two of `options`.
fn may_overlap(options: &[Shape], types: JsonTypes) -> bool {
    let option_types: Vec<_> = options.iter().map(JsonTypes::of).collect();

    for json_type in types.iter() {
        let mut candidates = Vec::new();
        for (option, its_types) in options.iter().zip(&option_types) {
            if its_types.intersects(json_type) {
                candidates.push(option);
            }
        }

        let are_apart = candidates.len() < 2
            || are_disjoint(candidates.iter().map(|option| option.values()))
            || (json_type == JsonTypes::OBJECT && have_a_tag(&candidates));
        if !are_apart {
            return true;
        }
    }
    false
}

/// Returns whether all of `options` require a field for which no two of them allow the same value.
fn have_a_tag(options: &[&Shape]) -> bool {
    options[0].required().iter().any(|name| {
        are_disjoint(options.iter().map(|option| rule_for(option, name).legal_values()))
            && options.iter().all(|option| option.required().contains(name))
    })
}

/// Returns whether each of `lists` is a list of values, and no value is in two of them.
fn are_disjoint<'a>(lists: impl Iterator<Item = Option<Vec<&'a Value>>>) -> bool {
    let mut seen = HashSet::new();
    for list in lists {
        let Some(values) = list else { return false };
        if !values.into_iter().all(|value| seen.insert(value_key(value))) {
            return false;
        }
    }
    true
}
