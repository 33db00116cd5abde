//! A ladder is a long list of `if`s that picks the rules for a message by a code in it. A search
//! that tried each of them would run out of steps, and leave these changes without their examples.

use serde_json::{Value, json};

use super::{changes, report};
use crate::support::Project;

const CODES: usize = 40;

fn rung(field: &str, constant: &str, then: Value) -> Value {
    json!({"if": {"required": [field], "properties": {field: {"const": constant}}}, "then": then})
}

/// The rules for one code, which give each of `names` a limit for its value.
fn status(names: &[&str], maximum: u32) -> Value {
    let limit = json!({"properties": {"value": {"maximum": maximum}}});
    json!({"allOf": Vec::from_iter(names.iter().map(|name| rung("name", name, limit.clone())))})
}

/// A list of statuses. The last code has the rules `last`, and the others are all alike.
fn statuses(last: Value) -> Value {
    let mut rungs = Vec::new();
    for code in 1..CODES {
        rungs.push(rung("code", &format!("S{code}"), status(&["a", "b", "c"], 5)));
    }
    rungs.push(rung("code", "last", last));
    json!({"properties": {"statuses": {"items": {"allOf": rungs}}}})
}

/// The step of each change, with its example.
fn steps_and_examples(old: Value, new: Value) -> Value {
    let project =
        Project::new().file("T/1.0.json", old.to_string()).file("T/1.1.json", new.to_string());
    let report = report(&project, "1.0", "1.1");
    changes(&report).iter().map(|change| json!([change["step"], change["example"]])).collect()
}

#[test]
fn a_change_to_the_last_rung_is_shown_there() {
    for (last, step, name, value) in [
        (status(&["a"], 6), "major", "a", 6),
        (status(&["a"], 4), "patch", "a", 5),
        (status(&["a", "b"], 5), "patch", "b", 6),
        (status(&["b"], 5), "major", "a", 6),
    ] {
        let example = json!({"statuses": [{"code": "last", "name": name, "value": value}]});
        assert_eq!(
            steps_and_examples(statuses(status(&["a"], 5)), statuses(last)),
            json!([[step, example]])
        );
    }
}

#[test]
fn each_example_takes_the_branch_of_its_own_change() {
    let schema = |then: u32, otherwise: u32| {
        json!({
            "if": {"required": ["kind"], "properties": {"kind": {"const": "big"}}},
            "then": {"properties": {"n": {"maximum": then}}},
            "else": {"properties": {"n": {"maximum": otherwise}}},
        })
    };
    assert_eq!(
        steps_and_examples(schema(5, 5), schema(6, 7)),
        json!([["major", {"kind": "big", "n": 6}], ["major", {"n": 6}]])
    );
}

#[test]
fn a_repeated_change_is_shown_in_a_branch_that_is_taken() {
    let schema = |maximum: u32| {
        let limit = json!({"properties": {"value": {"maximum": maximum}}});
        let rungs = (1..=CODES).map(|code| rung("code", &format!("S{code}"), limit.clone()));
        json!({"properties": {"code": {"enum": ["S30"]}}, "allOf": Vec::from_iter(rungs)})
    };
    assert_eq!(
        steps_and_examples(schema(5), schema(6)),
        json!([["major", {"code": "S30", "value": 6}]])
    );
}

/// The number of pairs of versions that the Changes page has compared.
fn compared_pairs(version_count: u32, schema: fn(u32) -> Value) -> usize {
    let project = Project::new();
    for version in 1..=version_count {
        project.write(&format!("T/1.{version}.0.json"), schema(version).to_string());
    }
    let data = project.build().page("types/T/changes.html").text("#eb-compare script");
    data.parse::<Value>().unwrap()["pairs"].as_object().unwrap().len()
}

#[test]
fn the_pairs_of_a_long_ladder_grow_as_its_versions_do() {
    // Each version is compared with the one before it, and with the latest.
    assert_eq!(compared_pairs(6, |version| statuses(status(&["a"], version))), 5 + 4);
    assert_eq!(compared_pairs(6, |version| status(&["a"], version)), 5 + 4 + 3 + 2 + 1);
}
