//! Rewrites the keywords that changed between drafts, so that a schema keeps its meaning when it is
//! copied into a document of another draft.
//!
//! Each function here changes the keywords of one schema, and leaves its subschemas to the caller.
//! If the target draft has no way to express a keyword, such as `unevaluatedItems` in draft-07,
//! that keyword stays as it is, and the caller must look for it.

use serde_json::{Map, Value, json};

use super::edit::add_rules;
use super::{Draft, Schema, keyword};

/// Rewrites `keywords`, which were written for draft `from`, so that they mean the same in `to`.
pub(crate) fn translate(keywords: &mut Map<String, Value>, from: Draft, to: Draft) {
    if from == to || !keywords.keys().any(|key| differs_between_drafts(key)) {
        return;
    }

    translate_bounds(keywords, to);
    translate_tuple(keywords, from, to);
    translate_dependencies(keywords, to);
    if from >= Draft::V7 && to < Draft::V7 {
        replace_condition(keywords);
    }
    if to == Draft::V4 {
        replace_const_and_contains(keywords);
    }
}

/// This is like [`translate`], for `keywords` that were copied from `schema`. It also handles the
/// one difference between drafts that depends on the rest of the schema's document.
pub(super) fn translate_copy_of(
    schema: Schema,
    keywords: &mut Map<String, Value>,
    from: Draft,
    to: Draft,
) {
    translate(keywords, from, to);

    // Only since 2020-12 does an item that `contains` finds count as evaluated, which matters to
    // `unevaluatedItems`. Inside two `not`s, `contains` demands the same but marks no item as
    // evaluated, as in 2019-09.
    if schema.declared_draft() == Some(Draft::V2019)
        && to == Draft::V2020
        && keywords.contains_key("contains")
        && schema.source().text().content.contains("unevaluatedItems")
    {
        let keys = ["contains", "minContains", "maxContains"].into_iter();
        let contains: Map<_, _> = keys.filter_map(|key| keywords.shift_remove_entry(key)).collect();
        add_rules(keywords, json!({"not": {"not": contains}}));
    }
}

/// Returns whether `key` may need translating. Most schemas have no such keyword.
fn differs_between_drafts(key: &str) -> bool {
    key.starts_with("exclusive")
        || key.starts_with("dependen")
        || matches!(key, "items" | "prefixItems" | "if" | "const" | "contains")
}

/// Draft 4 says `minimum: 0, exclusiveMinimum: true` where later drafts say `exclusiveMinimum: 0`.
fn translate_bounds(keywords: &mut Map<String, Value>, to: Draft) {
    for (bound, exclusive) in keyword::BOUNDS {
        match keywords.get(exclusive) {
            Some(&Value::Bool(is_exclusive)) if to > Draft::V4 => {
                keywords.shift_remove(exclusive);
                if is_exclusive {
                    rename(keywords, bound, exclusive);
                }
            }
            Some(Value::Number(_)) if to == Draft::V4 => {
                let limit = keywords.shift_remove(exclusive);
                add_rules(keywords, json!({ bound: limit, exclusive: true }));
            }
            _ => {}
        }
    }
}

/// A tuple is `prefixItems` and `items` in 2020-12, and `items` and `additionalItems` before that.
fn translate_tuple(keywords: &mut Map<String, Value>, from: Draft, to: Draft) {
    if to == Draft::V2020 && keywords.get("items").is_some_and(Value::is_array) {
        rename(keywords, "items", "prefixItems");
        rename(keywords, "additionalItems", "items");
    } else if from == Draft::V2020 && keywords.contains_key("prefixItems") {
        rename(keywords, "items", "additionalItems");
        rename(keywords, "prefixItems", "items");
    }
}

/// In 2019-09, `dependencies` was split into `dependentRequired` and `dependentSchemas`.
fn translate_dependencies(keywords: &mut Map<String, Value>, to: Draft) {
    let is_split = to >= Draft::V2019;
    let old_keys: &[&str] =
        if is_split { &["dependencies"] } else { &["dependentRequired", "dependentSchemas"] };

    for old_key in old_keys {
        let Some(Value::Object(dependencies)) = keywords.shift_remove(*old_key) else { continue };
        for (field, dependency) in dependencies {
            let new_key = if !is_split {
                "dependencies"
            } else if dependency.is_array() {
                "dependentRequired"
            } else {
                "dependentSchemas"
            };
            add_rules(keywords, json!({ new_key: { field: dependency } }));
        }
    }
}

/// Replaces `if`, `then` and `else`, which came in draft-07, with a choice between the two cases.
fn replace_condition(keywords: &mut Map<String, Value>) {
    let Some(condition) = keywords.shift_remove("if") else { return };
    let then = keywords.shift_remove("then").unwrap_or(json!({}));
    let otherwise = keywords.shift_remove("else").unwrap_or(json!({}));

    let when_true = json!({"allOf": [condition, then]});
    let when_false = json!({"allOf": [{"not": condition}, otherwise]});
    add_rules(keywords, json!({"anyOf": [when_true, when_false]}));
}

/// Replaces `const` and `contains`, which came in draft-06.
fn replace_const_and_contains(keywords: &mut Map<String, Value>) {
    if let Some(value) = keywords.shift_remove("const") {
        add_rules(keywords, json!({"enum": [value]}));
    }
    // An array has an item that fits unless all its items fail to.
    if let Some(item) = keywords.shift_remove("contains") {
        add_rules(keywords, json!({"not": {"type": "array", "items": {"not": item}}}));
    }
}

fn rename(keywords: &mut Map<String, Value>, old: &str, new: &str) {
    if let Some(value) = keywords.shift_remove(old) {
        keywords.insert(new.to_owned(), value);
    }
}
