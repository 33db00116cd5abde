//! Compares the catalog of a git branch with that of its base, for `eventbook diff --base`. The
//! *base* is the commit at which the branch left the git reference that the user named.
//!
//! A version that the base has counts as released. If its file is named for a semantic version, as
//! `Order/1.0.0.yml` is, then the branch must not remove it, and may change only its prose.

use super::comparison::Comparison;
use super::copies::CopyPairs;
use super::differ::Differ;
use super::pairs::Pairs;
use super::services::{ServiceAt, ServiceComparison};
use crate::model::change::{Change, OldNew};
use crate::model::{Catalog, Definition, Service, Type};

/// Returns a comparison for each version that the branch adds, changes or removes.
pub(crate) fn against_base<'a>(base: &'a Catalog, branch: &'a Catalog) -> Vec<Comparison<'a>> {
    let mut differ = Differ::default();
    let mut comparisons = Vec::new();

    let mut copies = CopyPairs::default();
    for services in service_versions(base, branch).into_iter().filter_map(OldNew::transpose) {
        copies.add_service(services);
    }
    copies.add_unused(OldNew { old: base, new: branch });

    for new in branch.definitions() {
        match find_version(base, new) {
            // A named schema may only have been renamed, or moved out of the message that uses it.
            None if is_named_schema_of_a_document(new) && new.previous().is_none() => {}
            None => comparisons.push(Comparison::new(new.previous(), Some(new), &mut differ)),
            Some(old) if !old.is_fully_read() => {
                comparisons.push(compare_repaired(new, &mut differ));
            }
            Some(old) => {
                copies.add_if_unpaired(OldNew { old, new });
                let comparison = Comparison::with_changes(old, new, differ.compare_types(old, new));
                let is_of_release = new.data().is_immutable;
                if !comparison.changes.is_empty() {
                    comparisons.push(Comparison { is_of_release, ..comparison });
                }
            }
        }
    }
    copies.add_changes_to(&mut comparisons, &mut differ);

    for old in base.definitions().filter(|old| find_version(branch, *old).is_none()) {
        // A schema inside a service's API document is not reported as removed unless it is an
        // event. It may only have been renamed, and the messages that use it show what has changed.
        let is_of_release = old.data().is_immutable;
        if is_of_release || old.of().is_event() || !is_part_of_a_service_document(old) {
            let comparison = Comparison::new(Some(old), None, &mut differ);
            comparisons.push(Comparison { is_of_release, ..comparison });
        }
    }
    comparisons
}

/// Returns the comparison for a version that has errors in the base. Repairing it is allowed, but
/// what it meant cannot be known. So it is compared like a new version, and one change says so.
fn compare_repaired<'a>(new: Definition<'a>, differ: &mut Differ) -> Comparison<'a> {
    let version = new.version();
    let change = Change::undecided(&format!("{version} has errors in the base"));

    let mut comparison = Comparison::new(new.previous(), Some(new), differ);
    comparison.changes.push(change.editing("errors", version.as_str(), ()));
    comparison
}

fn is_named_schema_of_a_document(definition: Definition) -> bool {
    let document = definition.data().schema.document;
    definition.catalog.schemas.is_container(document) && !definition.of().is_event()
}

fn is_part_of_a_service_document(definition: Definition) -> bool {
    !definition.data().schema.pointer.is_empty() && definition.catalog.has_services()
}

/// Finds the version in `catalog` that corresponds to `wanted`, which is from the other catalog.
fn find_version<'a>(catalog: &'a Catalog, wanted: Definition) -> Option<Definition<'a>> {
    let ty = find_type(catalog, wanted.of())?;
    if let Some(same_number) = ty.version(wanted.version().as_str()) {
        return Some(same_number);
    }

    // A file that states its version in its content, and not in its name, is edited in place. Its
    // path then identifies it.
    if let Some(same_file) = ty.versions().find(|other| other.path() == wanted.path()) {
        return Some(same_file);
    }

    // If a message has just one version in each catalog, then those two correspond, whatever their
    // numbers and their files.
    let has_one_version = ty.versions().len() == 1 && wanted.of().versions().len() == 1;
    if has_one_version && wanted.of().data().is_message() {
        return Some(ty.latest());
    }
    None
}

/// Finds the type in `catalog` that corresponds to `wanted`, which is from the other catalog.
fn find_type<'a>(catalog: &'a Catalog, wanted: Type) -> Option<Type<'a>> {
    let name = wanted.name();
    let stable_key = wanted.data().stable_key();
    let mut namesakes: Vec<_> = catalog.all_named(name).filter(|ty| ty.name() == name).collect();
    namesakes.retain(|ty| !is_message_and_named_schema(*ty, wanted));

    let related = namesakes
        .iter()
        .find(|ty| ty.data().stable_key() == stable_key)
        .or_else(|| namesakes.iter().find(|ty| is_merged_with(**ty, wanted)))
        .or_else(|| namesakes.iter().find(|ty| share_a_file(**ty, wanted)));
    if let Some(ty) = related {
        return Some(*ty);
    }

    // A type that has moved is known by its name, unless that could be the name of another type.
    if let [only] = namesakes[..]
        && wanted.catalog.all_named(name).count() == 1
    {
        return Some(only);
    }

    find_message(catalog, wanted).or_else(|| find_renamed(catalog, wanted))
}

