//! Compares the names by which the events of a type are known on the wire.
//!
//! Consumers route by such a name, so losing one is a major change, wherever the schema states it:
//! as a value of the type field, in a list of CloudEvents types, or as the `$id` that events give
//! in their `$schema`.

use crate::model::change::{Change, ChangeKind, ProofStatus, Step};
use crate::model::{Definition, FieldPath};

/// Returns the changes to the names. `found` are the changes to the schema, which may show some of
/// them already.
pub(super) fn compare(old: Definition, new: Definition, found: &[Change]) -> Vec<Change> {
    let mut changes = Vec::new();

    // A name that spells out its version, as `order.placed.v2` does, is meant to change with it.
    // The old name is not lost while the old version is kept beside the new one.
    let keeps_old_version = new.of().version(old.version().as_str()).is_some();

    if needs_comparison(old, new, found) {
        for name in names_only_in(old, new) {
            if !(keeps_old_version && has_respelt(new, name, old)) {
                changes.push(removed(name));
            }
        }
    }

    // A new value of a type field is a change to the schema, and is among `found`.
    if new.envelope().wraps_schema {
        for name in names_only_in(new, old) {
            if !(keeps_old_version && has_respelt(old, name, new)) {
                changes.push(added(name));
            }
        }
    }

    // Two versions are meant to have different identifiers.
    if old.version() == new.version() && is_named_by_identifier(old) {
        for identifier in &old.data().wire.identifiers {
            if !new.data().wire.identifiers.contains(identifier) {
                changes.push(removed(identifier));
            }
        }
    }
    changes
}

/// Returns whether a name of `old` may have gone without a major change among `found`.
fn needs_comparison(old: Definition, new: Definition, found: &[Change]) -> bool {
    if old.envelope().wraps_schema {
        return true;
    }
    let Some(type_field) = &old.envelope().type_field else { return false };

    // A pinned name is the type's own, so it goes only with the type.
    let mut of_type_field = found.iter().filter(|change| type_field.is(&change.path));
    if old.data().wire.pins_type || of_type_field.any(|change| change.step == Step::Major) {
        return false;
    }

    // The type field is inferred from all the types of a project. So a type may lose it when only
    // others have changed, which is no change on the wire.
    new.envelope().type_field.as_ref() == Some(type_field)
        || found.iter().any(|change| may_remove_a_name(change, type_field))
}

/// Returns whether `change` is to the type field, or to a top-level annotation that may give its
/// value.
fn may_remove_a_name(change: &Change, type_field: &FieldPath) -> bool {
    if change.path.is_empty() {
        return change.kind == ChangeKind::Annotation;
    }
    type_field.is(&change.path) && change.kind != ChangeKind::Documentation
}

fn names_only_in<'a>(one: Definition<'a>, other: Definition) -> Vec<&'a String> {
    let other_names = &other.data().wire.names;
    one.data().wire.names.iter().filter(|name| !other_names.contains(name)).collect()
}

/// Returns whether `definition` has the `name` of `other`, with its own version in the place of
/// that of `other`.
fn has_respelt(definition: Definition, name: &str, other: Definition) -> bool {
    let respelt = name.replace(other.version().as_str(), definition.version().as_str());
    definition.data().wire.names.contains(&respelt)
}

/// Returns whether the events of `definition` say what they are by naming their schema.
fn is_named_by_identifier(definition: Definition) -> bool {
    definition.shape().field("$schema").is_some() || definition.schema().get("self").is_some()
}

fn removed(name: &str) -> Change {
    Change::new(
        ChangeKind::ValuesNarrowed,
        Step::Major,
        format!("name on the wire removed: {name}"),
    )
    .breaking_producers(true)
    .with_status(ProofStatus::Declared)
    .editing("wire name", name, ())
}

fn added(name: &str) -> Change {
    Change::new(ChangeKind::ValuesWidened, Step::Minor, format!("name on the wire added: {name}"))
        .with_status(ProofStatus::Declared)
        .editing("wire name", (), name)
}
