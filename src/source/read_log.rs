//! This file records what one load of a project depended on.
//!
//! `serve --watch` uses the record in two ways. The paths tell it what to watch, and a digest of
//! the contents tells it whether open tabs have to reload. So whatever a load asks of the disk must
//! be recorded here, even if the answer is that nothing is there.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, mem};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::symlinks::route_of;

/// These are the system's numbers for the errors that say that too many files are open. Rust has no
/// `ErrorKind` for them. On Unix they are `ENFILE` and `EMFILE`.
const TOO_MANY_OPEN_FILES: &[i32] = if cfg!(windows) { &[4] } else { &[23, 24] };

/// The record of one load. The default log records nothing, since only `serve --watch` needs one.
#[derive(Debug, Default)]
pub(crate) struct ReadLog(Option<Mutex<Records>>);

#[derive(Debug, Default)]
struct Records {
    paths: ReadPaths,
    /// For each file that exists, this maps a hash of its path to a hash of its content, or to 0 if
    /// the content was not read.
    content_hashes: FxHashMap<u64, u64>,
    /// A hash of each other fact that was learnt about a path.
    fact_hashes: FxHashSet<u64>,
    /// Whether a file or a folder could not be opened because too many were open.
    lacked_descriptors: bool,
}

impl ReadLog {
    /// Returns an empty log that does record.
    pub(crate) fn recording() -> ReadLog {
        ReadLog(Some(Mutex::default()))
    }

    /// Records a path as the user has written it, which may be relative or lead through a link.
    pub(super) fn record_named_path(&self, path: &Path) -> io::Result<()> {
        self.record_route(&std::path::absolute(path)?, Path::new(""));
        Ok(())
    }

    /// Records a lookup of `path` that may have met symbolic links or a missing folder. A change to
    /// any of those changes the answer. `real_folder` is any path that is known to be real.
    pub(super) fn record_route(&self, path: &Path, real_folder: &Path) {
        if self.0.is_none() {
            return;
        }
        for step in route_of(path, real_folder) {
            self.record_lookup(&step);
        }
    }

    /// Records that the load looked for something at `path`, whether or not it found anything. The
    /// folder of `path` must be real.
    pub(super) fn record_lookup(&self, path: &Path) {
        if let Some(mut records) = self.lock() {
            records.paths.looked_up.insert(path.into());
        }
    }

    /// Records that the load listed the entries of `folder`.
    pub(super) fn record_listing(&self, folder: &Path) {
        if let Some(mut records) = self.lock() {
            records.paths.listed.insert(folder.into());
        }
    }

    pub(super) fn record_file_exists(&self, path: &Path) {
        if let Some(mut records) = self.lock() {
            records.content_hashes.entry(hash_path(path)).or_insert(0);
        }
    }

    pub(super) fn record_content(&self, path: &Path, content_hash: u64) {
        if let Some(mut records) = self.lock() {
            records.content_hashes.insert(hash_path(path), content_hash);
        }
    }

    /// Records something else about `path`, such as where a link leads or how a file begins.
    pub(super) fn record_fact(&self, path: &Path, fact: &[u8]) {
        if let Some(mut records) = self.lock() {
            let hash = xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), xxh3_64(fact));
            records.fact_hashes.insert(hash);
        }
    }

    /// Records that a file or a folder could not be opened.
    pub(super) fn record_failure(&self, error: &io::Error) {
        if error.raw_os_error().is_some_and(|number| TOO_MANY_OPEN_FILES.contains(&number))
            && let Some(mut records) = self.lock()
        {
            records.lacked_descriptors = true;
        }
    }

    /// Returns whether anything went unread because too many files were open. Another load may then
    /// have another result, though nothing on the disk has changed.
    pub(crate) fn lacked_descriptors(&self) -> bool {
        self.lock().is_some_and(|records| records.lacked_descriptors)
    }

    /// Returns a hash of all that the load has looked up and read. The names in a listing are left
    /// out, so that a new file that is no input does not change it.
    pub(crate) fn digest(&self) -> u64 {
        let Some(records) = self.lock() else { return 0 };
        let file_hashes = records
            .content_hashes
            .iter()
            .map(|(path, content)| xxh3_64_with_seed(&path.to_le_bytes(), *content));

        // A sum does not depend on the order in which the files were read.
        file_hashes.chain(records.fact_hashes.iter().copied()).fold(0, u64::wrapping_add)
    }

    /// Takes the paths that have been recorded since the last call.
    pub(crate) fn take_paths(&self) -> ReadPaths {
        match self.lock() {
            Some(mut records) => mem::take(&mut records.paths),
            None => ReadPaths::default(),
        }
    }

    /// Returns `None` if this log does not record.
    fn lock(&self) -> Option<MutexGuard<'_, Records>> {
        let records = self.0.as_ref()?;
        Some(records.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The absolute paths that a load used, including those at which it found nothing.
///
/// They are kept as strings, which are much quicker to hash than paths.
#[derive(Debug, Default)]
pub(crate) struct ReadPaths {
    looked_up: FxHashSet<OsString>,
    listed: FxHashSet<OsString>,
}

impl ReadPaths {
    pub(crate) fn was_looked_up(&self, path: &Path) -> bool {
        self.looked_up.contains(normalize(path).as_os_str())
    }

    pub(crate) fn was_listed(&self, folder: &Path) -> bool {
        self.listed.contains(normalize(folder).as_os_str())
    }

    /// Returns the folders that were listed, or in which something was looked up.
    pub(crate) fn folders(&self) -> BTreeSet<PathBuf> {
        // Many paths have the same parent. Duplicates are dropped before the slower sorting.
        let parents = self.looked_up.iter().filter_map(|path| Path::new(path).parent());
        let mut folders: FxHashSet<_> = parents.map(Path::as_os_str).collect();
        folders.extend(self.listed.iter().map(OsString::as_os_str));

        folders.into_iter().map(PathBuf::from).collect()
    }
}

/// Returns `path` without doubled or trailing separators, so that it can be compared as a string.
fn normalize(path: &Path) -> PathBuf {
    path.components().collect()
}

fn hash_path(path: &Path) -> u64 {
    xxh3_64(path.as_os_str().as_encoded_bytes())
}
