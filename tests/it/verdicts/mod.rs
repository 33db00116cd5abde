//! `diff`'s verdicts, held against a validator.

mod accepting;
pub(crate) mod documents;
mod ladders;
mod mutation;
mod random;

use serde_json::{Value, json};

use crate::support::{Project, assert_has};

fn case(name: &str) -> Project {
    Project::case(&format!("diff/{name}"))
}

/// The report from one version of `T` to another, once each example in it has been checked.
fn report(project: &Project, old: &str, new: &str) -> Value {
    let report = project.run(&format!("diff T@{old} T@{new} --format json")).succeeds().json();
    let schemas = [old, new]
        .map(|version| project.read(&format!("T/{version}.json")).parse::<Value>().unwrap());
    for change in changes(&report).iter().filter(|change| change.get("example").is_some()) {
        let verdicts =
            schemas.each_ref().map(|schema| jsonschema::is_valid(schema, &change["example"]));
        assert_eq!(
            verdicts,
            [change["valid_in"] == "old", change["valid_in"] == "new"],
            "{change}"
        );
    }
    report
}

fn changes(report: &Value) -> &[Value] {
    report["changes"].as_array().unwrap()
}

#[test]
fn what_lets_a_new_value_through_is_major_and_shows_one() {
    for name in [
        "closed-tuple-grows",
        "decimal-multiple-of",
        "dropped-choice-group",
        "ignored-keyword-counted",
        "nullable-union-unseen",
        "object-type-dropped",
        "rules-beside-choice-lost",
        "swapped-conditions-unseen",
    ] {
        let project = case(name);
        let forward = report(&project, "1.0.0", "1.0.1");
        assert!(
            changes(&forward).iter().any(|one| one["step"] == "major" && one["valid_in"] == "new"),
            "{name}: {forward}"
        );
        let back = report(&project, "1.0.1", "1.0.0");
        assert!(changes(&back).iter().any(|one| one["breaks_producers"] == true), "{name}: {back}");
        project.run("check").says(&["[version-step]"]);
    }
}

#[test]
fn a_respelling_is_no_change() {
    for name in ["common-field-hoisted", "type-list-as-any-of"] {
        for (old, new) in [("1.0.0", "1.0.1"), ("1.0.1", "1.0.0")] {
            assert_eq!(
                report(&case(name), old, new),
                json!({"step": "none", "changes": []}),
                "{name}"
            );
        }
    }
}

#[test]
fn options_are_paired_by_their_constants() {
    let found = report(&case("inline-options-mispaired"), "1.0.0", "1.0.1");
    assert_eq!(
        Vec::from_iter(changes(&found).iter().map(|change| &change["kind"])),
        ["field-added"]
    );
    let many = |kind: &str| {
        let option = |n| json!({"type": "object", "required": ["kind"], "properties": {"kind": {"const": n}, format!("p{n}"): {}, "z": {"type": kind}}});
        json!({"oneOf": Vec::from_iter((0..600).map(option))}).to_string()
    };
    let project = Project::new().file("T/1.json", many("string")).file("T/2.json", many("integer"));
    let found = report(&project, "1", "2");
    assert_eq!(
        Vec::from_iter(changes(&found).iter().map(|change| &change["example"])),
        [&json!({"kind": 0, "z": 1})]
    );
}

#[test]
fn only_a_constant_that_names_its_version_may_follow_it() {
    let project = case("diff-hides-changed-constant");
    assert_has(
        &project.run("diff Hash@1 Hash@2").succeeds().stdout,
        &["major  algorithm  legal values added: sha2"],
    );
    let stamped = |version: &str, most| {
        json!({"properties": {"version": {"const": version}, "n": {"maximum": most}}, "required": ["version"]}).to_string()
    };
    let project =
        Project::new().file("T/1.0.json", stamped("1.0", 1)).file("T/1.1.json", stamped("1.1", 2));
    let found = report(&project, "1.0", "1.1");
    assert_eq!(
        Vec::from_iter(changes(&found).iter().map(|change| &change["example"])),
        [&json!({"version": "1.1", "n": 2})]
    );
}

fn series(limits: [u32; 3]) -> Project {
    let schema = |most| {
        json!({"type": "object", "properties": {"n": {"type": "integer", "maximum": most}}})
            .to_string()
    };
    (0..3).fold(Project::new(), |project, minor| {
        project.file(&format!("T/1.{minor}.0.json"), schema(limits[minor]))
    })
}

