//! Finds out whether the schema of a receiver refuses a message that the schema of a sender allows.
//!
//! The receiver's schema is compared as the old version and the sender's as the new one, so a
//! refusal is a change that *widens*: the new version accepts a value that the old one refuses.

use serde_json::Value;

use super::cache::DiffCache;
use super::field_rules::{names_anywhere, rule_for};
use super::headers::{compare_by_format, compare_headers, in_lower_case_if_respelt};
use super::messages::MessageCopy;
use super::prover::{MAX_PROOFS, MAX_SUBSCHEMAS};
use super::schemas::{Context, SchemaDiffer, SubsetProofs};
use super::validator_pair::{Goal, ValidatorPair};
use super::version_constants::VersionConstants;
use crate::model::Definition;
use crate::model::change::{Change, OldNew, Side, Step};
use crate::schema::{Reducer, Schema, Shape};

/// Why a receiver refuses something that a sender may send.
pub(crate) struct Refusal {
    /// The difference, in words, as a change from the receiver's schema to the sender's.
    pub(crate) reason: String,
    /// A payload, or headers, that only the sender's schema allows. There may be none if
    /// their format, such as Avro, has its own rules of compatibility, because a breach of
    /// those rules need not show in a JSON value.
    pub(crate) example: Option<Value>,
}

/// Returns a refusal only if it is proven, by an example or by the rules of a format.
pub(crate) fn refusal(
    sent: Definition,
    received: Definition,
    cache: &DiffCache,
) -> Option<Refusal> {
    let definitions = OldNew { old: received, new: sent };
    let mut proofs = SubsetProofs::default();
    let mut schemas = SchemaDiffer::new(Context::of(received, sent), cache, &mut proofs);

    let payload_changes = schemas.compare(&received.shape(), &sent.shape());
    if let Some(refusal) = refused_payload(definitions, &payload_changes) {
        return Some(refusal);
    }

    let copies = definitions.map(MessageCopy::defining).transpose();
    if let Some(changes) = copies.and_then(compare_by_format) {
        let fault = changes.iter().find(|change| change.step == Step::Major)?;
        return Some(Refusal { reason: reason(fault), example: None });
    }

    let headers = match copies.and_then(in_lower_case_if_respelt) {
        Some(lowercase) => lowercase.map(Some),
        None => definitions.map(Definition::headers),
    };
    let header_changes = compare_headers(&mut schemas, headers);
    refused_headers(definitions, headers, &header_changes)
}

fn refused_payload(definitions: OldNew<Definition>, changes: &[Change]) -> Option<Refusal> {
    if definitions.any(has_unread_payload) {
        return None;
    }
    let OldNew { old: received, new: sent } = definitions;
    let payloads = definitions.map(Definition::shape);

    let Some(rules) = received.compatibility_rules_with(sent) else {
        return refusal_by_example(definitions, payloads.as_ref(), changes);
    };

    // The format's rules decide. A change that the JSON Schemas show at the same path may still
    // give an example.
    let changes_by_format = rules.compare(received.schema(), sent.schema());
    let fault = changes_by_format.iter().find(|change| change.step == Step::Major)?;
    let at_same_path: Vec<_> =
        changes.iter().filter(|change| change.path == fault.path).cloned().collect();
    let shown = refusal_by_example(definitions, payloads.as_ref(), &at_same_path);
    Some(Refusal { reason: reason(fault), example: shown.and_then(|refusal| refusal.example) })
}

/// Returns whether this is a message whose payload is in a format that cannot be read.
fn has_unread_payload(definition: Definition) -> bool {
    definition.data().message.as_ref().is_some_and(|message| message.unread.is_some())
}

fn refused_headers(
    definitions: OldNew<Definition>,
    headers: OldNew<Option<Schema>>,
    changes: &[Change],
) -> Option<Refusal> {
    let shapes = headers.map(Shape::all_of);
    let refusal = refusal_by_example(definitions, shapes.as_ref(), changes)?;

    // A sender that declares no headers sends none.
    let example = refusal.example.as_ref()?.as_object()?;
    if headers.new.is_none() && !example.is_empty() {
        return None;
    }
    Some(refusal)
}

/// Returns the first of `changes` for which there is a value that only the sender's shape accepts.
fn refusal_by_example(
    definitions: OldNew<Definition>,
    shapes: OldNew<&Shape>,
    changes: &[Change],
) -> Option<Refusal> {
    let rules = OldNew::try_from_fn(|side| {
        let formats = definitions[side].asserted_formats();
        Reducer { formats, prefix: side.name(), max_subschemas: MAX_SUBSCHEMAS }
            .reduce(shapes[side])
    })?;
    let validators = ValidatorPair::compile(rules.as_ref(), definitions.new.schema().patterns())?;

    for change in changes.iter().take(MAX_PROOFS) {
        let Some(hint) = change.search.hint_schema(Side::New) else { continue };
        let goal = Goal {
            side: Side::New,
            rules: rules.as_ref(),
            hints: &[&hint],
            version_constants: &VersionConstants::default(),
        };
        let Ok(found) = validators.find(&goal) else { continue };

        // The value proves nothing if it is refused only for fields that the sender never sends.
        let mut trimmed = found.clone();
        drop_undeclared_fields(&mut trimmed, shapes.new);
        let example = if !validators.accepts(Side::New, &trimmed) {
            found
        } else if !validators.accepts(Side::Old, &trimmed) {
            trimmed
        } else {
            continue;
        };
        return Some(Refusal { reason: reason(change), example: Some(example) });
    }
    None
}

/// Removes the fields that `shape` does not declare, at any depth.
///
/// As in a comparison of versions, a sender is taken not to send a field that it does not declare.
/// An object that declares no fields, or that has a rule for the others, may have any.
fn drop_undeclared_fields(value: &mut Value, shape: &Shape) {
    match value {
        Value::Object(fields) => {
            let declared = names_anywhere(shape);
            if !declared.is_empty() {
                fields.retain(|name, _| {
                    declared.contains(name.as_str()) || !rule_for(shape, name).is_anything()
                });
            }
            for (name, field) in fields {
                drop_undeclared_fields(field, &rule_for(shape, name));
            }
        }
        Value::Array(items) => {
            let item_shape = shape.items().unwrap_or_default();
            for item in items {
                drop_undeclared_fields(item, &item_shape);
            }
        }
        _ => {}
    }
}

fn reason(change: &Change) -> String {
    if change.path.is_empty() {
        change.message.clone()
    } else {
        format!("`{}` {}", change.path, change.message)
    }
}
