//! Finds a short name for an option of a `oneOf` or an `anyOf`, by which a reader can tell it from
//! the other options.

use serde_json::Value;

use super::Shape;
use super::descriptions::unquoted;
use crate::schema::{Schema, keyword};

/// A longer title is really a description, and is not used as a name.
const MAX_TITLE_BYTES: usize = 60;

/// A name such as "with a, b, c, …" lists at most this many fields.
const MAX_LISTED_FIELDS: usize = 3;

impl Shape<'_> {
    /// Returns the first of these that the option has: its title, the name of the schema that it
    /// refers to, its only value, a field with only one value, or else a summary of what it holds.
    pub(crate) fn option_name(&self) -> String {
        if let Some(title) = self.get("title").and_then(Value::as_str)
            && title.len() <= MAX_TITLE_BYTES
        {
            return title.to_owned();
        }

        if let Some(name) = self.referrer().and_then(Schema::target_name) {
            return name;
        }

        if let Some(value) = self.only_value() {
            return unquoted(value);
        }

        // Such a field is a discriminator, as in "kind is circle".
        for field in self.fields() {
            if let Some(value) = field.shape.only_value() {
                return format!("{} is {}", field.name, unquoted(value));
            }
        }

        self.name_from_fields().unwrap_or_else(|| self.name_from_type())
    }

    /// Returns a name such as "with id, name". It lists the required fields, or else all of them.
    fn name_from_fields(&self) -> Option<String> {
        let mut names = self.required();
        if names.is_empty() {
            names = self.fields().iter().map(|field| field.name).collect();
        }
        if names.is_empty() {
            return None;
        }

        let ellipsis = if names.len() > MAX_LISTED_FIELDS { ", …" } else { "" };
        names.truncate(MAX_LISTED_FIELDS);
        Some(format!("with {}{ellipsis}", names.join(", ")))
    }

    /// Returns a name such as "array of string", "date", "integer or null" or "by pattern".
    fn name_from_type(&self) -> String {
        let type_name = self.type_name();
        let types = match type_name {
            Some(name) => name.to_owned(),
            None => self.types().join(" or "),
        };

        let item_types = self.items().map(|items| items.types().join(" or ")).unwrap_or_default();
        if !item_types.is_empty() {
            return format!("{types} of {item_types}");
        }

        if type_name.is_none()
            && let Some(format) = self.get("format")
        {
            return unquoted(format);
        }

        if !types.is_empty() {
            return types;
        }

        let mut keywords = self.members().flat_map(|member| keyword::entries(member.value));
        match keywords.find(|(key, _)| keyword::is_rule(key)) {
            Some((first_rule, _)) => format!("by {first_rule}"),
            None => "anything".to_owned(),
        }
    }
}
