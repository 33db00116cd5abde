//! These options say what [`Project::export`](crate::Project::export) makes, and where it goes.

use std::path::PathBuf;

use crate::export::flags::FlagValues;

/// The targets of an export, and the folder that it is for.
///
/// The options of each target, such as Java's package, come from `[export]` in `site.toml`.
#[derive(Clone, Debug)]
pub struct ExportOptions {
    pub(crate) targets: Vec<String>,
    pub(crate) folder: PathBuf,
    pub(crate) edition: Option<String>,
    pub(crate) prune: bool,
    pub(crate) force: bool,
    /// This file is used in place of the target's own lock file.
    pub(crate) lock: Option<PathBuf>,
    /// These are the flags of the command line that override the targets' options in `site.toml`.
    pub(crate) flags: FlagValues,
}

impl ExportOptions {
    /// Returns the options for exporting `targets` to `folder`.
    ///
    /// Targets are named as on the command line: `"typescript"`, `"java"`, `"template=FILE"` and so
    /// on. One target goes into `folder` itself, and several each get a folder inside it.
    pub fn new(
        targets: impl IntoIterator<Item = impl Into<String>>,
        folder: impl Into<PathBuf>,
    ) -> Self {
        ExportOptions {
            targets: targets.into_iter().map(Into::into).collect(),
            folder: folder.into(),
            edition: None,
            prune: false,
            force: false,
            lock: None,
            flags: FlagValues::default(),
        }
    }

    /// Exports only the versions of the edition `tag`, or with `"latest"`, only the latest
    /// versions.
    pub fn edition(mut self, tag: impl Into<String>) -> Self {
        self.edition = Some(tag.into());
        self
    }

    /// Sets whether the files that an earlier export wrote, and that this one does not, are
    /// removed.
    pub fn prune(mut self, prune: bool) -> Self {
        self.prune = prune;
        self
    }

    /// Sets whether files that eventbook did not write may be replaced. Definitions never are.
    pub fn force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }
}
