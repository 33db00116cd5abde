//! `service.calls`.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::Named;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{DefinitionData, Operation, OperationKind};
use crate::read::node::{Node, Report};
use crate::schema::{Location, Resolver};
use crate::source::Document;

/// Adds the calls of `document` to `definition`.
pub(super) fn read(
    document: &Document,
    names: &IndexMap<String, Named>,
    resolver: &mut Resolver,
    definition: &mut DefinitionData,
    report: &Report,
) {
    let Some(service) = Node::root(document, report).get("service").filter(Node::is_mapping) else {
        return;
    };
    service.allow_keys(&["calls", "pkg", "refs", "noop", "suffix"]);
    let remote = &mut definition.remote;
    (remote.package, remote.empty_message, remote.suffix) =
        (service.text_at("pkg"), service.text_at("noop"), service.text_at("suffix"));
    remote.imports.extend(service.list("refs").iter().filter_map(Node::text));
    for call in service.list("calls").into_iter().filter(Node::is_mapping) {
        call.allow_keys(&[
            "get",
            "set",
            "resp",
            "input",
            "params",
            "required",
            "query",
            "repeat",
            "description",
        ]);
        let (node, kind) = match (call.get("get"), call.get("set")) {
            (Some(name), None) => (name, OperationKind::Query),
            (None, Some(name)) => (name, OperationKind::Mutation),
            _ => {
                let finding =
                    Finding::new(Code::InvalidDefinition, "a call needs either `get` or `set`");
                call.report(
                    finding.help("write `get: name` for a query, or `set: name` for a mutation"),
                );
                continue;
            }
        };
        let Some(name) = node.text() else { continue };
        if definition.operations.iter().any(|known| known.name == name) {
            let finding = Finding::new(
                Code::DuplicateName,
                format!("there are two calls named `{name}`; the first is used"),
            );
            node.report(finding.help("rename one of them"));
            continue;
        }
        let signature = document.with_value(signature(&call, &name, names));
        definition.operations.push(Operation {
            name,
            kind,
            signature: Location::root(resolver.add_unnamed(Arc::new(signature))),
            has_client: call.value.get("query") != Some(&Value::Bool(false)),
            hides_arguments: call.value.get("query") == Some(&Value::Null),
        });
    }
}

fn signature(call: &Node, name: &str, names: &IndexMap<String, Named>) -> Value {
    let request = call.get("params").map(|node| (reference(&node, names), node));
    let listed = call
        .get("required")
        .filter(|required| !required.value.is_boolean())
        .map(|list| list.items());
    let is_required = |ty: &Node| match &listed {
        Some(listed) => listed.iter().any(|one| one.value == ty.value),
        None => call.flag("required"),
    };
    let mut fields = Map::new();
    let arguments = match (call.get("input"), &request) {
        (Some(map), _) if map.value.is_object() => map.entries(),
        (Some(one), _) => {
            fields.insert("request".to_owned(), reference(&one, names));
            vec![("input", one)]
        }
        (None, Some((_, params))) => vec![("input", params.clone())],
        (None, None) => Vec::new(),
    };
    if !call.value["input"].is_object() {
        fields.extend(request.map(|(schema, _)| ("request".to_owned(), schema)));
    }
    let required: Vec<_> =
        arguments.iter().filter(|(_, ty)| is_required(ty)).map(|(name, _)| *name).collect();
    let properties: Map<_, _> =
        arguments.iter().map(|(name, ty)| ((*name).to_owned(), reference(ty, names))).collect();
    fields.insert("arguments".to_owned(), json!({"properties": properties, "required": required}));
    let result = call.get("resp").map(|resp| reference(&resp, names));
    let result = result
        .or_else(|| names.get(name).filter(|named| !named.is_empty).map(|_| json!({"$ref": name})));
    let result = result
        .map(|one| if call.flag("repeat") { json!({"type": "array", "items": one}) } else { one });
    fields.extend(result.map(|schema| ("result".to_owned(), schema)));
    json!({"description": call.text_at("description").unwrap_or_default(), "properties": fields})
}

/// The schema of the type that `node` names.
fn reference(node: &Node, names: &IndexMap<String, Named>) -> Value {
    let Some(name) = node.text() else { return json!({}) };
    let scalar = match name.to_lowercase().as_str() {
        "string" | "id" => "string",
        "int" | "integer" => "integer",
        "float" | "number" => "number",
        "bool" | "boolean" => "boolean",
        _ => "",
    };
    let (message, hint) = match names.get(&name) {
        Some(named) if !named.is_empty => return json!({"$ref": name}),
        Some(_) => (
            format!("the definition of `{name}` is still empty"),
            "give it `properties`, `items` or a `type`".to_owned(),
        ),
        None if !scalar.is_empty() => return json!({"type": scalar}),
        None => {
            let hint =
                did_you_mean(&name, names.keys().map(String::as_str), "add it under `definitions`");
            (format!("`{name}` is not defined"), hint)
        }
    };
    node.report(Finding::new(Code::EmptyDefinition, message).help(hint));
    if names.contains_key(&name) { json!({"$ref": name}) } else { json!({"title": name}) }
}
