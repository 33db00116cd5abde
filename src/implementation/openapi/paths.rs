//! Compares the `paths` of two OpenAPI specifications, down through methods, requests, responses
//! and media types. The expected one is generated from the project's types, and the actual one from
//! an implementation.
//!
//! Users hide problems with `exclusions`, which are patterns over the messages here. So the
//! messages must stay as they are.

use indexmap::IndexMap;
use serde_json::Value;

use super::pair::{Pair, Requirement};
use super::schemas::compare_schemas;
use crate::model::Problem;
use crate::model::ProblemKind::{self, MissingInImplementation, NotInDomainModel, Wrong};

const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/// One way in which the actual specification differs from the expected one.
pub(super) struct Difference<'v> {
    pub(super) problem: Problem,
    /// This is the part of the actual specification that the problem is about. For something that
    /// is missing, it is the part that should hold it.
    pub(super) actual: &'v Value,
}

/// Returns the differences between the two whole specifications in `roots`.
pub(super) fn compare_paths(roots: Pair<'_>) -> Vec<Difference<'_>> {
    let mut comparer = PathComparer { roots, differences: Vec::new() };

    let paths = comparer.match_entries(roots.get("paths"), path_key, |path, must| {
        format!("Path '{path}' {must} exist")
    });
    for (path, path_item) in paths {
        comparer.compare_methods(path, path_item);
    }
    comparer.differences
}

struct PathComparer<'v> {
    roots: Pair<'v>,
    differences: Vec<Difference<'v>>,
}

/// Gives the key by which an entry is matched with one of the other side, or `None` for an entry
/// that is not compared.
type MatchKey = fn(&str) -> Option<String>;

/// One entry of a JSON object.
struct Entry<'v> {
    name: &'v str,
    value: &'v Value,
}

impl<'v> PathComparer<'v> {
    fn compare_methods(&mut self, path: &str, path_item: Pair<'v>) {
        let operations = self.match_entries(path_item, method_key, |method, must| {
            format!("Method {} {must} exist", operation_name(method, path))
        });

        for (method, operation) in operations {
            let name = operation_name(method, path);
            self.compare_requests(operation, &name);
            self.compare_responses(operation, &name);
        }
    }

    fn compare_requests(&mut self, operation: Pair<'v>, operation_name: &str) {
        let request = operation.get("requestBody").resolve(self.roots);
        match (request.expected, request.actual) {
            (Value::Null, Value::Null) => {}
            (_, Value::Null) => {
                let text = format!("Request must exist in method {operation_name}");
                self.report(MissingInImplementation, text, operation.actual);
            }
            (Value::Null, _) => {
                let text = format!("Request must not exist in method {operation_name}");
                self.report(NotInDomainModel, text, request.actual);
            }
            _ => {
                let message_name = format!("Request in method {operation_name}");
                let body_name = format!("Request body in method {operation_name}");
                self.compare_content(request, &message_name, &body_name);
            }
        }
    }

    fn compare_responses(&mut self, operation: Pair<'v>, operation_name: &str) {
        let responses =
            self.match_entries(operation.get("responses"), status_key, |status, must| {
                format!("Response '{status}' in method {operation_name} {must} exist")
            });

        for (status, response) in responses {
            let message_name = format!("Response '{status}' in method {operation_name}");
            let body_name = format!("Response body '{status}' in method {operation_name}");
            self.compare_content(response, &message_name, &body_name);
        }
    }

    /// Compares the media types of a request or a response, and the schema of each. The two names
    /// are what the text of a problem calls the `message` and its body.
    fn compare_content(&mut self, message: Pair<'v>, message_name: &str, body_name: &str) {
        let media_types =
            self.match_entries(message.get("content"), media_type_key, |media_type, must| {
                format!("{message_name} {must} support media type '{media_type}'")
            });

        for (media_type, content) in &media_types {
            let differences = compare_schemas(content.get("schema"), self.roots);
            if differences.is_empty() {
                continue;
            }

            let differences = differences.join(", ");
            let text = if media_types.len() > 1 {
                format!("{body_name} with media type '{media_type}' differs: {differences}")
            } else {
                format!("{body_name} differs: {differences}")
            };
            self.report(Wrong, text, content.actual);
        }
    }

    /// Returns the entries that both `objects` have, each with its name in the expected one.
    ///
    /// An entry that only one of them has is reported, with the text that `describe` gives for it.
    fn match_entries(
        &mut self,
        objects: Pair<'v>,
        match_key: MatchKey,
        describe: impl Fn(&str, Requirement) -> String,
    ) -> Vec<(&'v str, Pair<'v>)> {
        let expected_entries = entries_by_key(objects.expected, match_key);
        let actual_entries = entries_by_key(objects.actual, match_key);

        let mut matched = Vec::new();
        for (key, expected) in &expected_entries {
            if let Some(actual) = actual_entries.get(key) {
                let values = Pair { expected: expected.value, actual: actual.value };
                matched.push((expected.name, values.resolve(self.roots)));
            } else {
                let text = describe(expected.name, Requirement::Must);
                self.report(MissingInImplementation, text, objects.actual);
            }
        }

        for (key, actual) in &actual_entries {
            if !expected_entries.contains_key(key) {
                let text = describe(actual.name, Requirement::MustNot);
                self.report(NotInDomainModel, text, actual.value);
            }
        }
        matched
    }

    fn report(&mut self, kind: ProblemKind, text: String, actual: &'v Value) {
        self.differences.push(Difference { problem: Problem::new(kind, text), actual });
    }
}

fn entries_by_key(object: &Value, match_key: MatchKey) -> IndexMap<String, Entry<'_>> {
    let entries = object.as_object().into_iter().flatten();
    entries.filter_map(|(name, value)| Some((match_key(name)?, Entry { name, value }))).collect()
}

/// Returns a name such as `'GET /loans'`, with its quotation marks.
fn operation_name(method: &str, path: &str) -> String {
    format!("'{} {path}'", method.to_uppercase())
}

/// Drops the names of a path's parameters, because `/loans/{id}` and `/loans/{loan}` are one path.
fn path_key(path: &str) -> Option<String> {
    let fixed_parts: Vec<&str> =
        path.split('{').map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect();
    Some(fixed_parts.join("{}"))
}

/// Passes over the keys of a path that are no methods, such as `parameters` and `summary`.
fn method_key(key: &str) -> Option<String> {
    if METHODS.contains(&key) { Some(key.to_owned()) } else { None }
}

/// Passes over the extensions among the status codes of an operation.
fn status_key(key: &str) -> Option<String> {
    if key.starts_with("x-") { None } else { Some(key.to_owned()) }
}

fn media_type_key(media_type: &str) -> Option<String> {
    Some(media_type.to_owned())
}
