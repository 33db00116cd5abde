//! This file reads the table `[export]` of `site.toml`.
//!
//! A few of its keys are general. The others are tables such as `[export.java]`, each of which
//! belongs to one export *target*, which is an output format such as Java. This module does not
//! know the targets. The caller passes [`ExportKeys`] that name the type of each table, and a
//! target later asks for its own by type.

use std::any::Any;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::parse_error::{ParseError, finding_at_span};
use crate::finding::Finding;
use crate::model::SchemaLayout;
use crate::source::Text;

/// The value of one key of `[export]`, in the type that was asked for.
type AnyOptions = Box<dyn Any + Send + Sync>;

/// The table `[export]`. Unknown keys are refused by [`ExportKeys::read`].
#[derive(Debug, Default, Deserialize)]
#[serde(default, expecting = "struct ExportOptions")]
pub(crate) struct ExportConfig {
    /// The site offers these targets as downloads. This field only checks that they are a list of
    /// strings, and `Target::downloads` returns them parsed.
    #[serde(rename = "targets")]
    _target_names: Vec<String>,
    /// This is the name of the GraphQL and Protobuf files, without the extension.
    pub(crate) file_stem: Option<String>,
    /// This says whether exported schemas inline what they refer to, or link to each other.
    pub(crate) schemas: SchemaLayout,
    /// These are the parsed keys of `[export]`, which [`ExportConfig::table`] finds by their types.
    #[serde(skip)]
    pub(super) values: Vec<AnyOptions>,
}

impl ExportConfig {
    /// Returns the options of the target whose `options_type` is `T`. They are the defaults if
    /// `site.toml` has no table for it.
    pub(crate) fn options<T: Any + Clone + Default>(&self) -> T {
        self.table().cloned().unwrap_or_default()
    }

    /// Returns the same options without copying them, or `None` if `site.toml` has no such table.
    pub(crate) fn table<T: Any>(&self) -> Option<&T> {
        self.values.iter().find_map(|value| value.downcast_ref())
    }
}

/// The Rust type that one key of `[export]` is read into. No two targets may use the same type.
#[derive(Clone, Copy)]
pub(crate) struct OptionsType {
    read: fn(ValueDeserializer) -> Result<AnyOptions, toml::de::Error>,
}

impl OptionsType {
    pub(crate) fn of<T: DeserializeOwned + Any + Send + Sync>() -> OptionsType {
        OptionsType { read: |value| Ok(Box::new(T::deserialize(value)?)) }
    }
}

/// The keys that `[export]` may have, each with its type.
pub(crate) struct ExportKeys(Vec<(&'static str, OptionsType)>);

impl ExportKeys {
    /// Returns the keys that belong to no one target. The argument is the type that the list
    /// `targets = [...]` is read into.
    pub(crate) fn general(targets: OptionsType) -> ExportKeys {
        // These two are fields of `ExportConfig`, and need not be read again.
        let ignored = OptionsType::of::<IgnoredAny>();
        ExportKeys(vec![("targets", targets), ("file_stem", ignored), ("schemas", ignored)])
    }

    pub(crate) fn add(&mut self, key: &'static str, options_type: OptionsType) {
        self.0.push((key, options_type));
    }

    /// Reads each key of `[export]` in `text` into its type.
    ///
    /// If the text is not TOML, or `export` is not a table, this returns nothing. Those faults are
    /// reported when the rest of the configuration is read.
    pub(super) fn read(&self, text: &Text) -> Result<Vec<AnyOptions>, Finding> {
        let Ok(document) = DeTable::parse(&text.content) else { return Ok(Vec::new()) };
        let export = document.into_inner().remove("export");
        let Some(DeValue::Table(table)) = export.map(toml::Spanned::into_inner) else {
            return Ok(Vec::new());
        };

        let mut values = Vec::new();
        for (key, value) in table {
            let Some((_, options_type)) = self.0.iter().find(|(name, _)| name == key.get_ref())
            else {
                let known_keys = self.0.iter().map(|(name, _)| name.to_string()).collect();
                let error = ParseError::UnknownKey { key: key.get_ref().to_string(), known_keys };
                return Err(text.mark(key.span().start, key.span().len(), error.into_finding()));
            };

            let value = (options_type.read)(ValueDeserializer::from(value));
            values.push(value.map_err(|error| finding_at_span(text, &error))?);
        }
        Ok(values)
    }
}
