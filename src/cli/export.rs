use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::export_flags::ExportFlags;
use super::{ProjectArgs, Verdict, report};
use crate::config::Target;
use crate::finding::{Code, Error, Finding, Result};
use crate::naming::{counted, printable};
use crate::output::{self, Drift, DriftKind, Files, Overwrite, pretty_json};
use crate::project::{Project, lookup};
use crate::source::{InputFile, SourcePath};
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
    /// Replace files that eventbook did not write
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
    options: ExportFlags,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Export {
    pub(super) fn run(mut self) -> Result<Verdict> {
        let mut project = self.project.load()?;
        std::mem::take(&mut self.options).apply(&self.targets, &mut project.config.export)?;
        self.warn_of_unused_flags();
        let (config, root) = (&project.config, project.sources.absolute(&SourcePath::default()));
        let mut view = lookup::find_view(project.catalog(), self.edition.as_deref())?;
        view.is_exclusive = self.edition.is_some();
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
            let folder = self.folder_of(target);
            let place = output::real_path(&self.out.join(&folder)).map_err(Error::io(&self.out))?;
            // From outside the project, links are written as from a folder just below its root.
            let depth = place.strip_prefix(&root).map_or(1, |inside| inside.components().count());
            let template = |path: &str| Ok(InputFile(path.into()).text(&config.limits)??);
            for (name, content) in exporter.export(target, &"../".repeat(depth), &template)?.iter()
            {
                files.insert(format!("{folder}{name}"), content);
            }
        }
        if let Some((path, _)) = lock.as_ref().filter(|(path, _)| !path.exists()) {
            exporter.findings.extend(lost_lock(&files, &self.out, path));
        }
        let findings = project.options.locate(project.with_levels(exporter.findings));
        if findings.iter().any(Finding::is_error) {
            return Err(Error::Input(findings));
        }
        let new_lock = lock
            .filter(|(_, before)| *before != exporter.lock)
            .map(|(path, _)| (path, pretty_json(&exporter.lock)));
        let (inputs, stale) = (self.inputs(&project)?, self.stale(&project, &files)?);
        if self.check {
            // A lock that only needs to be put in today's format has not drifted.
            let drifted_lock = if exporter.lock.has_new_numbers { new_lock } else { None };
            return check(&files, &self.out, stale, drifted_lock.map(|(path, _)| path));
        }
        project.refuse_to_overwrite_input(&files, &self.out, &inputs)?;
        // The numbers are on record before anything can use them.
        let keep_numbers = || {
            let Some((path, content)) = &new_lock else { return Ok(()) };
            output::replace(path, content).map_err(|error| {
                Error::Usage(format!(
                    "cannot write the lock file {error}; put it elsewhere with --lock"
                ))
            })
        };
        let written =
            files.export_to(&self.out, &stale, Overwrite::from_force(self.force), &keep_numbers)?;
        for name in &stale {
            report::say(format_args!("Removed {}", printable(name)));
        }
        if self.targets.contains(&Target::Schemas) && !view.is_exclusive {
            report::linked_schemas(project.catalog());
        }
        report::findings(&findings);
        if self.targets.contains(&Target::Schemas)
            && files.iter().any(|(name, _)| {
                name.ends_with(".json") && project.would_read(&self.out.join(name))
            })
        {
            report::say(format_args!(
                "`{}` is among the definitions, and would be read as some once it no longer matches them; list it under `exclude` in site.toml",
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

    /// Scripts give these two to every export, so they are not refused.
    fn warn_of_unused_flags(&self) {
        if self.lock.is_some() && !self.targets.contains(&Target::Protobuf) {
            report::warning("--lock is not used, because only protobuf has field numbers");
        }
        if self.prune
            && self.targets.iter().any(|one| [Target::Schemas, Target::Info].contains(one))
        {
            report::warning(
                "--prune removes no JSON, which has no line that marks it as ours; --check names the stale files",
            );
        }
    }

    /// Where the files of `target` go within the output folder.
    fn folder_of(&self, target: &Target) -> String {
        match self.targets.iter().all(|other| other == target) {
            true => String::new(),
            false => format!("{}/", target.name()),
        }
    }

    fn templates(&self) -> Result<Vec<PathBuf>> {
        let paths = self.targets.iter().filter_map(|target| match target {
            Target::Template(path) => Some(Path::new(path)),
            _ => None,
        });
        paths.map(|path| output::real_path(path).map_err(Error::io(path))).collect()
    }

    /// The files, other than definitions, that must not be replaced.
    fn inputs(&self, project: &Project) -> Result<HashSet<PathBuf>> {
        let mut inputs = project.other_inputs();
        // Asked to, an export of Markdown may become the README.
        inputs.retain(|path| !(self.force && path.ends_with("README.md")));
        inputs.extend(self.templates()?);
        Ok(inputs)
    }

    /// What `--prune` removes.
    fn stale(&self, project: &Project, files: &Files) -> Result<Vec<String>> {
        let (out, templates) =
            (output::real_path(&self.out).map_err(Error::io(&self.out))?, self.templates()?);
        let could_be_ours = |name: &str| {
            let is_of = |target: &Target| {
                name.strip_prefix(&self.folder_of(target))
                    .is_some_and(|own| target.could_write(own))
            };
            self.targets.iter().any(is_of)
                && !project.is_in_theme(&out.join(name))
                && !templates.contains(&out.join(name))
        };
        Ok(if self.prune { files.stale(&self.out, &could_be_ours) } else { Vec::new() })
    }
}

/// A warning if an earlier export is about to be replaced by one that was numbered without its lock.
fn lost_lock(files: &Files, folder: &Path, lock: &Path) -> Option<Finding> {
    let is_replaced = |(name, content): &(&str, &[u8])| {
        name.ends_with(".proto")
            && std::fs::read(folder.join(name)).is_ok_and(|old| old != *content)
    };
    let (name, _) = files.iter().find(is_replaced)?;
    let message = format!(
        "`{}` was there before, but `{}` was not, so field numbers may have shifted",
        folder.join(name).display(),
        lock.display()
    );
    Some(
        Finding::new(Code::UnlockedNumbers, message)
            .help("restore the lock file from version control, and export again"),
    )
}

fn check(
    files: &Files,
    folder: &Path,
    stale: Vec<String>,
    changed_lock: Option<PathBuf>,
) -> Result<Verdict> {
    let stale = stale.into_iter().map(|path| Drift { kind: DriftKind::Stale, path });
    let drifted = files
        .drift(folder)?
        .into_iter()
        .chain(stale)
        .map(|drift| (drift.kind, folder.join(drift.path)));
    let drifted: Vec<_> =
        drifted.chain(changed_lock.map(|path| (DriftKind::Changed, path))).collect();
    report::lines(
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
