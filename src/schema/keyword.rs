//! Classifies the keywords of JSON Schema, and finds the subschemas in the JSON of a schema.
//!
//! Knowing what each keyword holds keeps a schema from being confused with data that only looks
//! like one, such as an example that has a `$ref` key.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};

use super::Draft::{self, V4, V6, V7, V2019, V2020};
use crate::naming::without_separators;
use crate::source::Step;

/// These keywords refer to another schema.
pub(crate) const REFERENCES: [&str; 3] = ["$ref", "$dynamicRef", "$recursiveRef"];

/// These keywords hold schemas only so that others can refer to them.
pub(crate) const DEFINITIONS: [&str; 2] = ["definitions", "$defs"];

/// These keywords say which resource a schema is, rather than what it accepts.
pub(crate) const IDENTITY: [&str; 7] =
    ["$schema", "$id", "id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$vocabulary"];

/// These keywords offer a choice between several schemas, which are its *options*.
pub(super) const CHOICES: [&str; 2] = ["oneOf", "anyOf"];

/// Each keyword for a bound is paired here with the keyword that makes that bound exclusive.
pub(super) const BOUNDS: [(&str, &str); 2] =
    [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")];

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

/// This lists every keyword under the drafts in which it has its effect. A keyword that only
/// describes, or only holds schemas for references, does no harm in any draft, so it is listed
/// under all of them.
const KEYWORDS_BY_DRAFT: [(RangeInclusive<Draft>, &str); 9] = [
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

/// Returns every keyword of every draft.
pub(crate) fn all<'a>() -> impl Iterator<Item = &'a str> {
    KEYWORDS_BY_DRAFT.into_iter().flat_map(|(_, keywords)| keywords.split(' '))
}

/// Returns the drafts that have `keyword`, or `None` if it is not a keyword of any draft.
pub(crate) fn drafts(keyword: &str) -> Option<&'static RangeInclusive<Draft>> {
    static DRAFTS: LazyLock<FxHashMap<&str, RangeInclusive<Draft>>> = LazyLock::new(|| {
        let mut by_keyword = FxHashMap::default();
        for (drafts, keywords) in KEYWORDS_BY_DRAFT {
            by_keyword.extend(keywords.split(' ').map(|keyword| (keyword, drafts.clone())));
        }
        by_keyword
    });
    DRAFTS.get(keyword)
}

/// Returns whether `key` is private, as `_links` is. Such a key is for this program to read, and is
/// left out of the schemas that it publishes.
pub(crate) fn is_private(key: &str) -> bool {
    key.starts_with('_')
}

/// Returns whether `key` lists the CloudEvents types that a schema is the payload of, as
/// `eventTypes` and `cloudeventTypes` do.
pub(crate) fn lists_event_types(key: &str, value: &Value) -> bool {
    value.is_array() && without_separators(key).ends_with("eventtypes")
}

/// Returns whether `keyword` only describes, so that no value is valid or invalid because of it.
pub(crate) fn is_annotation(keyword: &str) -> bool {
    ANNOTATIONS.contains(&keyword) || keyword.starts_with("x-") || is_private(keyword)
}

/// Returns whether `key` may affect what is valid. Unlike [`is_rule`], this is true for
/// `contentSchema` and its like, and for a key that no draft knows, unless that begins with `x-` or
/// `_`.
pub(crate) fn constrains(key: &str) -> bool {
    !(is_annotation(key) || IDENTITY.contains(&key) || DEFINITIONS.contains(&key))
}

/// Returns whether `key` is a *rule*, which is a keyword by which a validator may refuse a value.
pub(crate) fn is_rule(key: &str) -> bool {
    // Validators do not check `contentEncoding`, `contentMediaType` or `contentSchema`.
    static RULES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        all().filter(|key| constrains(key) && !key.starts_with("content")).collect()
    });
    RULES.contains(key)
}

/// The kind of value that a keyword holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// It holds a schema, or a list of schemas.
    Schemas,
    /// It holds schemas under names that the author chose.
    NamedSchemas,
    /// It holds no schemas.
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

