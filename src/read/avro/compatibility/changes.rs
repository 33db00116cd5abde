//! Puts each kind of difference between two Avro schemas into words, and gives it its step.
//!
//! Which readers a change breaks is not decided here. The callers have that from the resolution.

use std::collections::HashSet;

use indexmap::IndexSet;
use serde_json::{Map, Value};

use super::types::{AvroType, Field};
use crate::model::change::{Change, ChangeKind, OldNew, Step, Subject};
use crate::model::{DEPRECATION, literal};
use crate::read::avro::attributes::Holder;
use crate::schema::Schema;

/// For each version, whether its readers cannot read what is written with the other.
pub(super) type Breaks = OldNew<bool>;

/// Returns a change with the step in the version number that it calls for. Only breaking old
/// readers makes it major. Breaking new readers is recorded apart, as breaking the producers that
/// still write old data.
fn change(kind: ChangeKind, message: impl Into<String>, breaks: Breaks) -> Change {
    let step = if breaks.old {
        Step::Major
    } else if kind == ChangeKind::ValuesNarrowed {
        Step::Patch
    } else {
        Step::Minor
    };
    Change::new(kind, step, message).breaking_producers(breaks.new)
}

pub(super) fn field_added(field: Field, breaks_new_readers: bool) -> Change {
    let message = match (field.written_default(), breaks_new_readers) {
        (Some(_), true) => {
            "added with a default that does not fit its type, so old data cannot be read"
        }
        (Some(_), false) => "added, with a default",
        (None, true) => "added without a default, so old data cannot be read",
        (None, false) => "added",
    };
    change(ChangeKind::FieldAdded, message, Breaks { old: false, new: breaks_new_readers })
        .editing("field", (), branch_labels(field.avro_type(), &HashSet::new()))
        .inside(field.name)
}

pub(super) fn field_removed(field: Field, breaks_old_readers: bool) -> Change {
    let message = match (field.written_default(), breaks_old_readers) {
        (Some(_), true) => "removed, and the default of old readers does not fit its type",
        (Some(_), false) => "removed; old readers use its default",
        (None, true) => "removed, and old readers have no default for it",
        (None, false) => "removed",
    };
    change(ChangeKind::FieldRemoved, message, Breaks { old: breaks_old_readers, new: false })
        .editing("field", branch_labels(field.avro_type(), &HashSet::new()), ())
        .inside(field.name)
}

pub(super) fn field_renamed(names: OldNew<&str>, breaks: Breaks) -> Change {
    let remark = if breaks.old {
        "; old readers have no such alias, and no default"
    } else if breaks.new {
        "; new readers have no such alias, and no default"
    } else {
        ""
    };
    let message = format!("renamed from `{}` by an alias{remark}", names.old);
    change(ChangeKind::FieldRenamed, message, breaks).editing("name", names.old, names.new)
}

pub(super) fn moved(full_names: OldNew<&str>) -> Change {
    let OldNew { old, new } = full_names;
    let message = format!("moved from {old} to {new}; Avro allows that, but some libraries do not");
    Change::new(ChangeKind::Annotation, Step::Patch, message).editing("namespace", old, new)
}

pub(super) fn too_deep_to_list(breaks: Breaks) -> Change {
    let message = "a type that is nested too deeply to be listed has a breaking change";
    change(ChangeKind::TypeChanged, message, breaks).editing("nested type", breaks.old, breaks.new)
}

/// Returns the change from one list of [`branch_labels`] to another, if there is any.
///
/// `unmatched` has the readers that have no match for a branch, and `misread` has those that would
/// take a branch for another logical type.
pub(super) fn compare_branches(
    labels: OldNew<&IndexSet<String>>,
    unmatched: Breaks,
    misread: Breaks,
) -> Option<Change> {
    let breaks = Breaks::from_fn(|reader| unmatched[reader] || misread[reader]);
    // Two sets are equal whatever their order.
    if !labels.differs() && !breaks.old && !breaks.new {
        let names = labels.map(|labels| labels.iter().map(String::as_str).collect());
        return compare_order("branches", names.as_ref());
    }

    let remark = if misread.old || misread.new {
        "; the same data would mean something else"
    } else if breaks.old && !breaks.new {
        "; old data can be read, but old readers cannot read the new"
    } else {
        ""
    };
    let kind = if breaks.new && !breaks.old {
        ChangeKind::ValuesNarrowed
    } else {
        ChangeKind::TypeChanged
    };

    let words = labels.map(alternatives);
    let message = format!("type changed from {} to {}{remark}", words.old, words.new);
    Some(change(kind, message, breaks).editing("type", labels.old, labels.new))
}

fn alternatives(labels: &IndexSet<String>) -> String {
    if labels.is_empty() {
        return "nothing".to_owned();
    }
    Vec::from_iter(labels.iter().map(String::as_str)).join(" or ")
}

/// Returns a label for each branch of a type, which has all that matching goes by. A branch whose
/// short name is among `namesakes` is labelled with its full name.
///
/// The id of a change is made from these labels, so they must stay as they are in later releases.
pub(super) fn branch_labels(avro_type: AvroType, namesakes: &HashSet<&str>) -> IndexSet<String> {
    let branches = avro_type.branches();

    // A union is encoded with the index of its branch, even if it has only one.
    if let [only] = branches[..]
        && avro_type.is_union()
    {
        return IndexSet::from([format!("[{}]", label(only, namesakes))]);
    }
    branches.into_iter().map(|branch| label(branch, namesakes)).collect()
}

