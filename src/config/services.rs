//! The `[[services]]` tables of `site.toml`, which say who sends and who receives each event.

use serde::Deserialize;

use super::Pattern;

/// One entry of `[[services]]`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ServiceRule {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) owner: Option<String>,
    #[serde(default)]
    pub(crate) sends: Vec<EventPattern>,
    #[serde(default)]
    pub(crate) receives: Vec<EventPattern>,
}

/// A glob over the names of events, with or without a version, such as `Order*@1.0.0`.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct EventPattern {
    /// The whole pattern as `site.toml` has it.
    pub(crate) written: String,
    pub(crate) names: Pattern,
    pub(crate) version: Option<String>,
}

impl TryFrom<String> for EventPattern {
    type Error = globset::Error;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        // An `@` at the very start is a part of the name.
        let (glob, version) = match written.rsplit_once('@') {
            Some((glob, version)) if !glob.is_empty() => (glob, Some(version.to_owned())),
            _ => (written.as_str(), None),
        };

        let names = Pattern::try_from(glob.to_owned())?;
        Ok(EventPattern { written, names, version })
    }
}
