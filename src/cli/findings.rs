//! Prints findings as they come, for people, for programs or for GitHub.

use std::io::{self, Write};

use super::{Verdict, report};
use crate::error::Result;
use crate::finding::Finding;
use crate::naming::counted;

#[derive(clap::Args)]
pub(super) struct FindingArgs {
    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,
    /// The form of the findings
    #[arg(long, default_value = "human")]
    pub(super) format: Format,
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
    stdout: io::Stdout,
    /// The first failure to write, which ends all writing.
    written: io::Result<()>,
    errors: usize,
    warnings: usize,
}

impl Printer {
    pub(super) fn new(args: FindingArgs) -> Printer {
        Printer { args, stdout: io::stdout(), written: Ok(()), errors: 0, warnings: 0 }
    }

    fn write(&mut self, text: &str) {
        if self.written.is_ok() {
            // On a live stream, the next finding may be a long time coming.
            self.written =
                self.stdout.write_all(text.as_bytes()).and_then(|()| self.stdout.flush());
        }
    }

    pub(super) fn print(&mut self, finding: &Finding) {
        match self.args.format {
            Format::Human => report::findings([finding]),
            Format::Github => self.write(&finding.annotation()),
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
