//! Keeps the attributes of Avro's types and fields in their translations, for `diff` to compare.
//!
//! An *attribute* here is any key that does not give the structure, such as `doc`, `aliases`,
//! `default`, `order` or one that the author made up. A field and its type become one JSON Schema,
//! so the attributes of each are kept apart, under `AVRO`.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::logical::LogicalType;
use super::names::qualify;
use super::primitives::PRIMITIVES;
use crate::schema::{AVRO, Schema};
use crate::source::Part;

/// Under `AVRO`, this key has the label of a valid logical type.
pub(super) const LOGICAL_TYPE: &str = "logical_type";

/// The kind of object that has attributes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    Field,
    /// An object that defines a type, such as `{"type": "long"}` or a record.
    Type,
    /// An object around a type that is complete without it, such as `{"type": "Address"}`.
    Wrapper,
}

impl Holder {
    /// Returns what kind of holder the object of a type without a name is.
    pub(super) fn of_type(schema: &Value) -> Holder {
        match schema["type"].as_str() {
            Some("array" | "map") => Holder::Type,
            Some(name) if PRIMITIVES.contains(&name) => Holder::Type,
            _ => Holder::Wrapper,
        }
    }

    /// Returns the attributes that this holder gave to the translation `schema`, or null.
    pub(super) fn attributes(self, schema: Schema<'_>) -> &Value {
        &schema.value[AVRO][self.key()]
    }

    fn key(self) -> &'static str {
        match self {
            Holder::Field => "field_attributes",
            Holder::Type => "type_attributes",
            Holder::Wrapper => "wrapper_attributes",
        }
    }
}

/// Adds the attributes and the logical type of `part` to `keywords`, which are its translation.
/// Aliases are relative to `namespace`.
///
/// Two spellings of one meaning are kept as the same value, so that they compare as equal.
pub(super) fn keep(
    part: &Part,
    holder: Holder,
    namespace: &str,
    keywords: &mut Map<String, Value>,
) {
    let object = part.value();
    let mut structural_keys = structural_keys(object, holder).to_vec();

    if holder == Holder::Type
        && let LogicalType::Valid { label } = LogicalType::of(object)
    {
        keywords.entry(AVRO).or_insert(json!({}))[LOGICAL_TYPE] = label.into();
        structural_keys.push("logicalType");
        if object["logicalType"] == "decimal" {
            structural_keys.extend(["precision", "scale"]);
        }
    }

    for (key, value) in object.as_object().into_iter().flatten() {
        if structural_keys.contains(&key.as_str()) || is_same_as_absent(key, value, holder) {
            continue;
        }
        let value = if key == "aliases" { full_aliases(part, namespace) } else { value.clone() };
        keywords.entry(AVRO).or_insert(json!({}))[holder.key()][key] = value;
    }
}

/// Returns the keys of `object` whose values the translation has in other ways.
fn structural_keys(object: &Value, holder: Holder) -> &'static [&'static str] {
    if holder == Holder::Field {
        return &["type", "name"];
    }
    match object["type"].as_str() {
        Some("record") => &["type", "name", "namespace", "fields"],
        // An error is translated as a record, so only its `type` tells the two apart.
        Some("error") => &["name", "namespace", "fields"],
        Some("enum") => &["type", "name", "namespace", "symbols"],
        Some("fixed") => &["type", "name", "namespace", "size"],
        Some("array") => &["type", "items"],
        Some("map") => &["type", "values"],
        _ => &["type"],
    }
}

fn is_same_as_absent(key: &str, value: &Value, holder: Holder) -> bool {
    match key {
        "default" => value.is_null() && holder != Holder::Field,
        "order" => value == "ascending" && holder == Holder::Field,
        "aliases" => value.as_array().is_none_or(Vec::is_empty),
        "doc" => value.is_null(),
        _ => false,
    }
}

/// Returns the aliases of `part` as full names. Their order counts, because a field
/// reads the first of its aliases that the writer has.
fn full_aliases(part: &Part, namespace: &str) -> Value {
    let mut aliases = IndexSet::new();
    for alias in part.child("aliases").items().iter().filter_map(Part::text) {
        aliases.insert(qualify(&alias, namespace));
    }
    json!(aliases)
}
