//! This file defines a handle to one value of a document.
//!
//! Unlike a `&Value`, the handle has no lifetime, and knows its file. That suits code which follows
//! references from file to file, and reports findings on the way.

use std::sync::Arc;

use serde_json::Value;

use super::Document;
use crate::finding::Finding;
use crate::source::path::SourcePath;
use crate::source::pointer::{pointer_keys, push_pointer};

/// One value of a document, given by a JSON pointer.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) document: Arc<Document>,
    pub(crate) pointer: String,
}

/// This identifies a [`Part`] among all the parts of all files. It serves as the key of a map.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PartId {
    file: SourcePath,
    pointer: String,
}

impl PartId {
    /// Returns the id of the value at `url`, which is in none of the project's files.
    pub(crate) fn of_url(url: &str) -> PartId {
        PartId { file: SourcePath::default(), pointer: url.to_owned() }
    }
}

impl Part {
    /// Returns the top value of `document`.
    pub(crate) fn root(document: Arc<Document>) -> Part {
        Part { document, pointer: String::new() }
    }

    /// Returns the value, which is `null` if the document has nothing at this pointer.
    pub(crate) fn value(&self) -> &Value {
        self.document.value.pointer(&self.pointer).unwrap_or(&Value::Null)
    }

    /// Returns the path of the file.
    pub(crate) fn path(&self) -> &SourcePath {
        self.document.path()
    }

    pub(crate) fn id(&self) -> PartId {
        PartId { file: self.path().clone(), pointer: self.pointer.clone() }
    }

    /// Returns the key or the index that holds this part, or `None` for the top value.
    pub(crate) fn key(&self) -> Option<String> {
        pointer_keys(&self.pointer).next_back()
    }

    /// Returns the part under `key`, whether or not there is a value.
    pub(crate) fn child(&self, key: &str) -> Part {
        let mut child = self.clone();
        push_pointer(&mut child.pointer, key);
        child
    }

    /// Returns the part under `key`, if there is a value. A `null` counts as absent, because that
    /// is what YAML makes of a key with nothing after it.
    pub(crate) fn get(&self, key: &str) -> Option<Part> {
        match self.value().get(key) {
            None | Some(Value::Null) => None,
            Some(_) => Some(self.child(key)),
        }
    }

    /// Returns the keys and values of an object. Any other value has none.
    pub(crate) fn entries(&self) -> Vec<(String, Part)> {
        let Value::Object(map) = self.value() else { return Vec::new() };
        map.keys().map(|key| (key.clone(), self.child(key))).collect()
    }

    /// Returns the items of an array. Any other value has none.
    pub(crate) fn items(&self) -> Vec<Part> {
        let Value::Array(items) = self.value() else { return Vec::new() };
        (0..items.len()).map(|index| self.child(&index.to_string())).collect()
    }

    /// Returns a string, a number or a boolean as text. A number is spelt as it is in the file.
    pub(crate) fn text(&self) -> Option<String> {
        self.document.scalar_text(self.value()).map(String::from)
    }

    /// Returns the trimmed [`text`](Self::text) of the part under `key`, unless that is empty.
    pub(crate) fn text_at(&self, key: &str) -> Option<String> {
        let text = self.get(key)?.text()?;
        let trimmed = text.trim();
        if trimmed.is_empty() { None } else { Some(trimmed.to_owned()) }
    }

    /// Makes `finding` point at this part.
    pub(crate) fn mark(&self, finding: Finding) -> Finding {
        self.document.mark(self.value(), finding)
    }

    /// Makes `finding` point at the key that holds this part.
    pub(crate) fn mark_key(&self, finding: Finding) -> Finding {
        self.document.mark_key(self.value(), finding)
    }
}
