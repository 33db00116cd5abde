//! Compares the headers of two messages.
//!
//! HTTP ignores the letter case of a header's name, but other protocols, such as Kafka's, do not.
//! So two spellings are one header only if one of the messages is known to be an HTTP request.

use std::collections::HashMap;

use super::field_rules::{FieldNames, declared_names};
use super::messages::MessageCopy;
use super::schemas::SchemaDiffer;
use crate::model::HEADERS;
use crate::model::change::{Change, ChangeKind, OldNew};
use crate::schema::{Schema, Shape};

/// Returns the changes to the headers of `copies`, with the names as their authors spell them.
pub(super) fn compare(schemas: &mut SchemaDiffer, copies: OldNew<MessageCopy>) -> Vec<Change> {
    if let Some(changes) = compare_by_format(copies) {
        return changes;
    }
    let Some(lowercase) = in_lower_case_if_respelt(copies) else {
        return compare_headers(schemas, copies.map(MessageCopy::headers));
    };

    // Where both copies have a header, the new spelling replaces the old.
    let mut spellings = HashMap::new();
    for name in copies.into_iter().flat_map(header_names) {
        spellings.insert(name.to_ascii_lowercase(), name);
    }

    let mut changes = compare_headers(schemas, lowercase.map(Some));
    for change in &mut changes {
        if let [HEADERS, name, inside @ ..] = &change.path.split('.').collect::<Vec<_>>()[..]
            && let Some(&spelling) = spellings.get(*name)
        {
            change.path = [&[HEADERS, spelling], inside].concat().join(".");
        }
    }
    changes
}

/// Returns the changes to the headers of `copies`, if both are in a format that has its own rules of
/// compatibility, such as Avro. That need not be the format of the payloads.
pub(super) fn compare_by_format(copies: OldNew<MessageCopy>) -> Option<Vec<Change>> {
    let OldNew { old, new } = copies.map(MessageCopy::headers).transpose()?;
    let rules = copies.new.definition.catalog.compatibility_rules_for(&[old, new])?;
    Some(rules.compare(old, new).into_iter().map(|change| change.inside(HEADERS)).collect())
}

/// Returns the changes between two schemas of headers. Their paths begin with `HEADERS`, and their
/// hints describe the object of headers.
pub(super) fn compare_headers(
    schemas: &mut SchemaDiffer,
    headers: OldNew<Option<Schema>>,
) -> Vec<Change> {
    let OldNew { old, new } = headers;
    if old.is_none() && new.is_none() {
        return Vec::new();
    }
    let mut changes = schemas.compare(&Shape::all_of(old), &Shape::all_of(new)).to_vec();

    // Headers are an object, whether or not a schema says so.
    if old.is_none() || new.is_none() {
        changes
            .retain(|change| !(change.path.is_empty() && change.kind == ChangeKind::TypeChanged));
    }
    changes.into_iter().map(|change| change.inside(HEADERS)).collect()
}

/// Returns the headers of `copies` with their names in lower case, if they need that to be compared.
/// They do not if each name with a capital letter is spelt alike in both.
pub(super) fn in_lower_case_if_respelt<'a>(
    copies: OldNew<MessageCopy<'a>>,
) -> Option<OldNew<Schema<'a>>> {
    if !copies.any(|copy| copy.message.http.is_request()) {
        return None;
    }

    let names = copies.map(header_names);
    let mut unmatched = names.old.symmetric_difference(&names.new);
    if !unmatched.any(|name| has_upper_case(name)) {
        return None;
    }
    copies.map(lowercase_headers).transpose()
}

/// Returns the headers of `copy` with their names in lower case. Returns `None` if some are in
/// another schema that the headers refer to, and have capital letters there.
fn lowercase_headers(copy: MessageCopy<'_>) -> Option<Schema<'_>> {
    let headers = match &copy.message.http.lowercase_headers {
        Some(location) => copy.definition.catalog.schemas.at(location),
        None => copy.headers()?,
    };
    let names = declared_names(&Shape::of(headers));
    if names.into_iter().any(has_upper_case) { None } else { Some(headers) }
}

fn header_names(copy: MessageCopy<'_>) -> FieldNames<'_> {
    declared_names(&Shape::all_of(copy.headers()))
}

fn has_upper_case(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_uppercase())
}
