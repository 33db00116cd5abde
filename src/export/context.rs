//! An `ExportContext` gives a target everything that it exports from, and collects its warnings. A
//! *target* is one kind of output, such as Java.

use std::rc::Rc;
use std::sync::Arc;

use super::code::{self, Program};
use super::flags::FlagValues;
use super::lock_file::LockUpdate;
use crate::config::Config;
use crate::finding::{Finding, Result};
use crate::model::View;
use crate::source::{Document, InputFile, SourcePath, Sources, Text};
use crate::theme::Theme;

/// The input of an export. The targets of one export use the same context, one after another.
pub(crate) struct ExportContext<'a> {
    /// This is the catalog, with the version of each type that is to be exported.
    pub(crate) view: View<'a>,
    pub(crate) config: &'a Config,
    pub(crate) theme: &'a Theme,
    /// These are the flags of the command line. There are none for a site's download.
    pub(crate) flags: FlagValues,
    /// This is the relative path from the current target's folder to the project's root, such as
    /// `../../`.
    pub(crate) path_to_root: String,
    /// This is the content of the current target's lock file, if that file exists. A lock file
    /// holds what a target remembers between exports, such as Protobuf's field numbers.
    pub(crate) lock: Option<Arc<Document>>,
    /// The current target sets this if its lock file must change.
    pub(crate) lock_update: Option<LockUpdate>,
    /// Targets add what they cannot express here, and any fault that only an export reveals.
    pub(crate) findings: Vec<Finding>,
    sources: &'a Sources,
    path_base: PathBase,
    program: Option<Rc<Program<'a>>>,
}

/// The folder that a user's path, such as the one in `template=FILE`, starts from.
#[derive(Clone, Copy)]
pub(crate) enum PathBase {
    /// The path was given on the command line, and may lead anywhere.
    CurrentFolder,
    /// The path was given in `site.toml`, and must stay inside the project.
    ProjectRoot,
}

impl<'a> ExportContext<'a> {
    /// Returns a context without flags or a lock, for a folder just below the project's root.
    pub(crate) fn new(
        view: View<'a>,
        config: &'a Config,
        theme: &'a Theme,
        sources: &'a Sources,
        path_base: PathBase,
    ) -> Self {
        ExportContext {
            view,
            config,
            theme,
            flags: FlagValues::default(),
            path_to_root: "../".to_owned(),
            lock: None,
            lock_update: None,
            findings: Vec::new(),
            sources,
            path_base,
            program: None,
        }
    }

    /// Returns the types of `view` as the records, enums and unions that generated code declares.
    ///
    /// They are made for the first target that asks. The warnings about what no language can
    /// express are added to `findings` then.
    pub(crate) fn program(&mut self) -> Rc<Program<'a>> {
        let program = self.program.get_or_insert_with(|| {
            let mut program = code::lower(self.view);
            self.findings.append(&mut program.warnings);
            Rc::new(program)
        });
        Rc::clone(program)
    }

    /// Reads a file that the user has named.
    pub(crate) fn read_file(&self, path: &str) -> Result<Text> {
        match self.path_base {
            PathBase::CurrentFolder => Ok(InputFile(path.into()).text(&self.config.limits)??),
            PathBase::ProjectRoot => Ok(self.sources.text(&SourcePath::new(path))?),
        }
    }
}
