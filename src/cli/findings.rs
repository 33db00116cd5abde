//! Prints findings as they come, for people, for programs or for GitHub.

use std::io::{self, Write};
use std::path::Path;

use super::baseline::{BaselineArgs, Filter};
use super::{Verdict, report};
use crate::finding::{Finding, Result};
use crate::naming::counted;
use crate::source::path_in_repository;

#[derive(clap::Args)]
pub(super) struct FindingArgs {
    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,
    /// The form of the findings
    #[arg(long, default_value = "human")]
    pub(super) format: Format,
    #[command(flatten)]
    baseline: BaselineArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// With excerpts, on stderr
    Human,
    Json,
    /// As annotations of a GitHub Actions run
    Github,
}

pub(super) struct Printer {
    args: FindingArgs,
    filter: Option<Filter>,
    /// The way from the top of the repository to the current folder, for annotations.
    prefix: String,
    stdout: io::Stdout,
    /// The first failure to write, which ends all writing.
    written: io::Result<()>,
    errors: usize,
    warnings: usize,
}

impl Printer {
    /// `root` is the project's, and `folder` the one that findings name their files from.
    pub(super) fn new(
        args: FindingArgs,
        command: &'static str,
        root: &Path,
        folder: &Path,
    ) -> Result<Printer> {
        let filter = Filter::new(&args.baseline, command, root, folder)?;
        let here = dunce::canonicalize(".").unwrap_or_default();
        let inside = path_in_repository(&here).unwrap_or_default();
        let prefix = inside.parts().map(|part| format!("{part}/")).collect();
        Ok(Printer {
            args,
            filter,
            prefix,
            stdout: io::stdout(),
            written: Ok(()),
            errors: 0,
            warnings: 0,
        })
    }

    fn write(&mut self, text: &str) {
        if self.written.is_ok() {
            // On a live stream, the next finding may be a long time coming.
            self.written =
                self.stdout.write_all(text.as_bytes()).and_then(|()| self.stdout.flush());
        }
    }

    pub(super) fn print(&mut self, finding: &Finding) {
        if self.filter.as_mut().is_some_and(|filter| filter.passes(finding)) {
            return;
        }
        match self.args.format {
            Format::Human => report::findings([finding]),
            Format::Github => self.write(&finding.annotation(&self.prefix)),
            Format::Json => {
                let before =
                    if self.errors + self.warnings == 0 { "{\"findings\": [" } else { "," };
                self.write(&format!("{before}\n  {}", finding.to_json()));
            }
        }
        *if finding.is_error() { &mut self.errors } else { &mut self.warnings } += 1;
    }

    /// `subject` says what was looked at, and `events` is for the JSON.
    pub(super) fn finish(mut self, subject: &str, events: Option<usize>) -> Result<Verdict> {
        self.filter.take().map(Filter::finish).transpose()?;
        let (errors, warnings) = (self.errors, self.warnings);
        if self.args.format == Format::Json {
            let list = if errors + warnings == 0 { "{\"findings\": []" } else { "\n]" };
            let events = events.map(|count| format!(", \"events\": {count}")).unwrap_or_default();
            self.write(&format!("{list}{events}}}\n"));
        } else {
            report::say(format_args!(
                "{subject}: {}, {}",
                counted(errors, "error"),
                counted(warnings, "warning")
            ));
        }
        report::flushed(self.written)?;
        Ok(if errors > 0 || self.args.strict && warnings > 0 {
            Verdict::Faulty
        } else {
            Verdict::Fine
        })
    }
}
