//! GraphQL: SDL files, or the JSON of an introspection query.

use std::sync::Arc;

use apollo_compiler::ast::OperationType;
use apollo_compiler::schema::ExtendedType;
use serde_json::{Map, json};

use super::node::Report;
use super::scan::File;
use super::{Input, Reading};
pub(super) use crate::graphql::is_introspection;
use crate::graphql::{self, Data};
use crate::model::{
    CodeConventions, Conventions, DefinitionData, Kind, Operation, OperationKind, TypeData, Version,
};
use crate::naming::GENERATED;
use crate::schema::{Draft, Location, Resolver};
use crate::source::{Document, SourcePath};

pub(super) fn sdl_files(input: &Input) -> Vec<SourcePath> {
    let all = input.folders.iter().flat_map(|folder| input.sources.files(folder).0);
    all.filter(|path| graphql::is_sdl_file(path) && !input.config.excludes(path)).collect()
}

pub(super) fn read(input: &Input, files: Vec<File>, report: &Report) -> Reading {
    let mut findings = report.borrow_mut();
    let mut texts: Vec<_> = sdl_files(input)
        .iter()
        .filter_map(|path| input.sources.text(path).map_err(|f| findings.push(f)).ok())
        .collect();
    // What was exported from the schema is no part of it.
    let is_exported =
        |text: &crate::source::Text| text.content.starts_with(&format!("# {GENERATED}"));
    if !texts.iter().all(is_exported) {
        texts.retain(|text| !is_exported(text));
    }
    // An introspection result that lies beside SDL was made from it.
    for file in files
        .into_iter()
        .filter(|file| file.path.extension() == "json")
        .take(if texts.is_empty() { usize::MAX } else { 0 })
    {
        match file.document {
            Ok(document) => texts
                .extend(is_introspection(&document.value).then(|| document.text.as_ref().clone())),
            Err(finding) => findings.push(finding),
        }
    }
    let before = findings.len();
    let schema = graphql::parse(&texts, &input.sources.limits, &mut findings);
    let mut reading = Reading {
        conventions: Conventions {
            keywords: &["x-arguments"],
            code: CodeConventions { closes_records: true, ..Default::default() },
            ..Conventions::default()
        },
        ..Reading::default()
    };
    if findings.len() > before {
        return reading;
    }

    let writer = Data {
        schema: &schema,
        options: graphql::Options::default(),
        prefix: "",
        is_complete: true,
    };
    let mut resolver = Resolver::new(input.sources, input.folders);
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
        }
        let document =
            Document::made_from(text, json!({"$schema": Draft::V2020.uri(), "$defs": definitions}));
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
                ..DefinitionData::new(Version::none(), at(&name))
            };
            let (group, category) = classify(ty, !definition.operations.is_empty());
            let own = TypeData::new(name, Kind::Plain, Some(group.to_owned()), vec![definition]);
            reading.types.push(TypeData { category: Some(category.to_owned()), ..own });
        }
    }
    reading.types.sort_by(|a, b| a.name.cmp(&b.name));
    reading.schemas = resolver.finish(&mut findings);
    reading
}

/// The fields of `ty`, if it is a root type.
fn root_fields<'a>(
    writer: &Data,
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
