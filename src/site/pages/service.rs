//! This file makes the page of a *service*, which is an application that sends and receives events.
//! The page describes the service's latest version, and ends with what changed in each version.

use std::collections::HashSet;

use serde::Serialize;

use crate::diagram;
use crate::diff::{self, ServiceAt, ServiceComparison};
use crate::finding::Finding;
use crate::model::change::Step;
use crate::model::{Action, Direction, Fact, Service, ServiceVersion, address};
use crate::site::change_list::ChangeList;
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{NamedLink, Page, TypeLink};
use crate::site::traffic::{TrafficView, bindings_html, security_html};

/// These are the variables of `service.html`.
#[derive(Serialize)]
struct ServicePage<'a> {
    name: &'a str,
    /// This is the set of services that it is listed in, if the catalog is divided into such areas.
    area: Option<NamedLink<'a>>,
    /// This is the number of the latest version.
    version: Option<&'a str>,
    /// This is who is responsible for the service.
    owner: Option<&'a str>,
    /// This is HTML.
    description: String,
    /// These are short labelled values.
    facts: &'a [Fact],
    /// The service's file can be edited at this URL in the project's repository.
    edit_url: Option<String>,
    /// This is the diagram of what the service sends and receives.
    figure: Option<Figure<'a>>,
    /// These operations send events.
    sends: Vec<ActionView<'a>>,
    /// These operations receive events.
    receives: Vec<ActionView<'a>>,
    /// The service declares these channels, but none of its operations uses them.
    idle_channels: Vec<NamedLink<'a>>,
    /// The service connects to these servers or brokers.
    servers: Vec<ServerView<'a>>,
    /// These are the versions, newest first. The list is empty if there is only one.
    history: Vec<ServiceVersionView<'a>>,
}

/// This is an operation that sends or receives events, which the model calls an *action*.
#[derive(Serialize)]
struct ActionView<'a> {
    /// This is empty if the author gave the operation no name.
    name: &'a str,
    /// This is true if the events are replies to a request.
    is_reply: bool,
    /// The events travel on this channel.
    channel: Option<NamedLink<'a>>,
    /// This is the author's summary, as plain text.
    summary: Option<&'a str>,
    /// This is HTML.
    description: String,
    /// These are short labelled values.
    facts: &'a [Fact],
    /// These are the settings for each protocol, as coloured JSON.
    bindings: Option<String>,
    /// These are the details of the security schemes, as coloured JSON.
    security: Option<String>,
    /// These are the events, each with the services at the other end.
    events: Vec<TrafficView<'a>>,
}

/// This is a server or a broker.
#[derive(Serialize)]
struct ServerView<'a> {
    name: &'a str,
    /// This is where the server can be reached.
    address: &'a str,
    /// This is a name such as `kafka`.
    protocol: &'a str,
    /// This is HTML.
    description: String,
    /// These are short labelled values.
    facts: &'a [Fact],
    /// These are the settings for each protocol, as coloured JSON.
    bindings: Option<String>,
    /// These are the details of the security schemes, as coloured JSON.
    security: Option<String>,
}

/// This is one row of a service's history.
#[derive(Serialize)]
struct ServiceVersionView<'a> {
    version: Option<&'a str>,
    /// This is true for the oldest version, which has nothing to be compared with.
    is_first: bool,
    /// These are the changes to the operations and the channels, if there are any.
    changes: Option<ChangeList>,
    /// These events changed enough to need a new version number.
    events: Vec<ChangedEvent<'a>>,
}

/// This is an event that differs between two versions of a service.
#[derive(Serialize)]
struct ChangedEvent<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    /// This is the step in the version number, such as `minor`, that its changes need.
    step: Step,
}

pub(in crate::site) fn render(page: &Page, service: Service) -> Result<Vec<u8>, Finding> {
    let latest = service.latest();
    let area = service.area().map(|index| &page.catalog.areas()[index]);

    let mut figure = page.plain_figure(&diagram::service(service));
    if let Some(figure) = &mut figure {
        figure.explore_url = Some(page.explore_url(&diagram::service_key(service)));
    }

    let content = ServicePage {
        name: service.name(),
        area: area.map(|area| page.named_link(&area.name, &address::of_area(area))),
        version: latest.version.as_deref(),
        owner: latest.owner.as_deref(),
        description: page.passage_in(latest.description.as_ref()),
        facts: &latest.facts,
        edit_url: page.edit_url(latest.origin.path()),
        figure,
        sends: action_views(page, service, Direction::Send),
        receives: action_views(page, service, Direction::Receive),
        idle_channels: idle_channels(page, latest),
        servers: server_views(page, latest),
        history: history(page, service),
    };
    let summary = service.summary();
    let current = NavItem::Service(service.id);
    page.render(
        "service.html",
        Frame { title: service.name(), summary: &summary, current },
        &content,
    )
}

