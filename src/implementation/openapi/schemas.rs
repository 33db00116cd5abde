//! Compares the schema of a request or a response body in two OpenAPI specifications. The expected
//! one is generated from the project's types, and the actual one from an implementation.
//!
//! Only `type`, `enum`, `items`, `properties`, `oneOf` and `required` are compared. Users hide
//! problems with `exclusions`, which are patterns over the messages here. So the messages must stay
//! as they are.

use std::collections::HashSet;

use serde_json::Value;

use super::pair::{Pair, Requirement};
use crate::schema::Identity;

/// Returns a sentence for each difference between two `schemas` of the specifications in `roots`.
pub(super) fn compare_schemas<'v>(schemas: Pair<'v>, roots: Pair<'v>) -> Vec<String> {
    let mut comparer = SchemaComparer { roots, visited: HashSet::new(), differences: Vec::new() };
    comparer.compare(schemas, "");
    comparer.differences
}

struct SchemaComparer<'v> {
    roots: Pair<'v>,
    /// Each pair of schemas is compared only once, which also ends the walk of a recursive schema.
    visited: HashSet<(Identity, Identity)>,
    differences: Vec<String>,
}

impl<'v> SchemaComparer<'v> {
    /// Compares the schemas of the value at `path` in the body, such as `lines[].price`.
    fn compare(&mut self, schemas: Pair<'v>, path: &str) {
        let schemas = schemas.resolve(self.roots);
        if !self.visited.insert((Identity::of(schemas.expected), Identity::of(schemas.actual))) {
            return;
        }

        // Schemas of different types have nothing else that is worth comparing.
        if let Some(difference) = type_difference(schemas, path) {
            self.differences.push(difference);
            return;
        }

        self.compare_enums(schemas, path);
        if schemas.expected.get("items").is_some() {
            self.compare(schemas.get("items"), &format!("{path}[]"));
        }
        self.compare_properties(schemas.get("properties"), path);
        self.compare_options(schemas.get("oneOf"), path);
        self.compare_required(schemas, path);
    }

    fn compare_enums(&mut self, schemas: Pair<'v>, path: &str) {
        for (value, must) in unmatched_items(schemas.get("enum")) {
            self.differences.push(format!("Enum '{path}' {must} contain value {value}"));
        }
    }

    fn compare_properties(&mut self, properties: Pair<'v>, path: &str) {
        for (name, expected) in properties.expected.as_object().into_iter().flatten() {
            let path = join(path, name);
            match properties.actual.get(name) {
                Some(actual) => self.compare(Pair { expected, actual }, &path),
                None => self.differences.push(format!("Property '{path}' must exist")),
            }
        }

        for (name, _) in properties.actual.as_object().into_iter().flatten() {
            if properties.expected.get(name).is_none() {
                self.differences.push(format!("Property '{}' must not exist", join(path, name)));
            }
        }
    }

    /// Compares the options of two `oneOf` lists by their positions.
    fn compare_options(&mut self, lists: Pair<'v>, path: &str) {
        let expected_options = items(lists.expected);
        let actual_options = items(lists.actual);
        if expected_options.len() != actual_options.len() {
            self.differences.push(format!(
                "OneOf of '{path}' must have {} members but has {}",
                expected_options.len(),
                actual_options.len()
            ));
        }

        for (index, (expected, actual)) in expected_options.iter().zip(actual_options).enumerate() {
            self.compare(Pair { expected, actual }, &join(path, &format!("OneOf[{index}]")));
        }
    }

    fn compare_required(&mut self, schemas: Pair<'v>, path: &str) {
        for (name, must) in unmatched_items(schemas.get("required")) {
            let path = join(path, name.as_str().unwrap_or_default());
            self.differences.push(format!("Property '{path}' {must} be required"));
        }
    }
}

/// Returns a sentence if the schemas have different types. Where both have a `oneOf`, their options
/// say what the value is, and a `type` beside it does not matter.
fn type_difference(schemas: Pair, path: &str) -> Option<String> {
    if schemas.expected.get("oneOf").is_some() && schemas.actual.get("oneOf").is_some() {
        return None;
    }

    let expected = type_name(schemas.expected);
    let actual = type_name(schemas.actual);
    if expected == actual {
        return None;
    }
    Some(format!("Type of '{path}' must be '{expected}' but is '{actual}'"))
}

fn type_name(schema: &Value) -> &str {
    match schema["type"].as_str() {
        Some(name) => name,
        None if schema.get("properties").is_some() => "object",
        None => "undefined",
    }
}

/// Returns the items that only the expected list has, and then those that only the actual list has.
fn unmatched_items(lists: Pair<'_>) -> impl Iterator<Item = (&Value, Requirement)> {
    let expected = items(lists.expected);
    let actual = items(lists.actual);

    let missing = expected.iter().filter(|item| !actual.contains(item));
    let extra = actual.iter().filter(|item| !expected.contains(item));
    let missing = missing.map(|item| (item, Requirement::Must));
    missing.chain(extra.map(|item| (item, Requirement::MustNot)))
}

/// Returns the items of `list`, or none if it is not an array.
fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn join(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}
