//! `eventbook completions` prints a script with which a shell completes commands and flags.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Verdict, report};
use crate::finding::Result;

/// Print a script that completes these commands in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eventbook completions bash > ~/.local/share/bash-completion/completions/eventbook"
)]
pub(super) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<Verdict> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "eventbook", &mut script);

        report::raw(script)?;
        Ok(Verdict::Fine)
    }
}
