//! GraphQL: a schema, and ready-made operations for its clients.

mod indexed;
mod operations;
mod plan;
mod sdl;
mod source;

use super::code::{GENERATED, Program, Ty};
use crate::config::GraphqlOptions;
use crate::finding::Finding;
use crate::output::Files;
use plan::{Planner, Style};

#[derive(Clone, Copy, PartialEq, Eq, Hash, clap::ValueEnum)]
pub(crate) enum Direction {
    Output,
    Input,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Naming {
    /// From titles, `$ref`s and fields, keeping enums and descriptions
    Readable,
    /// By position, as get-graphql-from-jsonschema has them
    Indexed,
}

pub(super) fn export(
    program: &Program,
    options: &GraphqlOptions,
    file: String,
    warnings: &mut Vec<Finding>,
) -> Files {
    let conventions = program.catalog.conventions.code;
    let style = Style { nullable_items: conventions.nullable_items, is_bare: false };
    let schema = Planner::new(program, style, warnings).whole();
    files(&sdl::write(&schema, Some(options.extend)), &schema, options, file)
}

/// For a catalog that was read from `schema`.
pub(super) fn export_source(
    schema: &apollo_compiler::Schema,
    options: &GraphqlOptions,
    file: String,
) -> Files {
    files(source::sdl(schema, options.extend).trim_end(), &source::outline(schema), options, file)
}

fn files(sdl: &str, schema: &plan::Schema, options: &GraphqlOptions, file: String) -> Files {
    let mut files = Files::default();
    files.insert(file, format!("# {GENERATED}\n\n{sdl}\n"));
    if options.operations {
        operations::write(schema, options, &mut files);
    }
    files
}

/// The first declaration of `program` and what it needs, as SDL; and the root's GraphQL type.
pub(crate) fn convert(
    mut program: Program,
    direction: Direction,
    naming: Naming,
    warnings: &mut Vec<Finding>,
) -> (String, String) {
    let is_bare = naming == Naming::Indexed;
    if is_bare {
        indexed::rename(&mut program);
    }
    let (schema, root) =
        Planner::new(&program, Style { nullable_items: is_bare, is_bare }, warnings)
            .rooted(&Ty::Named(0), direction);
    (sdl::write(&schema, None), root.to_string())
}
