//! `eventbook links` prints what is connected to a type, a service or a channel.

use super::{ProjectArgs, Verdict, links_text, report};
use crate::diagram::notation;
use crate::finding::Result;

/// Show what can link to a type, what it can link to, and who sends and receives it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook links ShipmentBooked --format mermaid")]
pub(super) struct Links {
    /// A name, an id or an abbreviation, in any letter case; or a service, or a channel's address
    #[arg(value_name = "TYPE")]
    name: String,
    /// Answer for this edition instead of the latest versions
    #[arg(long, value_name = "TAG")]
    edition: Option<String>,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    project: ProjectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Mermaid,
}

impl Links {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let connections = project.connections(&self.name, self.edition.as_deref())?;

        match self.format {
            Format::Text => report::lines(links_text::render(&connections))?,
            Format::Json => report::json(&connections)?,
            Format::Dot => report::lines(notation::dot(&connections.into_links()))?,
            Format::Mermaid => {
                report::lines(notation::mermaid(&connections.into_links(), &[], &|_| None))?;
            }
        }
        Ok(Verdict::Fine)
    }
}
