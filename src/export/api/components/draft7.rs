//! AsyncAPI's schemas are draft-07, whose validators ignore the keywords of later drafts. This file
//! converts the keywords of one schema to draft-07, and warns where the result accepts other
//! values.

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::evaluated::Evaluated;
use crate::export::api::rename_references;
use crate::export::code::Usage;
use crate::finding::Finding;
use crate::schema::{Draft, Schema, keyword, push_all_of, translate};

type Keywords = Map<String, Value>;

/// Warnings call the target by this name.
const LANGUAGE: &str = "AsyncAPI's draft-07";

/// Converts the `keywords` of one schema, which `usage` names for warnings. Its subschemas must be
/// converted already.
pub(super) fn convert(keywords: &mut Keywords, usage: Usage, warnings: &mut Vec<Finding>) {
    translate(keywords, usage.schema.draft(), Draft::V7);
    reduce_discriminator(keywords);

    for (name, value) in keywords.iter_mut() {
        if !keyword::is_rule(name) && name != "contentSchema" && rename_references(value) {
            let construct = format!("a `$ref` in `{name}`");
            warnings.push(usage.cannot_express(LANGUAGE, &construct, "it is written as `x-ref`"));
        }
    }
    if let Some(url) = usage.schema.outside_url() {
        let construct = format!("the schema at {url}, which is outside the project");
        warnings.push(usage.cannot_express("this document", &construct, "its rules are left out"));
    }
    if !replace_unevaluated_properties(keywords, usage.schema) {
        let construct = "an `unevaluatedProperties` that depends on a choice or a condition";
        let instead = "the fields of every option are allowed, whichever option fits";
        warnings.push(usage.cannot_express(LANGUAGE, construct, instead));
    }
    if !replace_unevaluated_items(keywords, usage.schema) {
        let construct = "an `unevaluatedItems` that depends on a choice, a condition or `contains`";
        let instead = "the items of every option are allowed, whichever option fits";
        warnings.push(usage.cannot_express(LANGUAGE, construct, instead));
    }
    for name in remove_contains_counts(keywords) {
        let instead = "that rule is left out";
        warnings.push(usage.cannot_express(LANGUAGE, &format!("`{name}`"), instead));
    }
}

/// AsyncAPI has a `discriminator` too, but it is only the name of the field.
fn reduce_discriminator(keywords: &mut Keywords) {
    let Some(discriminator) = keywords.get_mut("discriminator") else { return };
    if let Some(field) = discriminator.get("propertyName") {
        *discriminator = field.clone();
    }
    if !discriminator.is_string() {
        keywords.shift_remove("discriminator");
    }
}

/// Replaces `unevaluatedProperties` with an `additionalProperties` that knows the fields of all
/// the schemas that `schema` is made of. Returns whether that means exactly the same.
fn replace_unevaluated_properties(keywords: &mut Keywords, schema: Schema) -> bool {
    let Some(rule) = keywords.shift_remove("unevaluatedProperties") else { return true };
    let always = Evaluated::always(schema).fields;
    if always.are_all || rule == json!({}) {
        return true;
    }

    let possibly = Evaluated::possibly(schema).fields;
    if possibly.are_all {
        return false;
    }

    if possibly == Evaluated::directly(schema).fields {
        keywords.insert("additionalProperties".to_owned(), as_boolean(rule));
    } else {
        let mut closed = json!({"properties": accepting_anything(&possibly.names)});
        if !possibly.patterns.is_empty() {
            closed["patternProperties"] = accepting_anything(&possibly.patterns);
        }
        closed["additionalProperties"] = as_boolean(rule);
        push_all_of(keywords, closed);
    }
    possibly == always
}

/// Replaces `unevaluatedItems` with a rule for the items that follow the longest tuple among the
/// schemas that `schema` is made of. Returns whether that means exactly the same.
fn replace_unevaluated_items(keywords: &mut Keywords, schema: Schema) -> bool {
    let Some(rule) = keywords.shift_remove("unevaluatedItems") else { return true };
    let always = Evaluated::always(schema).items;
    if always.are_all || rule == json!({}) {
        return true;
    }

    let possibly = Evaluated::possibly(schema).items;
    if possibly.are_all || possibly.has_contains {
        return false;
    }

    if possibly.leading == 0 {
        keywords.insert("items".to_owned(), rule);
    } else {
        let tuple = vec![json!({}); possibly.leading];
        push_all_of(keywords, json!({"items": tuple, "additionalItems": as_boolean(rule)}));
    }
    possibly == always
}

/// Removes `minContains` and `maxContains`, and returns those of them whose rule is lost by that.
fn remove_contains_counts(keywords: &mut Keywords) -> Vec<&'static str> {
    let mut lost = Vec::new();

    if let Some(minimum) = keywords.shift_remove("minContains") {
        // By itself, `contains` demands one item.
        if minimum.as_f64() == Some(0.0) {
            keywords.shift_remove("contains");
        } else if minimum.as_f64() != Some(1.0) {
            lost.push("minContains");
        }
    }
    if keywords.shift_remove("maxContains").is_some() {
        lost.push("maxContains");
    }
    lost
}

/// Returns a mapping that has an empty schema under each of `keys`.
fn accepting_anything(keys: &IndexSet<&str>) -> Value {
    keys.iter().map(|key| (*key, json!({}))).collect()
}

/// Turns a schema that accepts nothing back into `false`, which is what code generators look for.
fn as_boolean(schema: Value) -> Value {
    if schema == json!({"not": {}}) { false.into() } else { schema }
}
