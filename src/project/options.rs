//! What a caller says about a project before it is loaded.

use std::path::PathBuf;
use std::sync::Arc;

use crate::finding::{Error, Finding};
use crate::implementation::ImplementationPaths;
use crate::inventory::Format;
use crate::schema::Patterns;
use crate::source::ParseCache;

/// Where a project is, and what overrides its `site.toml`.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) root: PathBuf,
    pub(crate) config: Option<PathBuf>,
    pub(crate) definitions: Vec<PathBuf>,
    /// The input format of the definitions, if the caller names one.
    pub(crate) dialect: Option<&'static dyn Format>,
    /// A definition file is skipped if its path contains one of these texts.
    pub(crate) ignore: Vec<String>,
    pub(crate) base_url: Option<String>,
    /// The source code and specifications to compare with the definitions.
    pub(crate) implementation: ImplementationPaths,
    /// A caller that loads the project again and again keeps the parsed files here.
    pub(crate) parse_cache: Option<Arc<ParseCache>>,
    /// Such a caller also keeps the compiled regular expressions here.
    pub(crate) patterns: Option<Arc<Patterns>>,
    /// Whether the checks that can give only warnings are left for `Project::run_deferred_checks`.
    /// This is ignored if the project makes any warning an error.
    pub(crate) defers_warnings: bool,
}

impl Options {
    /// Returns the options for the project in the folder `root`.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Options {
            root: root.into(),
            config: None,
            definitions: Vec::new(),
            dialect: None,
            ignore: Vec::new(),
            base_url: None,
            implementation: ImplementationPaths::default(),
            parse_cache: None,
            patterns: None,
            defers_warnings: false,
        }
    }

    /// Reads this file instead of `site.toml` in the root.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.config = Some(file.into());
        self
    }

    /// Reads definitions from this folder or file instead of the usual one. Call it again for more.
    pub fn definitions(mut self, folder: impl Into<PathBuf>) -> Self {
        self.definitions.push(folder.into());
        self
    }

    /// Says where the site will be published.
    pub fn base_url(mut self, url: impl Into<String>) -> Self {
        self.base_url = Some(url.into());
        self
    }

    /// Names the files of `findings` from the current folder instead of from the root, so that an
    /// editor or a terminal can follow them.
    pub(crate) fn locate(&self, findings: Vec<Finding>) -> Vec<Finding> {
        findings.into_iter().map(|finding| finding.below(&self.root)).collect()
    }

    /// Does what [`Options::locate`] does, to the findings in `error`.
    pub(crate) fn locate_error(&self, error: Error) -> Error {
        error.map_findings(|finding| finding.below(&self.root))
    }
}
