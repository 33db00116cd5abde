//! Knows CloudEvents 1.0.2, in its JSON format.
//!
//! A CloudEvent is an object of *attributes*, such as `id`, `source` and `type`, with its payload
//! in `data`, or else as base64 in `data_base64`. A project's schema describes either the whole
//! event or only the payload, and seldom repeats all that the specification demands.
//!
//! `attributes.rs` holds an event to the specification. `payload.rs` finds the value that the
//! project's schema is to judge. `example.rs` makes examples that are valid CloudEvents.

mod attributes;
mod example;
mod payload;

use serde_json::Value;

pub(super) use attributes::AttributeRules;
pub(super) use example::{around_payload, preferences};
pub(super) use payload::{payload, whole_event};

use crate::schema::keyword;

/// This is the `specversion` of every release of CloudEvents 1.0.
pub(super) const SPEC_VERSION: &str = "1.0";

/// Returns whether `value` says that it is a CloudEvent.
pub(super) fn has_specversion(value: &Value) -> bool {
    keyword::get(value, "specversion").is_some()
}

/// Returns the attribute `name` of `event`, if it is a string.
pub(super) fn text_attribute<'v>(event: &'v Value, name: &str) -> Option<&'v str> {
    keyword::get(event, name)?.as_str()
}
