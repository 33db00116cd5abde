//! This file renders the files of a *plan*, which is a list of paths with a function to render
//! each. It compares each with the file that is in the output folder, and writes those that differ
//! to the *staging folder*, a hidden folder where they wait to be moved into place.
//!
//! The files of the output folder are not changed here. So if something is in the way, such as a
//! file that the user wrote, the command can stop with the folder as it was.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::{fmt, fs};

use rayon::prelude::*;

use super::hash::ContentSummary;
use super::paths::parent_folders;
use super::planned::{Content, PlannedFile};
use super::stage::Stage;
use crate::finding::{Error, Result};
use crate::source::content_hash;

/// This says which of the files that are already in a folder may be replaced or removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overwrite {
    /// Only the files that eventbook wrote may be replaced or removed, as far as it can tell.
    GeneratedOnly,
    /// Any file that is in the way and is not input may be replaced, and an edited file of an
    /// earlier build may be removed. This is what `--force` asks for.
    Any,
}

impl Overwrite {
    /// Returns the policy for a command that was run with or without `--force`.
    pub(crate) fn from_force(force: bool) -> Overwrite {
        if force { Overwrite::Any } else { Overwrite::GeneratedOnly }
    }
}

/// A file in the output folder that is about to get other content.
pub(super) struct Replacement<'a> {
    pub(super) path: &'a str,
    pub(super) old: &'a [u8],
    /// This is empty for a streamed file, whose content is not in memory.
    pub(super) new: &'a [u8],
}

/// The reason why a file must not be replaced. In a message, it follows the file's path.
pub(super) enum Conflict {
    Edited,
    NotGenerated,
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Conflict::Edited => "has been edited since eventbook wrote it",
            Conflict::NotGenerated => "was not written by eventbook",
        })
    }
}

/// This function is asked about each file that would be replaced, and returns `None` to allow it.
pub(super) type FindConflictFn<'a> = dyn Fn(&Replacement) -> Option<Conflict> + Sync + 'a;

/// The result of comparing one path of a plan with the output folder.
pub(super) struct ComparedFile<'a> {
    pub(super) path: &'a str,
    /// The hash of the new content.
    pub(super) hash: String,
    /// The size of the new content.
    pub(super) bytes: u64,
    pub(super) status: Status,
}

pub(super) enum Status {
    /// The output folder has no such file.
    New,
    /// The output folder has the file with other content.
    Changed { old_hash: String },
    /// The output folder has the file with the same content, so it is not written again.
    Unchanged,
}

/// Returns the paths of the new and the changed files, which wait in the staging folder.
pub(super) fn staged_paths<'a>(files: &[ComparedFile<'a>]) -> Vec<&'a str> {
    let staged = files.iter().filter(|file| !matches!(file.status, Status::Unchanged));
    staged.map(|file| file.path).collect()
}

/// Renders the files of `plan` in parallel, and stages each that is new or changed.
///
/// `stale` has the paths of the old files that the caller is going to remove, and which therefore
/// are in nobody's way. `on_progress` is called once for each entry of `plan`.
pub(super) fn stage_changes<'a>(
    stage: &Stage,
    plan: &[PlannedFile<'a>],
    stale: &BTreeSet<&str>,
    find_conflict: &FindConflictFn,
    on_progress: &(dyn Fn() + Sync),
) -> Result<Vec<ComparedFile<'a>>> {
    let existing = ExistingFiles::new(stage.folder, plan, stale)?;

    // Some files take far longer than others, so each thread takes only a few at a time.
    let results = plan.par_iter().with_max_len(4).map(|planned| {
        let compared = stage_file(stage, planned, &existing, find_conflict)?;
        on_progress();
        Ok(compared)
    });

    let compared = Error::gather(results.collect())?;
    Ok(compared.into_iter().flatten().collect())
}

/// Renders one planned file, and stages it at each of its paths where it is new or changed.
fn stage_file<'a>(
    stage: &Stage,
    planned: &PlannedFile<'a>,
    existing: &ExistingFiles,
    find_conflict: &FindConflictFn,
) -> Result<Vec<ComparedFile<'a>>> {
    // A streamed file is never in memory, so it is staged before it can be compared. If it turns
    // out to be unchanged, it is never moved out of the staging folder.
    let (content, summary) = match &planned.content {
        Content::Whole(render) => {
            let content = render()?;
            let summary = ContentSummary::of(&content);
            (Some(content), summary)
        }
        Content::Streamed(write) => (None, stage.write_streamed(planned.paths[0], write)?),
    };

    let mut compared = Vec::with_capacity(planned.paths.len());
    for &path in &planned.paths {
        let status = match existing.read(path)? {
            None => Status::New,
            Some(old) => {
                let new = content.as_deref().unwrap_or_default();
                let replacement = Replacement { path, old: &old, new };
                compare(&replacement, &summary.hash, stage, find_conflict)?
            }
        };

        if let Some(content) = &content
            && !matches!(status, Status::Unchanged)
        {
            stage.write(path, content)?;
        }
        let hash = summary.hash.clone();
        compared.push(ComparedFile { path, hash, bytes: summary.bytes, status });
    }
    Ok(compared)
}

