//! A build or an export must not put its output in the place of a file that the project is made
//! from. This file knows which files those are, and refuses output that would land on them.
//! `--force` lifts that only for a `README.md`, in `export/write.rs`.
//!
//! Paths are compared as *real* paths: absolute, and with symbolic links resolved.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Project;
use crate::export::TARGETS;
use crate::finding::{Error, Result};
use crate::inventory::MANIFESTS;
use crate::output::{self, Files};
use crate::source::{Entry, SourcePath};

impl Project {
    /// Refuses `folder` as the place for a site if it is, or contains, a folder of input.
    pub(crate) fn refuse_as_output(&self, folder: &Path) -> Result<()> {
        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;

        let root_and_assets = ["", "theme", "static"].map(SourcePath::new);
        for input in root_and_assets.iter().chain(&self.folders) {
            let input = self.sources.absolute(input);
            if input.starts_with(&real_folder) {
                return Err(Error::Usage(format!(
                    "the output folder `{}` is or contains the input folder `{}`; choose another with --out",
                    folder.display(),
                    input.display()
                )));
            }
        }
        Ok(())
    }

    /// Refuses to export `files` to `folder` if one of them would take the place of a definition,
    /// of a file of the theme, or of one of the `other_inputs`.
    pub(super) fn refuse_to_overwrite_input(
        &self,
        files: &Files,
        folder: &Path,
        other_inputs: &HashSet<PathBuf>,
    ) -> Result<()> {
        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;

        // Extensions are ignored, since `1.0.0.json` beside `1.0.0.yml` would be the same version.
        let definition_files = self.catalog.schemas.roots().map(|root| root.source().path());
        let definition_stems: HashSet<PathBuf> =
            definition_files.map(|path| self.sources.absolute(path).with_extension("")).collect();

        for (path, _) in files.iter() {
            let real_path = real_folder.join(path);
            let is_theme_file = self.is_in_theme(&real_path) && real_path.exists();

            let victim = if definition_stems.contains(&real_path.with_extension("")) {
                "a definition; choose another folder with --out, or if it is an earlier export, list it under `exclude` in site.toml"
            } else if other_inputs.contains(&real_path) || is_theme_file {
                "a file that the project is made from; choose another folder with --out"
            } else {
                continue;
            };
            let shown = folder.join(path);
            return Err(Error::Usage(format!(
                "`{}` would take the place of {victim}",
                shown.display()
            )));
        }
        Ok(())
    }

    /// Returns the real paths of the files that the project is made from, apart from its
    /// definitions and its theme.
    pub(super) fn inputs_other_than_definitions(&self) -> HashSet<PathBuf> {
        let library = &self.catalog.library;
        let well_known = well_known_files();

        let mut paths: Vec<&SourcePath> = well_known.iter().collect();
        paths.extend(library.guides.iter().map(|guide| &guide.path));
        paths.extend(library.attachments.iter().map(|attachment| &attachment.path));
        paths.extend(library.samples.values().flatten().map(|sample| &sample.path));
        paths.extend(self.catalog.schemas.roots().flat_map(|root| &root.source().includes));
        paths.extend(&self.catalog.messaging.texts);

        // A description may link to a page that was exported, which does not make that page input.
        paths
            .into_iter()
            .filter(|path| matches!(self.sources.entry(path), Entry::File(_)))
            .filter(|path| !self.sources.is_generated(path))
            .map(|path| self.sources.absolute(path))
            .collect()
    }

    /// Returns whether `real_path` is in the folder of the project's own templates.
    pub(super) fn is_in_theme(&self, real_path: &Path) -> bool {
        real_path.starts_with(self.sources.absolute(&SourcePath::new("theme")))
    }

    /// Returns whether a later load would look for a definition in `file`.
    pub(super) fn would_read(&self, file: &Path) -> bool {
        let Ok(real_path) = output::real_path(file) else { return false };
        let root = self.sources.absolute(&SourcePath::default());
        let path = SourcePath::between(&root, &real_path);

        let is_in_definitions = self.folders.iter().any(|folder| path.below(folder).is_some());
        is_in_definitions && !path.is_hidden() && !self.config.excludes(&path)
    }
}

/// Returns the files in a project's root that are input because of their names.
fn well_known_files() -> Vec<SourcePath> {
    let mut names = vec!["site.toml", "README.md"];
    names.extend(MANIFESTS);
    names.extend(
        TARGETS.iter().filter_map(|target| target.lock_file()).map(|lock| lock.default_path()),
    );
    names.into_iter().map(SourcePath::new).collect()
}
