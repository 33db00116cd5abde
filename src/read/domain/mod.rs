//! Domain models: an application, its modules, and their schemas with `x-` keys.

mod format;
mod keys;
mod notes;
mod parts;
mod relations;

use std::sync::Arc;

use serde_json::Value;

use super::found::FoundSchema;
use super::node::{Node, Report};
use super::reader::{Context, Reader};
use crate::finding::{Code, Finding};
use crate::inventory::{File, Input};
use crate::model::{
    ClassStyle, CodeConventions, Conventions, DefinitionData, Kind, Module, Reading, TypeData,
    TypeId, Version,
};
use crate::schema::{Draft, Location, Resolver, keyword};
use crate::source::Document;

const CONVENTIONS: Conventions = Conventions {
    keywords: &[
        "discriminator",
        "x-schema-type",
        "x-todos",
        "x-links",
        "x-tags",
        "x-errors",
        "x-references",
        "x-reference-type",
    ],
    errors: &[Code::Schema, Code::UnknownRequired],
    asserts_formats: true,
    modules_are_groups: true,
    code: CodeConventions {
        class_style: ClassStyle::Model,
        closes_records: true,
        narrow_integers: true,
        nullable_items: false,
        zero_defaults: false,
        files: None,
    },
};

pub(super) struct Domain;

/// The number of types in the model. They are the first types of the project.
struct TypeCount(usize);

impl Reader for Domain {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        // A project that asks for this dialect, and has no files, is told what it lacks.
        if !files.is_empty() || context.input.dialect == Some(&Domain) {
            read(context.input, files, resolver, &mut context.reading, context.report);
        }
        context.store.insert(TypeCount(context.reading.types.len()));
        Vec::new()
    }

    fn read_types(&self, _schemas: Vec<FoundSchema>, context: &mut Context) {
        let TypeCount(count) = context.store.remove().expect("`add_documents` has stored it");
        relations::declare(&mut context.reading, count, &mut context.report.borrow_mut());
    }
}

fn read(
    input: &Input,
    files: &[&File],
    resolver: &mut Resolver,
    reading: &mut Reading,
    report: &Report,
) {
    reading.conventions = CONVENTIONS;
    let is_index = |file: &File| file.path.stem().eq_ignore_ascii_case("index");
    let module_paths: Vec<_> =
        files.iter().filter(|file| is_index(file)).map(|file| file.folders.join("/")).collect();
    if !module_paths.contains(&String::new()) {
        let finding = Finding::new(Code::NoDefinitions, "there is no application file");
        let hint = "add `index.yaml` with a `title` and a `description` at the top of the model";
        report.borrow_mut().push(finding.in_file(input.folders[0].join("index.yaml")).help(hint));
    }
    for file in files {
        let (path, is_index) = (file.folders.join("/"), is_index(file));
        let Some(document) = file.document.clone() else { continue };
        match document {
            Err(finding) => {
                resolver.add_broken(file.path.clone(), finding.clone());
                report.borrow_mut().push(finding);
            }
            Ok(document) if is_index && path.is_empty() => {
                reading.exclusions = notes::exclusions(&Node::root(&document, report));
                reading.application = Some(module(document, path, report));
            }
            Ok(document) if is_index => reading.modules.push(module(document, path, report)),
            Ok(document) => {
                let root = Node::root(&document, report);
                if path.is_empty() || !module_paths.contains(&path) {
                    let finding =
                        Finding::new(Code::InvalidDefinition, "this schema is not in a module");
                    root.report(
                        finding.help("put it in a folder that has an `index.yaml` of its own"),
                    );
                }
                let location = Location::root(
                    resolver.add(Arc::new(document.with_value(explicit(&document.value)))),
                );
                add_types(&root, location, path, &mut reading.types);
            }
        }
    }
    reading.types.iter_mut().for_each(|ty| ty.conventions = CONVENTIONS);
}

fn module(document: Arc<Document>, path: String, report: &Report) -> Module {
    let root = Node::root(&document, report);
    report.borrow_mut().extend(document.repeated_keys.iter().cloned());
    let title = root.required_text("title").unwrap_or_else(|| path.clone());
    if root.value.is_object() {
        root.required_text("description");
        if !path.is_empty() {
            keys::check_id(&root, &format!("/{path}"));
        }
    }
    let notes = notes::notes(&root, "");
    Module { path, title, notes, document }
}

/// Adds the type that a file is, and one for each of its parts.
fn add_types(root: &Node, location: Location, module: String, types: &mut Vec<TypeData>) {
    if !root.is_mapping() {
        return;
    }
    keys::check_id(root, &format!("/{module}/{}", root.path().file_name()));
    keys::check_all(root);
    let (name, parent) = (root.path().stem().to_owned(), TypeId(types.len()));
    let new = |name, schema| {
        TypeData::new(
            name,
            Kind::Plain,
            Some(module.clone()),
            vec![DefinitionData::new(Version::none(), schema)],
        )
    };
    types.push(TypeData {
        title: root.required_text("title"),
        category: keys::category(root),
        notes: notes::notes(root, "x-"),
        ..new(name.clone(), location.clone())
    });
    for (part, pointer) in parts::parts(root.value) {
        let own =
            new(format!("{}{part}", parts::step(&name)), Location { pointer, ..location.clone() });
        types.push(TypeData { parent: Some(parent), title: Some(part), ..own });
    }
}

/// A schema with this dialect's defaults written out: draft-07, and objects that are closed.
fn explicit(root: &Value) -> Value {
    fn close(schema: &mut Value) {
        let Value::Object(keywords) = schema else { return };
        for (key, held) in keywords.iter_mut() {
            match (keyword::holds(key), held) {
                // A member of `allOf` is only a part of its object.
                _ if ["allOf", "not", "if", "then", "else"].contains(&key.as_str()) => {}
                (keyword::Holds::NamedSchemas, Value::Object(named)) => {
                    named.values_mut().for_each(close)
                }
                (keyword::Holds::Schemas, Value::Array(list)) => list.iter_mut().for_each(close),
                (keyword::Holds::Schemas, one) => close(one),
                _ => {}
            }
        }
        let is_open =
            ["oneOf", "anyOf", "allOf", "$ref"].iter().any(|key| keywords.contains_key(*key));
        if keywords.get("type").is_some_and(|name| name == "object") && !is_open {
            keywords.entry("additionalProperties").or_insert(false.into());
        }
    }
    let mut root = root.clone();
    close(&mut root);
    if let Some(keywords) =
        root.as_object_mut().filter(|keywords| !keywords.contains_key("$schema"))
    {
        keywords.shift_insert(0, "$schema".to_owned(), Draft::V7.uri().into());
    }
    root
}
