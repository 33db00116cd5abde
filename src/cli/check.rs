//! `eventbook check` reports every *finding*, which is an error or a warning, about a project.

use std::path::{Path, PathBuf};

use super::findings::{FindingArgs, FindingPrinter, Format};
use super::{ProjectArgs, Verdict};
use crate::finding::Result;
use crate::implementation::ImplementationPaths;
use crate::naming::counted;
use crate::project::{BaselineCommand, Options, Project};

/// Report every mistake in the definitions, guides and examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook check --strict --format github")]
pub(super) struct Check {
    /// Compare the Java sources in this folder with the model; repeatable
    #[arg(long, value_name = "DIR")]
    java_src: Vec<PathBuf>,
    /// Compare this OpenAPI specification with its module's; repeatable
    #[arg(long, value_name = "MODULE=FILE", value_parser = parse_module_and_file)]
    openapi_spec: Vec<(String, PathBuf)>,
    #[command(flatten)]
    findings: FindingArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Check {
    pub(super) fn run(self) -> Result<Verdict> {
        let implementation =
            ImplementationPaths { java: self.java_src, openapi: self.openapi_spec };
        let options = Options { implementation, ..self.project.options() };
        let checked = Project::check(&options)?;

        // Paths in JSON are relative to the project's root. In the other formats, they are relative
        // to the current folder.
        let is_json = self.findings.format == Format::Json;
        let findings = if is_json { checked.findings } else { options.locate(checked.findings) };
        let findings_folder = if is_json { &options.root } else { Path::new(".") };

        let command = BaselineCommand::Check;
        let mut printer = FindingPrinter::new(&self.findings, command, &options, findings_folder)?;
        for finding in &findings {
            printer.print(finding);
        }

        let headline = match checked.definition_count {
            Some(count) => format!("Checked {}", counted(count, "definition")),
            None => "Checked the project".to_owned(),
        };
        printer.finish(&headline, None)
    }
}

fn parse_module_and_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (module, file) = text.split_once('=').ok_or("write it as MODULE=FILE")?;
    Ok((module.to_owned(), file.into()))
}
