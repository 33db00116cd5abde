//! Runs the checks on a project while it is loaded, in an order that keeps every core busy.
//!
//! The *essential* checks can find errors, and always run. The others give *advice*, which is a
//! warning unless the project makes it an error. `serve` defers the advice until the pages are shown.

use std::sync::Arc;

use super::{Options, Project, samples};
use crate::check::{self, is_past_a_limit};
use crate::finding::{Finding, Result};
use crate::source::ReadLog;

impl Project {
    /// Reads a project and checks it. The result may have errors.
    pub(super) fn read_and_check(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut project = Project::read(options, read_log)?;
        let defers_advice = options.defers_warnings && !project.may_raise_advice_to_error();

        let (mut findings, advice, own_keywords) = project.read_library(|project| {
            let essentials = check::essentials(&project.catalog);
            let advice = if defers_advice {
                Vec::new()
            } else {
                project.advice_on_schemas(&[&project.findings[..], &essentials].concat())
            };
            (essentials, advice, check::own_keywords(&project.catalog))
        });
        project.catalog.own_keywords = own_keywords;
        findings.append(&mut project.findings);

        // Past a limit, the answer must come at once, and is about that alone. Finding the samples
        // may itself go past a limit, so the question is asked twice.
        if !is_past_a_limit(&findings) {
            let input = project.input();
            project.catalog.library.samples =
                samples::find(&input, &project.inventory, &project.catalog, &mut findings);
        }
        if !is_past_a_limit(&findings) {
            findings.extend(advice);
        }

        if defers_advice {
            project.findings = project.with_levels(findings.clone());
            project.findings_before_deferred_checks = Some(findings);
        } else {
            project.findings = project.with_remaining_advice(findings);
        }
        Ok(project)
    }

    /// Runs the checks that loading has deferred, if any, and returns all findings of the project.
    pub(crate) fn run_deferred_checks(&self) -> Vec<Finding> {
        let Some(earlier) = &self.findings_before_deferred_checks else {
            return self.findings.clone();
        };

        let mut findings = earlier.clone();
        findings.extend(self.advice_on_schemas(earlier));
        self.with_remaining_advice(findings)
    }

    /// Returns whether `site.toml` or the format of the definitions makes any warning an error.
    fn may_raise_advice_to_error(&self) -> bool {
        self.config.checks.raises_any() || !self.catalog.conventions.errors.is_empty()
    }

    fn advice_on_schemas(&self, earlier: &[Finding]) -> Vec<Finding> {
        check::advice_on_schemas(&self.catalog, &self.caches, earlier)
    }

    /// Runs the last checks, and returns all findings at their levels. `findings` must already
    /// include the advice on schemas.
    fn with_remaining_advice(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        let advice = check::other_advice(&self.catalog, &self.config, &self.caches, &findings);
        findings.extend(advice);

        // If a file could not be read, a setting that is right may match nothing.
        if !findings.iter().any(Finding::is_fatal) {
            findings.extend(self.unused_settings());
        }

        self.with_levels(findings)
    }
}
