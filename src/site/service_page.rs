//! The page of one service.

use serde::Serialize;

use super::address;
use super::change_list::ChangeList;
use super::frame::Current;
use super::home::Figure;
use super::page::{Named, Page, TypeLink};
use super::traffic::{TrafficView, bindings};
use crate::diagram;
use crate::diff::{self, ServiceAt, ServiceComparison};
use crate::finding::Finding;
use crate::model::change::Step;
use crate::model::{Direction, Fact, Service, ServiceVersion};

#[derive(Serialize)]
struct ServicePage<'a> {
    name: &'a str,
    area: Option<Named<'a>>,
    version: Option<&'a str>,
    owner: Option<&'a str>,
    description: String,
    facts: &'a [Fact],
    edit_url: Option<String>,
    figure: Option<Figure<'a>>,
    sends: Vec<ActionView<'a>>,
    receives: Vec<ActionView<'a>>,
    /// The channels that it declares, and that no operation uses.
    idle_channels: Vec<Named<'a>>,
    servers: Vec<ServerView<'a>>,
    /// Newest first. Empty if it has one version.
    history: Vec<VersionView<'a>>,
}

#[derive(Serialize)]
struct ActionView<'a> {
    name: &'a str,
    is_reply: bool,
    channel: Option<Named<'a>>,
    summary: Option<&'a str>,
    description: String,
    facts: &'a [Fact],
    bindings: Option<String>,
    events: Vec<TrafficView<'a>>,
}

#[derive(Serialize)]
struct ServerView<'a> {
    name: &'a str,
    address: &'a str,
    protocol: &'a str,
    description: String,
    facts: &'a [Fact],
    bindings: Option<String>,
}

#[derive(Serialize)]
struct VersionView<'a> {
    version: Option<&'a str>,
    is_first: bool,
    /// To its operations and channels.
    changes: Option<ChangeList>,
    events: Vec<ChangedEvent<'a>>,
}

#[derive(Serialize)]
struct ChangedEvent<'a> {
    #[serde(rename = "type")]
    link: TypeLink<'a>,
    step: Step,
}

pub(super) fn render(page: &Page, service: Service) -> Result<Vec<u8>, Finding> {
    let own = service.latest();
    let is_idle = |place: &usize| own.actions.iter().all(|action| action.channel != Some(*place));
    let idle =
        (0..own.channels.len()).filter(is_idle).filter_map(|place| own.channels[place].joined);
    let explore_url =
        page.url(address::EXPLORER) + &address::query(&[("pin", &diagram::service_key(service))]);
    let servers = own.servers.iter().map(|server| ServerView {
        name: &server.name,
        address: &server.address,
        protocol: &server.protocol,
        description: page.passage_in(server.description.as_ref()),
        facts: &server.facts,
        bindings: bindings(server.bindings.as_ref()),
    });
    let area = service.area().map(|index| &page.catalog.areas()[index]);
    let content = ServicePage {
        name: service.name(),
        area: area.map(|area| Named { name: &area.name, url: page.url(&address::of_area(area)) }),
        version: own.version.as_deref(),
        owner: own.owner.as_deref(),
        description: page.passage_in(own.description.as_ref()),
        facts: &own.facts,
        edit_url: page.source_url("edit", own.origin.path()),
        figure: page
            .plain_figure(&diagram::service(service))
            .map(|figure| Figure { explore_url: Some(explore_url), ..figure }),
        sends: actions(page, service, Direction::Send),
        receives: actions(page, service, Direction::Receive),
        idle_channels: idle.map(|id| page.channel_link(page.catalog.channel(id))).collect(),
        servers: servers.collect(),
        history: history(page, service),
    };
    page.render(
        "service.html",
        (service.name(), &service.summary()),
        Current::Service(service.id),
        &content,
    )
}

fn actions<'a>(page: &Page<'a>, service: Service<'a>, direction: Direction) -> Vec<ActionView<'a>> {
    let own = service.latest();
    let all = own.actions.iter().enumerate().filter(|(_, action)| action.direction == direction);
    let views = all.map(|(index, action)| {
        let channel = action.channel.map(|place| &own.channels[place]);
        ActionView {
            name: &action.name,
            is_reply: action.is_reply,
            channel: channel.and_then(|own| {
                Some(Named {
                    name: own.name(),
                    ..page.channel_link(page.catalog.channel(own.joined?))
                })
            }),
            summary: action.summary.as_deref(),
            description: page.passage_in(action.description.as_ref()),
            facts: &action.facts,
            bindings: bindings(action.bindings.as_ref()),
            events: service
                .traffic_of(index)
                .map(|traffic| page.traffic_with_peers(traffic))
                .collect(),
        }
    });
    views.collect()
}

fn history<'a>(page: &Page<'a>, service: Service<'a>) -> Vec<VersionView<'a>> {
    let [first, _, ..] = service.versions() else { return Vec::new() };
    let step = |pair: &'a [ServiceVersion]| {
        let [old, new] = [&pair[0], &pair[1]].map(|version| ServiceAt { service, version });
        let own = ServiceComparison::new(Some(old), Some(new)).changes.into_iter();
        let own: Vec<_> = own.map(|found| found.change).collect();
        let events = diff::compare_service_events(old, new, page.site.diff_cache).into_iter();
        let events = events.map(|one| ChangedEvent {
            link: page.version_link(one.newest()),
            step: Step::of(&one.changes),
        });
        VersionView {
            version: new.version.version.as_deref(),
            is_first: false,
            changes: (!own.is_empty()).then(|| ChangeList::new(&own, usize::MAX)),
            events: events.filter(|event| event.step > Step::None).collect(),
        }
    };
    let oldest = VersionView {
        version: first.version.as_deref(),
        is_first: true,
        changes: None,
        events: Vec::new(),
    };
    service.versions().windows(2).rev().map(step).chain([oldest]).collect()
}
