//! This file reads the manifest of a folder that is about to be written to, and brings one in
//! format 1 up to date. `source/manifest.rs` has the formats.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use crate::finding::{Error, Result};
use crate::source::{Hashes, Manifest, OUTPUT_MANIFEST, StoredManifest, content_hash};

/// Reads the manifest of the site in `folder`. If there is none, the result lists no files.
pub(super) fn read_manifest(folder: &Path) -> Result<Manifest> {
    let path = folder.join(OUTPUT_MANIFEST);
    let bytes = match fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Manifest::default()),
        Err(error) => return Err(Error::io(&path)(error)),
    };

    match StoredManifest::parse(&bytes) {
        Ok(StoredManifest::Current(manifest)) => Ok(manifest),
        Ok(StoredManifest::Format1(paths)) => {
            Ok(Manifest::new(migrate_format_1(&paths, folder), Hashes::new()))
        }
        Err(problem) => Err(Error::Usage(format!(
            "`{}` {problem}; remove the built site from that folder, or choose another with --out",
            path.display()
        ))),
    }
}

/// Returns the hashes of those files of a format 1 manifest that still seem to be the build's.
///
/// Format 1 has no hashes, so this is a guess. If most of the listed files exist, the site is taken
/// to be intact. If most are gone, the user may have cleared the folder and reused some of the
/// names.
fn migrate_format_1(paths: &BTreeSet<String>, folder: &Path) -> Hashes {
    let existing: Vec<ListedFile> =
        paths.iter().filter_map(|path| ListedFile::read(folder, path)).collect();
    let is_intact = existing.len() * 2 > paths.len();
    let has_marked_pages = existing.iter().any(|file| file.kind == FileKind::MarkedPage);

    let mut hashes = Hashes::new();
    for file in existing {
        let is_generated = match file.kind {
            FileKind::MarkedPage => true,
            // A page that is unlike the others is the user's. If no page has the marker, the site
            // was built with other templates.
            FileKind::UnmarkedPage => is_intact && !has_marked_pages,
            FileKind::Other => is_intact,
        };
        if is_generated {
            hashes.insert(file.path, file.hash);
        }
    }
    hashes
}

/// The built-in templates put this attribute in each page. It is not looked for in `404.html`.
const PAGE_MARKER: &[u8] = b" data-root=\"";

/// A file that a format 1 manifest lists, and that still exists.
struct ListedFile {
    path: String,
    hash: String,
    kind: FileKind,
}

#[derive(PartialEq, Eq)]
enum FileKind {
    /// The file is a page that contains [`PAGE_MARKER`].
    MarkedPage,
    /// The file is a page that lacks the marker.
    UnmarkedPage,
    /// No marker is expected in the file.
    Other,
}

impl ListedFile {
    /// Returns `None` unless there is a regular file at `path` that can be read.
    fn read(folder: &Path, path: &str) -> Option<ListedFile> {
        let full_path = folder.join(path);
        if !fs::symlink_metadata(&full_path).ok()?.is_file() {
            return None;
        }
        let content = fs::read(full_path).ok()?;

        let kind = if !path.ends_with(".html") || path == "404.html" {
            FileKind::Other
        } else if memchr::memmem::find(&content, PAGE_MARKER).is_some() {
            FileKind::MarkedPage
        } else {
            FileKind::UnmarkedPage
        };
        Some(ListedFile { path: path.to_owned(), hash: content_hash(&content), kind })
    }
}
