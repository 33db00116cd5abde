//! Runs the checks on a project while it is loaded, in an order that keeps every core busy.
//!
//! The *essential* checks can find errors, and always run. The others give *advice*, which is a
//! warning unless the project makes it an error. `serve` defers the advice until the pages are
//! shown, unless any of it may be an error.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Options, Project, samples};
use crate::check::{self, is_past_a_limit};
use crate::finding::{Finding, Result};
use crate::source::ReadLog;

/// The results of the checks that need only the schemas. These run while the guides are read.
struct SchemaChecks {
    essentials: Vec<Finding>,
    /// This is empty if the advice is deferred.
    advice: Vec<Finding>,
    /// The keywords that are not JSON Schema's, and that the project uses on purpose.
    own_keywords: HashSet<String>,
}

impl Project {
    /// Reads a project and checks it. The result may have errors.
    pub(super) fn read_and_check(options: &Options, read_log: Arc<ReadLog>) -> Result<Project> {
        let mut project = Project::read(options, read_log)?;
        let defers_advice = options.defers_warnings && !project.may_raise_advice_to_error();

        let SchemaChecks { essentials, advice, own_keywords } =
            project.read_library(|project| project.check_schemas(defers_advice));
        project.catalog.own_keywords = own_keywords;
        let mut findings = essentials;
        findings.append(&mut project.findings);

        // If the input is past a limit, such as the one on the size of a file, the search for
        // samples (data files that fit a type) is skipped, and the advice on schemas is dropped.
        // That search may itself go past a limit, so the test is made twice.
        if !is_past_a_limit(&findings) {
            let input = project.input();
            let samples = project.sources.files_read.paused_for(|| {
                samples::find(&input, &project.inventory, &project.catalog, &mut findings)
            });
            project.catalog.library.samples = samples;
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

    fn check_schemas(&self, defers_advice: bool) -> SchemaChecks {
        let essentials = check::essentials(&self.catalog);
        let advice = if defers_advice {
            Vec::new()
        } else {
            self.advice_on_schemas(&[&self.findings[..], &essentials].concat())
        };

        SchemaChecks { essentials, advice, own_keywords: check::own_keywords(&self.catalog) }
    }

    fn advice_on_schemas(&self, earlier: &[Finding]) -> Vec<Finding> {
        check::advice_on_schemas(&self.catalog, &self.caches, earlier)
    }

    /// Runs the last checks, and returns all findings with the severities that `site.toml` gives
    /// them. `findings` must already include the advice on schemas.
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
