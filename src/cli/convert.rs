use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Verdict, report};
use crate::export::graphql::{Direction, Naming};
use crate::finding::{Code, Error, Finding, Result};
use crate::source::{Document, InputFile, Limits, SourcePath, Sources, Text};
use crate::{export, graphql, read};

/// Turn one JSON Schema into GraphQL, or one GraphQL schema into JSON Schema
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eventbook convert order.json --to graphql --direction input\n  \
    eventbook convert schema.graphql --to json-schema --shape data"
)]
pub(super) struct Convert {
    /// A JSON Schema, GraphQL SDL or introspection JSON; - for standard input
    #[arg(value_name = "FILE|-")]
    input: PathBuf,
    /// What to turn it into
    #[arg(long)]
    to: Language,
    /// What to call the root [default: its title, or else its file's name]
    #[arg(long, value_name = "NAME", help_heading = "To GraphQL")]
    root_name: Option<String>,
    /// Whether objects become types or inputs
    #[arg(long, default_value = "output", help_heading = "To GraphQL")]
    direction: Direction,
    /// How types are named
    #[arg(long, default_value = "readable", help_heading = "To GraphQL")]
    naming: Naming,
    /// What the JSON Schema describes
    #[arg(long, default_value = "calls", help_heading = "To JSON Schema")]
    shape: Shape,
    #[command(flatten)]
    to_json_schema: graphql::Options,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Graphql,
    JsonSchema,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    /// Each field as its arguments and its result
    Calls,
    /// The data of a response
    Data,
}

impl Convert {
    pub(super) fn run(self) -> Result<Verdict> {
        self.refuse_unused()?;
        let text = InputFile(self.input.clone()).text(&Limits::default())??;
        match self.to {
            Language::Graphql if graphql::is_sdl_file(&text.path) => Err(Error::Usage(format!(
                "`{}` is GraphQL already; did you mean --to json-schema?",
                self.input.display()
            ))),
            Language::Graphql => self.into_graphql(text),
            Language::JsonSchema => self.into_json_schema(text),
        }
    }

    /// Refuses the flags of the other direction.
    fn refuse_unused(&self) -> Result<()> {
        let options = self.to_json_schema;
        let flags = match self.to {
            Language::Graphql => vec![
                ("shape", matches!(self.shape, Shape::Data)),
                ("nullable-array-items", options.nullable_array_items),
                ("id-type", options.id_type != Default::default()),
                ("keep-internals", options.keep_internals),
            ],
            Language::JsonSchema => vec![
                ("root-name", self.root_name.is_some()),
                ("direction", self.direction != Direction::Output),
                ("naming", self.naming != Naming::Readable),
            ],
        };
        match flags.into_iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) => {
                Err(Error::Usage(format!("--{flag} is for converting the other way; leave it out")))
            }
            None => Ok(()),
        }
    }

    fn into_graphql(self, text: Text) -> Result<Verdict> {
        let is_file = self.input != Path::new("-");
        let mut sources =
            Sources::new(Path::new("."), Arc::default()).map_err(Error::io(Path::new(".")))?;
        // References may lead to files in the current folder, and in the schema's own.
        let folder = std::path::absolute(&self.input)
            .ok()
            .and_then(|file| sources.admit(file.parent()?).ok());
        let path = match folder {
            Some(folder) if is_file => {
                folder.join(SourcePath::new(&self.input.to_string_lossy()).file_name())
            }
            _ => text.path,
        };
        let text = Text { path, content: text.content };
        let parse = if text.content.trim_start().starts_with("{\"") || text.content.contains("\n\t")
        {
            Document::parse_json
        } else {
            Document::parse
        };
        let document = sources.expand_includes(parse(text, &sources.limits)?)?;
        if !(document.value.is_object() || document.value.is_boolean()) {
            let finding = Finding::new(Code::InvalidDefinition, "this is not a JSON Schema")
                .help("a schema is a mapping");
            return Err(document.mark(&document.value, finding).into());
        }
        let own_name = document.value["title"]
            .as_str()
            .or(is_file.then(|| document.path().name().split('.').next()).flatten());
        let name = self.root_name.as_deref().or(own_name).unwrap_or("Root").to_owned();
        let mut findings = Vec::new();
        let catalog = read::single(&sources, document, name, &mut findings);
        if !findings.is_empty() {
            return Err(Error::Input(findings));
        }
        let mut program = export::code::lower(catalog.latest());
        findings.append(&mut program.warnings);
        let (sdl, root) =
            export::graphql::convert(program, self.direction, self.naming, &mut findings);
        report::findings(&findings);
        report::say(format_args!("The root's type is {root}"));
        report::result(if sdl.is_empty() { sdl } else { sdl + "\n" })
    }

    fn into_json_schema(self, text: Text) -> Result<Verdict> {
        let mut findings = Vec::new();
        let schema = graphql::parse(std::slice::from_ref(&text), &Limits::default(), &mut findings);
        if findings.is_empty() && schema.types.values().all(|ty| ty.is_built_in()) {
            let finding = Finding::new(Code::NoDefinitions, "this defines no GraphQL type");
            findings.push(text.mark(
                0,
                1,
                finding.help("give a schema, as SDL or as introspection JSON"),
            ));
        }
        if !findings.is_empty() {
            return Err(Error::Input(findings));
        }
        report::json(&match self.shape {
            Shape::Calls => graphql::calls_schema(&schema, self.to_json_schema),
            Shape::Data => graphql::data_schema(&schema, self.to_json_schema),
        })
    }
}
