//! This file changes the files of an output folder as one transaction.
//!
//! New files are first written to a staging folder inside the output folder, and are moved into
//! place once all of them are complete. A full disk or a killed process therefore leaves no
//! half-written file, and loses no old one. If the transaction is dropped before it is committed,
//! every move and removal is undone.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io};

use super::hash::{ContentSummary, HashingWriter};
use super::inputs::Inputs;
use super::paths::parent_folders;
use super::planned::WriteFn;
use crate::finding::{Error, Result};

const STAGING_FOLDER: &str = ".eventbook-staging";
const STREAM_BUFFER_BYTES: usize = 64 * 1024;

/// A transaction on an output folder. The paths that its methods take are relative to that folder.
pub(super) struct Stage<'a> {
    /// The output folder.
    pub(super) folder: &'a Path,
    /// The files in that folder that must be neither replaced nor removed.
    pub(super) inputs: Inputs,
    staging_folder: PathBuf,
    /// The changes that were made to the output folder, oldest first.
    undo_log: Mutex<Vec<Change>>,
    /// This lock keeps a second process out, on systems that can lock a folder.
    _lock: Option<fs::File>,
}

/// A file or a folder that was added, replaced or removed.
struct Change {
    target: PathBuf,
    /// Where the file that was at `target` is kept, or `None` if `target` is new.
    backup: Option<PathBuf>,
}

impl<'a> Stage<'a> {
    /// Begins a transaction. This waits while another process has one on the same folder.
    pub(super) fn open(folder: &'a Path, inputs: &Inputs) -> Result<Self> {
        let inputs = inputs.within(folder)?;
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let lock = fs::File::open(folder).ok().filter(|handle| handle.lock().is_ok());

        // A process that was killed leaves its staging folder behind. If that cannot be removed,
        // the first write to it reports the reason.
        let staging_folder = folder.join(STAGING_FOLDER);
        let _ = fs::remove_dir_all(&staging_folder);

        Ok(Stage { folder, inputs, staging_folder, undo_log: Mutex::default(), _lock: lock })
    }

    /// Writes a file to the staging folder.
    pub(super) fn write(&self, path: &str, content: &[u8]) -> Result<()> {
        let staged = self.staging_folder.join(path);

        // Most files go to a folder that exists already, so it is only created after a failure.
        let result = fs::write(&staged, content).or_else(|_| {
            fs::create_dir_all(staged.parent().unwrap_or(&self.staging_folder))?;
            fs::write(&staged, content)
        });
        result.map_err(Error::io(&self.folder.join(path)))
    }

    /// Lets `write` write a file at the top of the staging folder.
    pub(super) fn write_streamed(&self, name: &str, write: &WriteFn) -> Result<ContentSummary> {
        self.try_write_streamed(name, write).map_err(Error::io(&self.folder.join(name)))
    }

    fn try_write_streamed(&self, name: &str, write: &WriteFn) -> io::Result<ContentSummary> {
        fs::create_dir_all(&self.staging_folder)?;
        let file = fs::File::create(self.staging_folder.join(name))?;

        let mut out = io::BufWriter::with_capacity(STREAM_BUFFER_BYTES, HashingWriter::new(file));
        write(&mut out)?;
        Ok(out.into_inner()?.finish())
    }

    /// Moves the staged files at `paths` to the output folder.
    pub(super) fn move_all_into_place(&self, paths: &[&str]) -> Result<()> {
        let mut new_folders: BTreeSet<&str> =
            paths.iter().flat_map(|path| parent_folders(path)).collect();
        new_folders.retain(|folder| !self.folder.join(folder).exists());

        // A folder that the output lacks is moved in one step, with all the files in it.
        let mut moves = BTreeSet::new();
        for path in paths {
            let outermost_new = parent_folders(path).find(|folder| new_folders.contains(folder));
            moves.insert(outermost_new.unwrap_or(path));
        }

        for path in moves {
            self.move_into_place(path)?;
        }
        Ok(())
    }

