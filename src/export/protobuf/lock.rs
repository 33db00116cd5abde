//! The numbers that fields and enum values have been given. None is ever given to another.
//!
//! Format 2 files them by where each message comes from, so they stay when its name changes.
//! Format 1 filed them by name.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::export::code::Origin;
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::source::Document;

/// Every later release must still read this format, and those before it.
const FORMAT: u32 = 2;

/// By `type name` or by value. A field whose type changes is another field.
pub(super) type Numbers = IndexMap<String, u32>;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Scope {
    /// What the message or enum was called when it was last written.
    name: String,
    numbers: Numbers,
    /// What each number was called when it was last written.
    #[serde(default)]
    names: BTreeMap<u32, String>,
}

/// What a message or an enum no longer has.
#[derive(Default)]
pub(super) struct Retired {
    pub(super) numbers: Vec<u32>,
    pub(super) names: BTreeSet<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Lock {
    format: u32,
    /// By place, and then by version.
    #[serde(default)]
    messages: BTreeMap<String, BTreeMap<String, Scope>>,
    /// What a file in format 1 has, by name, until it is migrated.
    #[serde(rename = "numbers", skip_serializing)]
    by_name: Option<BTreeMap<String, Numbers>>,
    /// While migrating: whether a message may take numbers that were not for all of its fields.
    #[serde(skip)]
    pub(super) takes_changed_messages: bool,
    /// Whether it has numbers that its file lacks.
    #[serde(skip)]
    pub(crate) has_new_numbers: bool,
}

impl Default for Lock {
    fn default() -> Self {
        Lock {
            format: FORMAT,
            messages: BTreeMap::new(),
            by_name: None,
            takes_changed_messages: false,
            has_new_numbers: false,
        }
    }
}

impl PartialEq for Lock {
    fn eq(&self, other: &Lock) -> bool {
        (self.format, &self.messages) == (other.format, &other.messages)
    }
}

impl Lock {
    pub(crate) fn read(document: &Document) -> Result<Lock, Finding> {
        let is_sound = |numbers: &Numbers| {
            let distinct: BTreeSet<_> = numbers.values().collect();
            distinct.len() == numbers.len()
                && distinct.iter().all(|number| (1..1 << 29).contains(*number))
        };
        let is_newer =
            document.value["format"].as_u64().is_some_and(|format| format > FORMAT.into());
        let fault = match Lock::deserialize(&document.value) {
            _ if is_newer => "it is from a newer eventbook".to_owned(),
            Ok(lock)
                if document
                    .value
                    .get(if lock.format == 1 { "numbers" } else { "messages" })
                    .is_none() =>
            {
                "its numbers are missing".to_owned()
            }
            Ok(lock) if lock.all_numbers().all(is_sound) => return Ok(lock),
            Ok(_) => "a number in it is used twice, or is out of range".to_owned(),
            Err(error) => error.to_string(),
        };
        let finding = Finding::new(
            Code::InvalidDefinition,
            format!("this lock file cannot be used: {fault}"),
        );
        Err(document.mark(
            &document.value,
            finding.help("restore it from version control; without it, numbers would shift"),
        ))
    }

    fn all_numbers(&self) -> impl Iterator<Item = &Numbers> {
        let scopes = self.messages.values().flat_map(BTreeMap::values).map(|scope| &scope.numbers);
        scopes.chain(self.by_name.iter().flat_map(BTreeMap::values))
    }

    pub(super) fn is_by_name(&self) -> bool {
        self.by_name.is_some()
    }

    /// Files what format 1 has for `name` by its origin. `keys` pairs each old key with its new one.
    ///
    /// Namesakes were numbered in order, so a file that was added since has shifted their names. Each
    /// is known by its fields instead.
    pub(super) fn migrate(&mut self, name: &str, origin: &Origin, keys: &[(String, String)]) {
        let is_done =
            self.messages.get(&origin.place).is_some_and(|all| all.contains_key(&origin.version));
        if is_done {
            return;
        }
        let Some(all) = self.by_name.as_mut() else { return };
        let wanted: BTreeMap<_, _> =
            keys.iter().rev().map(|(old, new)| (unnumbered_types(old), new)).collect();
        let stem = unnumbered(name);
        let namesakes = all
            .range(stem.to_owned()..)
            .take_while(|(other, _)| other.starts_with(stem))
            .filter(|(other, _)| unnumbered(other) == stem);
        let rated = namesakes.map(|(other, numbers)| {
            let shared =
                numbers.keys().filter(|key| wanted.contains_key(&unnumbered_types(key))).count();
            (
                shared.min(wanted.len()),
                other == name,
                std::cmp::Reverse(numbers.len()),
                other.clone(),
            )
        });
        let least = if self.takes_changed_messages { 0 } else { wanted.len() };
        let best =
            rated.filter(|(shared, is_own, ..)| *shared >= least && (*shared > 0 || *is_own)).max();
        let Some(old) = best.and_then(|(.., other)| all.remove(&other)) else { return };
        let mut numbers = Numbers::new();
        // The key that is still in use comes before one that only a shifted name has retired.
        let (exact, others): (Vec<_>, Vec<_>) =
            old.into_iter().partition(|(key, _)| keys.iter().any(|(own, _)| own == key));
        for (key, number) in exact.into_iter().chain(others.into_iter().rev()) {
            let exact = keys.iter().find(|(own, _)| *own == key).map(|(_, new)| new);
            let new = exact
                .or(wanted.get(&unnumbered_types(&key)).copied())
                .filter(|new| !numbers.contains_key(*new));
            numbers.insert(new.cloned().unwrap_or(key), number);
        }
        numbers.sort_by_cached_key(|_, number| *number);
        self.insert(origin, Scope { name: name.to_owned(), numbers, ..Scope::default() });
    }

