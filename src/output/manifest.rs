//! This file reads the manifest: a JSON file in an output folder that lists the files that
//! eventbook wrote there.
//!
//! The manifest lets a build tell its own files from the user's. Format 2 has a hash of each file,
//! so it also shows which files were edited. Format 1 has only their paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fmt, fs, io};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::hash::content_hash;
use crate::finding::{Error, Result};
use crate::source::{OUTPUT_MANIFEST, PathRules, SourcePath, Text, stays_inside};

/// This is the format that is written. Every later release must still read it, and those before it.
const CURRENT_FORMAT: u64 = 2;

/// This maps the path of a file, below the output folder, to the hash of its content.
pub(super) type Hashes = BTreeMap<String, String>;

/// The list of the files that eventbook wrote to a folder.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Manifest {
    format: u64,
    files: Hashes,
    /// The files of the previous build that this one replaces or removes.
    ///
    /// They are only listed while a build moves its files into place. If it is killed then, they
    /// may still be there, and the next build must know that they are not the user's.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    earlier: Hashes,
}

impl Manifest {
    pub(super) fn new(files: Hashes, earlier: Hashes) -> Manifest {
        Manifest { format: CURRENT_FORMAT, files, earlier }
    }

    /// Reads the manifest of `folder`. If there is none, the result lists no files.
    pub(super) fn read(folder: &Path) -> Result<Manifest> {
        let path = folder.join(OUTPUT_MANIFEST);
        let bytes = match fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Manifest::default()),
            Err(error) => return Err(Error::io(&path)(error)),
        };

        // A file that is not text is parsed as an empty one, and so is reported as damaged.
        let json = match Text::decode(SourcePath::default(), &bytes) {
            Ok(text) => text.content,
            Err(_) => String::new(),
        };

        Manifest::parse(&json, folder).map_err(|problem| {
            Error::Usage(format!(
                "`{}` {problem}; remove the built site from that folder, or choose another with --out",
                path.display()
            ))
        })
    }

    fn parse(json: &str, folder: &Path) -> Result<Manifest, ManifestError> {
        let value: Value = serde_json::from_str(json)?;
        match u64::deserialize(&value["format"])? {
            1 => {
                let paths = BTreeSet::<String>::deserialize(&value["files"])?;
                check_paths(paths.iter().map(String::as_str))?;
                Ok(Manifest::new(migrate_format_1(&paths, folder), Hashes::new()))
            }
            CURRENT_FORMAT => {
                let manifest = Manifest::deserialize(&value)?;
                check_paths(manifest.paths())?;
                Ok(manifest)
            }
            format => Err(ManifestError::UnknownFormat(format)),
        }
    }

    /// Returns the path of every file that is listed.
    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().chain(self.earlier.keys()).map(String::as_str)
    }

    /// Returns whether a build wrote a file at `path`, whatever has happened to it since.
    pub(super) fn lists(&self, path: &str) -> bool {
        self.files.contains_key(path) || self.earlier.contains_key(path)
    }

    /// Returns whether `content` is what a build wrote at `path`.
    pub(super) fn is_unedited(&self, path: &str, content: &[u8]) -> bool {
        if self.has_hash(path, &content_hash(content)) {
            return true;
        }

        // Git may have changed the line endings of a site that is committed. That is not an edit.
        let Ok(text) = str::from_utf8(content) else { return false };
        self.has_hash(path, &content_hash(text.replace("\r\n", "\n").as_bytes()))
    }

    fn has_hash(&self, path: &str, hash: &String) -> bool {
        self.files.get(path) == Some(hash) || self.earlier.get(path) == Some(hash)
    }
}

/// Refuses a path that leads out of the output folder, since a build removes the listed files.
fn check_paths<'a>(mut paths: impl Iterator<Item = &'a str>) -> Result<(), ManifestError> {
    if paths.all(|path| stays_inside(path, PathRules::NATIVE)) {
        Ok(())
    } else {
        Err(ManifestError::UnsafePath)
    }
}

/// The reason why a manifest cannot be used. In a message, it follows the manifest's path.
enum ManifestError {
    Damaged(serde_json::Error),
    UnsafePath,
    UnknownFormat(u64),
}

impl From<serde_json::Error> for ManifestError {
    fn from(error: serde_json::Error) -> Self {
        ManifestError::Damaged(error)
    }
}

impl fmt::Display for ManifestError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ManifestError::Damaged(error) => write!(formatter, "is damaged ({error})"),
            ManifestError::UnsafePath => formatter.write_str("names a file that no build writes"),
            ManifestError::UnknownFormat(format) => {
                write!(formatter, "is in format {format}, from a newer eventbook")
            }
        }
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
