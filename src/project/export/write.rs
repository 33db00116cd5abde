//! This file writes an export to its folder, or compares it with what is there already.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Export, subfolder_of};
use crate::finding::{Error, Result};
use crate::output::{self, Drift, DriftKind, ExportDestination, InputKind, Inputs, Overwrite};
use crate::source::{SourcePath, Syntax};

/// What writing an export changed.
pub(crate) struct WriteSummary {
    /// This counts the files that were new or different. The others were left alone.
    pub(crate) written_count: usize,
    /// These are the paths, below the export's folder, of the files that were pruned.
    pub(crate) removed: Vec<String>,
    /// These would have been pruned, if the project did not read them.
    pub(crate) kept_as_input: Vec<String>,
}

/// The files that an earlier export wrote and this one does not, by their paths below its folder.
#[derive(Default)]
struct StaleFiles {
    removable: Vec<String>,
    still_read: Vec<String>,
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
    /// [forced](crate::ExportOptions::force).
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
        self.refuse_namesakes_of_definitions()?;
        let inputs = self.inputs()?;
        let stale = self.stale_files(&inputs);

        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;
        let destination = ExportDestination {
            folder,
            inputs: &inputs,
            overwrite: Overwrite::from_force(self.options.force),
            stale: &stale.removable,
            is_read_back: &|path| self.is_read_back(&real_folder.join(path)),
        };

        // The lock files go first, so that no field number is in use before it is on record.
        let written_count = self.files.export_to(&destination, &|| self.write_locks(&inputs))?;
        Ok(WriteSummary {
            written_count,
            removed: stale.removable,
            kept_as_input: stale.still_read,
        })
    }

    /// Returns the files that are missing or changed. If pruning was asked for, this also returns
    /// the *stale* ones, which an earlier export wrote and this one does not.
    pub(crate) fn drifted_files(&self) -> Result<Vec<DriftedFile>> {
        let folder = &self.options.folder;

        let mut drifted = Vec::new();
        for Drift { kind, path } in self.files.drift(folder)? {
            drifted.push(DriftedFile { kind, path: folder.join(path) });
        }
        if self.options.prune {
            for path in self.stale_files(&self.inputs()?).removable {
                drifted.push(DriftedFile { kind: DriftKind::Stale, path: folder.join(path) });
            }
        }

        // A lock file that only needs to be put in the current format has not drifted.
        for (path, update) in &self.lock_updates {
            if update.has_new_entries {
                drifted.push(DriftedFile { kind: DriftKind::Changed, path: path.clone() });
            }
        }
        Ok(drifted)
    }

    fn write_locks(&self, inputs: &Inputs) -> Result<()> {
        for (path, update) in &self.lock_updates {
            // If there is a file at this path, it has been read and found to be a lock file.
            let mut inputs = inputs.clone();
            inputs.allow_update(path);

            output::replace(path, &update.content, &inputs).map_err(|error| match error {
                Error::Usage(_) => error,
                _ => Error::Usage(format!(
                    "cannot write the lock file {error}; put it elsewhere with --lock"
                )),
            })?;
        }
        Ok(())
    }

    /// Returns the project's inputs, with those that the export's own options name.
    fn inputs(&self) -> Result<Inputs> {
        let mut inputs = self.project.inputs()?;
        for path in self.targets.iter().filter_map(|target| target.template_path()) {
            inputs.add_named(Path::new(path), InputKind::Template)?;
        }
        if let Some(path) = &self.options.lock {
            inputs.add_named(path, InputKind::Other)?;
        }
        Ok(inputs)
    }

    /// Refuses a file whose path differs at most in its extension from that of a definition. A
    /// `1.0.0.json` beside `1.0.0.yml` would be read as the same version.
    fn refuse_namesakes_of_definitions(&self) -> Result<()> {
        let folder = &self.options.folder;
        let real_folder = output::real_path(folder).map_err(Error::io(folder))?;

        let sources = &self.project.sources;
        let definitions = self.project.catalog.schemas.roots().map(|root| root.source().path());
        let stems: HashSet<PathBuf> =
            definitions.map(|path| sources.absolute(path).with_extension("")).collect();

        for (path, _) in self.files.iter() {
            if stems.contains(&real_folder.join(path).with_extension("")) {
                return Err(Error::Usage(format!(
                    "`{}` would take the place of a definition; choose another folder with --out, or if it is an earlier export, list it under `exclude` in site.toml",
                    folder.join(path).display()
                )));
            }
        }
        Ok(())
    }

    /// Returns whether a later load may take the file at `real_path` for input, so that only its
    /// hash can show that it is still the export's.
    fn is_read_back(&self, real_path: &Path) -> bool {
        let root = self.project.sources.absolute(&SourcePath::default());
        let path = SourcePath::between(&root, real_path);
        if path.is_outside_root() {
            return false;
        }

        let is_static = path.below(&SourcePath::new("static")).is_some();
        let is_guide = path.extension() == "md" && self.project.lists_as_guide(&path);
        is_static || is_guide || self.is_data_from_template(&path)
    }

    /// Returns whether a template writes JSON or YAML to `path`. Nothing in such a file tells it
    /// from an example.
    fn is_data_from_template(&self, path: &SourcePath) -> bool {
        let mut templates = self.targets.iter().filter(|target| target.template_path().is_some());
        Syntax::of(&path.extension()).is_some()
            && templates.any(|template| template.title() == path.file_name())
    }

    /// Returns the files that pruning is about. There are none unless pruning was asked for.
    fn stale_files(&self, inputs: &Inputs) -> StaleFiles {
        let mut stale = StaleFiles::default();
        if !self.options.prune {
            return stale;
        }

        let folder = &self.options.folder;
        for path in self.files.stale(folder, &|path| self.could_have_written(path)) {
            if inputs.contains(&folder.join(&path)) {
                stale.still_read.push(path);
            } else {
                stale.removable.push(path);
            }
        }
        stale
    }

    /// Returns whether one of the targets could have written a file at `path` in the export's
    /// folder.
    fn could_have_written(&self, path: &str) -> bool {
        self.targets.iter().any(|target| {
            let inside = path.strip_prefix(&subfolder_of(target, &self.targets));
            inside.is_some_and(|inside| target.owned_files().includes(inside))
        })
    }
}
