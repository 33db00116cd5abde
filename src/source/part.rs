//! JSON pointers, and values that know which document they are in.

use std::sync::Arc;

use serde_json::Value;

use super::{Document, SourcePath};
use crate::finding::Finding;

/// Appends `/key` to a JSON pointer.
pub(crate) fn push_pointer(pointer: &mut String, key: &str) {
    pointer.push('/');
    match key.contains(['~', '/']) {
        true => pointer.push_str(&key.replace('~', "~0").replace('/', "~1")),
        false => pointer.push_str(key),
    }
}

/// The keys on the way that a JSON pointer gives.
pub(crate) fn pointer_keys(pointer: &str) -> impl DoubleEndedIterator<Item = String> {
    let steps: Vec<_> = pointer.split('/').skip(1).collect();
    steps.into_iter().map(|step| step.replace("~1", "/").replace("~0", "~"))
}

/// One value of a document.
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
    pub(crate) fn root(document: Arc<Document>) -> Part {
        Part { document, pointer: String::new() }
    }

    pub(crate) fn value(&self) -> &Value {
        self.document.value.pointer(&self.pointer).unwrap_or(&Value::Null)
    }

    pub(crate) fn path(&self) -> &SourcePath {
        self.document.path()
    }

    /// What tells it from every other part of every file.
    pub(crate) fn id(&self) -> PartId {
        PartId { file: self.path().clone(), pointer: self.pointer.clone() }
    }

    /// The key or the index that holds it.
    pub(crate) fn key(&self) -> Option<String> {
        pointer_keys(&self.pointer).next_back()
    }

    /// The value under `key`, which need not be there.
    pub(crate) fn child(&self, key: &str) -> Part {
        let mut child = self.clone();
        push_pointer(&mut child.pointer, key);
        child
    }

    /// The value under `key`. A key with nothing after it counts as absent.
    pub(crate) fn get(&self, key: &str) -> Option<Part> {
        self.value().get(key).filter(|held| !held.is_null()).map(|_| self.child(key))
    }

    /// Nothing, if it is not a mapping.
    pub(crate) fn entries(&self) -> Vec<(String, Part)> {
        let keys = self.value().as_object().into_iter().flat_map(|all| all.keys());
        keys.map(|key| (key.clone(), self.child(key))).collect()
    }

    /// Nothing, if it is not a list.
    pub(crate) fn items(&self) -> Vec<Part> {
        let length = self.value().as_array().map_or(0, Vec::len);
        (0..length).map(|index| self.child(&index.to_string())).collect()
    }

    /// Any scalar, as it is written.
    pub(crate) fn text(&self) -> Option<String> {
        self.document.scalar_text(self.value()).map(String::from)
    }

    /// The scalar under `key`, unless it is blank.
    pub(crate) fn text_at(&self, key: &str) -> Option<String> {
        let text = self.get(key)?.text()?;
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }

    pub(crate) fn mark(&self, finding: Finding) -> Finding {
        self.document.mark(self.value(), finding)
    }

    pub(crate) fn mark_key(&self, finding: Finding) -> Finding {
        self.document.mark_key(self.value(), finding)
    }
}
