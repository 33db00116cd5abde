//! `--baseline`: passes over the findings that a file lists, or writes that file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::report;
use crate::finding::{Baseline, BaselineEntry, Code, Error, Finding, Result};
use crate::naming::counted;
use crate::output;
use crate::source::{InputFile, Limits, SourcePath};

#[derive(clap::Args)]
pub(super) struct BaselineArgs {
    /// Pass over the findings that this file lists, so that only new ones fail
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List today's findings in that file, in place of those that it has for this command
    #[arg(long, requires = "baseline")]
    write_baseline: bool,
}

pub(super) struct Filter {
    path: PathBuf,
    is_writing: bool,
    command: &'static str,
    baseline: Baseline,
    /// The real paths of the project's root, and of the folder that findings name their files from.
    root: PathBuf,
    folder: PathBuf,
    /// The known findings that have not come yet.
    expected: BTreeMap<BaselineEntry, usize>,
    passed: Vec<BaselineEntry>,
    /// False once a finding has kept others from being found.
    is_whole: bool,
}

impl Filter {
    pub(super) fn new(
        args: &BaselineArgs,
        command: &'static str,
        root: &Path,
        folder: &Path,
    ) -> Result<Option<Filter>> {
        let Some(path) = args.baseline.clone() else { return Ok(None) };
        let refuse = |fault: &str| Error::Usage(format!("`{}` {fault}", path.display()));
        let baseline = if path.exists() {
            let limits =
                Limits { file_bytes: Limits::default().project_bytes, ..Limits::default() };
            let text = InputFile(path.clone()).text(&limits)??;
            Baseline::parse(&text.content)
                .map_err(|fault| refuse(&format!("{fault}; restore it, or name another file")))?
        } else if args.write_baseline {
            Baseline::default()
        } else {
            return Err(refuse("is not there; make it with --write-baseline"));
        };
        let real = |path: &Path| output::real_path(path).map_err(Error::io(path));
        Ok(Some(Filter {
            is_writing: args.write_baseline,
            command,
            root: real(root)?,
            folder: real(folder)?,
            expected: baseline.count_entries(command),
            passed: Vec::new(),
            is_whole: true,
            baseline,
            path,
        }))
    }

    /// Whether `finding` is passed over. One that hides others never is.
    pub(super) fn passes(&mut self, finding: &Finding) -> bool {
        let stops_reading = if self.command == "check" {
            finding.is_fatal()
        } else {
            finding.is(Code::Limit) || finding.is(Code::Unreadable)
        };
        if stops_reading {
            self.is_whole = false;
            return false;
        }
        let from_root = |file: &str| {
            let path = self.folder.join(file);
            SourcePath::between(&self.root, &output::real_path(&path).unwrap_or(path)).to_string()
        };
        let known = BaselineEntry::new(finding, finding.file().map(from_root).unwrap_or_default());
        match self.expected.get_mut(&known) {
            _ if self.is_writing => {}
            Some(count) if *count > 0 => *count -= 1,
            _ => return false,
        }
        self.passed.push(known);
        true
    }

    pub(super) fn finish(mut self) -> Result<()> {
        let (name, count) = (self.path.display(), counted(self.passed.len(), "finding"));
        if !self.is_writing {
            let gone: usize = self.expected.values().sum();
            let remark = if gone > 0 && self.is_whole {
                format!("; {gone} more did not come up, and --write-baseline drops them")
            } else {
                String::new()
            };
            report::say(format_args!("Passed over {count} in {name}{remark}"));
        } else if self.is_whole {
            self.baseline.replace_entries(self.command, self.passed);
            output::replace(&self.path, &output::pretty_json(&self.baseline))?;
            report::say(format_args!("Wrote {count} to {name}"));
        } else {
            report::say(format_args!(
                "{name} was not written, because some input could not be read"
            ));
        }
        Ok(())
    }
}
