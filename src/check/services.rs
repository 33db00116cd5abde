//! Checks services against each other: whether each receiver accepts what it may be sent, and
//! whether each event has a sender and a receiver.

use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;
use serde_json::Value;

use super::soundness::Soundness;
use crate::config::Levels;
use crate::diff::{DiffCache, Refusal, refusal};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, DefinitionId, Direction, Traffic, are_different_encodings};

/// An example that has more bytes than this is cut short.
const MAX_EXAMPLE_LENGTH: usize = 2000;

/// A message on its way from one service to another, where the two have different definitions of
/// it. A `Traffic` is one event in one operation of one service.
struct Delivery<'a> {
    sent: Traffic<'a>,
    received: Traffic<'a>,
    definitions: DefinitionPair,
}

/// The definitions that a sender and a receiver have for one message.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DefinitionPair {
    sent: DefinitionId,
    received: DefinitionId,
}

/// Returns a finding for each receiver whose schema or content type refuses something that a
/// sender may send it.
pub(super) fn check_receivers(
    catalog: &Catalog,
    cache: &DiffCache,
    soundness: Soundness,
) -> Vec<Finding> {
    let sent = distinct_sent_traffic(catalog);

    // Many services may have the same two definitions, and those are compared only once.
    let deliveries: Vec<_> = sent.par_iter().copied().flat_map_iter(deliveries_of).collect();
    let mut by_definitions = BTreeMap::<DefinitionPair, Vec<Delivery>>::new();
    for delivery in deliveries {
        by_definitions.entry(delivery.definitions).or_default().push(delivery);
    }

    let findings = by_definitions.into_par_iter().flat_map_iter(|(definitions, deliveries)| {
        let sent = catalog.definition(definitions.sent);
        let received = catalog.definition(definitions.received);
        if !soundness.allows(sent) || !soundness.allows(received) {
            return Vec::new();
        }
        match refusal(sent, received, cache) {
            Some(refusal) => report_to_receivers(deliveries, &refusal),
            None => Vec::new(),
        }
    });
    let mut findings: Vec<_> = findings.collect();
    findings.extend(check_content_types(&sent));
    findings
}

/// Returns what the services send, without the traffic that could add no finding.
///
/// A finding names only the first sender, so of the services that send the same in the same way,
/// two are enough. The second stands in where the first is itself the receiver.
fn distinct_sent_traffic(catalog: &Catalog) -> Vec<Traffic<'_>> {
    const SENDERS_NEEDED: usize = 2;

    let mut sender_counts = HashMap::<_, usize>::new();
    let mut distinct = Vec::new();
    for sent in catalog.services().flat_map(|service| service.traffic(Direction::Send)) {
        let definition = sent.definition().map(|definition| definition.id);
        let count =
            sender_counts.entry((sent.peer_key(), definition, sent.content_type())).or_default();

        *count += 1;
        if *count <= SENDERS_NEEDED {
            distinct.push(sent);
        }
    }
    distinct
}

/// Returns a finding for each message that a receiver expects in another encoding than it is sent
/// in. A side that states no content type fits any.
fn check_content_types(sent: &[Traffic]) -> Vec<Finding> {
    let mut mismatches: Vec<_> =
        sent.par_iter().copied().flat_map_iter(content_type_mismatches).collect();

    // Each finding names the first of the senders.
    let mut seen = HashSet::new();
    mismatches.retain(|mismatch| {
        seen.insert((mismatch.received.id.service, mismatch.received.id.message))
    });
    mismatches.iter().map(wrong_content_type).collect()
}

/// A message that is sent with one content type, and expected with another.
struct Mismatch<'a> {
    sent: Traffic<'a>,
    received: Traffic<'a>,
    sent_as: &'a str,
    expected_as: &'a str,
}

