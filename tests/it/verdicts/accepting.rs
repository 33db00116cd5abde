//! A change's `id`, and accepting one known change under `[[diff.accept]]`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::changes;
use crate::git::commit;
use crate::support::{Project, Run, assert_has, event};

const GATE: &str = "diff T@1 T@2 --fail-on major,undecided";

fn pair(old: &Value, new: &Value) -> Project {
    Project::new().file("T/1.json", old.to_string()).file("T/2.json", new.to_string())
}

fn with_code(code: Value) -> Value {
    json!({"type": "object", "properties": {"code": code}})
}

fn ids(old: &Value, new: &Value) -> Vec<String> {
    let report = pair(old, new).run("diff T@1 T@2 --format json").succeeds().json();
    changes(&report).iter().map(|change| change["id"].as_str().unwrap().to_owned()).collect()
}

/// All that a failed gate prints from its first table on.
fn lines_to_paste(run: &Run) -> &str {
    &run.stderr[run.stderr.find("[[diff.accept]]").unwrap()..]
}

#[test]
fn the_printed_lines_accept_that_change_and_no_other() {
    let limited = |most: u32| with_code(json!({"type": "string", "maxLength": most}));
    let project = pair(&limited(5), &limited(8));
    let failed = project.run(GATE).exits(1).says(&["Failed on 1 change", "# T code: maxLength"]);

    let settings =
        lines_to_paste(&failed).replace("TODO: say why this change is safe.", "All *are* ready.");
    let project = project.file("site.toml", settings);
    let passed = project.run(GATE).succeeds().says(&["Passed, with 1 accepted change"]);
    assert_has(&passed.stdout, &["major  code  maxLength changed", "accepted: All *are* ready."]);
    assert_has(
        &project.run(&format!("{GATE} --format markdown")).stdout,
        &["**A major change in all.** Passed, with 1", r"**Accepted:** All \*are\* ready."],
    );
    let report = project.run(&format!("{GATE} --format json")).json();
    assert_eq!(report["changes"][0]["accepted"], "All *are* ready.");

    project.write("T/2.json", limited(9).to_string());
    project.run(GATE).exits(1);

    let also_a_number = with_code(json!({"type": ["string", "number"], "maxLength": 8}));
    project.write("T/2.json", also_a_number.to_string());
    let failed = project.run(GATE).exits(1).says(&["Failed on 1 change", "type changed"]);
    assert_has(&failed.stdout, &["accepted: All"]);
}

/// Users store ids, so these must never change.
#[test]
fn an_id_stays_the_same_from_release_to_release() {
    let old = json!({"required": ["a"], "properties": {
        "a": {"type": "string", "maxLength": 5},
        "b": {"enum": ["x"]},
        "c": {"not": {"const": 1}},
        "d": {"type": "integer"},
    }});
    let new = json!({"properties": {
        "a": {"type": "string", "maxLength": 8},
        "b": {"enum": ["x", "y"]},
        "c": {"not": {"const": 2}},
    }});
    assert_eq!(ids(&old, &new), ["5fb7b916", "68ee2059", "64b8cf28", "9a28939c", "3dcd4726"]);
}

#[test]
fn prose_order_and_other_fields_do_not_bear_on_an_id() {
    let old = with_code(json!({"enum": ["a"]}));
    let plain = ids(&old, &with_code(json!({"enum": ["a", "b", "c"]})));

    let mut new = with_code(json!({"description": "A code.", "enum": ["c", "a", "b"]}));
    new["properties"]["note"] = json!({});
    assert_eq!(plain[..], ids(&old, &new)[..1]);
}

#[test]
fn changes_that_read_alike_have_different_ids() {
    let letters = |last: &str| {
        let mut values: Vec<_> = ('a'..='p').map(String::from).collect();
        values.push(last.to_owned());
        json!({"enum": values})
    };
    let option = |kind: &str, most: u32| {
        let fields = json!({"kind": {"const": kind}, "n": {"maximum": most}});
        json!({"type": "object", "required": ["kind"], "properties": fields})
    };
    let options = |a, b| json!({"oneOf": [option("a", a), option("b", b)]});
    let required = |ty: &str| json!({"required": ["n"], "properties": {"n": {"type": ty}}});
    let unless = |value: u32| json!({"not": {"const": value}});
    let either =
        |most: u32| json!({"anyOf": [{"type": "string"}, {"type": "integer", "maximum": most}]});

    for (old, edits) in [
        (json!({"enum": ["a"]}), vec![letters("y"), letters("z")]),
        (unless(1), vec![unless(2), unless(3)]),
        (options(1, 1), vec![options(2, 1), options(1, 2), options(2, 2)]),
        (json!({"properties": {}}), vec![required("string"), required("integer")]),
        (json!({"type": "string"}), vec![either(1), either(2)]),
    ] {
        let old = with_code(old);
        let first_ids: BTreeSet<_> =
            edits.iter().map(|edit| ids(&old, &with_code(edit.clone())).remove(0)).collect();
        assert_eq!(first_ids.len(), edits.len(), "{old}");
    }
}

#[test]
fn an_entry_needs_an_id_and_a_reason() {
    for (entry, complaint) in [
        ("change = 'code'\nreason = 'Why'", "`code` is not the id of a change"),
        ("change = '3f9a1c07'\nreason = ''", "the reason is empty"),
        ("change = '3f9a1c07'", "`reason`"),
    ] {
        let project = Project::small().file("site.toml", format!("[[diff.accept]]\n{entry}"));
        project.run("check").exits(1).says(&[complaint, "site.toml:"]);
    }
}

#[test]
fn a_gate_that_passes_counts_what_is_undecided() {
    let formatted = |format: &str| with_code(json!({"type": "string", "format": format}));
    let project = pair(&formatted("iban"), &formatted("bic"));
    project.run("diff T@1 T@2 --fail-on major").succeeds().says(&["with 1 undecided change"]);
    project.run(GATE).exits(1);
}

#[test]
#[ignore = "needs git"]
fn an_edit_to_a_released_version_can_be_accepted() {
    let project = Project::small();
    commit(&project);
    let project = project.define("OrderPlaced/1.0.0", &event("OP", "{sku: {type: integer}}", "{}"));
    let failed = project.run("diff --base main").exits(1).says(&["[changed-version]"]);

    let project = project.file("site.toml", lines_to_paste(&failed));
    project.run("diff --base main").succeeds().says(&["Passed, with 1 accepted change"]);

    commit(&project);
    project.run("diff --base main").succeeds().says(&["is not on this branch"]);
}
