//! A GraphQL schema as a JSON Schema of the data that a server sends and takes.

use apollo_compiler::Node;
use apollo_compiler::ast::{
    DirectiveList, FieldDefinition, InputValueDefinition, OperationType, Type,
};
use apollo_compiler::schema::{ExtendedType, Schema};
use serde_json::{Map, Value, json};

use super::{Defaults, Options, deprecation, described};
use crate::schema::Draft;

/// One document that a response validates against, with or without its `data` wrapper.
pub(crate) fn data(schema: &Schema, options: Options) -> Value {
    let writer = Data { schema, options, prefix: "#/$defs/", is_complete: false };
    let types = schema
        .types
        .iter()
        .filter(|(name, ty)| !ty.is_built_in() || options.keep_internals && name.starts_with("__"));
    let definitions: Map<_, _> =
        types.map(|(name, ty)| (name.to_string(), writer.definition(ty))).collect();
    let mut fields = Map::new();
    for operation in [OperationType::Query, OperationType::Mutation, OperationType::Subscription] {
        let root = schema.root_operation(operation).and_then(|name| definitions.get(name.as_str()));
        for (name, field) in
            root.and_then(|root| root["properties"].as_object()).into_iter().flatten()
        {
            let either = fields.get(name).map(|known| json!({"anyOf": [known, field]}));
            fields.insert(name.clone(), either.unwrap_or_else(|| field.clone()));
        }
    }
    fields.entry("data").or_insert(json!({"anyOf": [{"$ref": "#"}, {"type": "null"}]}));
    let document = json!({
        "$schema": Draft::V2020.uri(),
        "type": "object",
        "properties": fields,
        "$defs": definitions,
    });
    described(document, schema.schema_definition.description.as_deref())
}

/// Writes the types of a schema.
pub(crate) struct Data<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) options: Options,
    /// What comes before a type's name in a `$ref`.
    pub(crate) prefix: &'a str,
    /// Whether objects have all their fields. In a response they have only those that were asked for.
    pub(crate) is_complete: bool,
}

