//! Makes types of the translated Avro schemas, and puts them in groups by their namespaces. A
//! *group* is a set of types that the site lists together.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use crate::model::{CodeConventions, Conventions, Kind, Reading, TypeData};
use crate::read::found::{self, FoundSchema};
use crate::read::node::Report;
use crate::schema::{AVRO, SchemaSet};

/// A name that at least this many namespaces use, such as `Value`, is generic and says nothing of
/// its type.
const MIN_NAMESPACES_OF_GENERIC_NAME: usize = 4;

/// Adds a type to `reading` for each full name among `schemas`. A version at the end of a namespace
/// does not count, so `shop.v1.Order` and `shop.v2.Order` are versions of one type.
pub(super) fn add(schemas: Vec<FoundSchema>, reading: &mut Reading, report: &Report) {
    let mut types: Vec<_> = found::group_by_type(schemas, &reading.schemas, report)
        .iter()
        .map(|versions| to_type(versions, &reading.schemas))
        .collect();

    group_by_namespace(&mut types);
    reading.types.append(&mut types);
}

/// Returns the conventions of a type that was translated from Avro, where a record can have no
/// fields but those that it declares.
pub(in crate::read) fn conventions() -> Conventions {
    Conventions {
        code: CodeConventions { closes_records: true, ..Default::default() },
        ..Conventions::default()
    }
}

fn to_type(versions: &[FoundSchema], schemas: &SchemaSet) -> TypeData {
    // The versions differ in their full names if the namespace ends with the version.
    let mut full_names = IndexSet::new();
    for version in versions {
        let full_name = schemas.at(&version.location).value[AVRO]["name"].as_str();
        full_names.insert(full_name.unwrap_or(&version.defines.name).to_owned());
    }

    let definitions = versions.iter().map(|version| version.to_definition(schemas)).collect();
    let mut ty = versions[0].to_type(Kind::Plain, definitions);
    ty.subject_folders.clone_from(&versions[0].defines.scope);
    ty.other_names = Vec::from_iter(full_names);
    ty.conventions = conventions();
    ty
}

/// Makes each type's namespace its group, without the parts that all namespaces begin with. The
/// parts of a type's namespace are in its `subject_folders`.
fn group_by_namespace(types: &mut [TypeData]) {
    let mut namespaces_by_name = HashMap::<String, HashSet<Vec<String>>>::new();
    let mut type_counts = HashMap::<Vec<String>, usize>::new();
    for ty in types.iter() {
        namespaces_by_name.entry(ty.name.clone()).or_default().insert(ty.subject_folders.clone());
        *type_counts.entry(ty.subject_folders.clone()).or_default() += 1;
    }
    let prefix_length = common_prefix_length(types);

    for ty in types.iter_mut().filter(|ty| !ty.subject_folders.is_empty()) {
        let namespace = ty.subject_folders.join(".");
        let after_prefix = &ty.subject_folders[prefix_length..];
        let has_generic_name = namespaces_by_name[&ty.name].len() >= MIN_NAMESPACES_OF_GENERIC_NAME;

        if has_generic_name && type_counts[&ty.subject_folders] == 1 {
            // People call such a type by its namespace, so the namespace becomes its title. Its
            // group is only the first part after the common prefix.
            ty.group = after_prefix.first().cloned();
            ty.other_names.push(ty.name.clone());
            ty.name = format!("{namespace}.{}", ty.name);
            ty.title = Some(namespace);
        } else if after_prefix.is_empty() {
            ty.group = Some(namespace);
        } else {
            ty.group = Some(after_prefix.join("."));
        }
    }
}

/// Returns how many leading parts all namespaces share. Types without a namespace do not count.
fn common_prefix_length(types: &[TypeData]) -> usize {
    let mut namespaces =
        types.iter().map(|ty| &ty.subject_folders).filter(|parts| !parts.is_empty());
    let Some(first) = namespaces.next() else { return 0 };

    let mut length = first.len();
    for namespace in namespaces {
        length = first[..length].iter().zip(namespace).take_while(|(a, b)| a == b).count();
    }
    length
}
