//! Finds the changes to the rules for a value itself, such as `enum` and `pattern`. The rules for
//! the fields and the items inside a value are compared in `fields.rs`, `other_fields.rs` and
//! `items.rs`.

use std::collections::{BTreeSet, HashSet};

use serde_json::{Value, json};

use super::bounds;
use super::json_types::JsonTypes;
use crate::model::change::{Change, OldNew, ProofStatus, Side, Subject};
use crate::model::literal;
use crate::schema::{Draft, Shape, keyword, knows_format, text_matching_only};
use crate::source::number::{decimal, is_multiple, is_same_value, value_key};

/// A message lists at most this many values, and counts the rest.
const MAX_LISTED: usize = 12;

/// Adds the changes to the rules that apply to `common_types`, which are the types that both shapes
/// allow. `formats` is the draft whose formats are asserted.
pub(super) fn compare(
    shapes: OldNew<&Shape>,
    common_types: JsonTypes,
    formats: Option<Draft>,
    changes: &mut Vec<Change>,
) {
    compare_legal_values(shapes, changes);
    bounds::compare(shapes, common_types, changes);
    if common_types.intersects(JsonTypes::STRING) {
        changes.extend(compare_patterns(shapes));
    }
    changes.extend(compare_formats(shapes, formats));
    if common_types.intersects(JsonTypes::NUMBER) {
        changes.extend(compare_divisors(shapes));
    }
    if common_types.intersects(JsonTypes::ARRAY) {
        changes.extend(compare_uniqueness(shapes));
    }
    if common_types.intersects(JsonTypes::OBJECT) {
        compare_dependent_required(shapes, changes);
    }
    compare_unresolved_references(shapes, changes);
}

/// Compares the values that `enum` and `const` list, apart from null.
fn compare_legal_values(shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
    match (non_null_values(shapes.old), non_null_values(shapes.new)) {
        (None, None) => {}
        (None, Some(new)) => {
            let message = format!("now limited to {}", in_words(&new));
            let change = Change::rule_added(message, json!({"enum": new}));
            changes.push(change.editing("enum", (), as_set(&new)));
        }
        (Some(old), None) => {
            let message = format!("no longer limited to {}", in_words(&old));
            let change = Change::rule_removed(message, json!({"enum": old}));
            changes.push(change.editing("enum", as_set(&old), ()));
        }
        (Some(old), Some(new)) => {
            let lists = OldNew { old: &old[..], new: &new[..] };
            changes.extend(values_only_in(Side::New, lists));
            changes.extend(values_only_in(Side::Old, lists));
        }
    }
}

fn non_null_values<'a>(shape: &Shape<'a>) -> Option<Vec<&'a Value>> {
    let mut values = shape.values()?;
    values.retain(|value| !value.is_null());
    Some(values)
}

/// Returns the change for the values that only `side` lists, if there are any.
fn values_only_in(side: Side, lists: OldNew<&[&Value]>) -> Option<Change> {
    let others: HashSet<_> = lists[side.opposite()].iter().copied().map(value_key).collect();
    let values: Vec<_> =
        lists[side].iter().copied().filter(|value| !others.contains(&value_key(value))).collect();

    let subject = match values[..] {
        [] => return None,
        [only] => Subject::of_constant(only),
        _ => Subject::Other,
    };
    let change =
        match side {
            Side::New => Change::widened(format!("legal values added: {}", in_words(&values)))
                .editing("enum/values", (), as_set(&values)),
            Side::Old => Change::narrowed(format!("legal values removed: {}", in_words(&values)))
                .editing("enum/values", as_set(&values), ()),
        };
    Some(change.about(subject).with_hint(side, json!({"enum": values})))
}

/// Returns `values` in a form that does not depend on their order.
fn as_set(values: &[&Value]) -> BTreeSet<String> {
    values.iter().copied().map(value_key).collect()
}

fn in_words(values: &[&Value]) -> String {
    let mut words: Vec<_> = values.iter().take(MAX_LISTED).map(|value| literal(value)).collect();
    if values.len() > MAX_LISTED {
        words.push(format!("and {} more", values.len() - MAX_LISTED));
    }
    words.join(", ")
}

