//! What `validate` says about an event that fails, where the search for the cause could run away.

use serde_json::{Value, json};

use crate::limits::capped;
use crate::support::{Project, assert_has};

const DRAFTS: [&str; 3] = [
    "http://json-schema.org/draft-04/schema#",
    "http://json-schema.org/draft-07/schema#",
    "https://json-schema.org/draft/2020-12/schema",
];

/// Returns the findings for `event`, which must fail, under a cap on memory.
fn findings(schema: &Value, event: &Value) -> Vec<Value> {
    let project = Project::new()
        .file("T.schema.json", schema.to_string())
        .file("../e.json", event.to_string());
    let report = capped(&project, "validate ../e.json --type T --format json").exits(1).json();
    report["findings"].as_array().unwrap().clone()
}

fn messages(schema: &Value, event: &Value) -> Vec<String> {
    let all = findings(schema, event);
    all.iter().map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

fn rooted_at_rule(draft: &str, rule: Value) -> Value {
    json!({"$schema": draft, "type": "object", "properties": {"a": to_rule()}, "definitions": {"rule": rule}})
}

fn to_rule() -> Value {
    json!({"$ref": "#/definitions/rule"})
}

#[test]
fn a_recursive_choice_is_explained_along_the_option_that_was_meant() {
    let operator = |name: u32| {
        let fields = json!({"op": {"enum": [name]}, "a": to_rule(), "b": to_rule()});
        json!({"type": "object", "required": ["op", "a"], "properties": fields})
    };
    let mut options: Vec<_> = (0..12).map(operator).collect();
    options.push(json!({"required": ["field"], "properties": {"field": {"type": "string"}}}));
    let nested = (0..30).fold(json!({"field": 5}), |inner, op| json!({"op": op % 12, "a": inner}));

    for draft in DRAFTS {
        for keyword in ["oneOf", "anyOf"] {
            let schema = rooted_at_rule(draft, json!({keyword: options}));
            let expected = format!("`{}field`: 5 is not of type \"string\"", "a.".repeat(31));
            assert_eq!(messages(&schema, &json!({"a": nested})), [expected], "{draft} {keyword}");
        }
    }
}

#[test]
fn a_mistake_that_many_ways_lead_to_is_reported_once() {
    let half = json!({"properties": {"a": to_rule()}});
    let nested = (0..40).fold(json!(1), |inner, _| json!({"a": inner}));

    for draft in DRAFTS {
        let schema = rooted_at_rule(draft, json!({"type": "object", "allOf": [half, half]}));
        let expected = format!("`{}a`: 1 is not of type \"object\"", "a.".repeat(39));
        assert_eq!(messages(&schema, &nested), [expected], "{draft}");
    }
}

#[test]
fn a_choice_with_no_closest_option_is_named_itself() {
    let with = |rule: Value| json!({"type": "object", "properties": {"a": rule}});
    let words = json!({"anyOf": [{"maxLength": 1}, {"minLength": 5}]});
    let short_names = json!({"propertyNames": to_rule()});
    let mut with_short_names =
        rooted_at_rule(DRAFTS[2], json!({"anyOf": [{"maxLength": 1, "items": to_rule()}]}));
    with_short_names["properties"]["a"] = short_names;

    for (schema, value, expected) in [
        (
            with(words),
            json!("abc"),
            "\"abc\" is not valid under any of the schemas listed in the 'anyOf'",
        ),
        (with(json!({"oneOf": [{}, {"minimum": 1}]})), json!(2), "2 is valid under more than one"),
        (with_short_names, json!({"abc": 1}), "\"abc\" is not a name that `propertyNames` allows"),
    ] {
        assert_has(&messages(&schema, &json!({"a": value})).join("\n"), &[expected]);
    }
}

#[test]
fn mistakes_that_are_not_listed_are_counted_or_said_to_be_missing() {
    let required: Vec<_> = (0..100).map(|index| format!("field{index}")).collect();
    let schema = json!({"type": "object", "properties": {"a": {"items": {"required": required}}}});

    for (item_count, listed_count, hint) in
        [(1, 20, "there are 80 more mistakes"), (100_000, 1, "too big to be searched in full")]
    {
        let found = findings(&schema, &json!({"a": vec![json!({}); item_count]}));
        assert_eq!(found.len(), listed_count);
        assert_has(&json!(found).to_string(), &[hint]);
    }
}
