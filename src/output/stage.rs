//! Writes files beside their places first, and moves them in once all are whole. A full disk or
//! a killed process then leaves no half-written file, and no old one lost.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::error::{Error, Result};

const STAGING_FOLDER: &str = ".eventbook-staging";

pub(super) struct Stage<'a> {
    pub(super) folder: &'a Path,
    staging: PathBuf,
    /// Keeps a second process out of the folder, where the system can lock one.
    _lock: Option<fs::File>,
}

/// Files that wait in the staging folder, each with the place where it belongs.
pub(super) struct Staged(Vec<(PathBuf, PathBuf)>);

impl<'a> Stage<'a> {
    pub(super) fn open(folder: &'a Path) -> Result<Self> {
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let lock = fs::File::open(folder).ok().filter(|handle| handle.lock().is_ok());
        let staging = folder.join(STAGING_FOLDER);
        // Left by a process that was killed. If it cannot go, making it anew says why.
        let _ = fs::remove_dir_all(&staging);
        Ok(Stage { folder, staging, _lock: lock })
    }

    pub(super) fn write(&self, files: Vec<(&str, &[u8])>) -> Result<Staged> {
        if !files.is_empty() && !self.staging.is_dir() {
            fs::create_dir(&self.staging).map_err(Error::io(self.folder))?;
        }
        let staged = files.into_par_iter().map(|(name, content)| {
            let (waiting, place) = (self.staging.join(name), self.folder.join(name));
            let written = fs::write(&waiting, content).or_else(|_| {
                fs::create_dir_all(waiting.parent().unwrap_or(&self.staging))?;
                fs::write(&waiting, content)
            });
            written.map_err(Error::io(&place))?;
            Ok((waiting, place))
        });
        staged.collect::<Result<_>>().map(Staged)
    }

    /// Returns how many files were moved in.
    pub(super) fn commit(&self, Staged(files): Staged) -> Result<usize> {
        let folders: BTreeSet<_> = files.iter().filter_map(|(_, place)| place.parent()).collect();
        for folder in folders {
            fs::create_dir_all(folder).map_err(Error::io(folder))?;
        }
        for (waiting, place) in &files {
            fs::rename(waiting, place).map_err(Error::io(place))?;
        }
        Ok(files.len())
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next build.
        let _ = fs::remove_dir_all(&self.staging);
    }
}
