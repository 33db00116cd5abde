//! Prints the findings (errors and warnings) of `check` and `validate` as they come: for people, as
//! JSON, or for GitHub.

use std::io::{self, Write};
use std::path::Path;

use super::baseline::{self, BaselineArgs};
use super::{Verdict, report};
use crate::finding::{Finding, Result};
use crate::naming::counted;
use crate::project::{BaselineCommand, BaselineFilter, Options, Tally};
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

/// Prints the findings of one command, and then a summary.
pub(super) struct FindingPrinter {
    format: Format,
    baseline: Option<BaselineFilter>,
    /// This counts the findings that have been printed.
    tally: Tally,
    /// The path from the top of the repository to the current folder, which annotations need.
    annotation_prefix: String,
    stdout: io::Stdout,
    /// This keeps the first failure to write, after which nothing more is written.
    write_result: io::Result<()>,
}

impl FindingPrinter {
    /// `findings_folder` is the folder that the paths in the findings are relative to.
    pub(super) fn new(
        args: &FindingArgs,
        command: BaselineCommand,
        options: &Options,
        findings_folder: &Path,
    ) -> Result<FindingPrinter> {
        let current_folder = dunce::canonicalize(".").unwrap_or_default();
        let in_repository = path_in_repository(&current_folder).unwrap_or_default();

        Ok(FindingPrinter {
            format: args.format,
            baseline: args.baseline.open(command, options, findings_folder)?,
            tally: Tally::new(args.strict),
            annotation_prefix: in_repository.parts().map(|part| format!("{part}/")).collect(),
            stdout: io::stdout(),
            write_result: Ok(()),
        })
    }

    /// Prints `finding`, unless it is in the baseline, which is a file of accepted findings.
    pub(super) fn print(&mut self, finding: &Finding) {
        if let Some(baseline) = &mut self.baseline
            && baseline.suppresses(finding)
        {
            return;
        }

        match self.format {
            Format::Human => report::findings([finding]),
            Format::Github => self.write(&finding.annotation(&self.annotation_prefix)),
            Format::Json => {
                // The JSON is written piece by piece, so the first finding opens the list.
                let before = if self.tally.is_empty() { "{\"findings\": [" } else { "," };
                self.write(&format!("{before}\n  {}", finding.to_json()));
            }
        }
        self.tally.add(finding);
    }

    /// Prints the summary, which begins with `headline`, such as "Checked 3 definitions". The JSON
    /// has `event_count` in its place.
    pub(super) fn finish(mut self, headline: &str, event_count: Option<usize>) -> Result<Verdict> {
        if let Some(filter) = self.baseline.take() {
            baseline::finish(filter)?;
        }

        if self.format == Format::Json {
            self.close_json(event_count);
        } else {
            let errors = counted(self.tally.errors, "error");
            let warnings = counted(self.tally.warnings, "warning");
            report::say(format_args!("{headline}: {errors}, {warnings}"));
        }

        report::check_stdout(self.write_result)?;
        Ok(if self.tally.passes() { Verdict::Fine } else { Verdict::Faulty })
    }

    fn close_json(&mut self, event_count: Option<usize>) {
        let end_of_list = if self.tally.is_empty() { "{\"findings\": []" } else { "\n]" };
        let events = event_count.map(|count| format!(", \"events\": {count}")).unwrap_or_default();
        self.write(&format!("{end_of_list}{events}}}\n"));
    }

    fn write(&mut self, text: &str) {
        if self.write_result.is_err() {
            return;
        }

        // The text is flushed because on a live stream, the next finding may be a long time coming.
        self.write_result =
            self.stdout.write_all(text.as_bytes()).and_then(|()| self.stdout.flush());
    }
}
