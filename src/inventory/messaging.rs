//! AsyncAPI documents and messages, Avro schemas, and OpenAPI documents that have webhooks.

use std::collections::HashMap;

use rayon::prelude::*;
use serde_json::Value;

use super::content::Content;
use super::{File, Input, Role, folders, scan};
use crate::config::Dialect;
use crate::source::{SourcePath, Syntax, is_generated};

pub(crate) const MESSAGE_KEYS: [&str; 16] = [
    "name",
    "title",
    "summary",
    "description",
    "payload",
    "headers",
    "contentType",
    "schemaFormat",
    "correlationId",
    "messageId",
    "tags",
    "externalDocs",
    "bindings",
    "examples",
    "traits",
    "deprecated",
];

pub(super) fn format_of(value: &Value) -> Option<Dialect> {
    let has = |key: &str| value.get(key).is_some();
    let has_version =
        |key: &str| value.get(key).is_some_and(|held| !held.is_object() && !held.is_array());
    let has_webhooks = |key: &str| value[key].as_object().is_some_and(|all| !all.is_empty());
    let is_outline =
        value["info"]["title"].is_string() && value["channels"].is_object() && !has("openapi");
    if has_version("asyncapi") && ["info", "channels", "operations"].into_iter().any(has)
        || is_outline
    {
        Some(Dialect::Asyncapi)
    } else if has_version("openapi") && (has_webhooks("webhooks") || has_webhooks("x-webhooks")) {
        Some(Dialect::Openapi)
    } else if is_avro(value.get(0).unwrap_or(value)) {
        Some(Dialect::Avro)
    } else {
        let values = value.as_object().filter(|all| !all.is_empty())?.values();
        (is_message(value) || values.into_iter().all(is_message)).then_some(Dialect::Asyncapi)
    }
}

pub(crate) fn is_avro(value: &Value) -> bool {
    let is_named = value["name"].is_string();
    is_named && value["type"] == "record" && value["fields"].is_array()
        || is_named && value["type"] == "enum" && value["symbols"].is_array()
        || is_named && value["type"] == "fixed" && value["size"].is_number()
        || value["protocol"].is_string() && value["types"].is_array()
}

/// An example of a message has a `payload` too, but that is data.
pub(crate) fn is_message(value: &Value) -> bool {
    let Some(keys) = value.as_object() else { return false };
    let is_known = |key: &String| key.starts_with("x-") || MESSAGE_KEYS.contains(&key.as_str());
    let payload = &value["payload"];
    let is_schema = || {
        value["schemaFormat"].is_string()
            || payload["schemaFormat"].is_string()
            || matches!(Content::of(payload), Content::Declared | Content::Shaped | Content::Bare)
    };
    !payload.is_null() && keys.keys().all(is_known) && is_schema()
}

fn format(file: &File) -> Option<Dialect> {
    match file.content {
        Content::Messaging(format) => Some(format),
        _ => None,
    }
}

pub(super) fn reason(format: Dialect) -> &'static str {
    match format {
        Dialect::Avro => "it is Avro",
        Dialect::Openapi => "it is OpenAPI, and has webhooks",
        _ => "it is AsyncAPI",
    }
}

pub(super) fn decide(input: &Input, files: &mut [File]) {
    if !files.iter().any(|file| format(file).is_some()) {
        return;
    }
    among_examples(files);
    exports(input, files);
    copies(files);
}

/// A generator's output is often kept only as a test's expected file. It is read if the project has
/// no documents of that format elsewhere, and no schemas other than Avro.
fn among_examples(files: &mut [File]) {
    let defined: Vec<_> = files.iter().filter(|file| file.is_definition()).map(format).collect();
    for own in [Dialect::Asyncapi, Dialect::Openapi, Dialect::Avro] {
        if defined.iter().any(|other| *other != Some(Dialect::Avro) || own == Dialect::Avro) {
            continue;
        }
        for file in
            files.iter_mut().filter(|file| format(file) == Some(own) && file.parsed().is_some())
        {
            if !file.path.parts().any(|part| folders::is_negative(part, "")) {
                file.decide(
                    Role::Definition(own),
                    format!("{}, and the project has no other", reason(own)),
                );
            }
        }
    }
}

