//! Reads each file of a domain model as the application, as a module, or as a schema.
//!
//! A file's *module path* is its folders below the top of the model, such as `shop/orders`. The
//! `index.yaml` with an empty module path is the application, and any other is a module.

use std::sync::Arc;

use super::{defaults, keys, nested_types, notes};
use crate::finding::{Code, Finding};
use crate::inventory::{File, Input};
use crate::model::{DefinitionData, Kind, Module, Reading, TypeData, TypeId, Version};
use crate::read::node::{Node, Report};
use crate::schema::{Location, Resolver};
use crate::source::Document;

/// Adds the application, the modules and the types to `reading`, and the schemas to `resolver`.
pub(super) fn read(
    input: &Input,
    files: &[&File],
    resolver: &mut Resolver,
    reading: &mut Reading,
    report: &Report,
) {
    let indexed_paths: Vec<_> =
        files.iter().filter(|file| is_index(file)).map(|file| module_path(file)).collect();
    if !indexed_paths.iter().any(String::is_empty) {
        report.borrow_mut().push(missing_application(input));
    }

    for file in files {
        let document = match file.document.clone() {
            Some(Ok(document)) => document,
            Some(Err(finding)) => {
                resolver.add_broken(file.path.clone(), finding.clone());
                report.borrow_mut().push(finding);
                continue;
            }
            None => continue,
        };

        let path = module_path(file);
        if !is_index(file) {
            let root = Node::root(&document, report);
            if path.is_empty() || !indexed_paths.contains(&path) {
                root.report(schema_outside_module());
            }

            let schema = document.with_value(defaults::with_defaults(&document.value));
            let location = Location::root(resolver.add(Arc::new(schema)));
            add_types(&root, location, &path, &mut reading.types);
        } else if path.is_empty() {
            reading.exclusions = notes::read_exclusions(&Node::root(&document, report));
            reading.application = Some(read_module(document, path, report));
        } else {
            reading.modules.push(read_module(document, path, report));
        }
    }
}

fn is_index(file: &File) -> bool {
    file.path.stem().eq_ignore_ascii_case("index")
}

/// Returns the module path of `file`. `format.rs` has already dropped the folders above the model
/// from `file.folders`.
fn module_path(file: &File) -> String {
    file.folders.join("/")
}

fn missing_application(input: &Input) -> Finding {
    Finding::new(Code::NoDefinitions, "there is no application file")
        .in_file(input.folders[0].join("index.yaml"))
        .help("add `index.yaml` with a `title` and a `description` at the top of the model")
}

fn schema_outside_module() -> Finding {
    Finding::new(Code::InvalidDefinition, "this schema is not in a module")
        .help("put it in a folder that has an `index.yaml` of its own")
}

/// Reads the `index.yaml` of the module at `path`, or of the application if that is empty.
fn read_module(document: Arc<Document>, path: String, report: &Report) -> Module {
    report.borrow_mut().extend(document.repeated_keys.iter().cloned());

    let root = Node::root(&document, report);
    let title = root.required_text("title").unwrap_or_else(|| path.clone());

    // A file that is not a mapping has just been reported, and once is enough.
    if root.value.is_object() {
        // The description is only checked here. It is read with the rest of the project's prose.
        root.required_text("description");
        if !path.is_empty() {
            keys::check_id(&root, &format!("/{path}"));
        }
    }

    let notes = notes::read_notes(&root, "");
    Module { path, title, notes, document }
}

/// Adds a type for the schema file `root`, and one for each type that is nested in it.
fn add_types(root: &Node, location: Location, module: &str, types: &mut Vec<TypeData>) {
    if !root.is_mapping() {
        return;
    }
    keys::check_id(root, &format!("/{module}/{}", root.path().file_name()));
    keys::check_extensions(root);

    let name = root.path().stem();
    let parent = TypeId(types.len());
    types.push(TypeData {
        title: root.required_text("title"),
        category: keys::read_category(root),
        notes: notes::read_notes(root, "x-"),
        ..new_type(name.to_owned(), module, location.clone())
    });

    for nested in nested_types::find(root.value) {
        let full_name = format!("{}{}", nested_types::name_segment(name), nested.name);
        let location = Location { pointer: nested.pointer, ..location.clone() };
        types.push(TypeData {
            parent: Some(parent),
            title: Some(nested.name),
            ..new_type(full_name, module, location)
        });
    }
}

/// Makes a type with a single, unnumbered version, since a domain model has no versions.
fn new_type(name: String, module: &str, schema: Location) -> TypeData {
    let definition = DefinitionData::new(Version::none(), schema);
    TypeData::new(name, Kind::Plain, Some(module.to_owned()), vec![definition])
}
