//! Where the parts of a document that a reader has put together were written.

use std::collections::HashMap;

use serde_json::Value;

use super::{Document, Part, Step, push_pointer};

/// By JSON pointer. What is inside such a part is at the same place inside its origin, if the origin
/// has that place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origins(HashMap<String, Part>);

impl Origins {
    /// Says that the whole was written at `origin`, except for what is added later.
    pub(crate) fn of(origin: &Part) -> Origins {
        Origins(HashMap::from([(String::new(), origin.clone())]))
    }

    pub(crate) fn add(&mut self, pointer: impl Into<String>, origin: &Part) {
        self.0.insert(pointer.into(), origin.clone());
    }

    /// The written value for the one that `steps` lead to.
    pub(super) fn find(&self, steps: &[Step]) -> Option<(&Document, &Value)> {
        let mut pointer = String::new();
        let (mut origin, mut rest) = (self.0.get("")?, steps);
        for (index, step) in steps.iter().enumerate() {
            match step {
                Step::Key(key) => push_pointer(&mut pointer, key),
                Step::Index(place) => push_pointer(&mut pointer, &place.to_string()),
            }
            if let Some(nearer) = self.0.get(&pointer) {
                (origin, rest) = (nearer, &steps[index + 1..]);
            }
        }
        let mut value = origin.value();
        for step in rest {
            let inner = match step {
                Step::Key(key) => value.get(key),
                Step::Index(place) => value.get(place),
            };
            let Some(inner) = inner else { break };
            value = inner;
        }
        Some((&origin.document, value))
    }
}