/// Returns whether an existing file changes. It is an error if it would, and must not.
fn compare(
    replacement: &Replacement,
    new_hash: &str,
    stage: &Stage,
    find_conflict: &FindConflictFn,
) -> Result<Status> {
    let old_hash = content_hash(replacement.old);
    if old_hash == new_hash {
        return Ok(Status::Unchanged);
    }

    // The stage would refuse this too, but only after `--force` had been suggested in vain.
    let target = stage.folder.join(replacement.path);
    stage.inputs.check(&target)?;

    if let Some(conflict) = find_conflict(replacement) {
        let problem = format!("{conflict}, so it will not be replaced without --force");
        return Err(in_the_way(&target, &problem));
    }
    Ok(Status::Changed { old_hash })
}

/// A view of the output folder as it will be once its stale files are removed.
struct ExistingFiles<'a> {
    folder: &'a Path,
    stale: &'a BTreeSet<&'a str>,
    stale_by_lowercase: HashMap<String, &'a str>,
    /// The folders that the plan needs and that do not exist, so no file is looked for in them.
    missing_folders: HashSet<&'a str>,
}

impl<'a> ExistingFiles<'a> {
    /// Returns an error if something else is where `plan` needs a folder.
    fn new(folder: &'a Path, plan: &'a [PlannedFile], stale: &'a BTreeSet<&str>) -> Result<Self> {
        let paths = plan.iter().flat_map(|planned| &planned.paths);
        let needed_folders: BTreeSet<&str> = paths.flat_map(|path| parent_folders(path)).collect();

        let mut missing_folders = HashSet::new();
        for &needed in needed_folders.difference(stale) {
            let full_path = folder.join(needed);
            let Ok(metadata) = fs::symlink_metadata(&full_path) else {
                missing_folders.insert(needed);
                continue;
            };
            if !metadata.is_dir() {
                return Err(in_the_way(&full_path, "is a file or a link where a folder must go"));
            }
        }

        let stale_by_lowercase = stale.iter().map(|path| (path.to_lowercase(), *path)).collect();
        Ok(ExistingFiles { folder, stale, stale_by_lowercase, missing_folders })
    }

    /// Returns the content of the file at `path`, or `None` if the path is free. It is an error if
    /// something other than a regular file is there.
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        let parent = parent_folders(path).next_back();
        if parent.is_some_and(|parent| self.missing_folders.contains(parent)) {
            return Ok(None);
        }

        let full_path = self.folder.join(path);
        let Ok(metadata) = fs::symlink_metadata(&full_path) else { return Ok(None) };
        if metadata.is_dir() {
            // A folder is removed with the last of its stale files.
            if self.has_stale_files_in(path) {
                return Ok(None);
            }
            return Err(in_the_way(&full_path, "is a folder where a file must go"));
        }
        if !metadata.is_file() {
            return Err(in_the_way(&full_path, "is a link or a device where a file must go"));
        }

        let content = fs::read(&full_path).map_err(Error::io(&full_path))?;
        if self.is_stale_in_other_case(path, &content) {
            return Ok(None);
        }
        Ok(Some(content))
    }

    fn has_stale_files_in(&self, folder: &str) -> bool {
        self.stale.iter().any(|path| parent_folders(path).any(|parent| parent == folder))
    }

    /// Returns whether `content`, which was read from `path`, really is that of a stale file.
    ///
    /// If `order.html` becomes `Order.html` on a file system that ignores letter case, the old file
    /// can be read by the new name too.
    fn is_stale_in_other_case(&self, path: &str, content: &[u8]) -> bool {
        let Some(stale_path) = self.stale_by_lowercase.get(&path.to_lowercase()) else {
            return false;
        };
        read_regular_file(self.folder, stale_path).as_deref() == Some(content)
    }
}

/// Returns the content of the file at `path` below `folder`, unless the file or a folder on the way
/// to it is a symbolic link.
pub(super) fn read_regular_file(folder: &Path, path: &str) -> Option<Vec<u8>> {
    for parent in parent_folders(path) {
        if !fs::symlink_metadata(folder.join(parent)).ok()?.is_dir() {
            return None;
        }
    }

    let full_path = folder.join(path);
    if !fs::symlink_metadata(&full_path).ok()?.is_file() {
        return None;
    }
    fs::read(full_path).ok()
}

fn in_the_way(path: &Path, problem: &str) -> Error {
    Error::Usage(format!(
        "`{}` {problem}; move it away, or choose another folder with --out",
        path.display()
    ))
}
