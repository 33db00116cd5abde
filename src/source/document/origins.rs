//! This file records where the parts of an assembled document were written.
//!
//! Some schemas exist in no file. That of an AsyncAPI message, for example, is assembled from its
//! payload and its headers, which may be in different files. A finding about such a schema must
//! still point at a line that the user can edit.

use std::collections::HashMap;

use serde_json::Value;

use super::Document;
use super::part::Part;
use crate::source::pointer::{Step, push_pointer};

/// This maps JSON pointers into an assembled document to the parts from which those values came.
///
/// A value without an entry follows its nearest ancestor that has one. If `/data` came from
/// `a.yml#/payload`, then `/data/id` came from `a.yml#/payload/id`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origins(HashMap<String, Part>);

/// A value, with the document in which it was written.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub(crate) document: &'a Document,
    pub(crate) value: &'a Value,
}

impl Origins {
    /// Starts with `origin` as the origin of the whole document.
    pub(crate) fn of(origin: &Part) -> Origins {
        Origins(HashMap::from([(String::new(), origin.clone())]))
    }

    /// Records that the value at `pointer` came from `origin`.
    pub(crate) fn add(&mut self, pointer: impl Into<String>, origin: &Part) {
        self.0.insert(pointer.into(), origin.clone());
    }

    /// Returns the origin of the value that `steps` lead to in the assembled document.
    pub(super) fn find(&self, steps: &[Step]) -> Option<Origin<'_>> {
        // The longest pointer that has an entry is the most exact.
        let mut part = self.0.get("")?;
        let mut remaining_steps = steps;
        let mut pointer = String::new();
        for (depth, step) in steps.iter().enumerate() {
            match step {
                Step::Key(key) => push_pointer(&mut pointer, key),
                Step::Index(index) => push_pointer(&mut pointer, &index.to_string()),
            }
            if let Some(nearer) = self.0.get(&pointer) {
                part = nearer;
                remaining_steps = &steps[depth + 1..];
            }
        }

        // The other steps are taken inside that part, as far as it has them.
        let mut value = part.value();
        for step in remaining_steps {
            let Some(child) = step.follow(value) else { break };
            value = child;
        }
        Some(Origin { document: &part.document, value })
    }
}
