//! Finds the definitions that only repeat another one, such as a website's copy or an SDK's.
//!
//! A copy adds no type. A `$ref` to it leads to the original. A *derived* folder is one such as
//! `docs` or `sdk`, which holds things that are made from the schemas. A *working copy* is a file
//! called `current` or `latest`, and a *scope* is the folders of a schema apart from those that
//! give its name and version.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::exported::is_named_like_an_export;
use super::keywords::identifier;
use super::same_targets::{Compared, TargetComparer};
use super::{Content, File, Input, TypeAndVersion, names};
use crate::model::Version;
use crate::source::SourcePath;

/// Marks each JSON Schema that is a copy of another definition of the same name.
pub(super) fn mark_schema_copies(input: &Input, files: &mut [File]) {
    let mut comparer = TargetComparer::new(input.sources, files, Compared::Schemas);
    let mut copies: Vec<(usize, SourcePath)> = Vec::new();

    for mut namesakes in schemas_by_name(files).into_values() {
        namesakes.sort_by_cached_key(Schema::rank);

        let mut originals: Vec<Schema> = Vec::new();
        for schema in namesakes {
            match originals.iter().find(|original| schema.is_copy_of(original, &mut comparer)) {
                Some(original) => copies.push((schema.index, original.file.path.clone())),
                None => originals.push(schema),
            }
        }
    }

    for (index, original) in copies {
        files[index].set_copy_of(original);
    }
}

fn schemas_by_name(files: &[File]) -> BTreeMap<&str, Vec<Schema<'_>>> {
    let mut by_name = BTreeMap::<&str, Vec<Schema>>::new();
    for (index, file) in files.iter().enumerate() {
        if file.is_definition()
            && let Some(defines) = &file.defines
            && let Some(document) = file.parsed()
        {
            let schema = Schema { index, file, defines, value: &document.value };
            by_name.entry(&defines.name).or_default().push(schema);
        }
    }
    by_name
}

/// A definition that parses, and has a name and a version.
struct Schema<'a> {
    /// The file's index in the inventory.
    index: usize,
    file: &'a File,
    defines: &'a TypeAndVersion,
    value: &'a Value,
}

/// How unlikely a schema is to be the original. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    is_plain_json_schema: bool,
    derived_folder_count: usize,
    lacks_version_in_path: bool,
    is_working_copy: bool,
    depth: usize,
    /// Of several versions that a file may be a copy of, the newest is tried first.
    version: Reverse<&'a Version>,
}

