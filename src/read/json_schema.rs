//! Plain JSON Schemas. A file is a type, or holds several.

use serde_json::Value;

use super::node::Report;
use super::versions::{self, Found};
use crate::model::{DefinitionData, Kind, Reading};
use crate::schema::{Location, SchemaSet, keyword, push_pointer};

pub(super) fn read(files: Vec<Found>, reading: &mut Reading, report: &Report) {
    let schemas = &reading.schemas;
    let found = files.into_iter().flat_map(|file| types_in(file, schemas)).collect();
    for versions in versions::by_type(found, schemas, report) {
        let definitions = versions.iter().map(|one| definition(one, schemas)).collect();
        reading.types.push(versions[0].of_type(Kind::Plain, definitions));
    }
}

/// Whether it says nothing about a value, and only holds definitions for others.
pub(super) fn only_holds_definitions(root: &Value) -> bool {
    let mut keywords = root.as_object().into_iter().flatten();
    !keywords.any(|(key, held)| keyword::constrains(key) && held != "object")
}

/// Whether it is no more than a choice between schemas that are written elsewhere.
pub(super) fn is_list_of_types(root: &Value) -> bool {
    let is_reference = |option: &Value| keyword::reference(option).is_some();
    let is_list = |held: &Value| {
        held.as_array().is_some_and(|all| all.len() > 1 && all.iter().all(is_reference))
    };
    let keywords = root.as_object().into_iter().flatten();
    let rules = keywords.filter(|(key, _)| {
        keyword::constrains(key) && keyword::drafts(key).is_some() && *key != "type"
    });
    matches!(&rules.collect::<Vec<_>>()[..], [(key, held)] if ["oneOf", "anyOf"].contains(&key.as_str()) && is_list(held))
}

/// The name and the JSON pointer of each of the definitions at the top of a file.
pub(super) fn definitions_in(root: &Value) -> Vec<(&String, String)> {
    let mut found = Vec::new();
    for holder in keyword::DEFINITIONS {
        for name in root[holder].as_object().into_iter().flat_map(|named| named.keys()) {
            let mut pointer = format!("/{holder}");
            push_pointer(&mut pointer, name);
            found.push((name, pointer));
        }
    }
    found
}

/// A file that only holds definitions is a group of types. So is one that is a choice between
/// them, though that is a type as well.
fn types_in(file: Found, schemas: &SchemaSet) -> Vec<Found> {
    let root = schemas.at(&file.schema).value;
    let is_unknown = |key: &String| keyword::constrains(key) && keyword::drafts(key).is_none();
    let known = root.as_object().into_iter().flatten().filter(|(key, _)| !is_unknown(key));
    let says_nothing =
        known.clone().all(|(key, held)| !keyword::constrains(key) || held == "object");
    if !(says_nothing || is_list_of_types(root)) {
        return vec![file];
    }
    let inner = definitions_in(root).into_iter().map(|(name, pointer)| {
        let mut place = file.place.clone();
        place.scope.push(std::mem::replace(&mut place.name, name.clone()));
        Found { place, schema: Location { pointer, ..file.schema }, is_unreadable: false }
    });
    let mut found: Vec<_> = inner.collect();
    if found.is_empty() || !only_holds_definitions(root) {
        found.push(file);
    }
    found
}

fn definition(found: &Found, schemas: &SchemaSet) -> DefinitionData {
    let mut definition = found.definition(schemas);
    let root = &schemas.document(found.schema.document).value;
    let identifiers = &mut definition.wire.identifiers;
    if let Some(id) = root.get("$id").or(root.get("id")).and_then(Value::as_str) {
        let id = id.trim_end_matches('#');
        identifiers.push(match found.schema.pointer.as_str() {
            "" => id.to_owned(),
            pointer => format!("{id}#{pointer}"),
        });
    }
    let described = ["vendor", "name", "format", "version"].map(|key| root["self"][key].as_str());
    if found.schema.pointer.is_empty()
        && let Some(parts) = described.into_iter().collect::<Option<Vec<_>>>()
    {
        identifiers.push(parts.join("/"));
    }
    definition
}
