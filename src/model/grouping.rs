//! Short names and groups, which follow from all the names together.

use std::collections::BTreeMap;

use super::name_parts::{by_first_word, split};
use super::{Color, Group, Kind, Module, TypeData, TypeId};
use crate::naming::{FileNames, words};

/// A folder with more types than this is split by their names, if those have parts in common.
const CROWDED: usize = 12;

/// A group that the project's configuration puts a type in.
pub(crate) struct Assignment {
    pub(crate) order: usize,
    pub(crate) name: String,
    pub(crate) color: Option<Color>,
}

/// Each heading without what all the events share.
pub(super) fn short_names(types: &[TypeData], labels: &[String]) -> Vec<String> {
    let labels: Vec<_> = labels.iter().map(String::as_str).collect();
    let declared = types.iter().filter(|ty| ty.kind == Kind::Event).map(|ty| ty.name.as_str());
    let shortened = short_event_names(declared.collect(), &labels);
    let found = types.iter().filter(|ty| {
        ty.is_event && !(ty.latest().wire.names.is_empty() && ty.other_names.is_empty())
    });
    let namespace = shared_namespace(found.filter_map(|ty| ty.title.as_deref()).collect());
    let shorten = |((ty, label), short): ((&TypeData, &str), String)| match ty.title.as_deref() {
        None if ty.kind != Kind::Plain && ty.other_names.is_empty() => short,
        title => {
            let heading = title.unwrap_or(label);
            heading
                .strip_prefix(namespace)
                .filter(|rest| !rest.is_empty())
                .unwrap_or(heading)
                .to_owned()
        }
    };
    types.iter().zip(labels).zip(shortened).map(shorten).collect()
}

/// Each of `names` without the first and last words that all `events` share.
pub(crate) fn short_event_names(events: Vec<&str>, names: &[&str]) -> Vec<String> {
    let main: Vec<_> = events.into_iter().map(words).collect();
    let (mut before, mut after): (&[&str], &[&str]) = (&[], &[]);
    if let [first, _, ..] = main.as_slice() {
        let spare = main.iter().map(|name| name.len() - 1).min().unwrap_or(0);
        let leading = (0..spare).take_while(|&at| main.iter().all(|name| name[at] == first[at]));
        let leading = leading.count();
        let ends_alike = |&back: &usize| {
            main.iter().all(|name| name[name.len() - back] == first[first.len() - back])
        };
        let trailing = (1..=spare - leading).take_while(ends_alike).count();
        (before, after) = (&first[..leading], &first[first.len() - trailing..]);
    }
    let shorten = |name: &&str| {
        let mut name = words(name);
        if name.len() > before.len() && name.starts_with(before) {
            name.drain(..before.len());
        }
        if !after.is_empty() && name.len() > after.len() && name.ends_with(after) {
            name.truncate(name.len() - after.len());
            return name.concat().trim_end_matches(['.', '_', '-', ' ']).to_owned();
        }
        name.concat()
    };
    names.iter().map(shorten).collect()
}

/// The `com.example.` that all the dotted `names` begin with, if it is long enough to be in the way.
fn shared_namespace(mut names: Vec<&str>) -> &str {
    names.retain(|name| name.contains('.'));
    let [first, _, ..] = names[..] else { return "" };
    let prefixes = first.rmatch_indices('.').map(|(at, _)| &first[..=at]);
    let mut shared = prefixes.filter(|prefix| names.iter().all(|name| name.starts_with(prefix)));
    shared.find(|prefix| prefix.matches('.').count() > 1).unwrap_or_default()
}

