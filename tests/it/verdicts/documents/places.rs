//! Finds the values that a document uses. That is done here by the specifications alone, and not as
//! the program does it.

use std::collections::HashSet;

use serde_json::Value;

/// One value that a document uses.
pub(super) struct Place {
    /// This says where the value is written.
    pub(super) pointer: String,
    /// These keys and indices lead to the value when references are followed.
    pub(super) keys: Vec<String>,
}

impl Place {
    /// Returns whether the last keys are `tail`, such as `tags/*/name`.
    pub(super) fn ends_with(&self, tail: &str) -> bool {
        let mut keys = self.keys.iter().rev();
        tail.rsplit('/').all(|step| keys.next().is_some_and(|key| step == "*" || step == key))
    }

    pub(super) fn ends_with_any(&self, tails: &[&str]) -> bool {
        tails.iter().any(|tail| self.ends_with(tail))
    }

    /// Returns whether the value is inside a mapping or a list that is under one of `keys`.
    pub(super) fn is_under(&self, keys: &[&str]) -> bool {
        self.keys.iter().rev().skip(1).any(|key| keys.contains(&key.as_str()))
    }

    pub(super) fn is_in_example(&self) -> bool {
        self.is_under(&["example", "examples"])
    }

    pub(super) fn is_in_schema(&self) -> bool {
        let keys = ["payload", "headers", "schema", "groupId", "clientId", "query"];
        let is_in_key = self.is_under(&["bindings"]) && self.is_under(&["key"]);
        let example = self.keys.iter().position(|key| key == "examples").unwrap_or(usize::MAX);
        let before_example = self.keys.iter().take(example.min(self.keys.len() - 1));
        is_in_key || before_example.into_iter().any(|key| keys.contains(&key.as_str()))
    }

    pub(super) fn key(&self) -> &str {
        &self.keys[self.keys.len() - 1]
    }

    pub(super) fn parent_pointer(&self) -> &str {
        self.pointer.rsplit_once('/').unwrap().0
    }
}

/// Returns each value that can be reached from the top of `document`. A component counts only where
/// something refers to it, and `paths` has no events.
pub(super) fn used_in(document: &Value) -> Vec<Place> {
    let mut walk = Walk { document, seen: HashSet::new(), places: Vec::new() };
    for key in document.as_object().unwrap().keys() {
        if key != "components" && key != "paths" {
            walk.visit(child_pointer("", key), vec![key.clone()]);
        }
    }
    walk.places
}

struct Walk<'a> {
    document: &'a Value,
    seen: HashSet<String>,
    places: Vec<Place>,
}

impl Walk<'_> {
    fn visit(&mut self, pointer: String, keys: Vec<String>) {
        let Some(value) = self.document.pointer(&pointer) else { return };
        if !self.seen.insert(pointer.clone()) {
            return;
        }
        let place = Place { pointer: pointer.clone(), keys: keys.clone() };
        let is_requirement = place.ends_with("security/*") && value.get("type").is_none();
        self.places.push(place);

        // The keys beside a reference are ignored.
        if let Some(reference) = value["$ref"].as_str() {
            if let Some(target) = reference.strip_prefix('#') {
                self.visit(target.to_owned(), keys);
            }
            return;
        }

        let inner_keys: Vec<String> = match value {
            Value::Object(members) => members.keys().cloned().collect(),
            Value::Array(items) => (0..items.len()).map(|index| index.to_string()).collect(),
            _ => Vec::new(),
        };
        for key in inner_keys {
            let path = [keys.clone(), vec![key.clone()]].concat();
            if is_requirement {
                self.visit(child_pointer("/components/securitySchemes", &key), path.clone());
            }
            self.visit(child_pointer(&pointer, &key), path);
        }
    }
}

pub(super) fn child_pointer(parent: &str, key: &str) -> String {
    format!("{parent}/{}", key.replace('~', "~0").replace('/', "~1"))
}
