//! Two Avro schemas, compared by Avro's rules for reading one's data with the other.
//!
//! A change needs a major step if a reader of the old schema cannot read what the new one writes. It
//! breaks producers if a reader of the new schema cannot read what the old one wrote.

use std::collections::HashSet;

use serde_json::Value;

use super::{Change, Kind, Step};
use crate::model::literal;
use crate::schema::{AVRO, BRANCH_NAMES, Identity, Schema, TYPE_NAME};

/// Which primitive types a reader may have for each that a writer has, beside the same.
const PROMOTIONS: [(&str, &[&str]); 5] = [
    ("int", &["long", "float", "double"]),
    ("long", &["float", "double"]),
    ("float", &["double"]),
    ("string", &["bytes"]),
    ("bytes", &["string"]),
];

/// None unless both were translated from Avro.
pub(super) fn compare(old: Schema, new: Schema) -> Option<Vec<Change>> {
    let is_avro = |schema: Schema| {
        [AVRO, BRANCH_NAMES].into_iter().any(|key| Type::of(schema).0.get(key).is_some())
    };
    (is_avro(old) && is_avro(new)).then(|| {
        let mut comparison = Comparison::default();
        let mut changes = comparison.values(old, new, 0);
        // A message has words of its own, around the reference to its payload.
        if old.value["description"] != new.value["description"]
            && !changes.contains(&Change::reworded())
        {
            changes.push(Change::reworded());
        }
        changes
    })
}

/// A schema at the end of its references.
#[derive(Clone, Copy)]
struct Type<'a>(Schema<'a>);

impl<'a> Type<'a> {
    fn of(schema: Schema<'a>) -> Self {
        Type(
            std::iter::successors(Some(schema), |one| one.target())
                .take(64)
                .last()
                .unwrap_or(schema),
        )
    }

    fn kind(self) -> &'a str {
        self.0.value[AVRO]["type"].as_str().unwrap_or_default()
    }

    fn full_name(self) -> &'a str {
        self.0.value[AVRO]["name"].as_str().unwrap_or_default()
    }

    /// The branches of a union, or else the type itself.
    fn branches(self) -> Vec<Type<'a>> {
        let options: Vec<_> = self.0.list("anyOf").map(Type::of).collect();
        if options.is_empty() { vec![self] } else { options }
    }

    fn words(self) -> &'a str {
        let name = Some(unqualified(self.full_name())).filter(|name| !name.is_empty());
        name.or(self.0.value[TYPE_NAME].as_str()).unwrap_or(self.kind())
    }

    /// Whether a reader of this type takes the data of `writer` for its own, before a look inside.
    fn matches(self, writer: Type) -> bool {
        let name = unqualified(writer.full_name());
        self.kind() == writer.kind()
            && (unqualified(self.full_name()) == name
                || aliases(self.0).any(|alias| unqualified(alias) == name))
    }

    fn reads(self, writer: Type) -> bool {
        let mut promotions = PROMOTIONS.iter();
        self.matches(writer)
            || promotions.any(|(from, to)| *from == writer.kind() && to.contains(&self.kind()))
    }
}

fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn aliases<'a>(schema: Schema<'a>) -> impl Iterator<Item = &'a str> {
    schema.list("x-aliases").filter_map(|alias| alias.value.as_str())
}

/// `breaks` says whether old readers fail, and whether new ones do.
fn change(kind: Kind, message: String, [old_readers, new_readers]: [bool; 2]) -> Change {
    let step = match kind {
        _ if old_readers => Step::Major,
        Kind::ValuesNarrowed => Step::Patch,
        _ => Step::Minor,
    };
    Change::new(kind, step, message).breaking(new_readers)
}

#[derive(Default)]
struct Comparison {
    /// A named type's changes are given where it first appears.
    seen: HashSet<[Identity; 2]>,
}

