//! Makes events of the messages in AsyncAPI and OpenAPI documents.
//!
//! If a message's payload just refers to a type that the project already has, such as a JSON Schema
//! file, that type becomes the event, unless it is only a part that differently named messages
//! share. The other messages become new types, one for each *cluster*: a set of messages that are
//! copies or versions of each other.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cluster::{Candidate, clusters};
use super::extract::ExtractedMessage;
use super::payload::has_rules_beside_reference;
use super::scope::{Scopes, short_names};
use crate::model::{
    DefinitionId, Direction, Fact, Kind, Message, Reading, ServiceData, TypeData, TypeId,
};
use crate::read::avro;

/// A title with more bytes than this is a sentence, and is not used as a heading.
const MAX_TITLE_LENGTH: usize = 60;

/// This has the short names of the services that send a message, and of those that receive it.
#[derive(Clone, Default)]
struct Participants {
    senders: BTreeSet<String>,
    receivers: BTreeSet<String>,
}

/// This is a message whose payload refers to a version of an existing type.
struct PayloadUse {
    message_index: usize,
    definition: DefinitionId,
}

/// Adds the events to `reading`. Returns, for each of `messages`, the version of an event that it
/// is.
pub(super) fn add(
    messages: &[ExtractedMessage],
    services: &[ServiceData],
    scopes: &Scopes,
    reading: &mut Reading,
) -> Vec<DefinitionId> {
    let participants = participants_by_message(messages.len(), services);
    let mut definitions = attach_to_existing_types(messages, reading);

    // Each remaining message is a candidate for a new type. The two lists are in the same order.
    let message_indices: Vec<_> =
        (0..messages.len()).filter(|&index| definitions[index].is_none()).collect();
    let candidates: Vec<_> = message_indices
        .iter()
        .map(|&index| to_candidate(&messages[index], &participants[index], scopes))
        .collect();

    for cluster in clusters(&candidates, &reading.schemas) {
        let type_id = TypeId(reading.types.len());
        let mut ty = cluster.to_type(Kind::Plain, &candidates);
        let mut all_participants = Participants::default();

        for (version, equals) in cluster.versions.iter().enumerate() {
            let first = &messages[message_indices[equals[0]]];
            let copies = equals.iter().map(|&copy| &messages[message_indices[copy]].message);
            let service = candidates[equals[0]].scope.service.as_deref();
            make_event(&mut ty, version, &defining_message(&first.message, copies, service));
            if first.avro_source.is_some() {
                ty.definitions[version].original.clone_from(&first.avro_source);
                ty.conventions = avro::conventions();
            }

            for &candidate in equals {
                let index = message_indices[candidate];
                definitions[index] = Some(DefinitionId { of: type_id, version });
                all_participants.extend(&participants[index]);
            }
        }

        if services.len() > 1 {
            let oldest = &candidates[cluster.versions[0][0]];
            ty.group = Some(all_participants.into_group(oldest.scope.service.as_deref()));
        }
        reading.types.push(ty);
    }

    // Every message has a definition by now, so none is dropped here.
    definitions.into_iter().flatten().collect()
}

impl Participants {
    fn extend(&mut self, other: &Participants) {
        self.senders.extend(other.senders.iter().cloned());
        self.receivers.extend(other.receivers.iter().cloned());
    }

    /// Returns the group that the site lists the event in. That is its sender, or else its
    /// receiver, or else the service whose document defines it. All events with several senders, or
    /// with none and several receivers, share one group.
    fn into_group(self, defining_service: Option<&str>) -> String {
        let mut services = if self.senders.is_empty() { self.receivers } else { self.senders };
        match services.len() {
            0 => defining_service.unwrap_or("Other").to_owned(),
            1 => services.pop_first().unwrap_or_default(),
            _ => "Several services".to_owned(),
        }
    }
}

fn participants_by_message(message_count: usize, services: &[ServiceData]) -> Vec<Participants> {
    let mut by_message = vec![Participants::default(); message_count];
    for (service, name) in services.iter().zip(short_names(services)) {
        for action in service.versions.iter().flat_map(|version| &version.actions) {
            for id in &action.messages {
                let participants = &mut by_message[id.0];
                match action.direction {
                    Direction::Send => participants.senders.insert(name.clone()),
                    Direction::Receive => participants.receivers.insert(name.clone()),
                };
            }
        }
    }
    by_message
}

