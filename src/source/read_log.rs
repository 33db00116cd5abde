//! Which paths a load depended on, so that a watcher knows what to watch.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// Absolute paths that were consulted, whether or not anything was there. They are kept as text, which is much
/// quicker to hash than a path.
#[derive(Debug, Default)]
pub(crate) struct ReadPaths {
    looked_up: FxHashSet<OsString>,
    listed: FxHashSet<OsString>,
}

impl ReadPaths {
    pub(crate) fn was_looked_up(&self, path: &Path) -> bool {
        self.looked_up.contains(tidied(path).as_os_str())
    }

    pub(crate) fn was_listed(&self, folder: &Path) -> bool {
        self.listed.contains(tidied(folder).as_os_str())
    }

    /// The folders that were listed, or in which something was looked up.
    pub(crate) fn folders(&self) -> BTreeSet<PathBuf> {
        let parents = self.looked_up.iter().filter_map(|path| Path::new(path).parent());
        let mut folders: FxHashSet<_> = parents.map(Path::as_os_str).collect();
        folders.extend(self.listed.iter().map(OsString::as_os_str));
        folders.into_iter().map(PathBuf::from).collect()
    }
}

/// `path` without doubled or closing separators.
fn tidied(path: &Path) -> PathBuf {
    path.components().collect()
}

#[derive(Debug, Default)]
struct Notes {
    read_paths: ReadPaths,
    /// The files that were there, each with a hash of its content, or 0 if that was not read. They go by a hash of their path.
    found: FxHashMap<u64, u64>,
    /// A hash of each other thing that was learnt about a path.
    facts: FxHashSet<u64>,
}

fn hash_of(path: &Path) -> u64 {
    xxh3_64(path.as_os_str().as_encoded_bytes())
}

/// By default it notes nothing, since only a watcher asks.
#[derive(Debug, Default)]
pub(crate) struct ReadLog(Option<Mutex<Notes>>);

impl ReadLog {
    pub(crate) fn recording() -> ReadLog {
        ReadLog(Some(Mutex::default()))
    }

    /// Notes a path as the user has written it.
    pub(super) fn named(&self, path: &Path) -> io::Result<()> {
        self.looked_up(&tidied(&std::path::absolute(path)?));
        Ok(())
    }

    pub(super) fn looked_up(&self, path: &Path) {
        self.note(|notes| _ = notes.read_paths.looked_up.insert(path.into()));
    }

    pub(super) fn found(&self, path: &Path) {
        self.note(|notes| _ = notes.found.entry(hash_of(path)).or_default());
    }

    pub(super) fn read(&self, path: &Path, hash: u64) {
        self.note(|notes| _ = notes.found.insert(hash_of(path), hash));
    }

    /// Notes something else about `path`, such as where it leads, or how it begins.
    pub(super) fn learnt(&self, path: &Path, fact: &[u8]) {
        let hash = xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), xxh3_64(fact));
        self.note(|notes| _ = notes.facts.insert(hash));
    }

    pub(super) fn listed(&self, folder: &Path) {
        self.note(|notes| _ = notes.read_paths.listed.insert(folder.into()));
    }

    /// Two loads that have the same digest found the same files, and so gave the same result.
    pub(crate) fn digest(&self) -> u64 {
        let Some(notes) = self.lock() else { return 0 };
        let each = notes
            .found
            .iter()
            .map(|(path, content)| xxh3_64_with_seed(&path.to_le_bytes(), *content));
        each.chain(notes.facts.iter().copied()).fold(0, u64::wrapping_add)
    }

    /// The paths that were consulted since the last call.
    pub(crate) fn take_paths(&self) -> ReadPaths {
        self.lock().map(|mut notes| std::mem::take(&mut notes.read_paths)).unwrap_or_default()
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
