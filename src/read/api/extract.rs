//! Copies each message's payload out of its document, and adds it to the resolver as a schema of
//! its own. The copy gains the message's description and examples, and later defines an event,
//! unless it only refers to a type that the project already has. The headers become a second
//! schema.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::headers::property_pointer;
use super::message::{DEPRECATION_KEYS, RawMessage};
use super::payload::{LocatedSchema, SchemaFormat};
use super::reader::DocumentReader;
use crate::finding::{Code, Finding};
use crate::model::{Message, Original, UnreadPayload};
use crate::read::avro;
use crate::schema::{Draft, Location, data_size};
use crate::source::{Document, Origins, Part, PartId};

/// This is a message whose schemas have been added to the resolver.
pub(super) struct ExtractedMessage {
    pub(super) message: Message,
    /// This is the [`RawMessage::key`].
    pub(super) key: String,
    /// This is where the message is written.
    pub(super) origin: Part,
    /// This is the payload as it is written, if it was translated from Avro.
    pub(super) avro_source: Option<Original>,
}

/// This is a schema that is being put together from parts of documents.
pub(super) struct SchemaBuilder {
    /// The schema starts as a copy of this part, and its references are relative to this part's
    /// file.
    base: Part,
    keywords: Map<String, Value>,
    /// This records where each piece came from, so that findings can point there.
    origins: Origins,
    /// This is the schema as it is written, if it was translated from Avro.
    avro_source: Option<Original>,
}

impl SchemaBuilder {
    /// Starts with the keywords of `schema`. A value that is no schema counts as an empty one.
    pub(super) fn new(base: &Part, schema: Value, draft: Draft) -> SchemaBuilder {
        let mut keywords = match schema {
            Value::Object(keywords) => keywords,
            Value::Bool(false) => Map::from_iter([("not".to_owned(), json!({}))]),
            _ => Map::new(),
        };
        if !keywords.contains_key("$schema") {
            keywords.shift_insert(0, "$schema".to_owned(), draft.uri().into());
        }
        let origins = Origins::of(base);
        SchemaBuilder { base: base.clone(), keywords, origins, avro_source: None }
    }

    pub(super) fn with_origins(self, origins: Origins) -> SchemaBuilder {
        SchemaBuilder { origins, ..self }
    }

    /// Makes the schema require the type `wanted`, as well as any that it has.
    fn require_type(&mut self, wanted: Value) {
        if *self.keywords.entry("type").or_insert_with(|| wanted.clone()) == wanted {
            return;
        }
        if let Value::Array(members) = self.keywords.entry("allOf").or_insert_with(|| json!([])) {
            members.push(json!({"type": wanted}));
        }
    }

    /// Returns a copy of this schema with the names of its fields in lower case, if that differs.
    fn with_lowercase_names(&self) -> Option<SchemaBuilder> {
        let mut keywords = self.keywords.clone();
        let mut origins = self.origins.clone();

        if let Some(Value::Object(fields)) = keywords.get_mut("properties") {
            for (name, field) in std::mem::take(fields) {
                let lowercase = name.to_ascii_lowercase();
                if let Some(written) = self.base.child("properties").get(&name) {
                    origins.add(property_pointer(&lowercase), &written);
                }
                fields.insert(lowercase, field);
            }
        }
        if let Some(Value::Array(names)) = keywords.get_mut("required") {
            let texts = names.iter().filter_map(Value::as_str);
            let lowercase: IndexSet<_> = texts.map(str::to_ascii_lowercase).collect();
            *names = lowercase.into_iter().map(Value::from).collect();
        }

        if keywords == self.keywords {
            return None;
        }
        Some(SchemaBuilder { base: self.base.clone(), keywords, origins, avro_source: None })
    }
}

impl DocumentReader<'_, '_> {
    /// Extracts the schemas of all the messages that have been read. Their order stays the same.
    pub(super) fn extract_messages(&mut self, avro_names: &avro::Names) -> Vec<ExtractedMessage> {
        let messages = std::mem::take(&mut self.messages);
        let payloads: Vec<_> = messages.iter().map(|raw| self.locate_payload(raw)).collect();

        let mut names_by_payload = HashMap::<PartId, HashSet<&str>>::new();
        for (raw, payload) in messages.iter().zip(&payloads) {
            if let Some(payload) = payload {
                names_by_payload.entry(payload.part.id()).or_default().insert(&raw.name);
            }
        }

        let mut extracted = Vec::with_capacity(messages.len());
        for (raw, payload) in messages.iter().zip(payloads) {
            let is_shared = payload
                .as_ref()
                .is_some_and(|payload| names_by_payload[&payload.part.id()].len() > 1);
            extracted.push(self.extract_message(raw, payload, is_shared, avro_names));
        }
        extracted
    }

