//! This file records which files a project has read, so that no command writes over one of them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The real, absolute paths of the files that one load of a project has read.
#[derive(Debug, Default)]
pub(crate) struct FilesRead {
    paths: Mutex<BTreeSet<PathBuf>>,
    is_paused: AtomicBool,
}

impl FilesRead {
    pub(super) fn record(&self, real_path: &Path) {
        if !self.is_paused.load(Ordering::Relaxed) {
            self.lock().insert(real_path.to_owned());
        }
    }

    /// Runs `search`, which opens files only to see what they are, and records none of them. An
    /// earlier export is such a file. No other work may read files meanwhile.
    pub(crate) fn paused_for<T>(&self, search: impl FnOnce() -> T) -> T {
        let was_paused = self.is_paused.swap(true, Ordering::Relaxed);
        let result = search();
        self.is_paused.store(was_paused, Ordering::Relaxed);
        result
    }

    pub(crate) fn paths(&self) -> BTreeSet<PathBuf> {
        self.lock().clone()
    }

    fn lock(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.paths.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
