//! Writes a GraphQL schema as a JSON Schema of call signatures.
//!
//! Each field becomes an object with two properties: `return` for its result, and `arguments`. This
//! is the form that the npm package graphql-2-json-schema writes. Its users have code that depends
//! on it, so the details here follow that package, even where they are odd.

use std::collections::BTreeSet;

use apollo_compiler::Node;
use apollo_compiler::ast::{
    Definition, Document, FieldDefinition, InputValueDefinition, OperationType, Type,
};
use apollo_compiler::schema::{EnumType, ExtendedType, Schema};
use serde_json::{Map, Value, json};

use super::annotations::{deprecation_reason, with_description};
use super::defaults::default_value;
use super::options::{Options, is_internal};
use crate::schema::Draft;

/// Servers have added these to the introspection types since the edition of GraphQL that our parser
/// knows.
const NEWER_INTERNALS: &str = "
    type __Schema { directives(includeDeprecated: Boolean! = false): [__Directive!]! }
    type __Type { isOneOf: Boolean }
    type __Directive { isDeprecated: Boolean!, deprecationReason: String }
    enum __DirectiveLocation { DIRECTIVE_DEFINITION }";

/// Returns one JSON Schema document for all of `schema`. The query and mutation types are under its
/// `properties`, and all other types are under its `definitions`.
pub(crate) fn calls_schema(schema: &Schema, options: Options) -> Value {
    let schema = &with_newer_internals(schema.clone());
    let mut writer = CallsWriter { schema, options, used_types: types_always_used(schema) };

    let mut roots = Map::new();
    let mut definitions = Map::new();
    for (name, ty) in &schema.types {
        if is_internal(name) && !options.keep_internals {
            continue;
        }

        let description = ty.description().map(|text| &**text);
        let mut definition = with_description(writer.definition(ty), description);
        if let Some(root_key) = writer.root_key(name) {
            definition["required"] = json!([]);
            roots.insert(root_key.to_owned(), definition);
        } else {
            definitions.insert(name.to_string(), definition);
        }
    }

    // A built-in scalar is listed only if something uses it.
    definitions.retain(|name, _| {
        let is_built_in_scalar = schema.types[name.as_str()].is_built_in() && !is_internal(name);
        !is_built_in_scalar || writer.used_types.contains(name)
    });

    json!({"$schema": Draft::V6.uri(), "properties": roots, "definitions": definitions})
}

/// Returns the types that count as used even if no written type has them. The introspection types
/// use `String` and `Boolean`, and directives use the types of their arguments.
fn types_always_used(schema: &Schema) -> BTreeSet<String> {
    let mut names = BTreeSet::from(["String".to_owned(), "Boolean".to_owned()]);
    for directive in schema.directive_definitions.values() {
        for argument in &directive.arguments {
            names.insert(argument.ty.inner_named_type().to_string());
        }
    }
    names
}

/// Returns `schema` with its introspection types as a current server would report them.
fn with_newer_internals(mut schema: Schema) -> Schema {
    let additions = Document::parse(NEWER_INTERNALS, "internals").expect("constant SDL");
    for addition in additions.definitions {
        let existing = addition.name().and_then(|name| schema.types.get_mut(name));
        match (existing, &addition) {
            (Some(ExtendedType::Object(ty)), Definition::ObjectTypeDefinition(added)) => {
                for field in &added.fields {
                    ty.make_mut().fields.insert(field.name.clone(), field.clone().into());
                }
            }
            (Some(ExtendedType::Enum(ty)), Definition::EnumTypeDefinition(added)) => {
                for value in &added.values {
                    ty.make_mut().values.insert(value.value.clone(), value.clone().into());
                }
            }
            _ => {}
        }
    }

    // In graphql-js, `isRepeatable` is the third field, before `locations`. The order shows in
    // `required`.
    if let Some(ExtendedType::Object(directive)) = schema.types.get_mut("__Directive") {
        let fields = &mut directive.make_mut().fields;
        if let Some(index) = fields.get_index_of("isRepeatable") {
            fields.move_index(index, 2);
        }
    }
    schema
}

/// Writes the types of one schema, and notes which types they refer to.
struct CallsWriter<'a> {
    schema: &'a Schema,
    options: Options,
    used_types: BTreeSet<String>,
}

