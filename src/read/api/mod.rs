//! Reads AsyncAPI documents, files of their messages, and the webhooks of OpenAPI documents.
//!
//! Each such document describes one version of a *service*, a program that sends or receives
//! messages. It is not a schema itself, but has schemas inside it. A file of messages describes no
//! service. The reading has two steps, and both start in this file:
//!
//! 1. [`add_documents`] runs before the references between schemas are resolved. `asyncapi.rs` and
//!    `openapi/` walk the documents with the `DocumentReader` of `reader.rs`. Then `extract.rs`
//!    makes each message's payload a schema of its own, and `services.rs` groups the documents.
//!    On the way, `contract/` keeps all that the documents say, for `diff`, and `objects/`
//!    keeps it in the terms of AsyncAPI 3, for the export.
//! 2. [`read`] runs afterwards. `events.rs` and `shared_types.rs` make the types, and use
//!    `cluster.rs` to find out which schemas are copies or versions of each other.

mod asyncapi;
mod asyncapi_keys;
mod cluster;
mod contract;
mod details;
mod events;
mod extract;
mod fingerprint;
mod headers;
mod message;
mod objects;
mod openapi;
mod payload;
mod reader;
mod references;
mod scope;
mod services;
mod shared_types;
mod spec;
mod traits;

use super::asyncapi::AsyncApi;
use super::avro;
use super::node::Report;
use super::openapi::OpenApi;
use crate::inventory::{File, Input, Inventory};
use crate::model::{Messaging, Reading, ServiceData};
use crate::schema::{Resolver, SchemaSet};
use crate::source::{Part, SourcePath};
use extract::ExtractedMessage;
use reader::DocumentReader;
use scope::Scopes;
use spec::Spec;

/// This is what [`add_documents`] has found, and what [`read`] makes types of.
pub(super) struct Documents {
    services: Vec<ServiceData>,
    /// A `MessageId` is an index into this list.
    messages: Vec<ExtractedMessage>,
    /// These are the schemas in the contracts, which are resolved by themselves.
    term_schemas: SchemaSet,
    /// These are the files that a `$ref` has included as plain text.
    text_files: Vec<SourcePath>,
}

/// Reads the AsyncAPI and OpenAPI files in `inventory`, and adds the schemas in them to `resolver`,
/// which resolves the `$ref`s between the schemas of all formats.
pub(super) fn add_documents(
    input: &Input,
    inventory: &Inventory,
    avro_names: &avro::Names,
    resolver: &mut Resolver,
    report: &Report,
) -> Documents {
    let roots = add_containers(inventory, resolver, report);
    let mut reader = DocumentReader::new(input, resolver, report);

    let mut documents = Vec::new();
    let mut message_files = Vec::new();
    for (file, root) in roots {
        if file.is_definition_in(&OpenApi) {
            documents.extend(reader.read_openapi(&root));
        } else if root.get("asyncapi").is_some() || root.get("info").is_some() {
            documents.extend(reader.read_asyncapi(&root));
        } else {
            message_files.push(root);
        }
    }

    // The files of messages come last, because a message takes its AsyncAPI version and its default
    // content type from the first document that uses it.
    for root in &message_files {
        reader.read_message_file(root);
    }

    let messages = reader.extract_messages(avro_names);
    reader.declare_component_schemas();

    Documents {
        services: services::group(documents, &messages),
        messages,
        term_schemas: reader.term_schemas.finish(),
        text_files: reader.text_files.into_keys().collect(),
    }
}

/// Adds the events and the types that they share to `reading`, whose references are now resolved.
/// Returns the services, with their channels and messages.
pub(super) fn read(documents: Documents, reading: &mut Reading) -> Messaging {
    let scopes = Scopes::new(&documents.services);
    let definitions = events::add(&documents.messages, &documents.services, &scopes, reading);
    shared_types::add(&scopes, reading);

    let Documents { services, messages, term_schemas, text_files } = documents;
    let copies = messages.into_iter().map(|extracted| extracted.message).collect();
    Messaging::new(services, definitions, copies, term_schemas, text_files)
}

/// Adds each AsyncAPI and OpenAPI file to `resolver` as a container, which is a file with schemas
/// inside it. Returns the files that parse, each with its top value.
fn add_containers<'a>(
    inventory: &'a Inventory,
    resolver: &mut Resolver,
    report: &Report,
) -> Vec<(&'a File, Part)> {
    let mut roots = Vec::new();
    for file in &inventory.files {
        if !file.is_definition_in(&AsyncApi) && !file.is_definition_in(&OpenApi) {
            continue;
        }

        match &file.document {
            Some(Ok(document)) => {
                let mut root = Part::root(document.clone());
                let spec = Spec::of_openapi(&root).unwrap_or(Spec::AsyncApi3);
                if spec == Spec::OpenApi30 {
                    root = Part::root(openapi::without_read_only_requirements(document));
                }
                resolver.add_container(root.document.clone(), Some(spec.draft()));
                roots.push((file, root));
            }
            Some(Err(finding)) => {
                resolver.add_broken(file.path.clone(), finding.clone());
                report.borrow_mut().push(finding.clone());
            }
            None => {}
        }
    }
    roots
}
