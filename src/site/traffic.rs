//! What the pages of events, services and channels all say of who sends what.

use serde::Serialize;
use serde_json::Value;

use super::address;
use super::page::{Named, Page, TypeLink};
use crate::markdown::highlight_json;
use crate::model::{Channel, Service, Traffic};

/// A row names at most so many of the services at the other end.
const MOST_PEERS: usize = 12;

#[derive(Serialize)]
pub(super) struct TrafficView<'a> {
    service: Named<'a>,
    /// None for an operation that names no message.
    event: Option<TypeLink<'a>>,
    /// The event's version, if that is not the latest.
    version: Option<&'a str>,
    summary: String,
    channel: Option<Named<'a>>,
    operation: &'a str,
    is_reply: bool,
    /// The services at the other end.
    peers: Vec<Named<'a>>,
    more_peers: usize,
}

impl<'a> Page<'a> {
    pub(super) fn service_link(&self, service: Service<'a>) -> Named<'a> {
        Named { name: service.short_name(), url: self.url(&address::of_service(service)) }
    }

    pub(super) fn channel_link(&self, channel: Channel<'a>) -> Named<'a> {
        Named { name: channel.name(), url: self.url(&address::of_channel(channel)) }
    }

    pub(super) fn traffic(&self, traffic: Traffic<'a>) -> TrafficView<'a> {
        let definition = traffic.definition();
        TrafficView {
            service: self.service_link(traffic.service()),
            event: definition.map(|one| self.version_link(one)),
            version: definition.filter(|one| !one.is_latest()).map(|one| one.version().as_str()),
            summary: definition.map(|one| one.summary()).unwrap_or_default(),
            channel: traffic.channel().map(|channel| self.channel_link(channel)),
            operation: &traffic.action().name,
            is_reply: traffic.action().is_reply,
            peers: Vec::new(),
            more_peers: 0,
        }
    }

    pub(super) fn traffic_with_peers(&self, traffic: Traffic<'a>) -> TrafficView<'a> {
        let peers = traffic.peers();
        TrafficView {
            more_peers: peers.len().saturating_sub(MOST_PEERS),
            peers: peers.into_iter().take(MOST_PEERS).map(|peer| self.service_link(peer)).collect(),
            ..self.traffic(traffic)
        }
    }
}

/// Bindings as they are written, highlighted.
pub(super) fn bindings(written: Option<&Value>) -> Option<String> {
    written.map(|value| highlight_json(&format!("{value:#}")))
}
