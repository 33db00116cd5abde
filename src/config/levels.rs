//! The `[checks]` table of `site.toml`: how seriously to take each code, and where.

use std::fmt;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::Pattern;
use crate::finding::{Code, Finding, did_you_mean};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    #[serde(alias = "deny")]
    Error,
    #[serde(alias = "warn")]
    Warning,
    #[serde(alias = "allow")]
    Off,
}

#[derive(Debug, Default)]
pub(crate) struct Levels {
    everywhere: Vec<(Code, Level)>,
    /// Later ones win.
    by_path: IndexMap<Pattern, Levels>,
}

impl Levels {
    fn level(&self, finding: &Finding) -> Option<Level> {
        let file = finding.file().unwrap_or_default();
        let places = self.by_path.iter().rev().filter(|(pattern, _)| pattern.covers(file));
        let own =
            self.everywhere.iter().find(|(code, _)| finding.is(*code)).map(|(_, level)| *level);
        places.filter_map(|(_, levels)| levels.level(finding)).next().or(own)
    }

    /// Whether any code is made an error, anywhere.
    pub(crate) fn raises_any(&self) -> bool {
        self.everywhere.iter().any(|(_, level)| matches!(level, Level::Error))
            || self.by_path.values().any(Levels::raises_any)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Pattern> {
        self.by_path.keys()
    }

    /// Whether `code` is given a level anywhere.
    pub(crate) fn mentions(&self, code: Code) -> bool {
        self.everywhere.iter().any(|(own, _)| *own == code)
            || self.by_path.values().any(|inner| inner.mentions(code))
    }

    /// `finding` at its configured level; nothing if that is off.
    pub(crate) fn apply(&self, finding: Finding) -> Option<Finding> {
        match self.level(&finding) {
            None if finding.is_off_by_default() => None,
            None => Some(finding),
            Some(Level::Error) => Some(finding.into_error()),
            Some(Level::Warning) => Some(finding.into_warning()),
            Some(Level::Off) => None,
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
enum Key {
    Code(Code),
    Paths,
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(key: String) -> Result<Key, String> {
        match Code::ALL.iter().find(|code| code.name() == key) {
            Some(code) if code.is_fatal() => {
                Err(format!("`{key}` is always an error: nothing right can be built past it"))
            }
            Some(code) => Ok(Key::Code(*code)),
            None if key == "paths" => Ok(Key::Paths),
            None => {
                let hint = did_you_mean(
                    &key,
                    Code::ALL.iter().map(|code| code.name()),
                    "docs/checks.md lists them",
                );
                Err(format!("there is no check `{key}`; {hint}"))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Levels {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Levels, D::Error> {
        deserializer.deserialize_map(Levels::default())
    }
}

impl<'de> Visitor<'de> for Levels {
    type Value = Levels;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a table of codes and their levels")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut table: A) -> Result<Levels, A::Error> {
        while let Some(key) = table.next_key()? {
            match key {
                Key::Code(code) => self.everywhere.push((code, table.next_value()?)),
                Key::Paths => self.by_path = table.next_value()?,
            }
        }
        Ok(self)
    }
}
