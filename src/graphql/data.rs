//! Writes a GraphQL schema as a JSON Schema of the data that a server sends and takes.
//!
//! For example, `type User { id: ID!, age: Int }` becomes an object whose `id` is a string, and
//! whose `age` is an integer or null.

use apollo_compiler::Node;
use apollo_compiler::ast::{FieldDefinition, InputValueDefinition, OperationType, Type};
use apollo_compiler::schema::{EnumType, ExtendedType, InterfaceType, ScalarType, Schema};
use serde_json::{Map, Value, json};

use super::annotations::{with_annotations, with_description};
use super::defaults::default_value;
use super::options::{Options, is_internal};
use crate::schema::Draft;

/// Returns one JSON Schema document for the results of all queries, mutations and subscriptions. It
/// accepts a result with or without its `data` wrapper.
pub(crate) fn data_schema(schema: &Schema, options: Options) -> Value {
    let writer = DataWriter { schema, options, ref_prefix: "#/$defs/", purpose: Purpose::Response };

    // Built-in scalars are written out where they are used, so they need no definition.
    let mut definitions = Map::new();
    for (name, ty) in &schema.types {
        if !ty.is_built_in() || (options.keep_internals && is_internal(name)) {
            definitions.insert(name.to_string(), writer.definition(ty));
        }
    }

    let mut fields = root_fields(schema, &definitions);
    fields.entry("data").or_insert(json!({"anyOf": [{"$ref": "#"}, {"type": "null"}]}));

    let document = json!({
        "$schema": Draft::V2020.uri(),
        "type": "object",
        "properties": fields,
        "$defs": definitions,
    });
    with_description(document, schema.schema_definition.description.as_deref())
}

/// Returns the fields of the query, mutation and subscription types together. A response does not
/// say which of them it answers, so a field that several have may fit any of its schemas.
fn root_fields(schema: &Schema, definitions: &Map<String, Value>) -> Map<String, Value> {
    let mut fields = Map::new();
    for operation in [OperationType::Query, OperationType::Mutation, OperationType::Subscription] {
        let root = schema.root_operation(operation).and_then(|name| definitions.get(name.as_str()));
        let Some(properties) = root.and_then(|root| root["properties"].as_object()) else {
            continue;
        };

        for (name, field) in properties {
            let merged = match fields.get(name) {
                Some(earlier) => json!({"anyOf": [earlier, field]}),
                None => field.clone(),
            };
            fields.insert(name.clone(), merged);
        }
    }
    fields
}

/// What the JSON Schema of a GraphQL type is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// It validates responses. A response has only the fields that the query asked for, so no field
    /// is required, and `__typename` may be among them.
    Response,
    /// It describes the whole type to a reader. Non-null fields are required, and a field's
    /// arguments are listed under `x-arguments`.
    Documentation,
}

/// Writes the types of one GraphQL schema as JSON Schemas.
pub(crate) struct DataWriter<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) options: Options,
    /// This comes before a type's name in a `$ref`.
    pub(crate) ref_prefix: &'a str,
    pub(crate) purpose: Purpose,
}

