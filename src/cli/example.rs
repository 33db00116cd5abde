//! `eventbook example` prints a valid event of a type.

use super::{ProjectArgs, Verdict, report};
use crate::finding::Result;
use crate::validate::ExampleSize;

/// Print a valid event of a type
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook example ShipmentBooked@1.0.0 --minimal")]
pub(super) struct Example {
    /// A name, an id or an abbreviation; without a version, the latest
    #[arg(value_name = "TYPE[@VERSION]")]
    name: String,
    /// Leave out all that is not required
    #[arg(long)]
    minimal: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Example {
    pub(super) fn run(self) -> Result<Verdict> {
        let size = if self.minimal { ExampleSize::Minimal } else { ExampleSize::Typical };
        let event = self.project.load()?.example(&self.name, size)?;

        report::json(&event)?;
        Ok(Verdict::Fine)
    }
}
