//! Short names and groups, which follow from all the names together.

use std::collections::{BTreeMap, BTreeSet};

use super::{Color, Group, Kind, Module, TypeData, TypeId};
use crate::naming::{FileNames, words};

/// A group that the project's configuration puts a type in.
pub(crate) struct Assignment {
    pub(crate) order: usize,
    pub(crate) name: String,
    pub(crate) color: Option<Color>,
}

/// Each name without the first and last words that all events share.
pub(super) fn short_names(types: &[TypeData]) -> Vec<String> {
    let main = types.iter().filter(|ty| ty.kind == Kind::Event);
    let main: Vec<_> = main.map(|ty| words(&ty.name)).collect();
    let (mut prefix, mut suffix) = (String::new(), String::new());
    if let [first, _, ..] = main.as_slice() {
        let spare = main.iter().map(|name| name.len() - 1).min().unwrap_or(0);
        let leading = (0..spare).take_while(|&at| main.iter().all(|name| name[at] == first[at]));
        let leading = leading.count();
        let ends_alike = |&back: &usize| {
            main.iter().all(|name| name[name.len() - back] == first[first.len() - back])
        };
        let trailing = (1..=spare - leading).take_while(ends_alike).count();
        prefix = first[..leading].concat();
        suffix = first[first.len() - trailing..].concat();
    }
    let shorten = |ty: &TypeData| {
        if let Some(title) = &ty.title {
            return title.clone();
        }
        let mut name = words(&ty.name);
        let (before, after) = (words(&prefix), words(&suffix));
        if name.len() > before.len() && name.starts_with(&before) {
            name.drain(..before.len());
        }
        if name.len() > after.len() && name.ends_with(&after) {
            name.truncate(name.len() - after.len());
            return name.concat().trim_end_matches(['.', '_', '-', ' ']).to_owned();
        }
        name.concat()
    };
    types.iter().map(shorten).collect()
}

/// Groups by configuration, else by module, else by first word. Shared types come last.
pub(super) fn groups(
    types: &[TypeData],
    short_names: &[String],
    modules: &[Module],
    assign: &dyn Fn(&TypeData) -> Option<Assignment>,
) -> Vec<Group> {
    const LOOSE: usize = usize::MAX - 3;
    const NATURAL: usize = usize::MAX - 2;
    const UNASSIGNED: usize = usize::MAX - 1;
    const SHARED: usize = usize::MAX;
    let first_word = |at: usize| words(&short_names[at])[0].trim_end_matches(['.', '_', '-', ' ']);
    let main: Vec<_> = (0..types.len()).filter(|&at| types[at].kind != Kind::Shared).collect();
    let is_configured = main.iter().any(|&at| assign(&types[at]).is_some());
    let distinct: BTreeSet<_> = main.iter().map(|&at| first_word(at)).collect();
    let words_help =
        distinct.len() < main.len() && main.iter().all(|&at| types[at].module.is_none());
    let loose = if types.iter().any(|ty| ty.kind == Kind::Event) { "Events" } else { "Types" };

    let mut found = BTreeMap::<(usize, String), (Option<Color>, Vec<TypeId>)>::new();
    found.extend(modules.iter().map(|module| ((NATURAL, module.path.clone()), Default::default())));
    for (index, ty) in types.iter().enumerate().filter(|(_, ty)| ty.parent.is_none()) {
        let (order, name, color) = match (assign(ty), &ty.module) {
            _ if ty.kind == Kind::Shared => (SHARED, "Shared types".to_owned(), Some(Color::GREY)),
            (Some(Assignment { order, name, color }), _) => (order, name, color),
            (None, Some(module)) => (NATURAL, module.clone(), None),
            (None, None) if is_configured => (UNASSIGNED, "Other".to_owned(), None),
            (None, None) if words_help => (NATURAL, first_word(index).to_owned(), None),
            (None, None) => (LOOSE, loose.to_owned(), None),
        };
        found.entry((order, name)).or_insert((color, Vec::new())).1.push(TypeId(index));
    }
    let mut slugs = FileNames::reserving(&["index"]);
    let groups = found.into_iter().enumerate().map(|(index, ((order, name), (color, members)))| {
        let module = modules.iter().position(|module| order == NATURAL && module.path == name);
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
