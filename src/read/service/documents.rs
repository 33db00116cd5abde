//! Groups the documents of service definitions by their `id`, and merges those that share one.
//!
//! One type may be spread over several documents. For example, one has its fields, and another has
//! the calls (the remote procedures) under `service`. A *document* is a whole file, or one item of
//! a file that is a list.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::finding::{Code, Finding};
use crate::inventory::File;
use crate::read::node::{Node, Report};
use crate::schema::keyword;
use crate::source::Document;

/// The ids are in the order in which they first appear.
pub(super) type DocumentsById = IndexMap<String, Vec<Arc<Document>>>;

/// Returns the documents in `files`. Files that do not parse and documents that have no `id` are
/// reported and left out.
pub(super) fn group_by_id(files: &[&File], report: &Report) -> DocumentsById {
    let mut by_id = DocumentsById::new();
    for file in files {
        let documents = match &file.document {
            Some(Ok(whole_file)) => split_list(whole_file),
            Some(Err(finding)) => {
                report.borrow_mut().push(finding.clone());
                continue;
            }
            None => continue,
        };

        for document in documents {
            if let Some(id) = Node::root(&document, report).required_text("id") {
                by_id.entry(id).or_default().push(document);
            }
        }
    }
    by_id
}

/// Returns a document for each item if `file` is a list, and otherwise `file` itself.
fn split_list(file: &Arc<Document>) -> Vec<Arc<Document>> {
    match file.value.as_array() {
        Some(items) => (0..items.len()).map(|index| Arc::new(file.item(index))).collect(),
        None => vec![file.clone()],
    }
}

/// Returns a JSON Schema for each of `documents`, which have the same id.
///
/// The first document that is not empty is the *main* one, and the keys of the others are moved
/// into it. Only their `id` and their `definitions` stay where they are written. `service` is left
/// out of every schema, because the calls are read from the documents themselves.
pub(super) fn merge(documents: &[Arc<Document>], report: &Report) -> Vec<Value> {
    let main = documents.iter().position(|document| !is_empty_schema(&document.value)).unwrap_or(0);
    let mut schemas: Vec<_> = documents.iter().map(|document| document.value.clone()).collect();

    for (index, document) in documents.iter().enumerate() {
        for (key, node) in Node::root(document, report).entries() {
            if key == "service" {
                remove_key(&mut schemas[index], key);
            } else if index != main && key != "id" && key != "definitions" {
                remove_key(&mut schemas[index], key);
                if schemas[main].get(key).is_some_and(|existing| existing != node.value) {
                    node.report_key(conflicting_key(&documents[main], key));
                } else {
                    schemas[main][key] = node.value.clone();
                }
            }
        }
        fill_blank_definitions(&mut schemas[index]);
    }
    schemas
}

fn remove_key(schema: &mut Value, key: &str) {
    if let Value::Object(keywords) = schema {
        keywords.shift_remove(key);
    }
}

fn conflicting_key(main: &Document, key: &str) -> Finding {
    let message =
        format!("`{}` has another `{key}` for this id, and that one is used", main.path());
    Finding::new(Code::DuplicateName, message).help("keep one of them")
}

/// Gives the schema `{}` to each name under `definitions` that has nothing after it. Such a name is
/// a definition that has yet to be written.
fn fill_blank_definitions(schema: &mut Value) {
    let Some(Value::Object(definitions)) = schema.get_mut("definitions") else { return };
    for definition in definitions.values_mut() {
        if definition.is_null() {
            *definition = json!({});
        }
    }
}

/// Returns whether `schema` has no JSON Schema keyword that says anything about a value.
pub(super) fn is_empty_schema(schema: &Value) -> bool {
    let Value::Object(keywords) = schema else { return true };
    !keywords.keys().any(|key| keyword::constrains(key) && keyword::drafts(key).is_some())
}
