//! Compares each service's own copy of a message with the copy that it had before.
//!
//! Messages with the same schemas are one type, and so are those whose payload is one file. But each
//! copy has its own content type, bindings and prose, and an edit to any of them must be seen.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use super::comparison::Comparison;
use super::contracts::within;
use super::differ::Differ;
use super::messages::MessageCopy;
use super::pairs::Pairs;
use super::services::ServiceAt;
use crate::model::change::{Change, OldNew, Side};
use crate::model::{Catalog, ChannelData, Definition, DefinitionId, Direction, MessageId};

/// The pairs of copies to compare, under the two definitions that they are copies of.
#[derive(Default)]
pub(super) struct CopyPairs<'a> {
    by_definitions: IndexMap<OldNew<DefinitionId>, Vec<CopyPair<'a>>>,
    /// These are the definitions of the new copies.
    new_definitions: HashSet<DefinitionId>,
}

struct CopyPair<'a> {
    copies: OldNew<MessageCopy<'a>>,
    /// This is the name of the service that has the copies, if one does.
    service: Option<&'a str>,
}

/// One place where a service names a message.
#[derive(Clone, Copy)]
struct Use<'a> {
    id: MessageId,
    copy: MessageCopy<'a>,
    channel: Option<&'a ChannelData>,
    /// This is None in a channel's list of messages.
    direction: Option<Direction>,
}

/// What a use is known by. A document may have several messages of one name in one place.
#[derive(PartialEq, Eq, Hash)]
struct Place<'a> {
    name: &'a str,
    pattern: Option<String>,
    direction: Option<Direction>,
}

impl<'a> Use<'a> {
    fn name(self) -> &'a str {
        self.copy.definition.of().message_name()
    }

    fn place(self) -> Place<'a> {
        Place {
            name: self.name(),
            pattern: self.channel.map(ChannelData::pattern),
            direction: self.direction,
        }
    }

    /// Returns a key that tells messages of one name apart.
    fn type_key(self) -> String {
        self.copy.definition.of().data().stable_key()
    }
}

/// These methods find the pairs.
impl<'a> CopyPairs<'a> {
    /// Adds the messages that two versions of a service both have.
    pub(super) fn add_service(&mut self, services: OldNew<ServiceAt<'a>>) {
        let uses = Pairs::new(services.map(uses_in))
            .by(|one| (one.place(), one.type_key(), one.copy.content_type))
            .by(|one| (one.place(), one.type_key()))
            .by(Use::place)
            .by(|one| (one.name(), one.direction))
            .by(Use::name);

        let service = Some(services.new.service.name());
        let mut seen = HashSet::new();
        for pair in with_namesakes(uses) {
            if seen.insert(pair.map(|one| one.id)) {
                self.add(CopyPair { copies: pair.map(|one| one.copy), service });
            }
        }
    }

    /// Adds the messages that no service uses, and that are in the same file in both catalogs.
    pub(super) fn add_unused(&mut self, catalogs: OldNew<&'a Catalog>) {
        let unused = Pairs::new(catalogs.map(unused_copies))
            .by(|copy| (&copy.message.name, copy.path(), copy.definition.of().data().stable_key()));
        for copies in unused.paired {
            self.add(CopyPair { copies, service: None });
        }
    }

    /// Adds the messages that define two versions, unless a copy of the new one has been paired.
    pub(super) fn add_if_unpaired(&mut self, definitions: OldNew<Definition<'a>>) {
        if !self.new_definitions.contains(&definitions.new.id)
            && let Some(copies) = definitions.map(MessageCopy::defining).transpose()
        {
            self.add(CopyPair { copies, service: None });
        }
    }

    fn add(&mut self, pair: CopyPair<'a>) {
        let ids = pair.copies.map(|copy| copy.definition.id);
        self.new_definitions.insert(ids.new);
        self.by_definitions.entry(ids).or_default().push(pair);
    }
}

/// Returns the pairs of `uses`. A message that only one version has is paired too, with a namesake in
/// its place, because the lists of names that the services are compared by do not show it.
fn with_namesakes(uses: Pairs<Use<'_>>) -> Vec<OldNew<Use<'_>>> {
    let Pairs { mut paired, unpaired } = uses;

    let mut namesakes = Vec::new();
    for side in Side::BOTH {
        let mut by_place = HashMap::<Place, Vec<OldNew<Use>>>::new();
        for pair in &paired {
            by_place.entry(pair[side].place()).or_default().push(*pair);
        }

        for &one in &unpaired[side] {
            let Some(in_place) = by_place.get(&one.place()) else { continue };
            if in_place.iter().all(|pair| pair[side].id != one.id) {
                let mut pair = in_place[0];
                pair[side] = one;
                namesakes.push(pair);
            }
        }
    }

    paired.extend(namesakes);
    paired
}

fn uses_in(at: ServiceAt<'_>) -> Vec<Use<'_>> {
    let mut uses = Vec::new();
    for action in &at.version.actions {
        let channel = at.channel_of(action);
        uses.extend(uses_of(&action.messages, at, channel, Some(action.direction)));
    }
    for channel in &at.version.channels {
        uses.extend(uses_of(&channel.messages, at, Some(channel), None));
    }
    uses
}

fn uses_of<'a>(
    ids: &[MessageId],
    at: ServiceAt<'a>,
    channel: Option<&'a ChannelData>,
    direction: Option<Direction>,
) -> Vec<Use<'a>> {
    let mut uses = Vec::new();
    for &id in ids {
        let Some(mut copy) = MessageCopy::with_id(id, at.catalog()) else { continue };
        copy.content_type = at.version.content_type_of(copy.message);
        uses.push(Use { id, copy, channel, direction });
    }
    uses
}

