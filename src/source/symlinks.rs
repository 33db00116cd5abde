//! This file follows the symbolic links in a path, to find the file that it really leads to.
//!
//! `canonicalize` does the same, but asks the system about every folder on the way, once for each
//! file. Here, each folder is resolved only once.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use rustc_hash::FxHashMap;

/// These systems usually ignore letter case, and only they know how a name is really spelt.
const MAY_IGNORE_CASE: bool = cfg!(any(target_os = "macos", windows));

/// This resolves absolute paths during one load of a project.
#[derive(Debug)]
pub(super) struct SymlinkResolver {
    /// The real path of each folder that has been resolved. The key is not a `PathBuf`, which is
    /// much slower to hash.
    real_folders: Mutex<FxHashMap<OsString, Arc<Path>>>,
}

impl SymlinkResolver {
    /// Starts with the knowledge that `root` is a real path already.
    pub(super) fn new(root: &Path) -> SymlinkResolver {
        let real_folders = FxHashMap::from_iter([(root.into(), root.into())]);
        SymlinkResolver { real_folders: Mutex::new(real_folders) }
    }

    /// Returns the real path of `path`, and the metadata of what is there.
    pub(super) fn resolve(&self, path: &Path) -> io::Result<(PathBuf, fs::Metadata)> {
        let metadata = fs::symlink_metadata(path)?;

        // If the last part of the path is no link, only its folder needs to be resolved.
        if !metadata.is_symlink()
            && !MAY_IGNORE_CASE
            && let Some(folder) = path.parent()
            && let Some(name) = path.file_name()
        {
            return Ok((self.resolve_folder(folder)?.join(name), metadata));
        }

        Ok((dunce::canonicalize(path)?, fs::metadata(path)?))
    }

    fn resolve_folder(&self, folder: &Path) -> io::Result<Arc<Path>> {
        if let Some(real) = self.lock().get(folder.as_os_str()) {
            return Ok(real.clone());
        }

        let (real, _) = self.resolve(folder)?;
        let real: Arc<Path> = real.into();
        self.lock().insert(folder.into(), real.clone());
        Ok(real)
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<OsString, Arc<Path>>> {
        self.real_folders.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
