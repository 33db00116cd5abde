use std::path::{Path, PathBuf};

use super::findings::{FindingArgs, Format, Printer};
use super::{ProjectArgs, Verdict};
use crate::finding::{Error, Result};
use crate::implementation::ImplementationPaths;
use crate::naming::counted;
use crate::project::{Options, Project};

/// Report every mistake in the definitions, guides and examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook check --strict --format github")]
pub(super) struct Check {
    /// Compare the Java sources in this folder with the model; repeatable
    #[arg(long, value_name = "DIR")]
    java_src: Vec<PathBuf>,
    /// Compare this OpenAPI specification with its module's; repeatable
    #[arg(long, value_name = "MODULE=FILE", value_parser = module_and_file)]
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
        let (findings, subject) =
            match Project::load(&Options { implementation, ..self.project.options() }) {
                Ok(project) => {
                    let count = counted(project.catalog().definitions().count(), "definition");
                    (
                        [
                            project.warnings(),
                            &project.unlocked_numbers()?,
                            &project.with_levels(project.implementation.findings.clone()),
                        ]
                        .concat(),
                        format!("Checked {count}"),
                    )
                }
                Err(Error::Input(findings)) => (findings, "Checked the project".to_owned()),
                Err(other) => return Err(other),
            };
        let root = &self.project.root;
        let (findings, folder) = match self.findings.format {
            Format::Json => (findings, root.as_path()),
            _ => (self.project.locate(findings), Path::new(".")),
        };
        let mut printer = Printer::new(self.findings, "check", root, folder)?;
        findings.iter().for_each(|finding| printer.print(finding));
        printer.finish(&subject, None)
    }
}

fn module_and_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    text.split_once('=')
        .map(|(module, file)| (module.to_owned(), file.into()))
        .ok_or("write it as MODULE=FILE")
}
