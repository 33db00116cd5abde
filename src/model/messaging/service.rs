//! A handle to one service.

use super::{Direction, ServiceData, ServiceVersion, Traffic, TrafficId};
use crate::model::{Catalog, short_event_names};
use crate::naming::page_names;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ServiceId(pub(crate) usize);

#[derive(Debug)]
pub(super) struct Names {
    short: String,
    slug: String,
}

pub(super) fn names(services: &[ServiceData]) -> Vec<Names> {
    let whole: Vec<_> = services.iter().map(|service| service.name.as_str()).collect();
    let each = short_service_names(&whole).into_iter().zip(page_names(&whole));
    each.map(|(short, slug)| Names { short, slug }).collect()
}

/// Each name without the words that all begin or end with, if those are long enough to be in the way.
pub(crate) fn short_service_names(names: &[&str]) -> Vec<String> {
    const IN_THE_WAY: usize = 12;
    let short = short_event_names(names.to_vec(), names);
    let is_worth_it =
        names.iter().zip(&short).all(|(whole, short)| whole.len() >= short.len() + IN_THE_WAY);
    if is_worth_it { short } else { names.iter().map(|name| (*name).to_owned()).collect() }
}

#[derive(Clone, Copy)]
pub(crate) struct Service<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) id: ServiceId,
}

impl Catalog {
    pub(crate) fn services(&self) -> impl ExactSizeIterator<Item = Service<'_>> + Clone {
        (0..self.messaging.services.len()).map(|index| self.service(ServiceId(index)))
    }

    pub(crate) fn service(&self, id: ServiceId) -> Service<'_> {
        Service { catalog: self, id }
    }

    /// The service with this name, in any letter case and with any separators.
    pub(crate) fn find_service(&self, name: &str) -> Option<Service<'_>> {
        let squashed =
            |text: &str| text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let wanted = squashed(name);
        let is_alike = |one: &Service| {
            [one.name(), one.short_name()].into_iter().any(|own| squashed(own) == wanted)
        };
        self.services().find(|one| one.name() == name).or_else(|| self.services().find(is_alike))
    }
}

impl<'a> Service<'a> {
    pub(crate) fn name(self) -> &'a str {
        &self.catalog.messaging.services[self.id.0].name
    }

    pub(crate) fn short_name(self) -> &'a str {
        &self.catalog.messaging.service_names[self.id.0].short
    }

    /// Its name in paths.
    pub(crate) fn slug(self) -> &'a str {
        &self.catalog.messaging.service_names[self.id.0].slug
    }

    /// Oldest first.
    pub(crate) fn versions(self) -> &'a [ServiceVersion] {
        &self.catalog.messaging.services[self.id.0].versions
    }

    pub(crate) fn latest(self) -> &'a ServiceVersion {
        &self.versions()[self.versions().len() - 1]
    }

    /// The first sentence of its description, as plain text.
    pub(crate) fn summary(self) -> String {
        self.catalog.library.summary_of(self.latest().description.as_ref())
    }

    /// All that one of its actions carries.
    pub(crate) fn traffic_of(self, action: usize) -> impl Iterator<Item = Traffic<'a>> {
        let messages = &self.latest().actions[action].messages;
        let each = messages.iter().copied().map(Some).chain(messages.is_empty().then_some(None));
        each.map(move |message| {
            self.catalog.traffic(TrafficId { service: self.id, action, message })
        })
    }

    /// What it sends or receives: each event once for each channel.
    pub(crate) fn traffic(self, direction: Direction) -> Vec<Traffic<'a>> {
        let actions = self.latest().actions.iter().enumerate();
        let actions = actions.filter(|(_, action)| action.direction == direction);
        super::traffic::distinct(actions.flat_map(|(index, _)| self.traffic_of(index)))
    }
}
