//! The graph explorer: its page, which is a diagram of links by itself, and its script's data.

use indexmap::IndexMap;
use serde::Serialize;

use super::frame::Current;
use super::home::Figure;
use super::page::Page;
use super::{Site, address, data_script};
use crate::diagram::{Medium, Overview, ServiceMap, channel_key, service_key};
use crate::finding::Finding;
use crate::model::{Catalog, Color, Direction, View};

#[derive(Serialize)]
struct Explorer<'a> {
    figure: Figure<'a>,
    data_url: String,
}

pub(super) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let explorable =
        Overview::explorable(page.catalog, &page.site.hidden_links, "The graph".to_owned());
    let data_url = page.url(address::EXPLORER_DATA);
    if explorable.is_none() && page.catalog.has_services() {
        let figure =
            Figure { explore_url: None, ..page.map(&ServiceMap::whole(page.catalog, false)) };
        return page.render(
            "graph.html",
            ("Graph explorer", ""),
            Current::Explorer,
            &Explorer { figure, data_url },
        );
    }
    let overview = explorable.as_ref().unwrap_or_else(|| page.site.overview());
    let figure = Figure {
        svg: page.svg(&overview.diagram, Medium::Inline),
        download_url: Some(page.url(address::OVERVIEW_SVG)),
        explore_url: None,
        hidden_links: Vec::new(),
        ..page.figure(overview).unwrap_or_default()
    };
    let content = Explorer { figure, data_url };
    page.render("graph.html", ("Graph explorer", ""), Current::Explorer, &content)
}

/// `static/explorer-graph.js` describes each part.
#[derive(Serialize)]
struct Data<'a> {
    types: Vec<Node<'a>>,
    groups: Vec<(&'a str, String)>,
    editions: Vec<(&'a str, &'a str)>,
    hidden: &'a [&'a str],
    relations: Vec<(Relation<'a>, Vec<usize>)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    flows: Vec<[usize; 4]>,
}

/// Key, name, short name, group, URL, and the version in each view.
type Node<'a> = (String, &'a str, &'a str, usize, String, Vec<Option<&'a str>>);

/// Source, target (none for any), switch, label, required, multiple.
type Relation<'a> = (usize, Option<usize>, &'a str, &'a str, bool, bool);

/// The latest versions, and then each edition.
fn views(catalog: &Catalog) -> impl Iterator<Item = View<'_>> {
    std::iter::once(catalog.latest())
        .chain(catalog.editions.iter().map(|edition| catalog.view(edition)))
}

pub(super) fn data(site: &Site) -> Vec<u8> {
    let catalog = site.catalog;
    let mut relations = IndexMap::<Relation, Vec<usize>>::new();
    for (index, view) in views(catalog).enumerate() {
        let typed = view.edges().map(|edge| {
            let relation = edge.relation;
            let switch = if edge.is_link() { &relation.label } else { relation.kind.name() };
            (
                edge.from.id.of.0,
                Some(edge.to.id.0),
                switch,
                &*relation.label,
                relation.required,
                relation.multiple,
            )
        });
        let open = view.any_type_links().into_values().flatten();
        let open =
            open.map(|(from, l)| (from.id.of.0, None, &*l.name, &*l.name, l.required, l.multiple));
        typed.chain(open).for_each(|relation| relations.entry(relation).or_default().push(index));
    }
    let types = catalog.types().map(|ty| {
        let versions = views(catalog).map(|view| view.definition_unless_shared(ty));
        let versions = versions.map(|found| found.map(|definition| definition.version().as_str()));
        let url = address::encode_path(&address::of_type(ty));
        (
            ty.slug().to_owned(),
            ty.label(),
            ty.short_name(),
            ty.group_index(),
            url,
            versions.collect(),
        )
    });
    let mut data = Data {
        types: types.collect(),
        groups: catalog
            .groups
            .iter()
            .map(|group| (&*group.name, group.color.to_string()))
            .collect(),
        editions: catalog.editions.iter().map(|edition| (&*edition.tag, &*edition.name)).collect(),
        hidden: &site.hidden_links,
        relations: relations.into_iter().collect(),
        flows: Vec::new(),
    };
    if catalog.has_services() {
        data.add_services(catalog);
    }
    data_script("eventbookGraph", &data)
}

impl<'a> Data<'a> {
    /// Services follow the types among the nodes, and channels follow them. They are in every view.
    fn add_services(&mut self, catalog: &'a Catalog) {
        /// A step from one service to another names at most so many events.
        const MOST_EVENTS: usize = 4;
        let every_view: Vec<_> = (0..views(catalog).count()).collect();
        let versions = vec![Some("latest"); every_view.len()];
        let (first_service, first_channel) =
            (self.types.len(), self.types.len() + catalog.services().len());
        let group = self.groups.len();
        self.groups.extend([
            ("Services", Color::SERVICE.to_string()),
            ("Channels", Color::GREY.to_string()),
        ]);
        self.types.extend(catalog.services().map(|one| {
            (
                service_key(one),
                one.name(),
                one.short_name(),
                group,
                address::encode_path(&address::of_service(one)),
                versions.clone(),
            )
        }));
        self.types.extend(catalog.channels().map(|one| {
            (
                channel_key(one),
                one.name(),
                one.name(),
                group + 1,
                address::encode_path(&address::of_channel(one)),
                versions.clone(),
            )
        }));
        let mut relations = indexmap::IndexSet::<Relation>::new();
        for service in catalog.services() {
            for way in Direction::BOTH {
                for traffic in service.traffic(way) {
                    let event = traffic.event().map(|ty| (ty.id.0, way.verb(), way.verb()));
                    let channel = traffic.channel().map(|one| {
                        (
                            first_channel + one.id.0,
                            "channels",
                            if way == Direction::Send { "sends on" } else { "receives from" },
                        )
                    });
                    for (other, switch, label) in event.into_iter().chain(channel) {
                        let own = first_service + service.id.0;
                        let (from, to) =
                            if way == Direction::Send { (own, other) } else { (other, own) };
                        relations.insert((from, Some(to), switch, label, false, false));
                    }
                }
            }
        }
        self.relations.extend(relations.into_iter().map(|relation| (relation, every_view.clone())));
        for flow in catalog.flows() {
            let events = flow.events.iter().take(MOST_EVENTS);
            self.flows.extend(events.map(|event| {
                [
                    first_service + flow.from.0,
                    event.sent.0,
                    event.received.0,
                    first_service + flow.to.0,
                ]
            }));
        }
    }
}
