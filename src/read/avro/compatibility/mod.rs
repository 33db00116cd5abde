//! Compares two Avro schemas by Avro's rules for reading the data of one with the other.
//!
//! The comparison works on the JSON Schemas that the two were translated to, from which `types.rs`
//! reads the Avro types back. It has two steps:
//!
//! 1. `resolution.rs` finds what a reader cannot read. It runs once with each schema as the reader.
//! 2. `differences.rs` lists every difference, and `changes.rs` puts each into words. They judge
//!    nothing: a change breaks a reader only if the resolution has failed at that place.

mod changes;
mod defaults;
mod differences;
mod resolution;
mod types;

use crate::model::change::{Change, CompatibilityRules, OldNew};
use crate::schema::Schema;
use types::AvroType;

/// A chain of records that refer to each other can be of any length, so whatever follows it on the
/// stack stops at this depth.
const MAX_DEPTH: usize = 200;

/// Avro's rules of schema resolution.
#[derive(Debug)]
pub(crate) struct AvroCompatibility;

impl CompatibilityRules for AvroCompatibility {
    fn applies_to(&self, schema: Schema) -> bool {
        let avro_type = AvroType::at(schema);
        avro_type.is_union() || !avro_type.kind().is_empty()
    }

    fn compare(&self, old: Schema, new: Schema) -> Vec<Change> {
        let mut changes = differences::list(OldNew { old, new }.map(AvroType::at));

        // A message adds a description and examples of its own to the schema of its payload.
        let is_reworded =
            ["description", "examples"].iter().any(|key| old.value[key] != new.value[key]);
        if is_reworded && !changes.contains(&Change::reworded()) {
            changes.push(Change::reworded());
        }
        changes
    }

    fn are_aliases(&self, one: Schema, other: Schema) -> bool {
        let one = AvroType::at(one);
        let other = AvroType::at(other);
        one.has_alias_for(other) || other.has_alias_for(one)
    }
}
