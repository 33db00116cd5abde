//! This file writes the TypeScript that deals with all events together: the types `EventsByType`,
//! `EventType` and `AnyEvent`, and the type guard `isEvent`.

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::syntax::{Presence, comment, is_identifier, key, nested_object};
use crate::export::code::Program;
use crate::model::Definition;

/// An event, with the name of its type in TypeScript.
#[derive(Clone, Copy)]
struct Event<'n, 'a> {
    definition: Definition<'a>,
    type_name: &'n str,
}

/// Returns the code, which is empty if `program` has no events. `names` holds the name of each
/// declaration.
pub(super) fn write(program: &Program, names: &[String]) -> String {
    let events = newest_events(program, names);
    if events.is_empty() {
        return String::new();
    }
    event_types(&events) + &type_guard(&events)
}

/// Returns each event once, in the newest of its versions that is declared.
fn newest_events<'n, 'a>(program: &Program<'a>, names: &'n [String]) -> Vec<Event<'n, 'a>> {
    let mut by_type = IndexMap::new();
    for (declaration, type_name) in program.declarations.iter().zip(names) {
        let definition = declaration.owner;
        if !declaration.is_whole_type() || !definition.of().is_event() {
            continue;
        }

        let event = Event { definition, type_name };
        let newest = by_type.entry(definition.id.of).or_insert(event);
        if newest.definition.id < definition.id {
            *newest = event;
        }
    }
    by_type.into_values().collect()
}

/// Returns `EventsByType`, `EventType` and `AnyEvent`.
fn event_types(events: &[Event]) -> String {
    // Events that have the same name on the wire become a union under that name.
    let mut by_name = IndexMap::<&str, Vec<&str>>::new();
    for event in events {
        let name = wire_name(event.definition).unwrap_or(event.definition.of().label());
        by_name.entry(name).or_default().push(event.type_name);
    }

    let mut code = "\nexport interface EventsByType {\n".to_owned();
    for (name, type_names) in by_name {
        code += &format!("  {}: {};\n", key(name), type_names.join(" | "));
    }
    code += "}\n\n";
    code += "export type EventType = keyof EventsByType;\n\n";
    code + "/** Any event. */\nexport type AnyEvent = EventsByType[EventType];\n"
}

/// Returns the function `isEvent`, or an empty string if no event has a field that names its type.
fn type_guard(events: &[Event]) -> String {
    let type_fields: IndexSet<_> = events
        .iter()
        .filter(|event| wire_name(event.definition).is_some())
        .filter_map(|event| event.definition.envelope().type_field.as_ref())
        .collect();
    let Some(first_field) = type_fields.first() else { return String::new() };

    let doc = format!(
        "Narrows an event by its `{first_field}`. TypeScript does not narrow on a nested field by itself."
    );
    let tests: Vec<String> = type_fields.iter().map(|field| type_test(field.names())).collect();

    let mut code = format!("\n{}", comment(&doc, false, ""));
    code += "export function isEvent<T extends EventType>(event: AnyEvent, type: T): ";
    code += "event is EventsByType[T] {\n";
    code + &format!("  return {};\n}}\n", tests.join(" || "))
}

/// Returns a test of the field at `path`, such as
/// `(event as { meta?: { type?: unknown } }).meta?.type === type`.
fn type_test(path: &[String]) -> String {
    let mut steps = Vec::new();
    for name in path {
        steps.push(if is_identifier(name) { name.clone() } else { format!("[{}]", json!(name)) });
    }
    let access = steps.join("?.");
    let dot = if access.starts_with('[') { "" } else { "." };

    let cast = nested_object(path, Presence::Optional, "unknown");
    format!("(event as {cast}){dot}{access} === type")
}

/// Returns the value of the field that names the type of `event`, if there is exactly one such
/// value and the event itself is known to carry it.
fn wire_name(event: Definition<'_>) -> Option<&str> {
    let [name] = &event.data().wire.names[..] else { return None };

    // The envelope is the part that all events have in common. If it is around the event, as
    // CloudEvents' is around `data`, the type field is not in the generated type.
    if event.envelope().wraps_schema {
        return None;
    }

    // The type field of a declared event is trusted only if its envelope was declared too, and not
    // merely guessed. Otherwise `EventsByType` lists the event under its name in the project.
    let has_declared_envelope = event.envelope().links.is_some() || event.pins().next().is_some();
    if event.of().is_declared_event() && !has_declared_envelope {
        return None;
    }
    Some(name)
}
