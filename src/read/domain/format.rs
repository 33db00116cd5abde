//! Finds the files of a domain model.
//!
//! A model describes one application, which is divided into modules. It has an `index.yaml` at its
//! top for the application, and one in the folder of each module. The other files of a module are
//! its schemas.

use std::collections::HashSet;

use super::Domain;
use crate::inventory::{File, Format, FormatKind, Input, Role};

impl Format for Domain {
    fn name(&self) -> &'static str {
        "domain"
    }

    fn description(&self) -> &'static str {
        "An application with modules, each with an index.yaml"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::Model
    }

    fn inspected_keys(&self) -> &'static [&'static str] {
        &["x-schema-type"]
    }

    fn claim_files(&self, input: &Input, files: &mut [File]) {
        if input.dialect.is_some() || has_domain_model(files) {
            claim_model(files);
        }
    }
}

fn has_domain_model(files: &[File]) -> bool {
    let mut candidates = files.iter().filter(|file| !file.is_among_examples());
    candidates.clone().any(is_index)
        && candidates.any(|file| file.value().get("x-schema-type").is_some())
}

fn is_index(file: &File) -> bool {
    file.document.is_some()
        && file.path.stem().eq_ignore_ascii_case("index")
        && file.path.extension() != "json"
}

fn claim_model(files: &mut [File]) {
    let top = top_of_model(files);
    let indexed_folders: HashSet<_> =
        files.iter().filter(|file| is_index(file)).map(|file| file.folders.clone()).collect();

    for file in files {
        if !file.is_unclaimed() || !belongs_to_model(file, &top, &indexed_folders) {
            continue;
        }

        if file.path.extension() == "json" {
            let reason = "a domain model is written in YAML";
            file.set_skip_warning(reason, "rename it, or `exclude` it in site.toml");
            file.set_role(Role::Skipped, reason);
        } else {
            // The remaining folders, such as `shop/orders`, are the path of the file's module.
            file.folders.drain(..top.len());
            let reason = "it is below the `index.yaml` of a domain model";
            file.set_role(Role::Definition(&Domain), reason);
        }
    }
}

/// Returns the folders that lead to the application's index. The model may be in a folder such as
/// `input/`.
///
/// The index of a module has an `$id`, and that of the application has none. Of the indexes without
/// one, the application's is the outermost that has all the modules below it.
fn top_of_model(files: &[File]) -> Vec<String> {
    let indexes = files.iter().filter(|file| is_index(file) && file.parsed().is_some());
    let (modules, applications): (Vec<_>, Vec<_>) =
        indexes.partition(|file| file.value().get("$id").is_some());

    applications
        .into_iter()
        .map(|application| &application.folders)
        .filter(|top| modules.iter().all(|module| module.folders.starts_with(top)))
        .min_by_key(|top| top.len())
        .cloned()
        .unwrap_or_default()
}

fn belongs_to_model(file: &File, top: &[String], indexed_folders: &HashSet<Vec<String>>) -> bool {
    if !file.folders.starts_with(top) {
        return false;
    }
    if is_index(file) || file.is_definition() {
        return true;
    }
    // What else lies beside the application's index is the project's tooling.
    if file.folders == top {
        return false;
    }

    // A schema outside any module is claimed too, so that the reader can report it.
    let has_keys_of_a_schema =
        ["$id", "x-schema-type", "title"].iter().any(|key| file.value().get(key).is_some());
    indexed_folders.contains(&file.folders) || (has_keys_of_a_schema && !file.is_among_examples())
}
