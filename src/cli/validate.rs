use std::path::{Path, PathBuf};

use super::findings::{FindingArgs, Printer};
use super::{ProjectArgs, Verdict, lookup, report};
use crate::diagram::{self, Medium};
use crate::finding::{Error, Result};
use crate::model::{Catalog, Flow};
use crate::naming::counted;
use crate::source::{InputContent, event_files};
use crate::validate::{EventValidator, Expected, Summary, Validation};

/// Check real events against their schemas and link rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook validate samples/flows --diagram flow.svg")]
pub(super) struct Validate {
    /// One event, an array or JSON Lines; a zip or gzip of them; a folder of such files; or - for standard input
    #[arg(value_name = "FILE|DIR|-", required = true)]
    inputs: Vec<PathBuf>,
    /// Judge everything as TYPE or TYPE@VERSION, whatever its envelope says
    #[arg(long = "type", value_name = "TYPE")]
    ty: Option<String>,
    /// Draw the events and their links, with the bad ones marked
    #[arg(long, value_name = "FILE.svg")]
    diagram: Option<PathBuf>,
    /// Replace the diagram's file even if eventbook did not write it
    #[arg(long, requires = "diagram")]
    force: bool,
    #[command(flatten)]
    findings: FindingArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Validate {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let (catalog, config) = (project.catalog(), &project.config);
        let expected = match self.ty.as_deref() {
            None => Expected::Any,
            Some(name) if name.contains('@') || catalog.formerly_called(name).is_some() => {
                Expected::Definition(lookup::definition(catalog, name)?)
            }
            Some(name) => Expected::Type(lookup::find_type(catalog, name)?),
        };
        let files = event_files(&self.inputs)?;
        let validator = EventValidator::new(catalog);
        let mut validation = Validation::new(&validator, expected, config.limits);
        let mut printer =
            Printer::new(self.findings, "validate", &self.project.root, Path::new("."))?;
        let mut report =
            |finding| config.checks.apply(finding).iter().for_each(|f| printer.print(f));
        for file in &files {
            file.open(&config.limits, &mut |name, content| {
                match content {
                    InputContent::Stream(input) => {
                        validation.validate_stream(name, input, &mut report)?
                    }
                    InputContent::Document(Ok(document)) => {
                        validation.validate_document(name, &document, &mut report)
                    }
                    InputContent::Document(Err(finding)) => report(finding.in_file(name)),
                }
                Ok(())
            })?;
        }
        self.project
            .locate(
                [validation.partial_schema_warnings(), validation.deprecation_warnings()].concat(),
            )
            .into_iter()
            .for_each(&mut report);
        let Summary { event_count: events, flow } = validation.finish(&mut report);
        let verdict =
            printer.finish(&format!("Validated {}", counted(events, "event")), Some(events))?;
        self.diagram
            .map_or(Ok(()), |path| draw(catalog, &flow, &path, self.force))
            .map(|()| verdict)
    }
}

fn draw(catalog: &Catalog, flow: &Flow, path: &Path, force: bool) -> Result<()> {
    if path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(Error::Usage(format!("`{}` is not the name of an SVG file", path.display())));
    }
    const TITLE: &str = "A flow of events";
    let is_ours = |old: &[u8]| {
        old.is_empty() || String::from_utf8_lossy(old).contains(&format!("<title>{TITLE}</title>"))
    };
    if !force && std::fs::read(path).is_ok_and(|old| !is_ours(&old)) {
        return Err(Error::Usage(format!(
            "`{}` was not written by eventbook, so it will not be replaced without --force",
            path.display()
        )));
    }
    if flow.left_out > 0 {
        report::say(format_args!("The diagram has only the first {} events", flow.events.len()));
    }
    let diagram = diagram::flow(catalog, flow, TITLE.to_owned());
    crate::output::replace(path, diagram.svg(Medium::Standalone, &|_| None).as_bytes())
}
