//! Reads the request body of a webhook, which gives its message a payload.
//!
//! A body may be sent in several media types. One of them is the payload, by which events are
//! judged. The page lists the others, and shows each schema of theirs that differs.

use super::content::ContentEntry;
use super::objects::Object;
use crate::finding::{Code, Finding};
use crate::model::Fact;
use crate::read::api::details::list_fact;
use crate::read::api::message::RawMessage;
use crate::read::api::reader::DocumentReader;
use crate::read::api::references::is_reference;
use crate::schema::{Draft, keyword};
use crate::source::Part;

const BODY_KEYS: [&str; 3] = ["description", "content", "required"];

impl DocumentReader<'_, '_> {
    /// Returns the request body of `operation`.
    ///
    /// A reference to it or to its `content` that cannot be followed becomes the payload of
    /// `message`. The resolver then reports it, and no event is taken to have been judged.
    pub(super) fn request_body(
        &mut self,
        operation: &Part,
        message: &mut RawMessage,
    ) -> Option<Object> {
        let entry = operation.get("requestBody")?;
        if self.try_follow(&entry).is_err() {
            message.payload = Some(entry);
            return None;
        }

        let body = self.object(&entry)?;
        self.check_keys(&body.part, &BODY_KEYS, "content");

        let content = body.part.child("content");
        if self.try_follow(&content).is_err() {
            message.payload = Some(content);
            return None;
        }
        Some(body)
    }

    /// Gives `message` the payload, the examples and the other media types of `body`.
    pub(super) fn read_request_body(&mut self, body: &Part, message: &mut RawMessage) {
        let presence = if self.node(body).flag("required") { "required" } else { "optional" };
        message.http.facts.push(Fact::words("Body", presence));

        let mut others = self.media_types(body);
        let payload = payload_index(&others).map(|index| others.remove(index));
        self.add_body_to_contract(body, payload.as_ref().map(|entry| entry.name.as_str()), message);

        let Some(payload) = payload else { return };
        self.read_payload(&payload, message);

        let names = others.iter().map(|other| other.name.clone()).collect();
        message.http.facts.extend(list_fact("Also sent as", names));
        for other in &others {
            self.read_other_media_type(other, &payload, message);
        }
    }

    fn read_payload(&mut self, media_type: &ContentEntry, message: &mut RawMessage) {
        message.content_type = Some(media_type.name.clone());
        message.payload.clone_from(&media_type.schema);

        // The payload is copied from the target of its `$ref`, which leaves this description behind.
        if let Some(schema) = &media_type.schema
            && is_reference(schema)
            && schema.value()["description"].is_string()
        {
            message.prose.extend(self.prose(schema, "description"));
        }

        if media_type.is_sequence {
            let text = "each item of the body is one event";
            message.http.facts.push(Fact::words("Sequence", text));
            self.report_schema_of_sequence(media_type, message.spec.draft());
        }
        let encodings = self.encoding_facts(&media_type.part);
        message.http.facts.extend(encodings);
        self.read_examples(media_type, message);
    }

    /// Reports the rules that `media_type` has for a whole sequence, beside those for each item.
    fn report_schema_of_sequence(&mut self, media_type: &ContentEntry, draft: Draft) {
        let Some(entry) = media_type.part.get("schema") else { return };

        // That a sequence is an array goes without saying.
        let schema = self.locate_schema(&entry, None, draft).part;
        if !schema.entries().iter().any(|(key, _)| key != "type" && keyword::is_rule(key)) {
            return;
        }

        let message = "each item is judged by `itemSchema`, and this schema of the whole sequence \
                       is not read";
        let hint = "put the rules that hold for each item under `itemSchema`";
        self.add_finding(entry.mark_key(Finding::new(Code::UnreadPayload, message).help(hint)));
    }

    /// Adds to `message` what is particular to `other`, a media type that is not the payload's.
    fn read_other_media_type(
        &mut self,
        other: &ContentEntry,
        payload: &ContentEntry,
        message: &mut RawMessage,
    ) {
        for fact in self.encoding_facts(&other.part) {
            message.http.facts.push(Fact { text: format!("in {}", other.name), ..fact });
        }

        let draft = message.spec.draft();
        if other.is_sequence {
            self.report_schema_of_sequence(other, draft);
        }

        let Some(schema) = &other.schema else { return };
        let is_same = payload.schema.as_ref().is_some_and(|of_payload| {
            of_payload.path() == schema.path() && of_payload.value() == schema.value()
        });
        if !is_same || other.is_sequence != payload.is_sequence {
            let subject = if other.is_sequence { "Each item" } else { "Payload" };
            let section = self.section(format!("{subject} as {}", other.name), schema, draft);
            message.http.sections.push(section);
        }
    }
}

/// Returns the index of the media type that is the payload. One with a schema comes before one
/// without, then JSON comes before any other, and then the order of writing decides.
fn payload_index(media_types: &[ContentEntry]) -> Option<usize> {
    (0..media_types.len()).min_by_key(|&index| {
        let media_type = &media_types[index];
        (media_type.schema.is_none(), !media_type.is_json())
    })
}
