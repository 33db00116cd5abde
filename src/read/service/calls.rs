//! Reads the `service` block of a service definition, and turns its calls into operations.
//!
//! ```yaml
//! service:
//!   calls:
//!     - {get: freeBikes, input: {station: string}, resp: BikeList}
//!     - {set: hire, input: Hire, resp: Bike, required: true}
//! ```
//!
//! A call is a remote procedure: `get` names a query, and `set` a mutation. The calls are exported
//! both to GraphQL, where they take named arguments, and to Protobuf, where they take one request
//! message.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::names::Namespace;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{DefinitionData, Operation, OperationKind};
use crate::read::node::{Node, Report};
use crate::schema::{Location, Resolver};
use crate::source::Document;

const SERVICE_KEYS: [&str; 5] = ["calls", "pkg", "refs", "noop", "suffix"];
const CALL_KEYS: [&str; 9] =
    ["get", "set", "resp", "input", "params", "required", "query", "repeat", "description"];

/// Adds the calls of `document`, and its settings for Protobuf, to `definition`.
pub(super) fn read(
    document: &Document,
    namespace: &Namespace,
    resolver: &mut Resolver,
    definition: &mut DefinitionData,
    report: &Report,
) {
    let Some(service) = Node::root(document, report).get("service") else { return };
    if !service.is_mapping() {
        return;
    }
    service.allow_keys(&SERVICE_KEYS);

    let remote = &mut definition.remote;
    remote.package = service.text_at("pkg");
    remote.empty_message = service.text_at("noop");
    remote.suffix = service.text_at("suffix");
    remote.imports.extend(service.list("refs").iter().filter_map(Node::text));

    for call in service.list("calls") {
        if !call.is_mapping() {
            continue;
        }
        call.allow_keys(&CALL_KEYS);
        let Some((name, kind)) = name_and_kind(&call, &definition.operations) else { continue };

        let signature = document.with_value(signature(&call, &name, namespace));
        let query = call.value.get("query");
        definition.operations.push(Operation {
            name,
            kind,
            signature: Location::root(resolver.add_unnamed(Arc::new(signature))),
            has_client: query != Some(&Value::Bool(false)),
            hides_arguments: query == Some(&Value::Null),
        });
    }
}

/// Reads the `get` or the `set` of `call`. If it has no usable name, or has the name of one of the
/// `earlier` operations, that is reported and the result is `None`.
fn name_and_kind(call: &Node, earlier: &[Operation]) -> Option<(String, OperationKind)> {
    let (node, kind) = match (call.get("get"), call.get("set")) {
        (Some(node), None) => (node, OperationKind::Query),
        (None, Some(node)) => (node, OperationKind::Mutation),
        _ => {
            let message = "a call needs either `get` or `set`";
            let hint = "write `get: name` for a query, or `set: name` for a mutation";
            call.report(Finding::new(Code::InvalidDefinition, message).help(hint));
            return None;
        }
    };

    let name = node.text()?;
    if earlier.iter().any(|operation| operation.name == name) {
        let message = format!("there are two calls named `{name}`; the first is used");
        node.report(Finding::new(Code::DuplicateName, message).help("rename one of them"));
        return None;
    }
    Some((name, kind))
}

/// Returns the schema that [`Operation::signature`] describes, for the call `name`. Its
/// `properties` are `arguments` and, where the call has them, `request` and `result`.
fn signature(call: &Node, name: &str, namespace: &Namespace) -> Value {
    let params = call.get("params");
    let params_schema = params.as_ref().map(|params| schema_of_type(params, namespace));
    let required = Required::read(call);

    // `input` is a mapping from arguments to types, or else one type. For one type, `params` is the
    // request and `input` is the only argument, and each of them stands in if the other is absent.
    let mut fields = Map::new();
    let arguments = match call.get("input") {
        Some(input) if input.value.is_object() => input.entries(),
        input => {
            let input_schema = input.as_ref().map(|input| schema_of_type(input, namespace));
            if let Some(request) = params_schema.or(input_schema) {
                fields.insert("request".to_owned(), request);
            }
            match input.or(params) {
                Some(ty) => vec![("input", ty)],
                None => Vec::new(),
            }
        }
    };
    fields.insert("arguments".to_owned(), arguments_schema(&arguments, &required, namespace));

    if let Some(result) = result_schema(call, name, namespace) {
        fields.insert("result".to_owned(), result);
    }
    json!({"description": call.text_at("description").unwrap_or_default(), "properties": fields})
}

/// This says which arguments of a call must be given.
enum Required<'a> {
    All,
    /// The call lists types, not names. The arguments that have one of those types are required.
    OfTypes(Vec<Node<'a>>),
}

impl<'a> Required<'a> {
    fn read(call: &Node<'a>) -> Self {
        match call.get("required") {
            Some(list) if !list.value.is_boolean() => Required::OfTypes(list.items()),
            _ if call.flag("required") => Required::All,
            _ => Required::OfTypes(Vec::new()),
        }
    }

    fn includes(&self, ty: &Node) -> bool {
        match self {
            Required::All => true,
            Required::OfTypes(types) => types.iter().any(|listed| listed.value == ty.value),
        }
    }
}

/// Returns the schema of an object with a field for each argument, which is a name and a type.
fn arguments_schema(
    arguments: &[(&str, Node)],
    required: &Required,
    namespace: &Namespace,
) -> Value {
    let mut properties = Map::new();
    let mut required_names = Vec::new();
    for (name, ty) in arguments {
        properties.insert((*name).to_owned(), schema_of_type(ty, namespace));
        if required.includes(ty) {
            required_names.push(*name);
        }
    }
    json!({"properties": properties, "required": required_names})
}

/// Returns the schema of what the call `name` returns. Without `resp`, that is the type that has
/// the same name as the call, if there is one.
fn result_schema(call: &Node, name: &str, namespace: &Namespace) -> Option<Value> {
    let result = if let Some(response) = call.get("resp") {
        schema_of_type(&response, namespace)
    } else if namespace.get(name).is_some_and(|declaration| !declaration.is_empty) {
        json!({"$ref": name})
    } else {
        return None;
    };

    if call.flag("repeat") { Some(json!({"type": "array", "items": result})) } else { Some(result) }
}

/// Returns a schema for the type that `node` names. A type that is empty or unknown is reported.
fn schema_of_type(node: &Node, namespace: &Namespace) -> Value {
    let Some(name) = node.text() else { return json!({}) };

    if let Some(declaration) = namespace.get(&name) {
        if declaration.is_empty {
            let message = format!("the definition of `{name}` is still empty");
            let hint = "give it `properties`, `items` or a `type`";
            node.report(Finding::new(Code::EmptyDefinition, message).help(hint));
        }
        return json!({"$ref": name});
    }
    if let Some(scalar) = scalar_type(&name) {
        return json!({"type": scalar});
    }

    let message = format!("`{name}` is not defined");
    let known = namespace.keys().map(String::as_str);
    let hint = did_you_mean(&name, known, "add it under `definitions`");
    node.report(Finding::new(Code::EmptyDefinition, message).help(hint));
    json!({"title": name})
}

/// Returns the JSON Schema type for the name of a scalar, such as `Int` or `ID`.
fn scalar_type(name: &str) -> Option<&'static str> {
    match name.to_lowercase().as_str() {
        "string" | "id" => Some("string"),
        "int" | "integer" => Some("integer"),
        "float" | "number" => Some("number"),
        "bool" | "boolean" => Some("boolean"),
        _ => None,
    }
}
