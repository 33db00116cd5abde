//! `eventbook diff` prints what changed, and exits with 1 if the changes fail the gate.
//!
//! The *gate* is the set of rules, such as `--fail-on`, that say which changes are not allowed. The
//! *base* is the git revision that `--base` compares the files with.

use super::{ProjectArgs, Verdict, report};
use crate::config::FailOn;
use crate::finding::Result;
use crate::naming::printable;
use crate::project::{self, DiffOptions};

/// Show what changed between two versions or two editions, or on this branch
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eventbook diff SB@1.0.0 SB@2.0.0\n  eventbook diff kraft twine\n  eventbook diff --base origin/main --fail-on major,undecided"
)]
pub(super) struct Diff {
    /// TYPE@VERSION, SERVICE@VERSION, or an edition
    #[arg(required_unless_present = "base", requires = "new")]
    old: Option<String>,
    /// The same kind of thing, or `latest`
    new: Option<String>,
    /// Compare the files with where they left this git branch, tag or commit, and exit with 1 if
    /// a version that is there has changed
    #[arg(long, value_name = "GITREF", conflicts_with = "old")]
    base: Option<String>,
    /// Exit with 1 if there is a change of these kinds [default: `fail_on` under [diff] in site.toml]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    fail_on: Vec<FailOnArg>,
    /// Compare each newer version with every earlier version of its major too, or with all of them
    /// where versions are plain numbers
    #[arg(long)]
    transitive: bool,
    /// The form of the answer [default: text, or with --base, markdown]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    project: ProjectArgs,
}

// `FailOn` itself is public, and does not implement clap's traits, so that clap stays out of the API.
#[derive(Clone, Copy, clap::ValueEnum)]
enum FailOnArg {
    /// A change that needs a major step
    Major,
    /// A change that needs a minor step, or a major one
    Minor,
    /// A change that makes a valid event invalid
    Producers,
    /// A change whose effect cannot be told
    Undecided,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

impl Diff {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let diff = project.diff(&self.diff_options())?;

        print_gaps_in_base(&diff);
        let default_format = if self.base.is_some() { Format::Markdown } else { Format::Text };
        match self.format.unwrap_or(default_format) {
            Format::Text => report::lines(diff.to_text())?,
            Format::Json => report::raw(diff.to_json())?,
            Format::Markdown => report::lines(diff.to_markdown())?,
        }
        report::findings(&project.options.locate(diff.findings().to_vec()));
        if diff.has_gate {
            print_gate(&diff);
        }

        Ok(if diff.passes() { Verdict::Fine } else { Verdict::Faulty })
    }

    fn diff_options(&self) -> DiffOptions {
        let mut options = match &self.base {
            Some(reference) => DiffOptions::against_base(reference),
            // Without a base, clap requires both sides.
            None => DiffOptions::between(
                self.old.as_deref().unwrap_or_default(),
                self.new.as_deref().unwrap_or_default(),
            ),
        };

        if !self.fail_on.is_empty() {
            options = options.fail_on(self.fail_on.iter().map(|kind| match kind {
                FailOnArg::Major => FailOn::Major,
                FailOnArg::Minor => FailOn::Minor,
                FailOnArg::Producers => FailOn::Producers,
                FailOnArg::Undecided => FailOn::Undecided,
            }));
        }
        if self.transitive {
            options = options.transitive(true);
        }
        options
    }
}

/// Says what could not be compared with the base.
fn print_gaps_in_base(diff: &project::Diff) {
    if diff.is_base_empty {
        report::say("The base has no definitions in this folder, so every version counts as added");
    }
    for file in diff.broken_base_files() {
        report::warning(&format!(
            "`{}` has errors in the base, so what depends on it is not compared with the base",
            printable(file)
        ));
    }
}

/// Says whether the gate passes. If it does, this says what it has let through. If it does not, the
/// last thing that is printed is the lines that would accept the changes.
fn print_gate(diff: &project::Diff) {
    for id in &diff.unused_acceptances {
        report::say(format_args!(
            "The accepted change `{id}` is not on this branch; \
             if it has been merged, remove it from site.toml"
        ));
    }
    if diff.has_unguarded_major_change {
        report::warning(
            "a major change passes, because its file is not named for a semantic version; \
             to fail on it, add `--fail-on major,undecided`, \
             or `fail_on = [\"major\", \"undecided\"]` under [diff] in site.toml",
        );
    }

    let verdict = diff.verdict();
    if !diff.passes() {
        report::say(format_args!("{verdict}. To accept a change, add its lines to site.toml:"));
        report::say(diff.lines_to_accept().trim_end());
    } else if diff.undecided_count() > 0 {
        report::say(format_args!("{verdict}. Add `undecided` to `--fail-on` to fail on those."));
    } else {
        report::say(verdict);
    }
}
