//! This file parses a manifest: a JSON file in an output folder that lists the files that eventbook
//! wrote there.
//!
//! The manifest tells eventbook's own files from the user's. Format 2 has a hash of each file, so
//! it also shows which files were edited. Format 1 has only their paths.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use super::path::{PathRules, SourcePath, stays_inside};
use super::text::Text;

/// This is the format that is written. Every later release must still read it, and those before it.
const CURRENT_FORMAT: u64 = 2;

/// This maps the path of a file, below the output folder, to the hash of its content.
pub(crate) type Hashes = BTreeMap<String, String>;

/// A manifest in the format in which it was found.
pub(crate) enum StoredManifest {
    Format1(BTreeSet<String>),
    Current(Manifest),
}

impl StoredManifest {
    pub(crate) fn parse(bytes: &[u8]) -> Result<StoredManifest, ManifestError> {
        // A file that is not text is parsed as an empty one, and so is reported as damaged.
        let json = match Text::decode(SourcePath::default(), bytes) {
            Ok(text) => text.content,
            Err(_) => String::new(),
        };

        let value: Value = serde_json::from_str(&json)?;
        match u64::deserialize(&value["format"])? {
            1 => {
                let paths = BTreeSet::<String>::deserialize(&value["files"])?;
                check_paths(paths.iter().map(String::as_str))?;
                Ok(StoredManifest::Format1(paths))
            }
            CURRENT_FORMAT => {
                let manifest = Manifest::deserialize(&value)?;
                check_paths(manifest.paths())?;
                Ok(StoredManifest::Current(manifest))
            }
            format => Err(ManifestError::UnknownFormat(format)),
        }
    }
}

/// The list of the files that eventbook wrote to a folder.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Manifest {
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
    pub(crate) fn new(files: Hashes, earlier: Hashes) -> Manifest {
        Manifest { format: CURRENT_FORMAT, files, earlier }
    }

    /// Returns the path of every file that is listed.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.keys().chain(self.earlier.keys()).map(String::as_str)
    }

    /// Returns the files that were written last.
    pub(crate) fn into_hashes(self) -> Hashes {
        self.files
    }

    /// Returns whether a build wrote a file at `path`, whatever has happened to it since.
    pub(crate) fn lists(&self, path: &str) -> bool {
        self.files.contains_key(path) || self.earlier.contains_key(path)
    }

    /// Returns whether `content` is what a build wrote at `path`.
    pub(crate) fn is_unedited(&self, path: &str, content: &[u8]) -> bool {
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

/// Returns the hash of `content` as a manifest has it. It must be the same in every release.
pub(crate) fn content_hash(content: &[u8]) -> String {
    hash_to_hex(xxh3_64(content))
}

pub(crate) fn hash_to_hex(hash: u64) -> String {
    format!("{hash:016x}")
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
pub(crate) enum ManifestError {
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