impl Comparison {
    fn values(&mut self, old: Schema, new: Schema, depth: usize) -> Vec<Change> {
        /// Records that refer to each other can be chained without end.
        const DEEPEST: usize = 200;
        if depth > DEEPEST {
            return vec![Change::undecided("types are nested too deeply")];
        }
        let [before, after] = [old, new].map(|side| Type::of(side).branches());
        let mut changes = Vec::new();
        let mut paired = 0;
        for one in &before {
            let same_name = after
                .iter()
                .find(|other| other.matches(*one) && other.full_name() == one.full_name());
            let alike = after.iter().find(|other| other.matches(*one) || one.matches(**other));
            // A lone record that is renamed is still worth comparing.
            let lone = after.first().filter(|other| {
                before.len() == 1 && after.len() == 1 && other.kind() == one.kind()
            });
            if let Some(other) = same_name.or(alike).or(lone) {
                paired += usize::from(one.words() == other.words());
                changes.extend(self.inside(*one, *other, depth + 1));
            }
        }
        // An old reader may also take a new branch for one of its own, by an alias.
        for other in after.iter().filter(|other| !other.full_name().is_empty()) {
            if let Some(one) = before.iter().find(|one| one.matches(*other)) {
                changes.extend(self.inside(*one, *other, depth + 1));
            }
        }
        if paired < before.len().max(after.len()) {
            changes.insert(0, retyped(&before, &after));
        }
        changes
    }

    /// For two types of one kind.
    fn inside(&mut self, old: Type, new: Type, depth: usize) -> Vec<Change> {
        if !self.seen.insert([old.0.identity(), new.0.identity()]) {
            return Vec::new();
        }
        let inner = |key| old.0.get(key).zip(new.0.get(key));
        let mut changes = match old.kind() {
            "record" => self.fields(old, new, depth),
            "enum" => symbols(old, new),
            "array" | "map" => {
                let pair = inner("items").or(inner("additionalProperties"));
                return pair.map(|(old, new)| self.values(old, new, depth)).unwrap_or_default();
            }
            "fixed"
                if old.0.value[TYPE_NAME] != new.0.value[TYPE_NAME]
                    || old.0.value[AVRO]["size"] != new.0.value[AVRO]["size"] =>
            {
                let [before, after] = [old, new].map(|side| literal(&side.0.value[TYPE_NAME]));
                vec![change(
                    Kind::TypeChanged,
                    format!("type changed from {before} to {after}"),
                    [true, true],
                )]
            }
            "fixed" => Vec::new(),
            _ => return Vec::new(),
        };
        if old.full_name() != new.full_name() && old.words() == new.words() {
            let (from, to) = (old.full_name(), new.full_name());
            let message =
                format!("moved from {from} to {to}; Avro allows that, but some libraries do not");
            changes.push(Change::new(Kind::Annotation, Step::Patch, message));
        }
        changes.extend(annotations(old.0, new.0));
        changes
    }

    fn fields(&mut self, old: Type, new: Type, depth: usize) -> Vec<Change> {
        let [before, after] = [old, new]
            .map(|side| side.0.entries("properties").collect::<indexmap::IndexMap<_, _>>());
        let lacks_default = |field: Schema| field.value.get("default").is_none();
        let (mut changes, mut kept) = (Vec::new(), HashSet::new());
        for (name, field) in &after {
            let by_new_alias = aliases(*field).find_map(|alias| before.get_key_value(alias));
            let by_old_alias =
                || before.iter().find(|(_, other)| aliases(**other).any(|alias| alias == *name));
            let Some((old_name, old_field)) =
                before.get_key_value(name).or(by_new_alias).or_else(by_old_alias)
            else {
                let message = if lacks_default(*field) {
                    "added without a default, so old data cannot be read"
                } else {
                    "added, with a default"
                };
                changes.push(
                    change(Kind::FieldAdded, message.to_owned(), [false, lacks_default(*field)])
                        .inside(name),
                );
                continue;
            };
            kept.insert(*old_name);
            let mut own = self.values(*old_field, *field, depth);
            if old_name != name {
                let finds =
                    |reader: Schema, written: &str| aliases(reader).any(|alias| alias == written);
                let breaks = [
                    !finds(*old_field, name) && lacks_default(*old_field),
                    !finds(*field, old_name) && lacks_default(*field),
                ];
                let remark =
                    if breaks[0] { "; old readers have no such alias, and no default" } else { "" };
                own.insert(
                    0,
                    change(
                        Kind::FieldRenamed,
                        format!("renamed from `{old_name}` by an alias{remark}"),
                        breaks,
                    ),
                );
            }
            let mut remarks = annotations(*old_field, *field);
            remarks.retain(|remark| !own.contains(remark));
            own.extend(remarks);
            changes.extend(own.iter().map(|one| one.inside(name)));
        }
        for (name, field) in before.iter().filter(|(name, _)| !kept.contains(**name)) {
            let message = if lacks_default(*field) {
                "removed, and old readers have no default for it"
            } else {
                "removed; old readers use its default"
            };
            changes.push(
                change(Kind::FieldRemoved, message.to_owned(), [lacks_default(*field), false])
                    .inside(name),
            );
        }
        changes
    }
}

