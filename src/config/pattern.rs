//! Globs, for names and for paths.

use std::hash::{Hash, Hasher};

use globset::{GlobBuilder, GlobMatcher};

/// A glob that ignores letter case. `*` stays within one folder, and `**` crosses them.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Pattern(GlobMatcher);

impl Pattern {
    pub(crate) fn matches(&self, name: &str) -> bool {
        self.0.is_match(name)
    }

    /// Whether it matches `path`, or a folder that `path` is in.
    pub(crate) fn covers(&self, path: &str) -> bool {
        self.matches(path) || path.match_indices('/').any(|(at, _)| self.matches(&path[..at]))
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.glob().glob()
    }
}

impl TryFrom<String> for Pattern {
    type Error = globset::Error;

    fn try_from(glob: String) -> Result<Self, Self::Error> {
        // Without a `/` in it, a backslash is Windows's separator rather than an escape.
        let glob = if glob.contains('/') { glob } else { glob.replace('\\', "/") };
        let mut builder = GlobBuilder::new(glob.trim_start_matches("./").trim_end_matches('/'));
        let glob = builder.literal_separator(true).case_insensitive(true).build()?;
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
