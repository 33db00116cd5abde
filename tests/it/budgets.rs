//! Small schemas on which a search could run away are compared, built and given examples with
//! little memory, and a search that runs out of steps says so.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::limits::capped;
use crate::support::{Project, assert_has, seeded};

const KEYWORDS: [&str; 6] =
    ["anyOf", "oneOf", "not", "if", "dependentRequired", "dependentSchemas"];

const GAVE_UP: &str = "because the search for a proof gave up";

/// Returns a project with two versions of the type `T`.
fn project(versions: &[Value; 2]) -> Project {
    let project = Project::new();
    for (version, schema) in ["1.0.0", "2.0.0"].into_iter().zip(versions) {
        let mut schema = schema.clone();
        schema["$schema"] = json!("https://json-schema.org/draft/2020-12/schema");
        project.write(&format!("T/{version}.json"), schema.to_string());
    }
    project
}

/// Returns the changes from one version to the other, once each example has been checked.
fn changes(versions: &[Value; 2]) -> Vec<Value> {
    let report = capped(&project(versions), "diff T@1.0.0 T@2.0.0 --format json").succeeds().json();
    let changes = report["changes"].as_array().unwrap().clone();

    for change in changes.iter().filter(|change| change.get("example").is_some()) {
        let verdicts =
            versions.each_ref().map(|schema| jsonschema::is_valid(schema, &change["example"]));
        assert_eq!(
            verdicts,
            [change["valid_in"] == "old", change["valid_in"] == "new"],
            "{change}"
        );
    }
    changes
}

fn has_given_up(change: &Value) -> bool {
    change["kind"] == "undecided" && change["message"].as_str().unwrap().contains(GAVE_UP)
}

/// Asserts that the commands end well, and that the example of the new version is valid.
fn assert_commands_succeed(versions: &[Value; 2]) {
    let project = project(versions);
    capped(&project, "check").succeeds();
    capped(&project, "build").succeeds();

    let example = capped(&project, "example T").succeeds().json();
    assert!(jsonschema::is_valid(&versions[1], &example), "{example}");
    project.write("event.json", example.to_string());
    capped(&project, "validate --type T event.json").succeeds();
}

/// Returns a rule about two fields, which no rule with another `number` mentions.
fn small_rule(keyword: &str, number: usize) -> Value {
    let id = format!("id{number}");
    let name = format!("name{number}");
    match keyword {
        "not" => json!({"not": {"required": [id, name]}}),
        "if" => json!({"if": {"required": [id]}, "then": {"required": [name]}}),
        "dependentRequired" => json!({keyword: {id: [name]}}),
        "dependentSchemas" => json!({keyword: {id: {"required": [name]}}}),
        _ => json!({keyword: [{"required": [id]}, {"required": [name]}]}),
    }
}

fn with_rules(rules: &[Value]) -> Value {
    json!({"type": "object", "properties": {"note": {"type": "string"}}, "allOf": rules})
}

fn with_field(name: &str, schema: Value) -> Value {
    json!({"type": "object", "properties": {name: schema}, "required": [name]})
}

fn reference(number: usize) -> Value {
    json!({"$ref": format!("#/$defs/d{number}")})
}

/// Returns a schema whose one field is the first of `definitions`.
fn with_definitions(definitions: impl IntoIterator<Item = Value>) -> Value {
    let numbered = definitions.into_iter().enumerate();
    let mut schema = with_field("first", reference(0));
    schema["$defs"] = numbered.map(|(number, one)| (format!("d{number}"), one)).collect();
    schema
}

/// Returns two versions that `make` builds around an object whose `text` may become longer.
fn widening(make: impl Fn(Value) -> Value) -> [Value; 2] {
    [5, 9].map(|length| make(with_field("text", json!({"type": "string", "maxLength": length}))))
}

/// Returns a recursive choice between `leaf` and `count` operators.
fn expression(keyword: &str, count: usize, leaf: Value) -> Value {
    let mut options = Vec::new();
    for number in 0..count {
        options.push(json!({
            "type": "object",
            "properties": {"op": {"const": number}, "left": reference(0), "right": reference(0)},
            "required": ["op", "left", "right"],
        }));
    }
    options.push(leaf);
    with_definitions([json!({keyword: options})])
}

/// Returns `count` nested conditions, with `last` as the innermost `else`.
fn ladder(count: usize, last: Value) -> Value {
    let steps = (0..count).fold(last, |rest, number| {
        json!({"if": {"required": [format!("a{number}")]}, "then": false, "else": rest})
    });
    with_field("first", steps)
}

#[test]
fn dropping_one_of_many_small_rules_gets_its_verdict() {
    for keyword in KEYWORDS {
        let rules: Vec<_> = (0..24).map(|number| small_rule(keyword, number)).collect();

        let dropped = changes(&[with_rules(&rules), with_rules(&rules[..23])]);
        assert_eq!(dropped.len(), 1, "{keyword}: {dropped:?}");
        assert_eq!(dropped[0]["step"], "major", "{keyword}");
        assert_eq!(dropped[0]["breaks_producers"], false, "{keyword}");
        assert_eq!(dropped[0]["valid_in"], "new", "{keyword}");
    }
}

