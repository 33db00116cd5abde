//! The `[diff]` table of `site.toml`, which says what changes make `eventbook diff` fail.

use serde::Deserialize;

/// The defaults for the flags of `eventbook diff`.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DiffSettings {
    pub(crate) fail_on: Vec<FailOn>,
    /// Whether a version is compared with every earlier version that has the same major number, and
    /// not just with one.
    pub(crate) transitive: bool,
}

/// A kind of change that fails the gate of [`Project::diff`](crate::Project::diff). The gate is the
/// check that makes `eventbook diff` exit with a failure, for example in CI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FailOn {
    /// The change needs a major version step.
    Major,
    /// The change needs a minor version step, or a major one.
    Minor,
    /// The change makes a valid event invalid.
    Producers,
    /// The effect of the change cannot be told.
    Undecided,
}
