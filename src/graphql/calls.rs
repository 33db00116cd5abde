//! A GraphQL schema as a JSON Schema of call signatures: each field is its arguments and its
//! result. This is the form that users of graphql-2-json-schema have written code against.

use std::collections::BTreeSet;

use apollo_compiler::Node;
use apollo_compiler::ast::{FieldDefinition, InputValueDefinition, OperationType, Type};
use apollo_compiler::schema::{ExtendedType, Schema};
use serde_json::{Map, Value, json};

use super::{Defaults, Options, deprecation, described};
use crate::schema::Draft;

/// What servers have added to the introspection types since the edition that our parser knows.
const NEWER_INTERNALS: &str = "
    type __Schema { directives(includeDeprecated: Boolean! = false): [__Directive!]! }
    type __Type { isOneOf: Boolean }
    type __Directive { isDeprecated: Boolean!, deprecationReason: String }
    enum __DirectiveLocation { DIRECTIVE_DEFINITION }";

pub(crate) fn calls(schema: &Schema, options: Options) -> Value {
    let schema = &with_newer_internals(schema.clone());
    let mut writer = Writer {
        schema,
        options,
        used: BTreeSet::from(["String".to_owned(), "Boolean".to_owned()]),
    };
    let (mut roots, mut definitions) = (Map::new(), Map::new());
    for (name, ty) in
        schema.types.iter().filter(|(name, _)| options.keep_internals || !name.starts_with("__"))
    {
        let mut written = described(writer.definition(ty), ty.description().map(|text| &**text));
        match writer.root(name) {
            Some(root) => {
                written["required"] = json!([]);
                roots.insert(root.to_owned(), written)
            }
            None => definitions.insert(name.to_string(), written),
        };
    }
    let arguments =
        schema.directive_definitions.values().flat_map(|directive| &directive.arguments);
    writer.used.extend(arguments.map(|argument| argument.ty.inner_named_type().to_string()));
    definitions.retain(|name, _| {
        !schema.types[name.as_str()].is_built_in()
            || name.starts_with("__")
            || writer.used.contains(name)
    });
    json!({"$schema": Draft::V6.uri(), "properties": roots, "definitions": definitions})
}

fn with_newer_internals(mut schema: Schema) -> Schema {
    use apollo_compiler::ast::{Definition, Document};
    let additions = Document::parse(NEWER_INTERNALS, "internals").expect("constant SDL");
    for addition in additions.definitions {
        match (addition.name().and_then(|name| schema.types.get_mut(name)), &addition) {
            (Some(ExtendedType::Object(ty)), Definition::ObjectTypeDefinition(more)) => {
                ty.make_mut()
                    .fields
                    .extend(more.fields.iter().map(|one| (one.name.clone(), one.clone().into())));
            }
            (Some(ExtendedType::Enum(ty)), Definition::EnumTypeDefinition(more)) => {
                ty.make_mut()
                    .values
                    .extend(more.values.iter().map(|one| (one.value.clone(), one.clone().into())));
            }
            _ => {}
        }
    }
    if let Some(ExtendedType::Object(directive)) = schema.types.get_mut("__Directive") {
        // It comes before `locations` in graphql-js, and `required` is an ordered list.
        let fields = &mut directive.make_mut().fields;
        fields.get_index_of("isRepeatable").into_iter().for_each(|at| fields.move_index(at, 2));
    }
    schema
}

struct Writer<'a> {
    schema: &'a Schema,
    options: Options,
    /// A built-in scalar is listed only if something uses it.
    used: BTreeSet<String>,
}

impl Writer<'_> {
    fn root(&self, name: &str) -> Option<&'static str> {
        let is = |operation| self.schema.root_operation(operation).is_some_and(|root| root == name);
        if is(OperationType::Query) {
            Some("Query")
        } else {
            is(OperationType::Mutation).then_some("Mutation")
        }
    }

    fn definition(&mut self, ty: &ExtendedType) -> Value {
        match ty {
            ExtendedType::Object(object) => {
                self.fields(object.fields.values().map(|field| &field.node))
            }
            ExtendedType::Interface(interface) => {
                self.fields(interface.fields.values().map(|field| &field.node))
            }
            ExtendedType::InputObject(input) => {
                self.inputs(input.fields.values().map(|field| &field.node))
            }
            ExtendedType::Union(union) => {
                json!({"oneOf": Vec::from_iter(union.members.iter().map(|one| self.named(one)))})
            }
            ExtendedType::Enum(own) => {
                let values = own.values.iter().map(|(name, value)| {
                    let description = value.description.as_deref().filter(|text| !text.is_empty());
                    described(
                        json!({"enum": [name.as_str()], "title": description.unwrap_or(name)}),
                        description,
                    )
                });
                json!({"type": "string", "anyOf": Vec::from_iter(values)})
            }
            ExtendedType::Scalar(scalar) => {
                let kind = match scalar.name.as_str() {
                    "String" => "string".into(),
                    "Boolean" => "boolean".into(),
                    "Int" | "Float" => "number".into(),
                    "ID" => self.options.id_type.json_type(),
                    _ => "object".into(),
                };
                json!({"type": kind, "title": scalar.name.as_str()})
            }
        }
    }

    fn fields<'f>(&mut self, fields: impl Iterator<Item = &'f Node<FieldDefinition>>) -> Value {
        object(fields.map(|field| {
            let parts = json!({
                "return": self.reference(&field.ty),
                "arguments": self.inputs(field.arguments.iter()),
            });
            let wrapper = json!({"type": "object", "properties": parts, "required": []});
            (field.name.as_str(), &field.ty, described(wrapper, field.description.as_deref()))
        }))
    }

    /// The standard introspection query leaves out deprecated inputs, and so does this form.
    fn inputs<'f>(
        &mut self,
        inputs: impl Iterator<Item = &'f Node<InputValueDefinition>>,
    ) -> Value {
        object(inputs.filter(|input| deprecation(&input.directives).is_none()).map(|input| {
            let mut schema = self.reference(&input.ty);
            if let Some(literal) = &input.default_value {
                schema["default"] =
                    Defaults::of(self.schema, self.options.id_type, literal, &input.ty);
            }
            (input.name.as_str(), &*input.ty, described(schema, input.description.as_deref()))
        }))
    }

    fn named(&mut self, name: &str) -> Value {
        self.used.insert(name.to_owned());
        json!({
            "$ref": self.root(name).map_or_else(|| format!("#/definitions/{name}"), |root| format!("#/properties/{root}")),
        })
    }

    fn reference(&mut self, ty: &Type) -> Value {
        let levels: Vec<_> =
            std::iter::successors(Some(ty), |ty| ty.is_list().then(|| ty.item_type())).collect();
        let mut schema = self.named(ty.inner_named_type());
        // In this form a `!` on an inner list holds for all that is inside it.
        if self.options.nullable_array_items
            && ty.is_list()
            && levels[1..].iter().all(|level| !level.is_non_null())
        {
            schema = json!({"anyOf": [schema, {"type": "null"}]});
        }
        levels[1..].iter().fold(schema, |items, _| json!({"type": "array", "items": items}))
    }
}

fn object<'f>(members: impl Iterator<Item = (&'f str, &'f Type, Value)>) -> Value {
    let (mut properties, mut required) = (Map::new(), Vec::new());
    for (name, ty, schema) in members {
        properties.insert(name.to_owned(), schema);
        required.extend(ty.is_non_null().then_some(name));
    }
    json!({"type": "object", "properties": properties, "required": required})
}