impl DataWriter<'_> {
    /// Returns the schema of a named type.
    pub(crate) fn definition(&self, ty: &ExtendedType) -> Value {
        let schema = match ty {
            ExtendedType::Object(object) => {
                let fields = object.fields.values().map(|field| &field.node);
                self.object(&[object.name.as_str()], fields)
            }
            ExtendedType::Interface(interface) => {
                let fields = interface.fields.values().map(|field| &field.node);
                self.object(&self.implementers(interface), fields)
            }
            ExtendedType::InputObject(input) => {
                self.inputs(input.fields.values().map(|field| &field.node))
            }
            ExtendedType::Union(union) if union.members.is_empty() => json!({"type": "object"}),
            ExtendedType::Union(union) => {
                // This is not a `oneOf`, because a response without `__typename` may fit several.
                let members: Vec<Value> =
                    union.members.iter().map(|member| self.named_type_schema(member)).collect();
                json!({"anyOf": members})
            }
            ExtendedType::Enum(enum_type) => enum_definition(enum_type),
            ExtendedType::Scalar(scalar) => custom_scalar_definition(scalar),
        };
        with_description(schema, ty.description().map(|text| &**text))
    }

    /// Returns an object schema for the arguments of a field, or for the fields of an input type.
    pub(crate) fn inputs<'f>(
        &self,
        inputs: impl Iterator<Item = &'f Node<InputValueDefinition>>,
    ) -> Value {
        let mut properties = Map::new();
        let mut required = Vec::new();
        for input in inputs {
            let schema = self.type_schema(&input.ty);
            let mut schema =
                with_annotations(schema, input.description.as_deref(), &input.directives);
            if let Some(default) = default_value(input, self.schema, self.options.id_type) {
                schema["default"] = default;
            }

            properties.insert(input.name.to_string(), schema);
            if input.is_required() {
                required.push(input.name.as_str());
            }
        }

        let object =
            json!({"type": "object", "properties": properties, "additionalProperties": false});
        with_required(object, required)
    }

    /// Returns a field of the query, mutation or subscription type as the signature of an
    /// operation, which is an object of `arguments` and `result`.
    pub(crate) fn signature(&self, field: &FieldDefinition) -> Value {
        let parts = json!({
            "arguments": self.inputs(field.arguments.iter()),
            "result": self.type_schema(&field.ty),
        });

        let mut signature = json!({"properties": parts});
        if field.ty.is_non_null() {
            signature["required"] = json!(["result"]);
        }
        with_annotations(signature, field.description.as_deref(), &field.directives)
    }

    /// Returns the schema of an object with `fields`, whose `__typename` is one of `type_names`.
    fn object<'f>(
        &self,
        type_names: &[&str],
        fields: impl Iterator<Item = &'f Node<FieldDefinition>>,
    ) -> Value {
        let mut properties = Map::new();
        if self.purpose == Purpose::Response && !type_names.is_empty() {
            properties.insert("__typename".to_owned(), json!({"enum": type_names}));
        }

        let mut required = Vec::new();
        for field in fields {
            properties.insert(field.name.to_string(), self.field_schema(field));
            if self.purpose == Purpose::Documentation && field.ty.is_non_null() {
                required.push(field.name.as_str());
            }
        }
        with_required(json!({"type": "object", "properties": properties}), required)
    }

    fn field_schema(&self, field: &FieldDefinition) -> Value {
        let schema = self.type_schema(&field.ty);
        let mut schema = with_annotations(schema, field.description.as_deref(), &field.directives);

        if self.purpose == Purpose::Documentation && !field.arguments.is_empty() {
            let arguments: Vec<String> = field
                .arguments
                .iter()
                .map(|argument| format!("{}: {}", argument.name, argument.ty))
                .collect();
            schema["x-arguments"] = arguments.join(", ").into();
        }
        schema
    }

    /// Returns the names of the object types that implement `interface`.
    fn implementers(&self, interface: &InterfaceType) -> Vec<&str> {
        let objects = self.schema.types.values().filter(|ty| ty.is_object());
        let names = objects.map(|ty| ty.name().as_str());
        names.filter(|name| self.schema.is_subtype(&interface.name, name)).collect()
    }

    /// Returns the schema for a use of a type, such as `[User!]`.
    fn type_schema(&self, ty: &Type) -> Value {
        let schema = if ty.is_list() {
            json!({"type": "array", "items": self.type_schema(ty.item_type())})
        } else {
            self.named_type_schema(ty.inner_named_type())
        };
        if ty.is_non_null() { schema } else { nullable(schema) }
    }

    /// Returns the schema of a built-in scalar, or a `$ref` to any other type.
    fn named_type_schema(&self, name: &str) -> Value {
        match name {
            "String" => json!({"type": "string"}),
            "Boolean" => json!({"type": "boolean"}),
            "Int" => match self.purpose {
                Purpose::Documentation => json!({"type": "integer", "format": "int32"}),
                Purpose::Response => {
                    json!({"type": "integer", "minimum": i32::MIN, "maximum": i32::MAX})
                }
            },
            "Float" => json!({"type": "number"}),
            "ID" => json!({"type": self.options.id_type.json_type(), "title": "ID"}),
            _ if is_internal(name) && !self.options.keep_internals => json!({}),
            _ => json!({"$ref": format!("{}{name}", self.ref_prefix)}),
        }
    }
}

/// Returns the schema of an enum. The description of each value goes under `x-enum-description`.
fn enum_definition(enum_type: &EnumType) -> Value {
    let names: Vec<&str> = enum_type.values.keys().map(|name| name.as_str()).collect();
    let mut schema = json!({"type": "string", "enum": names});

    for (name, value) in &enum_type.values {
        let annotations =
            with_annotations(json!({}), value.description.as_deref(), &value.directives);
        if let Some(description) = annotations.get("description") {
            schema["x-enum-description"][name.as_str()] = description.clone();
        }
    }
    schema
}

/// Returns the schema of a custom scalar. The server chooses how one is written, so it may be
/// anything but null.
fn custom_scalar_definition(scalar: &ScalarType) -> Value {
    let mut schema = json!({"not": {"type": "null"}});

    if let Some(directive) = scalar.directives.get("specifiedBy")
        && let Some(url) = directive.specified_argument_by_name("url").and_then(|url| url.as_str())
    {
        schema["$comment"] = format!("Specified by {url}").into();
    }
    schema
}

/// Returns a schema that accepts null as well as all that `schema` accepts.
fn nullable(mut schema: Value) -> Value {
    match schema.get_mut("type") {
        Some(Value::Array(types)) => types.push("null".into()),
        Some(single_type) => *single_type = json!([single_type, "null"]),
        None => return json!({"anyOf": [schema, {"type": "null"}]}),
    }
    schema
}

/// Returns `schema` with a `required` keyword, unless there is nothing to require.
fn with_required(mut schema: Value, required: Vec<&str>) -> Value {
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    schema
}
