//! Gives the resolver each message's payload and headers, as schemas of their own.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::Reader;
use super::follow::is_reference;
use super::message::Written;
use super::payload::{Format, Payload};
use super::traits::merge;
use crate::finding::{Code, Finding};
use crate::model::{Message, Original, UnreadPayload};
use crate::read::avro;
use crate::schema::{Draft, Location, keyword};
use crate::source::{Document, Origins, Part, SourcePath, push_pointer};

/// A message whose schemas the resolver has.
pub(super) struct Extracted {
    pub(super) message: Message,
    pub(super) key: String,
    pub(super) origin: Part,
    pub(super) original: Option<Original>,
}

/// A schema that is being put together.
struct Assembly {
    /// The part whose file its references are relative to.
    home: Part,
    keywords: Map<String, Value>,
    origins: Origins,
}

impl Assembly {
    fn new(home: &Part, value: Value, draft: Draft) -> Assembly {
        let mut keywords = match value {
            Value::Object(keywords) => keywords,
            Value::Bool(false) => Map::from_iter([("not".to_owned(), json!({}))]),
            _ => Map::new(),
        };
        if !keywords.contains_key("$schema") {
            keywords.shift_insert(0, "$schema".to_owned(), draft.uri().into());
        }
        Assembly { home: home.clone(), keywords, origins: Origins::of(home) }
    }
}

impl Reader<'_, '_> {
    pub(super) fn extract(&mut self, names: &avro::Names) -> Vec<Extracted> {
        let written = std::mem::take(&mut self.written);
        let payloads: Vec<_> = written
            .iter()
            .map(|one| {
                Some(self.payload(one.payload.as_ref()?, one.format.clone(), one.spec.draft()))
            })
            .collect();
        let mut users = HashMap::<_, HashSet<&str>>::new();
        for (message, payload) in written.iter().zip(&payloads) {
            if let Some(payload) = payload {
                users.entry(payload.schema.id()).or_default().insert(&message.name);
            }
        }
        let each = written.iter().zip(payloads).map(|(message, payload)| {
            let is_shared = payload.as_ref().is_some_and(|own| users[&own.schema.id()].len() > 1);
            self.message_with(message, payload, is_shared, names)
        });
        each.collect()
    }

    /// `is_shared` if other messages have the same payload, which then stays a type that they all refer to.
    fn message_with(
        &mut self,
        written: &Written,
        payload: Option<Payload>,
        is_shared: bool,
        names: &avro::Names,
    ) -> Extracted {
        let (mut original, mut unread) = (None, None);
        let empty = || Assembly::new(&written.origin, Value::Null, written.spec.draft());
        let mut assembly = match payload {
            None => empty(),
            Some(Payload { format: Format::Unread(name), schema, .. }) => {
                self.consumed.insert(schema.id());
                unread = Some(self.unread(&name, &schema));
                empty()
            }
            Some(Payload {
                format: Format::JsonSchema(draft),
                reference: Some(reference),
                schema,
            }) if is_shared && schema.value().is_object() => {
                Assembly::new(&reference, reference.value().clone(), draft)
            }
            Some(payload) => self.assembly(&payload, names, &mut original),
        };
        self.describe(written, &mut assembly);
        let message = Message {
            name: written.name.clone(),
            title: written.title.clone(),
            schema: self.hand_over(assembly),
            headers: self.headers(written, names).map(|headers| self.hand_over(headers)),
            content_type: written.content_type.clone(),
            correlation_id: written.correlation_id.clone(),
            tags: written.tags.clone(),
            bindings: written.bindings.clone(),
            example_titles: written.examples.iter().map(|example| example.title.clone()).collect(),
            unread,
        };
        Extracted { message, key: written.key.clone(), origin: written.origin.clone(), original }
    }

    fn assembly(
        &mut self,
        payload: &Payload,
        names: &avro::Names,
        original: &mut Option<Original>,
    ) -> Assembly {
        let schema = &payload.schema;
        let is_repeated = !self.consumed.insert(schema.id());
        let Format::JsonSchema(draft) = payload.format else {
            let whole = self.whole_avro(schema);
            let (value, origins) = avro::payload(&whole, names, self.report);
            *original = Some(avro::original(&whole));
            return Assembly { origins, ..Assembly::new(schema, value, Draft::V2020) };
        };
        if !(schema.value().is_object() || schema.value().is_boolean()) {
            self.node(schema).expected(
                "a schema",
                "write one such as `type: object`, or name its language with `schemaFormat`",
            );
        }
        let value = if is_repeated { self.copy(schema) } else { schema.value().clone() };
        Assembly::new(schema, value, draft)
    }

    fn hand_over(&mut self, Assembly { home, keywords, origins }: Assembly) -> Location {
        let document = Document::assembled(&home.document, keywords.into(), origins);
        Location::root(self.resolver.add_extract(Arc::new(document)))
    }

