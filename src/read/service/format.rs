//! Finds the files that are service definitions.
//!
//! These are schemas that go by a bare `id`, such as `Order`, and documents that list a service's
//! calls (its remote procedures) under `service`. A file may hold one such document, or a list of
//! them.

use std::collections::HashSet;

use rayon::prelude::*;
use serde_json::Value;

use super::Service;
use crate::inventory::{Content, File, Format, FormatKind, Input, Role};
use crate::source::SourcePath;

impl Format for Service {
    fn name(&self) -> &'static str {
        "service"
    }

    fn description(&self) -> &'static str {
        "Schemas that go by an `id`, with `service.calls`"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::Model
    }

    fn inspected_keys(&self) -> &'static [&'static str] {
        &["service"]
    }

    fn claim_files(&self, input: &Input, files: &mut [File]) {
        let included = included_paths(files);
        if input.dialect.is_some() || has_services(files, &included) {
            claim_services(input, files, &included);
        }
    }
}

/// Returns the paths of the files that others take in with `!include`.
fn included_paths(files: &[File]) -> HashSet<SourcePath> {
    files.iter().filter_map(File::parsed).flat_map(|document| document.includes.clone()).collect()
}

/// Returns whether some file has a `service` block, or else all of the schemas have an `id` and at
/// least one `id` is a bare name. Examples, and files that another format has claimed, do not
/// count.
fn has_services(files: &[File], included: &HashSet<SourcePath>) -> bool {
    let candidates = files.par_iter().filter(|file| file.is_unclaimed() && !is_example(file));
    if candidates.clone().any(has_calls) {
        return true;
    }

    let schemas = candidates.clone().filter(|file| {
        file.is_definition() && file.parsed().is_some() && !included.contains(&file.path)
    });
    candidates.any(has_bare_id) && schemas.all(|file| file.value().get("id").is_some())
}

fn claim_services(input: &Input, files: &mut [File], included: &HashSet<SourcePath>) {
    let service_folders: HashSet<_> =
        files.iter().filter(|file| has_id(file)).map(|file| file.path.parent()).collect();

    for file in files.iter_mut().filter(|file| file.is_unclaimed()) {
        if included.contains(&file.path) {
            file.set_role(Role::Skipped, "another file takes it in with `!include`");
        } else if has_id(file) || is_meant_to_have_an_id(input, file, &service_folders) {
            let reason = "it is one of a set of schemas that go by an `id`";
            file.set_role(Role::Definition(&Service), reason);
        }
    }
}

/// Returns whether `file` seems to lack an `id` by mistake. It is then claimed for this format, so
/// that the missing `id` is reported. If `input.dialect` is set, the user has asked for this
/// format.
fn is_meant_to_have_an_id(
    input: &Input,
    file: &File,
    service_folders: &HashSet<SourcePath>,
) -> bool {
    if input.dialect.is_some() && file.is_definition() {
        return true;
    }

    let folder = file.path.parent();
    if !service_folders.contains(&folder) {
        return false;
    }
    let is_schema_without_draft = file.is_definition() && file.content != Content::DeclaredSchema;
    // A broken file in the root is more likely the setting of some tool.
    is_schema_without_draft || (file.content.is_broken() && folder != SourcePath::default())
}

fn is_example(file: &File) -> bool {
    file.role == Role::Example || file.is_among_examples()
}

/// Returns the file's document, or the first one if the file is a list of them.
fn first_document(file: &File) -> &Value {
    file.value().get(0).unwrap_or(file.value())
}

fn has_id(file: &File) -> bool {
    first_document(file).get("id").is_some() && !is_example(file)
}

fn has_calls(file: &File) -> bool {
    let document = first_document(file);
    document["service"].is_object() && document.get("id").is_some()
}

/// Returns whether the file is a schema that names no draft, and whose `id` is a name such as
/// `Order`. In draft 4 of JSON Schema, `id` is a URL.
fn has_bare_id(file: &File) -> bool {
    let document = first_document(file);
    let Some(id) = document["id"].as_str() else { return false };

    id.starts_with(char::is_uppercase)
        && id.chars().all(char::is_alphanumeric)
        && document.get("$schema").is_none()
        && ["properties", "definitions", "$ref"].iter().any(|key| document.get(key).is_some())
}
