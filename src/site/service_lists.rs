//! The map of the services, and the lists of services and of channels.

use serde::Serialize;

use super::address;
use super::frame::Current;
use super::home::Figure;
use super::page::{Named, Page};
use crate::diagram::{self, Medium, ServiceMap};
use crate::finding::Finding;
use crate::model::{Direction, Service};
use crate::naming::counted;

/// A map, and below it a card for each of its boxes.
#[derive(Serialize)]
pub(super) struct Services<'a> {
    figure: Option<Figure<'a>>,
    cards: Vec<Card<'a>>,
}

#[derive(Serialize)]
struct Card<'a> {
    name: &'a str,
    url: String,
    marks: Vec<String>,
    summary: String,
}

#[derive(Serialize)]
struct ListPage<'a> {
    title: &'a str,
    /// The list that this is a part of.
    parent: Option<Named<'a>>,
    #[serde(flatten)]
    content: Services<'a>,
}

impl<'a> Page<'a> {
    /// What the home page shows. Many services are listed by area.
    pub(super) fn services(&self) -> Option<Services<'a>> {
        let catalog = self.catalog;
        let areas = catalog.areas().iter().map(|area| {
            let names: Vec<_> =
                area.members.iter().take(5).map(|id| catalog.service(*id).short_name()).collect();
            let summary =
                names.join(", ") + if area.members.len() > names.len() { ", …" } else { "" };
            Card {
                name: &area.name,
                url: self.url(&address::of_area(area)),
                marks: vec![counted(area.members.len(), "service")],
                summary,
            }
        });
        let cards: Vec<_> = match catalog.areas() {
            [] => catalog.services().map(|service| self.service_card(service)).collect(),
            _ => areas.collect(),
        };
        (!cards.is_empty()).then(|| Services { figure: self.whole_map(), cards })
    }

    fn whole_map(&self) -> Option<Figure<'a>> {
        match Vec::from_iter(self.catalog.services().take(2))[..] {
            [only] => self.plain_figure(&diagram::service(only)),
            _ => Some(Figure {
                download_url: Some(self.url(address::SERVICE_MAP_SVG)),
                ..self.map(self.site.service_map())
            }),
        }
    }

    pub(super) fn map(&self, map: &ServiceMap) -> Figure<'a> {
        let remarks = [
            (map.is_grouped, "Each box is a set of services, and opens its own map".to_owned()),
            (!map.diagram.has_arrows(), "None of these receives what another sends".to_owned()),
            (map.diagram.has_loops(), "↻ receives its own events".to_owned()),
            (
                map.hidden_flows > 0,
                format!("The {} lines that carry the fewest events are left out", map.hidden_flows),
            ),
        ];
        Figure {
            svg: self.svg(&map.diagram, Medium::Inline),
            explore_url: Some(self.url(address::EXPLORER)),
            legend: map.diagram.legend(),
            left_out: map.left_out,
            remarks: remarks
                .into_iter()
                .filter(|(holds, _)| *holds)
                .map(|(_, remark)| remark)
                .collect(),
            ..Figure::default()
        }
    }

    fn service_card(&self, service: Service<'a>) -> Card<'a> {
        let amounts = Direction::BOTH.map(|way| (way, service.traffic(way).len())).into_iter();
        let amounts = amounts
            .filter(|(_, count)| *count > 0)
            .map(|(way, count)| format!("{} {count}", way.verb()));
        Card {
            name: service.short_name(),
            url: self.url(&address::of_service(service)),
            marks: amounts.collect(),
            summary: service.summary(),
        }
    }
}

pub(super) fn services(page: &Page) -> Result<Vec<u8>, Finding> {
    let cards = page.catalog.services().map(|service| page.service_card(service)).collect();
    let content = ListPage {
        title: "Services",
        parent: None,
        content: Services { figure: page.whole_map(), cards },
    };
    page.render("services.html", ("Services", ""), Current::Services, &content)
}

pub(super) fn area(page: &Page, index: usize) -> Result<Vec<u8>, Finding> {
    let area = &page.catalog.areas()[index];
    let cards =
        area.members.iter().map(|id| page.service_card(page.catalog.service(*id))).collect();
    let content = ListPage {
        title: &area.name,
        parent: Some(Named { name: "Services", url: page.url(address::SERVICES) }),
        content: Services { figure: Some(page.map(&ServiceMap::area(page.catalog, index))), cards },
    };
    page.render("services.html", (&area.name, ""), Current::Services, &content)
}

pub(super) fn channels(page: &Page) -> Result<Vec<u8>, Finding> {
    let cards = page.catalog.channels().map(|channel| {
        let amounts = [(Direction::Send, "sender"), (Direction::Receive, "receiver")]
            .into_iter()
            .filter_map(|(way, noun)| {
                let services: std::collections::BTreeSet<_> =
                    channel.traffic(way).iter().map(|one| one.id.service).collect();
                (!services.is_empty()).then(|| counted(services.len(), noun))
            });
        Card {
            name: channel.name(),
            url: page.url(&address::of_channel(channel)),
            marks: amounts.collect(),
            summary: channel.summary(),
        }
    });
    let content = ListPage {
        title: "Channels",
        parent: None,
        content: Services { figure: None, cards: cards.collect() },
    };
    page.render("services.html", ("Channels", ""), Current::Channels, &content)
}
