use std::path::PathBuf;
use std::time::Instant;

use super::progress::Progress;
use super::{ProjectArgs, Verdict, report};
use crate::error::{Error, Result};
use crate::naming::counted;
use crate::project::Options;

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
    #[command(flatten)]
    project: ProjectArgs,
}

impl Build {
    pub(super) fn run(self) -> Result<Verdict> {
        let (start, progress) = (Instant::now(), Progress::start());
        let project = self
            .project
            .load_with(&Options { base_url: self.base_url, ..self.project.options() })?;
        let folder = self.out.map_or_else(|| project.default_output(), Ok)?;
        project.refuse_as_output(&folder)?;
        let warnings = self.project.locate(project.warnings().to_vec());
        if self.strict && !warnings.is_empty() {
            return Err(Error::Input(
                warnings.into_iter().map(|warning| warning.into_error()).collect(),
            ));
        }
        let (files, written) = project.build_telling(&folder, &|steps| progress.advance(steps))?;
        drop(progress);
        report::warnings(&warnings);
        if let count @ 1.. = project.implementation.problems.len() {
            report::say(format_args!(
                "The implementation differs from the model in {}; the pages show how",
                counted(count, "place")
            ));
        }
        let catalog = project.catalog();
        report::say(format_args!(
            "Built {} into {} in {:.2} s ({}, {written} written)",
            counted(catalog.main_types(), catalog.noun()),
            folder.display(),
            start.elapsed().as_secs_f64(),
            counted(files, "file"),
        ));
        // The system takes back a big catalog far sooner than dropping it would.
        std::mem::forget(project);
        Ok(Verdict::Fine)
    }
}
