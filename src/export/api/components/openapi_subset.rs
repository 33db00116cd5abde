//! OpenAPI 3.0 has its own kind of schema: a subset of draft-04, with `nullable` in place of the
//! type `null`. This file converts the keywords of one schema to it, and warns of what is lost.

use serde_json::{Map, Value, json};

use crate::export::code::Usage;
use crate::finding::Finding;
use crate::schema::{Draft, keyword, push_all_of, translate};

type Keywords = Map<String, Value>;

/// OpenAPI 3.0 allows only these keywords, and those that begin with `x-`.
const ALLOWED_KEYWORDS: &str = "title multipleOf maximum exclusiveMaximum minimum exclusiveMinimum \
    maxLength minLength pattern maxItems minItems uniqueItems maxProperties minProperties required \
    enum type not allOf oneOf anyOf items properties additionalProperties description format \
    default nullable discriminator readOnly writeOnly example deprecated $ref";

/// Converts the `keywords` of one schema, which `usage` names for warnings. Its subschemas must be
/// converted already.
pub(super) fn convert(keywords: &mut Keywords, usage: Usage, warnings: &mut Vec<Finding>) {
    if let Some(value) = keywords.shift_remove("const") {
        keywords.insert("enum".to_owned(), json!([value]));
    }
    translate(keywords, usage.schema.draft(), Draft::V4);

    if let Some(examples) = keywords.shift_remove("examples")
        && let Some(first) = examples.get(0)
    {
        keywords.insert("example".to_owned(), first.clone());
    }
    replace_type_list(keywords);

    for construct in remove_unsupported(keywords) {
        warnings.push(usage.cannot_express("OpenAPI 3.0", &construct, "that rule is left out"));
    }

    // An array must have `items`.
    if keywords.get("type").is_some_and(|ty| ty == "array") {
        keywords.entry("items").or_insert(json!({}));
    }

    // The translation may have put a `dependencies` that it could not merge under `allOf`.
    if let Some(Value::Array(members)) = keywords.get_mut("allOf") {
        for member in members.iter_mut().filter_map(Value::as_object_mut) {
            member.shift_remove("dependencies");
        }
    }
}

/// Replaces a `type` that is a list or is `null`. OpenAPI 3.0 allows only one name there.
fn replace_type_list(keywords: &mut Keywords) {
    let mut types = match keywords.get("type") {
        Some(Value::Array(types)) => types.clone(),
        Some(ty) if ty == "null" => vec![ty.clone()],
        _ => return,
    };
    keywords.shift_remove("type");

    let is_nullable = types.iter().any(|ty| ty == "null");
    types.retain(|ty| ty != "null");

    match &types[..] {
        // `nullable` has no effect without a `type`, so this claims to be an object, and then
        // allows only null with `enum`.
        [] => {
            keywords.insert("type".to_owned(), json!("object"));
            keywords.insert("nullable".to_owned(), json!(true));
            keywords.insert("enum".to_owned(), json!([null]));
        }
        [only] => {
            for (name, value) in keywords_for_type(only, is_nullable) {
                keywords.entry(name).or_insert(value);
            }
        }
        several => {
            let options: Vec<Keywords> =
                several.iter().map(|ty| keywords_for_type(ty, is_nullable)).collect();
            push_all_of(keywords, json!({"anyOf": options}));
        }
    }
}

/// Returns the smallest legal schema for the JSON type `ty`.
fn keywords_for_type(ty: &Value, is_nullable: bool) -> Keywords {
    let mut keywords = Keywords::new();
    keywords.insert("type".to_owned(), ty.clone());
    if ty == "array" {
        keywords.insert("items".to_owned(), json!({}));
    }
    if is_nullable {
        keywords.insert("nullable".to_owned(), json!(true));
    }
    keywords
}

/// Removes the validation keywords that OpenAPI 3.0 lacks, and returns their names for warnings.
/// Any other keyword that it lacks is kept, with `x-` in front.
fn remove_unsupported(keywords: &mut Keywords) -> Vec<String> {
    let mut lost = Vec::new();

    if keywords.get("items").is_some_and(Value::is_array) {
        keywords.shift_remove("items");
        keywords.shift_remove("additionalItems");
        lost.push("a tuple".to_owned());
    }

    // Without the patterns, `additionalProperties` would also apply to the fields that match them.
    if keywords.contains_key("patternProperties") {
        keywords.shift_remove("additionalProperties");
    }

    let unsupported: Vec<String> =
        keywords.keys().filter(|name| !is_allowed(name)).cloned().collect();
    for name in unsupported {
        let value = keywords.shift_remove(&name).unwrap_or_default();
        if is_rule(&name) {
            lost.push(format!("`{name}`"));
        } else {
            keywords.insert(format!("x-{}", name.trim_start_matches('$')), value);
        }
    }
    lost
}

fn is_allowed(name: &str) -> bool {
    name.starts_with("x-") || ALLOWED_KEYWORDS.split_whitespace().any(|allowed| allowed == name)
}

/// Returns whether `name` is a keyword of JSON Schema that can make a value invalid. Keywords such
/// as `contentEncoding` count as notes, which is how most validators treat them.
fn is_rule(name: &str) -> bool {
    keyword::drafts(name).is_some() && keyword::constrains(name) && !name.starts_with("content")
}
