//! The page of one channel.

use serde::Serialize;

use super::address;
use super::frame::Current;
use super::home::Figure;
use super::page::{Named, Page, TypeLink};
use super::traffic::{TrafficView, bindings};
use crate::diagram;
use crate::finding::Finding;
use crate::model::{Channel, ChannelData, Direction, Fact};

#[derive(Serialize)]
struct ChannelPage<'a> {
    name: &'a str,
    has_address: bool,
    figure: Option<Figure<'a>>,
    senders: Vec<TrafficView<'a>>,
    receivers: Vec<TrafficView<'a>>,
    /// The events that it may carry, and that no operation has.
    idle_events: Vec<TypeLink<'a>>,
    /// What services say of it. Those that say the same share an entry.
    accounts: Vec<Account<'a>>,
}

#[derive(Serialize)]
struct Account<'a> {
    services: Vec<Named<'a>>,
    #[serde(flatten)]
    details: Details<'a>,
}

#[derive(PartialEq, Serialize)]
struct Details<'a> {
    description: String,
    facts: &'a [Fact],
    parameters: Vec<ParameterView<'a>>,
    bindings: Option<String>,
}

#[derive(PartialEq, Serialize)]
struct ParameterView<'a> {
    name: &'a str,
    description: String,
    facts: &'a [Fact],
}

/// None if the service says nothing of it.
fn details<'a>(page: &Page, channel: &'a ChannelData) -> Option<Details<'a>> {
    let parameters = channel.parameters.iter().map(|one| ParameterView {
        name: &one.name,
        description: page.passage_in(one.description.as_ref()),
        facts: &one.facts,
    });
    let says_something = channel.description.is_some()
        || channel.bindings.is_some()
        || !channel.facts.is_empty()
        || !channel.parameters.is_empty();
    says_something.then(|| Details {
        description: page.passage_in(channel.description.as_ref()),
        facts: &channel.facts,
        parameters: parameters.collect(),
        bindings: bindings(channel.bindings.as_ref()),
    })
}

pub(super) fn render(page: &Page, channel: Channel) -> Result<Vec<u8>, Finding> {
    let mut accounts = Vec::<Account>::new();
    let mut idle = indexmap::IndexSet::new();
    for (service, declared) in channel.declarations() {
        idle.extend(declared.messages.iter().map(|id| page.catalog.message(*id).id.of));
        let Some(details) = details(page, declared) else { continue };
        match accounts.iter_mut().find(|known| known.details == details) {
            Some(known) => known.services.push(page.service_link(service)),
            None => accounts.push(Account { services: vec![page.service_link(service)], details }),
        }
    }
    let traffic = Direction::BOTH.map(|way| channel.traffic(way));
    let used: std::collections::HashSet<_> =
        traffic.iter().flatten().filter_map(|one| Some(one.event()?.id)).collect();
    idle.retain(|id| !used.contains(id));
    let [senders, receivers] =
        traffic.map(|all| all.into_iter().map(|one| page.traffic(one)).collect());
    let explore_url =
        page.url(address::EXPLORER) + &address::query(&[("pin", &diagram::channel_key(channel))]);
    let content = ChannelPage {
        name: channel.name(),
        has_address: channel.declarations().any(|(_, own)| own.address.is_some()),
        figure: page
            .plain_figure(&diagram::channel(channel))
            .map(|figure| Figure { explore_url: Some(explore_url), ..figure }),
        senders,
        receivers,
        idle_events: idle.into_iter().map(|id| page.type_link(page.catalog.get(id))).collect(),
        accounts,
    };
    page.render("channel.html", (channel.name(), &channel.summary()), Current::Channels, &content)
}
