//! Finds the files that are event definitions.
//!
//! By itself, such a file may look like any JSON Schema. So the whole project is judged first, and
//! then each file that is named for a version is claimed, which makes it a definition in this
//! format.

use std::collections::HashSet;

use rayon::prelude::*;

use super::Events;
use crate::inventory::{
    File, Format, FormatKind, Input, ReferencedFiles, Role, TypeAndVersion, describes_itself,
};
use crate::model::Version;
use crate::source::{SourcePath, Syntax};

/// The keys at the top of a file that only this format has.
const EVENT_KEYS: [&str; 8] =
    ["_name", "_version", "_abbrev", "_description", "_docs", "_links", "_history", "_examples"];

impl Format for Events {
    fn name(&self) -> &'static str {
        "events"
    }

    fn description(&self) -> &'static str {
        "`<Name>/<version>.yml`: JSON Schema with descriptions and links"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::JsonSchemas
    }

    fn keywords(&self) -> &'static [&'static str] {
        &EVENT_KEYS
    }

    fn claim_files(&self, input: &Input, files: &mut [File]) {
        if input.dialect.is_some() || is_project_of_events(input, files) {
            let type_folders = claim_versions(input, files);
            skip_files_without_version(input, &type_folders, files);
        }
    }
}

/// Returns whether some file that is named for a version has one of [`EVENT_KEYS`]. It is also true
/// if a definition folder is called `definitions`, some file is named for a semantic version, and
/// every schema is so named or has such a key.
fn is_project_of_events(input: &Input, files: &[File]) -> bool {
    let candidates = files.iter().filter(|file| file.is_unclaimed() && !file.is_among_examples());
    if candidates.clone().any(|file| is_named_for_a_version(file) && has_event_keys(file)) {
        return true;
    }

    let mut schemas =
        candidates.clone().filter(|file| file.is_definition() && file.parsed().is_some());
    input.folders.iter().any(|folder| folder.file_name() == "definitions")
        && candidates.clone().any(is_named_for_a_semantic_version)
        && schemas.all(|file| is_named_for_a_semantic_version(file) || has_event_keys(file))
}

/// Claims the files that are versions of a type, and returns the folders of those types.
fn claim_versions(input: &Input, files: &mut [File]) -> HashSet<SourcePath> {
    let type_folders: HashSet<_> = files
        .par_iter()
        .filter(|file| is_clearly_a_version(input, file))
        .map(|file| file.path.parent())
        .collect();

    // If one file in a folder is clearly a version, all the files there that are named for a
    // version are claimed.
    files.par_iter_mut().for_each(|file| {
        if file.is_unclaimed()
            && is_named_for_a_version(file)
            && type_folders.contains(&file.path.parent())
        {
            let reason = "it is `<Name>/<version>`, in a project of event definitions";
            file.set_role(Role::Definition(&Events), reason);
            file.defines = Some(type_and_version(input, file));
            file.warning = None;
        }
    });
    type_folders
}

fn is_clearly_a_version(input: &Input, file: &File) -> bool {
    let is_meant_as_a_definition = input.dialect.is_some()
        || file.is_definition()
        || has_event_keys(file)
        || is_in_definitions(file);

    is_meant_as_a_definition
        && file.is_unclaimed()
        && is_named_for_a_version(file)
        && !file.is_among_examples()
        && !describes_itself(file.value())
}

/// Returns the name and the version in `<Name>/<version>.yml`.
fn type_and_version(input: &Input, file: &File) -> TypeAndVersion {
    let version = Version::parse(file.path.stem());
    match file.folders.split_last() {
        Some((name, scope)) => TypeAndVersion::new(name, scope, version),
        // The type's folder is the definition folder itself.
        None => TypeAndVersion::new(&input.sources.folder_name(&file.path.parent()), &[], version),
    }
}

/// Skips, with a warning, the schemas that belong with the events but are not named for a version.
/// Any other schema stays a plain JSON Schema.
fn skip_files_without_version(
    input: &Input,
    type_folders: &HashSet<SourcePath>,
    files: &mut [File],
) {
    // Collecting the references takes a walk over every event, which most projects can spare.
    if !files.iter().any(is_leftover_schema) {
        return;
    }
    let referenced =
        ReferencedFiles::of(files.iter().filter(|file| file.is_definition_in(&Events)));

    for file in files.iter_mut().filter(|file| is_leftover_schema(file)) {
        let belongs_with_events = input.dialect.is_some()
            || type_folders.contains(&file.path.parent())
            || has_event_keys(file)
            || (file.content.is_broken() && is_in_definitions(file))
            || referenced.has(file);
        if !belongs_with_events {
            continue;
        }

        let reason = "its name is not a version";
        if file.parse_error().is_some() {
            file.warn_of_parse_error();
        } else {
            let hint = "a definition is `<Name>/<version>.yml`, such as `OrderPlaced/1.0.0.yml`";
            file.set_skip_warning(reason, hint);
        }
        file.set_role(Role::Skipped, reason);
    }
}

fn is_leftover_schema(file: &File) -> bool {
    file.is_unclaimed()
        && (file.is_definition() || (file.role == Role::Data && has_event_keys(file)))
}

fn has_event_keys(file: &File) -> bool {
    EVENT_KEYS.iter().any(|key| file.value().get(key).is_some())
}

/// Returns whether the file's name is a version, followed by the extension of JSON or YAML.
fn is_named_for_a_version(file: &File) -> bool {
    Syntax::of(&file.path.extension()).is_some() && Version::parse(file.path.stem()).is_some()
}

fn is_named_for_a_semantic_version(file: &File) -> bool {
    is_named_for_a_version(file) && Version::semantic(file.path.stem()).is_some()
}

/// Returns whether the definition folder that the file was found in is called `definitions`.
fn is_in_definitions(file: &File) -> bool {
    file.path.parts().rev().nth(file.folders.len() + 1) == Some("definitions")
}
