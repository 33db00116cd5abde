//! Lists the names that service definitions declare.
//!
//! The ids of the documents and the names under their `definitions` share one namespace. So a
//! `$ref`, or a call under `service`, can name any of them from any document.

use std::sync::Arc;

use indexmap::IndexMap;

use super::documents::{self, DocumentsById, is_empty_schema};
use crate::finding::{Code, Finding};
use crate::read::node::{Node, Report};
use crate::schema::{Location, Resolver, push_pointer};

/// The names are in the order in which they first appear.
pub(super) type Namespace = IndexMap<String, Declaration>;

/// This is the schema that a name stands for.
pub(super) struct Declaration {
    pub(super) location: Location,
    /// This is the `id` of the document that the schema is in.
    pub(super) document_id: String,
    /// This is true if the schema says nothing about a value.
    pub(super) is_empty: bool,
}

/// Adds the schema of each document to `resolver`, and returns all the names in them.
pub(super) fn declare_all(
    documents_by_id: &DocumentsById,
    resolver: &mut Resolver,
    report: &Report,
) -> Namespace {
    let mut namespace = Namespace::new();
    for (id, documents) in documents_by_id {
        let schemas = documents::merge(documents, report);

        for (document, schema) in documents.iter().zip(schemas) {
            let root = Node::root(document, report);
            let is_empty = is_empty_schema(&schema);
            let location = Location::root(resolver.add(Arc::new(document.with_value(schema))));

            let declaration =
                Declaration { location: location.clone(), document_id: id.clone(), is_empty };
            declare(&mut namespace, id, &root, declaration);
            declare_definitions(&mut namespace, id, &root, &location, resolver);
        }
    }
    namespace
}

/// Declares each name under the `definitions` of the document `root`.
fn declare_definitions(
    namespace: &mut Namespace,
    id: &str,
    root: &Node,
    root_location: &Location,
    resolver: &mut Resolver,
) {
    let Some(definitions) = root.get("definitions") else { return };

    for (name, node) in definitions.entries() {
        let mut location = root_location.clone();
        push_pointer(&mut location.pointer, "definitions");
        push_pointer(&mut location.pointer, name);

        // Any document may refer to it as `Id#/definitions/Name`, or as `#/definitions/Name`.
        resolver.alias(format!("{id}#{}", location.pointer), location.clone());
        resolver.alias(format!("#{}", location.pointer), location.clone());

        let is_empty = is_empty_schema(node.value);
        let declaration = Declaration { location, document_id: id.to_owned(), is_empty };
        declare(namespace, name, &node, declaration);
    }
}

/// Adds `name`, which is written at `node`, to `namespace`.
///
/// The first declaration that is not empty wins. A second one that is not empty is reported.
fn declare(namespace: &mut Namespace, name: &str, node: &Node, declaration: Declaration) {
    if let Some(earlier) = namespace.get(name) {
        if declaration.is_empty {
            return;
        }
        if !earlier.is_empty {
            let message = format!("`{name}` is defined twice; the first is used");
            let hint = "ids and the names of definitions must all differ";
            node.report_key(Finding::new(Code::DuplicateName, message).help(hint));
            return;
        }
    }
    namespace.insert(name.to_owned(), declaration);
}
