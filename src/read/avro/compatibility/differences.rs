//! Walks two versions of an Avro schema side by side, and lists every difference between them.
//!
//! The walk pairs branches and fields as the resolution does, for the readers of either version. So
//! it comes to each place where a reader fails, and gives that verdict to the change there.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::MAX_DEPTH;
use super::changes::{self, Breaks, compare_attributes};
use super::resolution::{Cause, Pair, Resolution, match_branches, written_field};
use super::types::{AvroType, Field, Fields};
use crate::model::change::{Change, OldNew, SchemaPart, Side, Step};
use crate::read::avro::attributes::Holder;
use crate::schema::Identity;

/// The two versions of one type.
type Versions<'a> = OldNew<AvroType<'a>>;

/// Returns the changes from the old schema to the new one.
pub(super) fn list(schemas: Versions) -> Vec<Change> {
    let resolutions = OldNew::from_fn(|reader| Resolution::of(read_by(reader, schemas)));
    let mut walk = Walk { resolutions: &resolutions, seen: HashSet::new() };
    let mut changes = walk.compare(schemas, 0);

    // The walk has a limit of depth, and the resolution has none.
    let unlisted = Breaks {
        old: resolutions.old.fails() && Step::of(&changes) < Step::Major,
        new: resolutions.new.fails() && !changes.iter().any(|change| change.breaks_producers),
    };
    if unlisted.old || unlisted.new {
        changes.push(changes::too_deep_to_list(unlisted));
    }
    changes
}

/// Returns the two versions with the one on the side `reader` as the reader.
fn read_by(reader: Side, types: Versions<'_>) -> Pair<'_> {
    Pair { reader: types[reader], writer: types[reader.opposite()] }
}

struct Walk<'r, 'a> {
    /// For each side, the resolution in which it is the reader.
    resolutions: &'r OldNew<Resolution<'a>>,
    /// The pairs of definitions that have been compared. The changes to a named type are given only
    /// where it first appears, which also ends a recursion.
    seen: HashSet<OldNew<Identity>>,
}

impl<'a> Walk<'_, 'a> {
    /// Compares two types branch by branch. A type that is no union counts as a single branch.
    fn compare(&mut self, types: Versions<'a>, depth: usize) -> Vec<Change> {
        if depth > MAX_DEPTH {
            return vec![Change::undecided("types are nested too deeply").editing("depth", (), ())];
        }
        let namesakes = namesakes(types);
        let labels = types.map(|version| changes::branch_labels(version, &namesakes));

        let mut changes = Vec::from_iter(changes::compare_branches(
            labels.as_ref(),
            self.breaks(types, Cause::NoMatch),
            self.breaks(types, Cause::OtherLogicalType),
        ));
        changes.extend(compare_attributes(Holder::Wrapper, types.map(AvroType::as_union)));

        // The fields of all branches share one path, so a change has to say which branch it is in.
        let pairs = paired_branches(types);
        let has_several_named = pairs.iter().filter(|pair| pair.new.is_named()).count() > 1;
        for pair in pairs {
            let mut inner = self.compare_branch(pair, &namesakes, depth + 1);
            if has_several_named && pair.new.is_named() {
                let name = changes::name_of_branch(pair, &namesakes);
                inner =
                    inner.into_iter().map(|one| one.in_part(SchemaPart::Branch(&name))).collect();
            }
            changes.extend(inner);
        }
        changes
    }

    /// Compares two types that are no unions, and of which one can stand for the other.
    fn compare_branch(
        &mut self,
        types: Versions<'a>,
        namesakes: &HashSet<&str>,
        depth: usize,
    ) -> Vec<Change> {
        let mut changes = compare_attributes(Holder::Wrapper, types.map(|one| Some(one.usage)));
        if !self.seen.insert(types.map(|version| version.definition.identity())) {
            return changes;
        }

        match types.old.kind() {
            "record" => changes.extend(self.compare_records(types, depth)),
            "enum" => {
                let breaks = self.breaks(types, Cause::UnknownSymbols);
                changes.extend(changes::compare_symbols(types, breaks));
            }
            _ => {
                if let Some(elements) = types.map(AvroType::elements).transpose() {
                    changes.extend(self.compare(elements, depth));
                }
            }
        }

        // A namesake is labelled with its full name, so its move is listed as a change of branches.
        let name = types.old.short_name();
        let full_names = types.map(AvroType::full_name);
        if full_names.differs() && name == types.new.short_name() && !namesakes.contains(name) {
            changes.push(changes::moved(full_names));
        }
        changes.extend(compare_attributes(Holder::Type, types.map(|one| Some(one.definition))));
        changes
    }

    fn compare_records(&mut self, records: Versions<'a>, depth: usize) -> Vec<Change> {
        let fields = records.map(AvroType::fields);
        let predecessors = predecessors(fields.as_ref());

        let mut changes = Vec::new();
        for (name, old_names) in &predecessors {
            let new = fields.new[name];
            if old_names.is_empty() {
                changes.push(changes::field_added(new, self.misses(Side::New, records, new)));
            }
            for old_name in old_names {
                let pair = OldNew { old: fields.old[old_name], new };
                let inner = self.compare_fields(records, pair, depth);
                changes.extend(inner.into_iter().map(|change| change.inside(name)));
            }
        }

        let kept: HashSet<_> = predecessors.values().flatten().collect();
        for &old in fields.old.values().filter(|field| !kept.contains(&field.name)) {
            changes.push(changes::field_removed(old, self.misses(Side::Old, records, old)));
        }

        // A field that was renamed has its place under its old name.
        let new_order = predecessors
            .iter()
            .filter_map(|(name, old_names)| old_names.get(name).or(old_names.first()).copied());
        let names = OldNew { old: fields.old.keys().copied().collect(), new: new_order.collect() };
        changes.extend(changes::compare_order("fields", names.as_ref()));
        changes
    }

    /// Compares the two versions of one field. The paths of the changes start inside the field.
    fn compare_fields(
        &mut self,
        records: Versions<'a>,
        fields: OldNew<Field<'a>>,
        depth: usize,
    ) -> Vec<Change> {
        let mut changes = Vec::new();
        if fields.old.name != fields.new.name {
            let breaks = Breaks::from_fn(|reader| self.misses(reader, records, fields[reader]));
            changes.push(changes::field_renamed(fields.map(|field| field.name), breaks));
        }
        changes.extend(self.compare(fields.map(Field::avro_type), depth));

        // A field and its type have the same path, and both may have a new `doc`.
        for change in compare_attributes(Holder::Field, fields.map(|field| Some(field.schema))) {
            if !changes.contains(&change) {
                changes.push(change);
            }
        }
        changes
    }

    /// Returns which readers fail at `types` for `cause`.
    fn breaks(&self, types: Versions<'a>, cause: Cause<'a>) -> Breaks {
        Breaks::from_fn(|reader| self.resolutions[reader].fails_at(read_by(reader, types), cause))
    }

    /// Returns whether the reader on one side fails because the other does not write its `field`.
    fn misses(&self, reader: Side, records: Versions<'a>, field: Field<'a>) -> bool {
        self.breaks(records, Cause::MissingField(field.name))[reader]
    }
}

