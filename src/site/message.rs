//! What an event's page says of it as a message: its headers, and who sends and receives it.

use serde::Serialize;

use super::fields::{FieldView, header_views};
use super::page::Page;
use super::traffic::{TrafficView, bindings};
use crate::model::{Definition, Direction, Fact, Type};

#[derive(Serialize)]
pub(super) struct MessageView<'a> {
    facts: Vec<Fact>,
    headers: Vec<FieldView<'a>>,
    /// The payload's own description, where the page opens with the message's.
    payload_description: String,
    bindings: Option<String>,
    unread: Option<UnreadView<'a>>,
}

#[derive(Serialize)]
struct UnreadView<'a> {
    format: &'a str,
    source: &'a str,
}

pub(super) fn message<'a>(page: &Page<'a>, definition: Definition<'a>) -> Option<MessageView<'a>> {
    let message = definition.data().message.as_ref()?;
    let facts = [
        (
            "Name",
            Vec::from_iter(
                Some(message.name.clone()).filter(|name| name != definition.of().title()),
            ),
        ),
        ("Content type", Vec::from_iter(message.content_type.clone())),
        ("Correlation id", Vec::from_iter(message.correlation_id.clone())),
        ("Tags", message.tags.clone()),
    ];
    let facts = facts.into_iter().filter(|(_, values)| !values.is_empty());
    let schema = definition.schema();
    let payload = match schema.target() {
        Some(target) if definition.data().is_written_in_a_document() => target,
        _ => schema,
    };
    let of_payload = crate::schema::Shape::of(payload).description();
    let is_said =
        |text: &str| definition.description().is_some_and(|shown| shown.contains(text.trim()));
    Some(MessageView {
        facts: facts.map(|(label, values)| Fact::values(label, values)).collect(),
        headers: header_views(page, definition),
        payload_description: page
            .passage(of_payload.filter(|held| !held.value.as_str().is_some_and(is_said))),
        bindings: bindings(message.bindings.as_ref()),
        unread: message
            .unread
            .as_ref()
            .map(|own| UnreadView { format: &own.format, source: &own.source }),
    })
}

#[derive(Serialize)]
pub(super) struct Parties<'a> {
    senders: Vec<TrafficView<'a>>,
    receivers: Vec<TrafficView<'a>>,
}

/// None in a catalog without services, and for a type that is not sent by itself.
pub(super) fn parties<'a>(page: &Page<'a>, ty: Type<'a>) -> Option<Parties<'a>> {
    let [senders, receivers] = Direction::BOTH
        .map(|way| Vec::from_iter(ty.all_traffic(way).into_iter().map(|one| page.traffic(one))));
    let is_used = !(senders.is_empty() && receivers.is_empty());
    (page.catalog.has_services() && ty.is_event() || is_used)
        .then_some(Parties { senders, receivers })
}
