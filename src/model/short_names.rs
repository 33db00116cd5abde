//! This file shortens names by leaving out what they all have in common.
//!
//! Among `AcmeOrderPlacedEvent` and `AcmeParcelSentEvent`, the short names are `OrderPlaced` and
//! `ParcelSent`. Diagrams and menus show short names.

use super::{Kind, TypeData};
use crate::naming::words;

/// Returns the short name of each of `types`, whose unique names are `labels`.
pub(super) fn short_type_names(types: &[TypeData], labels: &[String]) -> Vec<String> {
    let declared_events = types.iter().filter(|ty| ty.kind == Kind::Event);
    let affixes = SharedAffixes::of(declared_events.map(|ty| ty.name.as_str()));

    let named_events = types.iter().filter(|ty| is_event_with_another_name(ty));
    let namespace = shared_namespace(named_events.filter_map(|ty| ty.title.as_deref()).collect());

    let mut short_names = Vec::with_capacity(types.len());
    for (ty, label) in types.iter().zip(labels) {
        // Declared events and their shared types have CamelCase names, which lose their common
        // first and last words. Other types may have a dotted name such as
        // `com.example.order.placed`, which loses its common namespace.
        let is_named_like_a_class =
            ty.title.is_none() && ty.kind != Kind::Plain && ty.other_names.is_empty();
        if is_named_like_a_class {
            short_names.push(affixes.strip_from(label));
        } else {
            let heading = ty.title.as_deref().unwrap_or(label);
            short_names.push(without_namespace(heading, namespace).to_owned());
        }
    }
    short_names
}

/// Returns whether a type is an event that has a known value for its type field, or another name
/// such as its full name in Avro.
fn is_event_with_another_name(ty: &TypeData) -> bool {
    ty.is_event && (!ty.latest().wire.names.is_empty() || !ty.other_names.is_empty())
}

/// Returns each of `names` without the first and last words that all of `events` share.
pub(crate) fn short_event_names(events: Vec<&str>, names: &[&str]) -> Vec<String> {
    let affixes = SharedAffixes::of(events);
    names.iter().map(|name| affixes.strip_from(name)).collect()
}

/// These are the words that some names all begin with, and those that they all end with.
#[derive(Default)]
struct SharedAffixes<'a> {
    prefix: Vec<&'a str>,
    suffix: Vec<&'a str>,
}

impl<'a> SharedAffixes<'a> {
    /// Finds the affixes of `names`. Fewer than two names have none.
    fn of(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: Vec<Vec<&str>> = names.into_iter().map(words).collect();
        let [first, _, ..] = names.as_slice() else { return SharedAffixes::default() };

        // Even the shortest name must keep one word.
        let max_words = names.iter().map(|name| name.len() - 1).min().unwrap_or(0);

        let prefix_len = (1..=max_words)
            .take_while(|&len| names.iter().all(|name| name.starts_with(&first[..len])))
            .count();
        let suffix_len = (1..=max_words - prefix_len)
            .take_while(|&len| names.iter().all(|name| name.ends_with(&first[first.len() - len..])))
            .count();

        SharedAffixes {
            prefix: first[..prefix_len].to_vec(),
            suffix: first[first.len() - suffix_len..].to_vec(),
        }
    }

    /// Removes each affix that `name` has, unless nothing would be left.
    fn strip_from(&self, name: &str) -> String {
        let all_words = words(name);
        let mut rest = all_words.as_slice();

        if rest.len() > self.prefix.len() && rest.starts_with(&self.prefix) {
            rest = &rest[self.prefix.len()..];
        }

        let has_suffix = !self.suffix.is_empty() && rest.ends_with(&self.suffix);
        if !has_suffix || rest.len() == self.suffix.len() {
            return rest.concat();
        }

        // A word includes the separator after it, which must not be left dangling.
        let shortened = rest[..rest.len() - self.suffix.len()].concat();
        shortened.trim_end_matches(['.', '_', '-', ' ']).to_owned()
    }
}

/// Returns the longest prefix, such as `com.example.`, that all the dotted `names` begin with.
///
/// It is empty unless it has at least two parts, since a shorter one is not in the reader's way.
fn shared_namespace(mut names: Vec<&str>) -> &str {
    names.retain(|name| name.contains('.'));
    let [first, _, ..] = names[..] else { return "" };

    for (last_dot, _) in first.rmatch_indices('.') {
        let prefix = &first[..=last_dot];
        if prefix.matches('.').count() > 1 && names.iter().all(|name| name.starts_with(prefix)) {
            return prefix;
        }
    }
    ""
}

/// Removes `namespace` from the start of `heading`, unless nothing would be left.
fn without_namespace<'a>(heading: &'a str, namespace: &str) -> &'a str {
    match heading.strip_prefix(namespace) {
        Some(rest) if !rest.is_empty() => rest,
        _ => heading,
    }
}
