//! Compares two Avro schemas by Avro's rules for reading the data of one with the other.
//!
//! The comparison works on the JSON Schemas that the two were translated to. Each of those keeps
//! its Avro type and name under the keyword `AVRO`.
//!
//! This file walks the two schemas and pairs their branches and their fields. A *branch* is one
//! type of a union, and a *reader* is a program that decodes data with one of the schemas.
//! `types.rs` says what a reader can read, and `changes.rs` judges each difference.

mod changes;
mod types;

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::model::change::{Change, ChangeKind, CompatibilityRules, OldNew, Step};
use crate::schema::{AVRO, BRANCH_NAMES, Identity, Schema};
use changes::{
    compare_annotations, compare_fixed, compare_symbols, field_added, field_removed, field_renamed,
    type_change,
};
use types::{AvroType, Field, aliases, has_alias};

/// A chain of records that refer to each other can be of any length, so the comparison stops at
/// this depth, before the stack can overflow.
const MAX_DEPTH: usize = 200;

/// Avro's rules of schema resolution.
#[derive(Debug)]
pub(crate) struct AvroCompatibility;

impl CompatibilityRules for AvroCompatibility {
    fn applies_to(&self, schema: Schema) -> bool {
        let resolved = AvroType::resolve(schema).schema;
        resolved.get(AVRO).is_some() || resolved.get(BRANCH_NAMES).is_some()
    }

    fn compare(&self, old: Schema, new: Schema) -> Vec<Change> {
        let mut changes = Comparison::default().compare_schemas(old, new, 0);

        // A message has a description of its own, beside the reference to its payload.
        let is_reworded = old.value["description"] != new.value["description"];
        if is_reworded && !changes.contains(&Change::reworded()) {
            changes.push(Change::reworded());
        }
        changes
    }
}

/// The state of one comparison of two schemas.
#[derive(Default)]
struct Comparison {
    /// The pairs of types that have been compared. The changes to a named type are given only
    /// where it first appears, which also ends a recursion.
    seen: HashSet<OldNew<Identity>>,
}

impl Comparison {
    /// Compares two schemas branch by branch, as if each were a union.
    fn compare_schemas(&mut self, old: Schema, new: Schema, depth: usize) -> Vec<Change> {
        if depth > MAX_DEPTH {
            return vec![Change::undecided("types are nested too deeply")];
        }
        let old_branches = AvroType::resolve(old).branches();
        let new_branches = AvroType::resolve(new).branches();

        let mut changes = Vec::new();
        let mut kept_count = 0;
        for &old_branch in &old_branches {
            let Some(new_branch) = successor(old_branch, &old_branches, &new_branches) else {
                continue;
            };
            if old_branch.short_name() == new_branch.short_name() {
                kept_count += 1;
            }
            changes.extend(self.compare_types(old_branch, new_branch, depth + 1));
        }

        // Through an alias, an old reader may also match a named new branch that is not the
        // successor of its own branch.
        for &new_branch in new_branches.iter().filter(|branch| !branch.full_name().is_empty()) {
            if let Some(&reader) = old_branches.iter().find(|branch| branch.matches(new_branch)) {
                changes.extend(self.compare_types(reader, new_branch, depth + 1));
            }
        }

        if kept_count < old_branches.len().max(new_branches.len()) {
            changes.insert(0, type_change(&old_branches, &new_branches));
        }
        changes
    }

    /// Compares two types of the same kind.
    fn compare_types(&mut self, old: AvroType, new: AvroType, depth: usize) -> Vec<Change> {
        if !self.seen.insert(OldNew { old: old.schema.identity(), new: new.schema.identity() }) {
            return Vec::new();
        }

        let mut changes = match old.kind() {
            "record" => self.compare_records(old, new, depth),
            "enum" => compare_symbols(old, new),
            "fixed" => compare_fixed(old, new),
            "array" | "map" => return self.compare_elements(old, new, depth),
            _ => return Vec::new(),
        };

        if old.full_name() != new.full_name() && old.short_name() == new.short_name() {
            let message = format!(
                "moved from {} to {}; Avro allows that, but some libraries do not",
                old.full_name(),
                new.full_name()
            );
            changes.push(Change::new(ChangeKind::Annotation, Step::Patch, message));
        }
        changes.extend(compare_annotations(old.schema, new.schema));
        changes
    }

    /// Compares the items of two arrays, or the values of two maps.
    fn compare_elements(&mut self, old: AvroType, new: AvroType, depth: usize) -> Vec<Change> {
        for keyword in ["items", "additionalProperties"] {
            if let (Some(old), Some(new)) = (old.schema.get(keyword), new.schema.get(keyword)) {
                return self.compare_schemas(old, new, depth);
            }
        }
        Vec::new()
    }

    fn compare_records(&mut self, old: AvroType, new: AvroType, depth: usize) -> Vec<Change> {
        let old_fields: IndexMap<_, _> = old.schema.entries("properties").collect();

        let mut changes = Vec::new();
        let mut kept_names = HashSet::new();
        for (name, schema) in new.schema.entries("properties") {
            let new_field = Field { name, schema };
            let Some(old_field) = predecessor(new_field, &old_fields) else {
                changes.push(field_added(new_field));
                continue;
            };
            kept_names.insert(old_field.name);
            let field_changes = self.compare_fields(old_field, new_field, depth);
            changes.extend(field_changes.into_iter().map(|change| change.inside(name)));
        }

        for (name, schema) in old_fields {
            if !kept_names.contains(name) {
                changes.push(field_removed(Field { name, schema }));
            }
        }
        changes
    }

    /// Compares the two versions of one field. The paths of the changes start inside the field.
    fn compare_fields(&mut self, old: Field, new: Field, depth: usize) -> Vec<Change> {
        let mut changes = self.compare_schemas(old.schema, new.schema, depth);
        if old.name != new.name {
            changes.insert(0, field_renamed(old, new));
        }

        // A field and a type that is written inline in it can be one JSON Schema, so comparing the
        // types may have found these changes already.
        let mut annotations = compare_annotations(old.schema, new.schema);
        annotations.retain(|annotation| !changes.contains(annotation));
        changes.extend(annotations);
        changes
    }
}

/// Returns the new branch that the branch `old` has become, if there is one.
fn successor<'a>(
    old: AvroType,
    old_branches: &[AvroType],
    new_branches: &[AvroType<'a>],
) -> Option<AvroType<'a>> {
    let namesake =
        new_branches.iter().find(|new| new.matches(old) && new.full_name() == old.full_name());
    if let Some(new) = namesake {
        return Some(*new);
    }
    if let Some(new) = new_branches.iter().find(|new| new.matches(old) || old.matches(**new)) {
        return Some(*new);
    }

    // Outside a union, a record that is renamed is still worth comparing.
    match (old_branches, new_branches) {
        ([_], [new]) if new.kind() == old.kind() => Some(*new),
        _ => None,
    }
}

/// Returns the old field that `new` was: the one with its name, or else one that an alias names.
fn predecessor<'a>(new: Field, old_fields: &IndexMap<&'a str, Schema<'a>>) -> Option<Field<'a>> {
    let (name, schema) = old_fields
        .get_key_value(new.name)
        .or_else(|| aliases(new.schema).find_map(|alias| old_fields.get_key_value(alias)))
        .or_else(|| old_fields.iter().find(|(_, old)| has_alias(**old, new.name)))?;
    Some(Field { name, schema: *schema })
}
