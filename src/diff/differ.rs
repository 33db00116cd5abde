//! Compares two versions of a type: their schemas, their message details such as headers, their
//! link types, their deprecation and their abbreviation.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use rustc_hash::FxHashMap;

use super::cache::DiffCache;
use super::messages::MessageCopy;
use super::schemas::{Context, SchemaDiffer, SubsetProofs};
use super::{links, messages, wire_names};
use crate::model::Definition;
use crate::model::change::{Change, ChangeKind, OldNew, ProofStatus, Step, Subject};
use crate::schema::{Draft, Schema, ScopedSchemaId, Shape, knows_format};

/// Compares any number of pairs of versions, on one thread.
///
/// Each answer is the same as a new `Differ` would give. That is because each entry of the caches
/// below depends only on its key, and the rest of the state is in a `SchemaDiffer` that is made for
/// one comparison.
#[derive(Default)]
pub(crate) struct Differ {
    cache: DiffCache,
    proofs: SubsetProofs,
    /// The names of the formats that each schema uses, at any depth.
    format_names: FxHashMap<ScopedSchemaId, BTreeSet<String>>,
}

impl Differ {
    /// Returns a differ that shares its results with all others that are given the same cache.
    pub(crate) fn sharing(cache: &DiffCache) -> Differ {
        Differ {
            cache: cache.clone(),
            proofs: Default::default(),
            format_names: Default::default(),
        }
    }

    /// Returns the changes from `old` to `new`, with those that need the biggest version step
    /// first.
    pub(crate) fn compare(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        let mut changes = self.compare_types(old, new);
        if let Some(copies) = (OldNew { old, new }).map(MessageCopy::defining).transpose() {
            let known: HashSet<_> = changes.iter().map(Change::dedup_key).collect();
            let mut of_messages = self.compare_copies(copies);
            of_messages.retain(|change| !known.contains(&change.dedup_key()));
            changes.extend(of_messages);
            changes.sort_by_key(|change| Reverse(change.step));
        }
        changes
    }

    /// Does the same as [`compare`](Self::compare), but leaves out what a service's document says of
    /// the type's message, such as its headers.
    pub(crate) fn compare_types(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        if let Some(broken) = [old, new].into_iter().find(|side| side.is_broken()) {
            let version = broken.version().as_str();
            let change = Change::undecided(&format!("{version} has errors"));
            return vec![change.editing("errors", version, version)];
        }

        let definitions = OldNew { old, new };
        let mut changes = self.compare_payloads(definitions, definitions.map(Definition::schema));

        if let Some(change) = compare_deprecation(old, new) {
            // This one change stands for the changes to each of the keywords of deprecation.
            changes.retain(|other| !other.is_about_deprecation());
            changes.push(change);
        }

        let name_changes = wire_names::compare(old, new, &changes);
        if !name_changes.is_empty() {
            // These say name by name what has become of the list.
            changes.retain(|other| !other.is_about_event_types());
            changes.extend(name_changes);
        }

        changes.extend(links::compare(old, new));
        if old.data().abbreviation != new.data().abbreviation {
            changes.push(Change::reworded().inside("_abbrev"));
        }
        let drafts = definitions.map(|definition| definition.schema().draft().name());
        if drafts.differs() {
            let message = format!("now written in JSON Schema {}", drafts.new);
            let change = Change::new(ChangeKind::Annotation, Step::None, message);
            changes.push(change.editing("$schema", drafts.old, drafts.new));
        }

        changes.sort_by_key(|change| Reverse(change.step));
        changes
    }

    /// Returns the changes between two copies of messages. Those to a payload may repeat what
    /// [`compare_types`](Self::compare_types) finds for their definitions.
    pub(super) fn compare_copies(&mut self, copies: OldNew<MessageCopy>) -> Vec<Change> {
        let definitions = copies.map(|copy| copy.definition);
        if definitions.any(Definition::is_broken) || copies.any(MessageCopy::is_too_big) {
            return Vec::new();
        }

        let mut changes = Vec::new();
        if copies.any(|copy| copy.message.schema != copy.definition.data().schema) {
            changes = self.compare_payloads(definitions, copies.map(MessageCopy::schema));
        }
        if compare_deprecation(definitions.old, definitions.new).is_some() {
            changes.retain(|change| !change.is_about_deprecation());
        }

        let context = Context::of(definitions.old, definitions.new);
        let mut schemas = SchemaDiffer::new(context, &self.cache, &mut self.proofs);
        changes.extend(messages::compare(&mut schemas, copies));
        changes
    }

    /// Compares `schemas`, which are those of `definitions` or of copies of them.
    fn compare_payloads(
        &mut self,
        definitions: OldNew<Definition>,
        schemas: OldNew<Schema>,
    ) -> Vec<Change> {
        let OldNew { old, new } = definitions;

        // An input format such as Avro has its own rules of compatibility, which replace the
        // comparison of JSON Schemas.
        if let Some(rules) = old.compatibility_rules_with(new) {
            return rules.compare(schemas.old, schemas.new);
        }

        let format_change = self.compare_asserted_formats(old, new);
        let mut differ = SchemaDiffer::new(Context::of(old, new), &self.cache, &mut self.proofs);
        let shapes = schemas.map(Shape::of);
        let mut changes = differ.compare(&shapes.old, &shapes.new).to_vec();
        changes.extend(format_change);

        if definitions.all(|definition| definition.data().message.is_some()) {
            messages::correct_prose(shapes.as_ref(), &mut changes);
        }
        changes
    }

    /// Returns a change if validators check a `format` in only one of the two versions, because the
    /// versions are written in different drafts.
    fn compare_asserted_formats(&mut self, old: Definition, new: Definition) -> Option<Change> {
        let drafts = OldNew { old: old.asserted_formats(), new: new.asserted_formats() };
        if !drafts.differs() {
            return None;
        }

        // The later draft checks more formats, so the version that asserts the later draft is
        // searched for them.
        let schema = if drafts.old > drafts.new { old.schema() } else { new.schema() };
        let names =
            self.format_names.entry(schema.scoped_id()).or_insert_with(|| format_names(schema));
        if names.iter().all(|name| is_checked(name, drafts.old) == is_checked(name, drafts.new)) {
            return None;
        }

        let change = Change::undecided("validators check other formats in this draft");
        let names = drafts.map(|draft| draft.map(Draft::name));
        Some(change.editing("format", names.old, names.new).with_status(ProofStatus::Declared))
    }
}

/// Returns whether validators check `format`, given the draft whose formats they assert.
fn is_checked(format: &str, draft: Option<Draft>) -> bool {
    draft.is_some_and(|draft| knows_format(draft, format))
}

/// Returns the names of the formats in `root`, and in all that it refers to.
fn format_names(root: Schema) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    root.walk_with_targets(&mut |schema| {
        if let Some(name) = schema.rule("format").and_then(|format| format.value.as_str()) {
            names.insert(name.to_owned());
        }
    });
    names
}

/// Returns a change if the type has become deprecated, is so no longer, or is so in another way.
fn compare_deprecation(old: Definition, new: Definition) -> Option<Change> {
    let old_words = old.deprecation().map(|deprecation| deprecation.in_words());
    let new_words = new.deprecation().map(|deprecation| deprecation.in_words());
    if old_words == new_words {
        return None;
    }

    let message = match &new_words {
        Some(words) => format!("now {words}"),
        None => "no longer deprecated".to_owned(),
    };
    let change = Change::new(ChangeKind::Annotation, Step::None, message);
    Some(
        change
            .editing("deprecated", old_words.is_some(), new_words.is_some())
            .about(Subject::Deprecation),
    )
}
