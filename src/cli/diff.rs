use std::collections::BTreeSet;

use super::{ProjectArgs, Verdict, lookup, report};
use crate::config::FailOn;
use crate::diff::{self, Comparison, Differ, Report, ServiceComparison};
use crate::finding::{Finding, Result};
use crate::model::Catalog;
use crate::model::change::Step;
use crate::naming::{counted, printable};
use crate::project::Project;

/// Show what changed between two versions or two editions, or on this branch
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eventbook diff SB@1.0.0 SB@2.0.0\n  eventbook diff kraft twine\n  eventbook diff --base origin/main --fail-on major,undecided"
)]
pub(super) struct Diff {
    /// TYPE@VERSION, SERVICE@VERSION, or an edition
    #[arg(required_unless_present = "base", requires = "new")]
    old: Option<String>,
    /// The same kind of thing, or `latest`
    new: Option<String>,
    /// Compare the files with where they left this git branch, tag or commit, and exit with 1 if
    /// a version that is there has changed
    #[arg(long, value_name = "GITREF", conflicts_with = "old")]
    base: Option<String>,
    /// Exit with 1 if there is a change of these kinds [default: `fail_on` under [diff] in site.toml]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    fail_on: Vec<FailOn>,
    /// Compare each newer version with every earlier version of its major too
    #[arg(long)]
    transitive: bool,
    /// The form of the answer [default: text, or with --base, markdown]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    project: ProjectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

impl Diff {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let catalog = project.catalog();
        let options = &project.config.diff;
        let base = self
            .base
            .as_ref()
            .map(|reference| project.at_base(&self.project.options(), reference))
            .transpose()?;
        let (old, new) = (self.old.unwrap_or_default(), self.new.unwrap_or_default());
        let ((mut comparisons, findings), services) =
            match (&base, lookup::service_versions(catalog, &old, &new)?) {
                (Some(base), _) => (
                    diff::against_base(base.catalog(), catalog),
                    diff::services_against_base(base.catalog(), catalog),
                ),
                (None, Some([old, new])) => (
                    (diff::compare_service_events(old, new, &Default::default()), Vec::new()),
                    vec![ServiceComparison::new(Some(old), Some(new))],
                ),
                (None, None) => ((compare(catalog, &old, &new)?, Vec::new()), Vec::new()),
            };
        if let Some(base) = &base {
            tell_what_the_base_lacks(base);
        }
        if self.transitive || options.transitive {
            comparisons = diff::with_earlier_versions(comparisons);
        }
        diff::prove(&mut comparisons);
        let findings: Vec<_> =
            findings.into_iter().filter_map(|f| project.config.checks.apply(f)).collect();
        let usual = if base.is_some() { Format::Markdown } else { Format::Text };
        let changes = Report::new(&comparisons, &services, &findings);
        print(&changes, self.format.unwrap_or(usual))?;
        let has_offences = findings.iter().any(Finding::is_error);
        report::findings(&self.project.locate(findings.clone()));
        let fail_on = if self.fail_on.is_empty() { &options.fail_on } else { &self.fail_on };

        let caught = changes
            .changes()
            .filter(|change| fail_on.iter().any(|kind| change.is_caught_by(*kind)))
            .count();
        if caught > 0 {
            report::say(format_args!("Failed on {}", counted(caught, "change")));
        }
        if base.is_some() && fail_on.is_empty() && comparisons.iter().any(is_unguarded) {
            report::warning(
                "a major change passes, because its file is not named for a semantic version; to fail on it, add `--fail-on major`, or `fail_on = [\"major\"]` under [diff] in site.toml",
            );
        }
        Ok(if has_offences || caught > 0 { Verdict::Faulty } else { Verdict::Fine })
    }
}

fn tell_what_the_base_lacks(base: &Project) {
    if base.catalog().types().next().is_none() {
        report::say(format_args!(
            "The base has no definitions in this folder, so every version counts as added"
        ));
    }
    let faults = base.findings().iter().filter(|finding| finding.is_fatal());
    for file in BTreeSet::from_iter(faults.filter_map(Finding::file)) {
        report::warning(&format!(
            "`{}` has errors in the base, so what depends on it is not compared with the base",
            printable(file)
        ));
    }
}

/// Whether it is a major change to a file that may be edited in place, or the removal of one.
fn is_unguarded(comparison: &Comparison) -> bool {
    let Some(old) = comparison.old else { return false };
    let is_in_place = comparison.new.is_none_or(|new| new.version() == old.version());
    is_in_place && !old.data().is_fixed && Step::of(&comparison.changes) == Step::Major
}

fn compare<'a>(catalog: &'a Catalog, old: &str, new: &str) -> Result<Vec<Comparison<'a>>> {
    if !(old.contains('@') || new.contains('@')) {
        return Ok(diff::compare_views(
            lookup::view(catalog, Some(old))?,
            lookup::view(catalog, Some(new))?,
            &Default::default(),
        ));
    }
    let old = lookup::definition(catalog, old)?;
    let new = if new == "latest" { old.of().latest() } else { lookup::definition(catalog, new)? };
    Ok(vec![Comparison::new(Some(old), Some(new), &mut Differ::default())])
}

fn print(changes: &Report, format: Format) -> Result<Verdict> {
    match format {
        Format::Text => report::lines(changes.text()),
        Format::Json => report::json(changes),
        Format::Markdown => report::lines(changes.markdown()),
    }
}