fn retyped(before: &[Type], after: &[Type]) -> Change {
    let fails = |readers: &[Type], writers: &[Type]| {
        writers.iter().any(|writer| !readers.iter().any(|reader| reader.reads(*writer)))
    };
    let [from, to] = [before, after]
        .map(|side| side.iter().map(|one| one.words()).collect::<Vec<_>>().join(" or "));
    let is_logical = |one: &&Type| one.full_name().is_empty() && one.words() != one.kind();
    // Avro reads `timestamp-micros` as `timestamp-millis` without a word, and gets another time.
    let is_misread = before.iter().filter(is_logical).any(|one| {
        after
            .iter()
            .filter(is_logical)
            .any(|other| other.kind() == one.kind() && other.words() != one.words())
    });
    let breaks = [fails(before, after) || is_misread, fails(after, before) || is_misread];
    let remark = match breaks {
        _ if is_misread => "; the same data would mean something else",
        [true, false] => "; old data can be read, but old readers cannot read the new",
        _ => "",
    };
    let kind = if breaks == [false, true] { Kind::ValuesNarrowed } else { Kind::TypeChanged };
    change(kind, format!("type changed from {from} to {to}{remark}"), breaks)
}

fn symbols(old: Type, new: Type) -> Vec<Change> {
    let only_in = |own: Type, other: Type| {
        let others: HashSet<_> = other.0.list("enum").map(|symbol| symbol.value).collect();
        let own =
            own.0.list("enum").map(|symbol| symbol.value).filter(|symbol| !others.contains(symbol));
        Some(own.map(literal).collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())
    };
    let remark = |reader: Type, who: &str| match &reader.0.value["x-unknown-symbols"] {
        Value::String(default) => (format!("; {who} readers take them for {default}"), false),
        _ => (format!("; {who} readers have no default for them"), true),
    };
    let added = only_in(new, old).map(|list| {
        let (remark, breaks) = remark(old, "old");
        change(Kind::ValuesWidened, format!("symbols added: {list}{remark}"), [breaks, false])
    });
    let removed = only_in(old, new).map(|list| {
        let (remark, breaks) = remark(new, "new");
        change(Kind::ValuesNarrowed, format!("symbols removed: {list}{remark}"), [false, breaks])
    });
    added.into_iter().chain(removed).collect()
}

/// The changes that do not bear on reading the other version's data.
fn annotations(old: Schema, new: Schema) -> Vec<Change> {
    let mut changes = Vec::from_iter(
        (old.value["description"] != new.value["description"]).then(Change::reworded),
    );
    for (key, words) in [
        ("default", "default"),
        ("x-unknown-symbols", "default symbol"),
        ("x-aliases", "aliases"),
        ("deprecated", "deprecated"),
    ] {
        let message = match (old.value.get(key), new.value.get(key)) {
            (Some(before), Some(after)) if before != after => {
                format!("{words} changed from {} to {}", literal(before), literal(after))
            }
            (None, Some(after)) => format!("{words} added: {}", literal(after)),
            (Some(_), None) => format!("{words} removed"),
            _ => continue,
        };
        changes.push(Change::new(Kind::Annotation, Step::Patch, message));
    }
    changes
}
