//! This file defines the set of generated files that a build or an export returns in memory.

use std::collections::BTreeMap;

/// A set of generated files in memory.
///
/// Each path is relative to the folder that the files are meant for, and is written with `/`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files(BTreeMap<String, Vec<u8>>);

impl Files {
    /// Returns the content of the file at `path`.
    pub fn get(&self, path: &str) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }

    /// Returns every path with its content, sorted by path.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(path, content)| (path.as_str(), content.as_slice()))
    }

    pub(crate) fn insert(&mut self, path: impl Into<String>, content: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), content.into());
    }

    /// Collects pairs of a path and its content.
    pub(crate) fn from_pairs(pairs: impl IntoIterator<Item = (String, Vec<u8>)>) -> Files {
        Files(pairs.into_iter().collect())
    }
}
