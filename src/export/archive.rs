//! Files as one zip archive.

use std::io::{self, Write};

use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

use crate::output::in_memory;

/// The same files give the same bytes: every entry has the format's earliest date.
pub(crate) fn write_zip(
    files: impl Iterator<Item = (impl ToString, impl AsRef<[u8]>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut archive = ZipWriter::new_stream(out);
    let options = SimpleFileOptions::default().last_modified_time(DateTime::default());
    for (path, content) in files {
        let content = content.as_ref();
        let large = u32::try_from(content.len()).is_err();
        archive.start_file(path, options.compression_level(Some(2)).large_file(large))?;
        archive.write_all(content)?;
    }
    archive.finish()?;
    Ok(())
}

pub(crate) fn zip(files: impl Iterator<Item = (impl ToString, impl AsRef<[u8]>)>) -> Vec<u8> {
    in_memory(|out| write_zip(files, out))
}
