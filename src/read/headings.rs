//! What people call a type whose file's name says too little.

use std::collections::HashMap;

use crate::inventory::split_version;
use crate::model::{Kind, TypeData};
use crate::naming::words;
use crate::schema::SchemaSet;

/// Gives each plain schema its name on the wire for a heading, or else a `title` that is a name.
/// The rest go by their ids.
pub(super) fn assign(schemas: &SchemaSet, types: &mut [TypeData]) {
    let on_the_wire: Vec<_> = types.iter().map(wire_name).collect();
    let titles: Vec<_> = types.iter().map(|ty| title(schemas, ty)).collect();
    let (wire_counts, title_counts) = (counts(&on_the_wire), counts(&titles));
    let names = counts(&types.iter().map(|ty| Some(ty.name.clone())).collect::<Vec<_>>());
    // Where most names on the wire are shared, as `opened` is, the folder has the other half.
    let distinct = wire_counts.values().filter(|count| **count == 1).count();
    let needs_folder = distinct * 2 < wire_counts.values().sum();
    for ((ty, wire), title) in types.iter_mut().zip(&on_the_wire).zip(titles.iter()) {
        if ty.kind != Kind::Plain || !ty.other_names.is_empty() {
            continue;
        }
        let is_free = |heading: &&String| **heading == ty.name || !names.contains_key(*heading);
        let is_in_definitions = !ty.latest().schema.pointer.is_empty();
        let title = title
            .as_ref()
            .filter(|title| title_counts[*title] == 1 && !is_in_definitions)
            .filter(is_free);
        let is_telling = |wire: &&String| {
            wire.contains(['.', '/', ':']) || !is_in_definitions && words(wire).len() > 1
        };
        ty.title = match (wire, ty.subjects.last()) {
            (Some(wire), Some(folder)) if needs_folder && *wire == ty.name => {
                Some(format!("{folder}.{wire}"))
            }
            // Its file's name says which of the forms of that event it is.
            (Some(wire), _) if wire_counts[wire] > 1 && ty.name.starts_with(wire) => None,
            _ => wire
                .as_ref()
                .filter(|wire| wire_counts[*wire] == 1)
                .filter(is_telling)
                .or(title)
                .cloned(),
        };
    }
    // A service's messages are shown under its name, so they may have the heading of another's.
    let key = |ty: &TypeData| Some(format!("{:?} {}", ty.group, ty.title.as_ref()?));
    let headings = counts(&types.iter().map(key).collect::<Vec<_>>());
    for ty in types.iter_mut().filter(|ty| ty.kind == Kind::Plain) {
        if key(ty).is_some_and(|own| headings[&own] > 1) {
            ty.title = None;
        }
    }
}

fn counts(names: &[Option<String>]) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    names.iter().flatten().for_each(|name| *counts.entry(name.clone()).or_default() += 1);
    counts
}

/// Without the version at its end.
fn wire_name(ty: &TypeData) -> Option<String> {
    let (wire, version) = (&ty.latest().wire, &ty.latest().version);
    let [name] = &wire.names[..] else { return None };
    let is_own = !wire.envelope.as_ref()?.is_around;
    let unversioned = split_version(name).filter(|(_, own)| version.is(own.as_str()));
    is_own.then(|| unversioned.map_or(name.as_str(), |(name, _)| name).to_owned())
}

fn title(schemas: &SchemaSet, ty: &TypeData) -> Option<String> {
    const FILLERS: [&str; 8] = ["the", "a", "an", "for", "is", "when", "schema", "untitled"];
    let title = schemas.at(&ty.latest().schema).get("title")?.value.as_str()?.trim();
    let title = title.strip_suffix(" Schema").or(title.strip_suffix(" schema")).unwrap_or(title);
    let is_filler = |word: &str| FILLERS.contains(&word.to_lowercase().as_str());
    let is_name = (1..=4).contains(&title.split_whitespace().count())
        && title.len() <= 80
        && !title.ends_with(['.', '!', '?', ':'])
        && !title.contains(char::is_control)
        && !title.contains("://")
        && !title.split_whitespace().any(is_filler)
        && !title.eq_ignore_ascii_case("root");
    // A title that has the version in it would be wrong for the other versions.
    let unversioned = split_version(title).filter(|(_, own)| ty.latest().version.is(own.as_str()));
    is_name.then(|| unversioned.map_or(title, |(name, _)| name).to_owned())
}
