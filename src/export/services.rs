//! Services and channels, as `catalog.json` and templates have them.

use serde::Serialize;

use crate::model::{Catalog, Direction, Service, Traffic, address};

#[derive(Serialize)]
pub(super) struct ServiceModel<'a> {
    name: &'a str,
    version: Option<&'a str>,
    url: String,
    owner: Option<&'a str>,
    description: Option<String>,
    sends: Vec<Carried<'a>>,
    receives: Vec<Carried<'a>>,
    channels: Vec<&'a str>,
    operations: Vec<OperationModel<'a>>,
}

#[derive(Serialize)]
struct Carried<'a> {
    #[serde(rename = "type")]
    id: Option<&'a str>,
    channel: Option<&'a str>,
}

#[derive(Serialize)]
struct OperationModel<'a> {
    name: Option<&'a str>,
    action: Direction,
    is_reply: bool,
    channel: Option<&'a str>,
    messages: Vec<MessageModel<'a>>,
}

#[derive(Serialize)]
struct MessageModel<'a> {
    name: &'a str,
    #[serde(rename = "type")]
    id: &'a str,
    version: &'a str,
}

#[derive(Serialize)]
pub(super) struct ChannelModel<'a> {
    name: &'a str,
    address: Option<&'a str>,
    url: String,
    senders: indexmap::IndexSet<&'a str>,
    receivers: indexmap::IndexSet<&'a str>,
    types: indexmap::IndexSet<&'a str>,
}

pub(super) fn services(catalog: &Catalog) -> Vec<ServiceModel<'_>> {
    catalog.services().map(service).collect()
}

fn service(service: Service<'_>) -> ServiceModel<'_> {
    let own = service.latest();
    let [sends, receives] = Direction::BOTH.map(|way| {
        let each = service.traffic(way).into_iter();
        each.map(|one| Carried {
            id: one.event().map(|ty| ty.slug()),
            channel: one.declared_channel().map(|own| own.name()),
        })
        .collect()
    });
    let operations = own.actions.iter().map(|action| {
        let messages = action.messages.iter().map(|id| service.catalog.message(*id));
        OperationModel {
            name: Some(action.name.as_str()).filter(|name| !name.is_empty()),
            action: action.direction,
            is_reply: action.is_reply,
            channel: action.channel.map(|place| own.channels[place].name()),
            messages: messages
                .map(|one| MessageModel {
                    name: one.of().message_name(),
                    id: one.of().slug(),
                    version: one.version().as_str(),
                })
                .collect(),
        }
    });
    ServiceModel {
        name: service.name(),
        version: own.version.as_deref(),
        url: address::encode_path(&address::of_service(service)),
        owner: own.owner.as_deref(),
        description: own.description.as_ref().and_then(|part| part.text()),
        sends,
        receives,
        channels: own.channels.iter().map(|channel| channel.name()).collect(),
        operations: operations.collect(),
    }
}

pub(super) fn channels(catalog: &Catalog) -> Vec<ChannelModel<'_>> {
    let each = catalog.channels().map(|channel| {
        let traffic = Direction::BOTH.map(|way| channel.traffic(way));
        let [senders, receivers] =
            traffic.each_ref().map(|all| all.iter().map(|one| one.service().name()).collect());
        let declared = channel
            .declarations()
            .flat_map(|(_, own)| &own.messages)
            .map(|id| catalog.message(*id).of());
        let carried = traffic.into_iter().flatten().filter_map(Traffic::event);
        ChannelModel {
            name: channel.name(),
            address: channel.declarations().find_map(|(_, own)| own.address.as_deref()),
            url: address::encode_path(&address::of_channel(channel)),
            senders,
            receivers,
            types: declared.chain(carried).map(|ty| ty.slug()).collect(),
        }
    });
    each.collect()
}
