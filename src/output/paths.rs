//! This file works with the paths of output files, which may not exist yet.

use std::io;
use std::path::{Component, Path, PathBuf};

/// Returns the folders on the way to `path`, outermost first. For `a/b/c.html`, they are `a` and
/// `a/b`.
pub(super) fn parent_folders(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.match_indices('/').map(|(slash, _)| &path[..slash])
}

/// Returns the absolute form of `path`, with its symbolic links followed.
///
/// Unlike `canonicalize`, this accepts a path that does not exist, and returns the real path that
/// it will have once it is created.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
        }

        if let Ok(canonical) = dunce::canonicalize(&real) {
            real = canonical;
        }
    }
    Ok(real)
}