/// Returns `schema[key]`.
///
/// Most schemas have so few keys that comparing each is quicker than hashing one. This is called so
/// often that the difference is a noticeable part of a build.
#[inline]
pub(crate) fn get<'a>(schema: &'a Value, key: &str) -> Option<&'a Value> {
    const MAX_KEYS_TO_SCAN: usize = 16;

    let keywords = schema.as_object()?;
    if keywords.len() > MAX_KEYS_TO_SCAN {
        return keywords.get(key);
    }
    keywords.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
}

/// Returns the items of the array under `key`, or none if there is no such array.
pub(crate) fn list<'v>(schema: &'v Value, key: &str) -> &'v [Value] {
    get(schema, key).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// Returns the keys of `schema` with their values. A boolean schema has none.
pub(crate) fn entries(schema: &Value) -> impl Iterator<Item = (&str, &Value)> {
    schema.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
}

/// Returns the one value that `schema` allows, if it has a `const` or an `enum` of one.
pub(crate) fn only_value(schema: &Value) -> Option<&Value> {
    if let Some(value) = get(schema, "const") {
        return Some(value);
    }
    match get(schema, "enum")?.as_array()?.as_slice() {
        [only] => Some(only),
        _ => None,
    }
}

/// Returns the value of the `$ref`, `$dynamicRef` or `$recursiveRef` of `schema`.
pub(crate) fn reference(schema: &Value) -> Option<&Value> {
    entries(schema).find(|(key, _)| REFERENCES.contains(key)).map(|(_, value)| value)
}

/// A schema that is directly inside another, and its place there.
pub(crate) struct Subschema<'a> {
    pub(crate) keyword: &'a str,
    /// This is the schema's index or name, if the keyword holds several schemas.
    pub(crate) step: Option<Step<'a>>,
    pub(crate) value: &'a Value,
}

/// Returns the schemas directly inside `schema`.
pub(crate) fn subschemas(schema: &Value) -> impl Iterator<Item = Subschema<'_>> {
    // Most keywords hold a string, which is quicker to test for than the name of the keyword.
    let candidates = entries(schema).filter(|(_, value)| !value.is_string());
    candidates.flat_map(|(keyword, value)| {
        schemas_under(keyword, value).map(move |(step, value)| Subschema { keyword, step, value })
    })
}

/// Returns the schemas directly inside `schema`, without saying where each one is.
pub(crate) fn subschema_values(schema: &Value) -> impl Iterator<Item = &Value> {
    subschemas(schema).map(|subschema| subschema.value)
}

/// Returns the schemas in `value`, which is the value of `keyword`, each with its index or name.
fn schemas_under<'a>(
    keyword: &str,
    value: &'a Value,
) -> impl Iterator<Item = (Option<Step<'a>>, &'a Value)> + use<'a> {
    // At most one of these three is set. Chaining them gives one type of iterator for all cases.
    let mut single = None;
    let mut list: &[Value] = &[];
    let mut named = None;
    match (holds(keyword), value) {
        (Holds::Schemas, Value::Array(items)) => list = items,
        (Holds::Schemas, _) => single = Some((None, value)),
        (Holds::NamedSchemas, Value::Object(entries)) => named = Some(entries),
        _ => {}
    }

    let list = list.iter().enumerate().map(|(index, inner)| (Some(Step::Index(index)), inner));
    let named = named.into_iter().flatten().map(|(name, inner)| (Some(Step::Key(name)), inner));
    let all = single.into_iter().chain(list).chain(named);
    all.filter(|(_, inner)| inner.is_object() || inner.is_boolean())
}

/// Calls `visit` on each subschema of the schema with these `keywords`, so that it can be changed.
/// `visit` is also given the keyword that holds the subschema.
pub(crate) fn for_each_subschema(
    keywords: &mut Map<String, Value>,
    visit: &mut dyn FnMut(&str, &mut Value),
) {
    for (keyword, value) in keywords {
        match (holds(keyword), value) {
            (Holds::Schemas, Value::Array(list)) => {
                list.iter_mut().for_each(|inner| visit(keyword, inner));
            }
            (Holds::Schemas, inner) => visit(keyword, inner),
            (Holds::NamedSchemas, Value::Object(named)) => {
                named.values_mut().for_each(|inner| visit(keyword, inner));
            }
            _ => {}
        }
    }
}
