//! `eventbook validate` checks real events, and prints each finding as soon as it is found.

use std::path::{Path, PathBuf};

use super::findings::{FindingArgs, FindingPrinter};
use super::{ProjectArgs, Verdict, report};
use crate::finding::Result;
use crate::naming::counted;
use crate::project::{BaselineCommand, FlowDiagramFile, Project, ValidateOptions};
use crate::validate::Summary;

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
    /// Replace the diagram's file even if eventbook did not write it, or it has been edited since
    #[arg(long, requires = "diagram")]
    force: bool,
    #[command(flatten)]
    findings: FindingArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Validate {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = Project::load_for_validation(&self.project.options())?;
        let options = self.validate_options();
        let run = project.prepare_validation(&options)?;

        let error_count = project.findings().iter().filter(|finding| finding.is_error()).count();
        if error_count > 0 {
            report::say(format_args!(
                "The project has {}, which `eventbook check` shows. Events that need a broken schema fail",
                counted(error_count, "error")
            ));
        }

        let root = &self.project.root;
        let mut printer = FindingPrinter::new(
            &self.findings,
            BaselineCommand::Validate,
            &project.options,
            Path::new("."),
        )?;
        let Summary { event_count, flow } =
            run.execute(root, &mut |finding| printer.print(&finding))?;

        let headline = format!("Validated {}", counted(event_count, "event"));
        let verdict = printer.finish(&headline, Some(event_count))?;

        if let Some(path) = &self.diagram {
            let file = FlowDiagramFile::new(path, self.force)?;
            if flow.left_out > 0 {
                let drawn = flow.events.len();
                report::say(format_args!("The diagram has only the first {drawn} events"));
            }
            file.write(&project, &flow)?;
        }
        Ok(verdict)
    }

    fn validate_options(&self) -> ValidateOptions {
        let mut options = ValidateOptions::new();
        for input in &self.inputs {
            options = options.path(input);
        }
        if let Some(name) = &self.ty {
            options = options.type_name(name);
        }
        options
    }
}
