//! What changed between two versions, and how big a version step that needs.
//!
//! Steps are judged from the consumer's side: more legal values can surprise a consumer, and
//! fewer cannot. `docs/versions.md` has the rules.
//!
//! Comparing rule by rule (`schema.rs`) finds all that may have widened or narrowed. `settle.rs` then
//! drops what other rules make up for, and `proof.rs` finds a value that shows each change.

mod branch;
mod change;
mod choices;
mod conditions;
mod constraints;
mod fields;
mod items;
mod kinds;
mod links;
mod messages;
mod pairing;
mod proof;
mod refusal;
mod report;
mod schema;
mod services;
mod settle;
mod unnamed;

use std::collections::BTreeMap;

use rayon::prelude::*;

pub(crate) use branch::{against_base, services_against_base};
use change::{Change, ChangeKind, Step, Subject};
pub(crate) use proof::Prover;
pub(crate) use refusal::{Refusal, refusal};
pub(crate) use report::{Entry, Report};
pub(crate) use schema::{DiffCache, Differ};
pub(crate) use services::{ServiceAt, ServiceComparison};

use crate::model::{Definition, Direction, Service, View};

/// The path under which a link type's changes are reported.
pub(crate) fn link_path(name: &str) -> String {
    format!("links.{name}")
}

impl Differ {
    /// The changes from `old` to `new`, the biggest steps first.
    pub(crate) fn compare(&mut self, old: Definition, new: Definition) -> Vec<Change> {
        if let Some(broken) = [old, new].into_iter().find(|side| side.is_broken()) {
            return vec![Change::undecided(&format!("{} has errors", broken.version()))];
        }
        let mut changes = match old.compatibility_rules_with(new) {
            Some(rules) => rules.compare(old.schema(), new.schema()),
            None => self.definitions(old, new),
        };
        changes.extend(self.messages(old, new));
        let [was, is] = [old, new].map(|side| side.deprecation().map(|own| own.in_words()));
        if was != is {
            changes.retain(|change| !change.is_about_deprecation());
            let message =
                is.map_or("no longer deprecated".to_owned(), |words| format!("now {words}"));
            changes.push(
                Change::new(ChangeKind::Annotation, Step::None, message)
                    .about(Subject::Deprecation),
            );
        }
        changes.extend(links::compare(old, new));
        if old.data().abbreviation != new.data().abbreviation {
            changes.push(Change::reworded().inside("_abbrev"));
        }
        if old.schema().draft() != new.schema().draft() {
            let message = format!("now written in JSON Schema {}", new.schema().draft().name());
            changes.push(Change::new(ChangeKind::Annotation, Step::None, message));
        }
        changes.sort_by_key(|change| std::cmp::Reverse(change.step));
        changes
    }
}

/// How one type differs between two views. At least one side is there.
pub(crate) struct Comparison<'a> {
    pub(crate) old: Option<Definition<'a>>,
    pub(crate) new: Option<Definition<'a>>,
    pub(crate) changes: Vec<Change>,
}

impl<'a> Comparison<'a> {
    pub(crate) fn new(
        old: Option<Definition<'a>>,
        new: Option<Definition<'a>>,
        differ: &mut Differ,
    ) -> Self {
        let changes = match (old, new) {
            (Some(old), Some(new)) => differ.compare(old, new),
            (None, _) => vec![Change::new(ChangeKind::TypeAdded, Step::Minor, "added")],
            (_, None) => {
                vec![
                    Change::new(ChangeKind::TypeRemoved, Step::Major, "removed")
                        .breaking_producers(true),
                ]
            }
        };
        Comparison { old, new, changes }
    }

    /// Its newer side against each other earlier version of the same major.
    fn earlier(&self, differ: &mut Differ) -> Vec<Comparison<'a>> {
        let Some((old, new)) = self.old.zip(self.new) else { return Vec::new() };
        let is_wanted = |other: &Definition| {
            other.version() < new.version()
                && other.version() != old.version()
                && other.version().major() == new.version().major()
        };
        let others = new.of().versions().rev().filter(is_wanted);
        others.map(|other| Comparison::new(Some(other), Some(new), differ)).collect()
    }

    /// The services that send or receive the type, on either side. None unless a change is breaking.
    fn reach(&self) -> services::Reach<'a> {
        let mut reach = services::Reach::default();
        if self.changes.iter().any(Change::is_breaking) {
            for side in self.old.iter().chain(&self.new) {
                for direction in Direction::BOTH {
                    reach.add(
                        direction,
                        side.of().services(direction).into_iter().map(Service::name),
                    );
                }
            }
        }
        reach
    }

    /// The newer side, if there is one.
    pub(crate) fn newest(&self) -> Definition<'a> {
        self.new.or(self.old).expect("a comparison has a side")
    }
}

/// Each type whose version differs between two views, in order of name.
pub(crate) fn compare_views<'a>(
    old: View<'a>,
    new: View<'a>,
    compared: &DiffCache,
) -> Vec<Comparison<'a>> {
    let mut pairs = BTreeMap::<_, (Option<Definition>, Option<Definition>)>::new();
    old.definitions().for_each(|d| pairs.entry(d.of().slug()).or_default().0 = Some(d));
    new.definitions().for_each(|d| pairs.entry(d.of().slug()).or_default().1 = Some(d));
    pairs.retain(|_, (old, new)| old.map(Definition::version) != new.map(Definition::version));
    let mut differ = Differ::sharing(compared);
    pairs.into_values().map(|(old, new)| Comparison::new(old, new, &mut differ)).collect()
}

/// Each event that two versions of a service both have, and that has changed.
pub(crate) fn compare_service_events<'a>(
    old: ServiceAt<'a>,
    new: ServiceAt<'a>,
    cache: &DiffCache,
) -> Vec<Comparison<'a>> {
    let events = |side: ServiceAt<'a>| -> BTreeMap<_, _> {
        let messages = side.version.actions.iter().flat_map(|action| &action.messages);
        messages
            .map(|id| side.service.catalog.message(*id))
            .map(|one| (one.of().message_name(), one))
            .collect()
    };
    let (before, mut differ) = (events(old), Differ::sharing(cache));
    let pairs = events(new).into_iter().filter_map(|(name, new)| Some((*before.get(name)?, new)));
    let comparisons = pairs.map(|(old, new)| Comparison::new(Some(old), Some(new), &mut differ));
    comparisons.filter(|comparison| !comparison.changes.is_empty()).collect()
}

/// `comparisons`, each followed by those with the other earlier versions of its major.
pub(crate) fn with_earlier_versions(comparisons: Vec<Comparison>) -> Vec<Comparison> {
    let mut differ = Differ::default();
    let with_earlier = |comparison| {
        let earlier = Comparison::earlier(&comparison, &mut differ);
        std::iter::once(comparison).chain(earlier)
    };
    comparisons.into_iter().flat_map(with_earlier).collect()
}

/// Gives each change a proof, where one is found.
pub(crate) fn prove(comparisons: &mut [Comparison]) {
    comparisons.par_iter_mut().for_each(|Comparison { old, new, changes }| {
        if let (Some(old), Some(new)) = (old, new) {
            Prover::default().prove(*old, *new, changes);
        }
    });
}