    /// Tells the resolver of the JSON Schemas under `components.schemas` that have not become part
    /// of a message. Each can then become a type, even if nothing refers to it.
    pub(super) fn declare_component_schemas(&mut self) {
        for component in std::mem::take(&mut self.component_schemas) {
            let LocatedSchema { part, format, .. } =
                self.locate_schema(&component, None, Draft::V7);
            if matches!(format, SchemaFormat::JsonSchema(_))
                && part.value().is_object()
                && !self.extracted_schemas.contains(&part.id())
                && self.resolver.is_container(part.path())
            {
                self.resolver.declare(part.path(), &part.pointer);
            }
        }
    }

    fn locate_payload(&mut self, raw: &RawMessage) -> Option<LocatedSchema> {
        let payload = raw.payload.as_ref()?;
        Some(self.locate_schema(payload, raw.schema_format.clone(), raw.spec.draft()))
    }

    /// Extracts one message. `is_shared` says whether a message of another name has the same
    /// payload.
    fn extract_message(
        &mut self,
        raw: &RawMessage,
        payload: Option<LocatedSchema>,
        is_shared: bool,
        avro_names: &avro::Names,
    ) -> ExtractedMessage {
        let mut unread = None;
        let mut builder = match payload {
            None => empty_payload(raw),
            Some(LocatedSchema { format: SchemaFormat::Unsupported(name), part, .. }) => {
                self.extracted_schemas.insert(part.id());
                unread = Some(self.unread_payload(&name, &part));
                empty_payload(raw)
            }
            // A payload that differently named messages reach by `$ref` is not copied. Only the
            // `$ref` is, so the payload stays one type, which all those messages refer to.
            Some(LocatedSchema { format: SchemaFormat::JsonSchema(draft), references, part })
                if is_shared && part.value().is_object() && !references.is_empty() =>
            {
                let last = &references[references.len() - 1];
                let mut builder = SchemaBuilder::new(last, last.value().clone(), draft);
                self.add_keywords_beside(&references, draft, &mut builder);
                builder
            }
            Some(payload) => self.copy_schema(&payload, avro_names),
        };
        let avro_source = builder.avro_source.take();

        self.add_description(raw, &mut builder);
        self.add_deprecation(raw, &mut builder);
        self.add_examples(raw, &mut builder);
        let schema = self.add_to_resolver(builder);

        let mut http = raw.http.clone();
        let mut headers = raw.header_parameters.clone();
        if let Some(builder) = self.headers_schema(raw, avro_names) {
            // This message may be what a receiver takes a webhook to be.
            if self.has_webhooks
                && let Some(lowercase) = builder.with_lowercase_names()
            {
                http.lowercase_headers = Some(self.add_to_resolver(lowercase));
            }
            headers = Some(self.add_to_resolver(builder));
        }

        let message = Message {
            name: raw.name.clone(),
            title: raw.title.clone(),
            schema,
            headers,
            content_type: raw.content_type.clone(),
            states_content_type: raw.content_type.is_some() && !raw.has_default_content_type,
            correlation_id: raw.correlation_id.clone(),
            tags: raw.tags.clone(),
            bindings: raw.bindings.clone(),
            contract: raw.contract.clone(),
            object: raw.object.clone(),
            facts: raw.facts.clone(),
            examples: raw.examples.clone(),
            unread,
            http,
        };
        ExtractedMessage { message, key: raw.key.clone(), origin: raw.origin.clone(), avro_source }
    }

    /// Copies a JSON Schema, or translates an Avro schema. The format must be one of those two.
    pub(super) fn copy_schema(
        &mut self,
        schema: &LocatedSchema,
        avro_names: &avro::Names,
    ) -> SchemaBuilder {
        let part = &schema.part;
        let is_first_use = self.extracted_schemas.insert(part.id());
        let SchemaFormat::JsonSchema(draft) = schema.format else {
            return self.translate_avro(part, avro_names);
        };

        if !part.value().is_object() && !part.value().is_boolean() {
            let hint = "write one such as `type: object`, or name its language with `schemaFormat`";
            self.node(part).expected("a schema", hint);
        }

        // The first copy repeats nothing, so it does not count against the budget for copies.
        let value = if is_first_use { part.value().clone() } else { self.copy(part) };
        let mut builder = SchemaBuilder::new(part, value, draft);
        self.add_keywords_beside(&schema.references, draft, &mut builder);
        builder
    }

