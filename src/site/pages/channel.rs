//! This file makes the page of a *channel*, which is a topic or a queue that events travel on. Each
//! service that uses a channel declares it in its own document, and the page brings those together.

use std::collections::HashSet;

use indexmap::IndexSet;
use serde::Serialize;

use crate::diagram;
use crate::finding::Finding;
use crate::model::{Channel, ChannelData, Direction, Fact, Traffic};
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{NamedLink, Page, TypeLink};
use crate::site::traffic::{TrafficView, bindings_html};

/// These are the variables of `channel.html`.
#[derive(Serialize)]
struct ChannelPage<'a> {
    name: &'a str,
    /// This is true if any service gives the channel an address.
    has_address: bool,
    /// This is the diagram of who sends and receives on the channel.
    figure: Option<Figure<'a>>,
    /// This is what services send on the channel.
    senders: Vec<TrafficView<'a>>,
    /// This is what services receive from the channel.
    receivers: Vec<TrafficView<'a>>,
    /// The channel may carry these events, but no operation sends or receives them on it.
    idle_events: Vec<TypeLink<'a>>,
    /// This is what services say about the channel. Those that say the same share an entry.
    #[serde(rename = "accounts")]
    declarations: Vec<DeclarationView<'a>>,
}

/// This is one way to describe the channel.
#[derive(Serialize)]
struct DeclarationView<'a> {
    /// These services describe the channel in exactly this way.
    services: Vec<NamedLink<'a>>,
    #[serde(flatten)]
    details: ChannelDetails<'a>,
}

/// This is what one service says about the channel.
#[derive(PartialEq, Serialize)]
struct ChannelDetails<'a> {
    /// This is HTML.
    description: String,
    /// These are short labelled values.
    facts: &'a [Fact],
    /// These are the variable parts of the address, such as `id` in `orders/{id}`.
    parameters: Vec<ParameterView<'a>>,
    /// These are the settings for each protocol, as coloured JSON.
    bindings: Option<String>,
}

/// This is one variable part of the channel's address.
#[derive(PartialEq, Serialize)]
struct ParameterView<'a> {
    name: &'a str,
    /// This is HTML.
    description: String,
    /// These are short labelled values.
    facts: &'a [Fact],
}

pub(in crate::site) fn render(page: &Page, channel: Channel) -> Result<Vec<u8>, Finding> {
    let sent = channel.traffic(Direction::Send);
    let received = channel.traffic(Direction::Receive);

    let mut figure = page.plain_figure(&diagram::channel(channel));
    if let Some(figure) = &mut figure {
        figure.explore_url = Some(page.explore_url(&diagram::channel_key(channel)));
    }

    let content = ChannelPage {
        name: channel.name(),
        has_address: channel.declarations().any(|(_, declared)| declared.address.is_some()),
        figure,
        senders: page.traffic_views(&sent),
        receivers: page.traffic_views(&received),
        idle_events: idle_events(page, channel, sent.iter().chain(&received).copied()),
        declarations: declaration_views(page, channel),
    };
    let summary = channel.summary();
    let frame = Frame { title: channel.name(), summary: &summary, current: NavItem::Channels };
    page.render("channel.html", frame, &content)
}

/// Returns the events that some service declares for `channel` and that are not in its `traffic`.
fn idle_events<'a>(
    page: &Page<'a>,
    channel: Channel<'a>,
    traffic: impl Iterator<Item = Traffic<'a>>,
) -> Vec<TypeLink<'a>> {
    let used: HashSet<_> = traffic.filter_map(|traffic| traffic.event()).map(|ty| ty.id).collect();

    let mut idle = IndexSet::new();
    for (_service, declared) in channel.declarations() {
        let events = declared.messages.iter().map(|id| page.catalog.message(*id).id.of);
        idle.extend(events.filter(|id| !used.contains(id)));
    }
    idle.into_iter().map(|id| page.type_link(page.catalog.get(id))).collect()
}

fn declaration_views<'a>(page: &Page<'a>, channel: Channel<'a>) -> Vec<DeclarationView<'a>> {
    let mut views = Vec::<DeclarationView>::new();
    for (service, declared) in channel.declarations() {
        let Some(details) = channel_details(page, declared) else { continue };

        let link = page.service_link(service);
        match views.iter_mut().find(|view| view.details == details) {
            Some(view) => view.services.push(link),
            None => views.push(DeclarationView { services: vec![link], details }),
        }
    }
    views
}

/// Returns what one service says about the channel, unless it says nothing.
fn channel_details<'a>(page: &Page, declared: &'a ChannelData) -> Option<ChannelDetails<'a>> {
    let is_empty = declared.description.is_none()
        && declared.bindings.is_none()
        && declared.facts.is_empty()
        && declared.parameters.is_empty();
    if is_empty {
        return None;
    }

    let parameters = declared.parameters.iter().map(|parameter| ParameterView {
        name: &parameter.name,
        description: page.passage_in(parameter.description.as_ref()),
        facts: &parameter.facts,
    });
    Some(ChannelDetails {
        description: page.passage_in(declared.description.as_ref()),
        facts: &declared.facts,
        parameters: parameters.collect(),
        bindings: bindings_html(declared.bindings.as_ref()),
    })
}
