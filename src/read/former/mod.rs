//! Works out what the first release of eventbook called a project's types, so that the addresses
//! and names that it gave them still answer.
//!
//! That release took a file for a type and `<Name>/<semantic version>` for a version, and it added
//! a number to tell types of the same name apart. A type as that release saw it is a *former type*.
//! The rules here are a record of that, and must not be improved.
//!
//! `files.rs` has its rules for finding and naming types. `current.rs` finds each of those types in
//! today's catalog.

mod current;
mod files;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::inventory::{Input, Inventory};
use crate::model::{
    Catalog, FormerType, FormerTypes, FormerVersion, Kind, Type, Version, by_first_word,
    short_event_names,
};
use crate::naming::{FileNames, safe_part};
use current::CurrentSchemas;
use files::{ProjectKind, Settings, TypeKey};

/// Returns the former types, which are worked out only when they are first asked for. `inventory`
/// is held until then.
pub(super) fn types(input: &Input, inventory: Arc<Inventory>) -> FormerTypes {
    let settings = Settings::of(input, &inventory);
    FormerTypes::found_by(Box::new(move |catalog| find(&settings, &inventory, catalog)))
}

fn find(settings: &Settings, inventory: &Inventory, catalog: &Catalog) -> Vec<FormerType> {
    let mut slugs = FileNames::default();

    // A format such as GraphQL declares the names of its types, so those have not changed. Only the
    // numbered slugs of types that share a name have to be worked out.
    if catalog.conventions.modules_are_groups {
        let types = catalog.types().filter(|ty| ty.data().conventions.modules_are_groups);
        return types.map(|ty| unchanged(ty, slugs.name(ty.name()))).collect();
    }

    let files = files::files_read(settings, inventory);
    let kind = ProjectKind::of(settings, &files);
    let current = CurrentSchemas::new(catalog);

    let mut versions_by_type = BTreeMap::<TypeKey, Vec<FormerVersion>>::new();
    for file in files.iter().filter(|file| file.is_definition(kind)) {
        for (key, pointer) in file.types(settings, kind) {
            let version = file.version.clone().unwrap_or_else(Version::none);
            let version = current.former_version(file.file, &pointer, version);
            versions_by_type.entry(key).or_default().push(version);
        }
    }
    let groups = group_slugs(&versions_by_type, settings, kind, catalog);

    let mut types = Vec::new();
    for ((key, mut versions), group) in versions_by_type.into_iter().zip(groups) {
        versions.sort_by(|a, b| a.version.cmp(&b.version));
        let is_shared = is_shared(&versions, catalog);
        types.push(FormerType {
            slug: slugs.name(&key.name),
            name: key.name,
            is_event: kind == ProjectKind::Events && !is_shared,
            is_published: !is_shared,
            group,
            versions,
        });
    }
    types
}

/// Returns the former type of a type whose name and versions have not changed.
fn unchanged(ty: Type, slug: String) -> FormerType {
    let versions = ty.versions().map(|definition| FormerVersion {
        version: definition.version().clone(),
        current: Some(definition.id),
        working_copy: None,
    });
    FormerType {
        name: ty.name().to_owned(),
        slug,
        is_event: false,
        is_published: ty.is_published(),
        group: None,
        versions: versions.collect(),
    }
}

/// Returns whether the type is a part of events, and so was published only inside them.
fn is_shared(versions: &[FormerVersion], catalog: &Catalog) -> bool {
    let mut current_ids = versions.iter().filter_map(|version| version.current);
    current_ids.any(|id| catalog.get(id.of).data().kind == Kind::Shared)
}

/// Returns the slug of each type's group, in the order of the types.
///
/// A shared type was in no group. The groups of `[[groups]]` are left out too, because their
/// addresses have not changed.
fn group_slugs(
    versions_by_type: &BTreeMap<TypeKey, Vec<FormerVersion>>,
    settings: &Settings,
    kind: ProjectKind,
    catalog: &Catalog,
) -> Vec<Option<String>> {
    let published: Vec<&TypeKey> = versions_by_type
        .iter()
        .filter(|(_, versions)| !is_shared(versions, catalog))
        .map(|(key, _)| key)
        .collect();
    let first_words = groups_by_first_word(&published, kind);
    let default_group = if kind == ProjectKind::Events { "Events" } else { "Types" };

    let mut slugs = Vec::new();
    for key in versions_by_type.keys() {
        let group = match (published.binary_search(&key), &key.module) {
            (Err(_), _) => None,
            (Ok(_), Some(module)) => Some(module.as_str()),
            (Ok(_), None) if settings.has_configured_groups => None,
            (Ok(index), None) => {
                let first_word = first_words.as_ref().and_then(|words| words[index].as_deref());
                Some(first_word.unwrap_or(default_group))
            }
        };
        slugs.push(group.map(safe_part));
    }
    slugs
}

/// Returns the group that each type was put in by the first word of its name. That was done only if
/// no type was in a module.
fn groups_by_first_word(types: &[&TypeKey], kind: ProjectKind) -> Option<Vec<Option<String>>> {
    if types.iter().any(|key| key.module.is_some()) {
        return None;
    }

    let names: Vec<_> = types.iter().map(|key| key.name.as_str()).collect();
    let event_names = if kind == ProjectKind::Events { names.clone() } else { Vec::new() };
    let short_names = short_event_names(event_names, &names);
    by_first_word(&short_names.iter().map(String::as_str).collect::<Vec<_>>())
}
