//! Which reader each definition goes to. One project may have several formats.

use std::collections::HashSet;

use rayon::prelude::*;
use serde_json::Value;

use super::content::{Content, Targets, describes_itself, has_event_keys};
use super::roles::skipped;
use super::{File, Input, Role, folders};
use crate::config::Dialect;
use crate::finding::Code;
use crate::model::Version;
use crate::source::{SourcePath, Syntax};

pub(super) fn decide(input: &Input, files: &mut [File]) {
    match input.dialect {
        None => {
            if has_domain_model(files) {
                domain(files);
            }
            if has_services(files) {
                services(files, false);
            }
            if has_events(input, files) {
                events(files, false);
            }
            graphql(input, files);
        }
        Some(Dialect::Domain) => domain(files),
        Some(Dialect::Service) => services(files, true),
        Some(Dialect::Events) => events(files, true),
        Some(Dialect::Graphql) => graphql(input, files),
        Some(Dialect::JsonSchema | Dialect::Avro) => {}
        // The schemas of their payloads may be in any format.
        Some(Dialect::Asyncapi | Dialect::Openapi) => return,
    }
    let is_other = |file: &File| {
        input
            .dialect
            .is_some_and(|only| file.is_definition() && file.role != Role::Definition(only))
    };
    for file in files.iter_mut().filter(|file| is_other(file)) {
        file.decide(Role::Skipped, "it is not in the format that `dialect` names");
    }
}

fn value(file: &File) -> &Value {
    file.parsed().map_or(&Value::Null, |document| &document.value)
}

/// Whether it is JSON or YAML that no other format has taken.
fn is_free(file: &File) -> bool {
    let is_taken = file.is_definition() && file.role != Role::Definition(Dialect::JsonSchema);
    file.document.is_some()
        && !is_taken
        && !matches!(file.content, Content::Api | Content::Messaging(_) | Content::Foreign(_))
}

fn is_among_examples(file: &File) -> bool {
    !file.is_definition() && file.folders.iter().any(|folder| folders::holds_examples(folder))
}

fn is_index(file: &File) -> bool {
    file.document.is_some()
        && file.path.stem().eq_ignore_ascii_case("index")
        && file.path.extension() != "json"
}

fn has_domain_model(files: &[File]) -> bool {
    let mut own = files.iter().filter(|file| !is_among_examples(file));
    own.clone().any(is_index) && own.any(|file| value(file).get("x-schema-type").is_some())
}

/// The model may be in a folder such as `input/`. Its application has no `$id`; modules do.
fn domain(files: &mut [File]) {
    let indexes = || files.iter().filter(|file| is_index(file));
    let applications =
        indexes().filter(|file| file.parsed().is_some() && value(file).get("$id").is_none());
    let is_module = |file: &&File| value(file).get("$id").is_some();
    let tops = applications.map(|file| file.folders.clone());
    let tops = tops
        .filter(|top| indexes().filter(is_module).all(|module| module.folders.starts_with(top)));
    let top = tops.min_by_key(Vec::len).unwrap_or_default();
    let modules: HashSet<_> = indexes().map(|file| file.folders.clone()).collect();
    for file in files.iter_mut().filter(|file| is_free(file) && file.folders.starts_with(&top)) {
        let is_in_module = file.folders != top && modules.contains(&file.folders);
        let is_meant =
            ["$id", "x-schema-type", "title"].iter().any(|key| value(file).get(key).is_some())
                && file.folders != top
                && !is_among_examples(file);
        if !(is_index(file) || is_in_module || is_meant || file.is_definition()) {
            continue;
        }
        if file.path.extension() == "json" {
            let hint = "rename it, or `exclude` it in site.toml";
            file.warning = Some(skipped(file, "a domain model is written in YAML", hint));
            file.decide(Role::Skipped, "a domain model is written in YAML");
        } else {
            file.folders.drain(..top.len());
            file.decide(
                Role::Definition(Dialect::Domain),
                "it is below the `index.yaml` of a domain model",
            );
        }
    }
}

/// The document, or the first if the file is a list of them.
fn first_document(file: &File) -> &Value {
    value(file).get(0).unwrap_or(value(file))
}

fn has_calls(file: &File) -> bool {
    first_document(file)["service"].is_object() && first_document(file).get("id").is_some()
}

/// Whether it goes by a bare `id`, with no draft of JSON Schema.
fn has_bare_id(file: &File) -> bool {
    let document = first_document(file);
    let is_name =
        |id: &str| id.starts_with(char::is_uppercase) && id.chars().all(char::is_alphanumeric);
    document["id"].as_str().is_some_and(is_name)
        && document.get("$schema").is_none()
        && ["properties", "definitions", "$ref"].iter().any(|key| document.get(key).is_some())
}

fn included(files: &[File]) -> HashSet<SourcePath> {
    files.iter().filter_map(File::parsed).flat_map(|document| document.includes.clone()).collect()
}

/// Either something has calls, or all of the schemas go by an `id`.
fn has_services(files: &[File]) -> bool {
    let included = included(files);
    let own = files
        .par_iter()
        .filter(|file| is_free(file) && file.role != Role::Example && !is_among_examples(file));
    let schemas = own.clone().filter(|file| {
        file.is_definition() && file.parsed().is_some() && !included.contains(&file.path)
    });
    own.clone().any(has_calls)
        || own.clone().any(has_bare_id) && schemas.all(|file| value(file).get("id").is_some())
}

