//! `eventbook editions` writes or checks the *manifest*, which is the file that lists the releases
//! (*editions*) of the whole protocol.

use super::project_args::load_with_errors;
use super::{ProjectArgs, Verdict, report};
use crate::config::Pattern;
use crate::finding::Result;
use crate::naming::counted;
use crate::project::{ManifestMode, ManifestOutcome, ManifestUpdate};

/// Write or check event_manifest.yml, from the git tags that mark editions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook editions --tags 'v*' --check")]
pub(super) struct Editions {
    /// The tags that mark editions, beside those that the file lists already
    #[arg(long, value_name = "GLOB", default_value = "edition-*")]
    tags: String,
    /// Write nothing; say how the file differs from the tags, and exit with 1
    #[arg(long)]
    check: bool,
    /// Write the whole file anew, without its comments, if adding to it is not enough
    #[arg(long, conflicts_with = "check")]
    force: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Editions {
    pub(super) fn run(self) -> Result<Verdict> {
        let pattern = Pattern::from_argument(&self.tags)?;
        let options = self.project.options();

        // A wrong manifest is an error of the project, and this command is how it is corrected.
        let project = load_with_errors(&options)?;
        let update =
            project.manifest_update(&pattern).map_err(|error| options.locate_error(error))?;
        for tag in &update.unknown_tags {
            report::warning(&format!("git has no tag `{tag}`, so that edition is left as it is"));
        }

        let name = report::short_path(&update.path);
        match update.apply(self.mode())? {
            ManifestOutcome::UpToDate => report::say(format_args!("{name} is up to date")),
            ManifestOutcome::Written => report::say(format_args!(
                "Wrote {name}: added {}, and corrected {}",
                counted(update.missing_tags.len(), "edition"),
                counted(update.wrong_versions.len(), "version")
            )),
            ManifestOutcome::Differs => {
                print_differences(&update)?;
                return Ok(Verdict::Faulty);
            }
        }
        Ok(Verdict::Fine)
    }

    fn mode(&self) -> ManifestMode {
        if self.check {
            ManifestMode::Check
        } else if self.force {
            ManifestMode::Rewrite
        } else {
            ManifestMode::Add
        }
    }
}

fn print_differences(update: &ManifestUpdate) -> Result<()> {
    let mut lines: Vec<_> =
        update.missing_tags.iter().map(|tag| format!("{tag} is missing")).collect();
    lines.extend_from_slice(&update.wrong_versions);
    report::lines(lines.join("\n"))?;

    let name = report::short_path(&update.path);
    let remedy = if update.only_adds {
        "`eventbook editions` adds to it"
    } else {
        "correct it, or let `eventbook editions --force` write it anew"
    };
    report::say(format_args!("{name} differs from the tags; {remedy}"));
    Ok(())
}
