//! The diagram on a service's page.
//!
//! The service is in the centre. The events that it receives are on its left, and those that it
//! sends are on its right. Beyond each event are its peers, which are the services at the other
//! end.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::layout::Orientation;
use super::node::{Node, Subject};
use super::sketch::{Diagram, Sketch};
use super::style::{Arrow, NodeKind, Style};
use crate::model::{Direction, Service, Type, TypeId};

/// Each side has room for this many boxes of events.
const MAX_EVENTS: usize = 10;
/// An event with more peers than this gets one box that counts them.
const MAX_PEERS: usize = 3;

/// Draws a service with its events and their peers.
pub(crate) fn service(service: Service) -> Diagram {
    let mut sketch = Sketch::default();
    let centre = sketch.add(Node::of_service(service, NodeKind::Focus));
    add_side(&mut sketch, centre, service, Direction::Receive);
    add_side(&mut sketch, centre, service, Direction::Send);

    let title = format!("What {} receives and sends", service.name());
    Diagram { is_tree: true, ..sketch.arrange(title, Orientation::LeftToRight) }
}

/// Adds the events that `service` sends, or those that it receives, with their peers.
fn add_side(sketch: &mut Sketch, centre: usize, service: Service, direction: Direction) {
    let mut exchanges = exchanges(service, direction);
    let mut left_out = 0;
    if exchanges.len() > MAX_EVENTS {
        left_out = exchanges.split_off(MAX_EVENTS - 1).len();
    }

    for Exchange { event, peers } in exchanges {
        let event_box = add_child(sketch, centre, Node::of_type(event, NodeKind::Plain), direction);
        for peer in Node::of_services(&peers, MAX_PEERS, Subject::Traffic(event.id)) {
            add_child(sketch, event_box, peer, direction);
        }
    }

    if left_out > 0 {
        let rest = Node::summary(&format!("{left_out} more events"), Subject::Nothing);
        add_child(sketch, centre, rest, direction);
    }
}

/// Adds `node` one step further from the centre than `parent`, and returns its index.
/// The arrow between the two points the way that the events travel.
fn add_child(sketch: &mut Sketch, parent: usize, node: Node, direction: Direction) -> usize {
    let title = node.title.clone();
    let child = sketch.add(node);
    sketch.arrows.push(match direction {
        Direction::Send => Arrow::new(parent, child, Style::FLOW, title),
        Direction::Receive => Arrow::new(child, parent, Style::FLOW, title),
    });
    child
}

/// An event, and the other services that are at its far end.
struct Exchange<'a> {
    event: Type<'a>,
    peers: Vec<Service<'a>>,
}

/// Returns each event that `service` sends, or each that it receives. Those with peers come first.
fn exchanges(service: Service<'_>, direction: Direction) -> Vec<Exchange<'_>> {
    let mut by_event = IndexMap::<TypeId, Exchange>::new();
    for traffic in service.traffic(direction) {
        let Some(event) = traffic.event() else { continue };
        let exchange =
            by_event.entry(event.id).or_insert_with(|| Exchange { event, peers: Vec::new() });

        // The event may travel on several channels, and reach one peer on more than one.
        let known: HashSet<_> = exchange.peers.iter().map(|peer| peer.id).collect();
        let mut peers = traffic.peers();
        peers.retain(|peer| peer.id != service.id && !known.contains(&peer.id));
        exchange.peers.append(&mut peers);
    }

    let mut exchanges: Vec<_> = by_event.into_values().collect();
    exchanges.sort_by_key(|exchange| exchange.peers.is_empty());
    exchanges
}
