//! A definition that is no longer to be used.

use serde::Serialize;

use super::{Definition, Type};
use crate::schema::{Schema, Shape};

/// The keyword that says more: `reason`, `date` and `successor`.
pub(crate) const DEPRECATION: &str = "x-deprecated";

#[derive(Clone, Serialize)]
pub(crate) struct Deprecation<'a> {
    pub(crate) reason: Option<&'a str>,
    pub(crate) date: Option<&'a str>,
    /// The name of a type.
    pub(crate) successor: Option<&'a str>,
    /// Where it is said.
    #[serde(skip)]
    pub(crate) mark: Schema<'a>,
}

impl Deprecation<'_> {
    /// Words that follow "is".
    pub(crate) fn in_words(&self) -> String {
        let date = self.date.map(|date| format!(" since {date}")).unwrap_or_default();
        let successor =
            self.successor.map(|name| format!(" in favour of {name}")).unwrap_or_default();
        let reason = self.reason.map(|reason| format!(": {}", reason.trim())).unwrap_or_default();
        format!("deprecated{date}{successor}{reason}")
    }
}

impl<'a> Definition<'a> {
    pub(crate) fn deprecation(self) -> Option<Deprecation<'a>> {
        let shape = Shape::of(self.as_message().unwrap_or(self.schema()));
        let details = shape.all(DEPRECATION).next().filter(|held| held.value.is_object());
        let mark =
            if shape.flag("deprecated") { shape.all("deprecated").next()? } else { details? };
        let text = |key| details?.value[key].as_str();
        // The second is what editors read.
        let reason = text("reason").or_else(|| shape.get("deprecationMessage")?.as_str());
        Some(Deprecation { reason, date: text("date"), successor: text("successor"), mark })
    }
}

impl Type<'_> {
    /// Whether its latest version is.
    pub(crate) fn is_deprecated(self) -> bool {
        self.catalog.types[self.id.0].is_deprecated
    }
}
