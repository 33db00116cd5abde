//! A project whose input is GraphQL is exported as that same schema. This file prints it from its
//! parsed form, so the input's layout and `#` comments are not kept. Going through JSON Schema and
//! back would lose such things as interfaces and directives.

use apollo_compiler::ast::{self, Definition, OperationType, Type};
use apollo_compiler::schema::{Component, ExtendedType};
use apollo_compiler::{Node, Schema as OriginalSchema};

use super::schema::{Direction, Entry, Form, Schema, TypeDefinition, TypeRef};
use super::sdl::{EMPTY_QUERY, RootForm};
use crate::model::OperationKind;

/// Each kind of root type, as apollo-compiler names it and as the catalog does.
const ROOTS: [(OperationType, OperationKind); 3] = [
    (OperationType::Query, OperationKind::Query),
    (OperationType::Mutation, OperationKind::Mutation),
    (OperationType::Subscription, OperationKind::Subscription),
];

/// Returns `original` as SDL, without a line break at its end.
pub(super) fn write(original: &OriginalSchema, root_form: RootForm) -> String {
    let text = match root_form {
        RootForm::Extension => with_roots_as_extensions(original).to_string(),
        RootForm::Definition if has_query(original) => original.to_string(),
        RootForm::Definition => format!("{EMPTY_QUERY}\n\n{original}"),
    };
    text.trim_end().to_owned()
}

fn has_query(original: &OriginalSchema) -> bool {
    original.root_operation(OperationType::Query).is_some() || original.types.contains_key("Query")
}

/// Returns `original` as a part of another schema. The other schema has the `schema { … }` block
/// and the root types, which `original` only extends.
fn with_roots_as_extensions(original: &OriginalSchema) -> ast::Document {
    let mut document =
        ast::Document::parse(original.to_string(), "").unwrap_or_else(|invalid| invalid.partial);
    document
        .definitions
        .retain(|definition| !matches!(definition, Definition::SchemaDefinition(_)));

    for definition in &mut document.definitions {
        if let Definition::ObjectTypeDefinition(object) = definition
            && ROOTS.iter().any(|(root, _)| original.root_operation(*root) == Some(&object.name))
        {
            let extension = ast::ObjectTypeExtension {
                name: object.name.clone(),
                implements_interfaces: object.implements_interfaces.clone(),
                directives: object.directives.clone(),
                fields: object.fields.clone(),
            };
            *definition = Definition::ObjectTypeExtension(Node::new(extension));
        }
    }
    document
}

/// Converts `original` to our own `Schema`, with only what is needed to write client operations. It
/// has no descriptions, directives or enum values.
pub(super) fn schema_for_operations(original: &OriginalSchema) -> Schema {
    let mut schema = Schema::default();
    for (name, ty) in &original.types {
        let definition = TypeDefinition { doc: String::new(), form: form_of(ty) };
        schema.types.insert(name.to_string(), definition);
    }

    for (root, kind) in ROOTS {
        if let Some(name) = original.root_operation(root)
            && let Some(object) = original.get_object(name)
        {
            schema.roots.insert(kind, object.fields.values().map(output_field).collect());
        }
    }
    schema
}

fn form_of(ty: &ExtendedType) -> Form {
    match ty {
        ExtendedType::Object(object) => {
            Form::Object(Direction::Output, object.fields.values().map(output_field).collect())
        }
        ExtendedType::Interface(interface) => {
            Form::Object(Direction::Output, interface.fields.values().map(output_field).collect())
        }
        ExtendedType::InputObject(input) => {
            let fields = input.fields.values().map(|field| input_value(field));
            Form::Object(Direction::Input, fields.collect())
        }
        ExtendedType::Union(union) => {
            Form::Union(union.members.iter().map(|member| member.to_string()).collect())
        }
        // An operation selects nothing inside an enum, so its values do not matter.
        ExtendedType::Enum(_) | ExtendedType::Scalar(_) => Form::Scalar,
    }
}

fn output_field(field: &Component<ast::FieldDefinition>) -> Entry {
    Entry {
        name: field.name.to_string(),
        ty: Some(type_ref(&field.ty)),
        arguments: field.arguments.iter().map(|argument| input_value(argument)).collect(),
        has_client: true,
        ..Entry::default()
    }
}

/// Returns the entry for an argument, or for a field of an input.
fn input_value(value: &ast::InputValueDefinition) -> Entry {
    let default = value.default_value.as_ref();
    Entry {
        name: value.name.to_string(),
        ty: Some(type_ref(&value.ty)),
        default: default.map(|literal| literal.serialize().no_indent().to_string()),
        ..Entry::default()
    }
}

fn type_ref(ty: &Type) -> TypeRef {
    let nullable = match ty {
        Type::Named(name) | Type::NonNullNamed(name) => TypeRef::Named(name.to_string()),
        Type::List(item) | Type::NonNullList(item) => TypeRef::List(Box::new(type_ref(item))),
    };
    if ty.is_non_null() { nullable.into_non_null() } else { nullable }
}