fn compare_patterns(shapes: OldNew<&Shape>) -> Option<Change> {
    let difference = KeywordDifference::of(shapes, "pattern")?;
    let Some(samples) = distinguishing_texts(&difference) else {
        return difference.change_by_presence();
    };

    let accepts_more = samples.as_ref().map(Option::is_some);
    difference.change(accepts_more, samples.as_ref().map(Option::as_deref))
}

/// Returns for each side a text that only its pattern matches, if there is such a text. This is
/// None if the patterns cannot be analysed, or if more than one differs on a side.
fn distinguishing_texts(difference: &KeywordDifference) -> Option<OldNew<Option<String>>> {
    let patterns = OldNew::try_from_fn(|side| match difference.values[side][..] {
        // The empty pattern is found in every text, so it stands for no pattern at all.
        [] => Some(""),
        [only] => only.as_str(),
        _ => None,
    })?;
    OldNew::try_from_fn(|side| text_matching_only(patterns[side], patterns[side.opposite()]).ok())
}

fn compare_formats(shapes: OldNew<&Shape>, formats: Option<Draft>) -> Option<Change> {
    let difference = KeywordDifference::of(shapes, "format")?;

    let values = difference.values.as_ref().into_iter().flatten();
    let mut names = values.filter_map(|value| value.as_str());
    if let Some(draft) = formats
        && names.any(|name| knows_format(draft, name))
    {
        return difference.change_by_presence();
    }

    // The code that handles an event may rely on a format even if validators do not check it.
    let message = format!("{}, which validators do not check", difference.message());
    Some(difference.record_in(Change::undecided(&message).with_status(ProofStatus::Declared)))
}

fn compare_divisors(shapes: OldNew<&Shape>) -> Option<Change> {
    let difference = KeywordDifference::of(shapes, "multipleOf")?;
    let ([old], [new]) = (&difference.values.old[..], &difference.values.new[..]) else {
        return difference.change_by_presence();
    };

    let (Some(old), Some(new)) = (decimal(old), decimal(new)) else {
        return difference.change_by_presence();
    };

    // Every multiple of 4 is a multiple of 2, so `multipleOf: 4` accepts nothing that
    // `multipleOf: 2` refuses.
    let accepts_more = OldNew { old: !is_multiple(&old, &new), new: !is_multiple(&new, &old) };
    difference.change(accepts_more, OldNew::default())
}

/// The values of one keyword that only one side has. Each value of the keyword is one more rule: a
/// shape with two values for `pattern` must match both.
struct KeywordDifference<'a> {
    keyword: &'static str,
    values: OldNew<Vec<&'a Value>>,
}

impl<'a> KeywordDifference<'a> {
    /// Returns None if both shapes have the same values for `keyword`.
    fn of(shapes: OldNew<&Shape<'a>>, keyword: &'static str) -> Option<Self> {
        let values: OldNew<Vec<_>> = OldNew::from_fn(|side| {
            let other = shapes[side.opposite()];
            let all = shapes[side].all(keyword).map(|rule| rule.value);
            all.filter(|value| !other.all(keyword).any(|rule| is_same_value(rule.value, value)))
                .collect()
        });

        if values.old.is_empty() && values.new.is_empty() {
            return None;
        }
        Some(KeywordDifference { keyword, values })
    }

    fn message(&self) -> String {
        let keyword = self.keyword;
        let old = in_words(&self.values.old);
        let new = in_words(&self.values.new);

        if self.values.old.is_empty() {
            format!("{keyword} {new} added")
        } else if self.values.new.is_empty() {
            format!("{keyword} {old} removed")
        } else {
            format!("{keyword} changed from {old} to {new}")
        }
    }

