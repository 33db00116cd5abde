//! Compares the channels that two versions of a service both have: their contracts, parameters,
//! servers and messages. A channel is known by its pattern, which ignores the names of parameters.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::ServiceAt;
use crate::diff::contracts::{self, compare_values, route_changed, within};
use crate::diff::pairs::Pairs;
use crate::model::change::{Change, OldNew, Side};
use crate::model::{Catalog, ChannelData, Contract, Server, TermRole};

/// Returns the changes to the channels of both versions. The path of each is the channel's name.
/// `operations` has the indices of the operations that both versions have.
pub(super) fn compare(
    services: OldNew<ServiceAt>,
    servers: &Pairs<&Server>,
    operations: &[OldNew<usize>],
) -> Vec<Change> {
    let catalogs = services.map(ServiceAt::catalog);

    // An operation may have moved to another declaration of its address.
    let mut pairs = pair(services);
    for indices in operations {
        let used = OldNew::try_from_fn(|side| {
            services[side].channel_of(&services[side].version.actions[indices[side]])
        });
        pairs.extend(used.filter(|channels| channels.old.key != channels.new.key));
    }

    let mut changes = Vec::new();
    for channels in pairs {
        let mut found = Vec::from_iter(compare_addresses(channels));
        found.extend(contracts::compare(channels.map(|channel| &channel.contract), catalogs));
        found.extend(compare_parameters(channels, catalogs));
        found.extend(compare_servers(channels, servers));
        changes.extend(found.into_iter().map(|change| change.inside(channels.new.name())));
    }
    changes.extend(compare_messages(services));
    changes
}

/// Pairs the channels that have the same pattern. A document may declare one address several times,
/// and a declaration without a partner is then paired with the first of the other side.
fn pair<'a>(services: OldNew<ServiceAt<'a>>) -> Vec<OldNew<&'a ChannelData>> {
    let Pairs { mut paired, unpaired } =
        Pairs::new(services.map(|at| at.version.channels.iter().collect()))
            .by(|channel: &ChannelData| (channel.pattern(), &channel.key))
            .by(ChannelData::name)
            .by(ChannelData::pattern);

    let mut first_pairs = BTreeMap::new();
    for pair in &paired {
        first_pairs.entry(pair.new.pattern()).or_insert(*pair);
    }
    for side in Side::BOTH {
        for &channel in &unpaired[side] {
            let Some(mut pair) = first_pairs.get(&channel.pattern()).copied() else { continue };
            pair[side] = channel;
            paired.push(pair);
        }
    }
    paired
}

/// Returns a change if two channels of one pattern still have different addresses.
fn compare_addresses(channels: OldNew<&ChannelData>) -> Option<Change> {
    let addresses = channels.map(|channel| channel.address.as_deref());
    let Some(OldNew { old, new }) = addresses.transpose() else {
        // A channel without an address goes by its key, which may look like one.
        let values = addresses.map(|address| address.map(Value::from));
        return compare_values("address", TermRole::Route, values.as_ref().map(Option::as_ref));
    };

    let names = channels.map(ChannelData::parameter_names);
    let mut places = names.old.iter().zip(&names.new);
    let has_moved_parameter =
        places.any(|(old, new)| old != new && (names.new.contains(old) || names.old.contains(new)));
    if !has_moved_parameter {
        return None;
    }
    Some(route_changed(format!("address changed from {old} to {new}")).editing("address", old, new))
}

/// A parameter that a channel declares, or that is only in its address.
#[derive(Clone, Copy)]
struct ParameterAt<'a> {
    name: &'a str,
    /// This is the parameter's place among those in the address.
    position: Option<usize>,
    contract: Option<&'a Contract>,
}

fn compare_parameters(channels: OldNew<&ChannelData>, catalogs: OldNew<&Catalog>) -> Vec<Change> {
    let all = Pairs::new(channels.map(parameters_of))
        .by(|parameter| parameter.name)
        .by(|parameter| parameter.position)
        .into_all();

    let empty = Contract::default();
    let mut changes = Vec::new();
    for pair in all {
        let Some(ParameterAt { name, .. }) = pair.new.or(pair.old) else { continue };
        let contracts = pair.map(|side| side.and_then(|one| one.contract).unwrap_or(&empty));
        for change in contracts::compare(contracts, catalogs) {
            changes.push(within(change, &format!("parameter {name}"), name));
        }
    }
    changes
}

fn parameters_of(channel: &ChannelData) -> Vec<ParameterAt<'_>> {
    let mut by_name = BTreeMap::new();
    for (position, name) in channel.parameter_names().into_iter().enumerate() {
        by_name.insert(name, ParameterAt { name, position: Some(position), contract: None });
    }
    for declared in &channel.parameters {
        let name = declared.name.as_str();
        let only_declared = ParameterAt { name, position: None, contract: None };
        by_name.entry(name).or_insert(only_declared).contract = Some(&declared.contract);
    }
    by_name.into_values().collect()
}

/// Returns a change if the channel has left or joined a server that both versions have.
fn compare_servers(channels: OldNew<&ChannelData>, servers: &Pairs<&Server>) -> Option<Change> {
    if channels.all(|channel| channel.server_names.is_empty()) {
        return None;
    }

    let lists = OldNew::from_fn(|side| {
        let listed = &channels[side].server_names;
        let mut names: BTreeSet<_> = listed.iter().map(String::as_str).collect();

        // A server that only one version has is a change of its own.
        for server in &servers.unpaired[side] {
            names.remove(server.name.as_str());
        }

        // A server that has been renamed goes by its new name on both sides.
        let mut new_names = Vec::new();
        for pair in &servers.paired {
            if names.remove(pair[side].name.as_str()) || listed.is_empty() {
                new_names.push(pair.new.name.as_str());
            }
        }
        names.extend(new_names);
        Value::from_iter(names)
    });
    compare_values("servers", TermRole::Unknown, lists.as_ref().map(Some))
}

/// The names of the events on the channels of one pattern.
#[derive(Default)]
struct Events<'a> {
    channel: &'a str,
    listed: BTreeSet<&'a str>,
    /// An operation sends or receives these.
    used: BTreeSet<&'a str>,
}

/// Returns a change for each message that a channel has gained or lost, unless the change to an
/// operation says so already.
fn compare_messages(services: OldNew<ServiceAt>) -> Vec<Change> {
    let by_pattern = services.map(events_by_pattern);

    let mut changes = Vec::new();
    for (pattern, new) in &by_pattern.new {
        let Some(old) = by_pattern.old.get(pattern) else { continue };
        for &name in old.listed.symmetric_difference(&new.listed) {
            if old.used.contains(name) != new.used.contains(name) {
                continue;
            }
            let value = Value::from(name);
            let values = OldNew { old, new }.map(|side| side.listed.get(name).and(Some(&value)));
            let change = compare_values("message", TermRole::Unknown, values);
            changes.extend(change.map(|change| change.inside(new.channel)));
        }
    }
    changes
}

fn events_by_pattern(at: ServiceAt<'_>) -> BTreeMap<String, Events<'_>> {
    let mut by_pattern = BTreeMap::<String, Events>::new();
    for channel in &at.version.channels {
        let events = by_pattern.entry(channel.pattern()).or_default();
        events.channel = channel.name();
        events.listed.extend(channel.messages.iter().map(|id| at.event_name(*id)));
    }
    for action in &at.version.actions {
        let Some(channel) = at.channel_of(action) else { continue };
        let events = by_pattern.entry(channel.pattern()).or_default();
        events.used.extend(action.messages.iter().map(|id| at.event_name(*id)));
    }
    by_pattern
}
