use super::{ProjectArgs, Verdict, lookup, report};
use crate::diff::{self, Comparison, Differ, Report};
use crate::error::Result;

/// Show what changed between two versions or two editions
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eventbook diff SB@1.0.0 SB@2.0.0\n  eventbook diff kraft twine"
)]
pub(super) struct Diff {
    /// TYPE@VERSION, or an edition
    old: String,
    /// TYPE@VERSION, or an edition; `latest` serves as either
    new: String,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    format: Format,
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
        let comparisons = if self.old.contains('@') || self.new.contains('@') {
            let old = lookup::definition(catalog, &self.old)?;
            let new = match self.new.as_str() {
                "latest" => old.of().latest(),
                new => lookup::definition(catalog, new)?,
            };
            vec![Comparison::new(Some(old), Some(new), &mut Differ::default())]
        } else {
            diff::between(
                lookup::view(catalog, Some(&self.old))?,
                lookup::view(catalog, Some(&self.new))?,
            )
        };
        let changes = Report::new(&comparisons);
        match self.format {
            Format::Text => report::result(changes.text()),
            Format::Json => report::json(&changes),
            Format::Markdown => report::result(changes.markdown()),
        }
    }
}