    /// Returns the change when nothing is known of how one value compares with another. Adding a
    /// rule narrows, removing one widens, and replacing one is undecided.
    fn change_by_presence(&self) -> Option<Change> {
        let has_no_extra_rule = self.values.as_ref().map(Vec::is_empty);
        if !has_no_extra_rule.old && !has_no_extra_rule.new {
            return Some(self.record_in(Change::undecided(&self.message())));
        }
        self.change(has_no_extra_rule, OldNew::default())
    }

    /// Returns the change, given for each side whether it may accept a value that the other
    /// refuses. `samples` has such a value, where one is known.
    fn change(&self, accepts_more: OldNew<bool>, samples: OldNew<Option<&str>>) -> Option<Change> {
        let mut change = if accepts_more.new {
            Change::widened(self.message()).with_hint(Side::New, self.hint(Side::New, samples.new))
        } else if accepts_more.old {
            Change::narrowed(self.message())
        } else {
            return None;
        };

        if accepts_more.old {
            let hint = self.hint(Side::Old, samples.old);
            change = change.breaking_producers(true).with_hint(Side::Old, hint);
        }
        Some(self.record_in(change))
    }

    /// Records this difference as the rule that `change` edits.
    fn record_in(&self, change: Change) -> Change {
        change.editing(self.keyword, as_set(&self.values.old), as_set(&self.values.new))
    }

    /// Returns a schema for the values that break a rule that the side opposite to `side` has.
    fn hint(&self, side: Side, sample: Option<&str>) -> Value {
        let other_values = self.values[side.opposite()].iter();
        let other_rules: Vec<_> = other_values.map(|value| json!({self.keyword: value})).collect();
        json!({"not": {"allOf": other_rules}, "examples": Vec::from_iter(sample)})
    }
}

fn compare_uniqueness(shapes: OldNew<&Shape>) -> Option<Change> {
    let is_unique = shapes.map(|shape| shape.all("uniqueItems").any(|rule| rule.value == true));
    if !is_unique.differs() {
        return None;
    }

    let rule = json!({"uniqueItems": true});
    let change = if is_unique.new {
        Change::rule_added("repeated items no longer allowed", rule)
    } else {
        Change::rule_removed("repeated items now allowed", rule)
    };
    Some(change.editing("uniqueItems", is_unique.old, is_unique.new))
}

/// The rule that an object which has `field` must have `required` too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Dependency<'a> {
    field: &'a str,
    required: &'a str,
}

fn compare_dependent_required(shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
    let old = dependencies_of(shapes.old);
    let new = dependencies_of(shapes.new);

    for &Dependency { field, required } in new.difference(&old) {
        let rule = json!({"dependentRequired": {field: [required]}});
        let change = Change::rule_added(format!("{field} now requires {required}"), rule);
        changes.push(change.editing("dependentRequired", (), [field, required]));
    }
    for &Dependency { field, required } in old.difference(&new) {
        let rule = json!({"dependentRequired": {field: [required]}});
        let change = Change::rule_removed(format!("{field} no longer requires {required}"), rule);
        changes.push(change.editing("dependentRequired", [field, required], ()));
    }
}

fn dependencies_of<'a>(shape: &Shape<'a>) -> BTreeSet<Dependency<'a>> {
    let mut dependencies = BTreeSet::new();
    for (field, names) in shape.dependent_required() {
        dependencies.extend(names.into_iter().map(|required| Dependency { field, required }));
    }
    dependencies
}

/// Compares the references that have no target, such as URLs outside the project. What they stand
/// for is not known.
fn compare_unresolved_references(shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
    let old = unresolved_references(shapes.old);
    let new = unresolved_references(shapes.new);

    for url in old.symmetric_difference(&new) {
        let verb = if new.contains(url) { "added" } else { "removed" };
        let change = Change::undecided(&format!("$ref {url} {verb}")).editing(
            "$ref",
            old.get(url),
            new.get(url),
        );
        changes.push(change.with_status(ProofStatus::Declared));
    }
}

fn unresolved_references<'a>(shape: &Shape<'a>) -> BTreeSet<&'a str> {
    let without_target = shape.members().filter(|member| member.target().is_none());
    without_target.filter_map(|member| keyword::reference(member.value)?.as_str()).collect()
}
