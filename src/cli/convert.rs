use std::path::PathBuf;

use super::{Verdict, report};
use crate::error::{Error, Result};
use crate::finding::{Code, Finding};
use crate::graphql;
use crate::source::{GivenFile, Limits};

/// Turn one GraphQL schema into JSON Schema
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eventbook convert schema.graphql --to json-schema --shape data"
)]
pub(super) struct Convert {
    /// SDL or introspection JSON; - for standard input
    #[arg(value_name = "FILE|-")]
    input: PathBuf,
    /// What to turn it into
    #[arg(long)]
    to: Language,
    /// What the JSON Schema describes
    #[arg(long, default_value = "calls", help_heading = "To JSON Schema")]
    shape: Shape,
    #[command(flatten)]
    to_json_schema: graphql::Options,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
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
        let limits = Limits::default();
        let text = GivenFile(self.input).text(&limits)??;
        match self.to {
            Language::JsonSchema => {
                let mut findings = Vec::new();
                let schema = graphql::parse(std::slice::from_ref(&text), &limits, &mut findings);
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
                    Shape::Calls => graphql::calls(&schema, self.to_json_schema),
                    Shape::Data => graphql::data(&schema, self.to_json_schema),
                })
            }
        }
    }
}
