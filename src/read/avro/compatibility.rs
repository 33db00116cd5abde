//! Compares two Avro schemas by Avro's rules for reading the data of one with the other.
//!
//! The comparison works on the JSON Schemas that the two were translated to. Each of those keeps
//! its Avro type and name under the keyword `AVRO`.

use std::collections::HashSet;

use indexmap::IndexMap;
use serde_json::Value;

use crate::model::change::{Change, ChangeKind, CompatibilityRules, OldNew, Step, Subject};
use crate::model::literal;
use crate::schema::{AVRO, BRANCH_NAMES, Identity, Schema, TYPE_NAME};

/// Each primitive type that a writer may have, with the other types that a reader may read it as.
const PROMOTIONS: [(&str, &[&str]); 5] = [
    ("int", &["long", "float", "double"]),
    ("long", &["float", "double"]),
    ("float", &["double"]),
    ("string", &["bytes"]),
    ("bytes", &["string"]),
];

/// Records that refer to each other can be chained without end, so the comparison stops here.
const MAX_DEPTH: usize = 200;

/// References can form a loop, so a chain of them is cut at this many schemas.
const MAX_REFERENCE_CHAIN: usize = 64;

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

/// A translated Avro type, with its references followed.
#[derive(Clone, Copy)]
struct AvroType<'a> {
    schema: Schema<'a>,
}

impl<'a> AvroType<'a> {
    fn resolve(mut schema: Schema<'a>) -> Self {
        for _ in 1..MAX_REFERENCE_CHAIN {
            let Some(target) = schema.target() else { break };
            schema = target;
        }
        AvroType { schema }
    }

    /// Returns Avro's `type`, such as `record` or `long`.
    fn kind(self) -> &'a str {
        self.schema.value[AVRO]["type"].as_str().unwrap_or_default()
    }

    /// Returns the name with its namespace. This is empty unless the type is a named one.
    fn full_name(self) -> &'a str {
        self.schema.value[AVRO]["name"].as_str().unwrap_or_default()
    }

    /// Returns the name without its namespace, or else the logical type, or else the kind.
    fn short_name(self) -> &'a str {
        let name = unqualified(self.full_name());
        if !name.is_empty() {
            return name;
        }
        self.schema.value[TYPE_NAME].as_str().unwrap_or(self.kind())
    }

    /// Returns whether this is an unnamed type with a logical type, such as `timestamp-millis`.
    fn is_logical(self) -> bool {
        self.full_name().is_empty() && self.short_name() != self.kind()
    }

    /// Returns the branches of a union. Any other type is its own only branch.
    fn branches(self) -> Vec<AvroType<'a>> {
        let branches: Vec<_> = self.schema.list("anyOf").map(AvroType::resolve).collect();
        if branches.is_empty() { vec![self] } else { branches }
    }

    /// Returns whether a reader of this type takes `writer` for the same type, going by the kinds,
    /// the names and the reader's aliases alone.
    fn matches(self, writer: AvroType) -> bool {
        let written_name = unqualified(writer.full_name());
        self.kind() == writer.kind()
            && (unqualified(self.full_name()) == written_name
                || aliases(self.schema).any(|alias| unqualified(alias) == written_name))
    }

    /// Returns whether a reader of this type matches `writer`, or can promote its values.
    fn can_read(self, writer: AvroType) -> bool {
        self.matches(writer)
            || PROMOTIONS
                .iter()
                .any(|(from, to)| *from == writer.kind() && to.contains(&self.kind()))
    }
}

/// Returns a name without its namespace: `Order` for `com.shop.Order`.
fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn aliases<'a>(schema: Schema<'a>) -> impl Iterator<Item = &'a str> {
    schema.list("x-aliases").filter_map(|alias| alias.value.as_str())
}

fn has_alias(schema: Schema, name: &str) -> bool {
    aliases(schema).any(|alias| alias == name)
}

fn lacks_default(field: Schema) -> bool {
    field.value.get("default").is_none()
}

/// Which readers a change breaks.
#[derive(Clone, Copy)]
struct Breaks {
    /// A reader of the old schema cannot read what is written with the new one.
    old_readers: bool,
    /// A reader of the new schema cannot read what was written with the old one.
    new_readers: bool,
}

/// Returns a change with the step that follows from whom it breaks.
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

/// A field of a record.
#[derive(Clone, Copy)]
struct Field<'a> {
    name: &'a str,
    schema: Schema<'a>,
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

        // Through an alias, an old reader may also take another new branch for one of its own.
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

        // A type that is defined in the field shares its schema, and may have given these already.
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

fn field_added(field: Field) -> Change {
    let breaks = Breaks { old_readers: false, new_readers: lacks_default(field.schema) };
    let message = if breaks.new_readers {
        "added without a default, so old data cannot be read"
    } else {
        "added, with a default"
    };
    change(ChangeKind::FieldAdded, message, breaks).inside(field.name)
}

fn field_removed(field: Field) -> Change {
    let breaks = Breaks { old_readers: lacks_default(field.schema), new_readers: false };
    let message = if breaks.old_readers {
        "removed, and old readers have no default for it"
    } else {
        "removed; old readers use its default"
    };
    change(ChangeKind::FieldRemoved, message, breaks).inside(field.name)
}

/// A reader gets by if it has an alias for the name that was written, or else a default.
fn field_renamed(old: Field, new: Field) -> Change {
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

/// Returns the change from one list of branches to another.
fn type_change(old: &[AvroType], new: &[AvroType]) -> Change {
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
fn compare_fixed(old: AvroType, new: AvroType) -> Vec<Change> {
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
fn compare_symbols(old: AvroType, new: AvroType) -> Vec<Change> {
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

/// Returns the changes that do not bear on reading the data of the other version.
fn compare_annotations(old: Schema, new: Schema) -> Vec<Change> {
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
