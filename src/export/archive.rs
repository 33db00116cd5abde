//! Files as one zip archive.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{DateTime, ZipWriter};

/// The same files give the same bytes: every entry has the format's earliest date.
pub(crate) fn zip(files: impl Iterator<Item = (impl ToString, impl AsRef<[u8]>)>) -> Vec<u8> {
    let write = || {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().last_modified_time(DateTime::default());
        for (path, content) in files {
            let content = content.as_ref();
            let large = u32::try_from(content.len()).is_err();
            archive.start_file(path, options.compression_level(Some(2)).large_file(large))?;
            archive.write_all(content)?;
        }
        archive.finish()
    };
    write().expect("distinct paths, written to memory").into_inner()
}
