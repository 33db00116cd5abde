//! Services, the channels that they use, and the events that they send and receive there.

mod areas;
mod channel;
mod data;
mod service;
mod traffic;

use std::sync::OnceLock;

pub(crate) use areas::Area;
pub(crate) use channel::{Channel, ChannelId};
pub(crate) use data::*;
pub(crate) use service::{Service, ServiceId, short_service_names};
pub(super) use traffic::distinct;
pub(crate) use traffic::{ServiceFlow, Traffic, TrafficId};

use super::{Catalog, DefinitionId};
use crate::source::SourcePath;

#[derive(Debug, Default)]
pub(crate) struct Messaging {
    /// In order of name.
    pub(crate) services: Vec<ServiceData>,
    /// The definition that each written message turned out to be.
    pub(crate) messages: Vec<DefinitionId>,
    /// The files that documents pull in as text.
    pub(crate) texts: Vec<SourcePath>,
    service_names: Vec<service::Names>,
    channels: Vec<channel::Joined>,
    flows: OnceLock<Vec<ServiceFlow>>,
    areas: OnceLock<Vec<Area>>,
}

impl Messaging {
    pub(crate) fn new(
        services: Vec<ServiceData>,
        messages: Vec<DefinitionId>,
        texts: Vec<SourcePath>,
    ) -> Self {
        Messaging { services, messages, texts, ..Messaging::default() }
    }
}

impl Catalog {
    /// Adds services and their channels to the graph.
    pub(crate) fn connect(&mut self, mut messaging: Messaging) {
        messaging.services.sort_by(|a, b| a.name.cmp(&b.name));
        messaging.service_names = service::names(&messaging.services);
        messaging.channels = channel::join(&mut messaging.services);
        self.messaging = messaging;
        self.add_traffic();
        let strays: Vec<_> = self.channels().map(Channel::find_strays).collect();
        for (channel, strays) in self.messaging.channels.iter_mut().zip(strays) {
            channel.strays = strays;
        }
        for ty in self.types().map(|ty| ty.id).collect::<Vec<_>>() {
            let name = self.get(ty).message_name().to_owned();
            self.by_message_name.entry(name).or_default().push(ty);
        }
    }

    pub(crate) fn has_services(&self) -> bool {
        !self.messaging.services.is_empty()
    }
}
