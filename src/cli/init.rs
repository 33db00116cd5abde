use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Verdict, report};
use crate::config::USUAL_OUTPUT;
use crate::finding::{Error, Result};
use crate::init::workflow::{self, Source};
use crate::init::{OTHER_OUTPUT, PROTOCOL, scaffolding};
use crate::output;
use crate::project::{Options, Project};
use crate::source::{InputFile, Limits, SourcePath, Sources, is_built_site, repository_top};

/// Start a project, leaving any file that is already there as it is
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook init my-protocol")]
pub(super) struct Init {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// The git repository that the GitHub workflow installs eventbook from
    #[arg(long, value_name = "GIT_URL", value_parser = workflow::git_url)]
    install_from: Option<String>,
}

impl Init {
    pub(super) fn run(self) -> Result<Verdict> {
        let real = output::real_path(&self.folder).map_err(Error::io(&self.folder))?;
        // GitHub looks for workflows only at the top of a repository.
        let top = repository_top(&real).unwrap_or(&real);
        let inside = SourcePath::between(top, &real);
        let workflow_name = "../".repeat(inside.parts().count()) + workflow::PATH;
        let workflow_path = top.join(workflow::PATH);
        let has_workflow = workflow_path.symlink_metadata().is_ok();
        if has_workflow {
            self.refuse_another_address(&workflow_path)?;
        }
        let source = Source::new(self.install_from.as_deref());

        let is_new = !self.has_definitions();
        let is_taken = [top, &real].into_iter().any(has_own_public_folder);
        let site = if is_taken { OTHER_OUTPUT } else { USUAL_OUTPUT };
        let mut own = Vec::from(scaffolding(is_new, site));
        if is_new {
            own.extend(PROTOCOL.map(|(name, text)| (name, text.to_owned())));
        }
        let mut wanted: Vec<_> =
            own.into_iter().map(|(name, text)| (name, self.folder.join(name), text)).collect();
        wanted.push((&workflow_name, workflow_path, workflow::text(&source, &inside, site)));
        let (kept, new): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|(_, path, _)| path.symlink_metadata().is_ok());
        let files: Vec<_> =
            new.iter().map(|(_, path, text)| (path.clone(), text.as_bytes().to_vec())).collect();
        output::create_all(&files)?;

        for (name, ..) in new {
            report::say(format_args!("Wrote {name}"));
        }
        for (name, ..) in kept {
            report::say(format_args!("Kept {name}, which was there already"));
        }
        if !self.ignores(site) {
            report::say(format_args!(
                "\nAdd `/{site}` to .gitignore, to keep the built site out of git."
            ));
        }
        if inside != SourcePath::default() {
            let verb = if has_workflow { "need" } else { "have" };
            report::say(format_args!(
                "\nThe workflow is at the top of the git repository, where GitHub looks, so its commands {verb} `--root {inside}`."
            ));
        }
        if !has_workflow && matches!(source, Source::Unknown) {
            report::say(format_args!(
                "\nBefore you publish, tell the workflow where to install eventbook from: remove it, and run init again with\n--install-from GIT_URL. The Actions variable EVENTBOOK_GIT_URL also works, but not for pull requests from forks."
            ));
        }
        let enter = match self.folder.to_string_lossy() {
            here if here == "." => String::new(),
            folder if folder.contains(' ') => format!("cd \"{folder}\" && "),
            folder => format!("cd {folder} && "),
        };
        report::say(format_args!("\nSee the site with: {enter}eventbook serve --watch --open"));
        Ok(Verdict::Fine)
    }

    fn has_definitions(&self) -> bool {
        self.folder.join("definitions").read_dir().is_ok_and(|mut all| all.next().is_some())
            || self.folder.is_dir()
                && Project::has_definitions(&Options::new(&self.folder)).unwrap_or(true)
    }

    fn ignores(&self, folder: &str) -> bool {
        let sources = Sources::new(&self.folder, Arc::default()).ok();
        let rules = sources.and_then(|sources| sources.gitignore(&SourcePath::default()));
        rules.is_some_and(|rules| rules.matched(folder, true).is_ignore())
    }

    fn refuse_another_address(&self, path: &Path) -> Result<()> {
        let Some(url) = &self.install_from else { return Ok(()) };
        if InputFile(path.to_owned()).text(&Limits::default())??.content.contains(url) {
            return Ok(());
        }
        Err(Error::Usage(format!(
            "`{}` is there already, so --install-from cannot be written into it; remove it, and run init again",
            path.display()
        )))
    }
}

/// Whether the usual output folder has files that no build wrote.
fn has_own_public_folder(project: &Path) -> bool {
    let folder = project.join(USUAL_OUTPUT);
    folder.read_dir().is_ok_and(|mut all| all.next().is_some()) && !is_built_site(&folder)
}
