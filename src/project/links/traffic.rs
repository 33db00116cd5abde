//! The traffic that `eventbook links` lists: which service sends or receives which event.

use serde::Serialize;

use super::LinksSubject;
use crate::model::{Direction, Incoming, Links, Outgoing, Traffic};

/// One event that one service sends or receives.
#[derive(Serialize)]
pub(crate) struct TrafficRow<'a> {
    pub(crate) service: &'a str,
    #[serde(rename = "action")]
    pub(crate) direction: Direction,
    /// This is None for an operation that declares no message.
    #[serde(rename = "type")]
    event: Option<&'a str>,
    pub(crate) channel: Option<&'a str>,
    /// The services at the other end.
    pub(crate) peers: Vec<&'a str>,
}

/// Returns a row for all that `traffic_in` gives in each direction, with what is sent first.
pub(super) fn rows<'a>(traffic_in: impl Fn(Direction) -> Vec<Traffic<'a>>) -> Vec<TrafficRow<'a>> {
    Direction::BOTH.into_iter().flat_map(traffic_in).map(TrafficRow::new).collect()
}

impl<'a> TrafficRow<'a> {
    fn new(traffic: Traffic<'a>) -> Self {
        TrafficRow {
            service: traffic.service().name(),
            direction: traffic.action().direction,
            event: traffic.event().map(|ty| ty.label()),
            channel: traffic.declared_channel().map(|channel| channel.name()),
            peers: traffic.peers().into_iter().map(|peer| peer.name()).collect(),
        }
    }

    /// Returns the name of the event, or words that stand in for a missing one.
    pub(crate) fn event_label(&self) -> &'a str {
        self.event.unwrap_or("(no message)")
    }

    /// Adds this row to `links`, as an arrow to or from `subject`.
    pub(super) fn add_to(&self, links: &mut Links<'a>, subject: LinksSubject) {
        let other_end = match subject {
            LinksSubject::Service => self.event_label(),
            LinksSubject::Type { .. } | LinksSubject::Channel => self.service,
        };
        let label = match subject {
            LinksSubject::Channel => self.event_label(),
            LinksSubject::Type { .. } | LinksSubject::Service => {
                self.channel.unwrap_or(self.direction.verb())
            }
        };

        // An arrow leads from the sender, through the event or the channel, to the receiver.
        let leaves_subject = match subject {
            LinksSubject::Service => self.direction == Direction::Send,
            LinksSubject::Type { .. } | LinksSubject::Channel => self.direction != Direction::Send,
        };

        if leaves_subject {
            links.outgoing.push(Outgoing {
                link: label,
                to: vec![other_end],
                any_type: false,
                required: true,
                multiple: false,
                kind: None,
            });
        } else {
            links.incoming.push(Incoming {
                from: other_end,
                link: label,
                any_type: false,
                required: true,
                kind: None,
            });
        }
    }
}
