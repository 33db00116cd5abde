//! The target `graphql` writes a GraphQL schema. With `--operations`, it also writes a ready-made
//! client operation for each field of `Query`, `Mutation` and `Subscription`, unless the field's
//! definition opts out with `query: false`.
//!
//! It works in two steps. `planner/` decides which GraphQL types there are, as the data in
//! `schema.rs`, and `sdl.rs` writes them as text. A project whose input is GraphQL skips both
//! steps: `original.rs` prints the parsed input again. `operations.rs` writes the operations in
//! either case.
//!
//! `convert.rs` uses the same two steps for the command `eventbook convert`.

mod convert;
mod operations;
mod options;
mod original;
mod planner;
mod schema;
mod sdl;

pub(crate) use convert::{Conversion, Naming, convert};
pub(crate) use schema::Direction;

use super::flags::{Flag, FlagValues};
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles, file_stem};
use crate::config::{ExportConfig, OptionsType};
use crate::finding::Result;
use crate::model::Catalog;
use crate::output::Files;
use crate::source::GENERATED;
use options::GraphqlOptions;
use planner::{Planner, Style};
use schema::Schema;

pub(super) struct GraphqlTarget;

impl ExportTarget for GraphqlTarget {
    fn name(&self) -> &'static str {
        "graphql"
    }

    fn title(&self) -> &str {
        "GraphQL"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let catalog = context.view.catalog;
        let options = GraphqlOptions::with_flags(&context.config.export, &context.flags);

        let schema;
        let text;
        if let Some(source) = catalog.source_schema::<apollo_compiler::Schema>() {
            // Here `schema` serves only to write the client operations.
            schema = original::schema_for_operations(source);
            text = original::write(source, options.root_form());
        } else {
            schema = plan(context);
            text = sdl::write_schema(&schema, options.root_form());
        }

        let mut files = Files::default();
        let name = file_name(catalog, &context.flags, &context.config.export);
        files.insert(name, format!("# {GENERATED}\n\n{text}\n"));
        if options.operations {
            operations::write(&schema, &options, &mut files);
        }
        Ok(files)
    }

    fn options_type(&self) -> Option<OptionsType> {
        Some(OptionsType::of::<GraphqlOptions>())
    }

    fn flags(&self) -> &'static [Flag] {
        options::FLAGS
    }

    fn check_flags(&self, flags: &FlagValues, config: &ExportConfig) -> Result<()> {
        options::check_flags(flags, config)
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(could_have_written)
    }

    fn download_form(&self, catalog: &Catalog, config: &ExportConfig) -> DownloadForm {
        if config.options::<GraphqlOptions>().operations {
            DownloadForm::DecidedByExport
        } else {
            DownloadForm::File(file_name(catalog, &FlagValues::default(), config))
        }
    }
}

/// Plans the GraphQL schema for a project whose input is not GraphQL.
///
/// It starts from the `Program`, which has the project's types as the records, enums and unions
/// that all code targets share.
fn plan(context: &mut ExportContext) -> Schema {
    let program = context.program();
    context.findings.extend(program.merged_choice_warnings());

    let nullable_items = program.catalog.conventions.code.nullable_items;
    let style = Style { nullable_items, is_minimal: false };
    Planner::new(&program, style, &mut context.findings).plan_all()
}

/// Returns the name of the schema's file. The input format may have a default of its own, and the
/// user may replace the stem.
fn file_name(catalog: &Catalog, flags: &FlagValues, config: &ExportConfig) -> String {
    let default_name =
        catalog.conventions.code.files.map_or("schema.graphql", |names| names.graphql);
    file_stem::file_name(default_name, flags, config)
}

/// Returns whether `path` could be that of a schema, an operation or the index of operations.
fn could_have_written(path: &str) -> bool {
    let Some((_, extension)) = path.rsplit_once('.') else { return false };
    if path.contains('/') {
        path.starts_with("queries/") && matches!(extension, "gql" | "js" | "mjs")
    } else {
        matches!(extension, "graphql" | "gql")
    }
}
