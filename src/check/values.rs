//! Values that a schema lists, suggests or shows, and that it refuses itself.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::generate::Generator;
use crate::model::{Catalog, literal};
use crate::schema::{Draft, Reducer, Schema, Shape, Validator, is_of_type};

pub(super) fn check(catalog: &Catalog, root: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    root.walk(&mut |schema| {
        let values = stated(catalog, schema);
        if !values.is_empty() {
            findings.extend(refused(schema, values));
        }
    });
    findings
}

/// Each with its keyword.
fn stated<'a>(catalog: &Catalog, schema: Schema<'a>) -> Vec<(&'static str, Schema<'a>)> {
    let mut values: Vec<_> = schema.rules("enum").map(|value| ("enum", value)).collect();
    values.extend(
        ["const", "default", "example"]
            .into_iter()
            .filter_map(|key| Some((key, schema.rule(key)?))),
    );
    // The examples of a whole type are judged as events are. Those of another file are for its tools.
    let is_whole = || {
        catalog
            .defined_by(schema)
            .map_or(std::ptr::eq(schema.value, &schema.source().value), |own| {
                own.of().data().parent.is_none()
            })
    };
    if schema.get("examples").is_some() && !is_whole() {
        values.extend(schema.list("examples").map(|value| ("examples", value)));
    }
    // A `$ref` in an example stands for something that the project's own tools fill in.
    values.retain(|(key, held)| {
        !(key.starts_with("example") && held.value.to_string().contains("\"$ref\":"))
    });
    values
}

fn refused(schema: Schema, mut values: Vec<(&'static str, Schema)>) -> Vec<Finding> {
    let formats = Some(schema.draft()).filter(|draft| *draft <= Draft::V7);
    let shape = Shape::of(schema);
    let Some(rules) = (Reducer { formats, prefix: "", max_subschemas: 2000 }).reduce(&shape) else {
        return Vec::new();
    };
    // Its own list is the one rule that a listed value cannot break, and the slowest to ask.
    let mut unlisted = rules.clone();
    unlisted.as_object_mut().map(|keywords| keywords.shift_remove("enum"));
    values.retain(|(key, held)| {
        !Generator::new(&[&rules], schema.patterns())
            .fits(if *key == "enum" { &unlisted } else { &rules }, held.value)
    });
    let Some(Ok(validator)) =
        (!values.is_empty()).then(|| Validator::new(rules, true, schema.patterns()))
    else {
        return Vec::new();
    };
    let finding = |(key, held): (&str, Schema)| {
        let violation = validator.violations(held.value).into_iter().next()?;
        let what = match key {
            "enum" | "const" => "this value can never be sent",
            "default" => "the default does not fit its own schema",
            _ => "this example does not fit its own schema",
        };
        let place = if violation.pointer.is_empty() {
            String::new()
        } else {
            format!(" at `{}`", violation.pointer)
        };
        let finding =
            Finding::new(Code::RefusedValue, format!("{what}{place}: {}", violation.message));
        let types = shape.declared_types().unwrap_or_default();
        let has_other_type = !types.iter().any(|name| is_of_type(held.value, name));
        let finding = match held.value {
            Value::Bool(_) | Value::Number(_) if has_other_type && types.contains(&"string") => {
                let written = held
                    .source()
                    .scalar_text(held.value)
                    .map_or_else(|| literal(held.value), Into::into);
                finding
                    .help(format!("it does not fit `type: string`: put quotes around `{written}`"))
            }
            // Generators write this for every optional field.
            Value::Null => finding
                .help("add `'null'` to `type`, or remove this")
                .with_group_key(format!("null {key}")),
            _ => finding.help(
                violation
                    .hint
                    .unwrap_or_else(|| "correct it, or the rule that it breaks".to_owned()),
            ),
        };
        Some(held.with(held.value.pointer(&violation.pointer).unwrap_or(held.value)).mark(finding))
    };
    values.into_iter().filter_map(finding).collect()
}
