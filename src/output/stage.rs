//! Writes files beside their places first, and moves them in once all are whole. A full disk or
//! a killed process then leaves no half-written file, and no old one lost.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::parents;
use crate::error::{Error, Result};

const STAGING_FOLDER: &str = ".eventbook-staging";

pub(super) struct Stage<'a> {
    pub(super) folder: &'a Path,
    staging: PathBuf,
    /// Keeps a second process out of the folder, where the system can lock one.
    _lock: Option<fs::File>,
}

impl<'a> Stage<'a> {
    pub(super) fn open(folder: &'a Path) -> Result<Self> {
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let lock = fs::File::open(folder).ok().filter(|handle| handle.lock().is_ok());
        let staging = folder.join(STAGING_FOLDER);
        // Left by a process that was killed. If it cannot go, making it anew says why.
        let _ = fs::remove_dir_all(&staging);
        Ok(Stage { folder, staging, _lock: lock })
    }

    pub(super) fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        let waiting = self.staging.join(name);
        let written = fs::write(&waiting, content).or_else(|_| {
            fs::create_dir_all(waiting.parent().unwrap_or(&self.staging))?;
            fs::write(&waiting, content)
        });
        written.map_err(Error::io(&self.folder.join(name)))
    }

    /// Moves written files to their places. A folder that is new moves in whole.
    pub(super) fn commit(&self, names: &[&str]) -> Result<()> {
        let folders: BTreeSet<_> = names.iter().flat_map(|name| parents(name)).collect();
        let new: BTreeSet<_> =
            folders.into_iter().filter(|name| !self.folder.join(name).exists()).collect();
        let moves: BTreeSet<_> = names
            .iter()
            .map(|name| parents(name).find(|up| new.contains(up)).unwrap_or(name))
            .collect();
        moves.into_iter().try_for_each(|name| {
            let place = self.folder.join(name);
            fs::rename(self.staging.join(name), &place).map_err(Error::io(&place))
        })
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next build.
        let _ = fs::remove_dir_all(&self.staging);
    }
}
