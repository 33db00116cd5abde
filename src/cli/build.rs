//! `eventbook build` writes the site into a folder.

use std::path::PathBuf;
use std::time::Instant;

use super::progress::Progress;
use super::project_args::load_with_errors;
use super::{ProjectArgs, Verdict, report};
use crate::finding::{Error, Result};
use crate::naming::counted;
use crate::output::Overwrite;
use crate::project::{BuildSettings, BuiltSite, Options, Project};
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
    /// Replace files that eventbook did not write, or that have been edited since; never input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Build {
    pub(super) fn run(self) -> Result<Verdict> {
        let start = Instant::now();
        let progress = Progress::start();
        Theme::prepare();

        let options = Options { base_url: self.base_url, ..self.project.options() };
        let settings = BuildSettings {
            folder: self.out,
            strict: self.strict,
            keep_going: self.keep_going,
            overwrite: Overwrite::from_force(self.force),
        };
        let mut project = load_with_errors(&options)?;
        let built = project.build_before_exit(settings, &|steps| progress.advance(steps))?;
        drop(progress);

        print_warnings(&built);
        print_remarks(&built, &project);
        report::say(format_args!(
            "Built {} into {} in {:.2} s ({}, {} written)",
            project.catalog().size_in_words(),
            built.folder.display(),
            start.elapsed().as_secs_f64(),
            counted(built.file_count, "file"),
            built.written.count
        ));

        // The process is about to exit, and the operating system frees a big project far faster
        // than dropping it would.
        std::mem::forget(project);
        if built.errors.is_empty() { Ok(Verdict::Fine) } else { Err(Error::Input(built.errors)) }
    }
}

fn print_warnings(built: &BuiltSite) {
    report::warnings(&built.warnings);

    for name in &built.written.spared {
        report::warning(&format!(
            "`{}` is no longer a part of the site, but has been edited, so it stays",
            built.folder.join(name).display()
        ));
    }

    for name in &built.written.kept_as_input {
        report::warning(&format!(
            "`{}` is no longer a part of the site, but the project refers to it, so it stays; move it out of the site",
            built.folder.join(name).display()
        ));
    }

    if built.is_too_big_for_github_pages() {
        let gigabytes = built.written.bytes as f64 / 1e9;
        report::warning(&format!(
            "the site is {gigabytes:.1} GB, and GitHub Pages takes at most 1 GB; \
             in site.toml, `old_versions = \"brief\"` or `exclude` makes it smaller"
        ));
    }
}

/// Tells of what the site has, or lacks, that the user may not expect.
fn print_remarks(built: &BuiltSite, project: &Project) {
    if built.is_brief_because_of_size {
        report::say(
            "The catalog is big, so old versions have brief pages; `old_versions` in site.toml chooses",
        );
    }

    report::linked_schemas(project.catalog());

    let differences = project.implementation.problems.len();
    if differences > 0 {
        report::say(format_args!(
            "The implementation differs from the model in {}; the pages show how",
            counted(differences, "place")
        ));
    }
}
