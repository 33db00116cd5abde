//! This file converts a lock file in format 1, which stored the field numbers of each message by
//! the message's name. The current format stores them by a `StableKey`, which survives a renaming.
//!
//! The release that wrote that format told clashing names apart by a counter, as in `Closed` and
//! `Closed_2`. A file that has been added since may have shifted those counters, so a name alone
//! cannot be trusted. Among the messages of one base name, each is recognised by its fields.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Entry, FORMAT, Lock, Numbers, Scope};
use crate::export::code::StableKey;

/// How well the numbers in format 1 must fit a message for it to take them.
#[derive(Clone, Copy)]
pub(in crate::export::protobuf) enum Matching {
    /// They must cover every field that the message has.
    AllFields,
    /// They must cover one of its fields, or be stored under its exact name.
    BestFit,
}

/// How well the numbers that are stored under `name` fit a message. The greatest fit is the best,
/// and the fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit<'n> {
    shared_fields: usize,
    has_same_name: bool,
    stored_fields: Reverse<usize>,
    name: &'n str,
}

/// The current key of each entry of a message, by its key in format 1 without any counter.
type CurrentKeys<'e> = BTreeMap<String, &'e String>;

impl Lock {
    pub(in crate::export::protobuf) fn needs_migration(&self) -> bool {
        self.unmigrated.is_some()
    }

    /// Finds the numbers that format 1 has for the message `name`, and stores them under `key`.
    pub(in crate::export::protobuf) fn migrate(
        &mut self,
        name: &str,
        key: &StableKey,
        entries: &[Entry],
        matching: Matching,
    ) {
        let versions = self.messages.get(&key.place);
        if versions.is_some_and(|versions| versions.contains_key(&key.version)) {
            return;
        }
        let Some(unmigrated) = &mut self.unmigrated else { return };

        let mut current_keys = CurrentKeys::new();
        for entry in entries {
            current_keys.entry(key_without_counter(&entry.format_1_key)).or_insert(&entry.key);
        }

        let Some(stored_name) = best_match(unmigrated, name, &current_keys, matching) else {
            return;
        };
        let stored = unmigrated.remove(&stored_name).unwrap_or_default();
        self.insert(key, name, with_current_keys(stored, entries, &current_keys));
    }

    /// Ends the migration. The numbers that no message took are kept, in case theirs comes back.
    pub(in crate::export::protobuf) fn finish_migration(&mut self) {
        for (name, numbers) in self.unmigrated.take().unwrap_or_default() {
            self.insert(&StableKey::from_name(&name), &name, numbers);
        }
        self.format = FORMAT;
    }

    fn insert(&mut self, key: &StableKey, name: &str, numbers: Numbers) {
        let scope = Scope { name: name.to_owned(), numbers, names: BTreeMap::new() };
        self.messages.entry(key.place.clone()).or_default().insert(key.version.clone(), scope);
    }
}

/// Returns the name under which format 1 stores the numbers that best fit the message `name`.
fn best_match(
    unmigrated: &BTreeMap<String, Numbers>,
    name: &str,
    current_keys: &CurrentKeys,
    matching: Matching,
) -> Option<String> {
    let base_name = without_counter(name);
    let candidates = unmigrated
        .range(base_name.to_owned()..)
        .take_while(|(stored_name, _)| stored_name.starts_with(base_name))
        .filter(|(stored_name, _)| without_counter(stored_name) == base_name);

    let mut fits = Vec::new();
    for (stored_name, numbers) in candidates {
        let shared =
            numbers.keys().filter(|key| current_keys.contains_key(&key_without_counter(key)));
        let fit = Fit {
            shared_fields: shared.count().min(current_keys.len()),
            has_same_name: stored_name == name,
            stored_fields: Reverse(numbers.len()),
            name: stored_name,
        };

        let is_related = fit.shared_fields > 0 || fit.has_same_name;
        let covers_enough = match matching {
            Matching::AllFields => fit.shared_fields == current_keys.len(),
            Matching::BestFit => true,
        };
        if is_related && covers_enough {
            fits.push(fit);
        }
    }
    fits.into_iter().max().map(|fit| fit.name.to_owned())
}

/// Returns the `stored` numbers under the current keys of `entries`, in order of number. A number
/// that belongs to no entry keeps its old key, and so stays reserved.
fn with_current_keys(stored: Numbers, entries: &[Entry], current_keys: &CurrentKeys) -> Numbers {
    let mut numbers = Numbers::new();

    // A key that is still in use goes before one that differs from it only by a counter.
    let mut inexact = Vec::new();
    for (old_key, number) in stored {
        match entries.iter().find(|entry| entry.format_1_key == old_key) {
            Some(entry) => insert_number(&mut numbers, Some(&entry.key), old_key, number),
            None => inexact.push((old_key, number)),
        }
    }

    // Among the keys that match only without their counters, the one that was stored last goes
    // first.
    for (old_key, number) in inexact.into_iter().rev() {
        let new_key = current_keys.get(&key_without_counter(&old_key)).copied();
        insert_number(&mut numbers, new_key, old_key, number);
    }

    numbers.sort_by_cached_key(|_, number| *number);
    numbers
}

/// Stores `number` under `new_key` if there is one and it is free, and else under `old_key`.
fn insert_number(numbers: &mut Numbers, new_key: Option<&String>, old_key: String, number: u32) {
    let key = match new_key {
        Some(new_key) if !numbers.contains_key(new_key) => new_key.clone(),
        _ => old_key,
    };
    numbers.insert(key, number);
}

/// Returns `Closed` for `Closed_2`.
fn without_counter(name: &str) -> &str {
    match name.rsplit_once('_') {
        Some((base_name, counter)) if counter.parse::<u32>().is_ok() => base_name,
        _ => name,
    }
}

/// Returns a field's key in format 1 without the counter in its type: `Closed door` for
/// `Closed_2 door`.
fn key_without_counter(key: &str) -> String {
    let Some((ty, field)) = key.rsplit_once(' ') else { return key.to_owned() };
    format!("{} {field}", without_counter(ty.trim_end_matches('>')))
}
