//! Reads service definitions, as they are written for the tool json-schema-to.
//!
//! Each document is a schema with a bare `id`, such as `Order`. It may also have `definitions`, and
//! may list the calls of a service under `service`. A *call* is a remote procedure, as in gRPC, so
//! these are not the services that send events. Each id and each name under `definitions` becomes a
//! type, except an id whose documents hold nothing but `definitions`.
//!
//! `format.rs` finds the files. Start with [`read`], which takes three steps: `documents.rs` groups
//! the documents by id, `names.rs` lists the names that they define, and `calls.rs` reads the
//! calls.

mod calls;
mod documents;
mod format;
mod names;

use std::sync::Arc;

use super::found::FoundSchema;
use super::node::Report;
use super::reader::{Context, Reader};
use crate::inventory::File;
use crate::model::{
    ClassStyle, CodeConventions, Conventions, DefinitionData, ExportFileNames, Kind, Reading,
    TypeData, Version,
};
use crate::schema::Resolver;
use crate::source::Document;
use names::Namespace;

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

pub(super) struct Service;

/// This format's types can be made without following a `$ref`, so `add_documents` makes them, and
/// leaves nothing for `read_types`.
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

/// Adds the types in `files` to `reading`, and their schemas to `resolver`.
fn read(files: &[&File], resolver: &mut Resolver, reading: &mut Reading, report: &Report) {
    // The catalog as a whole takes these conventions, unless a domain model, which is read earlier,
    // has added types.
    if reading.types.is_empty() && !files.is_empty() {
        reading.conventions = CONVENTIONS;
    }

    let documents_by_id = documents::group_by_id(files, report);
    let namespace = names::declare_all(&documents_by_id, resolver, report);

    for (name, declaration) in &namespace {
        resolver.alias(name.clone(), declaration.location.clone());

        // There are no documents if the name is that of a definition, and is not an id.
        let documents = documents_by_id.get(name).map(Vec::as_slice).unwrap_or_default();
        let mut definition = DefinitionData::new(Version::none(), declaration.location.clone());
        for document in documents {
            calls::read(document, &namespace, resolver, &mut definition, report);
        }

        let Some(kind) = kind_of(name, documents, &namespace) else { continue };
        let module = Some(declaration.document_id.clone());
        let mut ty = TypeData::new(name.clone(), kind, module, vec![definition]);
        ty.conventions = CONVENTIONS;
        if has_service(documents) {
            ty.category = Some("Service".to_owned());
        }
        reading.types.push(ty);
    }
}

/// Returns the kind of the type `name`, which is the id of `documents`.
///
/// Returns `None` for an id whose documents only hold definitions. Such an id only names the group
/// that the site lists those definitions in.
fn kind_of(name: &str, documents: &[Arc<Document>], namespace: &Namespace) -> Option<Kind> {
    let is_id_without_schema = !documents.is_empty() && namespace[name].is_empty;
    if !is_id_without_schema {
        return Some(Kind::Plain);
    }
    if has_service(documents) {
        return Some(Kind::Service);
    }

    let holds_definitions =
        namespace.iter().any(|(other_name, other)| other.document_id == name && other_name != name);
    if holds_definitions { None } else { Some(Kind::Plain) }
}

fn has_service(documents: &[Arc<Document>]) -> bool {
    documents.iter().any(|document| document.value.get("service").is_some())
}
