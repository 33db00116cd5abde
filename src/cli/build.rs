use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::progress::Progress;
use super::{ProjectArgs, Verdict, report};
use crate::config::OldVersions;
use crate::finding::{Error, Finding, Result};
use crate::naming::counted;
use crate::output::{Overwrite, PublishSummary, publish};
use crate::project::{Options, Project};
use crate::theme::Theme;

/// Build the site into a folder
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eventbook build --out public --base-url https://example.com/protocol"
)]
pub(super) struct Build {
    /// Where the site goes [default: public/ in the root]
    #[arg(long, value_name = "DIR", alias = "output")]
    out: Option<PathBuf>,
    /// Where the site will be published, for the sitemap and the 404 page
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    /// Write the site even if there are errors, with the broken types marked; still exit with 1
    #[arg(long)]
    keep_going: bool,
    /// Replace files that eventbook did not write, or that have been edited since
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Build {
    pub(super) fn run(self) -> Result<Verdict> {
        let (start, progress) = (Instant::now(), Progress::start());
        Theme::prepare();
        let options = Options { base_url: self.base_url, ..self.project.options() };
        let mut project = Project::load_regardless(&options, Arc::default())
            .map_err(|error| self.project.locate_error(error))?;
        project.forget_inventory();
        let mut findings =
            self.project.locate([project.findings(), &project.unlocked_numbers()?].concat());
        if project.has_errors() && !self.keep_going {
            return Err(Error::Input(findings));
        }
        let folder = self.out.map_or_else(|| project.default_output(), Ok)?;
        project.refuse_as_output(&folder)?;
        if self.strict {
            findings = findings.into_iter().map(Finding::into_error).collect();
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            findings.into_iter().partition(Finding::is_error);
        if !(errors.is_empty() || self.keep_going) {
            return Err(Error::Input(errors));
        }
        let theme = Theme::load(&project.sources)?;
        let site = project.site_in(&theme)?;
        let plan = site.plan();
        let written = publish(&plan, &folder, Overwrite::from_force(self.force), &|| {
            progress.advance(plan.len())
        })?;
        drop(progress);
        report::warnings(&warnings);
        remark_on(&written, &folder);
        if site.is_brief() && matches!(project.config.old_versions, OldVersions::Auto) {
            report::say(
                "The catalog is big, so old versions have brief pages; `old_versions` in site.toml chooses",
            );
        }
        report::linked_schemas(project.catalog());
        if let count @ 1.. = project.implementation.problems.len() {
            report::say(format_args!(
                "The implementation differs from the model in {}; the pages show how",
                counted(count, "place")
            ));
        }
        let catalog = project.catalog();
        report::say(format_args!(
            "Built {} into {} in {:.2} s ({}, {} written)",
            catalog.size_in_words(),
            folder.display(),
            start.elapsed().as_secs_f64(),
            counted(plan.iter().map(|step| step.paths.len()).sum(), "file"),
            written.count
        ));
        // The system takes back a big catalog far sooner than dropping it would.
        std::mem::forget(plan);
        std::mem::forget(site);
        std::mem::forget(project);
        if errors.is_empty() { Ok(Verdict::Fine) } else { Err(Error::Input(errors)) }
    }
}

fn remark_on(written: &PublishSummary, folder: &Path) {
    const MOST_FOR_PAGES: u64 = 1_000_000_000;
    for name in &written.spared {
        let path = folder.join(name).display().to_string();
        report::warning(&format!(
            "`{path}` is no longer a part of the site, but has been edited, so it stays"
        ));
    }
    if written.bytes > MOST_FOR_PAGES {
        let size = written.bytes as f64 / 1e9;
        report::warning(&format!(
            "the site is {size:.1} GB, and GitHub Pages takes at most 1 GB; in site.toml, `old_versions = \"brief\"` or `exclude` makes it smaller"
        ));
    }
}
