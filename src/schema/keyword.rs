//! What each keyword holds, so that a schema is never confused with data that looks like one.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};

use super::Draft::{self, V4, V6, V7, V2019, V2020};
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

/// `schema[key]`. Most schemas have so few keys that looking at each is quicker than hashing.
#[inline]
pub(crate) fn get<'a>(schema: &'a Value, key: &str) -> Option<&'a Value> {
    match schema.as_object()? {
        few if few.len() <= 16 => {
            few.iter().find(|(own, _)| is_same(own, key)).map(|(_, value)| value)
        }
        many => many.get(key),
    }
}

/// Keys are so short that calling the system's comparison takes longer than comparing.
#[inline]
fn is_same(one: &str, other: &str) -> bool {
    one.len() == other.len() && one.bytes().zip(other.bytes()).all(|(one, other)| one == other)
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

/// The keywords that refer to another schema.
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

/// Whether a key may bear on what is valid.
pub(crate) fn constrains(key: &str) -> bool {
    !(is_annotation(key) || IDENTITY.contains(&key) || DEFINITIONS.contains(&key))
}

/// Whether a key is a keyword by which a validator may refuse a value.
pub(crate) fn is_rule(key: &str) -> bool {
    static RULES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        all().filter(|key| constrains(key) && !key.starts_with("content")).collect()
    });
    RULES.contains(key)
}

/// Every keyword, by the drafts in which it has its effect. One that only describes or only holds
/// schemas for references does no harm in any draft, so it is listed under all.
const VOCABULARY: [(RangeInclusive<Draft>, &str); 9] = [
    (
        V4..=V2020,
        "$schema $id id $ref $comment $defs definitions title description default examples \
        deprecated readOnly writeOnly contentEncoding contentMediaType contentSchema format type \
        enum allOf anyOf oneOf not multipleOf minimum maximum exclusiveMinimum exclusiveMaximum \
        minLength maxLength pattern items minItems maxItems uniqueItems properties required \
        patternProperties additionalProperties minProperties maxProperties",
    ),
    (V4..=V7, "dependencies"),
    (V4..=V2019, "additionalItems"),
    (V6..=V2020, "const contains propertyNames"),
    (V7..=V2020, "if then else"),
    (V2019..=V2019, "$recursiveRef $recursiveAnchor"),
    (
        V2019..=V2020,
        "$anchor $vocabulary dependentRequired dependentSchemas minContains maxContains",
    ),
    (V2019..=V2020, "unevaluatedItems unevaluatedProperties"),
    (V2020..=V2020, "prefixItems $dynamicRef $dynamicAnchor"),
];

pub(crate) fn all<'a>() -> impl Iterator<Item = &'a str> {
    VOCABULARY.into_iter().flat_map(|(_, keywords)| keywords.split(' '))
}

/// The drafts that have `keyword`, if any does.
pub(crate) fn drafts(keyword: &str) -> Option<&'static RangeInclusive<Draft>> {
    static BY_NAME: LazyLock<FxHashMap<&str, RangeInclusive<Draft>>> = LazyLock::new(|| {
        VOCABULARY
            .into_iter()
            .flat_map(|(drafts, names)| names.split(' ').zip(std::iter::repeat(drafts)))
            .collect()
    });
    BY_NAME.get(keyword)
}

/// The value of a schema's reference keyword.
pub(crate) fn reference(schema: &Value) -> Option<&Value> {
    let schema = schema.as_object()?;
    schema.iter().find(|(key, _)| REFERENCES.contains(&key.as_str())).map(|(_, value)| value)
}

/// The schemas directly inside `schema`, each with its keyword and its step from there.
pub(crate) fn subschemas(schema: &Value) -> impl Iterator<Item = (&str, Option<Step<'_>>, &Value)> {
    let keywords = schema.as_object().into_iter().flatten();
    keywords.filter(|(_, value)| !value.is_string()).flat_map(|(keyword, value)| {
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

/// The same schemas without their places, which is much quicker.
pub(crate) fn visit_subschemas<'a>(schema: &'a Value, mut visit: impl FnMut(&'a Value)) {
    let Value::Object(keywords) = schema else { return };
    let mut visit_one = |inner: &'a Value| {
        if inner.is_object() || inner.is_boolean() {
            visit(inner);
        }
    };
    for (keyword, held) in keywords.iter().filter(|(_, held)| !held.is_string()) {
        match (holds(keyword), held) {
            (Holds::NamedSchemas, Value::Object(named)) => named.values().for_each(&mut visit_one),
            (Holds::Schemas, Value::Array(list)) => list.iter().for_each(&mut visit_one),
            (Holds::Schemas, _) => visit_one(held),
            _ => {}
        }
    }
}

/// Calls `visit` with the keyword of each schema directly inside `keywords`, to change it.
pub(crate) fn for_each_subschema(
    keywords: &mut Map<String, Value>,
    visit: &mut dyn FnMut(&str, &mut Value),
) {
    for (keyword, held) in keywords {
        match (holds(keyword), held) {
            (Holds::NamedSchemas, Value::Object(named)) => {
                named.values_mut().for_each(|inner| visit(keyword, inner))
            }
            (Holds::Schemas, Value::Array(list)) => {
                list.iter_mut().for_each(|inner| visit(keyword, inner))
            }
            (Holds::Schemas, inner) => visit(keyword, inner),
            _ => {}
        }
    }
}
