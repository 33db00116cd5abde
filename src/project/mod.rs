//! A [`Project`] is a folder of definitions with its configuration. All work on it starts here.
//!
//! Loading goes through `options.rs` (what the caller asks for), `settings.rs` (what `site.toml`
//! says), `reading.rs` (files to a catalog) and `load_checks.rs` (the findings). Most other files
//! add the work of one command to `Project`, and are named for it. They return their results and
//! print nothing. `cli/` does the printing, and the crate's public API calls the same code.

mod base;
mod baseline;
mod build;
mod bump;
mod check;
pub(crate) mod convert;
mod diff;
mod earlier_use;
mod editions;
mod example;
mod export;
mod flow_diagram;
mod init;
mod inputs;
mod links;
mod list;
mod load_checks;
mod lookup;
mod misnamed;
mod options;
mod reading;
mod render;
mod samples;
mod settings;
mod tally;
mod unused_settings;
mod validate;

use std::sync::Arc;

pub(crate) use baseline::{
    BaselineCommand, BaselineFilter, BaselineMode, BaselineOutcome, BaselineSettings,
};
pub(crate) use build::{BuildSettings, BuiltSite};
pub(crate) use bump::Bump;
#[cfg(any(test, fuzzing))]
pub(crate) use bump::next_version_text;
pub use diff::{Change, Diff, DiffOptions};
pub(crate) use editions::{ManifestMode, ManifestOutcome, ManifestUpdate};
pub use export::{Export, ExportOptions};
pub(crate) use flow_diagram::FlowDiagramFile;
pub(crate) use init::{Initialized, initialize};
pub(crate) use links::{Connections, LinksSubject, TrafficRow};
pub(crate) use list::ListedFile;
pub use options::Options;
pub(crate) use tally::Tally;
pub use validate::{ValidateOptions, Validation};

use crate::check::CatalogCaches;
use crate::config::Config;
use crate::finding::{Error, Finding, Result, merge_groups};
use crate::implementation::{self, Comparison};
use crate::inventory::{Format, Inventory};
use crate::model::Catalog;
use crate::source::{ReadLog, SourcePath, Sources};

/// A project that has been read and has no errors.
// Inside this crate, `load_with_errors` also gives projects that have errors.
#[derive(Debug)]
pub struct Project {
    /// The options that the project was loaded with.
    pub(crate) options: Options,
    pub(crate) sources: Sources,
    pub(crate) config: Config,
    /// The folders, or single files, that the definitions were read from.
    pub(crate) folders: Vec<SourcePath>,
    /// Whether the user has named those folders. Otherwise they were found by convention.
    are_folders_named: bool,
    /// The format of the definitions, if the user has named one.
    dialect: Option<&'static dyn Format>,
    /// What each file was taken for.
    inventory: Arc<Inventory>,
    catalog: Catalog,
    /// The comparisons and validators that the checks and the pages share.
    caches: CatalogCaches,
    findings: Vec<Finding>,
    /// If some checks were deferred, this has the findings of the others, before `[checks]` was
    /// applied to them. The deferred checks go on from there.
    findings_before_deferred_checks: Option<Vec<Finding>>,
    /// How the implementation differs from the definitions, if the project names one.
    pub(crate) implementation: Comparison,
}

impl Project {
    /// Reads a project. [`Error::Input`] holds everything that is wrong with it.
    pub fn load(options: &Options) -> Result<Project> {
        let project = Project::load_with_errors(options, Arc::default())?;
        if project.has_errors() {
            return Err(Error::Input(project.findings));
        }
        Ok(project)
    }

    /// Reads a project, and returns it even if it has errors, provided that it has any type at all.
    /// Its broken types are marked as such.
    ///
    /// Each path that the result depends on is noted in `read_log`.
    pub(crate) fn load_with_errors(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut project = Project::read_and_check(options, read_log)?;

        if project.has_errors() {
            if project.catalog.types().len() == 0 {
                return Err(Error::Input(project.findings));
            }
            project.catalog.mark_faults(&project.findings);
            // The caches start afresh, since a type that has turned out to be broken has no
            // validator.
            project.caches = CatalogCaches::of(&project.catalog);
            return Ok(project);
        }

        project.implementation = implementation::compare(
            &project.catalog,
            &project.config,
            &mut project.sources,
            &options.implementation,
        )?;
        Ok(project)
    }

    /// Returns what the project defines.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// Returns the problems that are worth fixing, in order of file and line.
    pub fn warnings(&self) -> &[Finding] {
        &self.findings
    }

    /// Returns everything that was found while loading, including errors.
    pub(crate) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// Makes `findings` ready to report. Each gets the level that its format and `[checks]` in
    /// `site.toml` give it. Then they are sorted, and repeated warnings are merged.
    pub(crate) fn with_levels(&self, findings: Vec<Finding>) -> Vec<Finding> {
        let mut findings: Vec<_> = findings
            .into_iter()
            .map(|finding| self.catalog.with_format_severity(finding))
            .filter_map(|finding| self.config.checks.apply(finding))
            .collect();

        findings.sort();
        findings.dedup();
        merge_groups(findings)
    }

    /// Frees the inventory, which records what each file was taken for, and with it the parsed
    /// files that are not definitions.
    fn forget_inventory(&mut self) {
        // The catalog holds the inventory too, until it has worked out the names that eventbook's
        // first release gave to its types. So that is done now.
        self.catalog.former();
        self.inventory = Arc::default();
    }

    /// Returns whether the file at `path` is read as a plain JSON Schema because of its content,
    /// and not because a setting says so.
    fn is_plain_by_content(&self, path: &SourcePath) -> bool {
        self.dialect.is_none()
            && self.inventory.files.iter().any(|file| file.is_json_schema() && file.path == *path)
    }
}
