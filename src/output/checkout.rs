//! This file writes the files of a git commit to a temporary folder, so that an earlier state of a
//! project can be loaded like any other project.

use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;

use crate::finding::{Error, Result};
use crate::source::Blob;

/// Writes `blobs` to a new temporary folder, which is removed when the result is dropped.
pub(crate) fn check_out(mut blobs: Vec<Blob>) -> Result<TempDir> {
    let folder = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;

    // A symbolic link may lead anywhere. Folders are created first and links last, so that nothing
    // is written through one.
    for blob in &blobs {
        let path = folder.path().join(&blob.path);
        fs::create_dir_all(path.parent().unwrap_or(&path)).map_err(Error::io(&path))?;
    }

    blobs.sort_by_key(|blob| blob.is_link);
    for blob in blobs {
        let path = folder.path().join(&blob.path);
        write_blob(&blob, &path).map_err(Error::io(&path))?;
    }
    Ok(folder)
}

/// Writes a file or a symbolic link. On other systems than Unix, a link becomes a file that holds
/// the path of its target.
fn write_blob(blob: &Blob, path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    if blob.is_link {
        let target = String::from_utf8_lossy(&blob.content);
        return std::os::unix::fs::symlink(&*target, path);
    }
    fs::write(path, &blob.content)
}
