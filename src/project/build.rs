//! Writes the site as `eventbook build` does: it decides whether the findings allow a build, picks
//! the output folder, and gathers what the user should be told afterwards.

use std::path::PathBuf;

use super::Project;
use crate::config::OldVersions;
use crate::finding::{Error, Finding, Result};
use crate::output::{self, Overwrite, PublishSummary};
use crate::theme::Theme;

/// GitHub Pages does not publish a site that is bigger than this.
const GITHUB_PAGES_MAX_BYTES: u64 = 1_000_000_000;

/// The choices that the flags of `eventbook build` make.
pub(crate) struct BuildSettings {
    /// With None, the site goes where `site.toml` says.
    pub(crate) folder: Option<PathBuf>,
    /// Whether warnings count as errors.
    pub(crate) strict: bool,
    /// Whether the site is written in spite of errors.
    pub(crate) keep_going: bool,
    pub(crate) overwrite: Overwrite,
}

/// A site that has been written. Its findings name their files from the current folder.
pub(crate) struct BuiltSite {
    pub(crate) folder: PathBuf,
    /// The number of files in the site, including those that did not need to be written again.
    pub(crate) file_count: usize,
    pub(crate) written: PublishSummary,
    /// There can be errors only with `keep_going`.
    pub(crate) errors: Vec<Finding>,
    pub(crate) warnings: Vec<Finding>,
    /// Whether old versions got brief pages, which leave most sections out, because of the
    /// catalog's size, and not by a setting.
    pub(crate) is_brief_because_of_size: bool,
}

impl BuiltSite {
    pub(crate) fn is_too_big_for_github_pages(&self) -> bool {
        self.written.bytes > GITHUB_PAGES_MAX_BYTES
    }
}

impl Project {
    /// Writes the site of a project that may have errors. `on_step` is called after each step of
    /// the writing, with the total number of steps.
    ///
    /// This is only for a process that is about to exit, because it does not free its memory.
    pub(crate) fn build_before_exit(
        &mut self,
        settings: BuildSettings,
        on_step: &(dyn Fn(usize) + Sync),
    ) -> Result<BuiltSite> {
        let inputs = self.inputs()?;
        self.forget_inventory();

        let mut findings = self.findings.clone();
        findings.extend(self.unlocked_numbers()?);
        let mut findings = self.options.locate(findings);
        if self.has_errors() && !settings.keep_going {
            return Err(Error::Input(findings));
        }

        let folder = match settings.folder {
            Some(folder) => folder,
            None => self.default_output()?,
        };
        self.refuse_as_output(&folder)?;

        if settings.strict {
            findings = findings.into_iter().map(Finding::into_error).collect();
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            findings.into_iter().partition(Finding::is_error);
        if !errors.is_empty() && !settings.keep_going {
            return Err(Error::Input(errors));
        }

        let theme = Theme::load(&self.sources)?;
        let site = self.site_in(&theme)?;
        let plan = site.plan();
        let written =
            output::publish(&plan, &folder, &inputs, settings.overwrite, &|| on_step(plan.len()))?;

        let built = BuiltSite {
            folder,
            file_count: plan.iter().map(|step| step.paths.len()).sum(),
            written,
            errors,
            warnings,
            is_brief_because_of_size: site.is_brief()
                && matches!(self.config.old_versions, OldVersions::Auto),
        };

        // Freeing the memory of a big site takes far longer than leaving it to the operating system
        // at exit.
        std::mem::forget(plan);
        std::mem::forget(site);
        Ok(built)
    }
}
