//! Files in memory, and the only code that writes them to disk.

mod drift;
mod exported;
mod manifest;
mod planned;
mod publish;
mod single;
mod stage;

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use serde::Serialize;

pub(crate) use drift::{Drift, DriftKind};
use planned::Content;
pub(crate) use planned::{PlannedFile, in_memory};
pub(crate) use publish::{PublishSummary, publish};
pub(crate) use single::{check_out, create_all, create_folder, replace};

/// Generated files, by their paths below a folder. Paths use `/`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files(BTreeMap<String, Vec<u8>>);

/// Which of the files that are already in a folder may be replaced or removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overwrite {
    /// Only the files that eventbook wrote may be.
    GeneratedOnly,
    /// Any file may be. This is what `--force` asks for.
    Any,
}

impl Overwrite {
    /// Returns the policy for a command that was run with or without `--force`.
    pub(crate) fn from_force(force: bool) -> Overwrite {
        if force { Overwrite::Any } else { Overwrite::GeneratedOnly }
    }
}

impl Files {
    /// The content of the file at `path`.
    pub fn get(&self, path: &str) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }

    /// Every path with its content, in order of path.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(path, content)| (path.as_str(), content.as_slice()))
    }

    pub(crate) fn insert(&mut self, path: impl Into<String>, content: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), content.into());
    }

    pub(crate) fn from_pairs(pairs: impl IntoIterator<Item = (String, Vec<u8>)>) -> Files {
        Files(pairs.into_iter().collect())
    }
}

/// The folders on the way to `path`, outermost first.
fn parents(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// The real path that `folder` has, or would have once it is made.
pub(crate) fn real_path(folder: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(folder)?.components() {
        match part {
            Component::ParentDir => drop(real.pop()),
            part => real.push(part),
        }
        real = dunce::canonicalize(&real).unwrap_or(real);
    }
    Ok(real)
}

/// Writes `value` as every JSON file is written: indented by two spaces, with a final newline.
pub(crate) fn write_pretty_json(value: &impl Serialize, mut out: impl io::Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")
}

pub(crate) fn pretty_json(value: &impl Serialize) -> Vec<u8> {
    let mut json = Vec::new();
    write_pretty_json(value, &mut json).expect("our values have only text for keys");
    json
}
