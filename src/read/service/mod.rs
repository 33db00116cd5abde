//! Service definitions: schemas that go by an `id`, and the calls that use them.

mod calls;
mod format;

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::found::FoundSchema;
use super::node::{Node, Report};
use super::reader::{Context, Reader};
use crate::finding::{Code, Finding};
use crate::inventory::File;
use crate::model::{
    ClassStyle, CodeConventions, Conventions, DefinitionData, ExportFileNames, Kind, Reading,
    TypeData, Version,
};
use crate::schema::{Location, Resolver, keyword, push_pointer};
use crate::source::Document;

const CONVENTIONS: Conventions = Conventions {
    keywords: &[
        "options",
        "query",
        "allowNull",
        "primaryKey",
        "hasOne",
        "hasMany",
        "belongsTo",
        "belongsToMany",
    ],
    errors: &[],
    asserts_formats: false,
    modules_are_groups: true,
    code: CodeConventions {
        class_style: ClassStyle::Wire,
        closes_records: true,
        narrow_integers: true,
        nullable_items: true,
        zero_defaults: true,
        files: Some(ExportFileNames { graphql: "common.gql", protobuf: "common.proto" }),
    },
};

/// Something that has a name in the one namespace of ids and definitions.
struct Named {
    location: Location,
    /// The id of the documents that it is in.
    owner: String,
    is_empty: bool,
}

pub(super) struct Service;

/// The documents say all there is to say about their types, so those are made in the first step.
impl Reader for Service {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        read(files, resolver, &mut context.reading, context.report);
        Vec::new()
    }
}

fn read(files: &[&File], resolver: &mut Resolver, reading: &mut Reading, report: &Report) {
    if reading.types.is_empty() && !files.is_empty() {
        reading.conventions = CONVENTIONS;
    }
    let by_id = documents(files, report);
    let mut names = IndexMap::<String, Named>::new();
    for (id, documents) in &by_id {
        for (document, value) in documents.iter().zip(merged(documents, report)) {
            let root = Node::root(document, report);
            let is_empty = !has_shape(&value);
            let location = Location::root(resolver.add(Arc::new(document.with_value(value))));
            let mut declare = |name: &str, node: &Node, named: Named| match names.get(name) {
                Some(known) if !known.is_empty && !named.is_empty => {
                    let finding = Finding::new(
                        Code::DuplicateName,
                        format!("`{name}` is defined twice; the first is used"),
                    );
                    node.report_key(
                        finding.help("ids and the names of definitions must all differ"),
                    );
                }
                Some(known) if named.is_empty || !known.is_empty => {}
                _ => drop(names.insert(name.to_owned(), named)),
            };
            declare(id, &root, Named { location: location.clone(), owner: id.clone(), is_empty });
            for (name, node) in root.get("definitions").map(|all| all.entries()).unwrap_or_default()
            {
                let mut location = location.clone();
                ["definitions", name]
                    .into_iter()
                    .for_each(|key| push_pointer(&mut location.pointer, key));
                resolver.alias(format!("{id}#{}", location.pointer), location.clone());
                resolver.alias(format!("#{}", location.pointer), location.clone());
                declare(
                    name,
                    &node,
                    Named { location, owner: id.clone(), is_empty: !has_shape(node.value) },
                );
            }
        }
    }
    for (name, named) in &names {
        resolver.alias(name.clone(), named.location.clone());
        let mut definition = DefinitionData::new(Version::none(), named.location.clone());
        for document in by_id.get(name).into_iter().flatten() {
            calls::read(document, &names, resolver, &mut definition, report);
        }
        let has_service =
            by_id.get(name).is_some_and(|all| all.iter().any(|d| d.value.get("service").is_some()));
        let kind = match (named.is_empty && by_id.contains_key(name), has_service) {
            (true, true) => Kind::Service,
            // A file that only holds definitions is their group.
            (true, false)
                if names.iter().any(|(other, inner)| inner.owner == *name && other != name) =>
            {
                continue;
            }
            _ => Kind::Plain,
        };
        let category = has_service.then(|| "Service".to_owned());
        reading.types.push(TypeData {
            category,
            conventions: CONVENTIONS,
            ..TypeData::new(name.clone(), kind, Some(named.owner.clone()), vec![definition])
        });
    }
}

fn has_shape(schema: &Value) -> bool {
    let mut keys = schema.as_object().into_iter().flat_map(|keywords| keywords.keys());
    keys.any(|key| keyword::constrains(key) && keyword::drafts(key).is_some())
}

/// The documents of each id. A file may hold a list of them.
fn documents(files: &[&File], report: &Report) -> IndexMap<String, Vec<Arc<Document>>> {
    let parsed = files.iter().filter_map(|file| {
        file.document.clone()?.map_err(|fault| report.borrow_mut().push(fault)).ok()
    });
    let mut by_id = IndexMap::<_, Vec<_>>::new();
    for file in parsed {
        let items = file
            .value
            .as_array()
            .map(|items| (0..items.len()).map(|at| Arc::new(file.item(at))).collect());
        for document in items.unwrap_or_else(|| vec![file.clone()]) {
            if let Some(id) = Node::root(&document, report).required_text("id") {
                by_id.entry(id).or_default().push(document);
            }
        }
    }
    by_id
}

/// The schema of each document of one id. The first that has a shape takes over the keys of the
/// others, apart from their definitions, which stay where they are written.
fn merged(documents: &[Arc<Document>], report: &Report) -> Vec<Value> {
    let main = documents.iter().position(|document| has_shape(&document.value)).unwrap_or(0);
    let mut values: Vec<_> = documents.iter().map(|document| document.value.clone()).collect();
    for (index, document) in documents.iter().enumerate() {
        for (key, node) in Node::root(document, report).entries() {
            let is_moved = index != main && !["id", "definitions", "service"].contains(&key);
            if is_moved && values[main].get(key).is_some_and(|known| known != node.value) {
                let message = format!(
                    "`{}` has another `{key}` for this id, and that one is used",
                    documents[main].path()
                );
                node.report_key(
                    Finding::new(Code::DuplicateName, message).help("keep one of them"),
                );
            } else if is_moved {
                values[main][key] = node.value.clone();
            }
            if is_moved || key == "service" {
                values[index].as_object_mut().and_then(|keywords| keywords.shift_remove(key));
            }
        }
        // A name with nothing after it is a definition that has yet to be written.
        let definitions = values[index].get_mut("definitions").and_then(Value::as_object_mut);
        definitions
            .into_iter()
            .flat_map(|all| all.values_mut())
            .filter(|one| one.is_null())
            .for_each(|one| *one = json!({}));
    }
    values
}