    fn unread(&mut self, name: &Part, schema: &Part) -> UnreadPayload {
        let format = name.text().unwrap_or_default();
        let finding = Finding::new(
            Code::UnreadPayload,
            format!("`{format}` is not read, so this payload is only shown as it is written"),
        );
        self.note(name.mark(
            finding.help("payloads in JSON Schema and in Avro are read").with_group_key(&format),
        ));
        let source = match self.copy(schema) {
            Value::String(text) => text,
            other => format!("{other:#}"),
        };
        UnreadPayload { format, source }
    }

    /// Puts the message's words and examples before those of its payload.
    fn describe(&mut self, written: &Written, assembly: &mut Assembly) {
        let Assembly { keywords, origins, .. } = assembly;
        let mut paragraphs = indexmap::IndexSet::new();
        for part in &written.words {
            if self.spend(crate::schema::data_size(part.value()), part) {
                paragraphs.extend(part.text().map(|text| text.trim().to_owned()));
                origins.add("/description", part);
            }
        }
        if !paragraphs.is_empty() {
            paragraphs.extend(
                keywords
                    .get("description")
                    .and_then(Value::as_str)
                    .map(|text| text.trim().to_owned()),
            );
            keywords
                .insert("description".to_owned(), Vec::from_iter(paragraphs).join("\n\n").into());
        }
        for part in &written.deprecation {
            let key = part.key().unwrap_or_default();
            origins.add(format!("/{key}"), part);
            keywords.insert(key, self.copy(part));
        }
        if written.examples.is_empty() {
            return;
        }
        let own = assembly.home.child("examples").items();
        let all: Vec<_> =
            written.examples.iter().map(|example| &example.payload).chain(&own).collect();
        for (index, example) in all.iter().enumerate() {
            origins.add(format!("/examples/{index}"), example);
        }
        keywords.insert(
            "examples".to_owned(),
            all.into_iter().map(|example| self.copy(example)).collect(),
        );
    }

    fn headers(&mut self, written: &Written, names: &avro::Names) -> Option<Assembly> {
        let draft = written.spec.draft();
        let layers: Vec<_> =
            written.headers.iter().map(|layer| self.payload(layer, None, draft)).collect();
        match &layers[..] {
            [] => self.header_parameters(&written.header_parameters, draft),
            [only] if !matches!(only.format, Format::Unread(_)) => {
                Some(self.assembly(only, names, &mut None))
            }
            [first, ..] => {
                let (mut merged, mut origins) = (Value::Null, Origins::of(&first.schema));
                for layer in &layers {
                    let is_whole_file = is_reference(&layer.schema);
                    let found = is_whole_file.then(|| self.step(&layer.schema).ok()).flatten();
                    let schema = found.unwrap_or(layer.schema.clone());
                    self.consumed.insert(schema.id());
                    for (name, field) in schema.child("properties").entries() {
                        origins.add(field_pointer(&name), &field);
                    }
                    merge(&mut merged, self.moved(&schema, first.schema.path()));
                }
                Some(Assembly { origins, ..Assembly::new(&first.schema, merged, draft) })
            }
        }
    }

    fn header_parameters(&mut self, parameters: &[Part], draft: Draft) -> Option<Assembly> {
        let home = parameters.first()?;
        let (mut schema, mut origins) =
            (json!({"type": "object", "properties": {}}), Origins::of(home));
        let mut required = indexmap::IndexSet::new();
        for parameter in parameters {
            let Some(name) = self.node(parameter).required_text("name") else { continue };
            let own = parameter.get("schema").map(|own| self.moved(&own, home.path()));
            let mut field = own.filter(Value::is_object).unwrap_or(json!({}));
            if let Some(description) = parameter.text_at("description") {
                field["description"] = description.into();
            }
            origins
                .add(field_pointer(&name), &parameter.get("schema").unwrap_or(parameter.clone()));
            required.extend((parameter.value()["required"] == true).then(|| name.clone()));
            schema["properties"][name] = field;
        }
        if !required.is_empty() {
            schema["required"] = json!(required);
        }
        Some(Assembly { origins, ..Assembly::new(home, schema, draft) })
    }

    /// A copy of `schema` whose references mean the same in the file at `home`.
    fn moved(&mut self, schema: &Part, home: &SourcePath) -> Value {
        let mut value = self.copy(schema);
        if schema.path() != home {
            value
                .as_object_mut()
                .into_iter()
                .for_each(|own| own.retain(|key, _| !keyword::IDENTITY.contains(&key.as_str())));
            rebase(&mut value, schema.path(), &"../".repeat(home.parts().count() - 1));
        }
        value
    }
}

fn field_pointer(name: &str) -> String {
    let mut pointer = "/properties".to_owned();
    push_pointer(&mut pointer, name);
    pointer
}

/// `to_root` is the way from the schema's new folder to the project's root.
fn rebase(schema: &mut Value, file: &SourcePath, to_root: &str) {
    let Value::Object(keywords) = schema else { return };
    if let Some(Value::String(reference)) = keywords
        .get_mut("$ref")
        .filter(|held| !held.as_str().is_some_and(|url| url.contains("://")))
    {
        let (name, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let target = if name.is_empty() { file.clone() } else { file.parent().join(name) };
        *reference = format!("{to_root}{target}#{fragment}");
    }
    keyword::for_each_subschema(keywords, &mut |_, inner| rebase(inner, file, to_root));
}