fn unused_copies(catalog: &Catalog) -> Vec<MessageCopy<'_>> {
    let mut used = HashSet::<MessageId>::new();
    for version in catalog.services().flat_map(|service| service.versions()) {
        used.extend(version.actions.iter().flat_map(|action| &action.messages));
        used.extend(version.channels.iter().flat_map(|channel| &channel.messages));
    }

    let ids = (0..catalog.messaging.copies.len()).map(MessageId);
    ids.filter(|id| !used.contains(id)).filter_map(|id| MessageCopy::with_id(id, catalog)).collect()
}

/// Identifies the two sides of a comparison, whichever catalog the old one is from.
#[derive(PartialEq, Eq, Hash)]
struct Sides {
    old_type: String,
    old_version: String,
    new: DefinitionId,
}

impl Sides {
    fn new(old: Definition, new: Definition) -> Sides {
        let old_type = old.of().data().stable_key();
        Sides { old_type, old_version: old.version().to_string(), new: new.id }
    }
}

/// This method compares the pairs.
impl<'a> CopyPairs<'a> {
    /// Adds each change that `comparisons` do not have yet to the one between the same two
    /// versions, or else to a new one.
    pub(super) fn add_changes_to(self, comparisons: &mut Vec<Comparison<'a>>, differ: &mut Differ) {
        let mut indices = HashMap::new();
        for (index, comparison) in comparisons.iter().enumerate() {
            if let (Some(old), Some(new)) = (comparison.old, comparison.new) {
                indices.insert(Sides::new(old, new), index);
            }
        }

        for pairs in self.by_definitions.into_values() {
            let OldNew { old, new } = pairs[0].copies.map(|copy| copy.definition);
            let existing = indices.get(&Sides::new(old, new)).map(|&index| &mut comparisons[index]);

            let listed = existing.as_ref().map_or(&[][..], |comparison| &comparison.changes);
            let changes = unlisted_changes(&pairs, listed, differ);
            match existing {
                // A message is no part of the released file that its payload is in.
                Some(comparison) if !comparison.is_of_release => {
                    comparison.changes.extend(changes);
                    comparison.changes.sort_by_key(|change| Reverse(change.step));
                }
                _ if changes.is_empty() => {}
                _ => comparisons.push(Comparison::with_changes(old, new, changes)),
            }
        }
    }
}

/// A change to the copies that some services have.
struct CopyChange<'a> {
    change: Change,
    services: BTreeSet<Option<&'a str>>,
}

/// Returns the changes between `pairs`, which are copies of the same two definitions, apart from
/// those that are `listed`. A change that only some of the services have made names those.
fn unlisted_changes(pairs: &[CopyPair], listed: &[Change], differ: &mut Differ) -> Vec<Change> {
    let OldNew { old, new } = pairs[0].copies.map(|copy| copy.definition);
    if !old.is_fully_read() && !listed.is_empty() {
        return Vec::new();
    }

    let mut known: HashSet<_> = listed.iter().map(Change::dedup_key).collect();
    let mut changes = differ.compare_types(old, new);
    changes.retain(|change| known.insert(change.dedup_key()));

    // Two edits may read the same if their values are cut short.
    let mut by_key = IndexMap::new();
    for pair in pairs {
        for change in differ.compare_copies(pair.copies) {
            if !known.contains(&change.dedup_key()) {
                let key = (change.dedup_key(), change.edit);
                let first = CopyChange { change, services: BTreeSet::new() };
                by_key.entry(key).or_insert(first).services.insert(pair.service);
            }
        }
    }

    let all_services: BTreeSet<_> = pairs.iter().map(|pair| pair.service).collect();
    for CopyChange { change, services } in by_key.into_values() {
        let names = Vec::from_iter(services.iter().flatten().copied()).join(", ");
        if services == all_services || names.is_empty() {
            changes.push(change);
        } else {
            changes.push(within(change, &names, &names));
        }
    }
    changes.sort_by_key(|change| Reverse(change.step));
    changes
}
