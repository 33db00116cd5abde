//! The *body* of an event is the value that its schema judges. That is the whole event, or only the
//! payload inside a wrapper such as a CloudEvent.

use std::borrow::Cow;

use serde_json::Value;

/// The value that a schema judges.
pub(crate) struct Body<'v> {
    pub(crate) value: Cow<'v, Value>,
    pub(super) origin: Origin,
}

/// Where in an event its body comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Event,
    /// The body is the event's `data`.
    Data,
    /// The body is what the event's `data_base64` holds.
    DecodedData,
    /// The body is the event, with what its `data_base64` holds as its `data`.
    EventWithDecodedData,
}

impl<'v> Body<'v> {
    pub(crate) fn whole(event: &'v Value) -> Body<'v> {
        Body { value: Cow::Borrowed(event), origin: Origin::Event }
    }

    /// Turns a JSON pointer into the body into one into the event. None leads into encoded text.
    pub(crate) fn pointer_in_event(&self, pointer: &str) -> String {
        let is_in_data = pointer == "/data" || pointer.starts_with("/data/");
        match self.origin {
            Origin::Data => format!("/data{pointer}"),
            Origin::DecodedData => "/data_base64".to_owned(),
            Origin::EventWithDecodedData if is_in_data => "/data_base64".to_owned(),
            Origin::Event | Origin::EventWithDecodedData => pointer.to_owned(),
        }
    }
}