    /// Keeps the numbers of the messages that are gone, in case they come back.
    pub(super) fn finish_migration(&mut self) {
        for (name, numbers) in self.by_name.take().unwrap_or_default() {
            self.insert(&Origin::only_named(&name), Scope { name, numbers, ..Scope::default() });
        }
        self.format = FORMAT;
    }

    fn insert(&mut self, origin: &Origin, scope: Scope) {
        self.messages
            .entry(origin.place.clone())
            .or_default()
            .insert(origin.version.clone(), scope);
    }

    /// A message that has a new place, and the name of one whose place is gone, is that one moved.
    pub(super) fn follow_moves(&mut self, declared: &[(&str, &Origin)]) {
        let places: HashSet<_> = declared.iter().map(|(_, origin)| origin.place.as_str()).collect();
        let gone = self.messages.iter().filter(|(place, _)| !places.contains(place.as_str()));
        let gone = gone.flat_map(|(place, versions)| {
            versions.values().map(move |scope| (scope.name.clone(), place.clone()))
        });
        let gone: BTreeMap<_, _> = gone.collect();
        let mut moves = Vec::new();
        for (name, origin) in declared {
            if !self.messages.contains_key(&origin.place)
                && let Some((old, versions)) =
                    gone.get(*name).and_then(|old| self.messages.remove_entry(old))
            {
                self.messages.insert(origin.place.clone(), versions);
                moves.push((format!("{{{old}}}"), format!("{{{}}}", origin.place)));
            }
        }
        let rename = |key: String| moves.iter().fold(key, |key, (old, new)| key.replace(old, new));
        for scope in self.messages.values_mut().flat_map(BTreeMap::values_mut) {
            scope.numbers =
                scope.numbers.drain(..).map(|(key, number)| (rename(key), number)).collect();
        }
    }

    /// The number of each of `keys` in a message, and what is no longer in use. Each key comes with
    /// the name that is written for it. `guess` gives that for a key that format 1 had retired.
    /// A version that is new starts with the numbers of the one before it.
    pub(super) fn assign(
        &mut self,
        name: &str,
        origin: &Origin,
        keys: &[(String, &str)],
        guess: &dyn Fn(&str) -> String,
    ) -> (Vec<u32>, Retired) {
        let versions = self.messages.entry(origin.place.clone()).or_default();
        if !versions.contains_key(&origin.version) {
            let order = |text: &str| Version::parse(text).unwrap_or_else(Version::none);
            let own = order(&origin.version);
            let nearest =
                versions.iter().max_by_key(|(version, _)| (order(version) < own, order(version)));
            let inherited = nearest.map(|(_, scope)| scope.clone()).unwrap_or_default();
            versions.insert(origin.version.clone(), inherited);
        }
        let scope = versions.entry(origin.version.clone()).or_default();
        name.clone_into(&mut scope.name);
        let known = &mut scope.numbers;
        let before = known.len();
        let mut highest = known.values().copied().max().unwrap_or(0);
        let numbers = keys.iter().map(|(key, _)| {
            *known.entry(key.clone()).or_insert_with(|| {
                // Protobuf keeps 19000 to 19999 for itself.
                highest = if highest == 18_999 { 20_000 } else { highest + 1 };
                highest
            })
        });
        let numbers: Vec<_> = numbers.collect();
        self.has_new_numbers |= known.len() > before;
        scope.names.extend(
            numbers.iter().zip(keys).map(|(number, (_, name))| (*number, (*name).to_owned())),
        );
        let used: HashSet<_> = numbers.iter().collect();
        let mut retired = Retired::default();
        for (key, number) in known.iter().filter(|(_, number)| !used.contains(number)) {
            retired.numbers.push(*number);
            retired.names.insert(scope.names.get(number).cloned().unwrap_or_else(|| guess(key)));
        }
        retired.names.retain(|name| keys.iter().all(|(_, used)| used != name));
        (numbers, retired)
    }
}

/// `Closed` for `Closed_2`.
fn unnumbered(name: &str) -> &str {
    name.rsplit_once('_')
        .filter(|(_, number)| number.parse::<u32>().is_ok())
        .map_or(name, |(stem, _)| stem)
}

/// A key of format 1, without the number in the name of its type.
fn unnumbered_types(key: &str) -> String {
    let Some((ty, field)) = key.rsplit_once(' ') else { return key.to_owned() };
    format!("{} {field}", unnumbered(ty.trim_end_matches('>')))
}
