//! Avro. Each schema at the top of a file is a type, and a name may refer to any file.

mod compatibility;
mod format;
mod leaves;
mod names;
mod translate;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::{Value, json};

pub(super) use format::is_avro;
pub(super) use names::Names;

use super::found::{self, FoundSchema};
use super::node::Report;
use super::reader::{Context, Reader};
use crate::inventory::{File, TypeAndVersion};
use crate::model::{CodeConventions, Conventions, Kind, Original, Reading, TypeData, Version};
use crate::schema::{Location, Resolver};
use crate::source::{Document, Origins, Part};
use names::Unit;

/// With so many namesakes, a name says nothing, and its namespace is what people call the type.
const GENERIC: usize = 4;

pub(super) struct Avro;

impl Reader for Avro {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        let mut names = Names::default();
        let schemas = add_files(files, &mut names, resolver, context.report);

        // A service's document may have Avro payloads that use these names.
        context.store.insert(names);
        schemas
    }

    fn read_types(&self, schemas: Vec<FoundSchema>, context: &mut Context) {
        // The rules are needed for those payloads too, even if the project has no Avro files.
        context.reading.compatibility_rules.push(&compatibility::AvroCompatibility);
        add_types(schemas, &mut context.reading, context.report);
    }
}

/// Translates the schemas in `files`, and adds the names that they define to `names`.
fn add_files(
    files: &[&File],
    names: &mut Names,
    resolver: &mut Resolver,
    report: &Report,
) -> Vec<FoundSchema> {
    let mut schemas = Vec::new();
    let mut places = Vec::new();
    for file in files {
        let (Some(place), Some(document)) = (&file.defines, &file.document) else { continue };
        match document {
            Ok(document) => {
                report.borrow_mut().extend(document.repeated_keys.iter().cloned());
                for unit in units(Part::root(document.clone()), &place.version) {
                    places.push(place_of(&unit, place));
                    names.add(unit);
                }
            }
            Err(error) => schemas.push(FoundSchema::unreadable(
                place.clone(),
                &file.path,
                error.clone(),
                resolver,
                report,
            )),
        }
    }

    let mut known = HashMap::<_, Vec<(&Value, _)>>::new();
    for (index, (unit, mut place)) in names.units.iter().zip(places).enumerate() {
        let namesakes = known
            .entry((place.name.clone(), place.scope.clone(), place.version.to_string()))
            .or_default();
        // One schema is often kept both by the service that writes it and by those that read it.
        let original =
            namesakes.iter().find(|(other, _)| *other == unit.part.value()).map(|(_, id)| *id);
        let id = original.unwrap_or_else(|| {
            let (value, origins) = translate::translate(unit, names, report);
            resolver.add_unnamed(Arc::new(Document::assembled(&unit.part.document, value, origins)))
        });
        resolver.add_copy(unit.part.path(), id);
        for (name, pointer) in &unit.names {
            resolver.alias(
                Names::reference(index, name),
                Location { document: id, pointer: pointer.clone() },
            );
        }
        if original.is_none() {
            place.distinguishing_path = (!namesakes.is_empty()).then(|| unit.part.path().clone());
            namesakes.push((unit.part.value(), id));
            let mut schema = FoundSchema::new(place, Location::root(id));
            schema.original = Some(self::original(&unit.part));
            schemas.push(schema);
        }
    }
    schemas
}

/// A file is one schema, a list of them, or a protocol that has such a list.
fn units(root: Part, version: &Version) -> Vec<Unit> {
    let value = root.value();
    let has_definitions = value.as_array().is_some_and(|all| all.iter().any(names::is_named_kind));
    let (mut parts, namespace) = match root.get("types") {
        Some(types) if value["protocol"].is_string() => {
            (types.items(), root.text_at("namespace").unwrap_or_default())
        }
        _ if has_definitions => (root.items(), String::new()),
        _ => (vec![root.clone()], String::new()),
    };
    if has_definitions {
        parts.retain(|part| !part.value().is_string());
    }
    parts.into_iter().map(|part| Unit::new(part, &namespace, version.clone())).collect()
}