impl CallsWriter<'_> {
    /// Returns the key under the document's `properties` if `type_name` is the query or the
    /// mutation type. The key is the same whatever the schema calls that type.
    fn root_key(&self, type_name: &str) -> Option<&'static str> {
        for (operation, key) in
            [(OperationType::Query, "Query"), (OperationType::Mutation, "Mutation")]
        {
            if self.schema.root_operation(operation).is_some_and(|root| root == type_name) {
                return Some(key);
            }
        }
        None
    }

    /// Returns the schema of a named type, without its description.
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
                let members: Vec<Value> =
                    union.members.iter().map(|member| self.reference(member)).collect();
                json!({"oneOf": members})
            }
            ExtendedType::Enum(enum_type) => enum_definition(enum_type),
            ExtendedType::Scalar(scalar) => self.scalar_definition(&scalar.name),
        }
    }

    fn scalar_definition(&self, name: &str) -> Value {
        let json_type = match name {
            "String" => json!("string"),
            "Boolean" => json!("boolean"),
            "Int" | "Float" => json!("number"),
            "ID" => self.options.id_type.json_type(),
            _ => json!("object"),
        };
        json!({"type": json_type, "title": name})
    }

    /// Returns an object schema that has the signature of each of `fields`.
    fn fields<'f>(&mut self, fields: impl Iterator<Item = &'f Node<FieldDefinition>>) -> Value {
        let mut properties = Map::new();
        let mut required = Vec::new();
        for field in fields {
            let parts = json!({
                "return": self.type_schema(&field.ty),
                "arguments": self.inputs(field.arguments.iter()),
            });
            let signature = json!({"type": "object", "properties": parts, "required": []});
            let signature = with_description(signature, field.description.as_deref());

            properties.insert(field.name.to_string(), signature);
            if field.ty.is_non_null() {
                required.push(field.name.as_str());
            }
        }
        json!({"type": "object", "properties": properties, "required": required})
    }

    /// Returns an object schema for the arguments of a field, or for the fields of an input type.
    fn inputs<'f>(
        &mut self,
        inputs: impl Iterator<Item = &'f Node<InputValueDefinition>>,
    ) -> Value {
        let mut properties = Map::new();
        let mut required = Vec::new();
        for input in inputs {
            // The standard introspection query leaves out deprecated inputs, and so does this form.
            if deprecation_reason(&input.directives).is_some() {
                continue;
            }

            let mut schema = self.type_schema(&input.ty);
            if let Some(default) = default_value(input, self.schema, self.options.id_type) {
                schema["default"] = default;
            }
            let schema = with_description(schema, input.description.as_deref());

            properties.insert(input.name.to_string(), schema);
            if input.ty.is_non_null() {
                required.push(input.name.as_str());
            }
        }
        json!({"type": "object", "properties": properties, "required": required})
    }

    /// Returns the schema for a use of a type, such as `[[User]!]`.
    fn type_schema(&mut self, ty: &Type) -> Value {
        // In this form, a `!` on an inner list also holds for everything inside that list. So the
        // items of `[[User]!]` are never null, even with `nullable_array_items`.
        let mut list_depth = 0;
        let mut has_inner_non_null = false;
        let mut level = ty;
        while level.is_list() {
            level = level.item_type();
            list_depth += 1;
            has_inner_non_null |= level.is_non_null();
        }

        let mut schema = self.reference(ty.inner_named_type());
        if self.options.nullable_array_items && ty.is_list() && !has_inner_non_null {
            schema = json!({"anyOf": [schema, {"type": "null"}]});
        }
        for _ in 0..list_depth {
            schema = json!({"type": "array", "items": schema});
        }
        schema
    }

    /// Returns a `$ref` to a named type, and notes that the type is used.
    fn reference(&mut self, type_name: &str) -> Value {
        self.used_types.insert(type_name.to_owned());

        match self.root_key(type_name) {
            Some(root_key) => json!({"$ref": format!("#/properties/{root_key}")}),
            None => json!({"$ref": format!("#/definitions/{type_name}")}),
        }
    }
}

/// Returns the schema of an enum. Each value is an option of its own, so that it can be described.
fn enum_definition(enum_type: &EnumType) -> Value {
    let mut options = Vec::new();
    for (name, value) in &enum_type.values {
        let description = value.description.as_deref().filter(|text| !text.is_empty());
        let option = json!({"enum": [name.as_str()], "title": description.unwrap_or(name)});
        options.push(with_description(option, description));
    }
    json!({"type": "string", "anyOf": options})
}