/// Returns a label such as `long`, `date`, `record Order` or `fixed(16) Id (uuid)`.
fn label(branch: AvroType, namesakes: &HashSet<&str>) -> String {
    let kind = branch.kind();
    if !branch.is_named() {
        return branch.logical_type().unwrap_or(kind).to_owned();
    }

    let name = distinct_name(branch, namesakes);
    match (branch.size(), branch.logical_type()) {
        (Some(size), Some(logical)) => format!("{kind}({size}) {name} ({logical})"),
        (Some(size), None) => format!("{kind}({size}) {name}"),
        (None, _) => format!("{kind} {name}"),
    }
}

/// Returns a name for two versions of a named branch, which tells them from the other pairs.
pub(super) fn name_of_branch(branch: OldNew<AvroType>, namesakes: &HashSet<&str>) -> String {
    let OldNew { old, new } = branch.map(|version| distinct_name(version, namesakes));
    if old == new { new.to_owned() } else { format!("{old} → {new}") }
}

fn distinct_name<'a>(named: AvroType<'a>, namesakes: &HashSet<&str>) -> &'a str {
    if namesakes.contains(named.short_name()) { named.full_name() } else { named.short_name() }
}

/// Compares the symbols of two enums. `breaks` has the readers that fail on an unknown symbol.
pub(super) fn compare_symbols(enums: OldNew<AvroType>, breaks: Breaks) -> Vec<Change> {
    let symbols: OldNew<IndexSet<_>> = enums.map(|version| version.symbols().collect());
    let mut changes = Vec::new();

    let added: Vec<_> = symbols.new.difference(&symbols.old).copied().collect();
    if !added.is_empty() {
        let effect = on_unknown_symbols(enums.old);
        let message = format!("symbols added: {}; old readers {effect}", literals(&added));
        let breaks = Breaks { new: false, ..breaks };
        changes.push(change(ChangeKind::ValuesWidened, message, breaks).editing(
            "symbols",
            (),
            added,
        ));
    }

    let removed: Vec<_> = symbols.old.difference(&symbols.new).copied().collect();
    if !removed.is_empty() {
        let effect = on_unknown_symbols(enums.new);
        let message = format!("symbols removed: {}; new readers {effect}", literals(&removed));
        let breaks = Breaks { old: false, ..breaks };
        changes.push(change(ChangeKind::ValuesNarrowed, message, breaks).editing(
            "symbols",
            removed,
            (),
        ));
    }

    changes.extend(compare_order("symbols", symbols.as_ref()));
    changes
}

fn literals(symbols: &[&str]) -> String {
    Vec::from_iter(symbols.iter().map(|symbol| literal(&Value::from(*symbol)))).join(", ")
}

/// Returns what readers of an enum do with symbols that they do not know, in words.
fn on_unknown_symbols(reader: AvroType) -> String {
    match reader.default_symbol() {
        Some(default) => format!("take them for {default}"),
        None => "have no default for them".to_owned(),
    }
}

/// Returns a change if the names that both versions have are in another order. `what` says what
/// they are, such as "fields". The bytes then differ, but a reader goes by the names.
pub(super) fn compare_order(what: &str, names: OldNew<&IndexSet<&str>>) -> Option<Change> {
    let old: Vec<_> = names.old.intersection(names.new).collect();
    let new: Vec<_> = names.new.intersection(names.old).collect();
    if old == new {
        return None;
    }
    let change = Change::new(ChangeKind::Annotation, Step::None, format!("{what} reordered"));
    Some(change.editing(&format!("order of {what}"), old, new))
}

/// Returns the changes to the attributes that `holder` has in each schema. A version without a
/// schema has no attributes. None of these changes is breaking by itself.
pub(super) fn compare_attributes(holder: Holder, schemas: OldNew<Option<Schema>>) -> Vec<Change> {
    let attributes =
        schemas.map(|schema| schema.map_or(&Value::Null, |one| holder.attributes(one)));
    let objects = attributes.into_iter().filter_map(Value::as_object);
    let keys: IndexSet<_> = objects.flat_map(Map::keys).collect();

    let mut changes = Vec::new();
    for key in keys {
        let values = attributes.map(|all| all.get(key));
        if values.differs() {
            let is_of_enum = schemas.new.is_some_and(|schema| schema.get("enum").is_some());
            changes.push(attribute_changed(key, values, is_of_enum));
        }
    }
    changes
}

fn attribute_changed(key: &str, values: OldNew<Option<&Value>>, is_of_enum: bool) -> Change {
    let label = match key {
        "doc" => return Change::reworded(),
        "default" if is_of_enum => "default symbol".to_owned(),
        "default" | "aliases" | "deprecated" => key.to_owned(),
        "order" => "sort order".to_owned(),
        _ => format!("attribute `{key}`"),
    };
    let message = match (values.old.map(literal), values.new.map(literal)) {
        (Some(old), Some(new)) => format!("{label} changed from {old} to {new}"),
        (None, Some(new)) => format!("{label} added: {new}"),
        (_, None) => format!("{label} removed"),
    };

    let is_deprecation = key == "deprecated" || key == DEPRECATION;
    let subject = if is_deprecation { Subject::Deprecation } else { Subject::Other };
    // A value is put in a list so that a default of null is not the same as none.
    let OldNew { old, new } = values.map(Vec::from_iter);
    Change::new(ChangeKind::Annotation, Step::Patch, message).about(subject).editing(key, old, new)
}
