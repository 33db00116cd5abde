//! What a file looks like by itself.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::{File, messaging};
use crate::config::Dialect;
use crate::graphql::is_introspection;
use crate::schema::{Draft, keyword};
use crate::source::SourcePath;

/// The keys at the top of a file that only the format of event definitions has.
const EVENT_KEYS: [&str; 8] =
    ["_name", "_version", "_abbrev", "_description", "_docs", "_links", "_history", "_examples"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// It says that it is a schema.
    Declared,
    /// It has what only schemas have.
    Shaped,
    /// It has nothing but keywords, as a little data may.
    Bare,
    /// It has a keyword or two, as data may.
    Vague,
    Data,
    /// It does not parse, and its text has the words of a schema.
    BrokenSchema,
    Broken,
    /// OpenAPI without webhooks, which is often exported to, or kept in, the folder of a model.
    Api,
    /// AsyncAPI, Avro or webhooks, whether it parses or not.
    Messaging(Dialect),
    Graphql,
    /// A format for schemas that is not read.
    Foreign(&'static str),
    /// It was not opened, and its role is settled.
    Unopened,
}

impl Content {
    pub(super) fn is_schema(self) -> bool {
        matches!(self, Content::Declared | Content::Shaped | Content::Bare | Content::Vague)
    }

    pub(super) fn is_broken(self) -> bool {
        matches!(self, Content::BrokenSchema | Content::Broken)
    }

    pub(super) fn of(value: &Value) -> Content {
        if let Some(format) = messaging::format_of(value) {
            return Content::Messaging(format);
        }
        let Some(keys) = value.as_object() else { return Content::Data };
        let has_version =
            |key| keys.contains_key("info") && keys.get(key).is_some_and(|held| !held.is_object());
        let meta_schema = value["$schema"].as_str();
        if has_version("openapi") || has_version("swagger") {
            Content::Api
        } else if is_introspection(value) {
            Content::Graphql
        } else if meta_schema.is_some_and(|uri| uri.contains("json-schema.org"))
            || Draft::declared(value).is_some()
            || describes_itself(value)
        {
            Content::Declared
        } else if has_structure(keys) {
            Content::Shaped
        } else if meta_schema.is_none() && has_only_keywords(keys) {
            Content::Bare
        } else if meta_schema.is_none() && has_some_keywords(keys) {
            Content::Vague
        } else {
            Content::Data
        }
    }

    /// For a file that does not parse.
    pub(super) fn of_text(text: &str) -> Content {
        let is_key = |key: &str| {
            text.lines().any(|line| line.starts_with(&format!("{key}:")))
                || text.contains(&format!("\"{key}\""))
        };
        let has_words = text.contains("json-schema.org")
            || is_key("properties") && ["type", "required", "id"].into_iter().any(is_key)
            || text.lines().any(|line| line.trim_end() == "type: object")
            || ["$defs", "allOf", "oneOf", "_abbrev"].into_iter().any(is_key);
        let is_api = ["openapi", "swagger", "asyncapi"].into_iter().any(is_key) && is_key("info");
        if is_api && is_key("asyncapi") {
            Content::Messaging(Dialect::Asyncapi)
        } else if is_api && (is_key("webhooks") || is_key("x-webhooks")) {
            Content::Messaging(Dialect::Openapi)
        } else if has_words && !is_api {
            Content::BrokenSchema
        } else {
            Content::Broken
        }
    }
}

/// Whether it has `self: {vendor, name, version}`.
pub(super) fn describes_itself(value: &Value) -> bool {
    ["vendor", "name", "version"].iter().all(|key| value["self"][key].is_string())
        && value["$schema"].is_string()
}

/// Whether it lists vocabularies, or extends the meta-schema of a draft.
pub(super) fn is_meta_schema(value: &Value) -> bool {
    let members = value["allOf"].as_array().into_iter().flatten();
    let mut extended = members.chain([value]).filter_map(|schema| schema["$ref"].as_str());
    value["$vocabulary"].is_object() || extended.any(|uri| Draft::named(uri).is_some())
}

pub(super) fn has_event_keys(value: &Value) -> bool {
    EVENT_KEYS.iter().any(|key| value.get(key).is_some())
}

fn is_json_type(held: &Value) -> bool {
    const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];
    held.get(0).unwrap_or(held).as_str().is_some_and(|name| TYPES.contains(&name))
}

fn could_be_a_schema(value: &Value) -> bool {
    let is_keyword =
        |key: &String| keyword::drafts(key).is_some() && key != "id" || key == "_description";
    value.as_object().is_some_and(|keys| keys.is_empty() || keys.keys().any(is_keyword))
}

