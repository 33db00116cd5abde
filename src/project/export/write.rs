//! This file writes an export to its folder, or compares it with what is there already.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Export, subfolder_of};
use crate::finding::{Error, Result};
use crate::output::{self, Drift, DriftKind, Overwrite};

/// What writing an export changed.
pub(crate) struct WriteSummary {
    /// This counts the files that were new or different. The others were left alone.
    pub(crate) written_count: usize,
    /// These are the paths, below the export's folder, of the files that were pruned.
    pub(crate) removed: Vec<String>,
}

/// A file that is not as an export would leave it.
pub(crate) struct DriftedFile {
    pub(crate) kind: DriftKind,
    pub(crate) path: PathBuf,
}

impl Export<'_> {
    /// Writes the files into the export's folder, and updates Protobuf's lock file if it must
    /// change.
    ///
    /// If a file would replace one of the project's own, this fails and writes nothing. It also
    /// does if a file would replace one that eventbook did not generate, unless that is
    /// [forced](crate::ExportOptions::force). A forced export may also replace a `README.md`.
    pub fn write(&self) -> Result<()> {
        self.write_with_summary().map(drop)
    }

    /// Returns whether the folder and the lock file have this export already, which is when
    /// `eventbook export --check` exits with 0.
    pub fn is_up_to_date(&self) -> Result<bool> {
        Ok(self.drifted_files()?.is_empty())
    }

    pub(crate) fn write_with_summary(&self) -> Result<WriteSummary> {
        let folder = &self.options.folder;
        let protected = self.protected_files()?;
        let stale = self.files_to_prune()?;
        self.project.refuse_to_overwrite_input(&self.files, folder, &protected)?;

        // The lock files go first, so that no field number is in use before it is on record.
        let overwrite = Overwrite::from_force(self.options.force);
        let written_count =
            self.files.export_to(folder, &stale, overwrite, &|| self.write_locks())?;
        Ok(WriteSummary { written_count, removed: stale })
    }

    /// Returns the files that are missing or changed. If pruning was asked for, this also returns
    /// the *stale* ones, which an earlier export wrote and this one does not.
    pub(crate) fn drifted_files(&self) -> Result<Vec<DriftedFile>> {
        let folder = &self.options.folder;
        let stale = self.files_to_prune()?;

        let mut drifted = Vec::new();
        for Drift { kind, path } in self.files.drift(folder)? {
            drifted.push(DriftedFile { kind, path: folder.join(path) });
        }
        for path in stale {
            drifted.push(DriftedFile { kind: DriftKind::Stale, path: folder.join(path) });
        }

        // A lock file that only needs to be put in the current format has not drifted.
        for (path, update) in &self.lock_updates {
            if update.has_new_entries {
                drifted.push(DriftedFile { kind: DriftKind::Changed, path: path.clone() });
            }
        }
        Ok(drifted)
    }

    fn write_locks(&self) -> Result<()> {
        for (path, update) in &self.lock_updates {
            output::replace(path, &update.content).map_err(|error| {
                Error::Usage(format!(
                    "cannot write the lock file {error}; put it elsewhere with --lock"
                ))
            })?;
        }
        Ok(())
    }

    /// Returns the real paths of the files, other than definitions, that must not be replaced.
    fn protected_files(&self) -> Result<HashSet<PathBuf>> {
        let mut protected = self.project.inputs_other_than_definitions();

        // A user who insists may have the index of a Markdown export become the project's README.
        if self.options.force {
            protected.retain(|path| !path.ends_with("README.md"));
        }

        protected.extend(self.template_paths()?);
        Ok(protected)
    }

    /// Returns the paths, below the export's folder, of the files that pruning removes. There are
    /// none unless pruning was asked for.
    fn files_to_prune(&self) -> Result<Vec<String>> {
        if !self.options.prune {
            return Ok(Vec::new());
        }
        let folder = &self.options.folder;
        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;
        let templates = self.template_paths()?;

        // A template may have the line that marks a file as generated, in order to write that line.
        Ok(self.files.stale(folder, &|path| {
            let real_path = real_folder.join(path);
            let is_template =
                self.project.is_in_theme(&real_path) || templates.contains(&real_path);
            self.could_have_written(path) && !is_template
        }))
    }

    /// Returns whether one of the targets could have written a file at `path` in the export's
    /// folder.
    fn could_have_written(&self, path: &str) -> bool {
        self.targets.iter().any(|target| {
            let inside = path.strip_prefix(&subfolder_of(target, &self.targets));
            inside.is_some_and(|inside| target.owned_files().includes(inside))
        })
    }

    /// Returns the real path of the file in each `template=FILE`.
    fn template_paths(&self) -> Result<Vec<PathBuf>> {
        let paths = self.targets.iter().filter_map(|target| target.template_path()).map(Path::new);
        paths.map(|path| output::real_path(path).map_err(Error::io(path))).collect()
    }
}
