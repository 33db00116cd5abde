//! This file reads the *lock file* of an export target. That is a file in the project in which the
//! target keeps state between exports, such as Protobuf's field numbers.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::export::{LockFile, OwnedFiles, Target};
use crate::finding::{Error, Finding, Result};
use crate::output::Files;
use crate::project::Project;
use crate::source::{Document, Entry, InputFile, SourcePath, Text};

/// A target's lock file, as it was before the export.
pub(super) struct OpenLock<'t> {
    pub(super) path: PathBuf,
    pub(super) description: &'t dyn LockFile,
    /// This tells by its name whether a file could have been written by the target.
    owned_files: OwnedFiles,
    /// This is `None` if the file does not exist yet.
    content: Option<Arc<Document>>,
}

impl Project {
    /// Reads the lock file of each of `targets` that has one. `given_path` is the value of
    /// `--lock`.
    pub(super) fn open_locks<'t>(
        &self,
        targets: &'t [Target],
        given_path: Option<&Path>,
    ) -> Result<Vec<Option<OpenLock<'t>>>> {
        let lock_count = targets.iter().filter(|target| target.lock_file().is_some()).count();
        if given_path.is_some() && lock_count > 1 {
            return Err(Error::Usage(
                "--lock names one file, but several of these targets have a lock file; export them one at a time"
                    .to_owned(),
            ));
        }

        targets.iter().map(|target| self.open_lock(target, given_path)).collect()
    }

    /// Reads and checks the lock file of `target`, if it has one. `given_path` is used in place of
    /// the project's own file.
    pub(super) fn open_lock<'t>(
        &self,
        target: &'t Target,
        given_path: Option<&Path>,
    ) -> Result<Option<OpenLock<'t>>> {
        let Some(description) = target.lock_file() else { return Ok(None) };

        let path;
        let text;
        if let Some(given_path) = given_path {
            path = given_path.to_owned();
            text = self.read_given_lock(given_path)?;
        } else {
            let configured = description.configured_path(&self.config.export);
            let in_project =
                SourcePath::new(configured.as_deref().unwrap_or(description.default_path()));
            path = self.sources.absolute(&in_project);
            text = self.read_project_lock(&in_project)?;
        }

        let mut content = None;
        if let Some(text) = text {
            let document = Document::parse_json(text, &self.config.limits)?;
            description.check(&document)?;
            content = Some(Arc::new(document));
        }
        Ok(Some(OpenLock { path, description, owned_files: target.owned_files(), content }))
    }

    fn read_given_lock(&self, path: &Path) -> Result<Option<Text>> {
        if !path.exists() {
            return Ok(None);
        }
        Ok(Some(InputFile(path.to_owned()).text(&self.config.limits)??))
    }

    fn read_project_lock(&self, path: &SourcePath) -> Result<Option<Text>> {
        // A path that leads out of the project is read even if nothing is there, because reading it
        // gives the error that keeps the export from writing there.
        let is_missing = matches!(self.sources.entry(path), Entry::Missing);
        if is_missing && !self.sources.leads_outside(path) {
            return Ok(None);
        }
        Ok(Some(self.sources.text(path)?))
    }
}

impl OpenLock<'_> {
    pub(super) fn content(&self) -> Option<Arc<Document>> {
        self.content.clone()
    }

    /// Returns a warning if the lock file is missing, though `files` would change an earlier export
    /// in `folder`. That export had a lock file, whose state is now lost.
    pub(super) fn warning_if_lost(&self, files: &Files, folder: &Path) -> Option<Finding> {
        if self.path.exists() {
            return None;
        }

        for (path, content) in files.iter() {
            let file_name = path.rsplit('/').next().unwrap_or(path);
            let path = folder.join(path);
            if self.owned_files.includes(file_name)
                && fs::read(&path).is_ok_and(|existing| existing != content)
            {
                return Some(self.description.missing_warning(&path, &self.path));
            }
        }
        None
    }
}