/// The first release wrote no line that says so, and no address or server either.
fn is_export(file: &File) -> bool {
    let Some(document) = file.parsed() else { return false };
    let (value, text) = (&document.value, &document.text().content);
    let channels = value["channels"].as_object().into_iter().flatten();
    let is_ours = |(key, channel): (&String, &Value)| {
        channel.get("address") == Some(&Value::Null) && channel["messages"].get(key).is_some()
    };
    is_generated(text.as_bytes())
        || text.starts_with("asyncapi: 3.0.0")
            && file.path.file_name() == "asyncapi.yaml"
            && value.get("operations").is_none()
            && value["channels"].is_object()
            && channels.into_iter().all(is_ours)
}

/// An export is read only if it is named, or is all that a named folder has.
fn exports(input: &Input, files: &mut [File]) {
    let is_exported =
        |file: &File| file.role == Role::Definition(Dialect::Asyncapi) && is_export(file);
    let has_others = files.iter().any(|file| file.is_definition() && !is_exported(file));
    let has_parts =
        files.iter().any(|file| is_exported(file) && file.path.file_name() != "asyncapi.yaml");
    for file in files.iter_mut().filter(|file| is_exported(file)) {
        let is_named = input.folders.contains(&file.path);
        if !is_named && (has_others || !input.is_named) {
            file.decide(Role::Skipped, "eventbook exported it; --definitions can name it");
        } else if !is_named && has_parts && file.path.file_name() == "asyncapi.yaml" {
            file.decide(Role::Skipped, "it repeats the documents of the services beside it");
        }
    }
}

/// A document in both YAML and JSON, or once more in a folder that is made from the others.
fn copies(files: &mut [File]) {
    let derived =
        |file: &File| file.folders.iter().filter(|folder| folders::is_derived(folder)).count();
    let mut namesakes = HashMap::<String, Vec<usize>>::new();
    let mut order: Vec<_> = (0..files.len()).filter(|&at| files[at].is_definition()).collect();
    order.sort_by_key(|&at| (derived(&files[at]), files[at].path.extension() == "json"));
    for at in order {
        let (Some(document), Some(_)) = (files[at].parsed(), format(&files[at])) else {
            continue;
        };
        let info = &document.value["info"];
        if !info.is_object() {
            continue;
        }
        let known = namesakes.entry(format!("{} {}", info["title"], info["version"])).or_default();
        let is_original = |other: &&File| {
            other.parsed().is_some_and(|other| other.value == document.value)
                || derived(&files[at]) > derived(other)
                    && other.path.bare_name() == files[at].path.bare_name()
        };
        match known
            .iter()
            .map(|&other| &files[other])
            .find(is_original)
            .map(|other| other.path.clone())
        {
            Some(original) => files[at]
                .decide(Role::Copy(original.clone()), format!("it is a copy of `{original}`")),
            None => known.push(at),
        }
    }
}

/// The AsyncAPI documents and Avro schemas that lie outside the folder of definitions.
pub(crate) fn beside(input: &Input) -> Vec<SourcePath> {
    let is_open = |folder: &SourcePath| {
        !folders::holds_examples(folder.file_name()) || folders::is_package(folder)
    };
    let is_document = |path: &SourcePath| {
        let start = input.sources.head(path).unwrap_or_default();
        let is_version =
            |line: &str| line.trim_start_matches(['{', ' ', '\t', '"']).starts_with("asyncapi");
        let is_export =
            || is_generated(start.as_bytes()) || start.contains("\n  version: latest\n");
        start.contains("asyncapi")
            && start.lines().any(is_version)
            && start.contains("info")
            && !is_export()
    };
    let is_wanted = |path: &SourcePath| {
        let extension = path.extension();
        (extension == "avsc" || Syntax::of(&extension).is_some() && is_document(path))
            && !input.config.excludes(path)
    };
    scan::other_files(input, &is_open).into_par_iter().filter(is_wanted).collect()
}
