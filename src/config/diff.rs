//! The `[diff]` table of `site.toml`, which says what changes make `eventbook diff` fail.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

/// The defaults for the flags of `eventbook diff`, and the changes that the team has accepted.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DiffSettings {
    pub(crate) fail_on: Vec<FailOn>,
    /// Whether a version is compared with all the earlier ones of its major, and not just with one.
    pub(crate) transitive: bool,
    pub(crate) accept: Vec<AcceptedChange>,
}

/// One entry of `[[diff.accept]]`. It lets one known change pass the gate.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AcceptedChange {
    #[serde(rename = "change", deserialize_with = "change_id")]
    pub(crate) id: String,
    #[serde(deserialize_with = "reason")]
    pub(crate) reason: String,
}

fn change_id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let id = String::deserialize(deserializer)?;
    if id.len() != 8 || !id.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(D::Error::custom(format!(
            "`{id}` is not the id of a change; copy the one that `eventbook diff` prints, \
             such as `3f9a1c07`"
        )));
    }
    Ok(id.to_ascii_lowercase())
}

fn reason<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let reason = String::deserialize(deserializer)?;
    if reason.trim().is_empty() {
        return Err(D::Error::custom("the reason is empty; say why this change is accepted"));
    }
    Ok(reason)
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
