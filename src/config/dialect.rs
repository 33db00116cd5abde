//! `dialect` in `site.toml`, which names the input format of a project's definitions, such as
//! `avro`. Without it, the format is detected.
//!
//! The formats are listed in `read/`, so the name is checked only when that list is at hand.

use std::fmt;

use serde::de::{Deserialize, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::{Config, ParseError};
use crate::finding::Finding;

/// The value of `dialect`, which may or may not be the name of a format.
#[derive(Debug)]
pub(super) struct DialectName(String);

impl Config {
    /// Returns the index in `names` of the format that `dialect` names, if that setting is there.
    pub(crate) fn dialect_among(&self, names: &[&str]) -> Result<Option<usize>, Finding> {
        let (Some(setting), Some(text)) = (&self.dialect, &self.text) else { return Ok(None) };
        let DialectName(name) = setting.get_ref();
        if let Some(index) = names.iter().position(|known| known == name) {
            return Ok(Some(index));
        }

        // This is worded as serde words the same mistake in any other setting.
        let message = format!("unknown variant `{name}`, expected one of `{}`", names.join("`, `"));
        let span = setting.span();
        Err(text.mark(span.start, span.len(), ParseError::Other { message }.into_finding()))
    }
}

/// The name is read as the variant of an enum, like every other setting that is one of some words.
impl<'de> Deserialize<'de> for DialectName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Dialect", &[], AnyVariant)
    }
}

struct AnyVariant;

impl<'de> Visitor<'de> for AnyVariant {
    type Value = DialectName;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the name of a dialect")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<DialectName, A::Error> {
        let (name, content) = data.variant()?;
        content.unit_variant()?;
        Ok(DialectName(name))
    }
}
