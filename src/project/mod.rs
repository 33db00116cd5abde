//! A folder of definitions with its configuration: where all work starts.

mod base;
mod bump;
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
pub(crate) use produce::Built;

use crate::check::{self, Groundwork};
use crate::config::{Config, Dialect};
use crate::finding::{Code, Error, Finding, Result, merge_habits};
use crate::implementation::{self, Comparison};
use crate::inventory::{self, Input, Inventory};
use crate::model::Catalog;
use crate::read;
use crate::source::{SourcePath, Sources, Trail};

/// A project that has been read and has no errors.
#[derive(Debug)]
pub struct Project {
    pub(crate) sources: Sources,
    pub(crate) config: Config,
    pub(crate) folders: Vec<SourcePath>,
    /// Whether the user has named those folders.
    is_named: bool,
    dialect: Option<Dialect>,
    inventory: Inventory,
    catalog: Catalog,
    groundwork: Groundwork,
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
    /// has any type at all. Each path that the result depends on is noted in `trail`.
    pub(crate) fn load_regardless(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut project = Project::read_and_check(options, trail)?;
        if project.has_errors() && project.catalog.types().len() == 0 {
            return Err(Error::Input(project.findings));
        } else if project.has_errors() {
            project.catalog.mark_faults(&project.findings);
            // A type that has turned out to be broken has no validator.
            project.groundwork = Groundwork::of(&project.catalog);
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

    fn read_and_check(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut project = Project::read(options, trail)?;
        let may_fail =
            project.config.checks.raises_any() || !project.catalog.conventions.errors.is_empty();
        let puts_off_advice = options.puts_off_advice && !may_fail;
        let (mut findings, advice, own_keywords) = project.read_library(|project| {
            let essentials = check::essentials(&project.catalog);
            let advice = match puts_off_advice {
                true => Vec::new(),
                false => project.advice_on_schemas(&[&project.findings[..], &essentials].concat()),
            };
            (essentials, advice, check::own_keywords(&project.catalog))
        });
        project.catalog.own_keywords = own_keywords;
        findings.append(&mut project.findings);
        // Past a limit, the answer must come at once, and is about that alone.
        let is_past_a_limit = |findings: &[Finding]| findings.iter().any(|one| one.is(Code::Limit));
        if !is_past_a_limit(&findings) {
            project.catalog.library.samples = samples::find(
                &project.input(),
                &project.inventory,
                &project.catalog,
                &mut findings,
            );
        }
        if !is_past_a_limit(&findings) {
            findings.extend(advice);
        }
        if puts_off_advice {
            project.findings = project.with_levels(findings.clone());
            project.before_advice = Some(findings);
        } else {
            project.findings = project.advised(findings);
        }
        Ok(project)
    }

    /// Adds the library and the former names to the catalog. Links in prose are followed one at a time, so
    /// the other cores do what `meanwhile` asks.
    fn read_library<T: Send>(&mut self, meanwhile: impl FnOnce(&Project) -> T + Send) -> T {
        let (input, mut findings) = (self.input(), Vec::new());
        let (library, (former, result)) = rayon::join(
            || read::library(&input, &self.catalog, &mut findings),
            || {
                rayon::join(
                    || read::former_types(&input, &self.inventory, &self.catalog),
                    || meanwhile(self),
                )
            },
        );
        (self.catalog.library, self.catalog.former) = (library, former);
        self.findings.append(&mut findings);
        result
    }

    fn advice_on_schemas(&self, earlier: &[Finding]) -> Vec<Finding> {
        check::advice_on_schemas(&self.catalog, &self.groundwork, earlier)
    }

    /// `findings` have the advice on schemas already.
    fn advised(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.extend(check::other_advice(
            &self.catalog,
            &self.config,
            &self.groundwork,
            &findings,
        ));
        // With a file missing, a setting that is right may match nothing.
        if !findings.iter().any(Finding::is_fatal) {
            findings.extend(self.unused_settings());
        }
        self.with_levels(findings)
    }

    /// Its findings, with those that were put off.
    pub(crate) fn with_advice(&self) -> Vec<Finding> {
        match &self.before_advice {
            Some(earlier) => {
                self.advised([&earlier[..], &self.advice_on_schemas(earlier)].concat())
            }
            None => self.findings.clone(),
        }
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
        merge_habits(findings)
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
    fn read(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut sources = Sources::new(&options.root, trail).map_err(Error::io(&options.root))?;
        let config = read_config(options, &mut sources)?;
        sources.limits = config.limits;
        sources.parsed.clone_from(&options.parsed);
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
        sources.within_budget()?;
        let input = Input { folders: &folders, ..usual };
        let (catalog, findings) = read::read(&input, &inventory, &mirrors);
        let implementation = Comparison::default();
        Ok(Project {
            sources,
            config,
            folders,
            is_named,
            dialect,
            inventory,
            groundwork: Groundwork::of(&catalog),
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

    /// Frees what is known of each file, with the files that are no definitions. A site needs none of it.
    pub(crate) fn forget_inventory(&mut self) {
        self.inventory = Inventory::default();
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
