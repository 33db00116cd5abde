//! The flags `--baseline` and `--write-baseline`, which `check` and `validate` share.
//!
//! A *baseline* is a file that lists the findings that a project has chosen to live with, so that
//! only new ones fail the command.

use std::path::{Path, PathBuf};

use super::report;
use crate::finding::Result;
use crate::naming::counted;
use crate::project::{
    BaselineCommand, BaselineFilter, BaselineMode, BaselineOutcome, BaselineSettings, Options,
};

#[derive(clap::Args)]
pub(super) struct BaselineArgs {
    /// Pass over the findings that this file lists, so that only new ones fail
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List today's findings in that file, in place of those that it has for this command
    #[arg(long, requires = "baseline")]
    write_baseline: bool,
}

impl BaselineArgs {
    /// Opens the baseline, if the flags name one. `findings_folder` is the folder that the paths in
    /// the findings are relative to.
    pub(super) fn open(
        &self,
        command: BaselineCommand,
        options: &Options,
        findings_folder: &Path,
    ) -> Result<Option<BaselineFilter>> {
        let Some(path) = &self.baseline else {
            return Ok(None);
        };

        let mode = if self.write_baseline { BaselineMode::Write } else { BaselineMode::Apply };
        let settings = BaselineSettings { path, mode, command, options, findings_folder };
        BaselineFilter::open(&settings).map(Some)
    }
}

/// Ends the use of a baseline, and says what came of it.
pub(super) fn finish(filter: BaselineFilter) -> Result<()> {
    let name = filter.path().display().to_string();

    report::say(match filter.finish()? {
        BaselineOutcome::Applied { suppressed, obsolete: 0 } => {
            format!("Passed over {} in {name}", counted(suppressed, "finding"))
        }
        BaselineOutcome::Applied { suppressed, obsolete } => format!(
            "Passed over {} in {name}; {obsolete} more did not come up, and --write-baseline drops them",
            counted(suppressed, "finding")
        ),
        BaselineOutcome::Written { entries } => {
            format!("Wrote {} to {name}", counted(entries, "finding"))
        }
        BaselineOutcome::NotWritten => {
            format!("{name} was not written, because some input could not be read")
        }
    });
    Ok(())
}
