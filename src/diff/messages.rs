//! Compares what two messages of a service's document have beside their payloads: their headers,
//! their content types and their contracts.

use serde_json::Value;

use super::contracts::{self, compare_values};
use super::headers;
use super::schemas::{SchemaDiffer, prose_of_all_members};
use crate::model::change::{Change, ChangeKind, ExampleSearch, OldNew, Step};
use crate::model::{
    Catalog, Definition, MediaType, Message, MessageId, TermRole, canonical_content_type,
};
use crate::schema::{Schema, Shape};
use crate::source::SourcePath;

/// This is the path of a change to a message's contract, which is no field of its payload.
const MESSAGE: &str = "$message";

/// A message whose payload is a JSON Schema is taken to have this content type, if it states none.
const ASSUMED_CONTENT_TYPE: &str = "application/json";

/// A message as one document writes it. Equal messages are copies of one definition.
#[derive(Clone, Copy)]
pub(super) struct MessageCopy<'a> {
    pub(super) definition: Definition<'a>,
    pub(super) message: &'a Message,
    /// This may be the default of the service that uses the message.
    pub(super) content_type: Option<&'a str>,
}

impl<'a> MessageCopy<'a> {
    /// Returns the copy that `definition` was made from, if it is a message.
    pub(super) fn defining(definition: Definition<'a>) -> Option<Self> {
        Some(MessageCopy::new(definition, definition.data().message.as_ref()?))
    }

    /// Returns `None` for a message that only the configuration names.
    pub(super) fn with_id(id: MessageId, catalog: &'a Catalog) -> Option<Self> {
        Some(MessageCopy::new(catalog.message(id), catalog.message_copy(id)?))
    }

    fn new(definition: Definition<'a>, message: &'a Message) -> Self {
        MessageCopy { definition, message, content_type: message.content_type.as_deref() }
    }

    /// Returns the payload, together with the description and the examples of the message.
    pub(super) fn schema(self) -> Schema<'a> {
        self.definition.catalog.schemas.at(&self.message.schema)
    }

    pub(super) fn headers(self) -> Option<Schema<'a>> {
        Some(self.definition.catalog.schemas.at(self.message.headers.as_ref()?))
    }

    /// Returns the file that the payload is written in.
    pub(super) fn path(self) -> &'a SourcePath {
        self.schema().source().path()
    }

    /// Returns whether the payload or the headers are past a limit, which is an error of its own.
    pub(super) fn is_too_big(self) -> bool {
        let mut locations = self.message.headers.iter().chain([&self.message.schema]);
        locations.any(|location| self.definition.catalog.schemas.is_too_big(location.document))
    }

    fn has_json_schema(self) -> bool {
        self.message.unread.is_none() && self.definition.data().original.is_none()
    }
}

/// Returns the changes beside the payload.
pub(super) fn compare(schemas: &mut SchemaDiffer, copies: OldNew<MessageCopy>) -> Vec<Change> {
    let messages = copies.map(|copy| copy.message);

    // An example in a report is a payload, so none is sought for a change to the headers.
    let mut changes: Vec<_> = headers::compare(schemas, copies)
        .into_iter()
        .map(|change| change.with_search(ExampleSearch::default()))
        .collect();

    let unread = messages.map(|message| message.unread.as_ref());
    if unread.all(|payload| payload.is_none()) {
        changes.extend(compare_payload_formats(copies.old.definition, copies.new.definition));
    } else if unread.differs() {
        let texts = unread.map(|payload| payload.map(|payload| [&payload.format, &payload.source]));
        let change = Change::undecided("a payload in a format that is not read has changed");
        changes.push(change.editing("payload", texts.old, texts.new));
    }
    changes.extend(compare_content_types(copies));

    // Messages of several names may have one event as their payload.
    let names = messages.map(|message| Value::from(message.name.as_str()));
    let renaming = compare_values("name", TermRole::Note, names.as_ref().map(Some));
    changes.extend(renaming.map(|change| change.inside(MESSAGE)));

    let catalogs = copies.map(|copy| copy.definition.catalog);
    for change in contracts::compare(messages.map(|message| &message.contract), catalogs) {
        // What sends the old message sends it in the wrong way.
        let breaks_producers = change.breaks_producers || change.kind == ChangeKind::RouteChanged;
        changes.push(change.breaking_producers(breaks_producers).inside(MESSAGE));
    }
    changes
}

/// Corrects what `changes`, which are between two `payloads` of messages, say of the outermost prose.
///
/// A message's description and examples are joined to those of a payload that is its own, but hide
/// those of one that it refers to. Which of the two it is must make no difference.
pub(super) fn correct_prose(payloads: OldNew<&Shape>, changes: &mut Vec<Change>) {
    let key = Change::reworded().dedup_key();
    let is_listed = changes.iter().any(|change| change.dedup_key() == key);

    if payloads.map(prose_of_all_members).differs() {
        if !is_listed {
            changes.push(Change::reworded());
        }
    } else if is_listed && payloads.all(|payload| payload.choices().is_empty()) {
        // With a choice, the change could be to the prose of an option.
        changes.retain(|change| change.dedup_key() != key);
    }
}

/// Returns a change if the payloads are written in different schema languages, such as Avro and
/// Protobuf.
fn compare_payload_formats(old: Definition, new: Definition) -> Option<Change> {
    let old = old.data().original.as_ref();
    let new = new.data().original.as_ref();
    if old.map(|original| original.extension) == new.map(|original| original.extension) {
        return None;
    }

    let from = old.map_or("JSON Schema", |original| original.title);
    let to = new.map_or("JSON Schema", |original| original.title);
    Some(encoding_changed(format!("payload changed from {from} to {to}")).editing(
        "schemaFormat",
        from,
        to,
    ))
}

fn compare_content_types(copies: OldNew<MessageCopy>) -> Option<Change> {
    let types = copies.map(|copy| copy.content_type.map(canonical_content_type));
    if !types.differs() {
        return None;
    }

    if types.as_ref().any(Option::is_none)
        && let Some(role) = role_against_default(types.new.as_ref().or(types.old.as_ref())?, copies)
    {
        let values = types.map(|content_type| content_type.map(Value::from));
        return compare_values("contentType", role, values.as_ref().map(Option::as_ref));
    }

    let OldNew { old, new } = types.as_ref().map(|one| one.as_deref().unwrap_or("none"));
    let change = encoding_changed(format!("content type changed from {old} to {new}"));
    Some(change.editing("contentType", &types.old, &types.new))
}

/// Returns the role of a content type that only one of `copies` states, unless that is surely
/// another encoding than the other copy's.
///
/// Without a content type, a parser uses its own default. That is all but surely JSON for a JSON
/// Schema, and is not known for any other payload.
fn role_against_default(stated: &str, copies: OldNew<MessageCopy>) -> Option<TermRole> {
    if !copies.all(MessageCopy::has_json_schema) {
        Some(TermRole::Unknown)
    } else if stated == ASSUMED_CONTENT_TYPE {
        Some(TermRole::Note)
    } else if MediaType::parse(stated).is_some_and(MediaType::is_json) {
        Some(TermRole::Unknown)
    } else {
        None
    }
}

/// Returns a change after which neither version can read the bytes of the other.
fn encoding_changed(message: String) -> Change {
    Change::new(ChangeKind::TypeChanged, Step::Major, message).breaking_producers(true)
}
