//! Follows the references to OpenAPI's objects, such as a parameter or a request body, and reports
//! the keys that are not read.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::read::api::reader::DocumentReader;
use crate::read::api::references::is_reference;
use crate::read::api::traits::Layers;
use crate::schema::data_size;
use crate::source::Part;

/// A reference may have these keys. OpenAPI ignores any other.
const REFERENCE_KEYS: [&str; 3] = ["$ref", "summary", "description"];

/// These keys hold schemas and examples, which count against the budget for copies when they are
/// copied.
const DATA_KEYS: [&str; 5] = ["schema", "itemSchema", "example", "value", "dataValue"];

/// This is a mapping that may have been reached by a reference. A summary or a description beside
/// that `$ref` overrides the mapping's own.
pub(super) struct Object {
    pub(super) part: Part,
    pub(super) summary: Option<Part>,
    pub(super) description: Option<Part>,
}

impl DocumentReader<'_, '_> {
    /// Returns the object that `entry` is or refers to.
    pub(super) fn object(&mut self, entry: &Part) -> Option<Object> {
        let layers = self.reference_layers(entry)?;
        let (target, references) = layers.parts.split_first()?;
        for reference in references {
            self.report_ignored_siblings(reference);
        }

        Some(Object {
            part: target.clone(),
            summary: self.layered_prose(&layers, "summary"),
            description: self.layered_prose(&layers, "description"),
        })
    }

    /// Returns the mapping that `entry` is or refers to, with each reference on the way to it as a
    /// layer above it.
    pub(super) fn reference_layers(&mut self, entry: &Part) -> Option<Layers> {
        // This also makes sure that the chain of references ends.
        let target = self.mapping(entry)?;
        if is_reference(entry) && !self.spend(size_without_data(target.value()), entry) {
            return None;
        }

        let mut parts = vec![entry.clone()];
        while is_reference(&parts[0]) {
            let target = self.try_follow_once(&parts[0]).ok()?;
            parts.insert(0, target);
        }
        Some(Layers { parts })
    }

    fn report_ignored_siblings(&self, reference: &Part) {
        for (key, value) in reference.entries() {
            if REFERENCE_KEYS.contains(&key.as_str()) || key.starts_with("x-") {
                continue;
            }

            let message = format!("OpenAPI ignores `{key}` beside `$ref`");
            let hint = "move it into the object that is referred to, or write that object here";
            let finding = Finding::new(Code::IgnoredKeyword, message).help(hint);
            self.add_finding(value.mark_key(finding.with_group_key(&key)));
        }
    }

    /// Warns of each key of `object` that is not `known`. `schema_key` is the one that leads to a
    /// schema. If that is missing, an unknown key with a mapping under it is an error, because it
    /// probably has the schema, without which any value would pass.
    pub(super) fn check_keys(&self, object: &Part, known: &[&str], schema_key: &str) {
        self.node(object).allow_keys(known);
        if object.get(schema_key).is_some() {
            return;
        }

        for (key, value) in object.entries() {
            let is_unknown = !known.contains(&key.as_str()) && !key.starts_with("x-");
            if is_unknown && value.value().is_object() {
                let message = format!("`{schema_key}` is missing here, and `{key}` is not read");
                let hint = "a payload's schema goes under `requestBody`, `content`, \
                            a media type and `schema`, each inside the one before";
                let finding = Finding::new(Code::InvalidDefinition, message).help(hint);
                self.add_finding(object.mark_key(finding));
                return;
            }
        }
    }
}

/// Returns the size of what each reference to `value` repeats, apart from its [`DATA_KEYS`].
fn size_without_data(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(size_without_data).sum::<usize>(),
        Value::Object(members) => {
            let mut size = 1;
            for (key, inner) in members {
                if !DATA_KEYS.contains(&key.as_str()) {
                    size += data_size(&key.as_str().into()) + size_without_data(inner);
                }
            }
            size
        }
        scalar => data_size(scalar),
    }
}