/// Returns whether one type is a message and the other a named schema. A document may have one of
/// each with the same name.
fn is_message_and_named_schema(one: Type, other: Type) -> bool {
    (one.data().is_message() && is_named_schema_of_a_document(other.latest()))
        || (other.data().is_message() && is_named_schema_of_a_document(one.latest()))
}

/// Returns whether either type has been merged into the other. Equal messages of two services are
/// one type, until one of them is edited.
fn is_merged_with(one: Type, other: Type) -> bool {
    one.data().merged_keys.contains(&other.data().stable_key())
        || other.data().merged_keys.contains(&one.data().stable_key())
}

fn share_a_file(one: Type, other: Type) -> bool {
    one.versions().any(|first| other.versions().any(|second| first.path() == second.path()))
}

/// Finds `wanted` by the name of its message. The type of a message is named after the file of its
/// payload, if it has one, so the same message may be there as a type with another name.
fn find_message<'a>(catalog: &'a Catalog, wanted: Type) -> Option<Type<'a>> {
    let name = wanted.message_name();
    // The name must lead to just one message in both catalogs.
    only_message_named(wanted.catalog, name)?;
    only_message_named(catalog, name)
}

fn only_message_named<'a>(catalog: &'a Catalog, name: &str) -> Option<Type<'a>> {
    match catalog.types_with_message_name(name)[..] {
        [only] if only.data().is_message() => Some(only),
        _ => None,
    }
}

/// Finds `wanted` under another name, if its format has aliases and one of them says so.
fn find_renamed<'a>(catalog: &'a Catalog, wanted: Type) -> Option<Type<'a>> {
    let renamed = only_alias_of(catalog, wanted)?;
    // If two types have become one, neither is the one that was kept.
    only_alias_of(wanted.catalog, renamed)?;
    Some(renamed)
}

/// Returns the one type that only `catalog` has, and that an alias joins with `wanted`.
fn only_alias_of<'a>(catalog: &'a Catalog, wanted: Type) -> Option<Type<'a>> {
    let schema = wanted.latest().schema();
    let rules = catalog.compatibility_rules_for(&[schema])?;

    let mut aliases = catalog.types().filter(|ty| {
        wanted.catalog.all_named(ty.name()).next().is_none()
            && rules.are_aliases(schema, ty.latest().schema())
    });
    let first = aliases.next()?;
    if aliases.next().is_none() { Some(first) } else { None }
}

/// Returns a comparison for each version of a service that is new, is gone or has changed.
pub(crate) fn services_against_base<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> Vec<ServiceComparison<'a>> {
    let pairs = service_versions(base, branch).into_iter();
    let comparisons = pairs.map(|pair| ServiceComparison::new(pair.old, pair.new));
    comparisons.filter(|comparison| !comparison.changes.is_empty()).collect()
}

/// Pairs the versions of the services in the two catalogs. One that is new or gone has no partner.
fn service_versions<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> Vec<OldNew<Option<ServiceAt<'a>>>> {
    let mut pairs = Vec::new();
    for new in branch.services() {
        let old = find_service(base, new);
        pairs.push(OldNew { old: old.map(ServiceAt::latest), new: Some(ServiceAt::latest(new)) });
        if let Some(old) = old {
            pairs.extend(earlier_versions(OldNew { old, new }));
        }
    }

    for old in base.services().filter(|old| find_service(branch, *old).is_none()) {
        pairs.push(OldNew { old: Some(ServiceAt::latest(old)), new: None });
    }
    pairs
}

/// Pairs the versions of one service, apart from the latest two, which are compared in any case.
fn earlier_versions(services: OldNew<Service<'_>>) -> Vec<OldNew<Option<ServiceAt<'_>>>> {
    let mut pairs = Pairs::new(services.map(ServiceAt::all))
        .by(|at| &at.version.version)
        .by(|at| at.version.origin.path())
        .into_all();
    pairs.retain(|pair| pair.into_iter().flatten().any(|at| !at.is_latest()));
    pairs
}

/// Finds the service in `catalog` that corresponds to `wanted`, which is from the other catalog.
fn find_service<'a>(catalog: &'a Catalog, wanted: Service) -> Option<Service<'a>> {
    if let Some(namesake) = catalog.services().find(|other| other.name() == wanted.name()) {
        return Some(namesake);
    }

    // A service whose title has changed is known by its document. That does not work for
    // `site.toml`, which may declare any number of services.
    let path = wanted.latest().origin.path();
    if path.extension() == "toml" {
        return None;
    }
    catalog.services().find(|other| other.latest().origin.path() == path)
}
