use super::{ProjectArgs, Verdict, lookup, report};
use crate::diff::{self, Comparison, Differ, Report};
use crate::error::Result;
use crate::finding::Finding;
use crate::model::Catalog;

/// Show what changed between two versions or two editions, or on this branch
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eventbook diff SB@1.0.0 SB@2.0.0\n  eventbook diff kraft twine\n  eventbook diff --base origin/main"
)]
pub(super) struct Diff {
    /// TYPE@VERSION, or an edition
    #[arg(required_unless_present = "base", requires = "new")]
    old: Option<String>,
    /// TYPE@VERSION, or an edition; `latest` serves as either
    new: Option<String>,
    /// Compare the files with where they left this git branch, tag or commit, and exit with 1 if
    /// a version that is there has changed
    #[arg(long, value_name = "GITREF", conflicts_with = "old")]
    base: Option<String>,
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
        let Some(reference) = &self.base else {
            let comparisons =
                compare(catalog, &self.old.unwrap_or_default(), &self.new.unwrap_or_default())?;
            return print(&Report::new(&comparisons, &[]), self.format.unwrap_or(Format::Text));
        };
        let base = project.at_base(&self.project.options(), reference)?;
        let (comparisons, findings) = diff::against_base(base.catalog(), catalog);
        let findings: Vec<_> =
            findings.into_iter().filter_map(|f| project.config.checks.apply(f)).collect();
        print(&Report::new(&comparisons, &findings), self.format.unwrap_or(Format::Markdown))?;
        let verdict =
            if findings.iter().any(Finding::is_error) { Verdict::Faulty } else { Verdict::Fine };
        report::findings(&self.project.locate(findings));
        Ok(verdict)
    }
}

fn compare<'a>(catalog: &'a Catalog, old: &str, new: &str) -> Result<Vec<Comparison<'a>>> {
    if !(old.contains('@') || new.contains('@')) {
        return Ok(diff::between(
            lookup::view(catalog, Some(old))?,
            lookup::view(catalog, Some(new))?,
        ));
    }
    let old = lookup::definition(catalog, old)?;
    let new = if new == "latest" { old.of().latest() } else { lookup::definition(catalog, new)? };
    Ok(vec![Comparison::new(Some(old), Some(new), &mut Differ::default())])
}

fn print(changes: &Report, format: Format) -> Result<Verdict> {
    match format {
        Format::Text => report::result(changes.text()),
        Format::Json => report::json(changes),
        Format::Markdown => report::result(changes.markdown()),
    }
}
