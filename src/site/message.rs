//! An event that comes from an AsyncAPI document is a *message*: a payload with headers and details
//! of its transport. This file makes the part of the event's page that shows what is around the
//! payload.

use serde::Serialize;

use super::fields::{FieldView, MessageSectionView, header_views, message_section_views};
use super::page::Page;
use super::traffic::bindings_html;
use crate::model::{Definition, Fact, Message};
use crate::schema::Shape;

/// This is what a page says about a message, apart from the fields of its payload.
#[derive(Serialize)]
pub(super) struct MessageView<'a> {
    /// These are short labelled values, such as the content type.
    facts: Vec<Fact>,
    /// These are the rows for the message's headers.
    headers: Vec<FieldView<'a>>,
    /// These are the responses that the sender of a webhook expects.
    answers: &'a [Fact],
    /// These are a webhook's other schemas, such as those of its query and of its responses.
    sections: Vec<MessageSectionView<'a>>,
    /// This is the payload's description as HTML. It is empty if the top of the page has it
    /// already.
    payload_description: String,
    /// These are the settings for each protocol, as coloured JSON.
    bindings: Option<String>,
    /// This is set if the payload's schema is in a format that eventbook does not read.
    unread: Option<UnreadPayloadView<'a>>,
}

/// This is a payload schema that is shown as it was written.
#[derive(Serialize)]
struct UnreadPayloadView<'a> {
    /// This names the schema's format.
    format: &'a str,
    /// This is the schema's text.
    source: &'a str,
}

/// Describes `definition` as a message, if it is one.
pub(super) fn message_view<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
) -> Option<MessageView<'a>> {
    let message = definition.data().message.as_ref()?;
    let unread = message.unread.as_ref();

    Some(MessageView {
        facts: message_facts(definition, message),
        headers: header_views(page, definition),
        answers: &message.http.answers,
        sections: message_section_views(page, definition, &message.http.sections),
        payload_description: payload_description(page, definition),
        bindings: bindings_html(message.bindings.as_ref()),
        unread: unread
            .map(|payload| UnreadPayloadView { format: &payload.format, source: &payload.source }),
    })
}

fn message_facts(definition: Definition, message: &Message) -> Vec<Fact> {
    let mut facts = Vec::new();
    if message.name != definition.of().title() {
        facts.push(Fact::values("Name", vec![message.name.clone()]));
    }
    // A title that is too long for a heading is not the type's.
    if let Some(title) = &message.title
        && title != definition.of().title()
    {
        facts.push(Fact::words("Title", title));
    }
    if let Some(content_type) = &message.content_type {
        facts.push(Fact::values("Content type", vec![content_type.clone()]));
    }
    if let Some(correlation_id) = &message.correlation_id {
        let declared = message.object.fields.get("correlationId");
        let text =
            declared.and_then(|id| id["description"].as_str()).unwrap_or_default().to_owned();
        facts.push(Fact { text, ..Fact::values("Correlation id", vec![correlation_id.clone()]) });
    }
    facts.extend(message.facts.iter().cloned());
    facts.extend(message.http.facts.iter().cloned());
    if !message.tags.is_empty() {
        facts.push(Fact::values("Tags", message.tags.clone()));
    }
    facts
}

/// Returns the payload's description as HTML, unless it is a part of the definition's description.
fn payload_description(page: &Page, definition: Definition) -> String {
    // If the message is written inside a service's document, the definition's schema is only a
    // wrapper. It has the message's description, and a `$ref` to the payload.
    let schema = definition.schema();
    let payload = match schema.target() {
        Some(target) if definition.data().is_written_in_a_document() => target,
        _ => schema,
    };
    let Some(description) = Shape::of(payload).description() else { return String::new() };

    if let Some(text) = description.value.as_str()
        && let Some(at_top_of_page) = definition.description()
        && at_top_of_page.contains(text.trim())
    {
        return String::new();
    }
    page.passage(Some(description))
}
