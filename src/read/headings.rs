//! Chooses the heading of each type that is named only by its file, since a file's name often says
//! too little.
//!
//! The best heading is the type's *wire name*, which is the constant that says in an event what
//! type it is, such as `order.created`. The next best is a `title` that is a name and not a
//! sentence. A type that has neither keeps its ordinary name as its heading.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::inventory::split_version;
use crate::model::{Kind, TypeData};
use crate::naming::words;
use crate::schema::SchemaSet;

/// Sets `title` for each type of the kind [`Kind::Plain`] that has no `other_names`.
pub(super) fn assign(schemas: &SchemaSet, types: &mut [TypeData]) {
    let wire_names: Vec<_> = types.iter().map(wire_name).collect();
    let titles: Vec<_> = types.iter().map(|ty| title_as_name(schemas, ty)).collect();
    let in_use = NamesInUse::new(types, &wire_names, &titles);

    for (index, ty) in types.iter_mut().enumerate() {
        if ty.kind == Kind::Plain && ty.other_names.is_empty() {
            ty.title = in_use.heading(ty, wire_names[index].as_deref(), titles[index].as_deref());
        }
    }
    remove_repeated_headings(types);
}

/// The names of all the types, by which a heading is judged to be unique.
struct NamesInUse<'a> {
    type_names: HashSet<String>,
    wire_name_counts: HashMap<&'a str, usize>,
    title_counts: HashMap<&'a str, usize>,
    /// Whether most types share their wire name with another, as `issues/opened` does with
    /// `pull_request/opened`. The folder then has the other half of the name.
    are_wire_names_shared: bool,
}

impl<'a> NamesInUse<'a> {
    fn new(
        types: &[TypeData],
        wire_names: &'a [Option<String>],
        titles: &'a [Option<String>],
    ) -> Self {
        let wire_name_counts = counts(wire_names.iter().flatten().map(String::as_str));
        let unique = wire_name_counts.values().filter(|count| **count == 1).count();
        let total: usize = wire_name_counts.values().sum();

        NamesInUse {
            type_names: types.iter().map(|ty| ty.name.clone()).collect(),
            wire_name_counts,
            title_counts: counts(titles.iter().flatten().map(String::as_str)),
            are_wire_names_shared: unique * 2 < total,
        }
    }

    /// Returns the heading for `ty`, or `None` if it keeps its ordinary name.
    fn heading(
        &self,
        ty: &TypeData,
        wire_name: Option<&str>,
        title: Option<&str>,
    ) -> Option<String> {
        // A type under `$defs` has been named by its author, which a type in a file has not.
        let is_whole_file = ty.latest().schema.pointer.is_empty();

        if let Some(wire_name) = wire_name {
            if self.are_wire_names_shared
                && wire_name == ty.name
                && let Some(folder) = ty.subject_folders.last()
            {
                return Some(format!("{folder}.{wire_name}"));
            }

            let is_unique = self.wire_name_counts[wire_name] == 1;
            if !is_unique && ty.name.starts_with(wire_name) {
                // Several types share the wire name, and the file's name extends it, so the file's
                // name is the more exact heading.
                return None;
            }

            let is_qualified = wire_name.contains(['.', '/', ':']);
            if is_unique && (is_qualified || (is_whole_file && words(wire_name).len() > 1)) {
                return Some(wire_name.to_owned());
            }
        }

        let title = title?;
        let names_another_type = title != ty.name && self.type_names.contains(title);
        if is_whole_file && self.title_counts[title] == 1 && !names_another_type {
            return Some(title.to_owned());
        }
        None
    }
}

/// Removes the heading of each plain type that shares it with another type of its group.
///
/// Types of different groups may share one, because a service's messages are shown under the name
/// of that service.
fn remove_repeated_headings(types: &mut [TypeData]) {
    let heading_counts = counts(types.iter().filter_map(group_and_heading));
    for ty in types.iter_mut().filter(|ty| ty.kind == Kind::Plain) {
        if group_and_heading(ty).is_some_and(|key| heading_counts[&key] > 1) {
            ty.title = None;
        }
    }
}

fn group_and_heading(ty: &TypeData) -> Option<(Option<String>, String)> {
    let heading = ty.title.clone()?;
    Some((ty.group.clone(), heading))
}

/// Returns how often each item occurs.
fn counts<T: Hash + Eq>(items: impl Iterator<Item = T>) -> HashMap<T, usize> {
    let mut counts = HashMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}

/// Returns the type's wire name, if it has exactly one, and that is in its own schema rather than
/// in a wrapper around it, such as a CloudEvent.
fn wire_name(ty: &TypeData) -> Option<String> {
    let wire = &ty.latest().wire;
    let [name] = &wire.names[..] else { return None };
    if wire.envelope.as_ref()?.wraps_schema {
        return None;
    }
    Some(without_version(name, ty).to_owned())
}

/// Returns the `title` of the type's schema, if that is a name and not a sentence.
fn title_as_name(schemas: &SchemaSet, ty: &TypeData) -> Option<String> {
    let title = schemas.at(&ty.latest().schema).get("title")?.value.as_str()?.trim();
    let title = title.strip_suffix(" Schema").or(title.strip_suffix(" schema")).unwrap_or(title);
    if !is_a_name(title) {
        return None;
    }
    Some(without_version(title, ty).to_owned())
}

fn is_a_name(title: &str) -> bool {
    /// These words are found in sentences, and in the titles that generators make up.
    const NOT_IN_NAMES: [&str; 8] = ["the", "a", "an", "for", "is", "when", "schema", "untitled"];

    (1..=4).contains(&title.split_whitespace().count())
        && title.len() <= 80
        && !title.ends_with(['.', '!', '?', ':'])
        && !title.contains(char::is_control)
        && !title.contains("://")
        && !title.split_whitespace().any(|word| NOT_IN_NAMES.contains(&&*word.to_lowercase()))
        && !title.eq_ignore_ascii_case("root")
}

/// Returns `name` without the type's latest version at its end. A heading with the version in it
/// would be wrong for the other versions.
fn without_version<'a>(name: &'a str, ty: &TypeData) -> &'a str {
    match split_version(name) {
        Some((unversioned, version)) if ty.latest().version.is(version.as_str()) => unversioned,
        _ => name,
    }
}
