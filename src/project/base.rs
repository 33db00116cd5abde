//! Loads a project as git has it at an earlier commit, for `diff --base` and for `editions`.
//!
//! The files of the commit are copied to a temporary folder, and read from there like any project.
//! The user's working tree is never touched.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Options, Project};
use crate::finding::{Code, Error, Result};
use crate::inventory::may_be_parsed;
use crate::output;
use crate::read::formats;
use crate::source::{Repository, SourcePath};

impl Project {
    /// Returns the project as it was at the commit where the current branch left `reference`. The
    /// result may have errors.
    pub(super) fn at_base(&self, reference: &str) -> Result<Project> {
        let repository = self.repository()?;
        let commit = repository.fork_point(reference)?;

        let remark = format!(" (in `{reference}`)");
        self.at_commit(&repository, &commit)
            .map_err(|error| error.map_findings(|finding| finding.continued(&remark)))
    }

    /// Returns the git repository that the project is in.
    pub(super) fn repository(&self) -> Result<Repository> {
        Repository::around(&self.sources.absolute(&SourcePath::default()))
    }

    /// Returns the project as it was at `commit`. The result may have errors, but going past a
    /// limit, such as the one on the size of a file, makes this fail.
    pub(super) fn at_commit(&self, repository: &Repository, commit: &str) -> Result<Project> {
        // A `$ref` may include a text file of any kind, such as a payload in XML Schema.
        let included = &self.catalog.messaging.texts;
        let extensions: HashSet<_> = included.iter().map(SourcePath::extension).collect();
        let files = repository
            .files(commit, |path| is_needed(path) || extensions.contains(&path.extension()))?;

        let temporary = output::check_out(files)?;
        let checkout = Checkout { repository, commit, folder: temporary.path() };
        let options = self.options_in(&checkout)?;

        let mut project = Project::read(&options, Arc::default())?;
        project.read_library(|_| ());

        if let Some(finding) = project.findings.iter().find(|finding| finding.is(Code::Limit)) {
            return Err(finding.clone().into());
        }
        Ok(project)
    }

    /// Returns this project's options, with each path moved into `checkout`.
    fn options_in(&self, checkout: &Checkout) -> Result<Options> {
        let root = checkout.path_of(&self.sources.absolute(&SourcePath::default()))?;
        let config = self.options.config.as_ref().map(|file| checkout.path_of(file)).transpose()?;
        let mut definitions = Vec::new();
        for folder in &self.options.definitions {
            definitions.push(checkout.path_of(folder)?);
        }

        // A folder that the commit lacks is read as an empty one, and is no error.
        for path in definitions.iter().chain([&root]) {
            if !path.is_file() {
                output::create_folder(path)?;
            }
        }

        let config = config.filter(|file| file.exists());
        Ok(Options { root, config, definitions, ..self.options.clone() })
    }
}

/// Returns whether the file at `path` may hold definitions, settings or prose. An image, for
/// one, does not.
///
/// `formats()` supplies the extensions of the input formats, so a new format needs no entry here.
fn is_needed(path: &SourcePath) -> bool {
    may_be_parsed(path, formats())
        || ["toml", "md", "proto"].contains(&path.extension().as_str())
        || path.file_name() == ".gitignore"
}

/// The files of one commit, in a temporary folder.
struct Checkout<'a> {
    repository: &'a Repository,
    commit: &'a str,
    folder: &'a Path,
}

impl Checkout<'_> {
    /// Returns the place in this checkout that corresponds to `path` in the working tree. A path
    /// outside the repository stays where it is.
    fn path_of(&self, path: &Path) -> Result<PathBuf> {
        let real = dunce::canonicalize(path).map_err(Error::io(path))?;
        let Ok(in_repository) = real.strip_prefix(&self.repository.top) else {
            return Ok(real);
        };

        let same_place = self.folder.join(in_repository);
        if same_place.exists() {
            return Ok(same_place);
        }

        // The file or folder may have been moved since that commit.
        match self.repository.former_path(self.commit, in_repository)? {
            Some(former) => Ok(self.folder.join(former)),
            None => Ok(same_place),
        }
    }
}
