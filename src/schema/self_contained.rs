//! The parts of a document that neither refer to a schema nor name one, at any depth. They are most of it, and
//! whatever follows references can pass them by.

use serde_json::Value;

use super::extent::keywords_size;
use super::{Identity, keyword};

/// Each outermost such part, with its size in nodes.
#[derive(Default)]
pub(super) struct SelfContained(pub(super) Vec<(Identity, usize)>);

impl SelfContained {
    pub(super) fn in_document(root: &Value) -> SelfContained {
        let mut found = SelfContained::default();
        found.search(root);
        found
    }

    /// The size of `schema`, if all of it is self-contained.
    fn search(&mut self, schema: &Value) -> Option<usize> {
        let is_structure = |key: &String| {
            key.starts_with('$') || ["id", "definitions", "discriminator"].contains(&key.as_str())
        };
        let has_structure = schema.as_object().is_some_and(|own| own.keys().any(is_structure));
        let mut size = (!has_structure).then(|| keywords_size(schema));
        let first_inner = self.0.len();
        keyword::visit_subschemas(schema, |inner| {
            size = self.search(inner).zip(size).map(|(inner, so_far)| inner + so_far);
        });
        if let Some(size) = size {
            self.0.truncate(first_inner);
            self.0.push((Identity::of(schema), size));
        }
        size
    }
}
