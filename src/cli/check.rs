use super::findings::{FindingArgs, Format, Printer};
use super::{ProjectArgs, Verdict};
use crate::error::{Error, Result};
use crate::naming::counted;
use crate::project::Project;

/// Report every mistake in the definitions, guides and examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook check --strict --format github")]
pub(super) struct Check {
    #[command(flatten)]
    findings: FindingArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Check {
    pub(super) fn run(self) -> Result<Verdict> {
        let (findings, subject) = match Project::load(&self.project.options()) {
            Ok(project) => {
                let count = counted(project.catalog().definitions().count(), "definition");
                (project.warnings().to_vec(), format!("Checked {count}"))
            }
            Err(Error::Input(findings)) => (findings, "Checked the project".to_owned()),
            Err(other) => return Err(other),
        };
        let findings = if self.findings.format == Format::Json {
            findings
        } else {
            self.project.locate(findings)
        };
        let mut printer = Printer::new(self.findings);
        findings.iter().for_each(|finding| printer.print(finding));
        printer.finish(&subject, None)
    }
}
