//! This file writes the files that belong to no output folder, such as a baseline of findings or
//! the files of a new project.
//!
//! Each is written under a temporary name and then renamed, so it is never seen half-written.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::inputs::Inputs;
use super::paths::real_path;
use crate::finding::{Error, Result};

/// Writes `content` to `path`, replacing any file that is there, unless it is one of `inputs`.
pub(crate) fn replace(path: &Path, content: &[u8], inputs: &Inputs) -> Result<()> {
    let real = real_path(path).map_err(Error::io(path))?;
    if real.exists() {
        inputs.check(path)?;

        // The caller found nothing at a path such as `missing/../a.json`, and so has not looked at
        // the file that it leads to once the folder is made.
        if !path.exists() {
            return Err(Error::Usage(format!(
                "`{}` leads through a folder that is not there to `{}`; name that file directly",
                path.display(),
                real.display()
            )));
        }
    }

    let temporary = write_temporary(path, content).map_err(Error::io(path))?;
    temporary.persist(path).map_err(|failure| Error::io(path)(failure.error))?;
    Ok(())
}

/// Creates new files from pairs of a path and its content. If any of the paths exists already,
/// nothing is written.
pub(crate) fn create_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::Usage(format!(
            "`{}` is there already, so nothing was written",
            path.display()
        )));
    }

    // All the files are written before any gets its name, so a full disk leaves none behind.
    let mut written = Vec::new();
    for (path, content) in files {
        let temporary = write_temporary(path, content).map_err(Error::io(path))?;
        written.push((temporary, path));
    }

    for (temporary, path) in written {
        temporary.persist_noclobber(path).map_err(|failure| Error::io(path)(failure.error))?;
    }
    Ok(())
}

/// Creates `folder`, and any missing folders above it.
pub(crate) fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(Error::io(folder))
}

/// Writes `content` to a hidden file in the folder of `path`.
fn write_temporary(path: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    let folder = match path.parent() {
        Some(parent) if parent != Path::new("") => parent,
        _ => Path::new("."),
    };
    fs::create_dir_all(folder)?;

    // If `tempfile` opened the file, only its owner would have permission to read it.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(content)?;
    Ok(file)
}
