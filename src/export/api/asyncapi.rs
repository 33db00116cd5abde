//! AsyncAPI 3: a message for each event, or in a catalog without events, for each type.

use serde_json::{Map, json};

use super::components::{Components, Flavour};
use super::yaml::to_yaml;
use crate::export::code::{FormerNames, Names, capitalized, identifier};
use crate::finding::Finding;
use crate::model::View;
use crate::output::Files;

pub(crate) fn export(view: View, warnings: &mut Vec<Finding>) -> Files {
    let library = &view.catalog.library;
    let mut components = Components::new(view.catalog, Flavour::AsyncApi, "", warnings);
    let (mut names, mut messages, mut channels) =
        (Names::new("", str::to_owned), Map::new(), Map::new());
    let (mut operations, mut operation_names) = (Map::new(), Names::new("", str::to_owned));
    let former = FormerNames::of(view.catalog);
    let older =
        former.definitions(view).filter(|one| !one.is_latest() && former.own_name(*one).is_some());
    let named = view
        .definitions()
        .chain(older)
        .map(|one| (former.own_name(one).unwrap_or(one.of().label()), one));
    for (name, definition) in named.chain(former.second_names()).filter(|(_, one)| one.has_fields())
    {
        let ty = definition.of();
        let key = names.claim(&identifier(name));
        let message = json!({
            "name": name,
            "title": ty.title(),
            "summary": definition.summary(),
            "description": definition.description().unwrap_or_default(),
            "payload": components.refer(definition.schema(), ""),
        });
        // The definitions do not say where a message is sent, and null is how AsyncAPI says that.
        channels.insert(
            key.clone(),
            json!({
                "address": null,
                "messages": {&key: {"$ref": format!("#/components/messages/{key}")}},
            }),
        );
        let name = operation_names.claim(&format!("send{}", capitalized(&key)));
        let operation = json!({
            "action": "send",
            "channel": {"$ref": format!("#/channels/{key}")},
            "messages": [{"$ref": format!("#/channels/{key}/messages/{key}")}],
        });
        operations.insert(name, operation);
        messages.insert(key, message);
    }
    let document = json!({
        "asyncapi": "3.0.0",
        "info": {
            "title": library.title,
            "version": view.name(),
            "description": library.description.markup.lead,
        },
        "defaultContentType": "application/json",
        "channels": channels,
        "operations": operations,
        "components": {"messages": messages, "schemas": components.finish()},
    });
    Files::from_pairs([("asyncapi.yaml".to_owned(), to_yaml(&document))])
}
