//! Which paths a load depended on, so that a watcher knows what to watch.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// Absolute paths that were consulted, whether or not anything was there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprints {
    pub(crate) looked_up: BTreeSet<PathBuf>,
    pub(crate) listed: BTreeSet<PathBuf>,
}

#[derive(Debug, Default)]
struct Notes {
    looked_up: FxHashSet<OsString>,
    listed: Vec<PathBuf>,
    /// The files that were there, each with a hash of its content, or 0 if that was not read.
    found: FxHashMap<OsString, u64>,
    /// A hash of each other thing that was learnt about a path.
    facts: FxHashSet<u64>,
}

#[derive(Debug, Default)]
pub(crate) struct Trail(Mutex<Notes>);

impl Trail {
    pub(crate) fn looked_up(&self, path: &Path) {
        self.lock().looked_up.insert(path.into());
    }

    pub(super) fn found(&self, path: &Path) {
        self.lock().found.entry(path.into()).or_default();
    }

    pub(super) fn read(&self, path: &Path, hash: u64) {
        self.lock().found.insert(path.into(), hash);
    }

    /// Notes something else about `path`, such as where it leads, or how it begins.
    pub(super) fn learnt(&self, path: &Path, fact: &[u8]) {
        let hash = xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), xxh3_64(fact));
        self.lock().facts.insert(hash);
    }

    pub(super) fn listed(&self, folder: &Path) {
        self.lock().listed.push(folder.to_owned());
    }

    /// Two loads that have the same digest found the same files, and so gave the same result.
    pub(crate) fn digest(&self) -> u64 {
        let notes = self.lock();
        let each = notes
            .found
            .iter()
            .map(|(path, content)| xxh3_64_with_seed(path.as_encoded_bytes(), *content));
        each.chain(notes.facts.iter().copied()).fold(0, u64::wrapping_add)
    }

    pub(crate) fn footprints(&self) -> Footprints {
        let notes = self.lock();
        Footprints {
            looked_up: notes.looked_up.iter().map(PathBuf::from).collect(),
            listed: notes.listed.iter().cloned().collect(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
