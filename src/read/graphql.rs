//! GraphQL: SDL files, or the JSON of an introspection query.

use std::collections::HashMap;
use std::sync::Arc;

use apollo_compiler::ast::OperationType;
use apollo_compiler::schema::ExtendedType;
use serde_json::{Map, json};

use super::node::Report;
use crate::config::Dialect;
use crate::finding::Code;
use crate::graphql::{self, DataWriter, Purpose};
use crate::inventory::{Input, Inventory, Role};
use crate::model::{
    CodeConventions, Conventions, DefinitionData, FieldArguments, Kind, Operation, OperationKind,
    Reading, TypeData, TypeId, Version,
};
use crate::schema::{Draft, Location, Resolver};
use crate::source::Document;

pub(super) fn read(
    input: &Input,
    inventory: &Inventory,
    resolver: &mut Resolver,
    reading: &mut Reading,
    report: &Report,
) {
    let mut findings = Vec::new();
    let texts = inventory.definitions(Dialect::Graphql).map(|file| input.sources.text(&file.path));
    let texts: Vec<_> =
        texts.filter_map(|text| text.map_err(|fault| findings.push(fault)).ok()).collect();
    if texts.is_empty() && findings.is_empty() {
        return;
    }
    let schema = graphql::parse(&texts, &input.sources.limits, &mut findings);
    let is_alone = inventory
        .files
        .iter()
        .all(|file| !matches!(file.role, Role::Definition(format) if format != Dialect::Graphql));
    if let Some(first) = findings.first() {
        // Beside other schemas, it may be a client's queries or a part of a schema kept elsewhere.
        let skipped = first.clone().recoded(Code::SkippedFile).help("the GraphQL files are skipped; correct this, or list them under `exclude` in site.toml");
        return report.borrow_mut().extend(if is_alone { findings } else { vec![skipped] });
    }
    let conventions = Conventions {
        keywords: &["x-arguments"],
        modules_are_groups: true,
        code: CodeConventions { closes_records: true, ..Default::default() },
        ..Conventions::default()
    };
    if is_alone {
        reading.conventions = conventions;
    }
    let first = reading.types.len();

    let writer = DataWriter {
        schema: &schema,
        options: graphql::Options::default(),
        ref_prefix: "",
        purpose: Purpose::Documentation,
    };
    for (index, text) in texts.into_iter().enumerate() {
        let is_here = |ty: &&ExtendedType| {
            let file = ty.name().location().and_then(|span| schema.sources.get(&span.file_id()));
            !ty.is_built_in()
                && file.is_some_and(|file| file.path().to_str() == Some(&index.to_string()))
        };
        let types: Vec<_> = schema.types.values().filter(is_here).collect();
        let mut definitions = Map::new();
        for ty in &types {
            definitions.insert(ty.name().to_string(), writer.definition(ty));
            definitions.extend(root_fields(&writer, ty).map(|(_, field)| {
                (format!("{}.{}", ty.name(), field.name), writer.signature(field))
            }));
            definitions.extend(fields_with_arguments(&writer, ty).map(|field| {
                (format!("{}.{}", ty.name(), field.name), writer.inputs(field.arguments.iter()))
            }));
        }
        let document = Document::from_value(
            text,
            json!({"$schema": Draft::V2020.uri(), "$defs": definitions}),
        );
        let document = resolver.add(Arc::new(document));
        let at = |name: &str| Location { document, pointer: format!("/$defs/{name}") };
        for ty in types {
            let name = ty.name().to_string();
            resolver.alias(name.clone(), at(&name));
            let operations = root_fields(&writer, ty).map(|(kind, field)| Operation {
                name: field.name.to_string(),
                kind,
                signature: at(&format!("{name}.{}", field.name)),
                has_client: true,
                hides_arguments: false,
            });
            let definition = DefinitionData {
                operations: operations.collect(),
                arguments: fields_with_arguments(&writer, ty)
                    .map(|field| FieldArguments {
                        field: field.name.to_string(),
                        schema: at(&format!("{name}.{}", field.name)),
                    })
                    .collect(),
                ..DefinitionData::new(Version::none(), at(&name))
            };
            let (group, category) = classify(ty, !definition.operations.is_empty());
            let own = TypeData::new(name, Kind::Plain, Some(group.to_owned()), vec![definition]);
            reading.types.push(TypeData {
                category: Some(category.to_owned()),
                conventions,
                ..own
            });
        }
    }
    reading.types[first..].sort_by(|a, b| a.name.cmp(&b.name));
    let ids: HashMap<_, _> = (first..reading.types.len())
        .map(|index| (reading.types[index].name.clone(), TypeId(index)))
        .collect();
    for ty in &mut reading.types[first..] {
        let interfaces = match schema.types.get(ty.name.as_str()) {
            Some(ExtendedType::Object(object)) => &object.implements_interfaces,
            Some(ExtendedType::Interface(interface)) => &interface.implements_interfaces,
            _ => continue,
        };
        ty.definitions[0].implements =
            interfaces.iter().filter_map(|name| ids.get(name.as_str()).copied()).collect();
    }
    reading.graphql = is_alone.then_some(schema);
}

/// The fields of `ty`, if it is a root type.
fn root_fields<'a>(
    writer: &DataWriter,
    ty: &'a ExtendedType,
) -> impl Iterator<Item = (OperationKind, &'a apollo_compiler::ast::FieldDefinition)> + use<'a> {
    let roots = [
        (OperationType::Query, OperationKind::Query),
        (OperationType::Mutation, OperationKind::Mutation),
        (OperationType::Subscription, OperationKind::Subscription),
    ];
    let kind =
        roots.into_iter().find(|(root, _)| writer.schema.root_operation(*root) == Some(ty.name()));
    let root = kind.zip(ty.as_object()).into_iter();
    root.flat_map(|((_, kind), object)| {
        object.fields.values().map(move |field| (kind, &*field.node))
    })
}

/// Those of a root type are operations instead.
fn fields_with_arguments<'a>(
    writer: &DataWriter,
    ty: &'a ExtendedType,
) -> impl Iterator<Item = &'a apollo_compiler::ast::FieldDefinition> + use<'a> {
    let fields = match ty {
        _ if root_fields(writer, ty).next().is_some() => None,
        ExtendedType::Object(object) => Some(&object.fields),
        ExtendedType::Interface(interface) => Some(&interface.fields),
        _ => None,
    };
    fields
        .into_iter()
        .flat_map(|all| all.values())
        .map(|field| &*field.node)
        .filter(|field| !field.arguments.is_empty())
}

/// A type's group, and what it is.
fn classify(ty: &ExtendedType, is_root: bool) -> (&'static str, &'static str) {
    match ty {
        _ if is_root => ("Entry points", "Root type"),
        ExtendedType::Object(_) => ("Objects", "Object"),
        ExtendedType::Interface(_) => ("Interfaces", "Interface"),
        ExtendedType::Union(_) => ("Unions", "Union"),
        ExtendedType::Enum(_) => ("Enums", "Enum"),
        ExtendedType::InputObject(_) => ("Inputs", "Input"),
        ExtendedType::Scalar(_) => ("Scalars", "Scalar"),
    }
}
