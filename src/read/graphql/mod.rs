//! Reads a GraphQL schema, from SDL files or from the JSON of an introspection query.
//!
//! `format.rs` finds the files. This file parses them as one schema, and `types.rs` turns each of
//! its types into a JSON Schema, with the help of the crate's `graphql` module.

mod format;
mod types;

use std::collections::HashMap;

use apollo_compiler::Schema;
use apollo_compiler::schema::ExtendedType;

use super::found::FoundSchema;
use super::reader::{Context, Reader};
use crate::finding::{Code, Finding};
use crate::graphql;
use crate::inventory::File;
use crate::model::{CodeConventions, Conventions, TypeData, TypeId};
use crate::schema::Resolver;
use types::TypeTranslator;

pub(super) struct Graphql;

/// GraphQL's types do not depend on any resolved `$ref`, so `add_documents` makes them at once and
/// `read_types` has nothing left to do.
impl Reader for Graphql {
    fn add_documents(
        &self,
        files: &[&File],
        resolver: &mut Resolver,
        context: &mut Context,
    ) -> Vec<FoundSchema> {
        if !files.is_empty() {
            read(files, resolver, context);
        }
        Vec::new()
    }
}

fn read(files: &[&File], resolver: &mut Resolver, context: &mut Context) {
    let sources = context.input.sources;
    let definition_count =
        context.inventory.files.iter().filter(|file| file.is_definition()).count();
    let is_only_format = definition_count == files.len();

    let mut texts = Vec::new();
    let mut errors = Vec::new();
    for file in files {
        match sources.text(&file.path) {
            Ok(text) => texts.push(text),
            Err(error) => errors.push(error),
        }
    }
    let schema = graphql::parse(&texts, &sources.limits, &mut errors);
    if !errors.is_empty() {
        let findings = if is_only_format { errors } else { vec![skipped_warning(&errors[0])] };
        context.report.borrow_mut().extend(findings);
        return;
    }

    let translator = TypeTranslator::new(&schema);
    let mut types = Vec::new();
    for (file_index, text) in texts.into_iter().enumerate() {
        types.extend(translator.add_file(file_index, text, resolver));
    }
    types.sort_by(|a, b| a.name.cmp(&b.name));

    let reading = &mut context.reading;
    link_interfaces(&schema, &mut types, reading.types.len());
    reading.types.extend(types);
    if is_only_format {
        reading.conventions = conventions();
        reading.source_schema = Some(Box::new(schema));
    }
}

/// Turns an error into a warning, for a project that has definitions in other formats too. Its
/// GraphQL may be a client's queries, or a part of a schema that is kept elsewhere.
fn skipped_warning(error: &Finding) -> Finding {
    let hint =
        "the GraphQL files are skipped; correct this, or list them under `exclude` in site.toml";
    error.clone().recoded(Code::SkippedFile).help(hint)
}

fn conventions() -> Conventions {
    Conventions {
        keywords: &["x-arguments"],
        modules_are_groups: true,
        code: CodeConventions { closes_records: true, ..Default::default() },
        ..Conventions::default()
    }
}

/// Records which interfaces each of `types` implements. `first_id` is the id of the first of them.
fn link_interfaces(schema: &Schema, types: &mut [TypeData], first_id: usize) {
    let ids: HashMap<_, _> = types
        .iter()
        .enumerate()
        .map(|(index, ty)| (ty.name.clone(), TypeId(first_id + index)))
        .collect();

    for ty in types {
        let interfaces = match schema.types.get(ty.name.as_str()) {
            Some(ExtendedType::Object(object)) => &object.implements_interfaces,
            Some(ExtendedType::Interface(interface)) => &interface.implements_interfaces,
            _ => continue,
        };
        ty.definitions[0].implements =
            interfaces.iter().filter_map(|name| ids.get(name.as_str()).copied()).collect();
    }
}
