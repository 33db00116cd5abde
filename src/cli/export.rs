//! This is the command `eventbook export`. `project/export/` does its work.

use std::path::{Path, PathBuf};

use super::export_flags::TargetFlags;
use super::{ProjectArgs, Verdict, report};
use crate::export::{OwnedFiles, Target, check_flags, target_list};
use crate::finding::{Error, Finding, Result};
use crate::naming::{counted, printable};
use crate::project::{self, ExportOptions, Project};

/// Write schemas, Markdown, code and API descriptions, without the site
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook export typescript java --out generated")]
pub(super) struct Export {
    #[arg(value_name = "TARGET", required = true, help = targets_help())]
    targets: Vec<Target>,
    /// Where the files go
    #[arg(long, value_name = "DIR", alias = "dest", alias = "output")]
    out: PathBuf,
    /// Write nothing; name the files that differ from what would be written, and exit with 1
    #[arg(long)]
    check: bool,
    /// Replace files that eventbook did not write; never input
    #[arg(long)]
    force: bool,
    /// Remove the files of these targets that an earlier export wrote, and that this one does not.
    /// JSON files stay
    #[arg(long)]
    prune: bool,
    /// Write only the versions of this edition, or with `latest`, the latest ones
    #[arg(long, value_name = "TAG")]
    edition: Option<String>,
    /// The file that keeps Protobuf's field numbers [default: protobuf.lock.json in the root]
    #[arg(long, value_name = "FILE")]
    lock: Option<PathBuf>,
    #[command(flatten)]
    flags: TargetFlags,
    #[command(flatten)]
    project: ProjectArgs,
}

fn targets_help() -> String {
    format!("{} or template=FILE. With several, each gets a folder of its own", target_list())
}

impl Export {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        check_flags(&self.targets, &self.flags.0, &project.config.export)?;
        self.warn_of_unused_flags();

        let export = project.export_with_errors(&self.options())?;
        let findings = project.options.locate(export.warnings().to_vec());
        if export.has_errors() {
            return Err(Error::Input(findings));
        }

        if self.check {
            report_drift(&export, &self.out)
        } else {
            write_and_report(&project, &export, &findings, &self.out)
        }
    }

    fn options(&self) -> ExportOptions {
        ExportOptions {
            targets: self.targets.iter().map(Target::to_string).collect(),
            folder: self.out.clone(),
            edition: self.edition.clone(),
            prune: self.prune,
            force: self.force,
            lock: self.lock.clone(),
            flags: self.flags.0.clone(),
        }
    }

    /// Warns if `--lock` or `--prune` cannot take effect. A target's own flag would be refused in
    /// that case, but scripts pass these two to every export.
    fn warn_of_unused_flags(&self) {
        let uses_lock = self.targets.iter().any(|target| target.lock_file().is_some());
        if self.lock.is_some() && !uses_lock {
            report::warning("--lock is not used, because only protobuf has field numbers");
        }

        let mut owned_files = self.targets.iter().map(|target| target.owned_files());
        if self.prune && owned_files.any(|files| matches!(files, OwnedFiles::UnmarkedJson)) {
            report::warning(
                "--prune removes no JSON, which has no line that marks it as ours; --check names the stale files",
            );
        }
    }
}

/// Lists the files in `folder` that are not as `export` would leave them.
fn report_drift(export: &project::Export, folder: &Path) -> Result<Verdict> {
    let drifted = export.drifted_files()?;
    let lines = drifted.iter().map(|file| format!("{}: {}\n", file.kind, file.path.display()));
    report::lines(lines.collect::<String>())?;

    if drifted.is_empty() {
        report::say(format_args!("{} is up to date", folder.display()));
        return Ok(Verdict::Fine);
    }
    report::say(format_args!(
        "{} drifted; export again without --check, and remove any that is stale",
        counted(drifted.len(), "file")
    ));
    Ok(Verdict::Faulty)
}

fn write_and_report(
    project: &Project,
    export: &project::Export,
    warnings: &[Finding],
    folder: &Path,
) -> Result<Verdict> {
    let summary = export.write_with_summary()?;
    for path in &summary.removed {
        report::say(format_args!("Removed {}", printable(path)));
    }
    for path in &summary.kept_as_input {
        let path = printable(path);
        report::say(format_args!("Kept {path}, because the project reads it"));
    }
    if export.has_schemas_of_all_versions() {
        report::linked_schemas(project.catalog());
    }
    report::findings(warnings);

    if export.puts_schemas_among_definitions() {
        report::say(format_args!(
            "`{}` is among the definitions, and would be read as some once it no longer matches them; list it under `exclude` in site.toml",
            folder.display()
        ));
    }
    report::say(format_args!(
        "Exported {} to {} ({} written)",
        counted(export.files().iter().len(), "file"),
        folder.display(),
        summary.written_count
    ));
    Ok(Verdict::Fine)
}
