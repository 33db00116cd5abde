//! The lock records the number that each Protobuf field and enum value has been given. The number
//! of a removed field stays reserved, and is not given to another field of that message.
//!
//! Numbers are stored by the `StableKey` of their message, which says where the message comes from:
//! its *place* is a type of the project and a part of that type, and it also has a version. The
//! numbers therefore stay the same when the message's name changes. That is format 2 of the file.
//! Format 1 stored them by name, and `migration.rs` converts it. `file.rs` reads and checks the
//! file.

mod file;
mod migration;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(super) use file::ProtobufLockFile;
pub(super) use migration::Matching;

use crate::export::code::{Declaration, StableKey};
use crate::model::Version;

/// The format that is written. Every later release must still read it, and the formats before it.
const FORMAT: u32 = 2;

/// The numbers of one message or enum, by the `key` of each [`Entry`].
type Numbers = IndexMap<String, u32>;

/// The content of the lock file. The serialised names are a part of its format.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Lock {
    format: u32,
    /// This holds each message and enum by the place of its `StableKey`, and then by the version.
    #[serde(default)]
    messages: BTreeMap<String, BTreeMap<String, Scope>>,
    /// This holds what a file in format 1 has, by name, until it is migrated.
    #[serde(rename = "numbers", skip_serializing)]
    unmigrated: Option<BTreeMap<String, Numbers>>,
    #[serde(skip)]
    has_new_numbers: bool,
}

/// One version of one message or enum, within which each number is unique.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Scope {
    /// The message or enum had this name when it was last written.
    name: String,
    /// This includes the numbers of the fields that have been removed.
    numbers: Numbers,
    /// Each number had this name when it was last written.
    #[serde(default)]
    names: BTreeMap<u32, String>,
}

/// A field or an enum value that needs a number.
pub(super) struct Entry<'n> {
    /// The lock knows it by this key. For an enum value, that is the value. For a field, it is
    /// `<type> <name>`, as in `string id`, so a field whose type changes counts as a new one.
    pub(super) key: String,
    /// Format 1 knew it by this key, in which a message's name stands for its type.
    pub(super) format_1_key: String,
    /// It has this name in the `.proto` file.
    pub(super) name: &'n str,
}

/// The numbers for one message or enum.
#[derive(Default)]
pub(super) struct Assignment {
    /// This has a number for each entry, in the order of the entries.
    pub(super) numbers: Vec<u32>,
    /// These numbers belong to entries that have been removed.
    pub(super) reserved_numbers: Vec<u32>,
    /// These are the names of those entries, unless another entry has the name now.
    pub(super) reserved_names: BTreeSet<String>,
}

impl Default for Lock {
    fn default() -> Self {
        Lock { format: FORMAT, messages: BTreeMap::new(), unmigrated: None, has_new_numbers: false }
    }
}

impl Lock {
    /// Returns whether a number has been handed out since the file was read.
    pub(super) fn has_new_numbers(&self) -> bool {
        self.has_new_numbers
    }

    /// Returns whether the two locks would be written differently.
    pub(super) fn differs_from(&self, other: &Lock) -> bool {
        self.format != other.format || self.messages != other.messages
    }

    /// Returns the numbers for the `entries` of the message or enum `name`, and gives the next free
    /// number to each entry that has none.
    ///
    /// Format 1 did not record the names of removed entries. `name_from_key` works one out.
    pub(super) fn assign(
        &mut self,
        name: &str,
        key: &StableKey,
        entries: &[Entry],
        name_from_key: &dyn Fn(&str) -> String,
    ) -> Assignment {
        let scope = self.scope_mut(key);
        scope.name = name.to_owned();

        let count_before = scope.numbers.len();
        let mut assignment = Assignment { numbers: scope.number(entries), ..Assignment::default() };
        let has_new_numbers = scope.numbers.len() > count_before;

        let in_use: HashSet<u32> = assignment.numbers.iter().copied().collect();
        for (key, number) in &scope.numbers {
            if in_use.contains(number) {
                continue;
            }
            assignment.reserved_numbers.push(*number);

            let name = scope.names.get(number).cloned().unwrap_or_else(|| name_from_key(key));
            if entries.iter().all(|entry| entry.name != name) {
                assignment.reserved_names.insert(name);
            }
        }

        self.has_new_numbers |= has_new_numbers;
        assignment
    }

