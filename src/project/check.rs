//! Gathers every finding about a project, for `eventbook check`.

use super::{Options, Project};
use crate::finding::{Error, Finding, Result};

/// All that is wrong with a project.
pub(crate) struct Checked {
    /// These name their files from the project's root.
    pub(crate) findings: Vec<Finding>,
    /// This is None if errors kept the project from loading.
    pub(crate) definition_count: Option<usize>,
}

impl Project {
    /// Loads a project only to check it. Errors in the input are a part of the result.
    pub(crate) fn check(options: &Options) -> Result<Checked> {
        let project = match Project::load(options) {
            Ok(project) => project,
            Err(Error::Input(findings)) => return Ok(Checked { findings, definition_count: None }),
            Err(other) => return Err(other),
        };

        let mut findings = project.warnings().to_vec();
        findings.extend(project.unlocked_numbers()?);
        findings.extend(project.with_levels(project.implementation.findings.clone()));

        Ok(Checked { findings, definition_count: Some(project.catalog.definitions().count()) })
    }
}
