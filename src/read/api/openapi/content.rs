//! Reads the `content` of a request body, a parameter or a response. That has an entry for each
//! media type, with the schema of the data and the way in which it is encoded.

use crate::model::{Fact, MessageSection, literal};
use crate::read::api::details::list_fact;
use crate::read::api::extract::SchemaBuilder;
use crate::read::api::reader::DocumentReader;
use crate::schema::{Draft, Location};
use crate::source::Part;

const MEDIA_TYPE_KEYS: [&str; 8] = [
    "schema",
    "itemSchema",
    "description",
    "example",
    "examples",
    "encoding",
    "prefixEncoding",
    "itemEncoding",
];

/// These keys of a parameter or of an encoding say how a value is written in a request.
const ENCODING_KEYS: [&str; 9] = [
    "contentType",
    "style",
    "explode",
    "allowReserved",
    "allowEmptyValue",
    "headers",
    "encoding",
    "prefixEncoding",
    "itemEncoding",
];

/// This is one entry of a `content`.
pub(super) struct ContentEntry {
    /// This is the entry's key, such as `application/json`.
    pub(super) name: String,
    pub(super) part: Part,
    /// This describes one item if the content is a sequence, and otherwise all of it.
    pub(super) schema: Option<Part>,
    /// This is true if the content is a sequence of items, as JSON Lines is, with an `itemSchema`.
    pub(super) is_sequence: bool,
}

impl ContentEntry {
    /// Returns whether the content is made of JSON values, as JSON and JSON Lines are.
    pub(super) fn is_json(&self) -> bool {
        self.name.to_lowercase().contains("json")
    }

    /// Returns a stand-in for content behind a `reference` that leads nowhere, or out of the
    /// project. The reference serves as the schema, so no payload is taken to have been judged.
    fn unresolved(name: String, reference: Part) -> ContentEntry {
        ContentEntry { name, schema: Some(reference.clone()), part: reference, is_sequence: false }
    }
}

impl DocumentReader<'_, '_> {
    /// Returns the entries of the `content` of `parent`.
    pub(super) fn media_types(&mut self, parent: &Part) -> Vec<ContentEntry> {
        let mut media_types = Vec::new();
        for (name, entry) in self.entries(parent, "content") {
            // A key with nothing after it is a media type without any details.
            if entry.value().is_null() {
                media_types.push(ContentEntry {
                    name,
                    part: entry,
                    schema: None,
                    is_sequence: false,
                });
            } else if self.try_follow(&entry).is_err() {
                media_types.push(ContentEntry::unresolved(name, entry));
            } else if let Some(object) = self.object(&entry) {
                media_types.push(self.media_type(name, object.part));
            }
        }
        media_types
    }

    fn media_type(&self, name: String, part: Part) -> ContentEntry {
        let is_sequence = part.get("itemSchema").is_some();
        let schema_key = if is_sequence { "itemSchema" } else { "schema" };
        self.check_keys(&part, &MEDIA_TYPE_KEYS, schema_key);
        ContentEntry { name, schema: part.get(schema_key), part, is_sequence }
    }

    /// Returns a fact for each field or part of a form whose encoding `media_type` states.
    pub(super) fn encoding_facts(&mut self, media_type: &Part) -> Vec<Fact> {
        let mut encodings = self.entries(media_type, "encoding");
        for (index, item) in self.list(media_type, "prefixEncoding").into_iter().enumerate() {
            encodings.push((format!("part {}", index + 1), item));
        }
        if let Some(of_items) = media_type.get("itemEncoding") {
            let subject = if encodings.is_empty() { "each part" } else { "each other part" };
            encodings.push((subject.to_owned(), of_items));
        }

        let mut facts = Vec::new();
        for (subject, entry) in encodings {
            let Some(encoding) = self.mapping(&entry) else { continue };
            self.node(&encoding).allow_keys(&ENCODING_KEYS);
            facts.extend(encoding_fact(&subject, self.encoding_settings(&encoding)));
        }
        facts
    }

    /// Returns what a parameter or an encoding says of how its value is written, such as
    /// `style: deepObject`.
    pub(super) fn encoding_settings(&mut self, object: &Part) -> Vec<String> {
        let mut settings = Vec::new();
        for key in ENCODING_KEYS {
            if let Some(value) = object.get(key) {
                settings.push(format!("{key}: {}", literal(&self.copy(&value))));
            }
        }
        settings
    }

    /// Returns a section of a message's page that shows the schema at `entry`.
    pub(super) fn section(
        &mut self,
        heading: String,
        entry: &Part,
        draft: Draft,
    ) -> MessageSection {
        MessageSection { heading, schema: self.add_copy_of_schema(entry, draft) }
    }

    /// Adds a copy of the schema that `entry` is or refers to. Referring to it instead would make
    /// it a shared type, with a page of its own.
    fn add_copy_of_schema(&mut self, entry: &Part, draft: Draft) -> Location {
        let schema = self.locate_schema(entry, None, draft).part;
        self.check_is_schema(&schema);

        let copy = self.copy(&schema);
        self.add_to_resolver(SchemaBuilder::new(&schema, copy, draft))
    }

    pub(super) fn check_is_schema(&self, schema: &Part) {
        if !schema.value().is_object() && !schema.value().is_boolean() {
            self.node(schema).expected("a schema", "write one such as `type: string`");
        }
    }
}

/// Returns a fact that lists how `subject` is encoded, unless there are no `settings`.
pub(super) fn encoding_fact(subject: &str, settings: Vec<String>) -> Option<Fact> {
    list_fact(&format!("Encoding of {subject}"), settings)
}
