//! Consumers route by an event's name on the wire, so losing one is a major change.

use serde_json::{Value, json};

use crate::git::commit;
use crate::support::Project;

/// Returns the changes to names in a JSON report, each as `step: message`.
fn name_changes(report: &Value) -> Vec<String> {
    let mut lines = Vec::new();
    for change in report["changes"].as_array().unwrap() {
        let [step, message] = ["step", "message"].map(|key| change[key].as_str().unwrap());
        if let Some(rest) = message.strip_prefix("name on the wire ") {
            lines.push(format!("{step}: {rest}"));
        }
    }
    lines
}

fn listing(names: &[&str]) -> Value {
    json!({"eventTypes": names, "properties": {"cents": {}}})
}

fn with_type_field(rules: Value) -> Value {
    json!({"properties": {"type": rules}})
}

fn annotated(name: &str) -> Value {
    json!({"x-bus-detail-type": name, "properties": {"detail-type": {"type": "string"}}})
}

#[test]
fn a_name_that_goes_is_major_wherever_it_is_stated() {
    for (old, new, expected) in [
        (listing(&["a"]), listing(&["b"]), &["major: removed: a", "minor: added: b"][..]),
        (listing(&["a", "b"]), listing(&["b", "a"]), &[]),
        (listing(&["a"]), listing(&[]), &["major: removed: a"]),
        (listing(&["a.1.0.0"]), listing(&["a.2.0.0"]), &[]),
        (annotated("a"), annotated("b"), &["major: removed: a"]),
        (
            with_type_field(json!({"enum": ["a", "b"]})),
            with_type_field(json!({"const": "b"})),
            &["major: removed: a"],
        ),
        // The new legal value is a major change already.
        (with_type_field(json!({"const": "a"})), with_type_field(json!({"const": "b"})), &[]),
    ] {
        let project = Project::new()
            .file("A/1.0.0.json", old.to_string())
            .file("A/2.0.0.json", new.to_string());
        let report = project.run("diff A@1.0.0 A@2.0.0 --format json").succeeds().json();
        assert_eq!(name_changes(&report), expected, "{old} to {new}");
    }
}

#[test]
fn a_renamed_entry_of_a_list_is_not_listed_again_as_an_annotation() {
    let project = Project::new()
        .file("A/1.0.0.json", listing(&["a"]).to_string())
        .file("A/2.0.0.json", listing(&["b"]).to_string());
    let report = project.run("diff A@1.0.0 A@2.0.0 --format json").succeeds().json();
    assert_eq!(report["changes"].as_array().unwrap().len(), 2, "{report}");
}

#[test]
#[ignore = "needs git"]
fn the_gate_stops_a_branch_that_renames_an_event_in_place() {
    let named_by_id = json!({"$id": "/paid", "properties": {"$schema": {}}});
    for schema in [listing(&["paid"]), named_by_id] {
        let project = Project::new().file("Payment.json", schema.to_string());
        commit(&project);

        let project = project.edit("Payment.json", "paid", "settled");
        let report = project.run("diff --base main --fail-on major --format json").exits(1).json();
        assert!(name_changes(&report)[0].starts_with("major: removed"), "{report}");
    }
}
