//! Expands the references between example files.
//!
//! An example may build on another, as `{"$ref": "order.json", "gift": true}` does. It then has
//! the keys of the other, and its own keys win.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Map, Value};

use crate::inventory::File;
use crate::source::{Document, SourcePath, Sources};

/// At most this many references are followed for one example, which also ends a cycle.
const MAX_REFERENCES: usize = 64;

/// The example files that a reference may lead to.
pub(super) struct ExampleValues<'a> {
    sources: &'a Sources,
    /// The document of each file, or its outline.
    by_path: HashMap<&'a SourcePath, &'a Arc<Document>>,
}

impl<'a> ExampleValues<'a> {
    pub(super) fn new(sources: &'a Sources, files: &[&'a File]) -> Self {
        let mut by_path = HashMap::new();
        for file in files {
            if let Some(document) = file.parsed() {
                by_path.insert(&file.path, document);
            }
        }
        ExampleValues { sources, by_path }
    }

    /// Returns the value of `document`, with its references to other examples expanded. A `$ref`
    /// that leads anywhere else stays as it is.
    pub(super) fn expand<'d>(&self, document: &'d Document) -> Cow<'d, Value> {
        if !document.mentions("$ref") && document.includes.is_empty() {
            return Cow::Borrowed(&document.value);
        }

        let mut references_left = MAX_REFERENCES;
        Cow::Owned(self.expand_value(document.path(), &document.value, &mut references_left))
    }

    fn expand_value(&self, path: &SourcePath, value: &Value, references_left: &mut usize) -> Value {
        match value {
            Value::Object(object) => self.expand_object(path, object, references_left),
            Value::Array(items) => {
                items.iter().map(|item| self.expand_value(path, item, references_left)).collect()
            }
            scalar => scalar.clone(),
        }
    }

    fn expand_object(
        &self,
        path: &SourcePath,
        object: &Map<String, Value>,
        references_left: &mut usize,
    ) -> Value {
        let mut expanded = Map::new();
        let mut has_followed_reference = false;

        if *references_left > 0
            && let Some(Value::String(reference)) = object.get("$ref")
            && let Some(outline) = self.by_path.get(&path.parent().join(reference))
            && let Ok(target) = self.sources.whole(outline)
        {
            *references_left -= 1;
            has_followed_reference = true;
            match self.expand_value(target.path(), &target.value, references_left) {
                Value::Object(inherited) => expanded = inherited,
                other => return other,
            }
        }

        for (key, value) in object {
            if has_followed_reference && key == "$ref" {
                continue;
            }
            expanded.insert(key.clone(), self.expand_value(path, value, references_left));
        }
        Value::Object(expanded)
    }
}