#[test]
fn a_proof_is_in_every_form_of_the_report() {
    let project = series([1, 2, 2]);
    assert_has(
        &project.run("diff T@1.0.0 T@1.1.0").succeeds().stdout,
        &[r#"valid only in 1.1.0: {"n":2}"#],
    );
    assert_has(
        &project.run("diff T@1.1.0 T@1.0.0 --format markdown").succeeds().stdout,
        &["<details>", r#"`{"n":2}`"#],
    );
    let page = project.build().page("types/T/changes.html");
    assert_eq!(page.text("details.proof"), r#"Valid only after{ "n": 2 }"#);
}

#[test]
fn the_gate_fails_on_the_kinds_that_it_is_given() {
    let project = series([3, 2, 2]);
    for (arguments, status) in [
        ("T@1.0.0 T@1.1.0", 0),
        ("T@1.0.0 T@1.1.0 --fail-on major,minor,undecided", 0),
        ("T@1.0.0 T@1.1.0 --fail-on producers", 1),
        ("T@1.1.0 T@1.0.0 --fail-on producers", 0),
        ("T@1.1.0 T@1.0.0 --fail-on minor", 1),
        ("T@1.1.0 T@1.2.0 --fail-on producers", 0),
        ("T@1.1.0 T@1.2.0 --fail-on producers --transitive", 1),
        ("T@1.1.0 T@1.2.0 --fail-on all", 2),
    ] {
        project.run(&format!("diff {arguments}")).exits(status);
    }
    let project = project.file("site.toml", "[diff]\nfail_on = ['producers']\ntransitive = true");
    project.run("diff T@1.1.0 T@1.2.0").exits(1).says(&["Failed on 1 change"]);
    project.run("diff T@1.1.0 T@1.2.0 --fail-on major").succeeds();
    let project = project.edit("T/1.2.0.json", r#""maximum""#, r#""format":"int64","maximum""#);
    project.run("diff T@1.1.0 T@1.2.0 --fail-on undecided").exits(1);
}

#[test]
fn fields_may_move_between_branches_and_patterns_may_be_respelt() {
    let text = json!({"type": "string"});
    let map = |pattern: &str| json!({"type": "object", "patternProperties": {pattern: text}, "additionalProperties": false});
    let verdict = |old: &Value, new: &Value| {
        let project =
            Project::new().file("T/1.json", old.to_string()).file("T/2.json", new.to_string());
        let each = |change: &Value| {
            format!("{} {} {}", change["step"], change["breaks_producers"], change["valid_in"])
                .replace('"', "")
        };
        changes(&report(&project, "1", "2")).iter().map(each).collect::<Vec<_>>()
    };
    let dependent =
        json!({"type": "object", "dependentSchemas": {"a": {"properties": {"b": text}}}});
    let conditional =
        json!({"type": "object", "if": {"required": ["a"]}, "then": {"properties": {"b": text}}});
    assert_eq!(verdict(&dependent, &conditional), [""; 0]);
    assert_eq!(verdict(&map("^[0-9]+$"), &map(r"^\d+$")), [""; 0]);
    assert_eq!(verdict(&map("^[a-z]+$"), &map("^[a-z0-9]+$"))[0], "major false new");
    assert_eq!(verdict(&map("^[a-z0-9]+$"), &map("^[a-z]+$")), ["patch true old"]);
}

#[test]
fn a_condition_that_evaluates_more_fields_lets_them_in() {
    let schema = |required: &[&str]| {
        let option = |tag, required: &[&str]| json!({"type": "object", "required": required, "properties": {"a": {"const": tag}, "b": {}}, "additionalProperties": false});
        json!({"type": "object", "if": {"oneOf": [option("x", &["a"]), option("y", required)]}, "unevaluatedProperties": false}).to_string()
    };
    let project = Project::new().file("T/1.json", schema(&["a"])).file("T/2.json", schema(&[]));
    let found = report(&project, "1", "2");
    assert!(
        changes(&found)
            .iter()
            .any(|change| change["step"] == "major" || change["kind"] == "undecided"),
        "{found}"
    );
}

#[test]
fn plain_numbers_are_one_series_and_majors_are_not() {
    for (versions, status) in [(["v1", "v2", "v3"], 1), (["1.0.0", "2.0.0", "2.1.0"], 0)] {
        let mut project = Project::new();
        for (version, most) in versions.into_iter().zip([3, 2, 2]) {
            let schema = json!({"properties": {"n": {"maximum": most}}});
            project = project.file(&format!("T/{version}.json"), schema.to_string());
        }
        let command = format!("diff T@{} latest --fail-on producers --transitive", versions[1]);
        project.run(&command).exits(status);
    }
}

#[test]
fn an_object_that_becomes_nullable_is_not_hidden_by_a_field_that_does() {
    let schema = |types: Value| {
        let outer = json!({"type": types, "properties": {"inner": {"type": types}}});
        json!({"type": "object", "properties": {"outer": outer}}).to_string()
    };
    let project = Project::new()
        .file("T/1.json", schema(json!("object")))
        .file("T/2.json", schema(json!(["object", "null"])));
    let found = report(&project, "1", "2");
    let paths = Vec::from_iter(changes(&found).iter().map(|change| &change["path"]));
    assert_eq!(paths, ["outer.inner", "outer"]);
}

#[test]
fn a_list_that_is_cut_counts_the_rest_and_keeps_its_verdicts() {
    let schema = |count: usize, format: &str| {
        let mut fields = json!({"code": {"type": "string", "format": format}});
        for index in 0..count {
            fields[format!("f{index}")] = json!({});
        }
        json!({"type": "object", "properties": fields}).to_string()
    };
    let project =
        Project::new().file("T/1.json", schema(0, "iban")).file("T/2.json", schema(2010, "bic"));
    let run = project.run("diff T@1 T@2 --fail-on undecided").exits(1);
    assert_has(&run.stdout, &["at least 9 more such changes are not listed"]);
}

#[test]
fn what_no_validator_reads_is_listed_too() {
    let described =
        |text: &str| json!({"oneOf": [{"const": 1, "description": text}, {"const": 2}]});
    for (old, new, kind) in [
        (described("One."), described("The first."), "documentation"),
        (json!({"_enum": ["a"]}), json!({"_enum": ["b"]}), "annotation"),
        (json!({"_unit": "m"}), json!({"_unit": "km"}), "annotation"),
        (json!({"discriminator": "a"}), json!({"discriminator": "b"}), "undecided"),
    ] {
        let project = Project::new()
            .file("T/1.json", json!({"type": "object", "properties": {"n": old}}).to_string())
            .file("T/2.json", json!({"type": "object", "properties": {"n": new}}).to_string());
        let found = report(&project, "1", "2");
        assert_eq!(Vec::from_iter(changes(&found).iter().map(|change| &change["kind"])), [kind]);
    }
}

#[test]
fn a_report_for_a_pull_request_fits_into_a_summary_and_counts_the_rest() {
    let long_name = "f".repeat(6000);
    let mut project = Project::new();
    let mut editions = [json!({}), json!({})];
    for index in 0..200 {
        // The last type alone loses a field, and the others gain one.
        let mut versions = [json!({}), json!({&long_name: {}})];
        if index == 199 {
            versions.reverse();
        }
        for (major, fields) in versions.iter().enumerate() {
            let definition = json!({"_abbrev": format!("T{index}"), "properties": fields});
            project = project
                .file(&format!("definitions/T{index:03}/{major}.0.0.json"), definition.to_string());
            editions[major][format!("T{index:03}")] = json!(format!("{major}.0.0"));
        }
    }
    let manifest = json!([
        {"name": "A", "tag": "a", "events": editions[0]},
        {"name": "B", "tag": "b", "events": editions[1]},
    ]);
    let project = project.file("event_manifest.yml", manifest.to_string());

    let run = project.run("diff a b --format markdown --fail-on major");
    let report = run.exits(1).says(&["[[diff.accept]]"]).stdout;
    assert!(report.len() < 1 << 20, "{} bytes", report.len());
    assert_eq!(report.lines().next(), Some("**A major change in all.** Failed on 1 change."));
    let shown_count = report.matches("\n### ").count();
    assert_has(&report[..400], &[&format!("in {} of 200 sections", 200 - shown_count), "### T199"]);
}
