//! Finds the names under `required` that no `properties` describes. They are usually misspelt.
//!
//! The two keywords need not stand together. A name may be required in one option of a `oneOf` and
//! be described beside that `oneOf`, so all the schemas for the same value are looked at together.

use std::collections::HashSet;

use crate::finding::{Code, Finding, did_you_mean};
use crate::schema::keyword::Subschema;
use crate::schema::{Schema, keyword};

/// The keywords whose subschemas apply to the same value as the schema around them.
const IN_PLACE_KEYWORDS: [&str; 9] =
    ["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "dependentSchemas", "dependencies"];

/// Checks the `required` lists in `root` and in its subschemas. A `$ref` is followed only to find
/// more `properties`, so the lists in its target are not checked by way of it.
pub(super) fn check(root: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut waiting = vec![root];

    while let Some(schema) = waiting.pop() {
        let value = ValueSchemas::starting_at(schema);
        waiting.extend(value.inner_values);

        if !value.required_names.is_empty() {
            let schemas = with_referenced_schemas(value.schemas);
            findings.extend(undescribed_names(&value.required_names, &schemas));
        }
    }
    findings
}

/// The schemas that apply to one JSON value, as far as they are found without following a `$ref`.
struct ValueSchemas<'a> {
    /// A schema, and its subschemas that apply to the same value.
    schemas: Vec<Schema<'a>>,
    /// The entries of their `required` lists.
    required_names: Vec<Schema<'a>>,
    /// Their other subschemas, such as those of fields and items.
    inner_values: Vec<Schema<'a>>,
}

impl<'a> ValueSchemas<'a> {
    fn starting_at(outermost: Schema<'a>) -> Self {
        let mut schemas = vec![outermost];
        let mut required_names = Vec::new();
        let mut inner_values = Vec::new();
        let mut negated = HashSet::new();

        // The list grows while it is read.
        let mut next = 0;
        while let Some(&schema) = schemas.get(next) {
            next += 1;

            // Under `not`, `required` names a field that must not be there, and so needs no
            // description.
            let is_negated = negated.contains(&schema.identity());
            if !is_negated {
                required_names.extend(schema.list("required"));
            }

            for Subschema { keyword, value, .. } in keyword::subschemas(schema.value) {
                let subschema = schema.with(value);
                if is_negated || keyword == "not" {
                    negated.insert(subschema.identity());
                }
                if IN_PLACE_KEYWORDS.contains(&keyword) {
                    schemas.push(subschema);
                } else {
                    inner_values.push(subschema);
                }
            }
        }
        ValueSchemas { schemas, required_names, inner_values }
    }
}

/// Adds the schemas that `schemas` refer to, with all of their subschemas that apply to the same
/// value.
fn with_referenced_schemas(mut schemas: Vec<Schema>) -> Vec<Schema> {
    let mut seen: HashSet<_> = schemas.iter().map(|schema| schema.identity()).collect();

    // The list grows while it is read.
    let mut next = 0;
    while let Some(&schema) = schemas.get(next) {
        next += 1;

        let in_place = keyword::subschemas(schema.value)
            .filter(|subschema| IN_PLACE_KEYWORDS.contains(&subschema.keyword))
            .map(|subschema| schema.with(subschema.value));
        for other in in_place.chain(schema.target()) {
            if seen.insert(other.identity()) {
                schemas.push(other);
            }
        }
    }
    schemas
}

/// Returns a finding for each of `required_names` that none of `schemas` describes.
fn undescribed_names(required_names: &[Schema], schemas: &[Schema]) -> Vec<Finding> {
    // A map describes its values without listing their keys, so any name may be required of it.
    if schemas.iter().any(|schema| describes_a_map(*schema)) {
        return Vec::new();
    }

    // A schema that lists no fields, and does not forbid others, may be a rule for an object that
    // is described elsewhere.
    let entries = schemas.iter().flat_map(|schema| schema.entries("properties"));
    let fields: Vec<_> = entries.map(|(name, _)| name).collect();
    let is_closed = schemas.iter().any(|schema| schema.value["additionalProperties"] == false);
    if fields.is_empty() && !is_closed {
        return Vec::new();
    }

    let described: HashSet<_> = fields.iter().copied().collect();
    let mut findings = Vec::new();
    for entry in required_names {
        if let Some(name) = entry.value.as_str()
            && !described.contains(name)
        {
            let otherwise = "describe it under `properties`, or remove it here";
            let hint = did_you_mean(name, fields.iter().copied(), otherwise);
            let message = format!("`{name}` is required, but is not a property");
            findings.push(entry.mark(Finding::new(Code::UnknownRequired, message).help(hint)));
        }
    }
    findings
}

fn describes_a_map(schema: Schema) -> bool {
    schema.value["additionalProperties"].is_object() || schema.get("patternProperties").is_some()
}
