//! `[diff]` in `site.toml`: which changes make `diff` fail.

use serde::Deserialize;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DiffOptions {
    pub(crate) fail_on: Vec<FailOn>,
    pub(crate) transitive: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FailOn {
    /// A change that needs a major step
    Major,
    /// A change that needs a minor step, or a major one
    Minor,
    /// A change that makes a valid event invalid
    Producers,
    /// A change whose effect cannot be told
    Undecided,
}
