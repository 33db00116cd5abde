//! Finds the types and versions that the path of an example file names.
//!
//! For example, `examples/order-placed/1.0.0/minimal.json` names version 1.0.0 of `OrderPlaced`.

use std::cmp::Reverse;
use std::collections::HashMap;

use indexmap::IndexSet;

use crate::config::Layout;
use crate::inventory::File;
use crate::model::{Catalog, Definition, Type, Version};
use crate::read::formats;

/// The types of a catalog, by every name that a path might use for them.
pub(super) struct TypeNames<'a> {
    /// The keys are [normalized](normalize).
    types_by_name: HashMap<String, Vec<Type<'a>>>,
    layout: &'a Layout,
}

impl<'a> TypeNames<'a> {
    pub(super) fn new(catalog: &'a Catalog, layout: &'a Layout) -> Self {
        let mut types_by_name = HashMap::<_, Vec<_>>::new();
        for ty in catalog.types().filter(|ty| ty.is_published()) {
            let spellings =
                [ty.name(), ty.name().trim_end_matches("schema"), ty.label(), ty.short_name()];
            for name in IndexSet::from(spellings.map(normalize)) {
                types_by_name.entry(name).or_default().push(ty);
            }
        }
        TypeNames { types_by_name, layout }
    }

    /// Returns the definitions that the path of `file` names, with the likeliest first.
    pub(super) fn named_by_path(&self, file: &File) -> Vec<Definition<'a>> {
        // What a pattern under `[layout] examples` says comes before any guess.
        let by_layout = file.as_example(self.layout, formats());
        let layout_name = by_layout.as_ref().and_then(|parts| parts.name.as_deref());
        let layout_version = by_layout.as_ref().and_then(|parts| parts.version.as_deref());

        let versions: Vec<_> = layout_version
            .into_iter()
            .chain(possible_versions(file))
            .filter(|text| Version::recognise(text).is_some())
            .collect();

        let mut definitions = Vec::new();
        for name in layout_name.into_iter().chain(possible_names(file)) {
            let mut types = self.types_by_name.get(&normalize(name)).cloned().unwrap_or_default();
            types.sort_by_key(|ty| Reverse(shared_subject_folder_count(*ty, file)));

            for ty in types {
                match versions.iter().find_map(|version| ty.version(version)) {
                    Some(definition) => definitions.push(definition),
                    None => definitions.extend(ty.versions().rev()),
                }
            }
        }
        definitions
    }
}

/// Returns the parts of a path that may be the name of a type, with the likeliest first.
///
/// For `shop/orders/order-placed.big.json`, they are `order-placed.big`, `order-placed`, `order`,
/// `orders` and `shop`.
fn possible_names(file: &File) -> impl Iterator<Item = &str> {
    let stem = file.path.bare_name();
    let separators = stem.rmatch_indices(['.', '-', '_', '$', ' ']);
    let shortened = separators.map(move |(offset, _)| &stem[..offset]);

    [stem].into_iter().chain(shortened).chain(folders_from_innermost(file))
}

/// Returns the parts of a path that may be a version: what follows each dot in the file's name,
/// and then each folder.
fn possible_versions(file: &File) -> impl Iterator<Item = &str> {
    file.path.bare_name().split('.').skip(1).chain(folders_from_innermost(file))
}

fn folders_from_innermost(file: &File) -> impl Iterator<Item = &str> {
    file.folders.iter().rev().map(String::as_str)
}

/// Returns how many of the subject folders of `ty` are also in the path of `file`. Those are the
/// folders in the type's path that say what it is about, such as `billing` but not `schemas`. This
/// tells apart types that have the same name.
pub(super) fn shared_subject_folder_count(ty: Type, file: &File) -> usize {
    ty.data().subject_folders.iter().filter(|subject| file.folders.contains(subject)).count()
}

/// Keeps only the letters and digits of `name`, in lower case, so that `order-placed` and
/// `OrderPlaced` are the same.
fn normalize(name: &str) -> String {
    let alphanumeric = name.chars().filter(|character| character.is_alphanumeric());
    alphanumeric.flat_map(char::to_lowercase).collect()
}
