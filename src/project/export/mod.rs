//! This module runs the export targets, such as `typescript`, on a project, for [`Project::export`]
//! and for `eventbook export`.
//!
//! An export has two stages. This file makes all files in memory, as an [`Export`]. `write.rs` then
//! writes them, or compares them with what is on disk. `lock.rs` reads the lock files in which
//! targets keep their state, and `downloads.rs` runs the same targets for a site.

mod downloads;
mod lock;
mod options;
mod write;

use std::fmt;
use std::path::{Path, PathBuf};

pub use options::ExportOptions;

use super::{Project, lookup};
use crate::export::schemas::SchemasTarget;
use crate::export::{ExportContext, ExportTarget, LockUpdate, PathBase, Target};
use crate::finding::{Error, Finding, Result};
use crate::output::{self, Files};
use crate::source::SourcePath;
use crate::theme::Theme;
use lock::OpenLock;

/// The files that [`Project::export`] has made. Nothing is on disk until [`Export::write`] is
/// called.
pub struct Export<'a> {
    project: &'a Project,
    options: ExportOptions,
    targets: Vec<Target>,
    files: Files,
    findings: Vec<Finding>,
    /// This holds the new content of each lock file that must change, with that file's path.
    lock_updates: Vec<(PathBuf, LockUpdate)>,
}

impl Project {
    /// Makes schemas, Markdown, code or API descriptions in memory, as `eventbook export` does.
    ///
    /// An unknown target or edition is an [`Error::Usage`]. Whatever a target's language, such as
    /// GraphQL, cannot express is among the [warnings](Export::warnings), unless `site.toml` makes
    /// it an [`Error::Input`].
    ///
    /// ```
    /// use eventbook::{ExportOptions, Options, Project};
    ///
    /// # let temporary = tempfile::tempdir().unwrap();
    /// # let folder = temporary.path();
    /// let project = Project::load(&Options::new("."))?;
    /// let export = project.export(&ExportOptions::new(["typescript"], folder))?;
    /// assert!(export.files().get("index.ts").is_some());
    ///
    /// assert!(!export.is_up_to_date()?);
    /// export.write()?;
    /// assert!(export.is_up_to_date()?);
    /// # Ok::<(), eventbook::Error>(())
    /// ```
    pub fn export(&self, options: &ExportOptions) -> Result<Export<'_>> {
        let export = self.export_with_errors(options)?;
        if export.has_errors() {
            return Err(Error::Input(export.findings));
        }
        Ok(export)
    }

    /// Makes an export, and returns it even if some of its findings are errors. Such an export must
    /// not be written.
    pub(crate) fn export_with_errors(&self, options: &ExportOptions) -> Result<Export<'_>> {
        let targets = parse_targets(&options.targets)?;
        let mut view = lookup::find_view(&self.catalog, options.edition.as_deref())?;
        view.is_exclusive = options.edition.is_some();
        let theme = Theme::load(&self.sources)?;
        let locks = self.open_locks(&targets, options.lock.as_deref())?;

        let mut context =
            ExportContext::new(view, &self.config, &theme, &self.sources, PathBase::CurrentFolder);
        context.flags = options.flags.clone();

        let mut files = Files::default();
        let mut lock_updates = Vec::new();
        for (target, lock) in targets.iter().zip(&locks) {
            let subfolder = subfolder_of(target, &targets);
            context.path_to_root = self.path_to_root(&options.folder, &subfolder)?;
            context.lock = lock.as_ref().and_then(OpenLock::content);

            for (path, content) in target.export(&mut context)?.iter() {
                files.insert(format!("{subfolder}{path}"), content);
            }
            if let Some(update) = context.lock_update.take()
                && let Some(lock) = lock
            {
                lock_updates.push((lock.path.clone(), update));
            }
        }

        let mut findings = context.findings;
        for lock in locks.iter().flatten() {
            findings.extend(lock.warning_if_lost(&files, &options.folder));
        }
        let findings = self.with_levels(findings);
        Ok(Export {
            project: self,
            options: options.clone(),
            targets,
            files,
            findings,
            lock_updates,
        })
    }

    /// Returns the relative path from `subfolder` of `folder` to the project's root, such as
    /// `../../`.
    fn path_to_root(&self, folder: &Path, subfolder: &str) -> Result<String> {
        let real_folder = output::real_path(&folder.join(subfolder)).map_err(Error::io(folder))?;
        let root = self.sources.absolute(&SourcePath::default());

        // For a folder outside the project, links are written as from a folder just below the root.
        let depth = real_folder.strip_prefix(&root).map_or(1, |inside| inside.components().count());
        Ok("../".repeat(depth))
    }

    /// Returns whether a later load would look for a definition in `file`.
    fn would_read(&self, file: &Path) -> bool {
        let Ok(real_path) = output::real_path(file) else { return false };
        let root = self.sources.absolute(&SourcePath::default());
        let path = SourcePath::between(&root, &real_path);

        let is_in_definitions = self.folders.iter().any(|folder| path.below(folder).is_some());
        is_in_definitions && !path.is_hidden() && !self.config.excludes(&path)
    }
}

impl Export<'_> {
    /// Returns the files, by their paths below the export's folder.
    ///
    /// Protobuf's field numbers stay the same from one export to the next only if they are recorded
    /// in the project's lock file. That file is not among these, and only [`Export::write`] updates
    /// it.
    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Returns the problems that the export found, such as a rule that a target's language cannot
    /// express.
    pub fn warnings(&self) -> &[Finding] {
        &self.findings
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// Returns whether the export has the schemas of every version, as a site does.
    pub(crate) fn has_schemas_of_all_versions(&self) -> bool {
        self.has_schemas() && self.options.edition.is_none()
    }

    /// Returns whether exported schemas land where a later load could take them for definitions.
    /// JSON cannot have the line that marks other exported files as generated.
    pub(crate) fn puts_schemas_among_definitions(&self) -> bool {
        let mut json_paths =
            self.files.iter().map(|(path, _)| path).filter(|path| path.ends_with(".json"));
        self.has_schemas()
            && json_paths.any(|path| self.project.would_read(&self.options.folder.join(path)))
    }

    fn has_schemas(&self) -> bool {
        self.targets.iter().any(|target| target.name() == SchemasTarget.name())
    }
}

impl fmt::Debug for Export<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Export").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Returns the targets that have these `names`, each only once.
fn parse_targets(names: &[String]) -> Result<Vec<Target>> {
    let mut targets = Vec::new();
    for name in names {
        let target: Target = name.parse().map_err(Error::Usage)?;
        if !targets.contains(&target) {
            targets.push(target);
        }
    }

    if targets.is_empty() {
        return Err(Error::Usage("an export needs at least one target".to_owned()));
    }
    Ok(targets)
}

/// Returns where the files of `target` go inside the export's folder. That is `<name>/` if there
/// are several `targets`, and else an empty string.
fn subfolder_of(target: &Target, targets: &[Target]) -> String {
    if targets.len() == 1 { String::new() } else { format!("{}/", target.name()) }
}
