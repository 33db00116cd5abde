//! The globs with which `site.toml` and the command line select names and paths.

use std::hash::{Hash, Hasher};

use globset::{GlobBuilder, GlobMatcher};

use crate::finding::Error;

/// A glob that ignores letter case. `*` stays within one folder, and `**` crosses folders.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Pattern(GlobMatcher);

impl Pattern {
    /// Parses a glob from the command line, where a malformed one is a usage error.
    pub(crate) fn from_argument(glob: &str) -> Result<Pattern, Error> {
        Pattern::try_from(glob.to_owned()).map_err(|error| Error::Usage(error.to_string()))
    }

    /// Returns whether the pattern matches all of `name`.
    pub(crate) fn matches(&self, name: &str) -> bool {
        self.0.is_match(name)
    }

    /// Returns whether the pattern matches `path`, or a folder that `path` is in.
    pub(crate) fn covers(&self, path: &str) -> bool {
        let mut folders = path.match_indices('/').map(|(slash, _)| &path[..slash]);
        self.matches(path) || folders.any(|folder| self.matches(folder))
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.glob().glob()
    }

    /// Returns the part before the first wildcard, such as `docs/v` for `docs/v*.md`.
    pub(crate) fn literal_prefix(&self) -> &str {
        let glob = self.as_str();
        match glob.find(['*', '?', '[', '{']) {
            Some(wildcard) => &glob[..wildcard],
            None => glob,
        }
    }
}

impl TryFrom<String> for Pattern {
    type Error = globset::Error;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        // In a glob that has no `/`, a backslash is Windows's separator and not an escape.
        let with_slashes = if written.contains('/') { written } else { written.replace('\\', "/") };
        let trimmed = with_slashes.trim_start_matches("./").trim_end_matches('/');

        let glob =
            GlobBuilder::new(trimmed).literal_separator(true).case_insensitive(true).build()?;
        Ok(Pattern(glob.compile_matcher()))
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}
