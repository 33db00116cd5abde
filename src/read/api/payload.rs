//! Finds a message's schema behind its references, and what language that is in.

use serde_json::Value;

use super::Reader;
use super::follow::is_reference;
use crate::read::avro::{self, is_avro};
use crate::schema::{Draft, keyword};
use crate::source::{Document, Origins, Part, push_pointer};

pub(super) enum Format {
    JsonSchema(Draft),
    Avro,
    /// By its name, as the value that holds that.
    Unread(Part),
}

pub(super) struct Payload {
    /// The schema, or a reference that is not for this reader to follow.
    pub(super) schema: Part,
    /// The last reference on the way to it.
    pub(super) reference: Option<Part>,
    pub(super) format: Format,
}

fn format(name: Option<Part>, schema: &Value, usual: Draft) -> Format {
    let Some(name) = name else {
        return if is_avro(schema) { Format::Avro } else { Format::JsonSchema(usual) };
    };
    let text = name.text().unwrap_or_default().to_lowercase();
    if text.contains("avro") {
        Format::Avro
    } else if text.contains("openapi") {
        Format::JsonSchema(if text.contains("=3.0") { Draft::V4 } else { Draft::V2020 })
    } else if ["asyncapi", "schema+", "json-schema", "application/json"]
        .iter()
        .any(|mark| text.contains(mark))
    {
        Format::JsonSchema(Draft::mentioned_in(&text).unwrap_or(usual))
    } else {
        Format::Unread(name)
    }
}

/// Whether it is a reference with no rule beside it.
fn is_bare_reference(part: &Part) -> bool {
    let mut keys = part.value().as_object().into_iter().flat_map(|all| all.keys());
    is_reference(part) && keys.all(|key| key == "$ref" || key == "type" || !keyword::is_rule(key))
}

impl Reader<'_, '_> {
    /// `name` is the format that the message gives, and `usual` the draft of its document.
    pub(super) fn payload(
        &mut self,
        written: &Part,
        mut name: Option<Part>,
        usual: Draft,
    ) -> Payload {
        let (mut schema, mut reference) = (written.clone(), None);
        for _ in 0..self.input.sources.limits.nesting {
            if let (Some(own), Some(inner)) = (schema.get("schemaFormat"), schema.get("schema")) {
                (name, schema) = (Some(own), inner);
                continue;
            }
            // What a reference means in a file of schemas, or if it leads nowhere, is for the resolver to say.
            let target = is_bare_reference(&schema).then(|| self.step(&schema).ok()).flatten();
            let is_ours = |target: &Part| {
                self.resolver.is_container(target.path()) || self.texts.contains_key(target.path())
            };
            let Some(target) = target.filter(is_ours) else { break };
            reference = Some(std::mem::replace(&mut schema, target));
        }
        let format = match format(name, schema.value(), usual) {
            Format::Avro if is_reference(&schema) => Format::JsonSchema(Draft::V2020),
            format => format,
        };
        Payload { schema, reference, format }
    }

    /// An Avro schema with its `$ref`s written out, as AsyncAPI's tools hand it to Avro's.
    pub(super) fn whole_avro(&mut self, schema: &Part) -> Part {
        let mut origins = Origins::of(schema);
        let value = self.expanded(schema, "", 0, &mut origins);
        Part::root(Document::assembled(&schema.document, value, origins).into())
    }

    fn expanded(&mut self, part: &Part, at: &str, depth: usize, origins: &mut Origins) -> Value {
        let nesting = self.input.sources.limits.nesting;
        if depth > nesting {
            self.note(part.mark(crate::source::Limits::exceeded(
                "this Avro schema is nested too deeply, or contains itself by `$ref`",
                "nesting",
                nesting,
            )));
            self.room = None;
        }
        if !self.spend(1, part) {
            return "null".into();
        }
        if is_reference(part) {
            let Some(target) = self.follow(part) else { return "null".into() };
            if let Some(name) = avro::name_of_translation(&target.document) {
                return name;
            }
            self.consumed.insert(target.id());
            origins.add(at, &target);
            let target = target.get("schemaFormat").and(target.get("schema")).unwrap_or(target);
            return self.expanded(&target, at, depth + 1, origins);
        }
        let mut inner = |reader: &mut Self, key: &str| {
            let mut at = at.to_owned();
            push_pointer(&mut at, key);
            reader.expanded(&part.child(key), &at, depth + 1, origins)
        };
        match part.value() {
            Value::Object(keys) => keys.keys().map(|key| (key.clone(), inner(self, key))).collect(),
            Value::Array(list) => {
                (0..list.len()).map(|index| inner(self, &index.to_string())).collect()
            }
            _ => self.copy(part),
        }
    }
}
