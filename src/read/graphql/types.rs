//! Turns the types of a GraphQL schema into JSON Schemas, and into the types of the model.
//!
//! Each GraphQL file becomes one document. Under its `$defs`, `Order` is the schema of that type,
//! `Query.order` is the signature of that operation, and `Order.lines` holds the arguments of that
//! field.

use std::sync::Arc;

use apollo_compiler::Schema;
use apollo_compiler::ast::{FieldDefinition, OperationType};
use apollo_compiler::schema::ExtendedType;
use serde_json::{Map, Value, json};

use super::conventions;
use crate::graphql::{self, DataWriter, Purpose};
use crate::model::{
    DefinitionData, FieldArguments, Kind, Operation, OperationKind, TypeData, Version,
};
use crate::schema::{DocumentId, Draft, Location, Resolver};
use crate::source::{Document, Text};

/// Translates the types of one schema.
pub(super) struct TypeTranslator<'a> {
    schema: &'a Schema,
    writer: DataWriter<'a>,
}

impl<'a> TypeTranslator<'a> {
    pub(super) fn new(schema: &'a Schema) -> Self {
        let writer = DataWriter {
            schema,
            options: graphql::Options::default(),
            // A `$ref` is just a type's name, which the resolver knows as an alias.
            ref_prefix: "",
            purpose: Purpose::Documentation,
        };
        TypeTranslator { schema, writer }
    }

    /// Adds the document for one file to `resolver`, and returns the types that the file defines.
    /// `file_index` is the index of `text` among the texts that the schema was parsed from.
    pub(super) fn add_file(
        &self,
        file_index: usize,
        text: Text,
        resolver: &mut Resolver,
    ) -> Vec<TypeData> {
        let graphql_types = self.types_in_file(file_index);
        let value = self.json_schema(&graphql_types);
        let document = resolver.add(Arc::new(Document::from_value(text, value)));

        let mut types = Vec::new();
        for ty in graphql_types {
            resolver.alias(ty.name().to_string(), location(document, ty.name()));
            types.push(self.model_type(ty, document));
        }
        types
    }

    fn types_in_file(&self, file_index: usize) -> Vec<&'a ExtendedType> {
        // The parser was given each file's index in the place of its path.
        let wanted = file_index.to_string();
        let types = self.schema.types.values();
        types.filter(|ty| !ty.is_built_in() && self.file_of(ty) == Some(&wanted)).collect()
    }

    /// Returns the name by which the parser knows the file that defines `ty`.
    fn file_of(&self, ty: &ExtendedType) -> Option<&'a str> {
        let span = ty.name().location()?;
        self.schema.sources.get(&span.file_id())?.path().to_str()
    }

    /// Returns the document that has the schemas of `types`.
    fn json_schema(&self, types: &[&ExtendedType]) -> Value {
        let mut definitions = Map::new();
        for ty in types {
            definitions.insert(ty.name().to_string(), self.writer.definition(ty));

            let is_root = self.operation_kind(ty).is_some();
            for field in fields(ty) {
                if is_root {
                    definitions.insert(field_key(ty, field), self.writer.signature(field));
                } else if !field.arguments.is_empty() {
                    let arguments = self.writer.inputs(field.arguments.iter());
                    definitions.insert(field_key(ty, field), arguments);
                }
            }
        }
        json!({"$schema": Draft::V2020.uri(), "$defs": definitions})
    }

    /// Returns the model's record of `ty`, whose schemas are in `document`.
    fn model_type(&self, ty: &ExtendedType, document: DocumentId) -> TypeData {
        let mut definition = DefinitionData::new(Version::none(), location(document, ty.name()));

        let operation_kind = self.operation_kind(ty);
        for field in fields(ty) {
            if let Some(kind) = operation_kind {
                definition.operations.push(Operation {
                    name: field.name.to_string(),
                    kind,
                    signature: location(document, &field_key(ty, field)),
                    has_client: true,
                    hides_arguments: false,
                });
            } else if !field.arguments.is_empty() {
                definition.arguments.push(FieldArguments {
                    field: field.name.to_string(),
                    schema: location(document, &field_key(ty, field)),
                });
            }
        }

        let (group, category) = if definition.operations.is_empty() {
            group_and_category(ty)
        } else {
            ("Entry points", "Root type")
        };
        let name = ty.name().to_string();
        TypeData {
            category: Some(category.to_owned()),
            conventions: conventions(),
            ..TypeData::new(name, Kind::Plain, Some(group.to_owned()), vec![definition])
        }
    }

    /// Returns the kind of operation that the fields of `ty` are, if it is one of the root types.
    fn operation_kind(&self, ty: &ExtendedType) -> Option<OperationKind> {
        if !ty.is_object() {
            return None;
        }
        let roots = [
            (OperationType::Query, OperationKind::Query),
            (OperationType::Mutation, OperationKind::Mutation),
            (OperationType::Subscription, OperationKind::Subscription),
        ];
        let (_, kind) = roots
            .into_iter()
            .find(|(root, _)| self.schema.root_operation(*root) == Some(ty.name()))?;
        Some(kind)
    }
}

/// Returns the fields of an object or an interface. No other type has fields that take arguments.
fn fields(ty: &ExtendedType) -> impl Iterator<Item = &FieldDefinition> {
    let fields = match ty {
        ExtendedType::Object(object) => Some(&object.fields),
        ExtendedType::Interface(interface) => Some(&interface.fields),
        _ => None,
    };
    fields.into_iter().flat_map(|fields| fields.values()).map(|field| &*field.node)
}

/// Returns the key under `$defs` of a field's signature or arguments.
fn field_key(ty: &ExtendedType, field: &FieldDefinition) -> String {
    format!("{}.{}", ty.name(), field.name)
}

fn location(document: DocumentId, key: &str) -> Location {
    Location { document, pointer: format!("/$defs/{key}") }
}

/// Returns the group that a type is listed in, and the word for what it is.
fn group_and_category(ty: &ExtendedType) -> (&'static str, &'static str) {
    match ty {
        ExtendedType::Object(_) => ("Objects", "Object"),
        ExtendedType::Interface(_) => ("Interfaces", "Interface"),
        ExtendedType::Union(_) => ("Unions", "Union"),
        ExtendedType::Enum(_) => ("Enums", "Enum"),
        ExtendedType::InputObject(_) => ("Inputs", "Input"),
        ExtendedType::Scalar(_) => ("Scalars", "Scalar"),
    }
}