fn content_type_mismatches(sent: Traffic<'_>) -> Vec<Mismatch<'_>> {
    let Some(sent_as) = sent.content_type() else { return Vec::new() };

    let mut mismatches = Vec::new();
    // A service may receive one event in several encodings.
    let mut able_services = HashSet::new();
    for received in sent.counterparts() {
        match received.content_type() {
            Some(expected_as) if are_different_encodings(sent_as, expected_as) => {
                mismatches.push(Mismatch { sent, received, sent_as, expected_as });
            }
            _ => {
                able_services.insert(received.id.service);
            }
        }
    }

    mismatches.retain(|mismatch| !able_services.contains(&mismatch.received.id.service));
    mismatches
}

fn wrong_content_type(mismatch: &Mismatch) -> Finding {
    let Mismatch { sent, received, sent_as, expected_as } = *mismatch;
    let message = format!(
        "`{}` expects `{}` as {expected_as}, but `{}` sends it as {sent_as}",
        received.service().name(),
        message_label(received),
        sent.service().name()
    );
    let hint = format!(
        "give both the same `contentType`; the sender is in `{}`",
        sent.action().origin.path()
    );
    received.action().origin.mark_key(Finding::new(Code::IncompatibleReceiver, message).help(hint))
}

fn deliveries_of(sent: Traffic<'_>) -> Vec<Delivery<'_>> {
    let Some(sent_definition) = sent.definition() else { return Vec::new() };

    let mut deliveries = Vec::new();
    for received in sent.counterparts() {
        if let Some(received_definition) = received.definition()
            && received_definition.id != sent_definition.id
        {
            let definitions =
                DefinitionPair { sent: sent_definition.id, received: received_definition.id };
            deliveries.push(Delivery { sent, received, definitions });
        }
    }
    deliveries
}

/// Returns one finding for each receiving service, which names the first of its senders.
fn report_to_receivers(mut deliveries: Vec<Delivery>, refusal: &Refusal) -> Vec<Finding> {
    deliveries.sort_by_key(|delivery| delivery.received.id.service);
    deliveries.dedup_by_key(|delivery| delivery.received.id.service);
    deliveries.iter().map(|delivery| incompatible_receiver(delivery, refusal)).collect()
}

fn incompatible_receiver(delivery: &Delivery, refusal: &Refusal) -> Finding {
    let Delivery { sent, received, .. } = *delivery;
    let sender = sent.service().name();
    let receiver = received.service().name();

    let mut message =
        format!("`{receiver}` refuses what `{sender}` may send as `{}`", message_label(sent));
    if let Some(channel) = sent.channel() {
        message += &format!(" on `{}`", channel.name());
    }
    message += &format!(". From the receiver's schema to the sender's: {}", refusal.reason);
    if let Some(example) = &refusal.example {
        message += &format!(". For example: {}", shortened(example));
    }

    let hint = format!(
        "make `{}` of `{receiver}` accept it, or let both refer to one definition; the sender is in `{}`",
        message_label(received),
        sent.action().origin.path()
    );
    received.action().origin.mark_key(Finding::new(Code::IncompatibleReceiver, message).help(hint))
}

/// Returns the name of the message, with its version if that has a number.
fn message_label(traffic: Traffic) -> String {
    let Some(definition) = traffic.definition() else { return String::new() };

    let name = definition.of().message_name();
    if definition.version().is_numbered() {
        format!("{name}@{}", definition.version())
    } else {
        name.to_owned()
    }
}

fn shortened(example: &Value) -> String {
    let mut text = example.to_string();
    if text.len() > MAX_EXAMPLE_LENGTH {
        text.truncate(text.floor_char_boundary(MAX_EXAMPLE_LENGTH));
        text.push('…');
    }
    text
}

/// Returns a finding for each event that no service sends, and for each that no service receives.
/// Each of the two checks runs only if `levels`, which is `[checks]` in `site.toml`, mentions it.
pub(super) fn check_unused_events(catalog: &Catalog, levels: &Levels) -> Vec<Finding> {
    let checks =
        [(Code::UnsentEvent, Direction::Send), (Code::UnreceivedEvent, Direction::Receive)];

    let mut findings = Vec::new();
    for (code, direction) in checks {
        if !levels.mentions(code) {
            continue;
        }
        for event in catalog.types().filter(|ty| ty.has_no_service(direction)) {
            let message = format!("no service {} `{}`", direction.verb(), event.label());
            let finding = Finding::new(code, message).help(
                "add the service's document, or name the service under `[[services]]` in site.toml",
            );
            findings.push(event.latest().schema().mark_key(finding));
        }
    }
    findings
}
