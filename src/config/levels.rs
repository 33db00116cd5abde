//! The `[checks]` table of `site.toml`, which makes a kind of finding an error or a warning, or
//! turns it off. It can do so for the whole project, or for some paths:
//!
//! ```toml
//! [checks]
//! unknown-keyword = "error"
//!
//! [checks.paths."legacy/**"]
//! unknown-keyword = "off"
//! ```

use std::fmt;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::Pattern;
use crate::finding::{Code, Finding, did_you_mean};

/// The levels that `[checks]`, or one table under `[checks.paths]`, gives to the codes of findings.
#[derive(Debug, Default)]
pub(crate) struct Levels {
    by_code: Vec<(Code, Level)>,
    /// These take precedence over `by_code`, and a later one over an earlier one.
    by_path: IndexMap<Pattern, Levels>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    #[serde(alias = "deny")]
    Error,
    #[serde(alias = "warn")]
    Warning,
    #[serde(alias = "allow")]
    Off,
}

impl Levels {
    /// Returns `finding` at its configured level, or None if it is turned off.
    pub(crate) fn apply(&self, finding: Finding) -> Option<Finding> {
        match self.level_of(&finding) {
            Some(Level::Error) => Some(finding.into_error()),
            Some(Level::Warning) => Some(finding.into_warning()),
            Some(Level::Off) => None,
            None if finding.is_off_by_default() => None,
            None => Some(finding),
        }
    }

    /// Returns the level that is configured for the code and the file of `finding`, if any.
    fn level_of(&self, finding: &Finding) -> Option<Level> {
        let file = finding.file().unwrap_or_default();
        for (pattern, levels) in self.by_path.iter().rev() {
            if pattern.covers(file)
                && let Some(level) = levels.level_of(finding)
            {
                return Some(level);
            }
        }

        let (_, level) = self.by_code.iter().find(|(code, _)| finding.is(*code))?;
        Some(*level)
    }

    /// Returns whether any code is set to `"error"`, for the whole project or for any path.
    pub(crate) fn raises_any(&self) -> bool {
        self.by_code.iter().any(|(_, level)| *level == Level::Error)
            || self.by_path.values().any(Levels::raises_any)
    }

    /// Returns whether `code` is given a level, for any path.
    pub(crate) fn mentions(&self, code: Code) -> bool {
        self.by_code.iter().any(|(configured, _)| *configured == code)
            || self.by_path.values().any(|levels| levels.mentions(code))
    }

    /// Returns the patterns under `[checks.paths]`.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Pattern> {
        self.by_path.keys()
    }
}

// This cannot be derived, because the keys of the table are any codes, and also `paths`.
impl<'de> Deserialize<'de> for Levels {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Levels, D::Error> {
        deserializer.deserialize_map(LevelsVisitor)
    }
}

struct LevelsVisitor;

impl<'de> Visitor<'de> for LevelsVisitor {
    type Value = Levels;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a table of codes and their levels")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Levels, A::Error> {
        let mut levels = Levels::default();
        while let Some(key) = table.next_key()? {
            match key {
                Key::Code(code) => levels.by_code.push((code, table.next_value()?)),
                Key::Paths => levels.by_path = table.next_value()?,
            }
        }
        Ok(levels)
    }
}

/// A key of the table.
#[derive(Deserialize)]
#[serde(try_from = "String")]
enum Key {
    Code(Code),
    Paths,
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(key: String) -> Result<Key, String> {
        if key == "paths" {
            return Ok(Key::Paths);
        }

        let Some(&code) = Code::ALL.iter().find(|code| code.name() == key) else {
            let names = Code::ALL.iter().map(|code| code.name());
            let hint = did_you_mean(&key, names, "docs/checks.md lists them");
            return Err(format!("there is no check `{key}`; {hint}"));
        };
        if code.is_fatal() {
            return Err(format!("`{key}` is always an error: nothing right can be built past it"));
        }
        Ok(Key::Code(code))
    }
}
