//! This file gathers the variables of the template `type.md`, which is the page of one type.

use serde_json::{Value, json};
use tera::Context;

use super::fields;
use super::incoming_links::{self, AnyTypeLinks};
use super::writer::Writer;
use crate::diagram::notation;
use crate::export::info;
use crate::markdown::{encode_url, plain};
use crate::model::{Definition, Incoming, Links, Topic};
use crate::schema::Location;
use crate::source::number::Portable;

pub(super) fn variables<'a>(
    writer: &Writer<'a>,
    definition: Definition<'a>,
    any_type_links: &AnyTypeLinks<'a>,
) -> Context {
    let ty = definition.of();
    let description = definition.description_holder().map(|description| description.value);

    // A type without fields, such as an enum, has only the row for itself.
    let rows = definition.field_rows();
    let value = match &rows[..] {
        [only] => Some(fields::describe(writer, definition, only, "")),
        _ => None,
    };

    // A link that may target any event leads to each declared event, but not to the other types.
    // Those with too many sources to list are only counted.
    let mut links = writer.view.typed_links(definition);
    let mut counted_links: &[(&str, usize)] = &[];
    let mut more_links_in = 0;
    if ty.is_declared_event() {
        links.incoming.extend(any_type_links.listed.iter().copied().map(Incoming::any_type_link));
        counted_links = &any_type_links.counted;
        more_links_in = any_type_links.more;
    }
    let links_in = incoming_links::describe(
        writer,
        &links.incoming,
        counted_links,
        any_type_links.event_count,
    );

    let variables = json!({
        "type": writer.type_link(ty),
        "info": info::describe(definition),
        "is_versioned": definition.version().is_numbered(),
        "experimental": definition.version().is_experimental(),
        "description": writer.prose(description),
        "notes": writer.notes(Topic::Type(ty.id)),
        "diagram": diagram(writer, &links, counted_links),
        "value": value,
        "fields": fields::describe_all(writer, definition, &rows),
        "links": declared_links(writer, definition),
        "links_in": links_in,
        "more_links_in": more_links_in,
        "history": history(writer, definition),
        "examples": linked_examples(writer, definition),
        "inline_examples": inline_examples(definition),
    });
    Context::from_serialize(&Portable(&variables)).expect("the variables are an object")
}

/// Returns a Mermaid diagram of a type and its neighbours, if it has any.
fn diagram(writer: &Writer, links: &Links, counted_links: &[(&str, usize)]) -> Option<String> {
    if links.incoming.is_empty() && links.outgoing.is_empty() && counted_links.is_empty() {
        return None;
    }
    Some(notation::mermaid(links, counted_links, &|name| box_url(writer, name)))
}

/// Returns where a diagram's box for the type `name` leads, if boxes are links.
fn box_url(writer: &Writer, name: &str) -> Option<String> {
    if !writer.links_diagrams {
        return None;
    }
    let ty = writer.view.catalog.named(name)?;
    Some(writer.type_link(ty).url)
}

/// Describes the types of link that `definition` may have to other events.
fn declared_links(writer: &Writer, definition: Definition) -> Vec<Value> {
    let catalog = writer.view.catalog;
    let mut links = Vec::new();
    for link in definition.data().links.iter() {
        let targets: Vec<_> =
            link.targets.iter().map(|&id| writer.type_link(catalog.get(id))).collect();
        links.push(json!({
            "name": link.name,
            "required": link.required,
            "multiple": link.multiple,
            "experimental": link.experimental,
            "any_type": link.any_type,
            "targets": targets,
            "description": writer.prose_at(link.description.as_ref()),
        }));
    }
    links
}

fn history(writer: &Writer, definition: Definition) -> Vec<Value> {
    let mut entries = Vec::new();
    for entry in definition.data().history.iter() {
        entries.push(json!({
            "version": entry.version,
            "edition": edition_text(writer, entry.introduced_in.as_ref()),
            "changes": writer.prose_at(entry.changes.as_ref()),
        }));
    }
    entries
}

/// Returns the Markdown that says in which edition (a release of the whole protocol) a version was
/// introduced. If the text at `introduced_in` names a known edition, that is a link to its tag in
/// the repository.
fn edition_text(writer: &Writer, introduced_in: Option<&Location>) -> String {
    let edition = introduced_in.and_then(|location| writer.view.catalog.edition_named_at(location));
    let Some(edition) = edition else { return writer.prose_at(introduced_in) };

    let url = writer.repository_url(&format!("tree/{}", encode_url(&edition.tag)));
    format!("[{}]({url})", plain(&edition.tag))
}

/// Describes the examples that `definition` names by their URLs.
fn linked_examples(writer: &Writer, definition: Definition) -> Vec<Value> {
    let catalog = writer.view.catalog;
    let mut examples = Vec::new();
    for example in definition.data().examples.iter() {
        let destination = catalog.library.example(catalog.schemas.at(&example.url));
        examples.push(json!({"title": example.title, "url": writer.url(destination)}));
    }
    examples
}

/// Returns the examples that the page shows in full, as indented JSON. Sample files come first, and
/// then the examples in the schema.
fn inline_examples(definition: Definition) -> Vec<String> {
    let samples = definition.catalog.library.samples.get(&definition.id).into_iter().flatten();
    let from_files = samples.map(|sample| &sample.value);
    let from_schema = definition.inline_examples().map(|example| example.value);
    from_files.chain(from_schema).map(|value| format!("{value:#}")).collect()
}
