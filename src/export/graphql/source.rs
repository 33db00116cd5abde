//! For a catalog that was read from GraphQL: that same schema, with nothing lost on the way.

use apollo_compiler::ast::{self, Definition, OperationType, Type};
use apollo_compiler::schema::{Component, ExtendedType};
use apollo_compiler::{Node, Schema};

use super::Direction;
use super::plan::{self, Entry, Form, Reference};
use super::sdl::EMPTY_QUERY;
use crate::model::OperationKind;

const ROOTS: [(OperationType, OperationKind); 3] = [
    (OperationType::Query, OperationKind::Query),
    (OperationType::Mutation, OperationKind::Mutation),
    (OperationType::Subscription, OperationKind::Subscription),
];

/// With `extend`, the root types are extensions.
pub(super) fn sdl(schema: &Schema, extend: bool) -> String {
    let text = schema.to_string();
    if !extend {
        let lacks_query = schema.root_operation(OperationType::Query).is_none()
            && !schema.types.contains_key("Query");
        return if lacks_query { format!("{EMPTY_QUERY}\n\n{text}") } else { text };
    }
    let mut document = ast::Document::parse(text, "").unwrap_or_else(|faulty| faulty.partial);
    let is_root = |name: &apollo_compiler::Name| {
        ROOTS.iter().any(|(root, _)| schema.root_operation(*root) == Some(name))
    };
    let as_extension = |definition: &Definition| {
        let object =
            definition.as_object_type_definition().filter(|object| is_root(&object.name))?;
        let ast::ObjectTypeDefinition { name, implements_interfaces, directives, fields, .. } =
            object.as_ref().clone();
        Some(Definition::ObjectTypeExtension(Node::new(ast::ObjectTypeExtension {
            name,
            implements_interfaces,
            directives,
            fields,
        })))
    };
    let own =
        document.definitions.iter().filter(|one| !matches!(one, Definition::SchemaDefinition(_)));
    document.definitions =
        own.map(|one| as_extension(one).unwrap_or_else(|| one.clone())).collect();
    document.to_string()
}

/// As much of `schema` as operations are written from.
pub(super) fn outline(schema: &Schema) -> plan::Schema {
    let mut outline = plan::Schema::default();
    for (name, ty) in &schema.types {
        let form = match ty {
            ExtendedType::Object(object) => {
                Form::Object(Direction::Output, object.fields.values().map(field).collect())
            }
            ExtendedType::Interface(interface) => {
                Form::Object(Direction::Output, interface.fields.values().map(field).collect())
            }
            ExtendedType::InputObject(input) => Form::Object(
                Direction::Input,
                input.fields.values().map(|one| value(one)).collect(),
            ),
            ExtendedType::Union(union) => {
                Form::Union(union.members.iter().map(|member| member.to_string()).collect())
            }
            ExtendedType::Enum(_) | ExtendedType::Scalar(_) => Form::Scalar,
        };
        outline.types.insert(name.to_string(), (String::new(), form));
    }
    for (root, kind) in ROOTS {
        if let Some(object) = schema.root_operation(root).and_then(|name| schema.get_object(name)) {
            outline.roots.insert(kind, object.fields.values().map(field).collect());
        }
    }
    outline
}

fn field(field: &Component<ast::FieldDefinition>) -> Entry {
    Entry {
        name: field.name.to_string(),
        ty: Some(reference(&field.ty)),
        arguments: field.arguments.iter().map(|one| value(one)).collect(),
        has_client: true,
        ..Entry::default()
    }
}

fn value(value: &ast::InputValueDefinition) -> Entry {
    let default =
        value.default_value.as_ref().map(|literal| literal.serialize().no_indent().to_string());
    Entry {
        name: value.name.to_string(),
        ty: Some(reference(&value.ty)),
        default,
        ..Entry::default()
    }
}

fn reference(ty: &Type) -> Reference {
    let nullable = match ty {
        Type::Named(name) | Type::NonNullNamed(name) => Reference::Named(name.to_string()),
        Type::List(item) | Type::NonNullList(item) => Reference::List(Box::new(reference(item))),
    };
    if ty.is_non_null() { Reference::NonNull(Box::new(nullable)) } else { nullable }
}
