//! Gives the resolver the files that are JSON Schemas as they stand, and so need no translation.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::found::FoundSchema;
use super::node::Report;
use crate::finding::Finding;
use crate::inventory::{File, FormatKind, Inventory, Role, TypeAndVersion};
use crate::schema::{DocumentId, Location, Resolver};
use crate::source::{Document, SourcePath, Text};

/// Adds the definitions of the kind [`FormatKind::JsonSchemas`], and the other files that their
/// references may lead to. Returns the definitions' schemas, by the name of their format.
pub(super) fn add(
    inventory: &Inventory,
    resolver: &mut Resolver,
    report: &Report,
) -> FxHashMap<&'static str, Vec<FoundSchema>> {
    let files = files_in_order(inventory);
    let documents = files.iter().map(|(file, _)| match file.parsed() {
        Some(document) => document.clone(),
        None => empty_schema(&file.path),
    });
    let ids = resolver.add_all_unnamed(documents.collect());

    let mut by_format = FxHashMap::<_, Vec<FoundSchema>>::default();
    let mut id_by_path = FxHashMap::default();
    for ((file, defines), id) in files.into_iter().zip(ids) {
        id_by_path.insert(&file.path, id);
        match file.parse_error() {
            Some(error) => report_broken(&file.path, error.clone(), resolver, report),
            None => resolver.add_copy(&file.path, id),
        }

        // A working copy, which is a file called `current` or `latest`, can be referred to, but it
        // is not a version.
        if let Role::Definition(format) = file.role {
            let mut schema = FoundSchema::new(defines.clone(), Location::root(id));
            schema.is_unreadable = file.parsed().is_none();
            by_format.entry(format.name()).or_default().push(schema);
        }
    }

    add_other_files(inventory, &id_by_path, resolver);
    by_format
}

/// Returns the definitions and working copies to add, with the newest version of a type last.
///
/// If several documents share an `$id`, the resolver takes the last one for the newest.
fn files_in_order(inventory: &Inventory) -> Vec<(&File, &TypeAndVersion)> {
    let mut files = Vec::new();
    for file in &inventory.files {
        let is_wanted = match file.role {
            Role::Definition(format) => format.kind() == FormatKind::JsonSchemas,
            Role::WorkingCopy(_) => true,
            _ => false,
        };
        if is_wanted && let Some(defines) = &file.defines {
            files.push((file, defines));
        }
    }

    files.sort_by_key(|(_, defines)| (!defines.is_working_copy, &defines.name, &defines.version));
    files
}

/// Lets a `$ref` to a copy lead to its original, and offers the resolver the files that are not
/// definitions, in case a `$ref` leads to one.
fn add_other_files(
    inventory: &Inventory,
    id_by_path: &FxHashMap<&SourcePath, DocumentId>,
    resolver: &mut Resolver,
) {
    for file in &inventory.files {
        match &file.role {
            Role::Copy(original) => {
                if let Some(&id) = id_by_path.get(original) {
                    resolver.add_copy(&file.path, id);
                }
            }
            Role::Skipped | Role::Data => {
                if let Some(document) = file.parsed() {
                    resolver.offer(document.clone());
                }
            }
            Role::Definition(_) | Role::WorkingCopy(_) | Role::Example => {}
        }
    }
}

/// Reports the `error` in the file at `path`, and tells the resolver, so that it does not blame the
/// references to that file.
pub(super) fn report_broken(
    path: &SourcePath,
    error: Finding,
    resolver: &mut Resolver,
    report: &Report,
) {
    resolver.add_broken(path.clone(), error.clone());
    report.borrow_mut().push(error);
}

/// Returns the schema `{}`, to stand in for the file at `path`.
pub(super) fn empty_schema(path: &SourcePath) -> Arc<Document> {
    let text = Text { path: path.clone(), content: String::new() };
    Arc::new(Document::from_value(text, json!({})))
}
