//! `eventbook bump` makes the next version of a type, and prints the paths of the new files.

use super::{ProjectArgs, Verdict, report};
use crate::finding::Result;
use crate::model::Type;
use crate::model::change::Step;
use crate::naming::printable;
use crate::project;

/// Copy the latest version of each matching type to the next
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eventbook bump minor 'Parcel*' --history-entry 'Add the depot code.'"
)]
pub(super) struct Bump {
    /// How big a step to take
    step: StepArg,
    /// A name or an abbreviation, or a glob for either
    pattern: String,
    /// What the history says about the new version
    #[arg(long, value_name = "TEXT")]
    history_entry: Option<String>,
    #[command(flatten)]
    project: ProjectArgs,
}

// `Step` itself is public, and does not implement clap's traits, so that clap stays out of the API.
#[derive(Clone, Copy, clap::ValueEnum)]
enum StepArg {
    Patch,
    Minor,
    Major,
}

impl Bump {
    pub(super) fn run(self) -> Result<Verdict> {
        let bump = project::Bump {
            step: match self.step {
                StepArg::Patch => Step::Patch,
                StepArg::Minor => Step::Minor,
                StepArg::Major => Step::Major,
            },
            pattern: &self.pattern,
            history_entry: self.history_entry.as_deref(),
        };
        let paths = self.project.load()?.bump(&bump, warn_of_page_move)?;

        let lines = paths.iter().map(|path| format!("{}\n", report::short_path(path)));
        report::lines(lines.collect::<String>())?;
        Ok(Verdict::Fine)
    }
}

fn warn_of_page_move(ty: Type) {
    report::warning(&format!(
        "a `_history` makes the JSON Schema `{}` an event definition, which moves its page; \
         to prevent that, set `dialect = \"json-schema\"` in site.toml",
        printable(ty.name())
    ));
}
