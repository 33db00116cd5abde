//! This folder sorts the types into *groups*, which are the sections of the site's navigation and
//! the colours of its diagrams.
//!
//! Shared types, which are only parts of events, have one group to themselves. Any other type is in
//! the group that the configuration gives it. Failing that, `inferred.rs` finds a group from its
//! folders, and `name_parts.rs` splits a folder by the names of its types. Start with
//! [`group_types`] below, which puts the groups in order.

mod inferred;
mod name_parts;

use std::collections::BTreeMap;

pub(crate) use name_parts::by_first_word;

use super::{Color, Kind, Module, TypeData, TypeId};
use crate::naming::FileNames;

/// This is the name of the group for the types that fit in no other.
const CATCH_ALL: &str = "Other";

/// This is a set of types that the site lists together.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// This is the group's name in paths.
    pub(crate) slug: String,
    pub(crate) color: Color,
    /// Types that are written inside other types are not listed here.
    pub(crate) members: Vec<TypeId>,
    /// If the group is a module that has a file to describe it, this is its index in the catalog's
    /// modules.
    pub(crate) module: Option<usize>,
}

/// This is the group that the project's configuration puts a type in.
pub(crate) struct Assignment {
    /// This is the group's position among those of the configuration.
    pub(crate) order: usize,
    pub(crate) name: String,
    pub(crate) color: Option<Color>,
}

/// Groups are listed in the order of these variants, and then by name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The configuration has the group, at this position.
    Configured(usize),
    /// The group has the types that are in no subfolder, when the other groups are subfolders.
    TopLevel,
    /// The group comes from a module, a folder or a part of some names.
    Inferred,
    /// The group would be `TopLevel` or `Inferred`, but at most half of its types are events.
    FewEvents,
    CatchAll,
    Shared,
}

/// Types that have the same key are in the same group.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey {
    rank: Rank,
    name: String,
}

/// This is a group whose members are still being collected.
#[derive(Default)]
struct PartialGroup {
    color: Option<Color>,
    members: Vec<TypeId>,
}

/// Sorts `types` into groups, and returns those in the order in which the site lists them.
///
/// `assign` returns the group that the project's configuration puts a type in, if there is one.
pub(super) fn group_types(
    types: &[TypeData],
    short_names: &[String],
    modules: &[Module],
    assign: &dyn Fn(&TypeData) -> Option<Assignment>,
) -> Vec<Group> {
    let mut partial_groups = Vec::from_iter(collect_members(types, short_names, modules, assign));

    // Plain schemas are a mix of events and their parts. Readers come for the events, so those go
    // first.
    let has_inferred_events =
        types.iter().any(|ty| ty.kind == Kind::Plain && !ty.latest().wire.names.is_empty());
    if has_inferred_events {
        partial_groups.sort_by_key(|(key, partial)| match key.rank {
            Rank::TopLevel | Rank::Inferred if !are_mostly_events(&partial.members, types) => {
                Rank::FewEvents
            }
            rank => rank,
        });
        for (_, partial) in &mut partial_groups {
            partial.members.sort_by_key(|id| !types[id.0].is_event);
        }
    }

    let mut slugs = FileNames::reserving(&["index"]);
    let mut groups = Vec::new();
    for (key, partial) in partial_groups {
        let module = match key.rank {
            Rank::Inferred => modules.iter().position(|module| module.path == key.name),
            _ => None,
        };
        groups.push(Group {
            slug: slugs.name(&key.name),
            name: module.map_or(key.name, |index| modules[index].title.clone()),
            color: partial.color.unwrap_or(Color::of_group(groups.len())),
            members: partial.members,
            module,
        });
    }
    groups
}

/// Puts each type that is not written inside another into its group.
fn collect_members(
    types: &[TypeData],
    short_names: &[String],
    modules: &[Module],
    assign: &dyn Fn(&TypeData) -> Option<Assignment>,
) -> BTreeMap<GroupKey, PartialGroup> {
    let has_configured_groups =
        types.iter().any(|ty| ty.kind != Kind::Shared && assign(ty).is_some());
    let inferred = inferred::infer_groups(types, short_names, has_configured_groups);

    // A module has a page even if it has no types.
    let mut partial_groups = BTreeMap::new();
    for module in modules {
        let key = GroupKey { rank: Rank::Inferred, name: module.path.clone() };
        partial_groups.insert(key, PartialGroup::default());
    }

    let top_level_name =
        if has_configured_groups { None } else { top_level_group_name(types, &inferred) };
    for (index, ty) in types.iter().enumerate() {
        if ty.parent.is_some() {
            continue;
        }

        let mut color = None;
        let key = if ty.kind == Kind::Shared {
            color = Some(Color::GREY);
            GroupKey { rank: Rank::Shared, name: "Shared types".to_owned() }
        } else if let Some(assignment) = assign(ty) {
            color = assignment.color;
            GroupKey { rank: Rank::Configured(assignment.order), name: assignment.name }
        } else {
            unconfigured_key(inferred[index].as_deref(), top_level_name)
        };

        let partial =
            partial_groups.entry(key).or_insert(PartialGroup { color, members: Vec::new() });
        partial.members.push(TypeId(index));
    }
    partial_groups
}

/// Returns the group of a type that the configuration does not mention.
fn unconfigured_key(inferred_name: Option<&str>, top_level_name: Option<&str>) -> GroupKey {
    match (inferred_name, top_level_name) {
        // A folder that has the name of the catch-all group joins it, so that the name occurs once.
        (Some(CATCH_ALL), _) | (None, None) => {
            GroupKey { rank: Rank::CatchAll, name: CATCH_ALL.to_owned() }
        }
        (Some(name), _) => GroupKey { rank: Rank::Inferred, name: name.to_owned() },
        (None, Some(name)) => GroupKey { rank: Rank::TopLevel, name: name.to_owned() },
    }
}

/// Returns the name of the group for the types that have no inferred group.
///
/// If all the inferred groups are folders, the remaining types are those at the top level, and they
/// come first. Otherwise they are merely left over, and this returns `None`.
fn top_level_group_name(types: &[TypeData], inferred: &[Option<String>]) -> Option<&'static str> {
    let mut are_all_events = true;
    for (ty, group) in types.iter().zip(inferred) {
        if group.is_some() && ty.subject_folders.is_empty() {
            return None;
        }
        if group.is_none() && ty.kind != Kind::Shared {
            are_all_events &= ty.kind == Kind::Event || ty.is_message();
        }
    }
    Some(if are_all_events { "Events" } else { "Types" })
}

/// Returns whether more than half of `members` are events.
fn are_mostly_events(members: &[TypeId], types: &[TypeData]) -> bool {
    let events = members.iter().filter(|id| types[id.0].is_event).count();
    events * 2 > members.len()
}
