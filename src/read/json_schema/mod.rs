//! Reads plain JSON Schemas. A file is one version of a type, or holds several types under `$defs`.
//!
//! This format recognises no files itself. The inventory gives it every schema that no other format
//! takes.

use serde_json::Value;

use super::found::{self, FoundSchema};
use super::reader::{Context, Reader};
use crate::inventory::{Format, FormatKind, JSON_SCHEMA};
use crate::model::{DefinitionData, Kind};
use crate::schema::{Location, SchemaSet, keyword};
use crate::source::push_pointer;

pub(super) struct JsonSchema;

impl Format for JsonSchema {
    fn name(&self) -> &'static str {
        JSON_SCHEMA
    }

    fn description(&self) -> &'static str {
        "Any folder of JSON Schemas"
    }

    fn kind(&self) -> FormatKind {
        FormatKind::JsonSchemas
    }
}

impl Reader for JsonSchema {
    fn read_types(&self, files: Vec<FoundSchema>, context: &mut Context) {
        let schemas = &context.reading.schemas;
        let found = files.into_iter().flat_map(|file| types_in_file(file, schemas)).collect();

        for versions in found::group_by_type(found, schemas, context.report) {
            let definitions = versions.iter().map(|version| definition(version, schemas)).collect();
            context.reading.types.push(versions[0].to_type(Kind::Plain, definitions));
        }
    }
}

/// Returns the schema of each type in `file`, which is usually just the file itself.
///
/// If a file has nothing but `$defs`, each entry is a type and the file itself is not. If the file
/// is also a `oneOf` or an `anyOf` of references, both the entries and the file are types.
fn types_in_file(file: FoundSchema, schemas: &SchemaSet) -> Vec<FoundSchema> {
    let root = schemas.at(&file.location).value;
    let has_standard_rules = rules(root).any(|key| keyword::drafts(key).is_some());
    if has_standard_rules && !is_list_of_types(root) {
        return vec![file];
    }

    let mut types = Vec::new();
    for (name, pointer) in definitions_in(root) {
        // The file's name becomes the innermost part of the scope.
        let mut defines = file.defines.clone();
        defines.scope.push(file.defines.name.clone());
        defines.name.clone_from(name);
        types.push(FoundSchema::new(defines, Location { pointer, ..file.location }));
    }

    if types.is_empty() || !only_holds_definitions(root) {
        types.push(file);
    }
    types
}

/// Returns the keys at the top of `schema` that say more about a value than that it is an object.
fn rules(schema: &Value) -> impl Iterator<Item = &String> {
    let members = schema.as_object().into_iter().flatten();
    members
        .filter(|(key, value)| keyword::constrains(key) && *value != "object")
        .map(|(key, _)| key)
}

/// Returns whether `root` says nothing about a value, and so can only hold definitions for others.
pub(super) fn only_holds_definitions(root: &Value) -> bool {
    rules(root).next().is_none()
}

/// Returns whether `root` is no more than a choice between schemas that are written elsewhere.
pub(super) fn is_list_of_types(root: &Value) -> bool {
    let mut standard_rules = root.as_object().into_iter().flatten().filter(|(key, _)| {
        keyword::constrains(key) && keyword::drafts(key).is_some() && *key != "type"
    });
    let Some((key, Value::Array(options))) = standard_rules.next() else { return false };

    standard_rules.next().is_none()
        && ["oneOf", "anyOf"].contains(&key.as_str())
        && options.len() > 1
        && options.iter().all(|option| keyword::reference(option).is_some())
}

/// Returns the name and the JSON pointer of each schema under the root's `$defs` or `definitions`.
pub(super) fn definitions_in(root: &Value) -> Vec<(&String, String)> {
    let mut found = Vec::new();
    for keyword in keyword::DEFINITIONS {
        for name in root[keyword].as_object().into_iter().flat_map(|named| named.keys()) {
            let mut pointer = format!("/{keyword}");
            push_pointer(&mut pointer, name);
            found.push((name, pointer));
        }
    }
    found
}

/// Returns the model's record of `found`, with the identifiers by which an event may name it.
fn definition(found: &FoundSchema, schemas: &SchemaSet) -> DefinitionData {
    let mut definition = found.to_definition(schemas);
    let root = &schemas.document(found.location.document).value;
    let pointer = &found.location.pointer;

    let identifiers = &mut definition.wire.identifiers;
    if let Some(id) = root.get("$id").or(root.get("id")).and_then(Value::as_str) {
        let id = id.trim_end_matches('#');
        identifiers.push(if pointer.is_empty() {
            id.to_owned()
        } else {
            format!("{id}#{pointer}")
        });
    }
    if pointer.is_empty() {
        identifiers.extend(self_description(root));
    }
    definition
}

/// Returns `vendor/name/format/version`, if the schema describes itself with those under `self`.
fn self_description(root: &Value) -> Option<String> {
    let mut parts = Vec::new();
    for key in ["vendor", "name", "format", "version"] {
        parts.push(root["self"][key].as_str()?);
    }
    Some(parts.join("/"))
}
