//! An implementation's OpenAPI specification against its module's. Paths, methods, media types and
//! bodies are compared; parameters, formats and bounds are not.

use std::collections::HashSet;

use indexmap::IndexMap;
use serde_json::Value;

use super::Comparison;
use crate::config::OpenapiOptions;
use crate::export::api::openapi::of_module;
use crate::model::ProblemKind::{self, MissingInImplementation, NotInDomainModel, Wrong};
use crate::model::{Catalog, Topic};
use crate::schema::Identity;
use crate::source::{Entry, SourcePath, Sources};

const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

pub(super) fn compare(
    catalog: &Catalog,
    topic: Topic,
    options: &OpenapiOptions,
    sources: &Sources,
    path: &SourcePath,
    found: &mut Comparison,
) {
    let wanted = catalog
        .module(topic)
        .and_then(|module| of_module(catalog, module, options, &mut Vec::new()));
    let document = (sources.entry(path) != Entry::Missing).then(|| sources.document(path));
    let problem = match (&wanted, &document) {
        (None, None) => return,
        (Some(_), None) => (
            MissingInImplementation,
            format!("'{path}' should exist as module has an openapi specification"),
        ),
        (None, Some(_)) => (
            NotInDomainModel,
            format!("'{path}' should not exist as module has no openapi specification"),
        ),
        (Some(_), Some(Err(finding))) => {
            (Wrong, format!("'{path}' cannot be read: {}", finding.message()))
        }
        (Some(wanted), Some(Ok(document))) => {
            let mut walk = Walk { roots: [wanted, &document.value], problems: Vec::new() };
            walk.paths();
            for (problem, place) in walk.problems {
                found.add(
                    catalog,
                    topic,
                    problem,
                    Some((document.text(), document.key_offset(place).unwrap_or(0))),
                );
            }
            return;
        }
    };
    found.add(catalog, topic, problem, None);
}

/// A part of the model's specification, and the same part of the implementation's.
type Pair<'v> = [&'v Value; 2];

struct Walk<'v> {
    roots: Pair<'v>,
    /// Each with the part of the implementation that it is about.
    problems: Vec<((ProblemKind, String), &'v Value)>,
}

/// `/loans/{id}` and `/loans/{loan}` are one path.
fn without_names(path: &str) -> String {
    path.split('{')
        .map(|part| part.split_once('}').map_or(part, |(_, rest)| rest))
        .collect::<Vec<_>>()
        .join("{}")
}

