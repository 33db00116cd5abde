//! Works out which of a project's errors keep an event from being judged.
//!
//! `validate` runs in a project that has errors. An invalid keyword or a faulty reference stops the
//! events whose schemas reach it, and any other error stops those whose schemas need its file. An
//! error may also *hide* a type, by leaving the type's name and fields unknown, and then no event
//! can be trusted to be of the type that it merely resembles.

use std::cell::LazyCell;
use std::collections::HashSet;

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};
use crate::schema::Schema;
use crate::source::Document;

/// The place in a file where a key or a value begins.
#[derive(PartialEq, Eq, Hash)]
struct Place<'a> {
    file: &'a str,
    line: usize,
    column: usize,
}

impl Place<'_> {
    fn of(finding: &Finding) -> Option<Place<'_>> {
        Some(Place { file: finding.file()?, line: finding.line()?, column: finding.column()? })
    }
}

/// Returns an error in a part of the project that `definition` needs, if there is one.
pub(super) fn blocking_error(definition: Definition<'_>) -> Option<&Finding> {
    if definition.is_broken() && !definition.is_fully_read() {
        return definition.faults().first();
    }

    // A project without errors needs none of these.
    let schemas = LazyCell::new(|| needed_schemas(definition));
    let files = LazyCell::new(|| needed_files(definition, &schemas));
    let errors: Vec<_> = definition.faults().iter().chain(all_errors(definition.catalog)).collect();
    let places = LazyCell::new(|| places_in(&schemas, &errors));

    for &error in &errors {
        let is_blocking = if error.is_about_a_reference() {
            // The definition is fully read, so it does not reach this reference.
            false
        } else if error.is(Code::InvalidSchema)
            && let Some(place) = Place::of(error)
        {
            places.contains(&place)
        } else {
            error.file().is_some_and(|file| files.contains(file))
        };
        if is_blocking {
            return Some(error);
        }
    }
    None
}

/// Returns the errors of the project, though perhaps not all those about references.
fn all_errors(catalog: &Catalog) -> Vec<&Finding> {
    let mut errors = Vec::new();

    // Each definition in a file has a copy of that file's errors.
    let mut seen_files = HashSet::new();
    for broken in catalog.broken() {
        if seen_files.insert(broken.path().as_str()) {
            errors.extend(broken.faults());
        }
    }

    errors.extend(&catalog.other_faults);
    errors
}

/// Returns the schema of `definition`, and the target of each reference that it reaches.
fn needed_schemas(definition: Definition<'_>) -> Vec<Schema<'_>> {
    let mut needed = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![definition.schema()];
    while let Some(next) = pending.pop() {
        needed.push(next);
        next.walk(&mut |schema| {
            if let Some(target) = schema.target()
                && seen.insert(target.identity())
            {
                pending.push(target);
            }
        });
    }
    needed
}

/// Returns the files of `definition` and of its `schemas`, and those that claim to be the same
/// version.
fn needed_files<'a>(definition: Definition<'a>, schemas: &[Schema<'a>]) -> HashSet<&'a str> {
    let mut files = HashSet::from([definition.path().as_str()]);
    files.extend(definition.data().duplicates.iter().map(|path| path.as_str()));
    files.extend(schemas.iter().map(|schema| schema.source().path().as_str()));
    files
}

/// Returns the place of each key and each value of `schemas` in the files of `errors`. The other files
/// are left out, because finding a place means parsing its file again.
fn places_in<'a>(schemas: &[Schema<'a>], errors: &[&Finding]) -> HashSet<Place<'a>> {
    let files: HashSet<&str> = errors.iter().filter_map(|error| error.file()).collect();

    let mut places = HashSet::new();
    for schema in schemas {
        add_places(schema.source(), schema.value, &files, &mut places);
    }
    places
}

fn add_places<'a>(
    document: &'a Document,
    value: &'a Value,
    files: &HashSet<&str>,
    places: &mut HashSet<Place<'a>>,
) {
    let file = document.origin_of(value).document.path().as_str();
    if files.contains(file) {
        let positions = [document.position(value), document.key_position(value)];
        for position in positions.into_iter().flatten() {
            places.insert(Place { file, line: position.line(), column: position.column() });
        }
    }

    let items = value.as_array().into_iter().flatten();
    let members = value.as_object().into_iter().flat_map(|members| members.values());
    for inner in items.chain(members) {
        add_places(document, inner, files, places);
    }
}

/// Returns an error that may hide a type, if the project has one.
pub(super) fn hiding_error(catalog: &Catalog) -> Option<&Finding> {
    if let Some(hidden) = catalog.broken().find(|definition| is_hidden(*definition)) {
        return hidden.faults().first();
    }

    // A file that could not be read may have given no definition at all.
    catalog.other_faults.iter().find(|error| error.is_fatal() && !error.is(Code::DuplicateVersion))
}

/// Returns whether errors leave it unknown what the events of `definition` are called and which
/// top-level fields they have.
pub(super) fn is_hidden(definition: Definition) -> bool {
    if !definition.is_broken() || !definition.data().wire.names.is_empty() {
        return false;
    }
    definition.data().is_unreadable || definition.shape().members().any(|member| member.dangles())
}

/// Returns the finding for an event whose type may be one that `error` hides.
pub(super) fn perhaps_hidden(error: &Finding) -> Finding {
    let message =
        format!("this may be of a type that could not be read, because {}", in_words(error));
    Finding::new(Code::UnknownType, message)
        .help("mend the errors that `eventbook check` reports, or name the type with --type")
        .about("")
}

/// Returns the place and the message of `error`, for a finding that quotes it.
pub(super) fn in_words(error: &Finding) -> String {
    let file = error.file().unwrap_or("the project");
    match error.line() {
        Some(line) => format!("{file}:{line} has an error ({})", error.message()),
        None => format!("{file} has an error ({})", error.message()),
    }
}
