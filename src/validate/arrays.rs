//! Decides whether a JSON array at the top of a file is a list of events, or is itself one event.

use serde_json::Value;

use super::cloud_event::has_specversion;
use super::expected::Expected;

/// What a top-level array stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrays {
    /// Each item of the array is an event.
    ListEvents,
    /// The whole array is one event, unless it is a batch of CloudEvents.
    AreEventsOrBatches,
    /// The whole array is one event, whatever its items are.
    AreEvents,
}

impl Arrays {
    /// An array lists events, unless the expected type may itself be an array.
    pub(super) fn when_expecting(expected: Expected) -> Arrays {
        let definition = match expected {
            Expected::Any | Expected::Stated => return Arrays::ListEvents,
            Expected::Type(ty) => ty.latest(),
            Expected::Definition(definition) => definition,
        };
        if !definition.shape().may_be("array") {
            Arrays::ListEvents
        } else if definition.envelope().wraps_schema {
            Arrays::AreEventsOrBatches
        } else {
            Arrays::AreEvents
        }
    }

    /// Returns the events in the top-level `value`: either its items, or the value itself.
    pub(super) fn events_in(self, value: &Value) -> &[Value] {
        match (self, value) {
            (Arrays::ListEvents, Value::Array(items)) => items,
            (Arrays::AreEventsOrBatches, Value::Array(items)) if is_batch(items) => items,
            _ => std::slice::from_ref(value),
        }
    }
}

fn is_batch(items: &[Value]) -> bool {
    !items.is_empty() && items.iter().all(has_specversion)
}
