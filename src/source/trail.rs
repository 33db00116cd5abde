//! Which paths a load depended on, so that a watcher knows what to watch.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Absolute paths that were consulted, whether or not anything was there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprints {
    pub(crate) looked_up: BTreeSet<PathBuf>,
    pub(crate) listed: BTreeSet<PathBuf>,
    /// Those that were there, each with a hash of its content if that was read. A load that finds
    /// the same gives the same result.
    pub(crate) found: BTreeMap<PathBuf, Option<u64>>,
}

#[derive(Debug, Default)]
pub(crate) struct Trail(Mutex<Footprints>);

impl Trail {
    pub(crate) fn looked_up(&self, path: &Path) {
        self.lock().looked_up.insert(path.to_owned());
    }

    pub(super) fn found(&self, path: &Path) {
        self.lock().found.entry(path.to_owned()).or_default();
    }

    pub(super) fn read(&self, path: &Path, content: &[u8]) {
        let hash = xxhash_rust::xxh3::xxh3_64(content);
        self.lock().found.insert(path.to_owned(), Some(hash));
    }

    pub(super) fn listed(&self, folder: &Path) {
        self.lock().listed.insert(folder.to_owned());
    }

    pub(crate) fn footprints(&self) -> Footprints {
        self.lock().clone()
    }

    fn lock(&self) -> MutexGuard<'_, Footprints> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
