//! Compares what two messages of a service's document have beside their payloads, such as their
//! headers and their content types.

use super::schemas::SchemaDiffer;
use crate::model::change::{Change, ChangeKind, ExampleSearch, Step};
use crate::model::{Definition, HEADERS};
use crate::schema::Shape;

/// Returns the changes beside the payload. There are none unless both versions are messages.
pub(super) fn compare(schemas: &mut SchemaDiffer, old: Definition, new: Definition) -> Vec<Change> {
    let (Some(old_message), Some(new_message)) = (&old.data().message, &new.data().message) else {
        return Vec::new();
    };

    // An example in a report is a payload, so none is sought for a change to the headers.
    let mut changes: Vec<_> = compare_headers(schemas, old, new)
        .into_iter()
        .map(|change| change.with_search(ExampleSearch::default()))
        .collect();

    if old_message.unread.is_none() && new_message.unread.is_none() {
        changes.extend(compare_payload_formats(old, new));
    }
    if old_message.bindings != new_message.bindings {
        changes.push(Change::undecided("bindings changed"));
    }
    if let (Some(from), Some(to)) = (&old_message.content_type, &new_message.content_type)
        && from != to
    {
        changes.push(encoding_changed(format!("content type changed from {from} to {to}")));
    }
    if old_message.correlation_id != new_message.correlation_id {
        let message = "the correlation id has another place";
        changes.push(Change::new(ChangeKind::Annotation, Step::Patch, message));
    }
    if old_message.unread != new_message.unread {
        changes.push(Change::undecided("a payload in a format that is not read has changed"));
    }
    changes
}

/// Returns the changes to the headers. Their paths begin with `HEADERS`, and their hints describe
/// the object of headers.
pub(super) fn compare_headers(
    schemas: &mut SchemaDiffer,
    old: Definition,
    new: Definition,
) -> Vec<Change> {
    if old.headers().is_none() && new.headers().is_none() {
        return Vec::new();
    }
    let mut changes =
        schemas.compare(&Shape::all_of(old.headers()), &Shape::all_of(new.headers())).to_vec();

    // Headers are an object, whether or not a schema says so.
    if old.headers().is_none() || new.headers().is_none() {
        changes
            .retain(|change| !(change.path.is_empty() && change.kind == ChangeKind::TypeChanged));
    }
    changes.into_iter().map(|change| change.inside(HEADERS)).collect()
}

/// Returns a change if the payloads are written in different schema languages, such as Avro and
/// Protobuf.
fn compare_payload_formats(old: Definition, new: Definition) -> Option<Change> {
    let old = old.data().original.as_ref();
    let new = new.data().original.as_ref();
    if old.map(|original| original.extension) == new.map(|original| original.extension) {
        return None;
    }

    let from = old.map_or("JSON Schema", |original| original.title);
    let to = new.map_or("JSON Schema", |original| original.title);
    Some(encoding_changed(format!("payload changed from {from} to {to}")))
}

/// Returns a change after which neither version can read the bytes of the other.
fn encoding_changed(message: String) -> Change {
    Change::new(ChangeKind::TypeChanged, Step::Major, message).breaking_producers(true)
}