/// Returns each pair of branches of which a reader of either version resolves one with the other.
fn paired_branches(types: Versions<'_>) -> Vec<Versions<'_>> {
    let mut pairs = Vec::new();
    for Pair { reader, writer } in match_branches(read_by(Side::New, types)).pairs {
        pairs.push(OldNew { old: writer, new: reader });
    }
    for Pair { reader, writer } in match_branches(read_by(Side::Old, types)).pairs {
        pairs.push(OldNew { old: reader, new: writer });
    }

    let mut seen = HashSet::new();
    pairs.retain(|pair| seen.insert(pair.map(|branch| branch.usage.identity())));
    pairs
}

/// Returns the short names that several branches of one version have.
fn namesakes(types: Versions<'_>) -> HashSet<&str> {
    let mut namesakes = HashSet::new();
    for version in types {
        let mut seen = HashSet::new();
        for branch in version.branches() {
            if branch.is_named() && !seen.insert(branch.short_name()) {
                namesakes.insert(branch.short_name());
            }
        }
    }
    namesakes
}

/// For the name of each new field, returns the names of the old fields that it reads or is read by.
/// There can be several, because each version has its own aliases.
fn predecessors<'a>(fields: OldNew<&Fields<'a>>) -> IndexMap<&'a str, IndexSet<&'a str>> {
    let mut predecessors = IndexMap::new();
    for &new in fields.new.values() {
        let written = written_field(new, fields.old).map(|old| old.name);
        predecessors.insert(new.name, IndexSet::from_iter(written));
    }
    for &old in fields.old.values() {
        if let Some(new) = written_field(old, fields.new) {
            predecessors[new.name].insert(old.name);
        }
    }
    predecessors
}
