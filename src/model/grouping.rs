//! Short names and groups, which follow from all the names together.

use std::collections::BTreeMap;

use super::{Color, Group, Kind, TypeData, TypeId};
use crate::naming::{FileNames, words};

/// A group that the project's configuration puts a type in.
pub(crate) struct Assignment {
    pub(crate) order: usize,
    pub(crate) name: String,
    pub(crate) color: Option<Color>,
}

/// Each name without the first and last words that all main types share.
pub(super) fn short_names(types: &[TypeData]) -> Vec<String> {
    let main = types.iter().filter(|ty| ty.kind != Kind::Shared);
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
    assign: &dyn Fn(&TypeData) -> Option<Assignment>,
) -> Vec<Group> {
    const NATURAL: usize = usize::MAX - 2;
    const REST: usize = usize::MAX - 1;
    const SHARED: usize = usize::MAX;
    let first_word =
        |index: usize| words(&short_names[index])[0].trim_end_matches(['.', '_', '-', ' ']);
    let main: Vec<_> = (0..types.len()).filter(|&at| types[at].kind != Kind::Shared).collect();
    let arranged =
        main.iter().any(|&at| types[at].module.is_some() || assign(&types[at]).is_some());
    let distinct: std::collections::BTreeSet<_> = main.iter().map(|&at| first_word(at)).collect();
    let words_help = !arranged && distinct.len() < main.len();
    let rest = match arranged {
        true => "Other",
        false if types.iter().any(|ty| ty.kind == Kind::Event) => "Events",
        false => "Types",
    };

    let mut found = BTreeMap::<(usize, String), (Option<Color>, Vec<TypeId>)>::new();
    for (index, ty) in types.iter().enumerate() {
        let (order, name, color) = match (assign(ty), &ty.module) {
            _ if ty.kind == Kind::Shared => (SHARED, "Shared types".to_owned(), Some(Color::GREY)),
            (Some(Assignment { order, name, color }), _) => (order, name, color),
            (None, Some(module)) => (NATURAL, module.clone(), None),
            (None, None) if words_help => (NATURAL, first_word(index).to_owned(), None),
            (None, None) => (REST, rest.to_owned(), None),
        };
        found.entry((order, name)).or_insert((color, Vec::new())).1.push(TypeId(index));
    }
    let mut slugs = FileNames::reserving(&["index"]);
    let groups = found.into_iter().enumerate().map(|(index, ((_, name), (color, members)))| {
        let color = color.unwrap_or(Color::of_group(index));
        Group { slug: slugs.name(&name), name, color, members }
    });
    groups.collect()
}
