//! Gives what a shape says for people to read: its description, and those of its values.
//!
//! A shape is all the schemas that apply to one value, which are called its *members*. The
//! *nearest* is the member that is reached through the fewest `$ref`s.
//!
//! Different tools write descriptions under different keys, which are listed here. A key that
//! begins with `_` is private: it is written for this program, by an author or by the code that
//! translates a format such as Avro.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::Shape;
use super::choices::constant_options;
use crate::schema::{Schema, keyword};

/// These keys hold a description. If a schema has several, the first in this list wins.
pub(crate) const DESCRIPTION: [&str; 4] =
    ["_description", "_docs", "markdownDescription", "description"];

/// These keys hold a note in prose on the form of a value, such as "a UUID".
pub(crate) const FORM: [&str; 2] = ["_format", "_typehint"];

/// These keys describe each value of an `enum`. They hold either an object with the values as keys,
/// or a list in the same order as the values.
pub(crate) const VALUE_DESCRIPTIONS: [&str; 6] = [
    "x-enum-description",
    "x-enum-descriptions",
    "x-enumDescriptions",
    "markdownEnumDescriptions",
    "enumDescriptions",
    "meta:enum",
];

/// These keys list the usual values, without refusing others.
const KNOWN_VALUES: [&str; 2] = ["_enum", "x-extensible-enum"];

/// In a schema that was translated from another language, such as Avro, this key holds the name
/// that the type has there.
pub(crate) const TYPE_NAME: &str = "_type_name";

/// In a schema that was translated from Avro, this key holds what Avro's rules of compatibility
/// need to know about the type.
pub(crate) const AVRO: &str = "_avro";

impl<'a> Shape<'a> {
    /// Returns the value that holds the Markdown of the nearest description.
    pub(crate) fn description(&self) -> Option<Schema<'a>> {
        self.nearest_text(&DESCRIPTION)
    }

    /// Returns the value that holds the Markdown of the nearest note on the form of the value.
    pub(crate) fn form(&self) -> Option<Schema<'a>> {
        self.nearest_text(&FORM)
    }

    /// Returns the nearest value under any of `keys` that is not blank.
    fn nearest_text(&self, keys: &[&str]) -> Option<Schema<'a>> {
        self.find_nearest(|member| {
            keys.iter().filter_map(|key| member.get(key)).find(|text| !is_blank(text.value))
        })
    }

    /// Returns the name of the type in the language that the schema was translated from.
    pub(crate) fn type_name(&self) -> Option<&'a str> {
        self.get(TYPE_NAME)?.as_str()
    }

    /// Returns the usual values, if the shape names some and allows others too.
    pub(crate) fn known_values(&self) -> Option<&'a Vec<Value>> {
        KNOWN_VALUES.into_iter().find_map(|key| self.get(key)?.as_array())
    }

    /// Returns whether the shape lists values, and has one of [`VALUE_DESCRIPTIONS`] for them.
    pub(crate) fn describes_values(&self) -> bool {
        let mut tables = VALUE_DESCRIPTIONS.into_iter().filter_map(|key| self.get(key));
        let has_table = tables.any(|table| table.is_object() || table.is_array());
        has_table && (self.values().is_some() || self.known_values().is_some())
    }

    /// Returns the author's descriptions of the values that the shape lists.
    pub(crate) fn value_descriptions(&self) -> ValueDescriptions<'a> {
        let tables = self.nearest_first().filter_map(DescriptionTable::of).collect();

        let mut options = FxHashMap::default();
        for (value, option) in self.constant_options() {
            options.entry(value).or_insert(option);
        }
        ValueDescriptions { tables, options }
    }

    /// Returns each value of a choice between constants, with the option that describes it.
    pub(crate) fn constant_options(&self) -> impl Iterator<Item = (&'a Value, Schema<'a>)> + '_ {
        let options = self.members().filter_map(constant_options).flatten();
        options.map(|option| (option.value, option.schema))
    }
}

/// This finds the description of each of a shape's values, of which there may be many thousands.
pub(crate) struct ValueDescriptions<'a> {
    /// The table of the nearest member is first.
    tables: Vec<DescriptionTable<'a>>,
    /// In a choice between constants, each value is described by its option.
    options: FxHashMap<&'a Value, Schema<'a>>,
}

impl<'a> ValueDescriptions<'a> {
    /// Returns the value that holds the Markdown of the description of `value`.
    pub(crate) fn get(&self, value: &Value) -> Option<Schema<'a>> {
        if let Some(description) = self.tables.iter().find_map(|table| table.get(value)) {
            return Some(description);
        }

        let option = *self.options.get(value)?;
        Shape::of(option).description().or(option.get("title"))
    }
}

/// This is what one member has under the first of [`VALUE_DESCRIPTIONS`].
struct DescriptionTable<'a> {
    descriptions: Schema<'a>,
    /// This has the place of each value in the member's own list.
    positions: FxHashMap<&'a Value, usize>,
}

impl<'a> DescriptionTable<'a> {
    fn of(member: Schema<'a>) -> Option<Self> {
        let descriptions = VALUE_DESCRIPTIONS.into_iter().find_map(|key| member.get(key))?;
        let list = std::iter::once("enum").chain(KNOWN_VALUES).find_map(|key| member.get(key));

        let mut positions = FxHashMap::default();
        if let Some(values) = list.and_then(|list| list.value.as_array()) {
            for (position, value) in values.iter().enumerate() {
                positions.entry(value).or_insert(position);
            }
        }
        Some(DescriptionTable { descriptions, positions })
    }

    fn get(&self, value: &Value) -> Option<Schema<'a>> {
        if let Some(description) = self.descriptions.get(&unquoted(value)) {
            return Some(description);
        }

        let position = *self.positions.get(value)?;
        Some(self.descriptions.with(self.descriptions.value.get(position)?))
    }
}

fn is_blank(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// Returns a string without its quotes, and any other value as JSON.
pub(super) fn unquoted(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Returns whether `key` is private, and is none of the keys that a shape reads.
pub(super) fn is_unread_private_key(key: &str) -> bool {
    keyword::is_private(key)
        && !DESCRIPTION.contains(&key)
        && !FORM.contains(&key)
        && !KNOWN_VALUES.contains(&key)
        && key != TYPE_NAME
        && key != AVRO
}

/// Returns whether `key` holds prose that YAML has parsed as a fraction, such as an unquoted
/// `1.10`. Pages show such a number as it is spelt in the file, so `1.10` and `1.1` look different
/// although their parsed values are equal.
pub(super) fn has_prose_parsed_as_fraction(key: &str, value: &Value) -> bool {
    match value {
        Value::Array(list) => VALUE_DESCRIPTIONS.contains(&key) && list.iter().any(Value::is_f64),
        Value::Object(map) => VALUE_DESCRIPTIONS.contains(&key) && map.values().any(Value::is_f64),
        _ => value.is_f64() && (DESCRIPTION.contains(&key) || FORM.contains(&key)),
    }
}
