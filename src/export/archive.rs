//! This file packs files into a zip archive, for a site's downloads.

use std::io::{self, Write};

use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

use crate::output::in_memory;

/// Writes an archive of `files`, each of which is a path with its content.
pub(crate) fn write_zip(
    files: impl Iterator<Item = (impl ToString, impl AsRef<[u8]>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Every entry has the format's earliest date, so that the same files give the same bytes.
    let options = SimpleFileOptions::default()
        .last_modified_time(DateTime::default())
        .compression_level(Some(2));

    let mut archive = ZipWriter::new_stream(out);
    for (path, content) in files {
        let content = content.as_ref();
        let needs_zip64 = u32::try_from(content.len()).is_err();
        archive.start_file(path, options.large_file(needs_zip64))?;
        archive.write_all(content)?;
    }
    archive.finish()?;
    Ok(())
}

/// Returns the archive that `write_zip` writes.
pub(crate) fn zip(files: impl Iterator<Item = (impl ToString, impl AsRef<[u8]>)>) -> Vec<u8> {
    in_memory(|out| write_zip(files, out))
}
