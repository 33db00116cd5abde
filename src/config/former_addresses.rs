//! This file reads the setting `former_addresses`.
//!
//! eventbook's first release named some types differently, such as `order.v1` for version 1 of
//! `order`. The *former* addresses and names are the page URLs, and the names in generated code,
//! that came from those. The setting says which of them a project keeps.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum FormerAddresses {
    /// This is `true`. The former addresses still answer, and generated code has the former names.
    #[default]
    Kept,
    /// This is `false`. The addresses are left out, but generated code keeps the former names,
    /// because the project's users may have compiled against them.
    Dropped,
    /// This is `"never"`, which `init` writes. The project never had the former addresses or names,
    /// so nothing is kept.
    Never,
}

impl<'de> Deserialize<'de> for FormerAddresses {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SettingVisitor)
    }
}

struct SettingVisitor;

impl Visitor<'_> for SettingVisitor {
    type Value = FormerAddresses;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a boolean, or \"never\"")
    }

    fn visit_bool<E: de::Error>(self, is_kept: bool) -> Result<FormerAddresses, E> {
        Ok(if is_kept { FormerAddresses::Kept } else { FormerAddresses::Dropped })
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<FormerAddresses, E> {
        match text {
            "never" => Ok(FormerAddresses::Never),
            _ => Err(E::invalid_value(Unexpected::Str(text), &self)),
        }
    }
}
