//! Removes the references to URLs outside the project from a flattened schema. In such a schema,
//! every reference that could be resolved begins with `#`.
//!
//! Nothing is fetched, so what such a reference demands is unknown. The schema is loosened until it
//! refuses no value that the real one might accept.

use serde_json::{Map, Value, json};

use crate::schema::Draft;
use crate::schema::edit::add_rules;
use crate::schema::keyword::{self, for_each_subschema};

/// Removes each such reference from `schema`, and returns whether there was one.
pub(super) fn remove(schema: &mut Value) -> bool {
    let Value::Object(keywords) = schema else { return false };

    let count_before = keywords.len();
    keywords.retain(|key, value| !is_outside_reference(key, value));
    let had_reference = keywords.len() < count_before;

    let mut loosened_keywords = Vec::new();
    for_each_subschema(keywords, &mut |keyword, inner| {
        if remove(inner) {
            loosened_keywords.push(keyword.to_owned());
        }
    });
    if !had_reference && loosened_keywords.is_empty() {
        return false;
    }

    for keyword in &loosened_keywords {
        relax(keywords, keyword);
    }
    // The unknown schema might have evaluated any field or item.
    keywords.retain(|key, _| !key.starts_with("unevaluated"));
    true
}

fn is_outside_reference(key: &str, value: &Value) -> bool {
    keyword::REFERENCES.contains(&key)
        && value.as_str().is_some_and(|url| !url.starts_with('#') && !Draft::is_meta_schema(url))
}

/// Makes up for a subschema under `keyword` that now accepts more than it did. Under most keywords
/// that only loosens the whole, but under these it could make the whole refuse more.
fn relax(keywords: &mut Map<String, Value>, keyword: &str) {
    match keyword {
        "not" | "if" => {
            keywords.shift_remove(keyword);
        }
        "contains" => {
            keywords.shift_remove("maxContains");
        }
        "oneOf" => {
            if let Some(options) = keywords.shift_remove("oneOf") {
                add_rules(keywords, json!({"anyOf": options}));
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::schema::{Patterns, Validator};

    #[test]
    fn a_reference_to_the_outside_loosens_the_whole() {
        let fields = json!({"a": {"items": {"$ref": "https://example.com/x.json"}}});
        let schema = json!({"properties": fields, "unevaluatedProperties": false});

        let validator = Validator::new(schema, false, &Patterns::default()).unwrap();
        assert!(validator.is_partial);
        assert!(validator.accepts(&json!({"b": 1})));
    }
}