/// Groups by configuration, else by folder, else by name. Shared types come last.
pub(super) fn groups(
    types: &[TypeData],
    short_names: &[String],
    modules: &[Module],
    assign: &dyn Fn(&TypeData) -> Option<Assignment>,
) -> Vec<Group> {
    const LOOSE: usize = usize::MAX - 4;
    const NATURAL: usize = usize::MAX - 3;
    const WITHOUT_EVENTS: usize = usize::MAX - 2;
    const UNASSIGNED: usize = usize::MAX - 1;
    const SHARED: usize = usize::MAX;
    let is_configured = types.iter().any(|ty| ty.kind != Kind::Shared && assign(ty).is_some());
    let natural = natural_groups(types, short_names, is_configured);
    let is_loose = |at: &usize| natural[*at].is_none() && types[*at].kind != Kind::Shared;
    let loose = if (0..types.len())
        .filter(is_loose)
        .all(|at| types[at].kind == Kind::Event || types[at].is_message())
    {
        "Events"
    } else {
        "Types"
    };
    let has_folders_only =
        types.iter().zip(&natural).all(|(ty, group)| group.is_none() || !ty.subjects.is_empty());

    let mut found = BTreeMap::<(usize, String), (Option<Color>, Vec<TypeId>)>::new();
    found.extend(modules.iter().map(|module| ((NATURAL, module.path.clone()), Default::default())));
    for (index, ty) in types.iter().enumerate().filter(|(_, ty)| ty.parent.is_none()) {
        let (order, name, color) = match (assign(ty), &natural[index]) {
            _ if ty.kind == Kind::Shared => (SHARED, "Shared types".to_owned(), Some(Color::GREY)),
            (Some(Assignment { order, name, color }), _) => (order, name, color),
            (None, Some(name)) if name == "Other" => (UNASSIGNED, name.clone(), None),
            (None, Some(name)) => (NATURAL, name.clone(), None),
            (None, None) if is_configured || !has_folders_only => {
                (UNASSIGNED, "Other".to_owned(), None)
            }
            (None, None) => (LOOSE, loose.to_owned(), None),
        };
        found.entry((order, name)).or_insert((color, Vec::new())).1.push(TypeId(index));
    }
    // Readers come for the events, so a group that is mostly their parts follows the others.
    let is_of_events = |members: &[TypeId]| {
        members.iter().filter(|id| types[id.0].is_event).count() * 2 > members.len()
    };
    let has_events =
        types.iter().any(|ty| ty.kind == Kind::Plain && !ty.latest().wire.names.is_empty());
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by_key(|((order, _), (_, members))| match *order {
        LOOSE | NATURAL if has_events && !is_of_events(members) => WITHOUT_EVENTS,
        order => order,
    });
    let mut slugs = FileNames::reserving(&["index"]);
    let groups =
        found.into_iter().enumerate().map(|(index, ((order, name), (color, mut members)))| {
            let module = modules.iter().position(|module| order == NATURAL && module.path == name);
            members.sort_by_key(|id| has_events && !types[id.0].is_event);
            Group {
                slug: slugs.name(&name),
                name: module.map_or(name, |module| modules[module].title.clone()),
                color: color.unwrap_or(Color::of_group(index)),
                members,
                module,
            }
        });
    groups.collect()
}

/// The name of the document that has a message says nothing about the message.
fn folders_of(ty: &TypeData) -> &[String] {
    if ty.latest().is_written_in_a_document() { &[] } else { &ty.subjects }
}

/// The group that each type's folders or name put it in.
fn natural_groups(
    types: &[TypeData],
    short_names: &[String],
    is_configured: bool,
) -> Vec<Option<String>> {
    let main: Vec<_> = (0..types.len()).filter(|&at| types[at].kind != Kind::Shared).collect();
    let has_messages = types.iter().any(TypeData::is_message);
    // A module that describes itself goes by its whole path.
    let is_free =
        |at: &&usize| !types[**at].conventions.modules_are_groups && types[**at].group.is_none();
    let paths = main.iter().filter(is_free).map(|&at| folders_of(&types[at]));
    let paths = paths.filter(|path| !(path.is_empty() && has_messages));
    let shared = paths.reduce(|a, b| &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()]);
    let shared = shared.unwrap_or_default();

    let mut groups = vec![None; types.len()];
    let mut folders = BTreeMap::<&[String], Vec<usize>>::new();
    for &at in &main {
        match is_free(&&at) {
            true => folders
                .entry(folders_of(&types[at]).get(shared.len()..).unwrap_or_default())
                .or_default()
                .push(at),
            false => groups[at] = types[at].group.clone().or(types[at].module.clone()),
        }
    }
    // Documents often keep each message's schema in a folder of its own, which is no group.
    if has_messages && folders.len() > CROWDED && folders.len() * 2 > main.len() {
        for (folder, members) in std::mem::take(&mut folders) {
            folders.entry(&folder[..folder.len().min(1)]).or_default().extend(members);
        }
    }
    let is_flat = folders.len() == 1;
    for (folder, members) in folders {
        let names: Vec<_> = members.iter().map(|&at| short_names[at].as_str()).collect();
        let own_name =
            if folder.is_empty() { shared.last().cloned() } else { Some(folder.join("/")) };
        let is_declared = members.iter().any(|&at| types[at].kind == Kind::Event);
        let by_name = match &own_name {
            None if is_configured => None,
            None if is_declared => is_flat.then(|| by_first_word(&names)).flatten(),
            None if names.len() <= CROWDED => is_flat
                .then(|| {
                    split(&names, false).or_else(|| {
                        by_first_word(&names)
                            .filter(|words| words.iter().any(|word| *word != words[0]))
                    })
                })
                .flatten(),
            _ if names.len() > CROWDED && !is_declared => split(&names, folder.is_empty()),
            _ => None,
        };
        for (place, &at) in members.iter().enumerate() {
            let own_part = by_name.as_ref().and_then(|parts| parts[place].clone());
            let is_left_over = by_name.is_some() && is_flat;
            groups[at] = own_part
                .or_else(|| if is_left_over { Some("Other".to_owned()) } else { own_name.clone() });
        }
    }
    groups
}
