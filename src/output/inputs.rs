//! This file has the one check that keeps every command from replacing or removing its input.
//!
//! Only `stage.rs` and `single.rs` can replace or remove a file. Neither works without an
//! [`Inputs`], and both ask it first. No flag lifts the check.
//!
//! Files are known by their *real* paths, which are absolute and have no symbolic links in them. A
//! hard link needs no care: a file is replaced by renaming another to its name, which leaves its
//! content under all its other names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::paths::real_path;
use crate::finding::{Error, Result};
use crate::source::{Entry, SourcePath, Sources};

/// The files that a project is made from.
#[derive(Clone, Debug)]
pub(crate) struct Inputs(BTreeMap<PathBuf, InputKind>);

/// What a file is to the project. A file of several kinds counts as the last of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum InputKind {
    /// Any other file that is read, such as one that a description links to.
    Other,
    Example,
    StaticFile,
    /// A guide that `guides` in `site.toml` lists.
    ListedGuide,
    Template,
    Configuration,
    /// A definition, or a file that one refers to or includes.
    Definition,
}

impl InputKind {
    /// Returns whether a project may read eventbook's own output as this, and still want it kept up
    /// to date. A guide may show a diagram, for example.
    fn may_be_output(self) -> bool {
        !matches!(self, InputKind::Template | InputKind::Configuration | InputKind::Definition)
    }

    fn description(self) -> &'static str {
        match self {
            InputKind::Other => "a file that the project is made from",
            InputKind::Example => "an example",
            InputKind::StaticFile => "a static file",
            InputKind::ListedGuide => "a guide",
            InputKind::Template => "a template",
            InputKind::Configuration => "the configuration",
            InputKind::Definition => "a definition, or a file that one refers to",
        }
    }
}

/// An input file in an output folder.
pub(super) struct InputInFolder {
    /// The path below that folder.
    pub(super) path: String,
    pub(super) kind: InputKind,
}

impl Inputs {
    /// Starts with every file that has been read through `sources`.
    pub(crate) fn read_by(sources: &Sources) -> Inputs {
        let paths = sources.files_read.paths().into_iter();
        Inputs(paths.map(|path| (path, InputKind::Other)).collect())
    }

    /// Fails if the file at `path` is input. The file is about to be replaced or removed.
    pub(super) fn check(&self, path: &Path) -> Result<()> {
        let Some(kind) = self.kind_of(path) else { return Ok(()) };
        Err(Error::Usage(format!(
            "`{}` would take the place of {}, which not even --force allows; write elsewhere, or move that file away",
            path.display(),
            kind.description()
        )))
    }

    pub(crate) fn contains(&self, path: &Path) -> bool {
        self.kind_of(path).is_some()
    }

    fn kind_of(&self, path: &Path) -> Option<InputKind> {
        // Most output folders hold no input, and then the disk is not asked.
        if self.0.is_empty() {
            return None;
        }
        self.0.get(&real_path(path).ok()?).copied()
    }

    /// Adds the project's file at `path`, if there is one.
    pub(crate) fn add(&mut self, sources: &Sources, path: &SourcePath, kind: InputKind) {
        if let Entry::File(real) = sources.entry(path) {
            self.insert(sources.absolute(&real), kind);
        }
    }

    /// Adds a file that the command line names, which may be anywhere.
    pub(crate) fn add_named(&mut self, path: &Path, kind: InputKind) -> Result<()> {
        self.insert(real_path(path).map_err(Error::io(path))?, kind);
        Ok(())
    }

    fn insert(&mut self, real: PathBuf, kind: InputKind) {
        let known = self.0.entry(real).or_insert(kind);
        *known = kind.max(*known);
    }

    /// Lets the file at `path` be updated. The caller must have made sure that it is what this
    /// command wrote before, such as a lock file or an unedited page.
    ///
    /// This does nothing for a definition, a template or the configuration.
    pub(crate) fn allow_update(&mut self, path: &Path) {
        if let Ok(real) = real_path(path)
            && self.0.get(&real).is_some_and(|kind| kind.may_be_output())
        {
            self.0.remove(&real);
        }
    }

    /// Returns those of the inputs that are in `folder`, at any depth.
    pub(super) fn within(&self, folder: &Path) -> Result<Inputs> {
        let real_folder = real_path(folder).map_err(Error::io(folder))?;
        let within = self.0.iter().filter(|(path, _)| path.starts_with(&real_folder));
        Ok(Inputs(within.map(|(path, kind)| (path.clone(), *kind)).collect()))
    }

    /// Lists the inputs that are in `folder`, at any depth.
    pub(super) fn list(&self, folder: &Path) -> Result<Vec<InputInFolder>> {
        let real_folder = real_path(folder).map_err(Error::io(folder))?;

        let mut files = Vec::new();
        for (real, kind) in self.within(folder)?.0 {
            let path = SourcePath::between(&real_folder, &real).to_string();
            files.push(InputInFolder { path, kind });
        }
        Ok(files)
    }
}
