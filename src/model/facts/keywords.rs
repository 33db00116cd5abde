//! This file turns the keywords of a schema into facts, the short statements that a reader sees.
//!
//! A keyword that we have no wording for is shown as it is written. This file leaves one out if it
//! says nothing, or if a page shows it in another way. `row.rs` leaves out a few more.
//!
//! A [`Shape`] is a schema with its `$ref` and `allOf` merged in.

use serde_json::Value;

use super::{Fact, FactKind, literal};
use crate::schema::keyword::{self, Holds};
use crate::schema::{BRANCH_NAMES, DESCRIPTION, Shape, VALUE_DESCRIPTIONS};

/// A field's row shows these keywords in other ways, such as in the name of its type or as a flag.
const SHOWN_ELSEWHERE: [&str; 11] = [
    BRANCH_NAMES,
    "type",
    "title",
    "required",
    "dependentRequired",
    "enum",
    "x-enum-description",
    "const",
    "deprecated",
    "readOnly",
    "writeOnly",
];

/// If a type was translated from another schema language, its name there implies these keywords.
/// Avro's `long`, for example, implies a minimum and a maximum.
const IMPLIED_BY_TYPE_NAME: [&str; 6] =
    ["format", "minimum", "maximum", "minLength", "maxLength", "pattern"];

/// This says whether the `examples` keyword becomes a fact.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Examples {
    Show,
    Omit,
}

/// Returns the facts about a field's value itself, without any about its items.
pub(crate) fn shape_facts(shape: &Shape) -> Vec<Fact> {
    // Object examples that are inherited through a `$ref` are examples of the other type, and too
    // long to repeat here.
    if shape.referrer().is_some() && examples_are_objects(shape) {
        facts_of(shape, Examples::Omit)
    } else {
        facts_of(shape, Examples::Show)
    }
}

/// Returns whether the shape has examples, and the first of them is an object.
pub(super) fn examples_are_objects(shape: &Shape) -> bool {
    shape.get("examples").is_some_and(|examples| examples[0].is_object())
}

/// Returns the facts about a shape, in the order in which they are shown.
pub(super) fn facts_of(shape: &Shape, examples: Examples) -> Vec<Fact> {
    let mut facts = Vec::new();
    facts.extend(listed_values_fact(shape));

    for (keyword, value) in shape.keywords() {
        let is_omitted = examples == Examples::Omit && keyword == "examples";
        if !is_omitted && !is_shown_elsewhere(shape, keyword, value) {
            facts.push(keyword_fact(shape, keyword, value));
        }
    }

    // A discriminator's mapping says which of its values stands for which type.
    for (value, reference) in shape.mapping() {
        let target = reference.target_name().unwrap_or_else(|| literal(reference.value));
        let text = format!(" for {target}");
        facts.push(Fact { text, ..Fact::values("Marked", [value.to_owned()]) });
    }

    facts.extend(ignored_keywords_fact(shape));
    facts.extend(undeclared_required_fact(shape));

    for (field, required) in shape.dependent_required() {
        let label = format!("With {field}, requires");
        facts.push(Fact::values(&label, required.into_iter().map(str::to_owned)));
    }
    facts
}

/// Returns the fact that lists the shape's `enum` or `const`. For a shape that has neither, it
/// lists the known values, such as those of `x-extensible-enum`.
fn listed_values_fact(shape: &Shape) -> Option<Fact> {
    let Some(values) = shape.legal_values() else {
        let known = shape.known_values()?;
        return Some(Fact::values("Known values", known.iter().map(literal)));
    };

    let fact = match values[..] {
        [only] => return Some(Fact::constant(literal(only))),
        [] => Fact::words("Legal values", "none"),
        _ => Fact::values("Legal values", values.into_iter().map(literal)),
    };
    Some(Fact { kind: FactKind::LegalValues, ..fact })
}

/// Returns whether a keyword needs no fact, because it says nothing or something else shows it.
fn is_shown_elsewhere(shape: &Shape, keyword: &str, value: &Value) -> bool {
    match (keyword, value) {
        ("uniqueItems", Value::Bool(false)) => true,
        // The name of the type says "or null".
        ("nullable", Value::Bool(_)) => true,
        // These are the known values.
        ("x-extensible-enum", Value::Array(_)) => true,
        // In draft-04 these are switches that change the meaning of `minimum` and `maximum`.
        ("exclusiveMinimum" | "exclusiveMaximum", Value::Bool(_)) => true,
        _ if VALUE_DESCRIPTIONS.contains(&keyword) && shape.describes_values() => true,
        _ if IMPLIED_BY_TYPE_NAME.contains(&keyword) && shape.type_name().is_some() => true,
        _ => SHOWN_ELSEWHERE.contains(&keyword) || DESCRIPTION.contains(&keyword),
    }
}

