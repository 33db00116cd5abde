//! Finds the changes to the keywords that are not rules, such as `default` and `description`.

use std::collections::HashMap;

use indexmap::IndexSet;
use serde_json::Value;

use crate::model::change::{Change, ChangeKind, OldNew, ProofStatus, Step, Subject};
use crate::model::{DEPRECATION, literal};
use crate::schema::{DESCRIPTION, Draft, Shape, keyword};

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
        let values = keywords.as_ref().map(|keywords| value_in_words(keywords, name));
        let message = match (&values.old, &values.new) {
            (old, new) if old == new => continue,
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
        let change = change.editing(name, values.old, values.new);

        let is_deprecation = DEPRECATION_KEYWORDS.contains(&name);
        changes.push(if is_deprecation { change.about(Subject::Deprecation) } else { change });
    }

    if prose(shapes.old) != prose(shapes.new) || has_reworded_constant(shapes) {
        changes.push(Change::reworded());
    }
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

fn value_in_words(keywords: &[(&str, &Value)], name: &str) -> Option<String> {
    let (_, value) = keywords.iter().find(|(other, _)| *other == name)?;
    Some(literal(value))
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