impl Data<'_> {
    pub(crate) fn definition(&self, ty: &ExtendedType) -> Value {
        let schema = match ty {
            ExtendedType::Object(object) => {
                self.object(vec![&object.name], object.fields.values().map(|f| &f.node))
            }
            ExtendedType::Interface(interface) => {
                let is_one = |ty: &&ExtendedType| {
                    ty.is_object() && self.schema.is_subtype(&interface.name, ty.name())
                };
                let possible =
                    self.schema.types.values().filter(is_one).map(|ty| ty.name().as_str());
                self.object(possible.collect(), interface.fields.values().map(|field| &field.node))
            }
            ExtendedType::InputObject(input) => {
                self.inputs(input.fields.values().map(|field| &field.node))
            }
            ExtendedType::Union(union) if union.members.is_empty() => json!({"type": "object"}),
            // Without `__typename`, a response may fit several members.
            ExtendedType::Union(union) => {
                json!({"anyOf": Vec::from_iter(union.members.iter().map(|one| self.named(one)))})
            }
            ExtendedType::Enum(own) => {
                let mut schema = json!({
                    "type": "string",
                    "enum": Vec::from_iter(own.values.keys().map(|name| name.as_str())),
                });
                for (name, value) in &own.values {
                    let words =
                        explained(json!({}), value.description.as_deref(), &value.directives);
                    if let Some(text) = words.get("description") {
                        schema["x-enum-description"][name.as_str()] = text.clone();
                    }
                }
                schema
            }
            // How a custom scalar is written is the server's choice.
            ExtendedType::Scalar(scalar) => {
                let url = scalar
                    .directives
                    .get("specifiedBy")
                    .and_then(|d| d.specified_argument_by_name("url")?.as_str());
                let mut schema = json!({"not": {"type": "null"}});
                if let Some(url) = url {
                    schema["$comment"] = format!("Specified by {url}").into();
                }
                schema
            }
        };
        described(schema, ty.description().map(|text| &**text))
    }

    fn object<'f>(
        &self,
        names: Vec<&str>,
        fields: impl Iterator<Item = &'f Node<FieldDefinition>>,
    ) -> Value {
        let (mut properties, mut required) = (Map::new(), Vec::new());
        if !self.is_complete && !names.is_empty() {
            properties.insert("__typename".to_owned(), json!({"enum": names}));
        }
        for field in fields {
            let mut schema = explained(
                self.reference(&field.ty),
                field.description.as_deref(),
                &field.directives,
            );
            if self.is_complete && !field.arguments.is_empty() {
                let arguments =
                    field.arguments.iter().map(|one| format!("{}: {}", one.name, one.ty));
                schema["x-arguments"] = arguments.collect::<Vec<_>>().join(", ").into();
            }
            properties.insert(field.name.to_string(), schema);
            required.extend(
                (self.is_complete && field.ty.is_non_null()).then_some(field.name.as_str()),
            );
        }
        with_required(json!({"type": "object", "properties": properties}), required)
    }

    pub(crate) fn inputs<'f>(
        &self,
        inputs: impl Iterator<Item = &'f Node<InputValueDefinition>>,
    ) -> Value {
        let (mut properties, mut required) = (Map::new(), Vec::new());
        for input in inputs {
            let mut schema = explained(
                self.reference(&input.ty),
                input.description.as_deref(),
                &input.directives,
            );
            if let Some(literal) = &input.default_value {
                schema["default"] =
                    Defaults::of(self.schema, self.options.id_type, literal, &input.ty);
            }
            properties.insert(input.name.to_string(), schema);
            required.extend(input.is_required().then_some(input.name.as_str()));
        }
        with_required(
            json!({"type": "object", "properties": properties, "additionalProperties": false}),
            required,
        )
    }

    /// A field of a root type, as an operation's signature.
    pub(crate) fn signature(&self, field: &FieldDefinition) -> Value {
        let parts = json!({
            "arguments": self.inputs(field.arguments.iter()),
            "result": self.reference(&field.ty),
        });
        let signature = with_required(
            json!({"properties": parts}),
            field.ty.is_non_null().then_some("result").into_iter().collect(),
        );
        explained(signature, field.description.as_deref(), &field.directives)
    }

    fn named(&self, name: &str) -> Value {
        match name {
            "String" => json!({"type": "string"}),
            "Boolean" => json!({"type": "boolean"}),
            "Int" if self.is_complete => json!({"type": "integer", "format": "int32"}),
            "Int" => json!({"type": "integer", "minimum": i32::MIN, "maximum": i32::MAX}),
            "Float" => json!({"type": "number"}),
            "ID" => json!({"type": self.options.id_type.json_type(), "title": "ID"}),
            _ if name.starts_with("__") && !self.options.keep_internals => json!({}),
            _ => json!({"$ref": format!("{}{name}", self.prefix)}),
        }
    }

    fn reference(&self, ty: &Type) -> Value {
        let mut schema = match ty.is_list() {
            true => json!({"type": "array", "items": self.reference(ty.item_type())}),
            false => self.named(ty.inner_named_type()),
        };
        match schema.get_mut("type") {
            _ if ty.is_non_null() => {}
            Some(Value::Array(types)) => types.push("null".into()),
            Some(one) => *one = json!([one, "null"]),
            None => schema = json!({"anyOf": [schema, {"type": "null"}]}),
        }
        schema
    }
}

fn with_required(mut schema: Value, required: Vec<&str>) -> Value {
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    schema
}

/// Adds the description and, if there is one, the deprecation with its reason.
fn explained(mut schema: Value, description: Option<&str>, directives: &DirectiveList) -> Value {
    let Some(reason) = deprecation(directives) else { return described(schema, description) };
    schema["deprecated"] = true.into();
    described(
        schema,
        Some(format!("{}\n\nDeprecated: {reason}", description.unwrap_or_default()).trim_start()),
    )
}
