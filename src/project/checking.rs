//! Runs the checks on a project as it is read, in the order that keeps every core busy.

use std::sync::Arc;

use super::{Options, Project, samples};
use crate::check::{self, is_past_a_limit};
use crate::finding::{Finding, Result};
use crate::source::ReadLog;

impl Project {
    pub(super) fn read_and_check(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut project = Project::read(options, read_log)?;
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

    fn advice_on_schemas(&self, earlier: &[Finding]) -> Vec<Finding> {
        check::advice_on_schemas(&self.catalog, &self.caches, earlier)
    }

    /// `findings` have the advice on schemas already.
    fn advised(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.extend(check::other_advice(&self.catalog, &self.config, &self.caches, &findings));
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
}
