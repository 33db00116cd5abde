//! Compares two versions of a service.
//!
//! `routes.rs` finds the operations and the channels that were added or removed. `servers.rs`,
//! `channels.rs` and `operations.rs` compare those that both versions have. `other_ends.rs` finds
//! whom a change reaches.

mod channels;
mod operations;
mod other_ends;
mod routes;
mod servers;
mod service_at;

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use serde::Serialize;
use serde_json::Value;

pub(crate) use service_at::ServiceAt;

use super::contracts::{self, compare_values};
use crate::model::change::{Change, ChangeKind, OldNew, Step};
use crate::model::{Direction, TermRole};
use operations::OperationChange;
use other_ends::OtherEnds;

/// How one service differs between two versions.
pub(crate) struct ServiceComparison<'a> {
    pub(crate) name: &'a str,
    /// A service that was added has no old version, and one that was removed has no new version.
    pub(crate) versions: OldNew<Option<&'a str>>,
    pub(crate) changes: Vec<ServiceChange<'a>>,
}

/// One change to a service. The path of the change is the name of a channel, or `servers.` and
/// the name of a server, or `info` for the service as a whole.
pub(crate) struct ServiceChange<'a> {
    pub(crate) change: Change,
    pub(super) affected: AffectedServices<'a>,
}

/// The names of the services that a breaking change affects.
#[derive(Clone, Default, Serialize)]
pub(super) struct AffectedServices<'a> {
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) receivers: BTreeSet<&'a str>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) senders: BTreeSet<&'a str>,
}

impl<'a> AffectedServices<'a> {
    /// Adds services that send, or services that receive.
    pub(super) fn add(&mut self, direction: Direction, names: impl IntoIterator<Item = &'a str>) {
        match direction {
            Direction::Send => self.senders.extend(names),
            Direction::Receive => self.receivers.extend(names),
        }
    }
}

impl<'a> ServiceComparison<'a> {
    /// Compares two versions of a service, of which at least one must be given.
    pub(crate) fn new(old: Option<ServiceAt<'a>>, new: Option<ServiceAt<'a>>) -> Self {
        let changes = match (old, new) {
            (Some(old), Some(new)) => compare(old, new),
            (Some(old), None) => vec![routes::service_removed(old)],
            (None, new) => {
                let change = Change::new(ChangeKind::ServiceAdded, Step::Minor, "added");
                let version = new.map(ServiceAt::version_name);
                vec![affecting_nobody(change.editing("service", (), version))]
            }
        };

        ServiceComparison {
            name: new.or(old).map_or("", |at| at.service.name()),
            versions: OldNew { old, new }.map(|side| side.map(ServiceAt::version_name)),
            changes,
        }
    }
}

/// Returns the changes, with those that need the biggest version step first.
fn compare<'a>(old: ServiceAt<'a>, new: ServiceAt<'a>) -> Vec<ServiceChange<'a>> {
    let services = OldNew { old, new };
    let servers = servers::pair(services.map(|at| at.version));
    let operations = operations::pair(services);
    let other_ends = OtherEnds::of(old);
    let mut changes = routes::compare(old, new, &other_ends);

    for change in servers::compare(&servers, services.map(ServiceAt::catalog)) {
        changes.push(other_ends.affecting(change, &Direction::BOTH, None));
    }
    for change in channels::compare(services, &servers, &operations) {
        let channel = change.path.clone();
        changes.push(other_ends.affecting(change, &Direction::BOTH, Some(&channel)));
    }
    for OperationChange { change, direction } in operations::compare(services, &operations) {
        let channel = change.path.clone();
        changes.push(other_ends.affecting(change, &[direction], Some(&channel)));
    }
    changes.extend(compare_details(services).into_iter().map(affecting_nobody));

    // Several declarations of one channel may have had the same edit.
    let mut seen = HashSet::new();
    changes.retain(|found| seen.insert((found.change.dedup_key(), found.change.edit)));
    changes.sort_by_key(|found| Reverse(found.change.step));
    changes
}

/// Returns the changes to what is said of the service as a whole.
fn compare_details(services: OldNew<ServiceAt>) -> Vec<Change> {
    let catalogs = services.map(ServiceAt::catalog);
    let versions = services.map(|at| at.version);

    let mut changes = contracts::compare(versions.map(|one| &one.contract), catalogs);
    if services.all(ServiceAt::is_latest) {
        changes.extend(contracts::compare(versions.map(|one| &one.configured_contract), catalogs));
    }

    // Two documents are expected to have different numbers, but in one document that is an edit.
    if !versions.map(|one| one.origin.path()).differs() {
        let numbers = versions.map(|one| one.version.as_deref().map(Value::from));
        let numbers = numbers.as_ref().map(Option::as_ref);
        changes.extend(compare_values("info.version", TermRole::Note, numbers));
    }
    changes.into_iter().map(|change| change.inside("info")).collect()
}

fn affecting_nobody<'a>(change: Change) -> ServiceChange<'a> {
    ServiceChange { change, affected: AffectedServices::default() }
}