/// The version is that of the path, or else the `v2` that ends a namespace, or else the schema's own.
fn place_of(unit: &Unit, of_file: &TypeAndVersion) -> TypeAndVersion {
    let Some(full_name) = names::full_name(unit.part.value(), &unit.namespace) else {
        return of_file.clone();
    };
    let (namespace, name) = names::split(&full_name);
    let mut scope: Vec<_> =
        namespace.split('.').filter(|part| !part.is_empty()).map(str::to_owned).collect();
    let in_namespace = scope.pop_if(|last| Version::recognise(last).is_some());
    let stated =
        in_namespace.or(unit.part.text_at("version")).and_then(|text| Version::parse(&text));
    let in_path = Some(of_file.version.clone()).filter(Version::is_numbered);
    TypeAndVersion::new(name, &scope, in_path.or(stated))
}

fn add_types(schemas: Vec<FoundSchema>, reading: &mut Reading, report: &Report) {
    let first = reading.types.len();
    for versions in found::group_by_type(schemas, &reading.schemas, report) {
        let mut other_names = indexmap::IndexSet::new();
        let definitions = versions.iter().map(|one| {
            let root = reading.schemas.at(&one.location).value;
            other_names.insert(
                root[crate::schema::AVRO]["name"].as_str().unwrap_or(&one.defines.name).to_owned(),
            );
            one.to_definition(&reading.schemas)
        });
        let mut ty = versions[0].to_type(Kind::Plain, definitions.collect());
        ty.subject_folders.clone_from(&versions[0].defines.scope);
        ty.other_names = Vec::from_iter(other_names);
        ty.conventions = conventions();
        reading.types.push(ty);
    }
    name_and_group(&mut reading.types[first..]);
}

pub(super) fn conventions() -> Conventions {
    Conventions {
        code: CodeConventions { closes_records: true, ..Default::default() },
        ..Conventions::default()
    }
}

/// The schema as its author wrote it.
pub(super) fn original(part: &Part) -> Original {
    let content = if part.pointer.is_empty() && !part.document.is_assembled() {
        part.document.text().content.clone()
    } else {
        format!("{:#}\n", part.value())
    };
    Original { title: "Avro", extension: "avsc", content }
}

/// Namespaces are the groups, without what they all begin with.
fn name_and_group(types: &mut [TypeData]) {
    let mut namesakes = HashMap::<String, HashSet<Vec<String>>>::new();
    let mut members = HashMap::<Vec<String>, usize>::new();
    for ty in types.iter() {
        namesakes.entry(ty.name.clone()).or_default().insert(ty.subject_folders.clone());
        *members.entry(ty.subject_folders.clone()).or_default() += 1;
    }
    let namespaces =
        types.iter().map(|ty| ty.subject_folders.as_slice()).filter(|parts| !parts.is_empty());
    let shared =
        namespaces.reduce(|a, b| &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()]);
    let shared = shared.map_or(0, <[String]>::len);
    for ty in types.iter_mut().filter(|ty| !ty.subject_folders.is_empty()) {
        let (namespace, own) = (ty.subject_folders.join("."), &ty.subject_folders[shared..]);
        if namesakes[&ty.name].len() >= GENERIC && members[&ty.subject_folders] == 1 {
            ty.group = own.first().cloned();
            ty.other_names.push(ty.name.clone());
            ty.name = format!("{namespace}.{}", ty.name);
            ty.title = Some(namespace);
        } else {
            ty.group = Some(if own.is_empty() { namespace } else { own.join(".") });
        }
    }
}

/// The JSON Schema of a payload that is written in Avro.
pub(super) fn payload(part: &Part, names: &Names, report: &Report) -> (Value, Origins) {
    translate::translate(&Unit::new(part.clone(), "", Version::none()), names, report)
}

/// What stands in an Avro schema for the type that `document` is the translation of.
pub(super) fn name_of_translation(document: &Document) -> Option<Value> {
    if !document.is_assembled() {
        return None;
    }
    let name = document.value[crate::schema::AVRO]["name"].as_str()?;
    Some(json!(format!("{}{name}", if name.contains('.') { "" } else { "." })))
}