impl<'v> Walk<'v> {
    fn follow(&self, pair: Pair<'v>) -> Pair<'v> {
        [0, 1].map(|side| {
            let step = |value: &&'v Value| {
                self.roots[side].pointer(value["$ref"].as_str()?.strip_prefix('#')?)
            };
            // A reference with a description beside it is written as an `allOf` of one.
            let unwrap = |value: &&'v Value| {
                value["allOf"]
                    .as_array()
                    .filter(|all| all.len() == 1 && value.get("properties").is_none())?
                    .first()
            };
            std::iter::successors(Some(pair[side]), |value| step(value).or_else(|| unwrap(value)))
                .take(64)
                .last()
                .unwrap_or(pair[side])
        })
    }

    /// The entries that both sides have. Each of the others is a problem, which `say` words.
    fn common(
        &mut self,
        pair: Pair<'v>,
        key: fn(&str) -> Option<String>,
        say: impl Fn(&str, &str) -> String,
    ) -> Vec<(&'v str, Pair<'v>)> {
        let [wanted, own] = pair.map(|side| {
            let entries = side.as_object().into_iter().flatten();
            entries
                .filter_map(|(name, value)| Some((key(name)?, (name.as_str(), value))))
                .collect::<IndexMap<_, _>>()
        });
        for (_, (name, _)) in wanted.iter().filter(|(key, _)| !own.contains_key(*key)) {
            self.problems.push(((MissingInImplementation, say(name, "must")), pair[1]));
        }
        for (_, (name, value)) in own.iter().filter(|(key, _)| !wanted.contains_key(*key)) {
            self.problems.push(((NotInDomainModel, say(name, "must not")), value));
        }
        wanted
            .iter()
            .filter_map(|(key, (name, value))| Some((*name, self.follow([value, own.get(key)?.1]))))
            .collect()
    }

    fn paths(&mut self) {
        let is_method = |name: &str| METHODS.contains(&name).then(|| name.to_owned());
        let is_status = |name: &str| (!name.starts_with("x-")).then(|| name.to_owned());
        for (path, item) in self.common(
            self.roots.map(|root| &root["paths"]),
            |path| Some(without_names(path)),
            |path, must| format!("Path '{path}' {must} exist"),
        ) {
            let named = |method: &str| format!("'{} {path}'", method.to_uppercase());
            for (method, call) in self.common(item, is_method, |method, must| {
                format!("Method {} {must} exist", named(method))
            }) {
                let method = named(method);
                match self.follow(call.map(|side| &side["requestBody"])) {
                    [Value::Null, Value::Null] => {}
                    [_, Value::Null] => self.problems.push((
                        (MissingInImplementation, format!("Request must exist in method {method}")),
                        call[1],
                    )),
                    [Value::Null, own] => self.problems.push((
                        (NotInDomainModel, format!("Request must not exist in method {method}")),
                        own,
                    )),
                    request => self.content(
                        request,
                        &format!("Request in method {method}"),
                        &format!("Request body in method {method}"),
                    ),
                }
                let say = |status: &str, must: &str| {
                    format!("Response '{status}' in method {method} {must} exist")
                };
                for (status, response) in
                    self.common(call.map(|side| &side["responses"]), is_status, say)
                {
                    self.content(
                        response,
                        &format!("Response '{status}' in method {method}"),
                        &format!("Response body '{status}' in method {method}"),
                    );
                }
            }
        }
    }

    fn content(&mut self, pair: Pair<'v>, subject: &str, body: &str) {
        let say =
            |media: &str, must: &str| format!("{subject} {must} support media type '{media}'");
        let common =
            self.common(pair.map(|side| &side["content"]), |media| Some(media.to_owned()), say);
        for (media, content) in &common {
            let mut differences = Vec::new();
            self.schema(
                content.map(|side| &side["schema"]),
                "",
                &mut HashSet::new(),
                &mut differences,
            );
            let media = if common.len() > 1 {
                format!(" with media type '{media}'")
            } else {
                String::new()
            };
            if !differences.is_empty() {
                self.problems.push((
                    (Wrong, format!("{body}{media} differs: {}", differences.join(", "))),
                    content[1],
                ));
            }
        }
    }

    fn schema(
        &self,
        pair: Pair<'v>,
        path: &str,
        seen: &mut HashSet<[Identity; 2]>,
        found: &mut Vec<String>,
    ) {
        let pair @ [wanted, own] = self.follow(pair);
        if !seen.insert(pair.map(Identity::of)) {
            return;
        }
        let inside =
            |name: &str| if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") };
        let [wanted_type, own_type] = pair.map(|side| {
            side["type"]
                .as_str()
                .or(side.get("properties").map(|_| "object"))
                .unwrap_or("undefined")
        });
        if wanted_type != own_type && !(wanted.get("oneOf").is_some() && own.get("oneOf").is_some())
        {
            return found
                .push(format!("Type of '{path}' must be '{wanted_type}' but is '{own_type}'"));
        }
        let list = |key: &str| pair.map(|side| side[key].as_array().map_or(&[][..], Vec::as_slice));
        let one_sided = |key: &str, say: &dyn Fn(&Value, &str) -> String| {
            let [wanted, own] = list(key);
            let missing =
                wanted.iter().filter(|one| !own.contains(one)).map(|one| say(one, "must"));
            missing
                .chain(
                    own.iter().filter(|one| !wanted.contains(one)).map(|one| say(one, "must not")),
                )
                .collect::<Vec<_>>()
        };
        found.extend(one_sided("enum", &|value, must| {
            format!("Enum '{path}' {must} contain value {value}")
        }));
        if wanted.get("items").is_some() {
            self.schema(pair.map(|side| &side["items"]), &format!("{path}[]"), seen, found);
        }
        for (name, field) in wanted["properties"].as_object().into_iter().flatten() {
            match own["properties"].get(name) {
                Some(twin) => self.schema([field, twin], &inside(name), seen, found),
                None => found.push(format!("Property '{}' must exist", inside(name))),
            }
        }
        let extra = own["properties"]
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(name, _)| wanted["properties"].get(name).is_none());
        found.extend(extra.map(|(name, _)| format!("Property '{}' must not exist", inside(name))));
        let [wanted_options, own_options] = list("oneOf");
        if wanted_options.len() != own_options.len() {
            found.push(format!(
                "OneOf of '{path}' must have {} members but has {}",
                wanted_options.len(),
                own_options.len()
            ));
        }
        for (index, (a, b)) in wanted_options.iter().zip(own_options).enumerate() {
            self.schema([a, b], &inside(&format!("OneOf[{index}]")), seen, found);
        }
        found.extend(one_sided("required", &|name, must| {
            format!("Property '{}' {must} be required", inside(name.as_str().unwrap_or_default()))
        }));
    }
}
