//! This file tells whether eventbook has been used in a folder before `init` is run there.
//!
//! A project works without a `site.toml`, so it may have published a site or generated code long
//! before it gets one. It must then keep the addresses and names that an earlier release gave its
//! types. A wrong yes only costs a few redirects, while a wrong no breaks links, so any sign
//! counts.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use crate::export::TARGETS;
use crate::source::{is_built_site, is_generated};

/// Only this many bytes of a file are searched for the line that marks it as generated.
const HEAD_BYTES: u64 = 1024;

/// Only this many bytes of a workflow are searched.
const WORKFLOW_BYTES: u64 = 256 * 1024;

/// Returns whether anything shows that the project in `folder` has been built or exported before.
/// `repository` is the top of its git repository, or else the folder itself.
pub(super) fn has_earlier_use(folder: &Path, repository: &Path) -> bool {
    has_lock_file(folder) || has_workflow_with_eventbook(repository) || has_output(folder)
}

fn has_lock_file(folder: &Path) -> bool {
    let mut lock_files = TARGETS.iter().filter_map(|target| target.lock_file());
    lock_files.any(|lock| folder.join(lock.default_path()).exists())
}

/// A site that is built by a GitHub workflow leaves no other trace in the repository.
fn has_workflow_with_eventbook(repository: &Path) -> bool {
    let workflows = WalkDir::new(repository.join(".github/workflows")).into_iter().flatten();
    workflows.filter(|entry| entry.file_type().is_file()).any(|entry| {
        String::from_utf8_lossy(&read_start(entry.path(), WORKFLOW_BYTES)).contains("eventbook")
    })
}

/// Returns whether a built site or an exported file is anywhere below `folder`.
fn has_output(folder: &Path) -> bool {
    let entries = WalkDir::new(folder).into_iter().filter_entry(is_worth_searching);
    entries.flatten().any(|entry| is_output(&entry))
}

/// Git's own files and installed packages are many, and are not this project's output.
fn is_worth_searching(entry: &DirEntry) -> bool {
    entry.file_name() != ".git" && entry.file_name() != "node_modules"
}

fn is_output(entry: &DirEntry) -> bool {
    if entry.file_type().is_file() {
        is_generated(&read_start(entry.path(), HEAD_BYTES))
    } else {
        is_built_site(entry.path())
    }
}

/// Returns up to `limit` bytes from the start of a file, or none if it cannot be read.
fn read_start(path: &Path, limit: u64) -> Vec<u8> {
    let mut start = Vec::new();
    match File::open(path).and_then(|file| file.take(limit).read_to_end(&mut start)) {
        Ok(_) => start,
        Err(_) => Vec::new(),
    }
}
