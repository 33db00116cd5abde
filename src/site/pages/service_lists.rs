//! This file makes the lists of services and of channels, and the services' part of the home page.
//!
//! If there are too many services for one map, they are divided into *areas*, and each area has a
//! list of its own.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::diagram::{self, ServiceMap};
use crate::finding::Finding;
use crate::model::{Area, Channel, Direction, Service, address};
use crate::naming::counted;
use crate::site::figure::Figure;
use crate::site::frame::Frame;
use crate::site::navigation::NavItem;
use crate::site::page::{NamedLink, Page};

/// The card of an area names this many of its services.
const MAX_SERVICES_ON_AREA_CARD: usize = 5;

/// These are the variables of `services.html`.
#[derive(Serialize)]
struct ListPage<'a> {
    title: &'a str,
    /// On the page of an area, this leads to the list of all services.
    parent: Option<NamedLink<'a>>,
    #[serde(flatten)]
    list: CardList<'a>,
}

/// This is a map with cards below it.
#[derive(Serialize)]
pub(super) struct CardList<'a> {
    /// This is the map of the services. The list of channels has none.
    figure: Option<Figure<'a>>,
    cards: Vec<Card<'a>>,
}

/// This introduces a service, an area or a channel.
#[derive(Serialize)]
struct Card<'a> {
    name: &'a str,
    url: String,
    /// These are short counts, such as `sends 3`.
    marks: Vec<String>,
    /// This is the start of the description. For an area, it names the first few services.
    summary: String,
}

/// Renders the list of all services.
pub(in crate::site) fn render_services(page: &Page) -> Result<Vec<u8>, Finding> {
    let cards = page.catalog.services().map(|service| service_card(page, service)).collect();
    let list = CardList { figure: map_of_all_services(page), cards };

    render_list(page, NavItem::Services, &ListPage { title: "Services", parent: None, list })
}

/// Renders the list of the services in the area at `index` in the catalog's list.
pub(in crate::site) fn render_area(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let catalog = page.catalog;
    let area = &catalog.areas()[index];

    let figure = page.service_map_figure(&ServiceMap::area(catalog, index));
    let cards = area.members.iter().map(|id| service_card(page, catalog.service(*id))).collect();

    let content = ListPage {
        title: &area.name,
        parent: Some(page.named_link("Services", address::SERVICES)),
        list: CardList { figure: Some(figure), cards },
    };
    render_list(page, NavItem::Services, &content)
}

/// Renders the list of all channels.
pub(in crate::site) fn render_channels(page: &Page) -> Result<Vec<u8>, Finding> {
    let cards = page.catalog.channels().map(|channel| channel_card(page, channel)).collect();
    let list = CardList { figure: None, cards };

    render_list(page, NavItem::Channels, &ListPage { title: "Channels", parent: None, list })
}

fn render_list(page: &Page, current: NavItem, content: &ListPage) -> Result<Vec<u8>, Finding> {
    page.render("services.html", Frame { title: content.title, summary: "", current }, content)
}

/// Returns the map and the cards for the home page. If there are areas, the cards are for those.
pub(super) fn services_on_home_page<'a>(page: &Page<'a>) -> Option<CardList<'a>> {
    let catalog = page.catalog;
    let cards: Vec<_> = if catalog.areas().is_empty() {
        catalog.services().map(|service| service_card(page, service)).collect()
    } else {
        catalog.areas().iter().map(|area| area_card(page, area)).collect()
    };

    if cards.is_empty() {
        return None;
    }
    Some(CardList { figure: map_of_all_services(page), cards })
}

fn map_of_all_services<'a>(page: &Page<'a>) -> Option<Figure<'a>> {
    // A map of one service would be a single box, so that service's own diagram is shown instead.
    let mut services = page.catalog.services();
    if services.len() == 1 {
        return page.plain_figure(&diagram::service(services.next()?));
    }

    let mut figure = page.service_map_figure(page.site.service_map());
    figure.download_url = Some(page.url(address::SERVICE_MAP_SVG));
    Some(figure)
}

fn service_card<'a>(page: &Page, service: Service<'a>) -> Card<'a> {
    let mut marks = Vec::new();
    for direction in Direction::BOTH {
        let count = service.traffic(direction).len();
        if count > 0 {
            marks.push(format!("{} {count}", direction.verb()));
        }
    }

    Card {
        name: service.short_name(),
        url: page.url(&address::of_service(service)),
        marks,
        summary: service.summary(),
    }
}

fn area_card<'a>(page: &Page, area: &'a Area) -> Card<'a> {
    let first_members = area.members.iter().take(MAX_SERVICES_ON_AREA_CARD);
    let mut names: Vec<_> =
        first_members.map(|id| page.catalog.service(*id).short_name()).collect();
    if names.len() < area.members.len() {
        names.push("…");
    }

    Card {
        name: &area.name,
        url: page.url(&address::of_area(area)),
        marks: vec![counted(area.members.len(), "service")],
        summary: names.join(", "),
    }
}

fn channel_card<'a>(page: &Page, channel: Channel<'a>) -> Card<'a> {
    let mut marks = Vec::new();
    for (direction, noun) in [(Direction::Send, "sender"), (Direction::Receive, "receiver")] {
        let services: BTreeSet<_> =
            channel.traffic(direction).iter().map(|traffic| traffic.id.service).collect();
        if !services.is_empty() {
            marks.push(counted(services.len(), noun));
        }
    }

    Card {
        name: channel.name(),
        url: page.url(&address::of_channel(channel)),
        marks,
        summary: channel.summary(),
    }
}