fn to_candidate(
    extracted: &ExtractedMessage,
    participants: &Participants,
    scopes: &Scopes,
) -> Candidate {
    let ExtractedMessage { message, key, origin, avro_source } = extracted;
    let mut schemas = vec![message.schema.clone()];
    schemas.extend(message.headers.clone());

    Candidate {
        name: message.name.clone(),
        key: key.clone(),
        scope: scopes.of(origin.path()),
        schemas,
        // The schemas show neither a payload that could not be read, nor that one was in Avro.
        extra_content: format!("{:?} {}", message.unread, avro_source.is_some()),
        is_preferred: !participants.senders.is_empty(),
    }
}

/// Returns `first`, which is written in the document of `service`, for the page that it shares with
/// its `copies`. If those are sent in other ways, a fact says whose way the page shows.
fn defining_message<'a>(
    first: &Message,
    mut copies: impl Iterator<Item = &'a Message>,
    service: Option<&str>,
) -> Message {
    let mut message = first.clone();
    let differs = copies.any(|copy| copy.http.is_request() && !copy.http.looks_like(&first.http));
    if differs && first.http.is_request() {
        let text = format!("as {} sends it; others differ", service.unwrap_or("one service"));
        message.http.facts.insert(0, Fact::words("Request", &text));
    }
    message
}

/// Marks `ty` as an event, and records that its version at the index `version` is `message`. A
/// version that already has a message keeps that one.
fn make_event(ty: &mut TypeData, version: usize, message: &Message) {
    ty.is_event = true;
    if ty.kind == Kind::Plain {
        ty.title = Some(heading(message).to_owned());
    }
    ty.other_names.push(message.name.clone());
    ty.definitions[version].message.get_or_insert_with(|| Box::new(message.clone()));
}

/// Returns the title of `message` if that is fit for a heading, or else its name.
fn heading(message: &Message) -> &str {
    match &message.title {
        Some(title) if title.len() <= MAX_TITLE_LENGTH && !title.contains('\n') => title,
        _ => &message.name,
    }
}

/// Makes events of the existing types that are the payloads of messages. Returns, for each of
/// `messages`, the version that it has been attached to.
fn attach_to_existing_types(
    messages: &[ExtractedMessage],
    reading: &mut Reading,
) -> Vec<Option<DefinitionId>> {
    let mut attached = vec![None; messages.len()];
    for (type_id, uses) in payload_uses_by_type(messages, reading) {
        let ty = &mut reading.types[type_id.0];

        // A payload that messages of different names share is a part of each, and not an event
        // itself, unless its own format declares it to be an event.
        let first_name = &messages[uses[0].message_index].message.name;
        let has_one_name =
            uses.iter().all(|other| messages[other.message_index].message.name == *first_name);
        if ty.kind != Kind::Event && !has_one_name {
            continue;
        }

        for PayloadUse { message_index, definition } in uses {
            make_event(ty, definition.version, &messages[message_index].message);
            attached[message_index] = Some(definition);
        }
    }
    attached
}

/// Finds the messages whose payload is nothing but a reference to an existing type.
fn payload_uses_by_type(
    messages: &[ExtractedMessage],
    reading: &Reading,
) -> BTreeMap<TypeId, Vec<PayloadUse>> {
    let mut definitions_by_schema = HashMap::new();
    for (index, ty) in reading.types.iter().enumerate() {
        if !matches!(ty.kind, Kind::Event | Kind::Plain) {
            continue;
        }
        for (version, definition) in ty.definitions.iter().enumerate() {
            let identity = reading.schemas.at(&definition.schema).identity();
            definitions_by_schema.insert(identity, DefinitionId { of: TypeId(index), version });
        }
    }

    let mut uses = BTreeMap::<TypeId, Vec<PayloadUse>>::new();
    for (message_index, extracted) in messages.iter().enumerate() {
        let schema = reading.schemas.at(&extracted.message.schema);
        if !has_rules_beside_reference(schema.value)
            && let Some(target) = schema.target()
            && let Some(&definition) = definitions_by_schema.get(&target.identity())
        {
            uses.entry(definition.of).or_default().push(PayloadUse { message_index, definition });
        }
    }
    uses
}
