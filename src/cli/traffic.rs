//! What `links` says of services and channels.

use serde::Serialize;

use crate::model::{Direction, Incoming, Links, Outgoing, Traffic};
use crate::naming::printable;

/// What the question is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Centre {
    Event,
    Service,
    Channel,
}

/// One event that one service sends or receives.
#[derive(Serialize)]
pub(super) struct Row<'a> {
    service: &'a str,
    action: Direction,
    #[serde(rename = "type")]
    event: Option<&'a str>,
    channel: Option<&'a str>,
    /// The services at the other end.
    peers: Vec<&'a str>,
}

pub(super) fn rows<'a>(traffic: impl Fn(Direction) -> Vec<Traffic<'a>>) -> Vec<Row<'a>> {
    let rows = Direction::BOTH.into_iter().flat_map(traffic).map(|one| Row {
        service: one.service().name(),
        action: one.action().direction,
        event: one.event().map(|ty| ty.label()),
        channel: one.declared_channel().map(|channel| channel.name()),
        peers: one.peers().into_iter().map(|peer| peer.name()).collect(),
    });
    rows.collect()
}

pub(super) fn text(rows: &[Row], centre: Centre) -> String {
    let titles =
        if centre == Centre::Service { ["Sends", "Receives"] } else { ["Sent by", "Received by"] };
    let mut text = String::new();
    for (direction, title) in Direction::BOTH.into_iter().zip(titles) {
        let lines: Vec<_> = rows
            .iter()
            .filter(|row| row.action == direction)
            .map(|row| row.words(centre))
            .collect();
        let width = lines.iter().map(|(first, _)| first.chars().count()).max().unwrap_or(0);
        text += &format!("\n{title}\n{}", if lines.is_empty() { "  none\n" } else { "" });
        for (first, rest) in lines {
            text += &(printable(format!("  {first:width$}  {rest}").trim_end()) + "\n");
        }
    }
    text
}

impl<'a> Row<'a> {
    fn words(&self, centre: Centre) -> (&'a str, String) {
        let event = self.event.unwrap_or("(no message)");
        let channel = self.channel.map(|name| format!("on {name}"));
        let preposition = if self.action == Direction::Send { "to" } else { "from" };
        let peers =
            (!self.peers.is_empty()).then(|| format!("{preposition} {}", self.peers.join(", ")));
        match centre {
            Centre::Event => (self.service, channel.unwrap_or_default()),
            Centre::Channel => (self.service, event.to_owned()),
            Centre::Service => (event, Vec::from_iter(channel.into_iter().chain(peers)).join(", ")),
        }
    }

    /// Adds itself to a picture of `links`.
    pub(super) fn draw(&self, centre: Centre, links: &mut Links<'a>) {
        let (event, channel) =
            (self.event.unwrap_or("(no message)"), self.channel.unwrap_or(self.action.verb()));
        let (other, link) = match centre {
            Centre::Event => (self.service, channel),
            Centre::Channel => (self.service, event),
            Centre::Service => (event, channel),
        };
        if (self.action == Direction::Send) == (centre == Centre::Service) {
            links.outgoing.push(Outgoing {
                link,
                to: vec![other],
                any_type: false,
                required: true,
                multiple: false,
                kind: None,
            });
        } else {
            links.incoming.push(Incoming {
                from: other,
                link,
                any_type: false,
                required: true,
                kind: None,
            });
        }
    }
}
