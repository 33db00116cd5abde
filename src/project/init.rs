//! Sets up a project in a folder, for `eventbook init`. No file that is there already is changed.
//!
//! This file looks at the folder and decides what to write. `crate::init` has the files' contents.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::earlier_use::has_earlier_use;
use super::settings::DEFAULT_DEFINITIONS;
use super::{Options, Project};
use crate::config::DEFAULT_OUTPUT;
use crate::finding::{Error, Result};
use crate::init::workflow::{self, InstallSource};
use crate::init::{self, FALLBACK_OUTPUT, History, ProjectAge};
use crate::output;
use crate::source::{InputFile, Limits, SourcePath, Sources, is_built_site, repository_top};

/// What [`initialize`] did, and what the user still has to do.
pub(crate) struct Initialized {
    /// The files that were written, named from the project's folder.
    pub(crate) written: Vec<String>,
    /// The files that were there already.
    pub(crate) kept: Vec<String>,
    /// The folder that the site will be built into.
    pub(crate) output: &'static str,
    pub(crate) is_output_ignored_by_git: bool,
    /// The path from the top of the git repository to the project. It is often empty.
    pub(crate) folder_in_repository: SourcePath,
    /// Whether the GitHub workflow was there already.
    pub(crate) had_workflow: bool,
    /// Whether the new workflow has yet to be told where to install eventbook from.
    pub(crate) lacks_install_source: bool,
}

/// A file that the project should have.
struct WantedFile {
    /// The path from the project's folder.
    name: String,
    path: PathBuf,
    content: String,
}

/// Writes the files that the project in `folder` lacks. `install_from` is the git URL that its
/// GitHub workflow installs eventbook from.
pub(crate) fn initialize(folder: &Path, install_from: Option<&str>) -> Result<Initialized> {
    // GitHub looks for workflows only at the top of a repository.
    let real_folder = output::real_path(folder).map_err(Error::io(folder))?;
    let top = repository_top(&real_folder).unwrap_or(&real_folder);
    let folder_in_repository = SourcePath::between(top, &real_folder);
    let workflow_path = top.join(workflow::PATH);

    let had_workflow = exists(&workflow_path);
    if had_workflow && let Some(url) = install_from {
        require_url_in_workflow(&workflow_path, url)?;
    }
    let install_source = InstallSource::new(install_from);

    let age = if has_definitions(folder) { ProjectAge::Existing } else { ProjectAge::New };
    let is_default_output_taken =
        is_default_output_taken(top) || is_default_output_taken(&real_folder);
    let output = if is_default_output_taken { FALLBACK_OUTPUT } else { DEFAULT_OUTPUT };

    let history =
        if has_earlier_use(&real_folder, top) { History::UsedBefore } else { History::None };

    let mut wanted = Vec::new();
    for (name, content) in init::project_files(age, history, output) {
        wanted.push(WantedFile { name: name.to_owned(), path: folder.join(name), content });
    }
    wanted.push(WantedFile {
        name: "../".repeat(folder_in_repository.parts().count()) + workflow::PATH,
        path: workflow_path,
        content: workflow::text(&install_source, &folder_in_repository, output),
    });

    let (kept, missing): (Vec<_>, Vec<_>) = wanted.into_iter().partition(|file| exists(&file.path));
    let new_files: Vec<_> =
        missing.iter().map(|file| (file.path.clone(), file.content.as_bytes().to_vec())).collect();
    output::create_all(&new_files)?;

    Ok(Initialized {
        written: missing.into_iter().map(|file| file.name).collect(),
        kept: kept.into_iter().map(|file| file.name).collect(),
        output,
        is_output_ignored_by_git: is_ignored_by_git(folder, output),
        folder_in_repository,
        had_workflow,
        lacks_install_source: !had_workflow && matches!(install_source, InstallSource::Unknown),
    })
}

/// Returns whether anything is at `path`, even a symbolic link that leads nowhere.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn is_folder_with_entries(path: &Path) -> bool {
    path.read_dir().is_ok_and(|mut entries| entries.next().is_some())
}

/// Fails unless the workflow that is there already has `url`, since it will not be changed.
fn require_url_in_workflow(path: &Path, url: &str) -> Result<()> {
    let workflow = InputFile(path.to_owned()).text(&Limits::default())??;
    if workflow.content.contains(url) {
        return Ok(());
    }

    Err(Error::Usage(format!(
        "`{}` is there already, so --install-from cannot be written into it; remove it, and run init again",
        path.display()
    )))
}

/// Returns whether anything in `folder` is taken for a definition, even a broken one.
fn has_definitions(folder: &Path) -> bool {
    if is_folder_with_entries(&folder.join(DEFAULT_DEFINITIONS)) {
        return true;
    }
    if !folder.is_dir() {
        return false;
    }

    match Project::read(&Options::new(folder), Arc::default()) {
        Ok(project) => project.inventory.has_definitions(),
        // A folder that cannot be read is not known to be empty, so it gets none of the example
        // definitions that a new project starts with.
        Err(_) => true,
    }
}

/// Returns whether the default output folder in `parent` has files that no build wrote.
fn is_default_output_taken(parent: &Path) -> bool {
    let folder = parent.join(DEFAULT_OUTPUT);
    is_folder_with_entries(&folder) && !is_built_site(&folder)
}

/// Returns whether the `.gitignore` of `project` covers its folder `name`.
fn is_ignored_by_git(project: &Path, name: &str) -> bool {
    let Ok(sources) = Sources::new(project, Arc::default()) else {
        return false;
    };
    let Ok(Some(rules)) = sources.gitignore(&SourcePath::default()) else {
        return false;
    };

    let is_folder = true;
    rules.matched(name, is_folder).is_ignore()
}