fn services(files: &mut [File], is_asked_for: bool) {
    let included = included(files);
    let has_id = |file: &File| {
        first_document(file).get("id").is_some()
            && file.role != Role::Example
            && !is_among_examples(file)
    };
    let folders: HashSet<_> =
        files.iter().filter(|file| has_id(file)).map(|file| file.path.parent()).collect();
    for file in files.iter_mut().filter(|file| is_free(file)) {
        let is_beside = folders.contains(&file.path.parent());
        // One that lacks an `id` by mistake is for the reader to report.
        let is_meant = file.is_definition()
            && (is_asked_for || is_beside && file.content != Content::Declared)
            || file.content.is_broken() && is_beside && file.path.parent() != SourcePath::default();
        if included.contains(&file.path) {
            file.decide(Role::Skipped, "another file takes it in with `!include`");
        } else if has_id(file) || is_meant {
            file.decide(
                Role::Definition(Dialect::Service),
                "it is one of a set of schemas that go by an `id`",
            );
        }
    }
}

fn is_versioned(file: &File) -> bool {
    Syntax::of(&file.path.extension()).is_some() && Version::parse(file.path.stem()).is_some()
}

fn is_in_definitions(file: &File) -> bool {
    file.path.parts().rev().nth(file.folders.len() + 1) == Some("definitions")
}

/// Either a version has the format's own keys, or `definitions/` has nothing but versions.
fn has_events(input: &Input, files: &[File]) -> bool {
    let own = files.iter().filter(|file| is_free(file) && !is_among_examples(file));
    let is_semantic =
        |file: &File| is_versioned(file) && Version::semantic(file.path.stem()).is_some();
    let mut schemas = own.clone().filter(|file| file.is_definition() && file.parsed().is_some());
    own.clone().any(|file| is_versioned(file) && has_event_keys(value(file)))
        || input.folders.iter().any(|folder| folder.file_name() == "definitions")
            && own.clone().any(is_semantic)
            && schemas.all(|file| is_semantic(file) || has_event_keys(value(file)))
}

fn events(files: &mut [File], is_asked_for: bool) {
    let is_event = |file: &File| {
        let is_meant = file.is_definition()
            || has_event_keys(value(file))
            || is_in_definitions(file)
            || is_asked_for;
        is_free(file)
            && is_versioned(file)
            && is_meant
            && !is_among_examples(file)
            && !describes_itself(value(file))
    };
    let are_events: Vec<bool> = files.par_iter().map(is_event).collect();
    let events = files.iter().zip(&are_events).filter(|(_, is_event)| **is_event);
    let folders: HashSet<_> = events.map(|(file, _)| file.path.parent()).collect();
    for (file, is_event) in files.iter_mut().zip(are_events) {
        if is_event || is_free(file) && is_versioned(file) && folders.contains(&file.path.parent())
        {
            file.decide(
                Role::Definition(Dialect::Events),
                "it is `<Name>/<version>`, in a project of event definitions",
            );
            file.warning = None;
        }
    }
    let is_left = |file: &File| {
        is_free(file)
            && (file.is_definition() || has_event_keys(value(file)) && file.role == Role::Data)
    };
    if !files.iter().any(is_left) {
        return;
    }
    let targets =
        Targets::of(files.iter().filter(|file| file.role == Role::Definition(Dialect::Events)));
    for file in files.iter_mut().filter(|file| is_left(file)) {
        let is_stray =
            is_asked_for || folders.contains(&file.path.parent()) || has_event_keys(value(file));
        let is_broken_beside = file.content.is_broken() && is_in_definitions(file);
        if is_stray || is_broken_beside || targets.has(file) {
            let hint = "a definition is `<Name>/<version>.yml`, such as `OrderPlaced/1.0.0.yml`";
            file.warning = Some(match &file.document {
                Some(Err(fault)) => fault.clone().recoded(Code::SkippedFile),
                _ => skipped(file, "its name is not a version", hint),
            });
            file.decide(Role::Skipped, "its name is not a version");
        }
    }
}

fn graphql(input: &Input, files: &mut [File]) {
    let has_others = input.dialect.is_none() && files.iter().any(File::is_definition);
    let is_aside = |file: &File| {
        file.folders
            .iter()
            .any(|folder| folders::holds_examples(folder) || folders::is_derived(folder))
    };
    let is_own = |file: &File| file.content == Content::Graphql && !(has_others && is_aside(file));
    let is_sdl = |file: &File| is_own(file) && file.document.is_none();
    let is_export = |file: &File| input.sources.is_generated(&file.path);
    let has_written_sdl = files.iter().any(|file| is_sdl(file) && !is_export(file));
    let has_sdl = files.iter().any(is_sdl);
    for file in files.iter_mut().filter(|file| is_own(file)) {
        if is_sdl(file) && is_export(file) && (has_written_sdl || has_others) {
            file.decide(Role::Skipped, "eventbook exported it");
        } else if is_sdl(file) || !has_sdl {
            file.decide(Role::Definition(Dialect::Graphql), "it is a GraphQL schema");
        } else {
            file.decide(Role::Skipped, "it is an introspection result, and the SDL is there too");
        }
    }
}
