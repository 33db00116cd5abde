//! Finds the changes to the fields that an object names under `properties` or `required`.
//!
//! *Producers* are those who send events. A change breaks them if the new version may refuse what
//! they sent under the old one.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use serde_json::{Value, json};

use super::json_types::JsonTypes;
use super::{SchemaDiffer, ShapePair};
use crate::diff::field_rules::{FieldNames, declared_names, names_in_branches, rule_for};
use crate::model::change::{
    Change, ChangeKind, Hint, OldNew, PathSegment, ProofStatus, Side, Step,
};
use crate::schema::Shape;

/// One field, as each version has it.
struct Field<'a> {
    name: &'a str,
    /// All that holds for the field's value. On a side that does not declare the field, that comes
    /// from keywords such as `additionalProperties`.
    rules: OldNew<Shape<'a>>,
    is_required: OldNew<bool>,
}

impl Field<'_> {
    /// Returns what tells the field, as `side` has it, from another field of the same name.
    fn outline(&self, side: Side) -> Value {
        json!({"type": JsonTypes::of(&self.rules[side]).names(), "required": self.is_required[side]})
    }
}

impl SchemaDiffer<'_> {
    /// Adds the changes to all the fields of an object.
    pub(super) fn compare_fields(&mut self, pair: ShapePair, changes: &mut Vec<Change>) {
        let declared = pair.whole.map(declared_names);
        let required = pair.whole.map(|shape| FieldNames::from_iter(shape.required()));
        let elsewhere = pair.local.map(|shape| LazyCell::new(move || declared_elsewhere(shape)));

        let all_declared = declared.old.union(&declared.new).copied().collect();
        self.compare_other_fields(pair.whole, &all_declared, changes);

        let removed_names: BTreeSet<_> = declared.old.difference(&declared.new).collect();
        for &name in declared.new.iter().chain(removed_names) {
            let field = Field {
                name,
                rules: pair.whole.map(|shape| rule_for(shape, name)),
                is_required: required.as_ref().map(|names| names.contains(name)),
            };
            let was_declared = declared.old.contains(name) || elsewhere.old.contains(name);
            let is_declared = declared.new.contains(name) || elsewhere.new.contains(name);

            // A field that is declared only in order to forbid it is neither added nor removed.
            if !was_declared && !field.rules.new.is_never() {
                self.field_added(&field, changes);
            } else if !is_declared && !field.rules.old.is_never() {
                self.field_removed(&field, changes);
            } else {
                changes.extend(compare_required(name, field.is_required));
                changes.extend(self.compare_field_values(&field));
            }
        }

        // `required` may also name fields that are described elsewhere.
        for &name in required.old.symmetric_difference(&required.new) {
            if !all_declared.contains(name) {
                let is_required = required.as_ref().map(|names| names.contains(name));
                changes.extend(compare_required(name, is_required));
            }
        }
    }

    /// Returns the changes to the value of `field`, with paths that start at the object.
    fn compare_field_values(&mut self, field: &Field) -> Vec<Change> {
        let changes = self.compare(&field.rules.old, &field.rules.new);
        if changes.is_empty() {
            return Vec::new();
        }

        if let Some(constant) = self.as_version_constant(field) {
            self.version_constants.add(constant);
            return Vec::new();
        }

        let segment = PathSegment::Field(field.name.into());
        let from_the_object = changes.iter().map(|change| change.clone().inside(field.name));
        from_the_object.map(|change| change.through(segment.clone())).collect()
    }

    /// Adds the changes for a field that only the new version declares.
    ///
    /// Producers are taken not to have sent a field that nothing declared, so the rules of the new
    /// field break none of them, unless the old version said something about the field in another
    /// way.
    fn field_added(&mut self, field: &Field, changes: &mut Vec<Change>) {
        let Field { name, rules, is_required } = field;
        let message = if is_required.new { "required field added" } else { "field added" };
        let mut change = Change::new(ChangeKind::FieldAdded, Step::Minor, message)
            .editing("properties", (), field.outline(Side::New))
            .with_added_field(name);

        if rules.old.is_never() {
            change = change.with_hint(Side::New, Hint::HasField(name.to_string()));
        } else if is_required.old || !rules.old.is_anything() {
            let value_changes = self.compare_field_values(field);
            changes.extend(value_changes.into_iter().filter(affects_values));
        }

        if is_required.new && !is_required.old {
            let hint = Hint::LacksField(name.to_string());
            change = change.breaking_producers(true).with_hint(Side::Old, hint);
        } else {
            changes.extend(compare_required(name, *is_required));
        }
        changes.push(change.inside(name));
    }

    /// Adds the changes for a field that only the old version declares. The changes to its value
    /// are summed up in the one that says that it is removed.
    fn field_removed(&mut self, field: &Field, changes: &mut Vec<Change>) {
        let Field { name, rules, is_required } = field;
        let value_changes = self.compare_field_values(field);

        // The field now falls under the rules for other fields, and those may refuse it.
        let is_refused = value_changes.iter().any(|change| change.breaks_producers);
        let may_be_refused =
            value_changes.iter().any(|change| change.kind == ChangeKind::Undecided)
                && !rules.new.is_anything();
        let mut change = Change::new(ChangeKind::FieldRemoved, Step::Major, "field removed")
            .editing("properties", field.outline(Side::Old), ())
            .breaking_producers(is_refused || may_be_refused);

        for side in Side::BOTH {
            if let Some(hint) = value_changes.iter().find_map(|one| one.search.hint_schema(side)) {
                change = change.with_hint(side, hint);
            }
        }

        if is_required.old && !is_required.new {
            change = change.with_hint(Side::New, Hint::LacksField(name.to_string()));
        } else {
            changes.extend(compare_required(name, *is_required));
        }
        changes.push(change.inside(name));
    }

    /// Returns the two texts of `field`, if it is a constant that only spells out the version that
    /// it is in. Such a field must change with each version, and that is no news.
    fn as_version_constant(&mut self, field: &Field) -> Option<OldNew<String>> {
        let OldNew { old, new } =
            OldNew::try_from_fn(|side| field.rules[side].only_value()?.as_str())?;

        // From here on, the answer depends on which versions are being compared.
        self.dependencies.on_comparison = true;

        let versions = &self.context.versions;
        let follows_the_version = old != new && old.replace(&versions.old, &versions.new) == new;
        let has_other_change = field.rules.old.accepts_null() != field.rules.new.accepts_null();
        if !self.may_hold_version(field.name) || !follows_the_version || has_other_change {
            return None;
        }
        Some(OldNew { old: old.to_owned(), new: new.to_owned() })
    }

    /// Returns whether a field with this name is likely to hold the type's name or its version.
    fn may_hold_version(&self, name: &str) -> bool {
        let lowercase = name.to_lowercase();
        lowercase.contains("version")
            || lowercase.contains("schema")
            || name == "type"
            || self.context.type_field.as_deref() == Some(name)
    }
}

/// Returns the fields that count as declared because an option or a branch of `shape` declares
/// them.
fn declared_elsewhere<'a>(shape: &Shape<'a>) -> HashSet<&'a str> {
    // With this keyword, the place where a field is declared decides whether it is allowed.
    if shape.get("unevaluatedProperties").is_some() {
        return HashSet::new();
    }
    names_in_branches(shape)
}

/// Returns whether `change` bears on which values are valid.
fn affects_values(change: &Change) -> bool {
    change.breaks_producers || (change.step > Step::None && change.status != ProofStatus::Declared)
}

/// Returns a change if the field `name` has become required or optional.
fn compare_required(name: &str, is_required: OldNew<bool>) -> Option<Change> {
    if !is_required.differs() {
        return None;
    }

    let hint = Hint::LacksField(name.to_owned());
    let change = if is_required.new {
        Change::new(ChangeKind::RequiredChanged, Step::Patch, "now required")
            .breaking_producers(true)
            .with_hint(Side::Old, hint)
    } else {
        Change::new(ChangeKind::RequiredChanged, Step::Major, "now optional")
            .with_hint(Side::New, hint)
    };
    Some(change.editing("required", is_required.old, is_required.new).inside(name))
}
