//! Any folder of JSON Schemas. A file is a type, and a folder is a group.

use std::collections::BTreeMap;

use serde_json::Value;

use super::node::{Node, Report};
use super::scan::File;
use super::{Input, Reading, versions};
use crate::finding::{Code, Finding};
use crate::model::{DefinitionData, Kind, TypeData, Version};
use crate::schema::{Draft, Location, Resolver, keyword, push_pointer};
use crate::source::SourcePath;

const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];

/// Whether a file is a schema, rather than data that happens to lie beside some.
pub(super) fn is_schema(path: &SourcePath, value: &Value) -> bool {
    let is_named_so =
        Version::parse(path.stem()).is_some() || path.stem().to_lowercase().ends_with(".schema");
    let Some(keywords) = value.as_object() else { return is_named_so && value.is_boolean() };
    let is_telling = |(key, held): (&String, &Value)| match key.as_str() {
        "$schema" => held.as_str().is_some_and(|uri| uri.contains("json-schema.org")),
        "type" => TYPES.contains(&held.get(0).unwrap_or(held).as_str().unwrap_or_default()),
        "$ref" => held.is_string(),
        "allOf" | "anyOf" | "oneOf" | "enum" | "prefixItems" => held.is_array(),
        "properties" | "patternProperties" | "$defs" | "definitions" => {
            held.as_object().is_some_and(|named| {
                named.values().all(|inner| inner.is_object() || inner.is_boolean())
            })
        }
        _ => false,
    };
    let has_only_keywords = || {
        keywords.keys().all(|key| keyword::drafts(key).is_some())
            && keywords.keys().any(|key| keyword::constrains(key))
            && !(keywords.contains_key("type")
                || keywords.get("items").is_some_and(Value::is_array))
    };
    is_named_so
        || Draft::declared(value).is_some()
        || keywords.iter().any(is_telling)
        || has_only_keywords()
}

pub(super) fn read(input: &Input, files: Vec<File>, report: &Report) -> Reading {
    let mut resolver = Resolver::new(input.sources, input.folders);
    let mut found = BTreeMap::<versions::Key, Vec<(Version, Location)>>::new();
    let mut others = Vec::new();
    for file in files {
        let (key, version) = match Version::parse(file.path.stem()) {
            Some(version) => (versions::key(input, &file), version),
            None => ((name_of(&file.path), module(&file.folders)), Version::none()),
        };
        match file.document {
            Ok(document) if is_schema(&file.path, &document.value) => {
                let root = Location::root(resolver.add(document.clone()));
                for (key, location) in types_in(&document.value, key, root) {
                    found.entry(key).or_default().push((version.clone(), location));
                }
            }
            Ok(document) => {
                resolver.offer(document.clone());
                others.push(document);
            }
            Err(finding) => {
                resolver.add_broken(file.path, finding.clone());
                report.borrow_mut().push(finding);
            }
        }
    }
    let schemas = resolver.finish(&mut report.borrow_mut());
    for other in others.iter().filter(|other| !schemas.has(other)) {
        let finding = Finding::new(
            Code::SkippedFile,
            "this file is skipped, because it is not a JSON Schema",
        );
        Node::root(other, report).report(
            finding.help("if it is one, give it a `$schema`; if not, `exclude` it in site.toml"),
        );
    }
    let types = found.into_iter().map(|((name, module), found)| {
        let definitions = versions::in_order(found, &schemas, report).into_iter();
        let definitions = definitions.map(|(version, schema)| DefinitionData::new(version, schema));
        TypeData::new(name, Kind::Plain, module, definitions.collect())
    });
    Reading { types: types.collect(), schemas, ..Reading::default() }
}

fn name_of(path: &SourcePath) -> String {
    let stem = path.stem();
    let name = stem.strip_suffix(".schema").filter(|name| !name.is_empty()).unwrap_or(stem);
    // `order/schema.json` is the schema of an order.
    let folder =
        path.as_str().rsplit('/').nth(1).filter(|folder| name == "schema" && *folder != "..");
    folder.unwrap_or(name).to_owned()
}

fn module(folders: &[String]) -> Option<String> {
    (!folders.is_empty()).then(|| folders.join("/"))
}

/// A file that only holds definitions for others is a group of types, not a type.
fn types_in(
    value: &Value,
    (name, module): versions::Key,
    root: Location,
) -> Vec<(versions::Key, Location)> {
    let mut keywords = value.as_object().into_iter().flatten();
    let has_shape = keywords.any(|(key, held)| keyword::constrains(key) && held != "object");
    let inner_module =
        module.as_ref().map_or_else(|| name.clone(), |folder| format!("{folder}/{name}"));
    let mut inner = Vec::new();
    for holder in keyword::DEFINITIONS.into_iter().filter(|_| !has_shape) {
        for name in value[holder].as_object().into_iter().flat_map(|named| named.keys()) {
            let mut location = root.clone();
            [holder, name].into_iter().for_each(|key| push_pointer(&mut location.pointer, key));
            inner.push(((name.clone(), Some(inner_module.clone())), location));
        }
    }
    if inner.is_empty() { vec![((name, module), root)] } else { inner }
}
