//! This file follows the symbolic links in a path, to find the file that it really leads to.
//!
//! `canonicalize` does the same, but asks the system about every folder on the way, once for each
//! file. Here, each folder is resolved only once.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use rustc_hash::FxHashMap;

/// These systems usually ignore letter case, and only they know how a name is really spelt.
const MAY_IGNORE_CASE: bool = cfg!(any(target_os = "macos", windows));

/// No system follows more links than this in one path. They may form a cycle.
const MAX_LINKS: usize = 64;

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

/// Returns the *route* of the absolute `path`: each symbolic link on its way, and then the place
/// where the way ends, which may be a name that does not exist. None of these is behind a link.
///
/// `real_folder` is known to be a real path, which saves work if `path` is below it.
pub(super) fn route_of(path: &Path, real_folder: &Path) -> Vec<PathBuf> {
    let rest = path.strip_prefix(real_folder).unwrap_or(path);

    let mut route = Vec::new();
    let last_folder = follow(real_folder.to_owned(), rest, &mut route);
    route.extend(last_folder);
    route
}

/// Follows `path` from the real `folder`, and adds the links on the way to `route`. Returns the
/// folder that it leads to. If it ends at anything else, that is added to `route` instead.
fn follow(mut folder: PathBuf, path: &Path, route: &mut Vec<PathBuf>) -> Option<PathBuf> {
    for component in path.components() {
        match component {
            Component::Prefix(_) | Component::RootDir => folder.push(component),
            Component::CurDir => {}
            Component::ParentDir => {
                folder.pop();
            }
            Component::Normal(name) => folder = enter(folder.join(name), route)?,
        }
    }
    Some(folder)
}

/// Does what [`follow`] does, for a `path` whose parent is real.
fn enter(path: PathBuf, route: &mut Vec<PathBuf>) -> Option<PathBuf> {
    if fs::symlink_metadata(&path).is_ok_and(|metadata| metadata.is_dir()) {
        return Some(path);
    }

    route.push(path.clone());
    if route.len() > MAX_LINKS {
        return None;
    }
    let target = fs::read_link(&path).ok()?;
    follow(path.parent()?.to_owned(), dunce::simplified(&target), route)
}
