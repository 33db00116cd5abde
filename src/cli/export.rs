use std::path::PathBuf;

use super::{ProjectArgs, Verdict, report};
use crate::error::Result;
use crate::export::{Target, export};
use crate::naming::counted;

/// Write schemas and other generated files, without the site
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook export schemas --out schemas")]
pub(super) struct Export {
    /// What to write
    #[arg(value_name = "TARGET")]
    target: Target,
    /// Where the files go
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Export {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let files = export(project.catalog(), self.target);
        project.refuse_to_overwrite_input(&files, &self.out)?;
        let written = files.overwrite(&self.out)?;
        let count = counted(files.iter().len(), "file");
        report::say(format_args!("Exported {count} to {} ({written} written)", self.out.display()));
        Ok(Verdict::Fine)
    }
}