/// Puts one keyword of `shape` into words.
fn keyword_fact(shape: &Shape, keyword: &str, value: &Value) -> Fact {
    match (keyword, value) {
        ("minimum", _) if shape.flag("exclusiveMinimum") => {
            Fact::values("Greater than", [literal(value)])
        }
        ("maximum", _) if shape.flag("exclusiveMaximum") => {
            Fact::values("Less than", [literal(value)])
        }
        ("pattern", Value::String(pattern)) => Fact::values("Pattern", [pattern.clone()]),
        ("$ref", Value::String(url)) if refers_outside_project(shape, url) => {
            outside_type_fact(url)
        }
        ("examples", Value::Array(examples)) => {
            Fact::values("Examples", examples.iter().map(literal))
        }
        ("x-aliases", Value::Array(names)) => Fact::values("Aliases", names.iter().map(literal)),
        ("x-arguments", _) => {
            Fact { kind: FactKind::Arguments, ..Fact::values("Arguments", [literal(value)]) }
        }
        ("discriminator", _) => {
            let field = value.get("propertyName").unwrap_or(value);
            let mut fact = Fact::values("Told apart by", [literal(field)]);
            if let Some(fallback) = value["defaultMapping"].as_str() {
                fact.text = format!("or else it is {fallback}");
            }
            fact
        }
        ("uniqueItems", _) => Fact::words("Items", "all different"),
        ("$comment", Value::String(comment)) => Fact::words("Comment", comment),
        _ => match label_of(keyword) {
            Some(label) => Fact::values(label, [literal(value)]),
            None => Fact::verbatim(keyword, value),
        },
    }
}

/// Returns the label of a keyword whose value can be shown as it is.
fn label_of(keyword: &str) -> Option<&'static str> {
    let label = match keyword {
        "format" => "Format",
        "pattern" => "Pattern",
        "default" => "Default",
        "example" => "Example",
        "minimum" => "At least",
        "maximum" => "At most",
        "exclusiveMinimum" => "Greater than",
        "exclusiveMaximum" => "Less than",
        "multipleOf" => "Multiple of",
        "minLength" => "Min length",
        "maxLength" => "Max length",
        "minItems" => "Min items",
        "maxItems" => "Max items",
        "minContains" => "Min matching items",
        "maxContains" => "Max matching items",
        "minProperties" => "Min fields",
        "maxProperties" => "Max fields",
        "contentEncoding" => "Encoding",
        "contentMediaType" => "Media type",
        "x-aliases" => "Aliases",
        "x-unknown-symbols" => "Unknown symbols are read as",
        _ => return None,
    };
    Some(label)
}

/// Returns whether `url` is a reference of the shape to a schema that the project does not have.
fn refers_outside_project(shape: &Shape, url: &str) -> bool {
    shape.members().any(|member| member.outside_url() == Some(url))
}

/// Names a schema that the project does not have, and links to it if it is on the web.
fn outside_type_fact(url: &str) -> Fact {
    let mut fact = Fact::values("Outside type", [url.to_owned()]);
    if url.starts_with("https://") || url.starts_with("http://") {
        fact.url = Some(url.to_owned());
    }
    fact
}

/// Lists the rules that are written but have no effect, such as those beside a `$ref` in draft-07.
fn ignored_keywords_fact(shape: &Shape) -> Option<Fact> {
    let ignored = shape.ignored();
    if ignored.is_empty() {
        return None;
    }

    // A keyword that holds schemas is only named, because its value may be very long.
    let values = ignored.into_iter().map(|(name, value)| match keyword::holds(name) {
        Holds::Data => format!("{name}: {}", literal(value)),
        _ => name.to_owned(),
    });
    Some(Fact::values("Ignored by validators", values))
}

/// Lists the required fields that the shape does not declare, since they have no row to be marked
/// in.
fn undeclared_required_fact(shape: &Shape) -> Option<Fact> {
    let mut names = shape.required();
    names.retain(|name| shape.field(name).is_none());
    if names.is_empty() {
        return None;
    }
    Some(Fact::values("Requires", names.into_iter().map(str::to_owned)))
}
