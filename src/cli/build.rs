use std::path::PathBuf;
use std::time::Instant;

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
        let start = Instant::now();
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
        let site = project.site()?;
        let written = site.publish(&folder)?;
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
            counted(catalog.latest().definitions().count(), catalog.noun()),
            folder.display(),
            start.elapsed().as_secs_f64(),
            counted(site.iter().len(), "file"),
        ));
        Ok(Verdict::Fine)
    }
}
