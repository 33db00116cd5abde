//! This file has what a message that is an HTTP request, such as a webhook, says beside its payload
//! and its headers.

use crate::model::Fact;
use crate::schema::Location;

/// This is empty for a message that is not known to be an HTTP request.
#[derive(Clone, Debug, Default)]
pub(crate) struct HttpDetails {
    /// This is the schema of the headers with their names in lower case. HTTP ignores the letter
    /// case of those names, so a comparison must too. A message that is not a webhook's has
    /// this only if it may be compared with one.
    pub(crate) lowercase_headers: Option<Location>,
    /// These are such things as the method, the security schemes and the encodings.
    pub(crate) facts: Vec<Fact>,
    /// There is one of these for each response, with its status in the label.
    pub(crate) answers: Vec<Fact>,
    pub(crate) sections: Vec<MessageSection>,
}

impl HttpDetails {
    /// Returns whether the message is known to be a request, which has at least a method.
    pub(crate) fn is_request(&self) -> bool {
        !self.facts.is_empty()
    }

    /// Returns whether `other` has the same facts, answers and headings of sections.
    pub(crate) fn looks_like(&self, other: &HttpDetails) -> bool {
        self.facts == other.facts
            && self.answers == other.answers
            && self.headings().eq(other.headings())
    }

    fn headings(&self) -> impl Iterator<Item = &str> {
        self.sections.iter().map(|section| section.heading.as_str())
    }
}

/// This is a schema that a message's page shows, but that no event is judged by. It may describe the
/// query, another media type or a response.
#[derive(Clone, Debug)]
pub(crate) struct MessageSection {
    pub(crate) heading: String,
    pub(crate) schema: Location,
}
