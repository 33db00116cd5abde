//! Joins the target of a `$ref` with the keywords that stood beside that `$ref`, which are called
//! its siblings.

use serde_json::{Map, Value, json};

use crate::schema::keyword::constrains;
use crate::schema::push_all_of;

type Keywords = Map<String, Value>;

/// The keywords of each group affect each other's meaning when they are in one schema. For example,
/// `additionalProperties` applies to the fields that the `properties` beside it does not name. So
/// moving one of them next to another changes what is valid.
const INTERDEPENDENT_KEYWORDS: [&[&str]; 6] = [
    &["properties", "patternProperties", "additionalProperties"],
    &["items", "prefixItems", "additionalItems"],
    &["contains", "minContains", "maxContains"],
    &["if", "then", "else"],
    &["minimum", "exclusiveMinimum"],
    &["maximum", "exclusiveMaximum"],
];

/// The meaning of `unevaluatedProperties` and `unevaluatedItems` depends on all the keywords beside
/// them. Up to draft-07, a `$ref` makes validators ignore those keywords.
const KEYWORDS_THAT_AFFECT_ALL: [&str; 3] = ["unevaluatedProperties", "unevaluatedItems", "$ref"];

/// Returns a schema that demands all that `siblings` and `target` do.
///
/// The keywords of `target` are inserted at `index` among the siblings, where the `$ref` was. If
/// that would change their meaning, `target` goes under `allOf` instead.
pub(super) fn merge(mut siblings: Keywords, target: Value, index: usize) -> Value {
    if siblings.is_empty() {
        return target;
    }

    match target {
        Value::Object(target) if can_merge(&siblings, &target) => {
            return Value::Object(insert_at(siblings, target, index));
        }
        Value::Bool(true) => {}
        // Draft 4 has no boolean schemas.
        Value::Bool(false) => push_all_of(&mut siblings, json!({"not": {}})),
        target => push_all_of(&mut siblings, target),
    }
    Value::Object(siblings)
}

/// Inserts the keywords of `target` at `index`. Where both have a key, the sibling's value wins.
fn insert_at(siblings: Keywords, target: Keywords, index: usize) -> Keywords {
    let mut siblings = siblings.into_iter();
    let mut merged: Keywords = siblings.by_ref().take(index).collect();
    for (key, value) in target {
        merged.entry(key).or_insert(value);
    }
    merged.extend(siblings);
    merged
}

/// Returns whether one schema with the keywords of both would mean that both hold.
fn can_merge(siblings: &Keywords, target: &Keywords) -> bool {
    if !siblings.keys().any(|key| constrains(key)) {
        return true;
    }

    let has_conflict = siblings
        .iter()
        .any(|(key, value)| constrains(key) && target.get(key).is_some_and(|other| other != value));
    let would_interact = INTERDEPENDENT_KEYWORDS.iter().any(|group| {
        has_any(siblings, group)
            && has_any(target, group)
            && group.iter().any(|key| siblings.get(*key) != target.get(*key))
    });
    !has_conflict && !would_interact && !has_any(target, &KEYWORDS_THAT_AFFECT_ALL)
}

fn has_any(keywords: &Keywords, keys: &[&str]) -> bool {
    keys.iter().any(|key| keywords.contains_key(*key))
}
