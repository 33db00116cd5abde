//! This file sums up which events go from each service to each other service. The map of services
//! draws one arrow for each such flow.

use std::collections::{BTreeMap, HashSet};

use super::{Direction, Service, ServiceId};
use crate::model::{Catalog, TypeId};

/// A flow lists at most this many of its events.
const MAX_LISTED_EVENTS: usize = 12;

/// This is everything that goes from one service to another.
#[derive(Debug)]
pub(crate) struct ServiceFlow {
    pub(crate) from: ServiceId,
    pub(crate) to: ServiceId,
    /// This is the number of different events.
    pub(crate) count: usize,
    /// These are the first few of them.
    pub(crate) events: Vec<ExchangedEvent>,
}

/// This is an event that goes from one service to another. The two may describe it as different
/// types.
#[derive(Debug)]
pub(crate) struct ExchangedEvent {
    pub(crate) sent: TypeId,
    pub(crate) received: TypeId,
}

impl Catalog {
    /// Returns every flow, in order of sender and then of receiver. What goes through one of the
    /// [`Catalog::crowds`] is left out.
    pub(crate) fn flows(&self) -> &[ServiceFlow] {
        // The pool's threads may be blocked waiting for this result, so it is not computed in
        // parallel.
        self.messaging.flows.get_or_init(|| self.services().flat_map(find_flows).collect())
    }

    /// Returns those of the [`Catalog::flows`] that begin at `sender`.
    pub(crate) fn flows_from(&self, sender: ServiceId) -> &[ServiceFlow] {
        let flows = self.flows();
        let start = flows.partition_point(|flow| flow.from < sender);
        let end = flows.partition_point(|flow| flow.from <= sender);
        &flows[start..end]
    }
}

/// Returns the flow from `sender` to each service that receives something from it.
fn find_flows(sender: Service) -> Vec<ServiceFlow> {
    let mut flows = BTreeMap::new();
    let mut seen = HashSet::new();

    for sent in sender.traffic(Direction::Send) {
        let Some(sent_event) = sent.event() else { continue };
        if sent.is_in_crowd() {
            continue;
        }

        for received in sent.counterparts() {
            let Some(received_event) = received.event() else { continue };
            let receiver = received.id.service;

            // An event that reaches one receiver on several channels counts once.
            if seen.insert((receiver, sent_event.id)) {
                let flow = flows.entry(receiver).or_insert(ServiceFlow::empty(sender.id, receiver));
                flow.add(ExchangedEvent { sent: sent_event.id, received: received_event.id });
            }
        }
    }
    flows.into_values().collect()
}

impl ServiceFlow {
    fn empty(from: ServiceId, to: ServiceId) -> ServiceFlow {
        ServiceFlow { from, to, count: 0, events: Vec::new() }
    }

    fn add(&mut self, event: ExchangedEvent) {
        self.count += 1;
        if self.events.len() < MAX_LISTED_EVENTS {
            self.events.push(event);
        }
    }
}
