//! An operation or a message together with its traits.

use serde_json::Value;

use super::{Reader, Spec};
use crate::source::Part;

/// An object and its traits. A later one wins.
#[derive(Clone)]
pub(super) struct Layers(pub(super) Vec<Part>);

impl Layers {
    /// The layer whose `key` counts.
    pub(super) fn with(&self, key: &str) -> Option<&Part> {
        self.0.iter().rfind(|layer| layer.get(key).is_some())
    }

    /// Each value of `key`, the weakest first.
    pub(super) fn all(&self, key: &str) -> Vec<Part> {
        self.0.iter().filter_map(|layer| layer.get(key)).collect()
    }
}

impl Reader<'_, '_> {
    /// In version 2 a trait wins over its object, and in version 3 it is the other way round.
    pub(super) fn layers(&mut self, object: &Part, spec: Spec) -> Layers {
        let mut layers = self.mappings(object, "traits");
        layers.insert(if spec == Spec::AsyncApi2 { 0 } else { layers.len() }, object.clone());
        Layers(layers)
    }

    pub(super) fn layered_text(&mut self, layers: &Layers, key: &str) -> Option<String> {
        self.text(layers.with(key)?, key)
    }

    pub(super) fn layered_prose(&mut self, layers: &Layers, key: &str) -> Option<Part> {
        self.prose(layers.with(key)?, key)
    }

    /// The bindings of all layers as one value, as they are written.
    pub(super) fn bindings(&mut self, layers: &[Part]) -> Option<Value> {
        let mut merged = Value::Null;
        for layer in layers {
            if let Some(own) = self.get(layer, "bindings") {
                merge(&mut merged, self.copy(&own));
            }
        }
        Some(merged).filter(|all| all.as_object().is_some_and(|protocols| !protocols.is_empty()))
    }
}

/// JSON Merge Patch (RFC 7386).
pub(super) fn merge(target: &mut Value, patch: Value) {
    match (target, patch) {
        (Value::Object(target), Value::Object(patch)) => {
            for (key, value) in patch {
                if value.is_null() {
                    target.shift_remove(&key);
                } else {
                    merge(target.entry(key).or_insert(Value::Null), value);
                }
            }
        }
        (target, patch) => *target = patch,
    }
}
