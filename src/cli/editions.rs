use std::sync::Arc;

use super::{ProjectArgs, Verdict, report};
use crate::config::Pattern;
use crate::finding::{Error, Result};
use crate::naming::counted;
use crate::project::{Manifest, Project};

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
        let pattern = Pattern::try_from(self.tags.clone())
            .map_err(|error| Error::Usage(error.to_string()))?;
        let options = self.project.options();
        // A wrong manifest is an error of the project, and this command is how it is mended.
        let manifest = Project::load_regardless(&options, Arc::default())
            .and_then(|project| project.manifest(&options, &pattern))
            .map_err(|error| self.project.locate_error(error))?;
        let Manifest { path, missing, wrong, untagged, content, only_adds } = &manifest;
        let name = path.strip_prefix(".").unwrap_or(path).display();
        for tag in untagged {
            report::warning(&format!("git has no tag `{tag}`, so that edition is left as it is"));
        }
        if missing.is_empty() && wrong.is_empty() {
            report::say(format_args!("{name} is up to date"));
            return Ok(Verdict::Fine);
        }
        if self.check || !(*only_adds || self.force) {
            let lines = missing.iter().map(|tag| format!("{tag} is missing")).chain(wrong.clone());
            report::lines(Vec::from_iter(lines).join("\n"))?;
            let remedy = if *only_adds {
                "`eventbook editions` adds to it"
            } else {
                "correct it, or let `eventbook editions --force` write it anew"
            };
            report::say(format_args!("{name} differs from the tags; {remedy}"));
            return Ok(Verdict::Faulty);
        }
        crate::output::replace(path, content)?;
        report::say(format_args!(
            "Wrote {name}: added {}, and corrected {}",
            counted(missing.len(), "edition"),
            counted(wrong.len(), "version")
        ));
        Ok(Verdict::Fine)
    }
}
