//! Finds the changes to the keywords that are not rules, such as `default` and `description`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use indexmap::IndexSet;
use serde_json::Value;

use crate::model::change::{Change, ChangeKind, OldNew, ProofStatus, Step, Subject};
use crate::model::{DEPRECATION, literal};
use crate::schema::{DESCRIPTION, Draft, FORM, Schema, Shape, keyword};
use crate::source::number::{is_same_value, value_key};

/// The keywords that hold prose, beside the descriptions.
const PROSE_KEYWORDS: [&str; 3] = ["title", "examples", "$comment"];

/// The keywords from which `Definition::deprecation` is read.
const DEPRECATION_KEYWORDS: [&str; 3] = ["deprecated", "deprecationMessage", DEPRECATION];

/// Adds a change for each annotation that differs, and a single one for all the prose.
pub(super) fn compare(shapes: OldNew<&Shape>, changes: &mut Vec<Change>) {
    let keywords = shapes.map(|shape| [shape.keywords(), shape.private_annotations()].concat());
    let names: IndexSet<_> =
        keywords.old.iter().chain(&keywords.new).map(|(name, _)| *name).collect();

    for name in names.into_iter().filter(|name| is_annotation(name)) {
        let written = keywords.as_ref().map(|keywords| value_of(keywords, name));
        if written.transpose().is_some_and(|values| is_same_annotation(name, values, shapes)) {
            continue;
        }

        let values = written.map(|value| value.map(literal));
        let message = match (&values.old, &values.new) {
            (Some(old), Some(new)) => format!("{name} changed from {old} to {new}"),
            (None, Some(new)) => format!("{name} {new} added"),
            (_, None) => format!("{name} removed"),
        };

        let change = if name == "discriminator" || may_be_asserted(name, shapes) {
            // Validators ignore a discriminator, but generated code picks its class by it.
            Change::undecided(&message).with_status(ProofStatus::Declared)
        } else {
            Change::new(ChangeKind::Annotation, Step::None, message)
        };
        changes.push(change.editing(name, values.old, values.new).about(subject(name, written)));
    }

    if prose(shapes.old) != prose(shapes.new) || has_reworded_constant(shapes) {
        changes.push(Change::reworded());
    }
}

/// Returns what a change to the annotation `name` is about.
fn subject(name: &str, values: OldNew<Option<&Value>>) -> Subject {
    if DEPRECATION_KEYWORDS.contains(&name) {
        Subject::Deprecation
    } else if values.into_iter().flatten().any(|value| keyword::lists_event_types(name, value)) {
        Subject::EventTypes
    } else {
        Subject::Other
    }
}

/// Returns all the prose of a shape itself, in whichever of its members that is, and in no order.
pub(in crate::diff) fn prose_of_all_members(shape: &Shape) -> BTreeSet<String> {
    let mut pieces = BTreeSet::new();
    for member in shape.members() {
        for key in DESCRIPTION.iter().chain(&FORM).chain(&PROSE_KEYWORDS) {
            match &member.value[key] {
                Value::Null => {}
                Value::String(text) => {
                    let paragraphs = text.split("\n\n").map(str::trim);
                    pieces.extend(paragraphs.map(|paragraph| format!("{key} {paragraph}")));
                }
                Value::Array(items) => pieces.extend(items.iter().map(value_key)),
                other => pieces.extend([value_key(other)]),
            }
        }
    }
    pieces
}

/// Returns whether a value that both sides have in a choice between constants is described in
/// other words.
fn has_reworded_constant(shapes: OldNew<&Shape>) -> bool {
    let old_options: HashMap<_, _> = shapes.old.constant_options().collect();
    shapes.new.constant_options().any(|(value, new)| {
        old_options.get(value).is_some_and(|old| prose(&Shape::of(*old)) != prose(&Shape::of(new)))
    })
}

/// Returns whether the keyword is neither prose nor a rule. `nullable` is compared as a type.
fn is_annotation(name: &str) -> bool {
    let is_prose = DESCRIPTION.contains(&name) || PROSE_KEYWORDS.contains(&name);
    !is_prose && !keyword::is_rule(name) && name != "nullable"
}

fn value_of<'a>(keywords: &[(&str, &'a Value)], name: &str) -> Option<&'a Value> {
    let (_, value) = keywords.iter().find(|(other, _)| *other == name)?;
    Some(value)
}

/// Returns whether two `values` of the annotation `name` differ at most in their spelling.
fn is_same_annotation(name: &str, values: OldNew<&Value>, shapes: OldNew<&Shape>) -> bool {
    if is_same_value(values.old, values.new) {
        return true;
    }
    if name != "discriminator" {
        return false;
    }

    let without_mapping = values.map(|value| {
        let members = value.as_object()?.iter();
        Some(members.filter(|(key, _)| *key != "mapping").collect::<BTreeMap<_, _>>())
    });
    without_mapping.old.is_some() && !without_mapping.differs() && has_same_mapping(shapes)
}

/// Returns whether a discriminator maps each value to the same option, which may have been renamed.
fn has_same_mapping(shapes: OldNew<&Shape>) -> bool {
    let mappings = shapes.map(|shape| BTreeMap::from_iter(shape.mapping()));
    if !mappings.old.keys().eq(mappings.new.keys()) {
        return false;
    }

    for (old, new) in mappings.old.values().zip(mappings.new.values()) {
        if old.value == new.value {
            continue;
        }

        // A name that is still in use has not been replaced, but given another value.
        let is_still_used = mappings.new.values().any(|other| other.value == old.value);
        let position = option_position(*old, shapes.old);
        if is_still_used || position.is_none() || position != option_position(*new, shapes.new) {
            return false;
        }
    }
    true
}

/// Returns which of the options of `shape` an entry of its discriminator's mapping leads to.
fn option_position(entry: Schema, shape: &Shape) -> Option<usize> {
    let target = entry.target()?.identity();
    let mut options = shape.choices().into_iter().flat_map(|choice| choice.options);
    options.position(|option| option.members().any(|member| member.identity() == target))
}

/// Returns whether a validator may treat the keyword as a rule. In drafts 6 and 7, it may check the
/// content of a string against `contentEncoding` and `contentMediaType`.
fn may_be_asserted(name: &str, shapes: OldNew<&Shape>) -> bool {
    let is_content_keyword = name.starts_with("content") && keyword::drafts(name).is_some();
    let mut members = shapes.into_iter().flat_map(|shape| shape.members());
    is_content_keyword && members.any(|member| (Draft::V6..=Draft::V7).contains(&member.draft()))
}

/// Returns all the prose of a shape, in a form that can be compared. Its `form` is the author's
/// note on what the value looks like, such as "a UUID".
fn prose<'a>(shape: &Shape<'a>) -> [Option<&'a Value>; 5] {
    let description = shape.description().map(|holder| holder.value);
    let form = shape.form().map(|holder| holder.value);
    let [title, examples, comment] = PROSE_KEYWORDS.map(|name| shape.get(name));
    [description, form, title, examples, comment]
}
