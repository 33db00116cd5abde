//! Files that are written outside an output folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::finding::{Error, Result};
use crate::source::Blob;

/// A hidden file beside `path` that holds `content`, whole.
fn prepare(path: &Path, content: &[u8]) -> Result<NamedTempFile> {
    let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    // Opened here so that it gets a plain file's permissions, and not a temporary one's.
    let prepared = fs::create_dir_all(folder).and_then(|()| {
        let mut file =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(content).map(|()| file)
    });
    prepared.map_err(Error::io(path))
}

pub(crate) fn replace(path: &Path, content: &[u8]) -> Result<()> {
    prepare(path, content)?
        .persist(path)
        .map(drop)
        .map_err(|failure| Error::io(path)(failure.error))
}

pub(crate) fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(Error::io(folder))
}

/// Writes new files, or none of them if any is there already.
pub(crate) fn create_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::Usage(format!(
            "`{}` is there already, so nothing was written",
            path.display()
        )));
    }
    let prepared: Vec<_> =
        files.iter().map(|(path, content)| prepare(path, content)).collect::<Result<_>>()?;
    for (file, (path, _)) in prepared.into_iter().zip(files) {
        file.persist_noclobber(path).map_err(|failure| Error::io(path)(failure.error))?;
    }
    Ok(())
}

/// Lays the files of a commit out in a temporary folder, which goes when it is dropped.
pub(crate) fn check_out(mut blobs: Vec<Blob>) -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;
    // Folders come first and links last, so that nothing is written through a link.
    for path in blobs.iter().map(|blob| folder.path().join(&blob.path)) {
        fs::create_dir_all(path.parent().unwrap_or(&path)).map_err(Error::io(&path))?;
    }
    blobs.sort_by_key(|blob| blob.is_link);
    for Blob { path, content, is_link } in blobs {
        let path = folder.path().join(path);
        let written = match is_link {
            #[cfg(unix)]
            true => std::os::unix::fs::symlink(&*String::from_utf8_lossy(&content), &path),
            _ => fs::write(&path, content),
        };
        written.map_err(Error::io(&path))?;
    }
    Ok(folder)
}
