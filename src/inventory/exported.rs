//! Skips the folders that `eventbook export schemas` wrote inside the project.
//!
//! JSON has no comment that could mark such a file, so the folder is known by its layout, which is
//! `<Name>/<version>.json`, and by the copies in it.
//!
//! In this file, a schema's *outline* is its field names with its `title`, `description` and
//! `required`. An export inlines `$ref`s, but leaves those unchanged.

use std::collections::BTreeSet;

use super::{File, Role};
use crate::source::SourcePath;

/// Skips the schemas in each folder that is an export.
///
/// A folder is recognised by the files in it that are known copies. Its other files are then
/// assumed to be exported too, under names that differ from their originals'.
pub(super) fn skip_exported_folders(files: &mut [File]) {
    let source_outlines = source_outlines(files);
    let suspects: BTreeSet<_> = files
        .iter()
        .filter(|file| is_named_like_an_export(file) && comes_from_outside(file, &source_outlines))
        .map(export_folder)
        .collect();

    for folder in suspects {
        if !is_an_export(&folder, files, &source_outlines) {
            continue;
        }
        // The copy of a numbered version keeps its role, which names its original.
        for file in files.iter_mut().filter(|file| is_schema_below(file, &folder)) {
            if file.is_json_schema() || is_unversioned_export(file) {
                file.set_role(Role::Skipped, "it is in a folder of exported schemas");
            }
        }
    }
}

/// Returns whether the file's path ends in `<Name>/<version>.json` or `<Name>/latest.json`.
pub(super) fn is_named_like_an_export(file: &File) -> bool {
    let has_version = file.is_named_for_a_version() || file.path.stem() == "latest";
    has_version && file.path.extension() == "json" && !file.folders.is_empty()
}

fn is_unversioned_export(file: &File) -> bool {
    file.path.stem() == "latest" && is_named_like_an_export(file)
}

/// Returns the folder that `file` was exported to, if it was exported.
fn export_folder(file: &File) -> SourcePath {
    file.path.parent().parent()
}

/// Returns whether `file` is a JSON Schema or a copy, at any depth below `folder`.
fn is_schema_below(file: &File, folder: &SourcePath) -> bool {
    (file.is_json_schema() || matches!(file.role, Role::Copy(_)))
        && file.path.below(folder).is_some()
}

/// Returns whether all the schemas in `folder` are laid out as an export, and at least a quarter of
/// them are known to come from outside it.
fn is_an_export(folder: &SourcePath, files: &[File], source_outlines: &BTreeSet<String>) -> bool {
    let schemas: Vec<_> = files.iter().filter(|file| is_schema_below(file, folder)).collect();
    if !schemas.iter().all(|file| is_named_like_an_export(file) && export_folder(file) == *folder) {
        return false;
    }

    let from_outside = schemas.iter().filter(|file| comes_from_outside(file, source_outlines));
    from_outside.count() * 4 >= schemas.len()
}

/// Returns whether `file` repeats a schema that is outside its export folder.
fn comes_from_outside(file: &File, source_outlines: &BTreeSet<String>) -> bool {
    if let Role::Copy(original) = &file.role {
        return original.below(&export_folder(file)).is_none();
    }

    // An export names each folder for a type's id, which need not be the name of the type's file.
    // The file was then not found to be a copy, and only its outline gives it away.
    file.is_json_schema()
        && is_unversioned_export(file)
        && outline(file).is_some_and(|outline| source_outlines.contains(&outline))
}

/// Returns the outlines of the schemas that a `<Name>/latest.json` may have been exported from.
fn source_outlines(files: &[File]) -> BTreeSet<String> {
    if !files.iter().any(is_unversioned_export) {
        return BTreeSet::new();
    }
    files
        .iter()
        .filter(|file| file.is_json_schema())
        .filter(|file| !is_named_like_an_export(file) && !file.is_in_derived_folder())
        .filter_map(outline)
        .collect()
}

/// Returns the schema's outline as one string, or `None` if it has no `properties`.
fn outline(file: &File) -> Option<String> {
    let schema = file.value();
    let fields: Vec<_> = schema["properties"].as_object()?.keys().collect();
    let title = &schema["title"];
    let description = &schema["description"];
    let required = &schema["required"];
    Some(format!("{fields:?} {title} {description} {required}"))
}
