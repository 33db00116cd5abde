//! This folder has services, the channels that they use, and the events that they send and receive
//! there.
//!
//! They come from API documents such as AsyncAPI, and from the configuration. Start with the
//! records that a reader fills in, in `data.rs`. [`Service`], [`Channel`] and [`Traffic`] are the
//! handles that query them. `contract.rs` has all that is said of each, for comparing, and
//! `object.rs` has it as it is written, for exporting. `join.rs` finds the channels that several
//! services have in common, and `peers.rs` the services at the other end of each. `flows.rs` sums
//! up what goes from one service to another, and `areas.rs` divides a big map of services into
//! parts.

mod areas;
mod channel;
mod content_type;
mod contract;
mod data;
mod flows;
mod http;
mod join;
mod object;
mod peers;
mod service;
mod traffic;

use std::sync::OnceLock;

pub(crate) use areas::Area;
pub(crate) use channel::Channel;
pub(crate) use content_type::{are_different_encodings, canonical_content_type};
pub(crate) use contract::{Contract, Term, TermRole, TermValue};
pub(crate) use data::*;
pub(crate) use flows::ServiceFlow;
pub(crate) use http::{HttpDetails, MessageSection};
pub(crate) use object::{ApiObject, LeftOut, MessageExample, SecurityScheme};
pub(crate) use peers::PeerGroup;
pub(crate) use service::{Service, short_service_names};
pub(super) use traffic::without_duplicates;
pub(crate) use traffic::{Traffic, TrafficId};

use super::{Catalog, DefinitionId, TypeId};
use crate::schema::SchemaSet;
use crate::source::SourcePath;

/// This is all that a catalog knows about services and channels.
#[derive(Debug, Default)]
pub(crate) struct Messaging {
    /// A [`ServiceId`] is an index into this list. The catalog sorts it by name.
    pub(crate) services: Vec<ServiceData>,
    /// This has the definition of each message. Equal messages share one. A [`MessageId`] is an
    /// index into it.
    pub(crate) messages: Vec<DefinitionId>,
    /// This has each message as its own document writes it. A [`MessageId`] is an index into it,
    /// unless the message is from the configuration. Those come last, and are not here.
    pub(crate) copies: Vec<Message>,
    /// These are the schemas in the [`Contract`]s.
    pub(crate) term_schemas: SchemaSet,
    /// These are the files that API documents include as text.
    pub(crate) texts: Vec<SourcePath>,

    /// This has an entry for each service.
    service_names: Vec<service::DerivedNames>,
    /// A [`ChannelId`] is an index into this list.
    channels: Vec<join::JoinedChannel>,
    /// This has an entry for each channel.
    aliases: Vec<Option<channel::EventAliases>>,
    peer_groups: OnceLock<peers::PeerGroups>,
    flows: OnceLock<Vec<ServiceFlow>>,
    areas: OnceLock<Vec<Area>>,
}

impl Messaging {
    /// Holds what a reader has found. [`Catalog::connect`] works out the rest.
    pub(crate) fn new(
        services: Vec<ServiceData>,
        messages: Vec<DefinitionId>,
        copies: Vec<Message>,
        term_schemas: SchemaSet,
        texts: Vec<SourcePath>,
    ) -> Self {
        Messaging { services, messages, copies, term_schemas, texts, ..Messaging::default() }
    }
}

impl Catalog {
    /// Adds services and their channels to the catalog and to its graph.
    pub(crate) fn connect(&mut self, mut messaging: Messaging) {
        messaging.services.sort_by(|left, right| left.name.cmp(&right.name));
        messaging.service_names = service::derive_names(&messaging.services);
        messaging.channels = join::join_channels(&mut messaging.services);
        self.messaging = messaging;

        // Aliases are found from each channel's traffic, which is read from the graph.
        self.add_traffic_to_graph();
        self.messaging.aliases = self.channels().map(Channel::find_aliases).collect();

        for id in (0..self.types.len()).map(TypeId) {
            let name = self.get(id).message_name().to_owned();
            self.by_message_name.entry(name).or_default().push(id);
        }
    }

    pub(crate) fn has_services(&self) -> bool {
        !self.messaging.services.is_empty()
    }
}
