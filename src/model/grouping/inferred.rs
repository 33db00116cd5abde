//! This file infers a group for each type from the folder that the type is in.
//!
//! The folders that all types share are left out, so `schemas/billing` and `schemas/shipping` give
//! the groups `billing` and `shipping`. If there is only one folder, or a folder is crowded, its
//! types are split by the parts that their names have in common.

use std::collections::BTreeMap;

use super::CATCH_ALL;
use super::name_parts::{self, Grouping, Parts, by_first_word};
use crate::model::{Kind, TypeData};

/// A folder that has more types than this is crowded.
const CROWDED: usize = 12;

/// This maps the path of a folder to the indexes of the types that are in it.
type TypesByFolder<'a> = BTreeMap<&'a [String], Vec<usize>>;

/// Returns the name of each type's group. It is `None` for a shared type, and for one whose folders
/// and name suggest nothing.
pub(super) fn infer_groups(
    types: &[TypeData],
    short_names: &[String],
    has_configured_groups: bool,
) -> Vec<Option<String>> {
    // A reader may have chosen a type's group, and in some formats each module is a group, named by
    // its whole path. Only the other types are left to infer.
    let mut groups = vec![None; types.len()];
    let mut undecided = Vec::new();
    for (index, ty) in types.iter().enumerate().filter(|(_, ty)| ty.kind != Kind::Shared) {
        if ty.group.is_some() || ty.conventions.modules_are_groups {
            groups[index] = ty.group.clone().or(ty.module.clone());
        } else {
            undecided.push(index);
        }
    }

    let root = common_folders(types, &undecided);
    let folders = types_by_folder(types, &undecided, root);
    let is_only_folder = folders.len() == 1;

    for (path, members) in folders {
        let folder = Folder {
            name: if path.is_empty() { root.last().cloned() } else { Some(path.join("/")) },
            is_root: path.is_empty(),
            is_only_folder,
            has_declared_events: members.iter().any(|&index| types[index].kind == Kind::Event),
            type_names: members.iter().map(|&index| short_names[index].as_str()).collect(),
        };
        for (index, group) in members.into_iter().zip(folder.groups(has_configured_groups)) {
            groups[index] = group;
        }
    }
    groups
}

/// Returns the folders that say something about a type.
///
/// A message that is written in an API document has none, because the place of the document says
/// nothing about the message.
fn folders_of(ty: &TypeData) -> &[String] {
    if ty.latest().is_written_in_a_document() { &[] } else { &ty.subject_folders }
}

/// Returns the folders that the paths of all the types at `indexes` begin with.
fn common_folders<'a>(types: &'a [TypeData], indexes: &[usize]) -> &'a [String] {
    // Messages without a folder would otherwise leave the schemas with nothing in common.
    let has_messages = types.iter().any(TypeData::is_message);
    let paths = indexes.iter().map(|&index| folders_of(&types[index]));
    let paths = paths.filter(|path| !(path.is_empty() && has_messages));
    paths.reduce(common_prefix).unwrap_or_default()
}

fn common_prefix<'a>(first: &'a [String], second: &'a [String]) -> &'a [String] {
    let len = first.iter().zip(second).take_while(|(left, right)| left == right).count();
    &first[..len]
}

/// Sorts the types at `indexes` by their folders below `root`.
fn types_by_folder<'a>(
    types: &'a [TypeData],
    indexes: &[usize],
    root: &[String],
) -> TypesByFolder<'a> {
    let mut folders = TypesByFolder::new();
    for &index in indexes {
        let path = folders_of(&types[index]).get(root.len()..).unwrap_or_default();
        folders.entry(path).or_default().push(index);
    }

    // Projects with API documents often keep each message's schema in a folder of its own. Such a
    // folder is no group, so only the outermost folders count.
    let type_count = types.iter().filter(|ty| ty.kind != Kind::Shared).count();
    let has_tiny_folders = folders.len() > CROWDED && folders.len() * 2 > type_count;
    if has_tiny_folders && types.iter().any(TypeData::is_message) {
        merge_into_outermost(folders)
    } else {
        folders
    }
}

/// Moves the types of each folder into the outermost folder of its path.
fn merge_into_outermost(folders: TypesByFolder) -> TypesByFolder {
    let mut merged = TypesByFolder::new();
    for (path, members) in folders {
        let outermost = &path[..path.len().min(1)];
        merged.entry(outermost).or_default().extend(members);
    }
    merged
}

/// This is one folder, whose types become one group or are split into several.
struct Folder<'a> {
    /// This is `None` if the types are in no folder that says anything about them.
    name: Option<String>,
    /// This is true for the folder that all the others are in.
    is_root: bool,
    is_only_folder: bool,
    has_declared_events: bool,
    /// These are the short names of the folder's types.
    type_names: Vec<&'a str>,
}

impl Folder<'_> {
    /// Returns the group of each of the folder's types.
    fn groups(&self, has_configured_groups: bool) -> Grouping {
        // If the author has configured groups, the remaining types that are in no folder stay
        // together.
        let is_kept_together = has_configured_groups && self.name.is_none();
        let split = if is_kept_together { None } else { self.split_by_names() };
        let Some(split) = split else { return vec![self.name.clone(); self.type_names.len()] };

        // Some names may fit none of the new groups.
        let fallback =
            if self.is_only_folder { Some(CATCH_ALL.to_owned()) } else { self.name.clone() };
        split.into_iter().map(|group| group.or_else(|| fallback.clone())).collect()
    }

    /// Splits the types by the parts of their names, if the folder calls for that and the names
    /// allow it.
    fn split_by_names(&self) -> Option<Grouping> {
        let names = &self.type_names;

        if names.len() > CROWDED && !self.has_declared_events {
            let parts = if self.is_root { Parts::DottedOrWords } else { Parts::Dotted };
            return name_parts::split(names, parts);
        }

        // Any other folder is split only if the project would otherwise have no groups at all.
        if self.name.is_some() || !self.is_only_folder {
            return None;
        }
        if self.has_declared_events {
            return by_first_word(names);
        }
        if let Some(grouping) = name_parts::split(names, Parts::Dotted) {
            return Some(grouping);
        }

        let grouping = by_first_word(names)?;
        let has_several_groups = grouping.iter().any(|group| *group != grouping[0]);
        if has_several_groups { Some(grouping) } else { None }
    }
}
