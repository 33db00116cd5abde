//! Runs the readers of all formats over one project.

use super::found::FoundSchema;
use super::node::Report;
use super::reader::{Context, Reader, Store};
use super::{envelope, headings, schema_files};
use crate::inventory::{FormatKind, Input, Inventory};
use crate::model::{Messaging, Reading};
use crate::schema::Resolver;
use crate::source::SourcePath;

/// A reader that has added its documents, and has yet to make its types.
struct Pending<'a> {
    reader: &'a dyn Reader,
    schemas: Vec<FoundSchema>,
}

/// Returns the types and the services that `readers` find in the inventory's definitions.
pub(super) fn run_readers(
    readers: &[&dyn Reader],
    input: &Input,
    inventory: &Inventory,
    mirrors: &[(String, SourcePath)],
    report: &Report,
) -> (Reading, Messaging) {
    let mut context = Context {
        input,
        inventory,
        report,
        reading: Reading::default(),
        messaging: Messaging::default(),
        store: Store::default(),
    };

    // All readers add their documents to one resolver, so that a `$ref` can cross formats.
    let mut resolver = Resolver::new(input.sources, input.folders);
    resolver.mirrors = mirrors;
    let models = add_documents(readers, FormatKind::Model, &mut resolver, &mut context);
    let mut others = add_schema_files(readers, &mut resolver, &context);
    others.extend(add_documents(readers, FormatKind::OtherSchemas, &mut resolver, &mut context));
    others.extend(add_documents(readers, FormatKind::Services, &mut resolver, &mut context));
    context.reading.schemas = resolver.finish(&mut report.borrow_mut());

    read_types(models, &mut context);
    let model_type_count = context.reading.types.len();
    read_types(others, &mut context);

    let Context { mut reading, messaging, .. } = context;
    set_aside_oversized_schemas(&mut reading);

    // The formats of the kind `Model` declare what their types are. For the other types, the
    // headings, and the fields that name an event's type and version, are inferred here.
    let types = &mut reading.types[model_type_count..];
    envelope::assign(&reading.schemas, types, input.config, &mut report.borrow_mut());
    headings::assign(&reading.schemas, types);
    (reading, messaging)
}

/// Lets each reader of `kind` add its documents.
fn add_documents<'a>(
    readers: &[&'a dyn Reader],
    kind: FormatKind,
    resolver: &mut Resolver,
    context: &mut Context,
) -> Vec<Pending<'a>> {
    let mut pending = Vec::new();
    for &reader in readers.iter().filter(|reader| reader.kind() == kind) {
        let files: Vec<_> = context.inventory.definitions(reader).collect();
        let schemas = reader.add_documents(&files, resolver, context);
        pending.push(Pending { reader, schemas });
    }
    pending
}

/// Adds the files that are JSON Schemas as they stand, on behalf of their readers. They are added
/// together, in order of version, because the resolver takes the last of several documents with one
/// `$id` for the newest.
fn add_schema_files<'a>(
    readers: &[&'a dyn Reader],
    resolver: &mut Resolver,
    context: &Context,
) -> Vec<Pending<'a>> {
    let mut by_format = schema_files::add(context.inventory, resolver, context.report);

    let mut pending = Vec::new();
    for &reader in readers.iter().filter(|reader| reader.kind() == FormatKind::JsonSchemas) {
        let schemas = by_format.remove(reader.name()).unwrap_or_default();
        pending.push(Pending { reader, schemas });
    }
    pending
}

fn read_types(pending: Vec<Pending>, context: &mut Context) {
    for Pending { reader, schemas } in pending {
        reader.read_types(schemas, context);
    }
}

/// Replaces each definition's schema with an empty one if flattening it would exceed a limit. Later
/// code then cannot follow its references without bound. The definition also loses its operations
/// and its message, and oversized headers and sections are dropped.
fn set_aside_oversized_schemas(reading: &mut Reading) {
    for definition in reading.types.iter_mut().flat_map(|ty| &mut ty.definitions) {
        if let Some(message) = &mut definition.message {
            let schemas = &reading.schemas;
            message.headers.take_if(|headers| schemas.is_too_big(headers.document));
            message.http.lowercase_headers.take_if(|headers| schemas.is_too_big(headers.document));
            message.http.sections.retain(|section| !schemas.is_too_big(section.schema.document));
        }
        if reading.schemas.is_too_big(definition.schema.document) {
            definition.schema = reading.schemas.add_stand_in(definition.schema.document);
            definition.operations.clear();
            definition.message = None;
            definition.is_unreadable = true;
        }
    }
}

#[cfg(test)]
mod tests;
