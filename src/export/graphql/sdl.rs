//! Writes a planned schema in GraphQL's own language.

use serde_json::json;

use super::Direction;
use super::plan::{Entry, Form, Schema};
use crate::model::OperationKind;

const JSON_DIRECTIVE: &str = "\"The name that this has in JSON.\"\n\
    directive @json(name: String!) on FIELD_DEFINITION | INPUT_FIELD_DEFINITION | ARGUMENT_DEFINITION | ENUM_VALUE";

pub(super) const EMPTY_QUERY: &str = "type Query {\n  \"A schema must have a query, and these definitions have none.\"\n  _empty: Boolean\n}";

/// With `extend`, the schema has root types, and they are extensions if it is true.
pub(super) fn write(schema: &Schema, extend: Option<bool>) -> String {
    let mut parts = Vec::new();
    if extend == Some(false) && !schema.roots.contains_key(&OperationKind::Query) {
        parts.push(EMPTY_QUERY.to_owned());
    }
    for (kind, fields) in &schema.roots {
        parts.push(format!(
            "{}type {kind:?} {}",
            if extend == Some(true) { "extend " } else { "" },
            block(fields)
        ));
    }
    for (name, (doc, form)) in &schema.types {
        parts.push(
            description(doc, "")
                + &match form {
                    Form::Object(Direction::Output, fields) => {
                        format!("type {name} {}", block(fields))
                    }
                    Form::Object(Direction::Input, fields) => {
                        format!("input {name} {}", block(fields))
                    }
                    Form::Enum(values) => format!("enum {name} {}", block(values)),
                    Form::Union(members) => format!("union {name} = {}", members.join(" | ")),
                    Form::Scalar => format!("scalar {name}"),
                },
        );
    }
    let is_renamed = |entries: &Vec<Entry>| {
        entries
            .iter()
            .flat_map(|one| one.arguments.iter().chain([one]))
            .any(|one| one.json_name.is_some())
    };
    let in_types = schema
        .types
        .values()
        .any(|(_, form)| matches!(form, Form::Object(_, all) | Form::Enum(all) if is_renamed(all)));
    parts.extend(
        (in_types || schema.roots.values().any(is_renamed)).then(|| JSON_DIRECTIVE.to_owned()),
    );
    parts.join("\n\n")
}

fn description(doc: &str, indent: &str) -> String {
    match doc {
        "" => String::new(),
        _ if !doc.contains('\n') || doc.contains(|c: char| c.is_control() && c != '\n') => {
            format!("{indent}{}\n", json!(doc))
        }
        _ => {
            let lines = doc.replace("\"\"\"", "\\\"\"\"");
            let lines: String = lines
                .lines()
                .map(|line| format!("{indent}{line}").trim_end().to_owned() + "\n")
                .collect();
            format!("{indent}\"\"\"\n{lines}{indent}\"\"\"\n")
        }
    }
}

fn block(entries: &[Entry]) -> String {
    format!(
        "{{\n{}}}",
        entries
            .iter()
            .map(|one| format!("{}  {}\n", description(&one.doc, "  "), entry(one)))
            .collect::<String>()
    )
}

fn entry(one: &Entry) -> String {
    let mut text = one.name.clone();
    if one.arguments.iter().any(|argument| !argument.doc.is_empty()) {
        let lines = one.arguments.iter().map(|argument| {
            format!("{}    {}\n", description(&argument.doc, "    "), entry(argument))
        });
        text += &format!("(\n{}  )", lines.collect::<String>());
    } else if !one.arguments.is_empty() {
        text += &format!("({})", one.arguments.iter().map(entry).collect::<Vec<_>>().join(", "));
    }
    text.extend(one.ty.as_ref().map(|ty| format!(": {ty}")));
    text.extend(one.default.as_ref().map(|value| format!(" = {value}")));
    text.extend(one.json_name.as_ref().map(|name| format!(" @json(name: {})", json!(name))));
    text + if one.deprecated { " @deprecated" } else { "" }
}
