//! Finds the schema behind the references of a message's payload or headers, and tells which schema
//! language it is in: JSON Schema, Avro, or one that cannot be read.

use serde_json::{Map, Value};

use super::reader::DocumentReader;
use super::references::is_reference;
use crate::read::avro::{self, is_avro};
use crate::schema::{Draft, is_multi_format_schema, keyword};
use crate::source::{Document, Limits, Origins, Part, push_pointer};

/// A `schemaFormat` that contains one of these names some draft of JSON Schema.
const JSON_SCHEMA_MARKERS: [&str; 4] = ["asyncapi", "schema+", "json-schema", "application/json"];

/// This is the language that a schema is written in.
pub(super) enum SchemaFormat {
    JsonSchema(Draft),
    Avro,
    /// The language cannot be read. The part is the value of the `schemaFormat` that names it.
    Unsupported(Part),
}

impl SchemaFormat {
    /// Returns the format that `name`, the value of a `schemaFormat`, stands for.
    pub(super) fn named(name: Part, default_draft: Draft) -> SchemaFormat {
        let text = name.text().unwrap_or_default().to_lowercase();
        if text.contains("avro") {
            SchemaFormat::Avro
        } else if text.contains("openapi") {
            SchemaFormat::JsonSchema(if text.contains("=3.0") { Draft::V4 } else { Draft::V2020 })
        } else if JSON_SCHEMA_MARKERS.iter().any(|marker| text.contains(marker)) {
            SchemaFormat::JsonSchema(Draft::mentioned_in(&text).unwrap_or(default_draft))
        } else {
            SchemaFormat::Unsupported(name)
        }
    }
}

/// This is the schema of a payload or of headers, where it is written.
pub(super) struct LocatedSchema {
    /// This is the schema itself, or a reference that is left for the resolver to follow.
    pub(super) part: Part,
    /// These references were followed on the way to `part`, in this order.
    pub(super) references: Vec<Part>,
    pub(super) format: SchemaFormat,
}

impl DocumentReader<'_, '_> {
    /// Finds the schema that `start` is or refers to.
    ///
    /// `format_name` is the message's `schemaFormat`, and `default_draft` is the draft of its
    /// document.
    pub(super) fn locate_schema(
        &mut self,
        start: &Part,
        mut format_name: Option<Part>,
        default_draft: Draft,
    ) -> LocatedSchema {
        let mut part = start.clone();
        let mut references = Vec::new();
        for _ in 0..self.input.sources.limits.nesting {
            if let Some(wrapped) = wrapped_schema(&part) {
                format_name = part.get("schemaFormat").or(format_name);
                part = wrapped;
                continue;
            }

            let Some(target) = self.target_in_documents(&part) else { break };
            references.push(part);
            part = target;
        }

        let mut format = match format_name {
            Some(name) => SchemaFormat::named(name, default_draft),
            None if is_avro(part.value()) => SchemaFormat::Avro,
            None => SchemaFormat::JsonSchema(default_draft),
        };
        // The resolver knows an Avro file only by its translation, which is a JSON Schema.
        if matches!(format, SchemaFormat::Avro) && is_reference(&part) {
            format = SchemaFormat::JsonSchema(Draft::V2020);
        }
        LocatedSchema { part, references, format }
    }

    /// Returns the target of `schema`, if it is just a reference into an AsyncAPI or OpenAPI file
    /// (a *container*, to the resolver), or into a file that is included as plain text.
    ///
    /// A reference into a file of schemas is left to the resolver, and so is one that leads
    /// nowhere.
    fn target_in_documents(&mut self, schema: &Part) -> Option<Part> {
        if !is_reference(schema) || has_rules_beside_reference(schema.value()) {
            return None;
        }

        let target = self.try_follow_once(schema).ok()?;
        let path = target.path();
        if self.resolver.is_container(path) || self.text_files.contains_key(path) {
            Some(target)
        } else {
            None
        }
    }

    /// Returns an Avro schema with each `$ref` replaced by its target. Avro itself has no `$ref`,
    /// so AsyncAPI's own tools also inline references before they parse an Avro schema. A `$ref` to
    /// a named type's own Avro file is replaced by the type's name instead.
    pub(super) fn inline_avro_references(&mut self, schema: &Part) -> Part {
        let mut origins = Origins::of(schema);
        let value = self.inline(schema, "", 0, &mut origins);
        Part::root(Document::assembled(&schema.document, value, origins).into())
    }

    /// Copies `part` with its references inlined. `pointer` is where the copy will be in the
    /// result. After an error, Avro's type `"null"` stands in for the value.
    fn inline(&mut self, part: &Part, pointer: &str, depth: usize, origins: &mut Origins) -> Value {
        let max_depth = self.input.sources.limits.nesting;
        if depth > max_depth {
            let message = "this Avro schema is nested too deeply, or contains itself by `$ref`";
            self.add_finding(part.mark(Limits::exceeded(message, "nesting", max_depth)));
            self.stop_copying();
        }
        if !self.spend(1, part) {
            return "null".into();
        }

        if is_reference(part) {
            let Some(target) = self.follow(part) else { return "null".into() };
            // The type in one of the project's Avro files is referred to by its name.
            if let Some(name) = avro::name_of_translation(&target.document) {
                return name;
            }

            self.extracted_schemas.insert(target.id());
            origins.add(pointer, &target);
            let schema = wrapped_schema(&target).unwrap_or(target);
            return self.inline(&schema, pointer, depth + 1, origins);
        }

        match part.value() {
            Value::Object(members) => {
                let mut copy = Map::new();
                for key in members.keys() {
                    copy.insert(key.clone(), self.inline_child(part, key, pointer, depth, origins));
                }
                copy.into()
            }
            Value::Array(items) => (0..items.len())
                .map(|index| self.inline_child(part, &index.to_string(), pointer, depth, origins))
                .collect(),
            _ => self.copy(part),
        }
    }

    /// Inlines the value under `key`. `pointer` and `depth` are those of `parent`.
    fn inline_child(
        &mut self,
        parent: &Part,
        key: &str,
        pointer: &str,
        depth: usize,
        origins: &mut Origins,
    ) -> Value {
        let mut child_pointer = pointer.to_owned();
        push_pointer(&mut child_pointer, key);
        self.inline(&parent.child(key), &child_pointer, depth + 1, origins)
    }
}

/// Returns the schema inside `part`, if that is the wrapper in which AsyncAPI 3 may name a format.
fn wrapped_schema(part: &Part) -> Option<Part> {
    if is_multi_format_schema(part.value()) { part.get("schema") } else { None }
}

/// Returns whether `schema` has a keyword that can refuse a value, other than `$ref` and `type`. A
/// `type` beside a `$ref` is taken to repeat that of the target.
pub(super) fn has_rules_beside_reference(schema: &Value) -> bool {
    let Some(keywords) = schema.as_object() else { return false };
    keywords.keys().any(|key| key != "$ref" && key != "type" && keyword::is_rule(key))
}
