//! A project as git has it at an earlier commit.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Options, Project};
use crate::finding::{Code, Error, Result};
use crate::graphql::is_sdl_file;
use crate::inventory::may_be_read;
use crate::output;
use crate::source::{Repository, SourcePath};

impl Project {
    /// The project as it was where the current branch left `reference`, faults and all.
    pub(crate) fn at_base(&self, options: &Options, reference: &str) -> Result<Project> {
        let root = self.sources.absolute(&SourcePath::default());
        let repository = Repository::around(&root)?;
        let commit = repository.fork_point(reference)?;
        self.at_commit(options, &repository, &commit).map_err(|error| {
            error.map_findings(|finding| finding.continued(&format!(" (in `{reference}`)")))
        })
    }

    /// The project as it was at `commit`, faults and all.
    pub(super) fn at_commit(
        &self,
        options: &Options,
        repository: &Repository,
        commit: &str,
    ) -> Result<Project> {
        let root = self.sources.absolute(&SourcePath::default());
        let is_wanted = |path: &SourcePath| {
            let extension = path.extension();
            may_be_read(path)
                || ["toml", "md", "proto"].contains(&extension.as_str())
                || path.file_name() == ".gitignore"
                || is_sdl_file(path)
        };
        let copy = output::check_out(repository.files(commit, is_wanted)?)?;
        let moved = |path: &PathBuf| {
            let real = dunce::canonicalize(path).map_err(Error::io(path))?;
            let Ok(inside) = real.strip_prefix(&repository.top) else { return Ok(real) };
            let is_new = !copy.path().join(inside).exists();
            let former = if is_new { repository.former_path(commit, inside)? } else { None };
            Ok(copy.path().join(former.as_deref().unwrap_or(inside)))
        };
        let mut base = Options {
            root: moved(&root)?,
            config: options.config.as_ref().map(moved).transpose()?,
            ..options.clone()
        };
        base.definitions = options.definitions.iter().map(moved).collect::<Result<_>>()?;
        // A folder that the base lacks has no definitions in it.
        for folder in base.definitions.iter().chain([&base.root]).filter(|path| !path.is_file()) {
            output::create_folder(folder)?;
        }
        base.config = base.config.filter(|file| file.exists());
        let mut project = Project::read(&base, Arc::default())?;
        project.read_library(|_| ());
        match project.findings.iter().find(|finding| finding.is(Code::Limit)) {
            Some(finding) => Err(finding.clone().into()),
            None => Ok(project),
        }
    }
}