    /// Returns the scope for `key`. A new version starts with the numbers of the version before
    /// it, or if there is none, with those of the newest.
    fn scope_mut(&mut self, key: &StableKey) -> &mut Scope {
        let versions = self.messages.entry(key.place.clone()).or_default();

        let mut inherited = Scope::default();
        if !versions.contains_key(&key.version) {
            let new_version = parse_version(&key.version);
            let predecessor = versions.iter().max_by_key(|(version, _)| {
                let version = parse_version(version);
                (version < new_version, version)
            });
            if let Some((_, scope)) = predecessor {
                inherited = scope.clone();
            }
        }
        versions.entry(key.version.clone()).or_insert(inherited)
    }

    /// Keeps the numbers of the types whose files have been moved.
    ///
    /// A declaration, which is the type that a message or an enum is made from, counts as moved if
    /// the lock does not know its place, but knows its name from a place that no longer exists.
    pub(super) fn follow_moves(&mut self, declarations: &[Declaration]) {
        let vacated_places = self.vacated_places_by_name(declarations);

        let mut moves = Vec::new();
        for declaration in declarations {
            let new_place = &declaration.stable_key.place;
            if !self.messages.contains_key(new_place)
                && let Some(old_place) = vacated_places.get(&declaration.name)
                && let Some(versions) = self.messages.remove(old_place)
            {
                self.messages.insert(new_place.clone(), versions);
                moves.push(Move {
                    old_type: format!("{{{old_place}}}"),
                    new_type: format!("{{{new_place}}}"),
                });
            }
        }

        // The key of a field names the place of its type, which may be one that has moved.
        for scope in self.messages.values_mut().flat_map(BTreeMap::values_mut) {
            let numbers = scope.numbers.drain(..);
            scope.numbers =
                numbers.map(|(key, number)| (after_moves(key, &moves), number)).collect();
        }
    }

    /// Returns each place that none of the `declarations` has, by the name of its message.
    fn vacated_places_by_name(&self, declarations: &[Declaration]) -> BTreeMap<String, String> {
        let current_places: HashSet<&str> =
            declarations.iter().map(|declaration| declaration.stable_key.place.as_str()).collect();

        let mut by_name = BTreeMap::new();
        for (place, versions) in &self.messages {
            if !current_places.contains(place.as_str()) {
                by_name.extend(versions.values().map(|scope| (scope.name.clone(), place.clone())));
            }
        }
        by_name
    }
}

impl Scope {
    /// Returns the number of each of `entries`, and records it with the entry's name.
    fn number(&mut self, entries: &[Entry]) -> Vec<u32> {
        let mut highest = self.numbers.values().copied().max().unwrap_or(0);

        let mut numbers = Vec::new();
        for entry in entries {
            let number = *self.numbers.entry(entry.key.clone()).or_insert_with(|| {
                highest = next_number(highest);
                highest
            });
            self.names.insert(number, entry.name.to_owned());
            numbers.push(number);
        }
        numbers
    }
}

/// A message that has moved. Each of its two places is in braces, as in the key of a field.
struct Move {
    old_type: String,
    new_type: String,
}

/// Returns the key that the field with this `key` has after the `moves`.
fn after_moves(mut key: String, moves: &[Move]) -> String {
    for Move { old_type, new_type } in moves {
        key = key.replace(old_type, new_type);
    }
    key
}

/// Returns the number after `number`. Protobuf keeps 19000 to 19999 for itself.
fn next_number(number: u32) -> u32 {
    if number == 18_999 { 20_000 } else { number + 1 }
}

fn parse_version(text: &str) -> Version {
    Version::parse(text).unwrap_or_else(Version::none)
}
