//! Finds the values that a schema itself lists, suggests or shows, and that its own rules refuse.
//! An example is `{type: string, default: 5}`.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::generate::Generator;
use crate::model::{Catalog, literal};
use crate::schema::{Draft, Reducer, Schema, Shape, Validator, is_of_type};

/// The values of a schema that has more subschemas than this are not checked.
const MAX_SUBSCHEMAS: usize = 2000;

/// A value that a schema states about itself.
struct StatedValue<'a> {
    /// This is `enum`, `const`, `default`, `example` or `examples`.
    keyword: &'static str,
    place: Schema<'a>,
}

/// Checks `root` and every schema that is written inside it.
pub(super) fn check(catalog: &Catalog, root: Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    root.walk(&mut |schema| {
        let values = stated_values(catalog, schema);
        if !values.is_empty() {
            findings.extend(check_values(schema, values));
        }
    });
    findings
}

fn stated_values<'a>(catalog: &Catalog, schema: Schema<'a>) -> Vec<StatedValue<'a>> {
    let mut values = Vec::new();
    values.extend(schema.rules("enum").map(|place| StatedValue { keyword: "enum", place }));
    for keyword in ["const", "default", "example"] {
        values.extend(schema.rule(keyword).map(|place| StatedValue { keyword, place }));
    }

    // The examples of a whole type are validated as events, in `examples.rs`. Those at the top of a
    // file that defines no type are not checked, since they are for the tools that read that file.
    if schema.get("examples").is_some() && !is_whole_type_or_file(catalog, schema) {
        values.extend(
            schema.list("examples").map(|place| StatedValue { keyword: "examples", place }),
        );
    }

    values.retain(|value| !is_example_with_reference(value));
    values
}

fn is_whole_type_or_file(catalog: &Catalog, schema: Schema) -> bool {
    match catalog.defined_by(schema) {
        Some(definition) => definition.of().data().parent.is_none(),
        None => std::ptr::eq(schema.value, &schema.source().value),
    }
}

/// A `$ref` in an example stands for something that the project's own tools fill in.
fn is_example_with_reference(value: &StatedValue) -> bool {
    matches!(value.keyword, "example" | "examples")
        && value.place.value.to_string().contains("\"$ref\":")
}

/// Returns a finding for each of `values` that `schema` refuses.
fn check_values(schema: Schema, mut values: Vec<StatedValue>) -> Vec<Finding> {
    let shape = Shape::of(schema);
    let Some(rules) = rules_of(&shape, schema.draft()) else { return Vec::new() };

    // A value under `enum` cannot break that `enum`. Looking each value up in it would also take
    // time that grows with the square of the list's length.
    let mut rules_without_list = rules.clone();
    if let Value::Object(keywords) = &mut rules_without_list {
        keywords.shift_remove("enum");
    }

    // The generator can tell that a value fits. Only a validator, which must be compiled, says why
    // not.
    values.retain(|value| {
        let applicable = if value.keyword == "enum" { &rules_without_list } else { &rules };
        !Generator::new(&[&rules], schema.patterns()).fits(applicable, value.place.value)
    });
    if values.is_empty() {
        return Vec::new();
    }
    let Ok(validator) = Validator::new(rules, true, schema.patterns()) else { return Vec::new() };

    values.iter().filter_map(|value| refusal(value, &shape, &validator)).collect()
}

/// Returns the rules of `shape` as one schema that stands alone, unless that would be too large.
pub(super) fn rules_of(shape: &Shape, draft: Draft) -> Option<Value> {
    // Validators assert formats only up to draft 7.
    let formats = if draft <= Draft::V7 { Some(draft) } else { None };
    Reducer { formats, prefix: "", max_subschemas: MAX_SUBSCHEMAS }.reduce(shape)
}

/// Returns a finding for the first rule that `stated` breaks, if it breaks any.
fn refusal(stated: &StatedValue, shape: &Shape, validator: &Validator) -> Option<Finding> {
    let StatedValue { keyword, place } = *stated;
    let violation = validator.violations(place.value).into_iter().next()?;

    let what = match keyword {
        "enum" | "const" => "this value can never be sent",
        "default" => "the default does not fit its own schema",
        _ => "this example does not fit its own schema",
    };
    let message = if violation.pointer.is_empty() {
        format!("{what}: {}", violation.message)
    } else {
        format!("{what} at `{}`: {}", violation.pointer, violation.message)
    };

    let finding = Finding::new(Code::RefusedValue, message);
    let finding = if lacks_quotes(place.value, shape) {
        let text = as_written(place);
        finding.help(format!("it does not fit `type: string`: put quotes around `{text}`"))
    } else if place.value.is_null() {
        // Some tools write a null for every optional field, so these findings are grouped.
        finding
            .help("add `'null'` to `type`, or remove this")
            .with_group_key(format!("null {keyword}"))
    } else {
        finding.help(violation.hint.as_deref().unwrap_or("correct it, or the rule that it breaks"))
    };

    let faulty_part = place.value.pointer(&violation.pointer).unwrap_or(place.value);
    Some(place.with(faulty_part).mark(finding))
}

/// Returns whether `value` was most likely meant as a string. YAML reads `1.0` and `true` as other
/// types.
fn lacks_quotes(value: &Value, shape: &Shape) -> bool {
    let types = shape.declared_types().unwrap_or_default();
    (value.is_boolean() || value.is_number())
        && types.contains(&"string")
        && !types.iter().any(|name| is_of_type(value, name))
}

/// Returns a scalar as its author wrote it, such as `1.10`, if that is known.
fn as_written(scalar: Schema) -> String {
    match scalar.source().scalar_text(scalar.value) {
        Some(text) => text.into(),
        None => literal(scalar.value),
    }
}
