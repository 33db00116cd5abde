//! This file makes the rows that say who sends or receives what. The pages of events, services and
//! channels all have them. One piece of *traffic* is one event in one operation of one service.

use serde::Serialize;
use serde_json::{Value, json};

use super::page::{NamedLink, Page, TypeLink};
use crate::markdown::highlight_json;
use crate::model::{ApiObject, Fact, Traffic};

/// A row names at most this many of the services at the other end.
const MAX_PEERS: usize = 12;

/// This is one event that one service sends or receives.
#[derive(Serialize)]
pub(super) struct TrafficView<'a> {
    /// This service sends or receives the event.
    service: NamedLink<'a>,
    /// This is `None` for an operation that names no message.
    event: Option<TypeLink<'a>>,
    /// This is the event's version, if that is not the latest.
    version: Option<&'a str>,
    /// This is the start of the event's description.
    summary: String,
    /// The event travels on this channel.
    channel: Option<NamedLink<'a>>,
    /// This is the name of the operation. It may be empty.
    operation: &'a str,
    /// This is true if the event is the reply to a request.
    is_reply: bool,
    /// These are the services at the other end. Only the page of a service lists them.
    peers: Vec<NamedLink<'a>>,
    /// This is the number of services at the other end that there was no room for.
    more_peers: usize,
    /// These say how the service's own message differs from the one on the event's page. Only the
    /// page of a service has them.
    facts: Vec<Fact>,
    /// These are the bindings of the service's own message, as coloured JSON, if they differ too.
    bindings: Option<String>,
}

impl<'a> Page<'a> {
    /// Describes each piece of `traffic`, without the services at the other end.
    pub(super) fn traffic_views(&self, traffic: &[Traffic<'a>]) -> Vec<TrafficView<'a>> {
        traffic.iter().map(|traffic| self.traffic_view(*traffic)).collect()
    }

    /// Describes one piece of traffic, with the services at the other end.
    pub(super) fn traffic_view_with_peers(&self, traffic: Traffic<'a>) -> TrafficView<'a> {
        let peers = traffic.peers();
        let mut view = TrafficView {
            peers: peers.iter().take(MAX_PEERS).map(|peer| self.service_link(*peer)).collect(),
            more_peers: peers.len().saturating_sub(MAX_PEERS),
            ..self.traffic_view(traffic)
        };
        self.add_own_details(&mut view, traffic);
        view
    }

    /// Adds what the service says of the message, where the event's page has another service's
    /// word.
    fn add_own_details(&self, view: &mut TrafficView, traffic: Traffic<'a>) {
        let Some(own) = traffic.id.message.and_then(|id| self.catalog.message_copy(id)) else {
            return;
        };
        let Some(shown) = traffic.definition().and_then(|event| event.data().message.as_deref())
        else {
            return;
        };

        if let Some(content_type) = traffic.content_type()
            && shown.content_type.as_deref() != Some(content_type)
        {
            view.facts.push(Fact::values("Content type", [content_type.to_owned()]));
        }
        if let Some(location) = &own.correlation_id
            && own.correlation_id != shown.correlation_id
        {
            view.facts.push(Fact::values("Correlation id", [location.clone()]));
        }
        if own.bindings != shown.bindings {
            view.bindings = bindings_html(own.bindings.as_ref());
        }
    }

    fn traffic_view(&self, traffic: Traffic<'a>) -> TrafficView<'a> {
        let definition = traffic.definition();
        let old_version = definition.filter(|definition| !definition.is_latest());

        TrafficView {
            service: self.service_link(traffic.service()),
            event: definition.map(|definition| self.version_link(definition)),
            version: old_version.map(|definition| definition.version().as_str()),
            summary: definition.map(|definition| definition.summary()).unwrap_or_default(),
            channel: traffic.channel().map(|channel| self.channel_link(channel)),
            operation: &traffic.action().name,
            is_reply: traffic.action().is_reply,
            peers: Vec::new(),
            more_peers: 0,
            facts: Vec::new(),
            bindings: None,
        }
    }
}

/// Returns AsyncAPI bindings, which are the settings for each protocol, as coloured JSON.
pub(super) fn bindings_html(bindings: Option<&Value>) -> Option<String> {
    bindings.map(|value| highlight_json(&format!("{value:#}")))
}

/// Returns the security schemes of a server or an operation as coloured JSON, unless a fact that
/// names their types says all there is.
pub(super) fn security_html(object: &ApiObject) -> Option<String> {
    let schemes: Vec<_> = object.security.iter().map(|scheme| &scheme.fields).collect();
    let mut keys = schemes.iter().flat_map(|scheme| scheme.keys());
    if keys.all(|key| key == "type" || key == "scheme") {
        return None;
    }
    Some(highlight_json(&format!("{:#}", json!(schemes))))
}
