//! This file adds messages to an AsyncAPI document.
//!
//! The payload of each message is a *definition*, which is one version of one of the project's
//! types. Services that share a definition may still wrap it differently, for example with another
//! content type. Each such way becomes a message of its own.

use serde_json::{Value, json};

use super::bindings::Owner;
use super::carry::Fields;
use super::document::{Document, DocumentScope};
use super::json::without_nulls;
use super::layout;
use crate::export::code::identifier;
use crate::finding::{Code, Finding};
use crate::model::{Definition, Message, MessageExample, MessageId, Service};
use crate::source::Part;

/// This is what a message is made from.
#[derive(Clone, Copy)]
struct MessageSource<'a> {
    definition: Definition<'a>,
    /// This is the message as an API document has it, if one does.
    declared: Option<&'a Message>,
    content_type: Option<&'a str>,
}

/// This is a message that the document has already.
pub(super) struct AddedMessage<'a> {
    key: String,
    source: MessageSource<'a>,
}

impl<'a> Document<'_, 'a> {
    /// Adds a message called `name`, whose payload is `definition`, and returns its key.
    pub(super) fn add_message(&mut self, name: &str, definition: Definition<'a>) -> String {
        self.add_message_from(name, MessageSource::of(definition))
    }

    /// Returns the key of a message of `service`, which is added if it is not there yet.
    pub(super) fn message_key(&mut self, service: Service<'a>, id: MessageId) -> String {
        let definition = service.catalog.message(id);
        let mut source = MessageSource::of(definition);
        if let Some(own) = service.catalog.message_copy(id) {
            source.declared = Some(own);
            source.content_type = service.latest().content_type_of(own);
        }

        let mut added = self.added_messages.get(&definition.id).into_iter().flatten();
        match added.find(|added| added.source.can_stand_for(source, self.scope)) {
            Some(added) => added.key.clone(),
            None => self.add_message_from(definition.of().label(), source),
        }
    }

    fn add_message_from(&mut self, name: &str, source: MessageSource<'a>) -> String {
        let definition = source.definition;
        let message = json!({
            "name": name,
            "title": definition.of().title(),
            "summary": definition.summary(),
            "description": definition.description().unwrap_or_default(),
            "payload": self.components.refer_to_type(definition),
        });
        let key = self.messages.add(&identifier(name), message);

        if let Some(declared) = source.declared {
            self.add_declared_details(&key, declared, source);
        }
        if let Some(original) = &definition.data().original {
            self.components.warnings().push(translated_payload(definition, original.title));
        } else if source.declared.is_none() {
            self.json_messages.push(key.clone());
        }

        let added = AddedMessage { key: key.clone(), source };
        self.added_messages.entry(definition.id).or_default().push(added);
        key
    }

    /// Adds all that an API document has `declared` to the message under `key`.
    fn add_declared_details(&mut self, key: &str, declared: &Message, source: MessageSource<'a>) {
        let mut details = self.carry_message(declared);
        details.insert("name".to_owned(), json!(declared.name));
        if let Some(content_type) = source.content_type {
            details.insert("contentType".to_owned(), json!(content_type));
        }
        if let Some(headers) = &declared.headers {
            let headers = source.definition.catalog.schemas.at(headers);
            let reference = self.components.refer(headers, &format!("{key}Headers"));
            details.insert("headers".to_owned(), reference);
        }

        // A payload in a format that eventbook does not read is passed on as it was written.
        if let Some(payload) = &declared.unread {
            let wrapped = json!({"schemaFormat": payload.format, "schema": payload.source});
            details.insert("payload".to_owned(), wrapped);
        }

        let Value::Object(message) = &mut self.messages.entries[key] else { return };
        // The prose that is there was put together from the message's and the payload's.
        if details.contains_key("summary") || details.contains_key("description") {
            message.shift_remove("summary");
            message.shift_remove("description");
        }
        message.extend(details);
    }

    /// Returns the keys of `declared` that can be taken over as they are.
    fn carry_message(&mut self, declared: &Message) -> Fields {
        // Version 3 has no `messageId`, but an id is not on the wire, and so needs no warning.
        let mut object = declared.object.clone();
        if let Some(id) = object.fields.shift_remove("messageId") {
            object.fields.insert("x-messageId".to_owned(), id);
        }

        let mut carrier = self.carrier(&object);
        let mut fields = carrier.object(&object, &layout::MESSAGE);
        carrier.add_bindings(&mut fields, declared.bindings.as_ref(), Owner::Message);
        if !declared.examples.is_empty() {
            fields.insert("examples".to_owned(), carrier.data(&examples(declared)));
        }
        fields
    }
}

impl<'a> MessageSource<'a> {
    /// Returns the source of the message that the catalog itself knows `definition` by.
    fn of(definition: Definition<'a>) -> Self {
        let declared = definition.data().message.as_deref();
        let content_type = declared.and_then(|message| message.content_type.as_deref());
        MessageSource { definition, declared, content_type }
    }

    /// Returns whether a document of this `scope` needs no second message for `other`, which has
    /// the same definition.
    fn can_stand_for(self, other: MessageSource, scope: DocumentScope) -> bool {
        let (Some(mine), Some(theirs)) = (self.declared, other.declared) else {
            return self.declared.is_none() && other.declared.is_none();
        };

        let is_same_on_the_wire = mine.name == theirs.name
            && self.content_type == other.content_type
            && mine.correlation_id == theirs.correlation_id
            && mine.bindings == theirs.bindings
            && self.headers() == other.headers();
        if scope == DocumentScope::SeveralServices {
            return is_same_on_the_wire;
        }
        is_same_on_the_wire
            && mine.object.fields == theirs.object.fields
            && examples(mine) == examples(theirs)
    }

    fn headers(self) -> Option<&'a Value> {
        let location = self.declared?.headers.as_ref()?;
        Some(self.definition.catalog.schemas.at(location).value)
    }
}

fn examples(message: &Message) -> Value {
    message.examples.iter().map(describe_example).collect()
}

fn describe_example(example: &MessageExample) -> Value {
    without_nulls(json!({
        "name": example.name,
        "summary": example.summary,
        "headers": example.headers.as_ref().map(Part::value),
        "payload": example.payload.as_ref().map(Part::value),
    }))
}

/// Returns the warning that `definition` was written in another schema `language`.
fn translated_payload(definition: Definition, language: &str) -> Finding {
    let name = definition.of().label();
    let message = format!("`{name}`: its {language} schema is exported as JSON Schema");
    let hint = format!("that describes the values, but not how {language} encodes them");
    let finding = Finding::new(Code::LossyExport, message).help(hint).with_group_key(language);
    definition.schema().mark_key(finding)
}
