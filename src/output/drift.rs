//! This file finds drift: the ways in which the files of an earlier export differ from what would
//! be exported now. `export --check` reports it.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fmt, fs};

use super::files::Files;
use crate::finding::{Error, Result};
use crate::model::Version;
use crate::source::{SourcePath, Text, files_below};

/// A file that is not as an export would leave it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Drift {
    pub(crate) kind: DriftKind,
    /// The path below the folder of the export.
    pub(crate) path: String,
}

/// The way in which a file has drifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DriftKind {
    /// The export has the file, and the folder does not.
    Missing,
    /// The file in the folder has other content.
    Changed,
    /// An earlier export wrote the file, and this one would not.
    Stale,
}

impl fmt::Display for DriftKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            DriftKind::Missing => "missing",
            DriftKind::Changed => "changed",
            DriftKind::Stale => "stale",
        })
    }
}

impl Files {
    /// Compares these files with the ones in `folder`.
    ///
    /// The only stale files that this reports are JSON schemas. [`Files::stale`] finds the others,
    /// which have a comment that says that they were generated.
    pub(crate) fn drift(&self, folder: &Path) -> Result<Vec<Drift>> {
        let mut drifted = Vec::new();
        for (path, content) in self.iter() {
            if let Some(kind) = compare_file(&folder.join(path), content)? {
                drifted.push(Drift { kind, path: path.to_owned() });
            }
        }

        if folder.is_dir() {
            drifted.extend(self.stale_schemas(folder)?);
        }
        Ok(drifted)
    }

    /// Returns the schemas in `folder` that an earlier export wrote, and this one would not.
    ///
    /// JSON has no comments, so such a file is recognised by its path alone. A
    /// `<Name>/<version>.json` beside the exported schemas is assumed to have been exported once.
    /// Any other file may be the user's.
    fn stale_schemas(&self, folder: &Path) -> Result<Vec<Drift>> {
        let schema_roots: BTreeSet<SourcePath> =
            self.iter().filter_map(|(path, _)| schema_root(&SourcePath::new(path))).collect();

        let mut stale = Vec::new();
        for file in files_below(folder, &["json"])? {
            let path = SourcePath::between(folder, &file);
            let is_exported = self.get(path.as_str()).is_some();
            if !is_exported && schema_root(&path).is_some_and(|root| schema_roots.contains(&root)) {
                stale.push(Drift { kind: DriftKind::Stale, path: path.to_string() });
            }
        }
        Ok(stale)
    }
}

/// Returns how the file at `path` differs from `expected`, or `None` if it is the same.
fn compare_file(path: &Path, expected: &[u8]) -> Result<Option<DriftKind>> {
    if !path.is_file() {
        return Ok(Some(DriftKind::Missing));
    }
    let bytes = fs::read(path).map_err(Error::io(path))?;

    // Git may have changed the line endings at checkout. Decoding the file changes them back.
    match Text::decode(SourcePath::default(), &bytes) {
        Ok(text) if text.content.as_bytes() == expected => Ok(None),
        _ => Ok(Some(DriftKind::Changed)),
    }
}

/// Returns `<root>` if `path` has the form `<root>/<Name>/<version>.json`.
fn schema_root(path: &SourcePath) -> Option<SourcePath> {
    let is_version = Version::parse(path.stem()).is_some() || Version::none().is(path.stem());
    if is_version && path.extension() == "json" { Some(path.parent().parent()) } else { None }
}