/// Describes the operations of the latest version that go in `direction`.
fn action_views<'a>(
    page: &Page<'a>,
    service: Service<'a>,
    direction: Direction,
) -> Vec<ActionView<'a>> {
    let latest = service.latest();

    let mut views = Vec::new();
    for (index, action) in latest.actions.iter().enumerate() {
        if action.direction != direction {
            continue;
        }

        let events = service.traffic_of(index).map(|traffic| page.traffic_view_with_peers(traffic));
        views.push(ActionView {
            name: &action.name,
            is_reply: action.is_reply,
            channel: action_channel(page, latest, action),
            summary: action.summary.as_deref(),
            description: page.passage_in(action.description.as_ref()),
            facts: &action.facts,
            bindings: bindings_html(action.bindings.as_ref()),
            security: security_html(&action.object),
            events: events.collect(),
        });
    }
    views
}

/// Returns a link to the channel of `action`, under the name that this service gives the channel.
fn action_channel<'a>(
    page: &Page<'a>,
    version: &'a ServiceVersion,
    action: &Action,
) -> Option<NamedLink<'a>> {
    let declared = &version.channels[action.channel?];
    let channel = page.catalog.channel(declared.joined?);
    Some(page.named_link(declared.name(), &address::of_channel(channel)))
}

fn idle_channels<'a>(page: &Page<'a>, version: &ServiceVersion) -> Vec<NamedLink<'a>> {
    let used: HashSet<_> = version.actions.iter().filter_map(|action| action.channel).collect();

    let mut links = Vec::new();
    for (index, declared) in version.channels.iter().enumerate() {
        if !used.contains(&index)
            && let Some(id) = declared.joined
        {
            links.push(page.channel_link(page.catalog.channel(id)));
        }
    }
    links
}

fn server_views<'a>(page: &Page, version: &'a ServiceVersion) -> Vec<ServerView<'a>> {
    let views = version.servers.iter().map(|server| ServerView {
        name: &server.name,
        address: &server.address,
        protocol: &server.protocol,
        description: page.passage_in(server.description.as_ref()),
        facts: &server.facts,
        bindings: bindings_html(server.bindings.as_ref()),
        security: security_html(&server.object),
    });
    views.collect()
}

fn history<'a>(page: &Page<'a>, service: Service<'a>) -> Vec<ServiceVersionView<'a>> {
    let versions = service.versions();
    if versions.len() < 2 {
        return Vec::new();
    }

    let mut rows = Vec::new();
    for pair in versions.windows(2).rev() {
        let old = ServiceAt { service, version: &pair[0] };
        let new = ServiceAt { service, version: &pair[1] };
        rows.push(history_row(page, old, new));
    }

    rows.push(ServiceVersionView {
        version: versions[0].version.as_deref(),
        is_first: true,
        changes: None,
        events: Vec::new(),
    });
    rows
}

/// Describes how the version `new` differs from `old`, which is the one before it.
fn history_row<'a>(
    page: &Page<'a>,
    old: ServiceAt<'a>,
    new: ServiceAt<'a>,
) -> ServiceVersionView<'a> {
    let comparison = ServiceComparison::new(Some(old), Some(new));
    let changes: Vec<_> = comparison.changes.into_iter().map(|found| found.change).collect();

    let mut events = Vec::new();
    for event in diff::compare_service_events(old, new, page.site.diff_cache) {
        let step = Step::of(&event.changes);
        if step > Step::None {
            events.push(ChangedEvent { link: page.version_link(event.newest()), step });
        }
    }

    ServiceVersionView {
        version: new.version.version.as_deref(),
        is_first: false,
        changes: if changes.is_empty() {
            None
        } else {
            Some(ChangeList::new(&changes, usize::MAX))
        },
        events,
    }
}
