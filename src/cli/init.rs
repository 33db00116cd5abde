use std::path::PathBuf;

use super::{Verdict, report};
use crate::error::Result;
use crate::init::{PROTOCOL, SCAFFOLDING};
use crate::project::{Options, Project};

/// Start a project, leaving any file that is already there as it is
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook init my-protocol")]
pub(super) struct Init {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

impl Init {
    pub(super) fn run(self) -> Result<Verdict> {
        let has_protocol =
            self.folder.join("definitions").read_dir().is_ok_and(|mut all| all.next().is_some())
                || self.folder.is_dir()
                    && Project::has_definitions(&Options::new(&self.folder)).unwrap_or(true);
        let wanted = SCAFFOLDING.iter().chain(PROTOCOL.iter().filter(|_| !has_protocol));
        let (kept, new): (Vec<_>, Vec<_>) =
            wanted.partition(|(name, _)| self.folder.join(name).symlink_metadata().is_ok());
        let files: Vec<_> = new
            .iter()
            .map(|(name, text)| (self.folder.join(name), text.as_bytes().to_vec()))
            .collect();
        crate::output::create_all(&files)?;
        new.iter().for_each(|(name, _)| report::say(format_args!("Wrote {name}")));
        kept.iter().for_each(|(name, _)| {
            report::say(format_args!("Kept {name}, which was there already"))
        });
        let enter = if self.folder.as_os_str() == "." {
            String::new()
        } else {
            format!("cd {} && ", self.folder.display())
        };
        report::say(format_args!("\nSee the site with: {enter}eventbook serve --watch --open"));
        Ok(Verdict::Fine)
    }
}
