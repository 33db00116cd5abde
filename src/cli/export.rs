use std::path::{Path, PathBuf};

use super::{ProjectArgs, Verdict, report};
use crate::error::Result;
use crate::export::{Target, export};
use crate::naming::counted;
use crate::output::Files;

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
    /// Write nothing; name the files that differ from what would be written, and exit with 1
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Export {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let files = export(project.catalog(), self.target);
        if self.check {
            return check(&files, &self.out);
        }
        project.refuse_to_overwrite_input(&files, &self.out)?;
        let written = files.overwrite(&self.out)?;
        let count = counted(files.iter().len(), "file");
        report::say(format_args!("Exported {count} to {} ({written} written)", self.out.display()));
        Ok(Verdict::Fine)
    }
}

fn check(files: &Files, folder: &Path) -> Result<Verdict> {
    let drifted = files.drift(folder)?;
    report::result(
        drifted
            .iter()
            .map(|(how, name)| format!("{how}: {}\n", folder.join(name).display()))
            .collect::<String>(),
    )?;
    if drifted.is_empty() {
        report::say(format_args!("{} is up to date", folder.display()));
        return Ok(Verdict::Fine);
    }
    let count = counted(drifted.len(), "file");
    report::say(format_args!(
        "{count} drifted; export again without --check, and remove any that is stale"
    ));
    Ok(Verdict::Faulty)
}
