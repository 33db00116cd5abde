//! `required` names that no property has.

use std::collections::HashSet;

use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::{Schema, keyword};

/// The keywords whose schemas are about the same value as the schema around them.
const IN_PLACE: [&str; 9] =
    ["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "dependentSchemas", "dependencies"];

pub(super) fn check(root: Schema) -> Vec<Finding> {
    let (mut findings, mut values) = (Vec::new(), vec![root]);
    while let Some(value) = values.pop() {
        // Everything written here about one value, and then what that refers to.
        let mut about = vec![value];
        // Under `not`, `required` names a field that must not be there.
        let mut tests = HashSet::new();
        let mut next = 0;
        while let Some(schema) = about.get(next).copied() {
            for (keyword, _, inner) in keyword::subschemas(schema.value) {
                if keyword == "not" || tests.contains(&schema.identity()) {
                    tests.insert(schema.with(inner).identity());
                }
                if IN_PLACE.contains(&keyword) { &mut about } else { &mut values }
                    .push(schema.with(inner));
            }
            next += 1;
        }
        let names: Vec<_> = about
            .iter()
            .filter(|schema| !tests.contains(&schema.identity()))
            .flat_map(|schema| schema.list("required"))
            .collect();
        if !names.is_empty() {
            findings.extend(unknown(&names, &with_targets(about)));
        }
    }
    findings
}

fn with_targets(mut about: Vec<Schema>) -> Vec<Schema> {
    let mut seen: HashSet<_> = about.iter().map(|schema| schema.identity()).collect();
    let mut next = 0;
    while let Some(schema) = about.get(next).copied() {
        let inner =
            keyword::subschemas(schema.value).filter(|(keyword, ..)| IN_PLACE.contains(keyword));
        let inner = inner.map(|(.., inner)| schema.with(inner)).chain(schema.target());
        about.extend(inner.filter(|inner| seen.insert(inner.identity())));
        next += 1;
    }
    about
}

fn unknown(names: &[Schema], about: &[Schema]) -> Vec<Finding> {
    let fields =
        || about.iter().flat_map(|schema| schema.entries("properties")).map(|(name, _)| name);
    let others = || about.iter().filter_map(|schema| schema.value.get("additionalProperties"));
    let is_map = others().any(|rule| rule.is_object())
        || about.iter().any(|s| s.get("patternProperties").is_some());
    // A schema that lists no fields may be a rule for an object that is described elsewhere.
    if is_map || fields().next().is_none() && others().all(|rule| rule != false) {
        return Vec::new();
    }
    let known: HashSet<_> = fields().collect();
    let faults = names.iter().filter_map(|held| {
        let name = held.value.as_str().filter(|name| !known.contains(name))?;
        let hint =
            did_you_mean(name, fields(), "describe it under `properties`, or remove it here");
        Some(
            held.mark(
                Finding::new(
                    Code::UnknownRequired,
                    format!("`{name}` is required, but is not a property"),
                )
                .help(hint),
            ),
        )
    });
    faults.collect()
}
