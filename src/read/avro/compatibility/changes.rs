//! Describes each kind of change to an Avro schema, and works out which readers it breaks. As in
//! Avro's specification, a *reader* is a program that decodes data with one schema, which may not
//! be the schema that the data was written with.

use std::collections::HashSet;

use serde_json::Value;

use super::types::{AvroType, Field, has_alias, lacks_default};
use crate::model::change::{Change, ChangeKind, Step, Subject};
use crate::model::literal;
use crate::schema::{AVRO, Schema, TYPE_NAME};

/// Which readers a change breaks.
#[derive(Clone, Copy)]
struct Breaks {
    /// A reader of the old schema cannot read what is written with the new one.
    old_readers: bool,
    /// A reader of the new schema cannot read what was written with the old one.
    new_readers: bool,
}

/// Returns a change with the step in the version number that it calls for. Only breaking old
/// readers makes it major. Breaking new readers is recorded apart, as breaking the producers that
/// still write old data.
fn change(kind: ChangeKind, message: impl Into<String>, breaks: Breaks) -> Change {
    let step = if breaks.old_readers {
        Step::Major
    } else if kind == ChangeKind::ValuesNarrowed {
        Step::Patch
    } else {
        Step::Minor
    };
    Change::new(kind, step, message).breaking_producers(breaks.new_readers)
}

pub(super) fn field_added(field: Field) -> Change {
    let breaks = Breaks { old_readers: false, new_readers: lacks_default(field.schema) };
    let message = if breaks.new_readers {
        "added without a default, so old data cannot be read"
    } else {
        "added, with a default"
    };
    change(ChangeKind::FieldAdded, message, breaks).inside(field.name)
}

pub(super) fn field_removed(field: Field) -> Change {
    let breaks = Breaks { old_readers: lacks_default(field.schema), new_readers: false };
    let message = if breaks.old_readers {
        "removed, and old readers have no default for it"
    } else {
        "removed; old readers use its default"
    };
    change(ChangeKind::FieldRemoved, message, breaks).inside(field.name)
}

/// A reader gets by if it has an alias for the name that was written, or else a default.
pub(super) fn field_renamed(old: Field, new: Field) -> Change {
    let breaks = Breaks {
        old_readers: !has_alias(old.schema, new.name) && lacks_default(old.schema),
        new_readers: !has_alias(new.schema, old.name) && lacks_default(new.schema),
    };
    let remark =
        if breaks.old_readers { "; old readers have no such alias, and no default" } else { "" };
    change(
        ChangeKind::FieldRenamed,
        format!("renamed from `{}` by an alias{remark}", old.name),
        breaks,
    )
}

/// Returns the change from one union's branches to another's. A type that is no union counts as a
/// single branch.
pub(super) fn type_change(old: &[AvroType], new: &[AvroType]) -> Change {
    let is_misread = changes_logical_type(old, new);
    let breaks = Breaks {
        old_readers: is_misread || !can_read_all(old, new),
        new_readers: is_misread || !can_read_all(new, old),
    };

    let remark = if is_misread {
        "; the same data would mean something else"
    } else if breaks.old_readers && !breaks.new_readers {
        "; old data can be read, but old readers cannot read the new"
    } else {
        ""
    };
    let kind = if breaks.new_readers && !breaks.old_readers {
        ChangeKind::ValuesNarrowed
    } else {
        ChangeKind::TypeChanged
    };
    let message = format!("type changed from {} to {}{remark}", in_words(old), in_words(new));
    change(kind, message, breaks)
}

fn can_read_all(readers: &[AvroType], writers: &[AvroType]) -> bool {
    writers.iter().all(|writer| readers.iter().any(|reader| reader.can_read(*writer)))
}

/// Returns whether one logical type has replaced another on the same primitive type. Avro reads
/// `timestamp-micros` as `timestamp-millis` without an error, and gets another time.
fn changes_logical_type(old: &[AvroType], new: &[AvroType]) -> bool {
    old.iter().filter(|old| old.is_logical()).any(|old| {
        new.iter().any(|new| {
            new.is_logical() && new.kind() == old.kind() && new.short_name() != old.short_name()
        })
    })
}

