//! This file finds out which services use the same channel.
//!
//! Each service declares its channels in its own document. Declarations are *joined* into one
//! channel of the catalog if they have the same address, whatever they call its parameters. An
//! address without the names of its parameters, such as `orders/{}`, is its *pattern*. Declarations
//! may also be joined by the topic in their bindings: see [`shared_topics`]. Only the latest
//! version of each service counts.

use std::collections::BTreeMap;

use super::data::pattern_of;
use super::{ChannelData, ChannelId, ServiceData, ServiceId};
use crate::naming::page_names;

/// This is one channel of the catalog, with every service's declaration of it.
#[derive(Debug)]
pub(super) struct JoinedChannel {
    /// This is the address as the first service writes it, or the topic that the declarations were
    /// joined by.
    pub(super) name: String,
    /// This is the address without the names of its parameters.
    pub(super) pattern: String,
    pub(super) slug: String,
    pub(super) declarations: Vec<DeclarationId>,
}

/// This identifies one service's declaration of a channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct DeclarationId {
    pub(super) service: ServiceId,
    /// This is an index into the channels of the service's latest version.
    pub(super) index: usize,
}

/// Returns the catalog's channels in order of their patterns, and sets `joined` in each
/// declaration.
pub(super) fn join_channels(services: &mut [ServiceData]) -> Vec<JoinedChannel> {
    let topics = shared_topics(services);

    let mut by_pattern = BTreeMap::<String, JoinedChannel>::new();
    for (id, declaration) in latest_declarations(services) {
        let name = match topics.get(&declaration.pattern()) {
            Some(topic) => topic.as_str(),
            None => declaration.name(),
        };
        let channel =
            by_pattern.entry(pattern_of(name)).or_insert_with_key(|pattern| JoinedChannel {
                name: name.to_owned(),
                pattern: pattern.clone(),
                slug: String::new(),
                declarations: Vec::new(),
            });
        channel.declarations.push(id);
    }
    let mut channels: Vec<_> = by_pattern.into_values().collect();

    // Each slug depends on all the names, because no two may be equal.
    let names: Vec<_> = channels.iter().map(|channel| channel.name.as_str()).collect();
    let slugs = page_names(&names);
    for (channel, slug) in channels.iter_mut().zip(slugs) {
        channel.slug = slug;
    }

    for (index, channel) in channels.iter().enumerate() {
        for id in &channel.declarations {
            let latest = services[id.service.0].versions.last_mut().expect("it declares a channel");
            latest.channels[id.index].joined = Some(ChannelId(index));
        }
    }
    channels
}

/// Returns each channel that the latest version of some service declares.
fn latest_declarations(services: &[ServiceData]) -> Vec<(DeclarationId, &ChannelData)> {
    let mut declarations = Vec::new();
    for (service_index, service) in services.iter().enumerate() {
        let Some(latest) = service.versions.last() else { continue };
        for (index, channel) in latest.channels.iter().enumerate() {
            let id = DeclarationId { service: ServiceId(service_index), index };
            declarations.push((id, channel));
        }
    }
    declarations
}

/// This is one service's use of a topic, under an address that has this pattern.
struct TopicUse {
    service: ServiceId,
    pattern: String,
}

/// Maps the pattern of an address to the topic that it should be joined by instead.
///
/// Some generators give each handler an address of its own, and name the real topic only in a
/// binding. The topic replaces such addresses if several services use it, and it has several
/// addresses.
fn shared_topics(services: &[ServiceData]) -> BTreeMap<String, String> {
    let mut uses_by_topic = BTreeMap::<&str, Vec<TopicUse>>::new();
    for (id, declaration) in latest_declarations(services) {
        let topic = declaration.topic().unwrap_or(declaration.name());
        let topic_use = TopicUse { service: id.service, pattern: declaration.pattern() };
        uses_by_topic.entry(topic).or_default().push(topic_use);
    }

    let mut topic_by_pattern = BTreeMap::new();
    for (topic, uses) in uses_by_topic {
        let has_several_services = uses.iter().any(|other| other.service != uses[0].service);
        let has_several_addresses = uses.iter().any(|other| other.pattern != uses[0].pattern);

        if has_several_services && has_several_addresses {
            for topic_use in uses {
                topic_by_pattern.insert(topic_use.pattern, topic.to_owned());
            }
        }
    }
    topic_by_pattern
}
