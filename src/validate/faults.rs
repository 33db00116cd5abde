//! Works out which of a project's errors keep an event from being judged.
//!
//! `validate` runs in a project that has errors. An error stops the events whose schemas need its
//! file. It may also *hide* a type, by leaving the type's name and fields unknown, and then no
//! event can be trusted to be of the type that it merely resembles.

use std::collections::HashSet;

use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition};

/// Returns an error in a file that `definition` needs, if there is one.
pub(super) fn blocking_error(definition: Definition<'_>) -> Option<&Finding> {
    if let Some(own) = definition.faults().first() {
        return Some(own);
    }

    // A faulty reference has made every definition that reaches it broken.
    let catalog = definition.catalog;
    let all_errors = catalog.broken().flat_map(Definition::faults).chain(&catalog.other_faults);
    let mut errors = all_errors.filter(|error| !error.is_about_a_reference()).peekable();
    errors.peek()?;

    let files = needed_files(definition);
    errors.find(|error| error.file().is_some_and(|file| files.contains(file)))
}

/// Returns the files that the schema of `definition` is spread over, and those that claim to be
/// the same version.
fn needed_files(definition: Definition<'_>) -> HashSet<&str> {
    let mut files: HashSet<&str> =
        definition.data().duplicates.iter().map(|path| path.as_str()).collect();

    let mut seen = HashSet::new();
    let mut pending = vec![definition.schema()];
    while let Some(next) = pending.pop() {
        files.insert(next.source().path().as_str());
        next.walk(&mut |schema| {
            if let Some(target) = schema.target()
                && seen.insert(target.identity())
            {
                pending.push(target);
            }
        });
    }
    files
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
