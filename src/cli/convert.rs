//! `eventbook convert` turns one schema from JSON Schema into GraphQL, or the other way.

use std::path::PathBuf;

use super::{Verdict, report};
use crate::export::graphql::{Direction, Naming};
use crate::finding::{Error, Result};
use crate::graphql;
use crate::project::convert::{self, Shape, ToGraphql};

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

impl Convert {
    pub(super) fn run(self) -> Result<Verdict> {
        match self.to {
            Language::Graphql => self.print_graphql()?,
            Language::JsonSchema => self.print_json_schema()?,
        }
        Ok(Verdict::Fine)
    }

    fn print_graphql(&self) -> Result<()> {
        let unused = self.to_json_schema;
        refuse_if_given("shape", self.shape != Shape::Calls)?;
        refuse_if_given("nullable-array-items", unused.nullable_array_items)?;
        refuse_if_given("id-type", unused.id_type != Default::default())?;
        refuse_if_given("keep-internals", unused.keep_internals)?;

        let settings = ToGraphql {
            root_name: self.root_name.as_deref(),
            direction: self.direction,
            naming: self.naming,
        };
        let converted = convert::to_graphql(&self.input, &settings)?;

        report::findings(&converted.warnings);
        report::say(format_args!("The root's type is {}", converted.root_type));
        let newline = if converted.sdl.is_empty() { "" } else { "\n" };
        report::raw(converted.sdl + newline)
    }

    fn print_json_schema(&self) -> Result<()> {
        refuse_if_given("root-name", self.root_name.is_some())?;
        refuse_if_given("direction", self.direction != Direction::Output)?;
        refuse_if_given("naming", self.naming != Naming::Readable)?;

        report::json(&convert::to_json_schema(&self.input, self.shape, self.to_json_schema)?)
    }
}

/// Refuses a flag that applies only to a conversion in the other direction.
fn refuse_if_given(flag: &str, is_given: bool) -> Result<()> {
    if is_given {
        return Err(Error::Usage(format!(
            "--{flag} is for converting the other way; leave it out"
        )));
    }
    Ok(())
}
