//! Turns one JSON Schema into GraphQL, or one GraphQL schema into JSON Schema, for
//! `eventbook convert`. This works on a single file, and needs no project.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use crate::export::graphql::{Conversion, Direction, Naming};
use crate::finding::{Code, Error, Finding, Result};
use crate::source::{Document, InputFile, Limits, SourcePath, Sources, Text};
use crate::{export, graphql, read};

/// How a JSON Schema becomes GraphQL.
pub(crate) struct ToGraphql<'a> {
    /// With None, the root is named for its title, or else for its file.
    pub(crate) root_name: Option<&'a str>,
    pub(crate) direction: Direction,
    pub(crate) naming: Naming,
}

/// The GraphQL that a JSON Schema has become.
pub(crate) struct ConvertedGraphql {
    pub(crate) sdl: String,
    /// The GraphQL type that stands for the schema as a whole.
    pub(crate) root_type: String,
    /// These say what GraphQL could not express.
    pub(crate) warnings: Vec<Finding>,
}

/// What the JSON Schema that is made from GraphQL describes.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Shape {
    /// Each field as its arguments and its result
    Calls,
    /// The data of a response
    Data,
}

/// Converts the JSON Schema in the file `input`. The path `-` means standard input.
pub(crate) fn to_graphql(input: &Path, settings: &ToGraphql) -> Result<ConvertedGraphql> {
    let text = InputFile(input.to_owned()).text(&Limits::default())??;
    if graphql::is_sdl_file(&text.path) {
        return Err(Error::Usage(format!(
            "`{}` is GraphQL already; did you mean --to json-schema?",
            input.display()
        )));
    }

    let current_folder = Path::new(".");
    let mut sources =
        Sources::new(current_folder, Arc::default()).map_err(Error::io(current_folder))?;
    let document = parse_schema(input, text, &mut sources)?;
    let root_name = settings.root_name.unwrap_or(default_root_name(input, &document)).to_owned();

    let mut findings = Vec::new();
    let catalog = read::single(&sources, document, root_name, &mut findings);
    if !findings.is_empty() {
        return Err(Error::Input(findings));
    }

    // The exporters work from a `Program`, which describes the types apart from any target
    // language.
    let mut program = export::code::lower(catalog.latest());
    let mut warnings = std::mem::take(&mut program.warnings);
    let Conversion { sdl, root_type } =
        export::graphql::convert(program, settings.direction, settings.naming, &mut warnings);
    Ok(ConvertedGraphql { sdl, root_type, warnings })
}

/// Parses `text`, which was read from `input`, and lets `sources` read the files beside it.
fn parse_schema(input: &Path, mut text: Text, sources: &mut Sources) -> Result<Document> {
    // References may lead to files in the current folder, and in the schema's own folder.
    if let Ok(absolute) = std::path::absolute(input)
        && let Some(parent) = absolute.parent()
        && let Ok(folder) = sources.admit(parent)
        && !is_stdin(input)
    {
        text.path = folder.join(SourcePath::new(&input.to_string_lossy()).file_name());
    }

    // Standard input has no extension to go by. YAML cannot be indented with tabs, but JSON can.
    let looks_like_json =
        text.content.trim_start().starts_with("{\"") || text.content.contains("\n\t");
    let document = if looks_like_json {
        Document::parse_json(text, &sources.limits)?
    } else {
        Document::parse(text, &sources.limits)?
    };
    let document = sources.expand_includes(document)?;

    if !document.value.is_object() && !document.value.is_boolean() {
        let finding = Finding::new(Code::InvalidDefinition, "this is not a JSON Schema")
            .help("a schema is a mapping");
        return Err(document.mark(&document.value, finding).into());
    }
    Ok(document)
}

/// Returns the schema's title, or else its file's name up to the first dot.
fn default_root_name<'a>(input: &Path, document: &'a Document) -> &'a str {
    if let Some(title) = document.value["title"].as_str() {
        return title;
    }
    if is_stdin(input) {
        return "Root";
    }

    let name = document.path().name();
    name.split_once('.').map_or(name, |(first, _)| first)
}

fn is_stdin(input: &Path) -> bool {
    input == Path::new("-")
}

/// Converts the GraphQL SDL or introspection JSON in the file `input`, which may be `-` too.
pub(crate) fn to_json_schema(
    input: &Path,
    shape: Shape,
    options: graphql::Options,
) -> Result<Value> {
    let text = InputFile(input.to_owned()).text(&Limits::default())??;

    let mut findings = Vec::new();
    let schema = graphql::parse(std::slice::from_ref(&text), &Limits::default(), &mut findings);
    if !findings.is_empty() {
        return Err(Error::Input(findings));
    }
    if schema.types.values().all(|ty| ty.is_built_in()) {
        let finding = Finding::new(Code::NoDefinitions, "this defines no GraphQL type")
            .help("give a schema, as SDL or as introspection JSON");
        return Err(text.mark(0, 1, finding).into());
    }

    Ok(match shape {
        Shape::Calls => graphql::calls_schema(&schema, options),
        Shape::Data => graphql::data_schema(&schema, options),
    })
}
