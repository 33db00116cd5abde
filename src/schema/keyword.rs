//! What each keyword holds, so that a schema is never confused with data that looks like one.

use serde_json::{Map, Value};

use crate::source::Step;

/// What stands under a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// A schema, or a list of them.
    Schemas,
    /// Schemas under names that the author chose.
    NamedSchemas,
    Data,
}

pub(crate) fn holds(keyword: &str) -> Holds {
    match keyword {
        "properties" | "patternProperties" | "definitions" | "$defs" | "dependentSchemas"
        | "dependencies" => Holds::NamedSchemas,
        "items"
        | "prefixItems"
        | "additionalItems"
        | "unevaluatedItems"
        | "contains"
        | "additionalProperties"
        | "unevaluatedProperties"
        | "propertyNames"
        | "allOf"
        | "anyOf"
        | "oneOf"
        | "not"
        | "if"
        | "then"
        | "else"
        | "contentSchema" => Holds::Schemas,
        _ => Holds::Data,
    }
}

/// The keywords that refer to another schema. The dynamic ones are resolved like `$ref`.
pub(crate) const REFERENCES: [&str; 3] = ["$ref", "$dynamicRef", "$recursiveRef"];

/// The keywords that hold schemas only for others to refer to.
pub(crate) const DEFINITIONS: [&str; 2] = ["definitions", "$defs"];

/// The keywords that say which resource a schema is, rather than what it accepts.
pub(crate) const IDENTITY: [&str; 7] =
    ["$schema", "$id", "id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$vocabulary"];

/// Whether a key belongs to the definition format, and not to the published schema.
pub(crate) fn is_private(key: &str) -> bool {
    key.starts_with('_')
}

/// Whether a keyword only describes, so that no instance is valid or invalid because of it.
pub(crate) fn is_annotation(keyword: &str) -> bool {
    const ANNOTATIONS: [&str; 8] = [
        "title",
        "description",
        "default",
        "examples",
        "deprecated",
        "readOnly",
        "writeOnly",
        "$comment",
    ];
    ANNOTATIONS.contains(&keyword) || keyword.starts_with("x-") || is_private(keyword)
}

/// The value of a schema's reference keyword.
pub(crate) fn reference(schema: &Value) -> Option<&Value> {
    let schema = schema.as_object()?;
    schema.iter().find(|(key, _)| REFERENCES.contains(&key.as_str())).map(|(_, value)| value)
}

/// The schemas directly inside `schema`, each with its keyword and its step from there.
pub(crate) fn subschemas(schema: &Value) -> impl Iterator<Item = (&str, Option<Step<'_>>, &Value)> {
    schema.as_object().into_iter().flatten().flat_map(|(keyword, value)| {
        let (one, list, named): (_, Option<&Vec<Value>>, Option<&Map<_, _>>) =
            match (holds(keyword), value) {
                (Holds::Schemas, Value::Array(list)) => (None, Some(list), None),
                (Holds::Schemas, _) => (Some((None, value)), None, None),
                (Holds::NamedSchemas, Value::Object(named)) => (None, None, Some(named)),
                _ => (None, None, None),
            };
        let list = list.into_iter().flatten().enumerate();
        one.into_iter()
            .chain(list.map(|(index, inner)| (Some(Step::Index(index)), inner)))
            .chain(named.into_iter().flatten().map(|(name, inner)| (Some(Step::Key(name)), inner)))
            .filter(|(_, inner)| inner.is_object() || inner.is_boolean())
            .map(move |(step, inner)| (keyword.as_str(), step, inner))
    })
}
