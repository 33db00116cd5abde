//! This file has [`Service`], a handle to one application that sends or receives events. It is
//! cheap to copy.

use super::traffic::without_duplicates;
use super::{Direction, ServiceData, ServiceId, ServiceVersion, Traffic, TrafficId};
use crate::model::{Catalog, short_event_names};
use crate::naming::page_names;

/// This is one service, with all its versions.
#[derive(Clone, Copy)]
pub(crate) struct Service<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: ServiceId,
}

impl Catalog {
    /// Returns every service, in order of name.
    pub(crate) fn services(&self) -> impl ExactSizeIterator<Item = Service<'_>> + Clone {
        (0..self.messaging.services.len()).map(|index| self.service(ServiceId(index)))
    }

    pub(crate) fn service(&self, id: ServiceId) -> Service<'_> {
        Service { catalog: self, id }
    }

    /// Returns the service that has this name or short name, in any letter case and with any
    /// separators.
    pub(crate) fn find_service(&self, name: &str) -> Option<Service<'_>> {
        if let Some(exact) = self.services().find(|service| service.name() == name) {
            return Some(exact);
        }

        let wanted = normalize(name);
        self.services().find(|service| {
            normalize(service.name()) == wanted || normalize(service.short_name()) == wanted
        })
    }
}

/// Keeps only the letters and digits of a name, in lower case.
fn normalize(name: &str) -> String {
    name.to_lowercase().replace(|character: char| !character.is_alphanumeric(), "")
}

impl<'a> Service<'a> {
    pub(crate) fn name(self) -> &'a str {
        &self.catalog.messaging.services[self.id.0].name
    }

    /// Returns the name without a long prefix or suffix that all the services share.
    pub(crate) fn short_name(self) -> &'a str {
        &self.catalog.messaging.service_names[self.id.0].short_name
    }

    /// Returns the service's name in paths.
    pub(crate) fn slug(self) -> &'a str {
        &self.catalog.messaging.service_names[self.id.0].slug
    }

    /// Returns every version, beginning with the oldest.
    pub(crate) fn versions(self) -> &'a [ServiceVersion] {
        &self.catalog.messaging.services[self.id.0].versions
    }

    pub(crate) fn latest(self) -> &'a ServiceVersion {
        &self.versions()[self.versions().len() - 1]
    }

    /// Returns the first sentence of the description, as plain text.
    pub(crate) fn summary(self) -> String {
        self.catalog.library.summary_of(self.latest().description.as_ref())
    }

    /// Returns what the service sends, or what it receives. Each version of an event occurs once
    /// for each channel.
    pub(crate) fn traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        let actions = self.latest().actions.iter().enumerate();
        let matching = actions.filter(|(_, action)| action.direction == direction);
        without_duplicates(matching.flat_map(|(index, _)| self.traffic_of(index)))
    }

    /// Returns one [`Traffic`] for each message of the latest version's action at the index
    /// `action`. An action is one operation that sends or receives.
    pub(crate) fn traffic_of(self, action: usize) -> impl Iterator<Item = Traffic<'a>> {
        let messages = &self.latest().actions[action].messages;

        // An action that names no message still uses its channel, so it counts once, without one.
        (0..messages.len().max(1)).map(move |index| {
            let message = messages.get(index).copied();
            self.catalog.traffic(TrafficId { service: self.id, action, message })
        })
    }
}

/// These are the names of a service that depend on the names of all the others.
#[derive(Debug)]
pub(super) struct DerivedNames {
    short_name: String,
    slug: String,
}

/// Returns the short name and the slug of each of `services`.
pub(super) fn derive_names(services: &[ServiceData]) -> Vec<DerivedNames> {
    let names: Vec<_> = services.iter().map(|service| service.name.as_str()).collect();
    let pairs = short_service_names(&names).into_iter().zip(page_names(&names));
    pairs.map(|(short_name, slug)| DerivedNames { short_name, slug }).collect()
}

/// Returns each name without the words that all of them begin or end with.
///
/// The names stay as they are unless those words are long enough to be in the reader's way.
pub(crate) fn short_service_names(names: &[&str]) -> Vec<String> {
    const MIN_BYTES_SAVED: usize = 12;

    let shortened = short_event_names(names.to_vec(), names);
    let saves_enough = names
        .iter()
        .zip(&shortened)
        .all(|(name, short)| name.len() >= short.len() + MIN_BYTES_SAVED);
    if saves_enough { shortened } else { names.iter().map(|name| (*name).to_owned()).collect() }
}
