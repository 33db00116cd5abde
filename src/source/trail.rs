//! Which paths a load depended on, so that a watcher knows what to watch.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Absolute paths that were consulted, whether or not anything was there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprints {
    pub(crate) looked_up: BTreeSet<PathBuf>,
    pub(crate) listed: BTreeSet<PathBuf>,
}

#[derive(Debug, Default)]
pub(crate) struct Trail(Mutex<Footprints>);

impl Trail {
    pub(crate) fn looked_up(&self, path: &Path) {
        self.lock().looked_up.insert(path.to_owned());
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
