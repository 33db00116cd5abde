//! Makes one schema for all the headers of an AsyncAPI message.
//!
//! A message and each of its traits may have a schema of headers, and those are merged.

use serde_json::Value;

use super::extract::SchemaBuilder;
use super::message::RawMessage;
use super::payload::{LocatedSchema, SchemaFormat, has_rules_beside_reference};
use super::reader::DocumentReader;
use super::references::is_reference;
use super::traits::merge_patch;
use crate::finding::{Code, Finding};
use crate::read::avro;
use crate::schema::{Draft, keyword};
use crate::source::{Origins, Part, SourcePath, push_pointer};

impl DocumentReader<'_, '_> {
    /// Returns the schema of the headers of `message`, if it has any.
    pub(super) fn headers_schema(
        &mut self,
        message: &RawMessage,
        avro_names: &avro::Names,
    ) -> Option<SchemaBuilder> {
        let draft = message.spec.draft();
        let mut layers = Vec::new();
        for part in &message.headers {
            let layer = self.locate_schema(part, None, draft);
            match &layer.format {
                SchemaFormat::Unsupported(name) => self.add_finding(unread_headers(name)),
                _ => layers.push(layer),
            }
        }

        match &layers[..] {
            [] => None,
            [only] => Some(self.copy_schema(only, avro_names)),
            _ => Some(self.merge_headers(&layers, draft)),
        }
    }

    /// Merges `layers`, which are the header schemas of a message and of its traits. There must be
    /// at least one, and a later one overrides an earlier one.
    fn merge_headers(&mut self, layers: &[LocatedSchema], draft: Draft) -> SchemaBuilder {
        let base = &layers[0].part;
        let mut merged = Value::Null;
        let mut origins = Origins::of(base);

        for layer in layers {
            // A reference into a file of schemas has not been followed yet. Merging needs its
            // target.
            let mut schema = layer.part.clone();
            if is_reference(&schema)
                && let Ok(target) = self.try_follow_once(&schema)
            {
                schema = target;
            }

            self.extracted_schemas.insert(schema.id());
            for (name, property) in schema.child("properties").entries() {
                origins.add(property_pointer(&name), &property);
            }
            merge_patch(&mut merged, self.copy_into_file(&schema, base.path()));

            // The rules beside a `$ref` count here, as they do in a message without traits.
            if schema.id() != layer.part.id() && has_rules_beside_reference(layer.part.value()) {
                let mut beside = self.copy_into_file(&layer.part, base.path());
                if let Value::Object(keywords) = &mut beside {
                    keywords.shift_remove("$ref");
                }
                merge_patch(&mut merged, beside);
            }
        }
        SchemaBuilder::new(base, merged, draft).with_origins(origins)
    }

    /// Returns a copy of `schema` whose references mean the same in the file at `destination`.
    pub(super) fn copy_into_file(&mut self, schema: &Part, destination: &SourcePath) -> Value {
        let mut copy = self.copy(schema);
        if schema.path() == destination {
            return copy;
        }

        // A keyword such as `$id` would change what the references are relative to.
        if let Value::Object(keywords) = &mut copy {
            keywords.retain(|key, _| !keyword::IDENTITY.contains(&key.as_str()));
        }

        let path_to_root = "../".repeat(destination.parts().count() - 1);
        rebase_references(&mut copy, schema.path(), &path_to_root);
        copy
    }
}

/// Returns the warning for headers whose `schemaFormat` names a language that cannot be read.
fn unread_headers(format_name: &Part) -> Finding {
    let format = format_name.text().unwrap_or_default();
    let message = format!("`{format}` is not read, so these headers are left out");
    let finding = Finding::new(Code::UnreadPayload, message);
    format_name.mark(finding.help("headers in JSON Schema and in Avro are read"))
}

pub(super) fn property_pointer(name: &str) -> String {
    let mut pointer = "/properties".to_owned();
    push_pointer(&mut pointer, name);
    pointer
}

/// Rewrites the references in `schema`, which was written in the file at `source`, for use in
/// another folder. `path_to_root` leads from that folder to the project's root, as `../../` does.
fn rebase_references(schema: &mut Value, source: &SourcePath, path_to_root: &str) {
    let Value::Object(keywords) = schema else { return };

    if let Some(Value::String(reference)) = keywords.get_mut("$ref")
        && !reference.contains("://")
    {
        let (file, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let target = if file.is_empty() { source.clone() } else { source.parent().join(file) };
        *reference = format!("{path_to_root}{target}#{fragment}");
    }

    keyword::for_each_subschema(keywords, &mut |_, subschema| {
        rebase_references(subschema, source, path_to_root);
    });
}
