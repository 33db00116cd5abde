//! `eventbook init` sets up a project, and tells the user what to do next.

use std::path::{Path, PathBuf};

use super::{Verdict, report};
use crate::finding::Result;
use crate::init::workflow;
use crate::project::{Initialized, initialize};

/// Start a project, leaving any file that is already there as it is
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook init my-protocol")]
pub(super) struct Init {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// The git repository that the GitHub workflow installs eventbook from
    #[arg(long, value_name = "GIT_URL", value_parser = workflow::parse_git_url)]
    install_from: Option<String>,
}

impl Init {
    pub(super) fn run(self) -> Result<Verdict> {
        let initialized = initialize(&self.folder, self.install_from.as_deref())?;

        for name in &initialized.written {
            report::say(format_args!("Wrote {name}"));
        }
        for name in &initialized.kept {
            report::say(format_args!("Kept {name}, which was there already"));
        }
        print_advice(&initialized);

        let cd = cd_command(&self.folder);
        report::say(format_args!("\nSee the site with: {cd}eventbook serve --watch --open"));
        Ok(Verdict::Fine)
    }
}

/// Tells the user what `init` could not do for them.
fn print_advice(initialized: &Initialized) {
    if !initialized.is_output_ignored_by_git {
        report::say(format_args!(
            "\nAdd `/{}` to .gitignore, to keep the built site out of git.",
            initialized.output
        ));
    }

    let root = &initialized.folder_in_repository;
    if !root.as_str().is_empty() {
        let verb = if initialized.had_workflow { "need" } else { "have" };
        report::say(format_args!(
            "\nThe workflow is at the top of the git repository, where GitHub looks, \
             so its commands {verb} `--root {root}`."
        ));
    }

    if initialized.lacks_install_source {
        report::say(
            "\nBefore you publish, tell the workflow where to install eventbook from: \
             remove it, and run init again with\n--install-from GIT_URL. \
             The Actions variable EVENTBOOK_GIT_URL also works, but not for pull requests from forks.",
        );
    }
}

/// Returns what goes in front of a shell command to run it in `folder`.
fn cd_command(folder: &Path) -> String {
    let folder = folder.to_string_lossy();
    if folder == "." {
        String::new()
    } else if folder.contains(' ') {
        format!("cd \"{folder}\" && ")
    } else {
        format!("cd {folder} && ")
    }
}
