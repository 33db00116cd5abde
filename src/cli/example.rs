use super::{ProjectArgs, Verdict, lookup, report};
use crate::finding::{Code, Finding, Result};
use crate::validate::{ExampleSize, example};

const MOST_SUBSCHEMAS: usize = 500_000;

/// Print a valid event of a type
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook example ShipmentBooked@1.0.0 --minimal")]
pub(super) struct Example {
    /// A name, an id or an abbreviation; without a version, the latest
    #[arg(value_name = "TYPE[@VERSION]")]
    name: String,
    /// Leave out all that is not required
    #[arg(long)]
    minimal: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Example {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let catalog = project.catalog();
        let definition = lookup::definition(catalog, &self.name)?;
        let size = if self.minimal { ExampleSize::Minimal } else { ExampleSize::Typical };
        let of_author = || {
            if self.minimal {
                return None;
            }
            Some(catalog.library.samples.get(&definition.id)?.first()?.value.clone())
        };
        let example = example(definition, size, MOST_SUBSCHEMAS).or_else(of_author);
        report::json(&example.ok_or_else(|| {
            let finding = Finding::new(Code::MissingExample, format!("no value was found that {definition:?} accepts"));
            let hint = "check that its rules do not contradict each other, or give `examples` to the fields that have a hard `pattern`";
            self.project.locate(vec![definition.schema().mark(finding.help(hint).into_error())]).remove(0)
        })?)
    }
}
