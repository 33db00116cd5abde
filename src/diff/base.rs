//! Compares the catalog of a git branch with that of its base, for `eventbook diff --base`. The
//! *base* is the commit at which the branch left the git reference that the user named.
//!
//! A version that the base has counts as released. If its file is named for a semantic version, as
//! `Order/1.0.0.yml` is, then the branch must not remove it, and may change only its prose.

use super::comparison::Comparison;
use super::differ::Differ;
use super::services::{ServiceAt, ServiceComparison};
use crate::finding::{Code, Finding};
use crate::model::change::{Change, ChangeKind};
use crate::model::{Catalog, Definition, Service, Type};

/// Returns a comparison for each version that the branch adds, changes or removes, and a finding
/// for each released version that it should have left alone.
pub(crate) fn against_base<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> (Vec<Comparison<'a>>, Vec<Finding>) {
    let mut differ = Differ::default();
    let mut comparisons = Vec::new();
    let mut findings = Vec::new();

    for new in branch.definitions() {
        // What a broken version meant cannot be known, and repairing it is allowed.
        let Some(released) = find_version(base, new).filter(|old| old.is_fully_read()) else {
            comparisons.push(Comparison::new(new.previous(), Some(new), &mut differ));
            continue;
        };

        let comparison = Comparison::new(Some(released), Some(new), &mut differ);
        findings.extend(changed_version(new, &comparison.changes));
        if !comparison.changes.is_empty() {
            comparisons.push(comparison);
        }
    }

    for old in base.definitions() {
        if find_version(branch, old).is_some() {
            continue;
        }
        if old.data().is_immutable {
            findings.push(removed_version(old));
        }
        // A schema inside a service's API document is not reported as removed unless it is an
        // event. It may only have been renamed, and the messages that use it show what has changed.
        if old.of().is_event() || !is_part_of_a_service_document(old) {
            comparisons.push(Comparison::new(Some(old), None, &mut differ));
        }
    }

    (comparisons, findings)
}

/// Returns a finding if `new` must not change, and `changes` are to more than its prose.
fn changed_version(new: Definition, changes: &[Change]) -> Option<Finding> {
    if !new.data().is_immutable {
        return None;
    }
    let change = changes.iter().find(|change| change.kind != ChangeKind::Documentation)?;

    // An empty path leaves two spaces in a row.
    let message =
        format!("{new:?} is in the base, and has changed: {} {}", change.path, change.message);
    let finding = Finding::new(Code::ChangedVersion, message.replace("  ", " "))
        .help("leave released versions as they are, and make a new one with `eventbook bump`");
    Some(finding.in_file(new.path()))
}

fn removed_version(old: Definition) -> Finding {
    Finding::new(Code::ChangedVersion, format!("{old:?} is in the base, and has been removed"))
        .help("people may still send it: put it back")
        .in_file(old.path())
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
    let namesakes: Vec<_> = catalog.all_named(name).filter(|ty| ty.name() == name).collect();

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

    find_message(catalog, wanted)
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

/// Returns a comparison for each service that is new, that is gone, or whose operations or channels
/// have changed.
pub(crate) fn services_against_base<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> Vec<ServiceComparison<'a>> {
    let mut comparisons = Vec::new();
    for new in branch.services() {
        let old = find_service(base, new).map(ServiceAt::latest);
        comparisons.push(ServiceComparison::new(old, Some(ServiceAt::latest(new))));
    }
    for old in base.services() {
        if find_service(branch, old).is_none() {
            comparisons.push(ServiceComparison::new(Some(ServiceAt::latest(old)), None));
        }
    }

    comparisons.retain(|comparison| !comparison.changes.is_empty());
    comparisons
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
