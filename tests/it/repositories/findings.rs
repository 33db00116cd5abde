//! What a project's own tools accept is at most a warning.

use super::case;
use crate::support::{Project, assert_has};

#[test]
fn the_last_of_two_keys_wins_in_json() {
    let project = case("duplicate-key-is-fatal");
    assert_eq!(project.findings(), ["warning duplicate-key order.json:3"]);
    assert_eq!(project.flattened("order/latest")["properties"]["id"]["type"], "integer");
}

#[test]
fn draft_3_is_read() {
    let project = case("draft-03-required");
    assert_has(&project.build().type_page("Order").at("id"), &["required"]);
    project.pipe("validate --type Order -", "{}").exits(1);
}

#[test]
fn patterns_that_javascript_accepts_are_used_as_it_uses_them() {
    let project = case("lenient-patterns-refused");
    assert_eq!(
        project.findings(),
        ["warning unportable-pattern Text.json:2", "warning unportable-pattern Text.json:3"]
    );
    assert_has(&project.build().type_page("Text").text(".fields"), &[r"^\${.*}$", r"^[\w-.]+$"]);
    project.pipe("validate --type Text -", r#"{"slot": "${a}", "host": "a-b.c"}"#).succeeds();
    project.pipe("validate --type Text -", r#"{"host": "a,b"}"#).exits(1);
}

#[test]
fn a_departure_whose_meaning_is_plain_is_a_warning() {
    let schema = "$schema: http://json-schema.org/draft-04/schema#\nrequired: []\nproperties: {a: {enum: [x, x]}}";
    let project = Project::new().file("a.yaml", schema);
    assert_eq!(
        project.findings(),
        ["warning invalid-schema a.yaml:2", "warning invalid-schema a.yaml:3"]
    );
    project.pipe("validate --type a -", r#"{"a": "x"}"#).succeeds();
    project.pipe("validate --type a -", r#"{"a": "y"}"#).exits(1);
}

#[test]
fn a_keyword_that_is_used_on_purpose_is_reported_once_and_a_slip_each_time() {
    let project = case("vendor-keyword-noise");
    assert_eq!(project.findings().len(), 1);
    project.run("check").says(&["`meta:status`", "4 places"]);
    assert!(!project.build().type_page("order").text("#section-fields").contains("meta:status"));
    let slips = "properties:\n  a: {mexLength: 1, tsType: x}\n  b: {mexLength: 1, tsType: y}";
    assert_eq!(Project::new().file("a.yaml", slips).findings().len(), 3);
}
