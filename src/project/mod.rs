//! A folder of definitions with its configuration: where all work starts.

mod base;
mod bump;
mod checking;
mod editions;
mod list;
mod options;
mod produce;
mod samples;
mod unused;

use std::sync::Arc;

pub(crate) use bump::next_version;
pub(crate) use editions::Manifest;
pub(crate) use list::Listed;
pub use options::Options;
use options::{definition_folders, read_config};

use crate::check::CatalogCaches;
use crate::config::{Config, Dialect};
use crate::finding::{Error, Finding, Result, merge_groups};
use crate::implementation::{self, Comparison};
use crate::inventory::{self, Input, Inventory};
use crate::model::Catalog;
use crate::read;
use crate::source::{ReadLog, SourcePath, Sources};

/// A project that has been read and has no errors.
#[derive(Debug)]
pub struct Project {
    pub(crate) sources: Sources,
    pub(crate) config: Config,
    pub(crate) folders: Vec<SourcePath>,
    /// Whether the user has named those folders.
    is_named: bool,
    dialect: Option<Dialect>,
    inventory: Arc<Inventory>,
    catalog: Catalog,
    caches: CatalogCaches,
    findings: Vec<Finding>,
    /// What has been found so far, before any levels, if some checks have been put off.
    before_advice: Option<Vec<Finding>>,
    /// How its implementation, if it names one, differs from it.
    pub(crate) implementation: Comparison,
}

impl Project {
    /// Reads a project. [`Error::Input`] holds everything that is wrong with it.
    pub fn load(options: &Options) -> Result<Project> {
        Project::load_regardless(options, Arc::default())?.without_errors()
    }

    /// Like `load`, but a project with errors is returned too, with its broken types marked, if it
    /// has any type at all. Each path that the result depends on is noted in `read_log`.
    pub(crate) fn load_regardless(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut project = Project::read_and_check(options, read_log)?;
        if project.has_errors() && project.catalog.types().len() == 0 {
            return Err(Error::Input(project.findings));
        } else if project.has_errors() {
            project.catalog.mark_faults(&project.findings);
            // A type that has turned out to be broken has no validator.
            project.caches = CatalogCaches::of(&project.catalog);
        } else {
            project.implementation = implementation::compare(
                &project.catalog,
                &project.config,
                &mut project.sources,
                &options.implementation,
            )?;
        }
        Ok(project)
    }

    /// Adds the library to the catalog. Links in prose are followed one at a time, so the other cores do what
    /// `meanwhile` asks.
    fn read_library<T: Send>(&mut self, meanwhile: impl FnOnce(&Project) -> T + Send) -> T {
        let (input, mut findings) = (self.input(), Vec::new());
        let passages = read::Passages::parse(&self.catalog);
        let (library, result) = rayon::join(
            || read::library(&input, &self.catalog, passages, &mut findings),
            || meanwhile(self),
        );
        self.catalog.library = library;
        self.findings.append(&mut findings);
        result
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    pub(crate) fn without_errors(self) -> Result<Project> {
        if self.has_errors() { Err(Error::Input(self.findings)) } else { Ok(self) }
    }

    /// Everything that was found, errors too.
    pub(crate) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// `findings` at the levels that this project gives them, in order.
    pub(crate) fn with_levels(&self, findings: Vec<Finding>) -> Vec<Finding> {
        let findings = findings.into_iter().map(|finding| self.catalog.with_own_level(finding));
        let mut findings: Vec<_> =
            findings.filter_map(|finding| self.config.checks.apply(finding)).collect();
        findings.sort();
        findings.dedup();
        merge_groups(findings)
    }

    fn input(&self) -> Input<'_> {
        Input {
            sources: &self.sources,
            folders: &self.folders,
            is_named: self.is_named,
            config: &self.config,
            dialect: self.dialect,
        }
    }

    /// Reads as much as can be read, apart from the library, without judging it.
    fn read(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut sources =
            Sources::new(&options.root, read_log).map_err(Error::io(&options.root))?;
        let config = read_config(options, &mut sources)?;
        sources.limits = config.limits;
        sources.parse_cache.clone_from(&options.parsed);
        let mut folders = definition_folders(options, &config, &mut sources)?;
        let mirrors = options::mirrors(&config, &mut sources)?;
        let dialect = options.dialect.or(config.dialect);
        let is_named = !(options.definitions.is_empty() && config.definitions.is_empty());
        let usual = Input { sources: &sources, folders: &[], is_named, config: &config, dialect };
        let take = |folders: &[SourcePath]| Inventory::take(&Input { folders, ..usual });
        let root = SourcePath::default();
        let is_by_convention = !is_named && folders[0] != root;
        if is_by_convention && dialect.is_none() {
            folders.extend(inventory::beside(&Input { folders: &folders, ..usual }));
        }
        let mut inventory = take(&folders);
        // `definitions/` is also a usual name for the parts that a project's schemas share.
        if is_by_convention && inventory.has_only_json_schemas() {
            let whole = take(std::slice::from_ref(&root));
            if whole.has_definitions() && !inventory.has_definitions()
                || whole.refers_into(&folders[0])
            {
                (inventory, folders) = (whole, vec![root]);
            }
        }
        sources.check_budget()?;
        let input = Input { folders: &folders, ..usual };
        let inventory = Arc::new(inventory);
        let (catalog, findings) = read::read(&input, &inventory, &mirrors);
        let implementation = Comparison::default();
        Ok(Project {
            sources,
            config,
            folders,
            is_named,
            dialect,
            inventory,
            caches: CatalogCaches::of(&catalog),
            catalog,
            findings,
            before_advice: None,
            implementation,
        })
    }

    /// Whether anything in the folder is taken for a definition, sound or not.
    pub(crate) fn has_definitions(options: &Options) -> Result<bool> {
        Ok(Project::read(options, Arc::default())?.inventory.has_definitions())
    }

    /// Frees what is known of each file, with the files that are no definitions.
    pub(crate) fn forget_inventory(&mut self) {
        // The catalog holds the inventory too, until it has worked out the former names.
        self.catalog.former();
        self.inventory = Arc::default();
    }

    /// Whether the file at `path` is read as a plain JSON Schema, without any setting that says so.
    pub(crate) fn is_plain_by_content(&self, path: &SourcePath) -> bool {
        self.dialect.is_none()
            && self.inventory.definitions(Dialect::JsonSchema).any(|file| file.path == *path)
    }

    /// What the project defines.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// What is worth mending, in order of file and line.
    pub fn warnings(&self) -> &[Finding] {
        &self.findings
    }
}
