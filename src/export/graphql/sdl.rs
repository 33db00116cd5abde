//! This file writes a planned schema in GraphQL's schema definition language (SDL).

use serde_json::json;

use super::schema::{Direction, Entry, Form, Schema, TypeDefinition, root_type_name};
use crate::model::OperationKind;

/// This directive gives the real name of anything that had to be renamed for GraphQL.
const JSON_DIRECTIVE: &str = "\"The name that this has in JSON.\"\n\
    directive @json(name: String!) on FIELD_DEFINITION | INPUT_FIELD_DEFINITION | ARGUMENT_DEFINITION | ENUM_VALUE";

/// This stands in for the type `Query`, without which a schema is not valid.
pub(super) const EMPTY_QUERY: &str = "type Query {\n  \"A schema must have a query, and these definitions have none.\"\n  _empty: Boolean\n}";

/// How the root types, such as `Query`, are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RootForm {
    /// They are written as `type Query`, for a schema that stands alone.
    Definition,
    /// They are written as `extend type Query`, for a schema that is a part of another.
    Extension,
}

/// Returns the whole of `schema`: its root types, and then the others.
pub(super) fn write_schema(schema: &Schema, root_form: RootForm) -> String {
    let mut definitions = Vec::new();
    if root_form == RootForm::Definition && !schema.roots.contains_key(&OperationKind::Query) {
        definitions.push(EMPTY_QUERY.to_owned());
    }

    let keyword = match root_form {
        RootForm::Definition => "type",
        RootForm::Extension => "extend type",
    };
    for (&kind, fields) in &schema.roots {
        definitions.push(format!("{keyword} {} {}", root_type_name(kind), block(fields)));
    }

    definitions.extend(type_definitions(schema));
    definitions.join("\n\n")
}

/// Returns `schema` without any root type, to be pasted into another schema.
pub(super) fn write_types(schema: &Schema) -> String {
    type_definitions(schema).join("\n\n")
}

/// Returns the definition of each type, and then that of `@json` if anything uses it.
fn type_definitions(schema: &Schema) -> Vec<String> {
    let mut definitions: Vec<String> =
        schema.types.iter().map(|(name, definition)| type_definition(name, definition)).collect();
    if uses_json_directive(schema) {
        definitions.push(JSON_DIRECTIVE.to_owned());
    }
    definitions
}

fn type_definition(name: &str, definition: &TypeDefinition) -> String {
    let code = match &definition.form {
        Form::Object(Direction::Output, fields) => format!("type {name} {}", block(fields)),
        Form::Object(Direction::Input, fields) => format!("input {name} {}", block(fields)),
        Form::Enum(values) => format!("enum {name} {}", block(values)),
        Form::Union(members) => format!("union {name} = {}", members.join(" | ")),
        Form::Scalar => format!("scalar {name}"),
    };
    description(&definition.doc, "") + &code
}

fn uses_json_directive(schema: &Schema) -> bool {
    let in_types = schema.types.values().any(|definition| match &definition.form {
        Form::Object(_, entries) | Form::Enum(entries) => has_renamed_entry(entries),
        Form::Union(_) | Form::Scalar => false,
    });
    in_types || schema.roots.values().any(|fields| has_renamed_entry(fields))
}

fn has_renamed_entry(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.json_name.is_some() || has_renamed_entry(&entry.arguments))
}

/// Returns `entries` in braces, one to a line.
fn block(entries: &[Entry]) -> String {
    format!("{{\n{}}}", entry_lines(entries, "  "))
}

fn entry_lines(entries: &[Entry], indent: &str) -> String {
    let mut lines = String::new();
    for entry in entries {
        lines += &description(&entry.doc, indent);
        lines += &format!("{indent}{}\n", entry_text(entry));
    }
    lines
}

/// Returns `entry` without its description, such as `orders(first: Int = 10): [Order!]!`.
fn entry_text(entry: &Entry) -> String {
    let mut text = entry.name.clone() + &argument_list(&entry.arguments);
    if let Some(ty) = &entry.ty {
        text += &format!(": {ty}");
    }
    if let Some(default) = &entry.default {
        text += &format!(" = {default}");
    }
    if let Some(json_name) = &entry.json_name {
        text += &format!(" @json(name: {})", json!(json_name));
    }
    if entry.deprecated {
        text += " @deprecated";
    }
    text
}

/// Returns `arguments` in parentheses. They are on one line unless one has a description.
fn argument_list(arguments: &[Entry]) -> String {
    if arguments.is_empty() {
        return String::new();
    }
    if arguments.iter().any(|argument| !argument.doc.is_empty()) {
        return format!("(\n{}  )", entry_lines(arguments, "    "));
    }

    let texts: Vec<String> = arguments.iter().map(entry_text).collect();
    format!("({})", texts.join(", "))
}

/// Returns `doc` as the string that stands above a definition, or nothing if it is empty.
fn description(doc: &str, indent: &str) -> String {
    if doc.is_empty() {
        return String::new();
    }

    // A block string has no way to escape a control character.
    let has_control = doc.contains(|letter: char| letter.is_control() && letter != '\n');
    if has_control || !doc.contains('\n') {
        return format!("{indent}{}\n", json!(doc));
    }

    let mut text = format!("{indent}\"\"\"\n");
    for line in doc.replace("\"\"\"", "\\\"\"\"").lines() {
        text += format!("{indent}{line}").trim_end();
        text.push('\n');
    }
    text + indent + "\"\"\"\n"
}