impl<'a> Schema<'a> {
    fn rank(&self) -> Rank<'a> {
        Rank {
            is_plain_json_schema: self.file.is_json_schema(),
            derived_folder_count: self.file.derived_folder_count(),
            lacks_version_in_path: !self.defines.is_version_in_path,
            is_working_copy: self.defines.is_working_copy,
            depth: self.file.folders.len(),
            version: Reverse(&self.defines.version),
        }
    }

    fn is_copy_of(&self, original: &Schema, comparer: &mut TargetComparer) -> bool {
        if !self.file.is_json_schema() {
            return false;
        }
        // A file that is named for another version is that version, whatever it holds.
        if self.defines.is_version_in_path && !self.has_version_of(original) {
            return false;
        }

        // Equal text is another schema if its references lead to schemas that differ.
        if self.value == original.value {
            if !self.is_placed_like_a_copy_of(original) {
                return false;
            }
            if comparer.have_equal_targets(self.file, original.file) {
                return true;
            }
            return self.is_outdated_copy_of(original);
        }

        self.is_flattened_copy_of(original) || self.is_outdated_copy_of(original)
    }

    /// Returns whether anything besides equal text suggests a copy. Two events in different folders
    /// may well have the same name and the same text.
    fn is_placed_like_a_copy_of(&self, original: &Schema) -> bool {
        self.is_derived_from(original)
            || self.has_id_of(original)
            || (self.defines.is_working_copy && self.may_be_exported_from(original))
            || self.subject() == original.subject()
    }

    /// Returns whether this is the original with the targets of its references written into it.
    fn is_flattened_copy_of(&self, original: &Schema) -> bool {
        self.may_be_exported_from(original)
            && have_same_outline(self.value, original.value)
            && (self.is_derived_from(original) || self.file.path.stem() == "latest")
    }

    /// Returns whether this is a copy that has not been kept up with the original.
    fn is_outdated_copy_of(&self, original: &Schema) -> bool {
        self.has_version_of(original) && self.has_id_of(original) && self.is_derived_from(original)
    }

    fn has_version_of(&self, original: &Schema) -> bool {
        original.defines.version.is(self.defines.version.as_str())
    }

    fn has_id_of(&self, original: &Schema) -> bool {
        identifier(self.value).is_some_and(|id| identifier(original.value) == Some(id))
    }

    /// Returns whether this is in a folder such as `docs` or `sdk` that the original is not in.
    fn is_derived_from(&self, original: &Schema) -> bool {
        let mut folders = self.file.folders.iter();
        folders.any(|folder| !original.file.folders.contains(folder) && names::is_derived(folder))
    }

    fn may_be_exported_from(&self, original: &Schema) -> bool {
        is_named_like_an_export(self.file) && self.defines.scope != original.defines.scope
    }

    /// Returns the innermost folder that says what the schema is about.
    fn subject(&self) -> Option<&String> {
        self.defines.scope.iter().rfind(|folder| !names::is_filler(folder))
    }
}

/// Returns whether two schemas of objects have the same field names, `title`, `description` and
/// `required`. Inlining a schema's `$ref`s changes none of those.
fn have_same_outline(a: &Value, b: &Value) -> bool {
    let Some(fields_of_a) = a["properties"].as_object() else { return false };
    let Some(fields_of_b) = b["properties"].as_object() else { return false };
    fields_of_a.keys().eq(fields_of_b.keys())
        && ["title", "description", "required"].iter().all(|key| a[key] == b[key])
}

/// Marks each document of a service that repeats another with the same `info.title` and
/// `info.version`.
///
/// A project may keep a document in both YAML and JSON, or once more in a folder such as `docs`.
pub(super) fn mark_document_copies(input: &Input, files: &mut [File]) {
    // The likeliest originals come first.
    let mut indices: Vec<_> = (0..files.len()).filter(|&index| has_info(&files[index])).collect();
    indices.sort_by_cached_key(|&index| {
        (files[index].derived_folder_count(), files[index].path.extension() == "json")
    });

    let mut comparer = TargetComparer::new(input.sources, files, Compared::Documents);
    let mut copies: Vec<(usize, SourcePath)> = Vec::new();
    let mut originals_by_info = HashMap::<String, Vec<usize>>::new();
    for index in indices {
        let file = &files[index];
        let info = &file.value()["info"];
        let key = format!("{} {}", info["title"], info["version"]);

        let originals = originals_by_info.entry(key).or_default();
        match originals.iter().find(|&&other| repeats_document(file, &files[other], &mut comparer))
        {
            Some(&original) => copies.push((index, files[original].path.clone())),
            None => originals.push(index),
        }
    }

    for (index, original) in copies {
        files[index].set_copy_of(original);
    }
}

/// Returns whether `file` is a definition that a format recognised, and has an `info` object.
fn has_info(file: &File) -> bool {
    file.is_definition()
        && matches!(file.content, Content::Definition { .. })
        && file.value()["info"].is_object()
}

fn repeats_document(file: &File, original: &File, comparer: &mut TargetComparer) -> bool {
    let is_derived_namesake = file.derived_folder_count() > original.derived_folder_count()
        && file.path.bare_name() == original.path.bare_name();
    if is_derived_namesake {
        return true;
    }

    // Equal text is another document if its references lead to things that differ.
    file.value() == original.value() && comparer.have_equal_targets(file, original)
}