    /// Moves the staged file or folder at `path` to the output folder.
    pub(super) fn move_into_place(&self, path: &str) -> Result<()> {
        let target = self.folder.join(path);
        let mut undo_log = self.lock_undo_log();

        let mut backup = None;
        if fs::symlink_metadata(&target).is_ok_and(|metadata| !metadata.is_dir()) {
            self.inputs.check(&target)?;

            // The old file is not moved away, so that there is a file at `target` at every moment.
            let backup_path = self.backup_path(undo_log.len());
            link_or_copy(&target, &backup_path).map_err(Error::io(&target))?;
            backup = Some(backup_path);
        }

        rename(&self.staging_folder.join(path), &target).map_err(Error::io(&target))?;
        undo_log.push(Change { target, backup });
        Ok(())
    }

    /// Removes a file from the output folder, and any folders that this leaves empty.
    pub(super) fn remove(&self, path: &str) -> Result<()> {
        let target = self.folder.join(path);
        self.inputs.check(&target)?;
        let mut undo_log = self.lock_undo_log();

        let backup = self.backup_path(undo_log.len());
        fs::create_dir_all(&self.staging_folder).map_err(Error::io(&target))?;
        rename(&target, &backup).map_err(Error::io(&target))?;
        undo_log.push(Change { target, backup: Some(backup) });

        // `remove_dir` fails on the first folder that still holds something.
        for folder in parent_folders(path).rev() {
            if fs::remove_dir(self.folder.join(folder)).is_err() {
                break;
            }
        }
        Ok(())
    }

    /// Makes all moves and removals final.
    pub(super) fn commit(self) {
        self.lock_undo_log().clear();
    }

    fn backup_path(&self, number: usize) -> PathBuf {
        self.staging_folder.join(format!(".earlier-{number}"))
    }

    fn lock_undo_log(&self) -> MutexGuard<'_, Vec<Change>> {
        self.undo_log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn undo(&self, change: Change) -> io::Result<()> {
        let Change { target, backup } = change;
        match backup {
            Some(backup) => {
                fs::create_dir_all(target.parent().unwrap_or(self.folder))?;
                fs::rename(backup, &target)
            }
            None if target.is_dir() => fs::remove_dir_all(&target),
            None => fs::remove_file(&target),
        }
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        // Each of these reverses a step that has just worked, so a failure is unlikely. If one
        // does fail, the others are still worth undoing.
        for change in self.lock_undo_log().drain(..).rev() {
            let _ = self.undo(change);
        }

        // If the staging folder cannot be removed now, the next build removes it.
        let _ = fs::remove_dir_all(&self.staging_folder);
    }
}

/// Gives a file a second name, or copies it on a file system that has no hard links.
fn link_or_copy(from: &Path, to: &Path) -> io::Result<()> {
    if fs::hard_link(from, to).is_err() {
        fs::copy(from, to)?;
    }
    Ok(())
}

/// Renames a file or a folder. On Windows, that fails for a moment while a virus scanner or an
/// indexer has the file open, so it is tried again.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let retries = if cfg!(windows) { 20 } else { 0 };
    retry_while_busy(retries, || fs::rename(from, to))
}

fn retry_while_busy(retries: usize, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for _ in 0..retries {
        match attempt() {
            Err(error) if is_busy(&error) => std::thread::sleep(Duration::from_millis(50)),
            result => return result,
        }
    }
    attempt()
}

/// Returns whether `error` is one that Windows gives while another program has a file open.
fn is_busy(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    error.kind() == io::ErrorKind::PermissionDenied
        || error.raw_os_error() == Some(SHARING_VIOLATION)
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind::{NotFound, PermissionDenied};

    use super::*;

    /// Returns whether an operation succeeds if its first attempts fail with `failures`.
    fn succeeds(retries: usize, mut failures: Vec<io::ErrorKind>) -> bool {
        let result = retry_while_busy(retries, || match failures.pop() {
            Some(kind) => Err(kind.into()),
            None => Ok(()),
        });
        result.is_ok()
    }

    #[test]
    fn only_a_busy_file_is_tried_again() {
        assert!(succeeds(2, vec![PermissionDenied, PermissionDenied]));
        assert!(!succeeds(1, vec![PermissionDenied, PermissionDenied]));
        assert!(!succeeds(2, vec![NotFound]));
    }
}
