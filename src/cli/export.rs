use std::path::{Path, PathBuf};

use super::export_options::ExportOptions;
use super::{ProjectArgs, Verdict, lookup, report};
use crate::error::{Error, Result};
use crate::export::Target;
use crate::finding::Finding;
use crate::naming::counted;
use crate::output::{self, Files, pretty_json};
use crate::source::{GivenFile, SourcePath};
use crate::theme::Theme;

/// Write schemas, Markdown, code and API descriptions, without the site
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook export typescript java --out generated")]
pub(super) struct Export {
    /// schemas, info, model, markdown, typescript, java, graphql, protobuf, openapi, asyncapi or
    /// template=FILE. With several, each gets a folder of its own
    #[arg(value_name = "TARGET", required = true)]
    targets: Vec<Target>,
    /// Where the files go
    #[arg(long, value_name = "DIR", alias = "dest", alias = "output")]
    out: PathBuf,
    /// Write nothing; name the files that differ from what would be written, and exit with 1
    #[arg(long)]
    check: bool,
    /// Write code and Markdown for this edition instead of the latest versions
    #[arg(long, value_name = "TAG")]
    edition: Option<String>,
    /// The file that keeps Protobuf's field numbers [default: protobuf.lock.json in the root]
    #[arg(long, value_name = "FILE")]
    lock: Option<PathBuf>,
    #[command(flatten)]
    options: ExportOptions,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Export {
    pub(super) fn run(self) -> Result<Verdict> {
        let mut project = self.project.load()?;
        self.options.apply(&mut project.config.export);
        let (config, root) = (&project.config, project.sources.absolute(&SourcePath::default()));
        let view = lookup::view(project.catalog(), self.edition.as_deref())?;
        let theme = Theme::load(&project.sources)?;
        let lock = self
            .targets
            .contains(&Target::Protobuf)
            .then(|| project.protobuf_lock(self.lock.as_deref()))
            .transpose()?;
        let numbers = lock.as_ref().map(|(_, lock)| lock.clone()).unwrap_or_default();
        let mut exporter = project.exporter(view, &theme, numbers);
        let mut files = Files::default();
        for target in &self.targets {
            let folder = if self.targets.iter().all(|other| other == target) {
                String::new()
            } else {
                format!("{}/", target.name())
            };
            let place = output::resolve(&self.out.join(&folder)).map_err(Error::io(&self.out))?;
            // From outside the project, links are written as from a folder just below its root.
            let depth = place.strip_prefix(&root).map_or(1, |inside| inside.components().count());
            let template = |path: &str| Ok(GivenFile(path.into()).text(&config.limits)??);
            for (name, content) in exporter.export(target, &"../".repeat(depth), &template)?.iter()
            {
                files.insert(format!("{folder}{name}"), content);
            }
        }
        let findings = self.project.locate(project.with_levels(exporter.findings));
        if findings.iter().any(Finding::is_error) {
            return Err(Error::Input(findings));
        }
        let new_lock = lock
            .filter(|(_, before)| *before != exporter.lock)
            .map(|(path, _)| (path, pretty_json(&exporter.lock)));
        if self.check {
            // A lock that only needs to be put in today's format has not drifted.
            let drifted_lock = new_lock.filter(|_| exporter.lock.has_new_numbers);
            return check(&files, &self.out, drifted_lock.map(|(path, _)| path));
        }
        project.refuse_to_overwrite_input(&files, &self.out)?;
        // The numbers are on record before anything can use them.
        if let Some((path, content)) = new_lock {
            output::replace(&path, &content).map_err(|error| {
                Error::Usage(format!(
                    "cannot write the lock file {error}; put it elsewhere with --lock"
                ))
            })?;
        }
        let written = files.overwrite(&self.out)?;
        report::findings(&findings);
        if files
            .iter()
            .any(|(name, _)| name.ends_with(".json") && project.would_read(&self.out.join(name)))
        {
            report::say(format_args!(
                "`{}` is among the definitions, and would be read as some; list it under `exclude` in site.toml",
                self.out.display()
            ));
        }
        report::say(format_args!(
            "Exported {} to {} ({written} written)",
            counted(files.iter().len(), "file"),
            self.out.display()
        ));
        Ok(Verdict::Fine)
    }
}

fn check(files: &Files, folder: &Path, changed_lock: Option<PathBuf>) -> Result<Verdict> {
    let drifted = files.drift(folder)?.into_iter().map(|(how, name)| (how, folder.join(name)));
    let drifted: Vec<_> = drifted.chain(changed_lock.map(|path| ("changed", path))).collect();
    report::result(
        drifted
            .iter()
            .map(|(how, path)| format!("{how}: {}\n", path.display()))
            .collect::<String>(),
    )?;
    if drifted.is_empty() {
        report::say(format_args!("{} is up to date", folder.display()));
        return Ok(Verdict::Fine);
    }
    let count = counted(drifted.len(), "file");
    report::say(format_args!(
        "{count} drifted; export again without --check, and remove any that is stale"
    ));
    Ok(Verdict::Faulty)
}
