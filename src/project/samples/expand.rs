//! Expands the references between example files.
//!
//! An example may build on another, as `{"$ref": "order.json", "gift": true}` does. It then has
//! the keys of the other, and its own keys win.

use std::collections::HashMap;

use serde_json::{Map, Value};

use crate::inventory::File;
use crate::source::SourcePath;

/// At most this many references are followed for one example, which also ends a cycle.
const MAX_REFERENCES: usize = 64;

/// The content of each example file, by path.
pub(super) struct ExampleValues<'a> {
    by_path: HashMap<&'a SourcePath, &'a Value>,
}

impl<'a> ExampleValues<'a> {
    pub(super) fn new(files: &[&'a File]) -> Self {
        let mut by_path = HashMap::new();
        for file in files {
            if let Some(document) = file.parsed() {
                by_path.insert(&file.path, &document.value);
            }
        }
        ExampleValues { by_path }
    }

    /// Returns `value`, which is in the file at `path`, with its references to other examples
    /// expanded. A `$ref` that leads anywhere else stays as it is.
    pub(super) fn expand(&self, path: &SourcePath, value: &Value) -> Value {
        let mut references_left = MAX_REFERENCES;
        self.expand_value(path, value, &mut references_left)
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
            && let Some((target_path, target)) =
                self.by_path.get_key_value(&path.parent().join(reference))
        {
            *references_left -= 1;
            has_followed_reference = true;
            match self.expand_value(target_path, target, references_left) {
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
