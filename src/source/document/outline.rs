//! This file defines an *outline*: a document that stands in for a file which is not input, as far
//! as is known.
//!
//! A repository may have gigabytes of data beside its definitions. An outline has only a few of
//! such a file's keys and none of its text, so the data takes next to no memory. If the file is
//! needed after all, it is read again.

use std::sync::Arc;

use serde_json::Value;

use super::Document;
use crate::source::limits::Usage;
use crate::source::text::Text;

/// What an outline knows about the document that it stands in for.
#[derive(Debug)]
pub(super) struct Original {
    text_bytes: usize,
    /// The first few small documents are kept, because most are examples that will be read soon.
    spare: Option<Arc<Document>>,
}

impl Document {
    /// Returns an outline of `whole` that has this `value`.
    pub(in crate::source) fn outline(
        whole: &Document,
        value: Value,
        spare: Option<Arc<Document>>,
    ) -> Document {
        let text = Text { path: whole.path().clone(), content: String::new() };
        Document {
            includes: whole.includes.clone(),
            usage: Usage { aliased_nodes: whole.usage.aliased_nodes, ..Usage::default() },
            original: Some(Original { text_bytes: whole.usage.bytes, spare }),
            ..Document::from_value(text, value)
        }
    }

    pub(crate) fn is_outline(&self) -> bool {
        self.original.is_some()
    }

    /// Returns the length of the text of a project's file, even if this is only its outline.
    pub(crate) fn file_bytes(&self) -> usize {
        self.original.as_ref().map_or(self.usage.bytes, |original| original.text_bytes)
    }

    /// Returns the whole document, if this is an outline that has kept it.
    pub(in crate::source) fn spare(&self) -> Option<&Arc<Document>> {
        self.original.as_ref()?.spare.as_ref()
    }
}
