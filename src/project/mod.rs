//! A folder of definitions with its configuration: where all work starts.

mod base;
mod options;
mod produce;

use std::sync::Arc;

pub use options::Options;
use options::{definition_folders, read_config};

use crate::check::check;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::implementation::{self, Comparison};
use crate::model::Catalog;
use crate::read::{self, Input};
use crate::source::{SourcePath, Sources, Trail};

/// A project that has been read and has no errors.
#[derive(Debug)]
pub struct Project {
    pub(crate) sources: Sources,
    pub(crate) config: Config,
    pub(crate) folders: Vec<SourcePath>,
    catalog: Catalog,
    findings: Vec<Finding>,
    /// How its implementation, if it names one, differs from it.
    pub(crate) implementation: Comparison,
}

impl Project {
    /// Reads a project. [`Error::Input`] holds everything that is wrong with it.
    pub fn load(options: &Options) -> Result<Project> {
        Project::load_leaving(options, Arc::default())
    }

    /// Like `load`, noting in `trail` each path that the result depends on.
    pub(crate) fn load_leaving(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut project = Project::read(options, trail)?;
        let mut findings = std::mem::take(&mut project.findings);
        findings.extend(check(&project.catalog, project.config.limits, &findings));
        project.findings = project.weigh(findings);
        if project.findings.iter().any(Finding::is_error) {
            return Err(Error::Input(project.findings));
        }
        project.implementation = implementation::compare(
            &project.catalog,
            &project.config,
            &mut project.sources,
            &options.implementation,
        )?;
        Ok(project)
    }

    /// `findings` at the levels that this project gives them, in order.
    pub(crate) fn weigh(&self, findings: Vec<Finding>) -> Vec<Finding> {
        let weighed = findings.into_iter().map(|finding| self.catalog.conventions.weigh(finding));
        let mut weighed: Vec<_> =
            weighed.filter_map(|finding| self.config.checks.apply(finding)).collect();
        weighed.sort();
        weighed.dedup();
        weighed
    }

    /// Reads as much as can be read, without judging it.
    fn read(options: &Options, trail: Arc<Trail>) -> Result<Project> {
        let mut sources = Sources::new(&options.root, trail).map_err(Error::io(&options.root))?;
        let config = read_config(options, &mut sources)?;
        sources.limits = config.limits;
        sources.parsed.clone_from(&options.parsed);
        let folders = definition_folders(options, &config, &mut sources)?;
        let dialect = options.dialect.or(config.dialect);
        let input = Input { sources: &sources, folders: &folders, config: &config, dialect };
        let (catalog, findings) = read::read(&input);
        Ok(Project {
            sources,
            config,
            folders,
            catalog,
            findings,
            implementation: Comparison::default(),
        })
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
