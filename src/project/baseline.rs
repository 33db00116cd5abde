//! Applies a baseline to the findings of `check` or `validate`, or writes a new one.
//!
//! A baseline is a file that lists the findings that a project has chosen to live with. They are
//! suppressed, so that only new findings fail the command. `finding/baseline.rs` has the format.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Options, Project};
use crate::finding::{Baseline, BaselineEntry, Code, Error, Finding, Result};
use crate::output;
use crate::source::{InputFile, Limits, SourcePath};

/// The commands that can use a baseline. Each has its own list in the file.
#[derive(Clone, Copy)]
pub(crate) enum BaselineCommand {
    Check,
    Validate,
}

impl BaselineCommand {
    /// Returns the key of the command's list in the file.
    fn key(self) -> &'static str {
        match self {
            BaselineCommand::Check => "check",
            BaselineCommand::Validate => "validate",
        }
    }

    /// Returns whether `finding` means that a part of the input was not read, so that the findings
    /// in that part are unknown.
    fn hides_other_findings(self, finding: &Finding) -> bool {
        match self {
            BaselineCommand::Check => finding.is_fatal(),
            // Other fatal findings, such as a syntax error, concern only one event of a stream.
            BaselineCommand::Validate => finding.is(Code::Limit) || finding.is(Code::Unreadable),
        }
    }
}

/// What is done with the baseline file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BaselineMode {
    /// The findings that the file lists are suppressed.
    Apply,
    /// All findings are suppressed, and become the command's list in the file.
    Write,
}

/// Which baseline file a command uses, and how.
pub(crate) struct BaselineSettings<'a> {
    pub(crate) path: &'a Path,
    pub(crate) mode: BaselineMode,
    pub(crate) command: BaselineCommand,
    /// The project's options. The baseline names files from its root, wherever the command is run.
    pub(crate) options: &'a Options,
    /// The folder that the findings name their files from.
    pub(crate) findings_folder: &'a Path,
}

/// A baseline while the findings of one command pass through it.
pub(crate) struct BaselineFilter {
    path: PathBuf,
    mode: BaselineMode,
    command: BaselineCommand,
    baseline: Baseline,
    options: Options,
    /// This path and the next are absolute, with symbolic links resolved.
    real_root: PathBuf,
    real_findings_folder: PathBuf,
    /// The entries that no finding has matched yet, each with how often it is still expected.
    unmatched: BTreeMap<BaselineEntry, usize>,
    suppressed: Vec<BaselineEntry>,
    /// Whether all of the input has been read so far.
    is_complete: bool,
}

/// What came of using a baseline.
pub(crate) enum BaselineOutcome {
    Applied {
        suppressed: usize,
        /// The number of entries whose findings are known to be gone.
        obsolete: usize,
    },
    Written {
        entries: usize,
    },
    /// The file was left as it was, because some input could not be read.
    NotWritten,
}

impl BaselineFilter {
    /// Reads the baseline file. It must exist unless it is about to be written.
    pub(crate) fn open(settings: &BaselineSettings) -> Result<BaselineFilter> {
        let &BaselineSettings { path, mode, command, options, findings_folder } = settings;
        let root = &options.root;
        let baseline = read_baseline(path, mode)?;

        Ok(BaselineFilter {
            path: path.to_owned(),
            mode,
            command,
            real_root: output::real_path(root).map_err(Error::io(root))?,
            real_findings_folder: output::real_path(findings_folder)
                .map_err(Error::io(findings_folder))?,
            unmatched: baseline.count_entries(command.key()),
            baseline,
            options: options.clone(),
            suppressed: Vec::new(),
            is_complete: true,
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Returns whether `finding` is to be left out of the report. Each entry of the baseline
    /// suppresses one finding, and a finding that hides others is never suppressed.
    pub(crate) fn suppresses(&mut self, finding: &Finding) -> bool {
        if self.command.hides_other_findings(finding) {
            self.is_complete = false;
            return false;
        }

        let file = finding.file().map(|file| self.path_from_root(file)).unwrap_or_default();
        let entry = BaselineEntry::new(finding, file);
        if self.mode == BaselineMode::Apply {
            match self.unmatched.get_mut(&entry) {
                Some(count) if *count > 0 => *count -= 1,
                _ => return false,
            }
        }

        self.suppressed.push(entry);
        true
    }

    /// Turns the file of a finding into a path from the project's root.
    fn path_from_root(&self, file: &str) -> String {
        let path = self.real_findings_folder.join(file);
        let real = output::real_path(&path).unwrap_or(path);
        SourcePath::between(&self.real_root, &real).to_string()
    }

    /// Ends the run, and writes the file if that was asked for.
    pub(crate) fn finish(mut self) -> Result<BaselineOutcome> {
        let suppressed = self.suppressed.len();
        match self.mode {
            BaselineMode::Apply => {
                // An unmatched entry may be about input that was not read.
                let obsolete = if self.is_complete { self.unmatched.values().sum() } else { 0 };
                Ok(BaselineOutcome::Applied { suppressed, obsolete })
            }
            BaselineMode::Write if self.is_complete => {
                // If there is a file at this path, it has been read and found to be a baseline.
                let mut inputs = Project::inputs_of(&self.options)?;
                inputs.allow_update(&self.path);

                self.baseline.replace_entries(self.command.key(), self.suppressed);
                output::replace(&self.path, &output::pretty_json(&self.baseline), &inputs)?;
                Ok(BaselineOutcome::Written { entries: suppressed })
            }
            BaselineMode::Write => Ok(BaselineOutcome::NotWritten),
        }
    }
}

fn read_baseline(path: &Path, mode: BaselineMode) -> Result<Baseline> {
    let name = path.display();
    if !path.exists() {
        return match mode {
            BaselineMode::Write => Ok(Baseline::default()),
            BaselineMode::Apply => {
                Err(Error::Usage(format!("`{name}` is not there; make it with --write-baseline")))
            }
        };
    }

    // A baseline covers a whole project, so it may be bigger than any one file of the project.
    let limits = Limits { file_bytes: Limits::default().project_bytes, ..Limits::default() };
    let text = InputFile(path.to_owned()).text(&limits)??;
    Baseline::parse(&text.content).map_err(|problem| {
        Error::Usage(format!("`{name}` {problem}; restore it, or name another file"))
    })
}
