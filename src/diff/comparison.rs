//! Chooses the pairs of versions to compare within one catalog, and holds the result for each.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::cache::DiffCache;
use super::copies::CopyPairs;
use super::differ::Differ;
use super::prover::Prover;
use super::services::{AffectedServices, ServiceAt};
use crate::model::change::{Change, ChangeKind, OldNew, Step};
use crate::model::{Definition, Direction, Service, View};

/// How one type differs between two versions. A type that was added has no old version, and one
/// that was removed has no new version.
pub(crate) struct Comparison<'a> {
    pub(crate) old: Option<Definition<'a>>,
    pub(crate) new: Option<Definition<'a>>,
    pub(crate) changes: Vec<Change>,
    /// Whether both sides are one released version, in which only the prose may change.
    pub(super) is_of_release: bool,
}

impl<'a> Comparison<'a> {
    /// Compares two versions, of which at least one must be given.
    pub(crate) fn new(
        old: Option<Definition<'a>>,
        new: Option<Definition<'a>>,
        differ: &mut Differ,
    ) -> Self {
        let changes = match (old, new) {
            (Some(old), Some(new)) => differ.compare(old, new),
            (None, new) => {
                let change = Change::new(ChangeKind::TypeAdded, Step::Minor, "added");
                vec![change.editing("version", (), new.map(|new| new.version().as_str()))]
            }
            (Some(old), None) => {
                let change = Change::new(ChangeKind::TypeRemoved, Step::Major, "removed");
                vec![change.editing("version", old.version().as_str(), ()).breaking_producers(true)]
            }
        };
        Comparison { old, new, changes, is_of_release: false }
    }

    /// Holds `changes`, which have been found between two versions.
    pub(super) fn with_changes(
        old: Definition<'a>,
        new: Definition<'a>,
        changes: Vec<Change>,
    ) -> Self {
        Comparison { old: Some(old), new: Some(new), changes, is_of_release: false }
    }

    /// Returns the new version, or the old one if the type was removed.
    pub(crate) fn newest(&self) -> Definition<'a> {
        self.new.or(self.old).expect("a comparison has a side")
    }

    /// Returns the id by which a team can accept `change`, which is one of this comparison's.
    pub(crate) fn id_of(&self, change: &Change) -> String {
        change.id(&self.newest().of().data().stable_key())
    }

    /// Returns whether `change` is one that a released version must not have.
    pub(crate) fn alters_release(&self, change: &Change) -> bool {
        self.is_of_release && change.kind != ChangeKind::Documentation
    }

    /// Returns the services that send or receive the type, in either version. No service is
    /// affected unless a change is breaking.
    pub(super) fn affected_services(&self) -> AffectedServices<'a> {
        let mut affected = AffectedServices::default();
        if !self.changes.iter().any(Change::is_breaking) {
            return affected;
        }

        for definition in self.old.iter().chain(&self.new) {
            for direction in Direction::BOTH {
                let services = definition.of().services(direction);
                affected.add(direction, services.into_iter().map(Service::name));
            }
        }
        affected
    }

    /// Compares the new version with each earlier one that it must be compatible with, apart from
    /// `self.old`. The newest comes first.
    fn against_earlier_versions(&self, differ: &mut Differ) -> Vec<Comparison<'a>> {
        let (Some(old), Some(new)) = (self.old, self.new) else { return Vec::new() };

        // A major number announces a break. Where versions are only counted or dated, as in a schema
        // registry, nothing does.
        let has_majors = new.of().versions().any(|other| other.version().has_major_number());

        let mut comparisons = Vec::new();
        for other in new.of().versions().rev() {
            let version = other.version();
            let is_in_series = !has_majors || version.major() == new.version().major();
            if is_in_series && version < new.version() && version != old.version() {
                comparisons.push(Comparison::new(Some(other), Some(new), differ));
            }
        }
        comparisons
    }
}

/// Compares each type whose version differs between two views. A view has at most one version of
/// each type, as an edition (a named release of the protocol) does. The comparisons are in the
/// order of the types' ids.
pub(crate) fn compare_views<'a>(
    old: View<'a>,
    new: View<'a>,
    cache: &DiffCache,
) -> Vec<Comparison<'a>> {
    let mut pairs = BTreeMap::<&str, OldNew<Option<Definition>>>::new();
    for definition in old.definitions() {
        pairs.entry(definition.of().slug()).or_default().old = Some(definition);
    }
    for definition in new.definitions() {
        pairs.entry(definition.of().slug()).or_default().new = Some(definition);
    }
    pairs.retain(|_, pair| pair.old.map(Definition::version) != pair.new.map(Definition::version));

    let mut differ = Differ::sharing(cache);
    pairs.into_values().map(|pair| Comparison::new(pair.old, pair.new, &mut differ)).collect()
}

/// Compares each event that two versions of a service both have, and returns those that have
/// changed.
pub(crate) fn compare_service_events<'a>(
    old: ServiceAt<'a>,
    new: ServiceAt<'a>,
    cache: &DiffCache,
) -> Vec<Comparison<'a>> {
    let mut copies = CopyPairs::default();
    copies.add_service(OldNew { old, new });

    let mut comparisons = Vec::new();
    copies.add_changes_to(&mut comparisons, &mut Differ::sharing(cache));
    comparisons.sort_by_key(|comparison| comparison.newest().of().message_name());
    comparisons
}

/// Returns `comparisons`, each followed by the comparisons of its new version with the other
/// earlier versions of its major. So 1.1.0 → 1.2.0 is followed by 1.0.0 → 1.2.0. Plain numbers have
/// no major, so v2 → v3 is followed by v1 → v3.
pub(crate) fn with_earlier_versions(comparisons: Vec<Comparison>) -> Vec<Comparison> {
    let mut differ = Differ::default();
    let mut all = Vec::new();
    for comparison in comparisons {
        let earlier = comparison.against_earlier_versions(&mut differ);
        all.push(comparison);
        all.extend(earlier);
    }
    all
}

/// Gives each change an example that proves it, where one is found.
pub(crate) fn prove(comparisons: &mut [Comparison]) {
    comparisons.par_iter_mut().for_each(|comparison| {
        if let (Some(old), Some(new)) = (comparison.old, comparison.new) {
            Prover::default().prove(old, new, &mut comparison.changes);
        }
    });
}