fn in_words(branches: &[AvroType]) -> String {
    let names: Vec<_> = branches.iter().map(|branch| branch.short_name()).collect();
    names.join(" or ")
}

/// Two `fixed` types must have the same size and the same logical type.
pub(super) fn compare_fixed(old: AvroType, new: AvroType) -> Vec<Change> {
    let old = old.schema.value;
    let new = new.schema.value;
    if old[TYPE_NAME] == new[TYPE_NAME] && old[AVRO]["size"] == new[AVRO]["size"] {
        return Vec::new();
    }

    let message =
        format!("type changed from {} to {}", literal(&old[TYPE_NAME]), literal(&new[TYPE_NAME]));
    vec![change(ChangeKind::TypeChanged, message, Breaks { old_readers: true, new_readers: true })]
}

/// Compares the symbols of two enums. A reader fails on a symbol that it does not know, unless its
/// enum has a default.
pub(super) fn compare_symbols(old: AvroType, new: AvroType) -> Vec<Change> {
    let mut changes = Vec::new();

    let added = symbols_only_in(new, old);
    if !added.is_empty() {
        let message = format!("symbols added: {added}; old readers {}", on_unknown_symbols(old));
        let breaks = Breaks { old_readers: default_symbol(old).is_none(), new_readers: false };
        changes.push(change(ChangeKind::ValuesWidened, message, breaks));
    }

    let removed = symbols_only_in(old, new);
    if !removed.is_empty() {
        let message =
            format!("symbols removed: {removed}; new readers {}", on_unknown_symbols(new));
        let breaks = Breaks { old_readers: false, new_readers: default_symbol(new).is_none() };
        changes.push(change(ChangeKind::ValuesNarrowed, message, breaks));
    }
    changes
}

/// Returns the symbols that `this` has and `other` lacks, with commas between them.
fn symbols_only_in(this: AvroType, other: AvroType) -> String {
    let other_symbols: HashSet<_> = other.schema.list("enum").map(|symbol| symbol.value).collect();
    let symbols = this.schema.list("enum").map(|symbol| symbol.value);
    let missing: Vec<_> =
        symbols.filter(|symbol| !other_symbols.contains(symbol)).map(literal).collect();
    missing.join(", ")
}

fn default_symbol(enumeration: AvroType<'_>) -> Option<&str> {
    enumeration.schema.value["x-unknown-symbols"].as_str()
}

/// Returns what readers of an enum do with symbols that they do not know, in words.
fn on_unknown_symbols(reader: AvroType) -> String {
    match default_symbol(reader) {
        Some(default) => format!("take them for {default}"),
        None => "have no default for them".to_owned(),
    }
}

/// Returns the changes to the description, the defaults, the aliases and the deprecation. None of
/// these is breaking by itself.
pub(super) fn compare_annotations(old: Schema, new: Schema) -> Vec<Change> {
    let mut changes = Vec::new();
    if old.value["description"] != new.value["description"] {
        changes.push(Change::reworded());
    }

    for (keyword, label, subject) in [
        ("default", "default", Subject::Other),
        ("x-unknown-symbols", "default symbol", Subject::Other),
        ("x-aliases", "aliases", Subject::Other),
        ("deprecated", "deprecated", Subject::Deprecation),
    ] {
        if let Some(message) = describe(label, old.value.get(keyword), new.value.get(keyword)) {
            changes.push(Change::new(ChangeKind::Annotation, Step::Patch, message).about(subject));
        }
    }
    changes
}

/// Returns the message for a change to one annotation, or None if it has not changed.
fn describe(label: &str, old: Option<&Value>, new: Option<&Value>) -> Option<String> {
    match (old, new) {
        (Some(old), Some(new)) if old != new => {
            Some(format!("{label} changed from {} to {}", literal(old), literal(new)))
        }
        (None, Some(new)) => Some(format!("{label} added: {}", literal(new))),
        (Some(_), None) => Some(format!("{label} removed")),
        _ => None,
    }
}
