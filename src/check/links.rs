//! Checks the link types that an event declares under `_links` against its schema.
//!
//! A link type, such as `CAUSE`, is a kind of reference from one event to another. A schema can
//! demand a link of some type with a `contains` on the event's list of links. A schema that does so
//! at all should demand the required link types, and no others.

use crate::finding::{Code, Finding};
use crate::model::Definition;
use crate::schema::{Role, Schema};

pub(super) fn check(definition: Definition) -> Vec<Finding> {
    if !definition.of().is_declared_event() {
        return Vec::new();
    }
    let demands = demanded_link_types(definition);
    if demands.is_empty() {
        return Vec::new();
    }

    let mut findings = Vec::new();
    for link in definition.data().links.iter().filter(|link| link.required) {
        let name = link.name.as_str();
        if !demands.iter().any(|names| names.contains(&name)) {
            let message =
                format!("`{name}` is required, but the schema's `contains` does not ask for it");
            let finding = Finding::new(Code::ContainsMismatch, message)
                .help("add a `contains` for it under `allOf` in `links`");
            findings.push(declaration(definition, name).mark_key(finding));
        }
    }

    for names in &demands {
        // A `contains` with several names asks for any one of them, and so for none in particular.
        let [name] = names[..] else { continue };
        if !definition.link(name).is_some_and(|link| link.required) {
            let message =
                format!("the schema's `contains` asks for `{name}`, which is not a required link");
            let finding = Finding::new(Code::ContainsMismatch, message)
                .help("declare it with `required: true`, or remove the `contains`");
            findings.push(declaration(definition, name).mark_key(finding));
        }
    }
    findings
}

/// Returns, for each `contains` on the list of links, the names of the link types that satisfy it.
fn demanded_link_types(definition: Definition<'_>) -> Vec<Vec<&str>> {
    let fields = definition.envelope().link_fields();
    let Some(list) = fields.list.shape_in(&definition.shape()) else { return Vec::new() };

    let mut demands = Vec::new();
    for (role, link) in list.parts() {
        if role == Role::Contains
            && let Some(name_field) = fields.name.shape_in(&link)
            && let Some(names) = name_field.values()
        {
            demands.push(names.into_iter().filter_map(|name| name.as_str()).collect());
        }
    }
    demands
}

/// Returns the place where the link type `name` is declared, or else the nearest place around that.
fn declaration<'a>(definition: Definition<'a>, name: &str) -> Schema<'a> {
    let root = definition.schema();
    match root.get("_links") {
        Some(links) => links.get(name).unwrap_or(links),
        None => root,
    }
}
