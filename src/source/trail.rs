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

/// By default it notes nothing, since only a watcher asks.
#[derive(Debug, Default)]
pub(crate) struct Trail(Option<Mutex<Notes>>);

impl Trail {
    pub(crate) fn noting() -> Trail {
        Trail(Some(Mutex::default()))
    }

    pub(crate) fn looked_up(&self, path: &Path) {
        self.note(|notes| _ = notes.looked_up.insert(path.into()));
    }

    pub(super) fn found(&self, path: &Path) {
        self.note(|notes| _ = notes.found.entry(path.into()).or_default());
    }

    pub(super) fn read(&self, path: &Path, hash: u64) {
        self.note(|notes| _ = notes.found.insert(path.into(), hash));
    }

    /// Notes something else about `path`, such as where it leads, or how it begins.
    pub(super) fn learnt(&self, path: &Path, fact: &[u8]) {
        let hash = xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), xxh3_64(fact));
        self.note(|notes| _ = notes.facts.insert(hash));
    }

    pub(super) fn listed(&self, folder: &Path) {
        self.note(|notes| notes.listed.push(folder.to_owned()));
    }

    /// Two loads that have the same digest found the same files, and so gave the same result.
    pub(crate) fn digest(&self) -> u64 {
        let Some(notes) = self.lock() else { return 0 };
        let each = notes
            .found
            .iter()
            .map(|(path, content)| xxh3_64_with_seed(path.as_encoded_bytes(), *content));
        each.chain(notes.facts.iter().copied()).fold(0, u64::wrapping_add)
    }

    pub(crate) fn footprints(&self) -> Footprints {
        let Some(notes) = self.lock() else { return Footprints::default() };
        Footprints {
            looked_up: notes.looked_up.iter().map(PathBuf::from).collect(),
            listed: notes.listed.iter().cloned().collect(),
        }
    }

    fn note(&self, write: impl FnOnce(&mut Notes)) {
        if let Some(mut notes) = self.lock() {
            write(&mut notes);
        }
    }

    fn lock(&self) -> Option<MutexGuard<'_, Notes>> {
        Some(self.0.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