    /// Adds what stands beside the `references` that have led to the schema in `builder`. An outer
    /// reference overrides an inner one.
    fn add_keywords_beside(
        &mut self,
        references: &[Part],
        draft: Draft,
        builder: &mut SchemaBuilder,
    ) {
        for reference in references.iter().rev() {
            for key in DEPRECATION_KEYS.into_iter().chain(["nullable", "discriminator"]) {
                let Some(part) = reference.get(key) else { continue };
                builder.origins.add(format!("/{key}"), &part);
                builder.keywords.insert(key.to_owned(), self.copy(&part));
            }

            if let Some(part) = reference.get("type")
                && !draft.ignores_ref_siblings()
            {
                builder.require_type(self.copy(&part));
            }
        }
    }

    fn translate_avro(&mut self, schema: &Part, avro_names: &avro::Names) -> SchemaBuilder {
        let inlined = self.inline_avro_references(schema);
        let (value, origins) = avro::translate_payload(&inlined, avro_names, self.report);

        let mut builder = SchemaBuilder::new(schema, value, Draft::V2020).with_origins(origins);
        builder.avro_source = Some(avro::original(&inlined));
        builder
    }

    /// Reports that `schema` is in a schema language that cannot be read, and keeps its text for
    /// the page.
    fn unread_payload(&mut self, format_name: &Part, schema: &Part) -> UnreadPayload {
        let format = format_name.text().unwrap_or_default();
        let message =
            format!("`{format}` is not read, so this payload is only shown as it is written");
        let finding = Finding::new(Code::UnreadPayload, message)
            .help("payloads in JSON Schema and in Avro are read")
            .with_group_key(&format);
        self.add_finding(format_name.mark(finding));

        let source = match self.copy(schema) {
            Value::String(text) => text,
            other => format!("{other:#}"),
        };
        UnreadPayload { format, source }
    }

    /// Puts the message's summary and description before the payload's, and drops any repetition.
    fn add_description(&mut self, raw: &RawMessage, builder: &mut SchemaBuilder) {
        let mut paragraphs = IndexSet::new();
        for part in &raw.prose {
            if self.spend(data_size(part.value()), part) {
                paragraphs.extend(part.text().map(|text| text.trim().to_owned()));
                builder.origins.add("/description", part);
            }
        }
        if paragraphs.is_empty() {
            return;
        }

        let mut description = paragraphs.iter().cloned().collect::<Vec<_>>().join("\n\n");
        if let Some(Value::String(text)) = builder.keywords.get("description") {
            let text = text.trim();
            // In an export, the payload's description begins with the message's already.
            if format!("{text}\n\n").starts_with(&format!("{description}\n\n")) {
                description = text.to_owned();
            } else if !paragraphs.contains(text) {
                description = format!("{description}\n\n{text}");
            }
        }
        builder.keywords.insert("description".to_owned(), description.into());
    }

    fn add_deprecation(&mut self, raw: &RawMessage, builder: &mut SchemaBuilder) {
        for part in &raw.deprecation {
            let key = part.key().unwrap_or_default();
            builder.origins.add(format!("/{key}"), part);
            builder.keywords.insert(key, self.copy(part));
        }
    }

    /// Puts the message's examples before the payload's, and drops those that the payload repeats.
    fn add_examples(&mut self, raw: &RawMessage, builder: &mut SchemaBuilder) {
        let of_message: Vec<_> = raw.examples.iter().flat_map(|example| &example.payload).collect();
        if of_message.is_empty() {
            return;
        }

        let known: HashSet<_> = of_message.iter().map(|example| example.value()).collect();
        let mut of_payload = builder.base.child("examples").items();
        of_payload.retain(|example| !known.contains(example.value()));

        let mut examples = Vec::new();
        for (index, example) in of_message.into_iter().chain(&of_payload).enumerate() {
            builder.origins.add(format!("/examples/{index}"), example);
            examples.push(self.copy(example));
        }
        builder.keywords.insert("examples".to_owned(), examples.into());
    }

    pub(super) fn add_to_resolver(&mut self, builder: SchemaBuilder) -> Location {
        let SchemaBuilder { base, keywords, origins, .. } = builder;
        let document = Document::assembled(&base.document, keywords.into(), origins);
        Location::root(self.resolver.add_extract(Arc::new(document)))
    }
}

/// Returns a schema that accepts anything, for a message whose payload is absent or cannot be read.
fn empty_payload(raw: &RawMessage) -> SchemaBuilder {
    SchemaBuilder::new(&raw.origin, Value::Null, raw.spec.draft())
}
