//! This file gathers the variables of the template `index.md`, which lists all types by group.

use serde_json::{Value, json};
use tera::Context;

use super::incoming_links;
use super::writer::Writer;
use crate::markdown::plain;
use crate::model::Topic;

pub(super) fn variables(writer: &Writer) -> Context {
    let catalog = writer.view.catalog;
    let introduction = plain(&catalog.library.description.markup.first_paragraph);
    let groups: Vec<Value> = (0..catalog.groups.len()).map(|index| group(writer, index)).collect();

    let variables = json!({
        "title": catalog.library.title,
        "description": introduction + &module_description(writer, Topic::Application),
        "notes": writer.notes(Topic::Application),
        "groups": groups,
        "more_links_in": incoming_links::left_to_index(writer),
    });
    Context::from_serialize(&variables).expect("the variables are an object")
}

fn group(writer: &Writer, index: usize) -> Value {
    let catalog = writer.view.catalog;
    let group = &catalog.groups[index];

    let mut types = Vec::new();
    for &id in &group.members {
        if let Some(definition) = writer.shown_version(catalog.get(id)) {
            types.push(json!({
                "type": writer.type_link(definition.of()),
                "version": definition.version().as_str(),
                "summary": definition.summary(),
            }));
        }
    }

    json!({
        "name": group.name,
        "description": module_description(writer, Topic::Group(index)),
        "notes": writer.notes(Topic::Group(index)),
        "types": types,
    })
}

/// Returns the description of the application or of a group, or an empty string. Only a *domain
/// model* has those. That input format divides an application into modules, each of which is one
/// group.
fn module_description(writer: &Writer, topic: Topic) -> String {
    let module = writer.view.catalog.module(topic);
    writer.prose(module.and_then(|module| module.document.value.get("description")))
}
