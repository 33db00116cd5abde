//! This file finds out whether a version of a type is deprecated, and what its author says about
//! that.
//!
//! A schema says so with `deprecated: true`, or with an object under `x-deprecated`.

use serde::Serialize;

use super::Definition;
use crate::schema::{Schema, Shape};

/// This keyword holds the details of a deprecation: its `reason`, its `date` and its `successor`.
pub(crate) const DEPRECATION: &str = "x-deprecated";

/// This is what a schema says about its being deprecated.
#[derive(Clone, Serialize)]
pub(crate) struct Deprecation<'a> {
    pub(crate) reason: Option<&'a str>,
    pub(crate) date: Option<&'a str>,
    /// This is the name of the type to use instead.
    pub(crate) successor: Option<&'a str>,
    /// This is the value of the keyword that says so. Findings point at it.
    #[serde(skip)]
    pub(crate) mark: Schema<'a>,
}

impl<'a> Definition<'a> {
    /// Returns the details, if this version is deprecated.
    pub(crate) fn deprecation(self) -> Option<Deprecation<'a>> {
        let shape = Shape::of(self.message_schema().unwrap_or(self.schema()));
        let details = shape.all(DEPRECATION).next().filter(|details| details.value.is_object());
        let mark =
            if shape.flag("deprecated") { shape.all("deprecated").next()? } else { details? };

        // Editors such as VS Code read the reason from `deprecationMessage`.
        let reason =
            text_in(details, "reason").or_else(|| shape.get("deprecationMessage")?.as_str());
        Some(Deprecation {
            reason,
            date: text_in(details, "date"),
            successor: text_in(details, "successor"),
            mark,
        })
    }
}

/// Returns the string that `details` has under `key`.
fn text_in<'a>(details: Option<Schema<'a>>, key: &str) -> Option<&'a str> {
    details?.value[key].as_str()
}

impl Deprecation<'_> {
    /// Returns words that can follow "is", such as "deprecated since 2024-05 in favour of
    /// OrderSent".
    pub(crate) fn in_words(&self) -> String {
        let mut words = "deprecated".to_owned();
        if let Some(date) = self.date {
            words += &format!(" since {date}");
        }
        if let Some(successor) = self.successor {
            words += &format!(" in favour of {successor}");
        }
        if let Some(reason) = self.reason {
            words += &format!(": {}", reason.trim());
        }
        words
    }
}
