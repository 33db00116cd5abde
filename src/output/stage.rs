//! Writes files beside their places first, and moves them in once all are whole. A full disk or
//! a killed process then leaves no half-written file, and no old one lost. Unless it is finished,
//! all that it has moved is put back.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io};

use super::manifest::Hashing;
use super::parents;
use super::planned::Stream;
use crate::finding::{Error, Result};

const STAGING_FOLDER: &str = ".eventbook-staging";

pub(super) struct Stage<'a> {
    pub(super) folder: &'a Path,
    staging: PathBuf,
    /// Each place that has changed, with where the file that was there is kept.
    undo: Mutex<Vec<(PathBuf, Option<PathBuf>)>>,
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
        Ok(Stage { folder, staging, undo: Mutex::default(), _lock: lock })
    }

    pub(super) fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        let waiting = self.staging.join(name);
        let written = fs::write(&waiting, content).or_else(|_| {
            fs::create_dir_all(waiting.parent().unwrap_or(&self.staging))?;
            fs::write(&waiting, content)
        });
        written.map_err(Error::io(&self.folder.join(name)))
    }

    /// Returns the hash and the length of what was written. `name` is at the top of the folder.
    pub(super) fn write_streamed(&self, name: &str, write: &Stream) -> Result<(String, u64)> {
        let attempt = || {
            fs::create_dir_all(&self.staging)?;
            let file = fs::File::create(self.staging.join(name))?;
            let mut out = io::BufWriter::with_capacity(1 << 16, Hashing::new(file));
            write(&mut out)?;
            Ok(out.into_inner()?.summary())
        };
        attempt().map_err(Error::io(&self.folder.join(name)))
    }

    /// Moves the written file `name` to its place.
    pub(super) fn put_one(&self, name: &str) -> Result<()> {
        self.move_in(name).map_err(Error::io(&self.folder.join(name)))
    }

    /// Moves written files to their places. A folder that is new moves in whole.
    pub(super) fn put(&self, names: &[&str]) -> Result<()> {
        let folders: BTreeSet<_> = names.iter().flat_map(|name| parents(name)).collect();
        let new: BTreeSet<_> =
            folders.into_iter().filter(|name| !self.folder.join(name).exists()).collect();
        let moves: BTreeSet<_> = names
            .iter()
            .map(|name| parents(name).find(|up| new.contains(up)).unwrap_or(name))
            .collect();
        moves.into_iter().try_for_each(|name| self.put_one(name))
    }

    fn move_in(&self, name: &str) -> io::Result<()> {
        let (place, mut undo) = (self.folder.join(name), self.undo());
        let kept = fs::symlink_metadata(&place)
            .is_ok_and(|found| !found.is_dir())
            .then(|| self.shelf(undo.len()));
        // A second name, so that the file is never missing from its place.
        if let Some(kept) = &kept {
            fs::hard_link(&place, kept).or_else(|_| fs::copy(&place, kept).map(drop))?;
        }
        rename(&self.staging.join(name), &place)?;
        undo.push((place, kept));
        Ok(())
    }

    /// Removes a file, and the folders that this leaves empty.
    pub(super) fn remove(&self, name: &str) -> Result<()> {
        let (place, mut undo) = (self.folder.join(name), self.undo());
        let kept = self.shelf(undo.len());
        fs::create_dir_all(&self.staging)
            .and_then(|()| rename(&place, &kept))
            .map_err(Error::io(&place))?;
        undo.push((place, Some(kept)));
        // The first folder that still holds something refuses, which ends the climb.
        parents(name).rev().all(|parent| fs::remove_dir(self.folder.join(parent)).is_ok());
        Ok(())
    }

    /// Makes all that was moved and removed final.
    pub(super) fn finish(self) {
        self.undo().clear();
    }

    fn shelf(&self, number: usize) -> PathBuf {
        self.staging.join(format!(".earlier-{number}"))
    }

    fn undo(&self) -> MutexGuard<'_, Vec<(PathBuf, Option<PathBuf>)>> {
        self.undo.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// On Windows, a file cannot be moved while a virus scanner or an indexer has it open, which is not for long.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(if cfg!(windows) { 20 } else { 0 }, || fs::rename(from, to))
}

fn patiently(retries: usize, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_busy = |error: &io::Error| {
        error.kind() == io::ErrorKind::PermissionDenied
            || error.raw_os_error() == Some(SHARING_VIOLATION)
    };
    for _ in 0..retries {
        match attempt() {
            Err(error) if is_busy(&error) => std::thread::sleep(Duration::from_millis(50)),
            outcome => return outcome,
        }
    }
    attempt()
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        // Each of these reverses a step that has just worked. If one fails, the rest still matter.
        for (place, kept) in self.undo().drain(..).rev() {
            let _ = match kept {
                Some(kept) => fs::create_dir_all(place.parent().unwrap_or(self.folder))
                    .and_then(|()| fs::rename(kept, &place)),
                None if place.is_dir() => fs::remove_dir_all(&place),
                None => fs::remove_file(&place),
            };
        }
        // What cannot be removed now is removed by the next build.
        let _ = fs::remove_dir_all(&self.staging);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_busy_file_is_tried_again() {
        use io::ErrorKind::{NotFound, PermissionDenied};
        let outcome = |retries, mut faults: Vec<io::ErrorKind>| {
            patiently(retries, || faults.pop().map_or(Ok(()), |kind| Err(kind.into()))).is_ok()
        };
        assert!(outcome(2, vec![PermissionDenied, PermissionDenied]));
        assert!(!outcome(1, vec![PermissionDenied, PermissionDenied]));
        assert!(!outcome(2, vec![NotFound]));
    }
}
