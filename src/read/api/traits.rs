//! Applies AsyncAPI's traits. A trait is a mapping of keys that several operations or messages
//! share, and each of those has it, or a `$ref` to it, in its `traits` list.

use serde_json::Value;

use super::reader::DocumentReader;
use super::spec::Spec;
use crate::source::Part;

/// This is an operation or a message together with its traits, each of which is one layer.
///
/// The layers are not merged into one value, so every key keeps its position in its file.
pub(super) struct Layers {
    /// A later layer overrides an earlier one.
    pub(super) parts: Vec<Part>,
}

impl Layers {
    /// Returns the layer whose `key` overrides that of all the others.
    pub(super) fn last_with(&self, key: &str) -> Option<&Part> {
        self.parts.iter().rfind(|layer| layer.get(key).is_some())
    }

    /// Returns the value of `key` that is in effect. It may still be a reference.
    pub(super) fn get(&self, key: &str) -> Option<Part> {
        self.last_with(key)?.get(key)
    }

    /// Returns the value of `key` in each layer that has one, in the order of the layers.
    pub(super) fn get_all(&self, key: &str) -> Vec<Part> {
        self.parts.iter().filter_map(|layer| layer.get(key)).collect()
    }
}

impl DocumentReader<'_, '_> {
    /// Returns `object`, which is an operation or a message, together with its traits.
    pub(super) fn layers(&mut self, object: &Part, spec: Spec) -> Layers {
        let mut parts = self.mappings(object, "traits");

        // In version 2 a trait overrides its object, and in version 3 it is the other way round.
        if spec == Spec::AsyncApi2 {
            parts.insert(0, object.clone());
        } else {
            parts.push(object.clone());
        }
        Layers { parts }
    }

    /// Returns the [`text`](Self::text) under `key` that is in effect.
    pub(super) fn layered_text(&mut self, layers: &Layers, key: &str) -> Option<String> {
        self.text(layers.last_with(key)?, key)
    }

    /// Returns the [`prose`](Self::prose) under `key` that is in effect.
    pub(super) fn layered_prose(&mut self, layers: &Layers, key: &str) -> Option<Part> {
        self.prose(layers.last_with(key)?, key)
    }

    /// Merges the `bindings` of all `layers`, which are their settings for each protocol, with the
    /// references in them inlined. Returns `None` if there are none.
    pub(super) fn bindings(&mut self, layers: &[Part]) -> Option<Value> {
        let mut merged = Value::Null;
        for layer in layers {
            if let Some(bindings) = self.get(layer, "bindings") {
                merge_patch(&mut merged, self.inlined(&bindings));
            }
        }

        let has_protocols = merged.as_object().is_some_and(|protocols| !protocols.is_empty());
        if has_protocols { Some(merged) } else { None }
    }
}

/// Applies `patch` to `target` as a JSON Merge Patch (RFC 7386), in which null removes a key.
/// Unlike in the RFC, a mapping that has no mapping to merge into is taken as it is, with its
/// nulls.
pub(super) fn merge_patch(target: &mut Value, patch: Value) {
    match (target, patch) {
        (Value::Object(target), Value::Object(patch)) => {
            for (key, value) in patch {
                if value.is_null() {
                    target.shift_remove(&key);
                } else {
                    merge_patch(target.entry(key).or_insert(Value::Null), value);
                }
            }
        }
        (target, patch) => *target = patch,
    }
}
