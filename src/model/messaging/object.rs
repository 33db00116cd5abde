//! This file has what an API document says about one of its objects, key by key.
//!
//! The records in `data.rs` have only the keys that the catalog works with. An export starts from
//! all the keys instead, so that it cannot lose one that nobody thought of.

use serde_json::{Map, Value};

use crate::source::Part;

/// This is a document, a server, a channel, an operation or a message, in the terms of AsyncAPI 3.
#[derive(Clone, Debug, Default)]
pub(crate) struct ApiObject {
    /// These are its keys, with traits applied and references followed. Its bindings, and the
    /// objects that have records of their own, such as a channel's messages, are not among them.
    pub(crate) fields: Map<String, Value>,
    /// A client must satisfy any one of these schemes.
    pub(crate) security: Vec<SecurityScheme>,
    /// These parts of its document have no counterpart in AsyncAPI 3.
    pub(crate) left_out: Vec<LeftOut>,
    /// This is where it is written. It is `None` for an object that no API document describes.
    pub(crate) origin: Option<Part>,
}

impl ApiObject {
    /// Returns the trimmed text under `key`, unless it is blank.
    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        let text = self.fields.get(key)?.as_str()?.trim();
        if text.is_empty() { None } else { Some(text) }
    }
}

/// This is one way in which a client may prove who it is.
#[derive(Clone, Debug)]
pub(crate) struct SecurityScheme {
    /// A scheme that is written directly in a list has no name.
    pub(crate) name: Option<String>,
    pub(crate) fields: Map<String, Value>,
}

/// This is a part of a document that AsyncAPI 3 cannot express.
#[derive(Clone, Debug)]
pub(crate) struct LeftOut {
    /// This says what kind of thing it is, such as "a webhook's responses".
    pub(crate) what: &'static str,
    pub(crate) part: Part,
}

/// This is an example of a whole message. It has a payload, or headers, or both.
#[derive(Clone, Debug, Default)]
pub(crate) struct MessageExample {
    pub(crate) name: Option<String>,
    pub(crate) summary: Option<String>,
    pub(crate) headers: Option<Part>,
    pub(crate) payload: Option<Part>,
}

impl MessageExample {
    pub(crate) fn title(&self) -> Option<&str> {
        self.summary.as_deref().or(self.name.as_deref())
    }
}