/// Whether it has schemas inside it, where schemas have them.
fn has_structure(keys: &Map<String, Value>) -> bool {
    keys.iter().any(|(key, held)| match (key.as_str(), held) {
        ("properties" | "patternProperties", Value::Object(_))
            if keys.get("type").is_some_and(|name| name == "object") =>
        {
            true
        }
        ("properties" | "patternProperties" | "$defs" | "definitions", Value::Object(named)) => {
            let schemas = named.values().filter(|inner| could_be_a_schema(inner)).count();
            schemas > 0
                && named
                    .values()
                    .all(|inner| inner.is_object() || inner.is_boolean() || inner.is_null())
        }
        ("allOf" | "anyOf" | "oneOf" | "prefixItems", Value::Array(list)) => {
            list.iter().any(could_be_a_schema)
        }
        _ => false,
    })
}

/// Whether `key` is a keyword, and `held` is what that keyword holds.
fn is_keyword(key: &str, held: &Value) -> bool {
    match key {
        "type" => is_json_type(held),
        "id" | "$ref" | "format" | "pattern" => held.is_string(),
        "items" | "properties" => held.as_object().is_some_and(|inner| {
            key == "items" || inner.values().all(|one| one.is_object() || one.is_boolean())
        }),
        "enum" | "required" => held.is_array(),
        _ => keyword::drafts(key).is_some() || key.starts_with("x-") || EVENT_KEYS.contains(&key),
    }
}

fn has_only_keywords(keys: &Map<String, Value>) -> bool {
    keys.iter().all(|(key, held)| is_keyword(key, held))
        && keys.keys().any(|key| keyword::constrains(key))
}

fn has_some_keywords(keys: &Map<String, Value>) -> bool {
    let known = keys.iter().filter(|(key, held)| is_keyword(key, held));
    let is_telling = known.clone().any(|(key, _)| ["type", "$ref", "enum"].contains(&key.as_str()));
    is_telling && known.count() * 2 >= keys.len()
}

/// Whether it has nothing that a schema would not have, if perhaps no rule either.
pub(super) fn has_only_annotations(value: &Value) -> bool {
    value.is_boolean()
        || value
            .as_object()
            .is_some_and(|keys| keys.iter().all(|(key, held)| key != "id" && is_keyword(key, held)))
}

/// The whole files that some schemas refer to, as far as that shows without resolving anything.
#[derive(Default)]
pub(super) struct Targets {
    /// Without their extensions.
    paths: HashSet<SourcePath>,
    /// Those of them that are referred to as a whole.
    wholes: HashSet<SourcePath>,
    written: HashSet<String>,
}

fn without_extension(path: &SourcePath) -> SourcePath {
    path.parent().join(path.bare_name())
}

impl Targets {
    pub(super) fn of<'a>(files: impl Iterator<Item = &'a File>) -> Targets {
        let mut targets = Targets::default();
        for document in files.filter_map(File::parsed) {
            let (folder, mut waiting) = (document.path().parent(), vec![&document.value]);
            while let Some(schema) = waiting.pop() {
                waiting.extend(keyword::subschemas(schema).map(|(.., inner)| inner));
                let reference = keyword::reference(schema).and_then(Value::as_str).unwrap_or("");
                let (name, fragment) = reference.split_once('#').unwrap_or((reference, ""));
                if !name.is_empty() {
                    let path = without_extension(&folder.join(name));
                    if fragment.is_empty() {
                        targets.wholes.insert(path.clone());
                    }
                    targets.paths.insert(path);
                    targets.written.insert(name.to_owned());
                }
            }
        }
        targets
    }

    pub(super) fn has_whole(&self, file: &File) -> bool {
        self.wholes.contains(&without_extension(&file.path))
    }

    /// Whether any reference leads to `file` or into it, by its path or by its identifier.
    pub(super) fn has(&self, file: &File) -> bool {
        let id = file.parsed().and_then(|document| identifier(&document.value));
        self.paths.contains(&without_extension(&file.path))
            || id.is_some_and(|id| self.written.contains(id))
    }

    pub(super) fn any_below(&self, folder: &SourcePath) -> bool {
        self.paths.iter().any(|path| path.below(folder).is_some())
    }
}

pub(super) fn identifier(schema: &Value) -> Option<&str> {
    let id = schema.get("$id").or(schema.get("id"))?.as_str()?.trim_end_matches('#');
    (!id.is_empty()).then_some(id)
}