#[test]
fn dropping_a_rule_that_another_implies_is_no_change() {
    let mut rules: Vec<_> = (0..24).map(|number| small_rule("if", number)).collect();
    rules.push(json!({"required": ["id24"]}));
    let without = with_rules(&rules);
    rules.push(small_rule("anyOf", 24));

    assert_eq!(changes(&[with_rules(&rules), without]), [] as [Value; 0]);
}

#[test]
fn a_proof_that_would_cost_too_much_leaves_the_change_undecided() {
    // The dropped rule follows from two of those that stay, so no value shows a difference.
    let mut rules: Vec<_> = (0..8).map(|number| small_rule("anyOf", number)).collect();
    rules.push(small_rule("if", 0));
    let without = with_rules(&rules);
    rules.push(json!({"not": {"properties": {"name0": false}}}));

    let changes = changes(&[with_rules(&rules), without]);
    assert_eq!(changes.len(), 1, "{changes:?}");
    assert!(has_given_up(&changes[0]), "{changes:?}");
}

#[test]
fn a_change_at_the_end_of_a_long_ladder_is_found() {
    let changes = changes(&widening(|last| ladder(34, last)));
    assert_eq!(changes.len(), 1, "{changes:?}");
    assert_eq!(changes[0]["path"], "first.text");
    assert_eq!(changes[0]["step"], "major");
}

#[test]
fn conditions_that_lead_back_to_themselves_end() {
    let changes = changes(&widening(|mut object| {
        object["if"] = json!({"required": ["a"]});
        object["then"] = reference(0);
        object["dependentSchemas"] = json!({"b": reference(0), "c": reference(0)});
        with_definitions([object])
    }));
    assert_eq!(changes[0]["path"], "first.text");
    assert_eq!(changes[0]["step"], "major");
}

#[test]
fn choices_that_double_are_followed_within_a_budget() {
    let changes = changes(&widening(|last| {
        let links = (1..=11).map(|next| {
            json!({"anyOf": [reference(next), {"allOf": [reference(next)], "minProperties": 1}]})
        });
        with_definitions(links.chain([last]))
    }));
    assert_eq!(changes[0]["path"], "first.text");
    assert_eq!(changes[0]["step"], "major");
    assert!(changes.iter().any(has_given_up), "{changes:?}");
}

#[test]
fn recursive_schemas_that_combine_in_many_ways_are_followed_within_a_budget() {
    let changes = changes(&widening(|mut last| {
        last["properties"]["a"] = reference(0);
        let both = json!({"allOf": [reference(0), reference(1)]});
        let first = json!({"properties": {"a": both, "b": reference(0)}});
        let links = (2..=12)
            .map(|next| json!({"properties": {"a": reference(next), "b": reference(next)}}));
        with_definitions([first].into_iter().chain(links).chain([last]))
    }));
    assert!(changes.iter().any(has_given_up), "{changes:?}");
}

#[test]
fn a_search_for_an_example_that_gives_up_says_so() {
    // The smallest value has a thousand million items.
    let project = project(&widening(|item| {
        let lists = (0..3)
            .fold(item, |inner, _| json!({"type": "array", "minItems": 1000, "items": inner}));
        with_field("first", lists)
    }));

    capped(&project, "example T")
        .exits(1)
        .says(&["that T@2.0.0 accepts gave up", "may still be one"]);
    for format in ["text", "markdown"] {
        let report =
            capped(&project, &format!("diff T@1.0.0 T@2.0.0 --format {format}")).succeeds();
        assert_has(&report.stdout, &["major", "the search gave up"]);
    }
    let report = capped(&project, "diff T@1.0.0 T@2.0.0 --format json").json();
    assert_eq!(report["changes"][0]["example_given_up"], true);

    let site = project.build();
    assert_has(&site.type_page("T").text(".samples"), &["the search for one gave up"]);
    assert!(site.mentions("no example: the search gave up"));
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn any_mix_of_small_rules_is_judged(
        keywords in prop::collection::vec(prop::sample::select(&KEYWORDS[..]), 20..=24),
        added in 0..20_usize,
    ) {
        let numbered = keywords.into_iter().enumerate();
        let mut rules: Vec<_> = numbered.map(|(number, keyword)| small_rule(keyword, number)).collect();
        let new = with_field("first", with_rules(&rules));
        rules.remove(added);
        let versions = [with_field("first", with_rules(&rules)), new];

        let changes = changes(&versions);
        prop_assert_eq!(changes.len(), 1, "{:?}", changes);
        prop_assert_eq!(&changes[0]["step"], "patch");
        prop_assert_eq!(&changes[0]["breaks_producers"], true);
        assert_commands_succeed(&versions);
    }

    #[test]
    fn any_recursive_choice_is_judged(
        keyword in prop::sample::select(&KEYWORDS[..2]),
        count in 10..20_usize,
    ) {
        let versions = widening(|leaf| expression(keyword, count, leaf));

        let changes = changes(&versions);
        prop_assert_eq!(&changes[0]["path"], "first.text");
        prop_assert_eq!(&changes[0]["step"], "major");
        assert_commands_succeed(&versions);

        let mistake = json!({"text": 1});
        let deep = (0..8).fold(mistake, |left, op| json!({"op": op, "left": left, "right": {"text": ""}}));
        let project = project(&versions).file("event.json", json!({"first": deep}).to_string());
        capped(&project, "validate --type T event.json").exits(1);
    }
}
