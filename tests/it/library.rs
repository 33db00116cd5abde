//! The library gives the answers that the commands give.

use eventbook::{
    Diff, DiffOptions, Error, ExportOptions, FailOn, Options, Step, ValidateOptions, Validation,
};
use serde_json::{Value, json};

use crate::git::commit;
use crate::support::{Project, event};

fn load(project: &Project) -> eventbook::Project {
    eventbook::Project::load(&Options::new(project.path(""))).unwrap()
}

/// Returns the exit status that a command has with this verdict.
fn status(passes: bool) -> i32 {
    if passes { 0 } else { 1 }
}

/// Runs `eventbook diff` with `arguments`, and the library with `options`. Asserts that both give
/// the same verdict and the same reports, and returns the library's answer.
#[track_caller]
fn diff_both_ways(project: &Project, arguments: &str, options: DiffOptions) -> Diff {
    let diff = load(project).diff(&options).unwrap();

    let reports =
        [("text", diff.to_text()), ("markdown", diff.to_markdown()), ("json", diff.to_json())];
    for (format, report) in reports {
        let run = project.run(&format!("diff {arguments} --format {format}"));
        assert_eq!(run.exits(status(diff.passes())).stdout, report);
    }

    // The accessors say what the JSON says.
    let report: Value = serde_json::from_str(&diff.to_json()).unwrap();
    let entries = report["changes"].as_array().unwrap();
    assert_eq!(report["step"], json!(diff.step()));
    assert_eq!(entries.len(), diff.changes().len());
    assert!(!entries.is_empty());
    for (entry, change) in entries.iter().zip(diff.changes()) {
        assert_eq!(entry["type"], change.name());
        assert_eq!(entry["from"], json!(change.old_version()));
        assert_eq!(entry["to"], json!(change.new_version()));
        assert_eq!(entry["path"], change.path());
        assert_eq!(entry["kind"], change.kind());
        assert_eq!(entry["step"], json!(change.step()));
        assert_eq!(entry["message"], change.message());
        assert_eq!(entry["breaks_producers"], change.breaks_producers());
    }
    diff
}

/// `OrderPlaced` 1.1.0 adds the field `gift`, and 1.2.0 removes `sku`.
fn three_versions() -> Project {
    Project::small()
        .define("OrderPlaced/1.1.0", &event("OP", "{sku: {type: string}, gift: {}}", "{}"))
        .define("OrderPlaced/1.2.0", &event("OP", "{gift: {}}", "{}"))
}

#[test]
fn the_gate_between_two_versions_is_that_of_the_command() {
    let project = three_versions();
    let options = DiffOptions::between("OP@1.0.0", "OP@1.1.0");

    let ungated = diff_both_ways(&project, "OP@1.0.0 OP@1.1.0", options.clone());
    assert!(ungated.passes());
    assert_eq!(ungated.step(), Step::Minor);

    let lenient = options.clone().fail_on([FailOn::Major, FailOn::Undecided]);
    assert!(
        diff_both_ways(&project, "OP@1.0.0 OP@1.1.0 --fail-on major,undecided", lenient).passes()
    );

    let strict = options.fail_on([FailOn::Minor]);
    let failed = diff_both_ways(&project, "OP@1.0.0 OP@1.1.0 --fail-on minor", strict);
    assert!(!failed.passes() && failed.changes()[0].fails_gate());
    assert_eq!(failed.changes()[0].path(), "data.gift");
}

#[test]
fn the_settings_of_the_gate_come_from_site_toml_unless_they_are_given() {
    let project =
        three_versions().file("site.toml", "[diff]\nfail_on = ['major']\ntransitive = true");
    let options = DiffOptions::between("OP@1.1.0", "latest");

    let by_default = diff_both_ways(&project, "OP@1.1.0 latest", options.clone());
    assert!(!by_default.passes());
    assert!(by_default.changes().iter().any(|change| change.old_version() == Some("1.0.0")));

    let overridden = load(&project).diff(&options.fail_on([]).transitive(false)).unwrap();
    assert!(overridden.passes());
    assert_eq!(overridden.changes().len(), 1);
}

#[test]
fn editions_are_compared_as_by_the_command() {
    let manifest = "- {name: One, tag: one, events: {OrderPlaced: 1.0.0}}\n\
        - {name: Two, tag: two, events: {OrderPlaced: 1.2.0, OrderShipped: 1.0.0}}\n";
    let project = three_versions().file("event_manifest.yml", manifest);

    let options = DiffOptions::between("one", "two").fail_on([FailOn::Major]);
    let diff = diff_both_ways(&project, "one two --fail-on major", options);
    assert!(!diff.passes());

    let added = diff.changes().iter().find(|change| change.kind() == "type-added").unwrap();
    assert_eq!((added.name(), added.old_version()), ("OrderShipped", None));
    assert!(!added.fails_gate());
}

#[test]
fn services_are_compared_as_by_the_command() {
    fn document(version: &str, channel: &str) -> String {
        format!(
            "asyncapi: 2.6.0\ninfo: {{title: Shop, version: {version}}}\n\
             channels: {{{channel}: {{subscribe: {{message: {{name: M, payload: {{type: string}}}}}}}}}}"
        )
    }
    let project = Project::new()
        .file("one.yaml", document("1.0.0", "old"))
        .file("two.yaml", document("2.0.0", "new"));

    let options = DiffOptions::between("Shop@1.0.0", "latest").fail_on([FailOn::Major]);
    let diff = diff_both_ways(&project, "Shop@1.0.0 latest --fail-on major", options);
    assert!(!diff.passes());
    assert!(diff.changes().iter().any(|change| change.kind() == "channel-removed"));
}

#[test]
#[ignore = "needs git"]
fn the_gate_against_a_base_is_that_of_the_command() {
    let project = Project::small().define("Draft/1.0.0", "a: [");
    commit(&project);
    let options = DiffOptions::against_base("main");

    // A branch may add a version, and correct a file that did not parse.
    let project = project
        .define("Draft/1.0.0", "{}")
        .define("OrderPlaced/1.1.0", &event("OP", "{sku: {type: string}, gift: {}}", "{}"));
    let added = diff_both_ways(&project, "--base main", options.clone());
    assert!(added.passes() && added.findings().is_empty());
    assert_eq!(added.broken_base_files(), ["definitions/Draft/1.0.0.yml"]);

    // An edit to a released version fails, though no change is of a kind that is set to fail.
    let project = project.edit("definitions/OrderPlaced/1.0.0.yml", "string", "integer");
    let edited = diff_both_ways(&project, "--base main", options.clone());
    assert!(!edited.passes());
    assert!(!edited.changes().iter().any(|change| change.fails_gate()));
    assert_eq!(edited.findings()[0].code(), "changed-version");
    assert_eq!(edited.findings()[0].file(), Some("definitions/OrderPlaced/1.0.0.yml"));

    let project = project.file("site.toml", "[checks]\nchanged-version = 'warning'");
    assert!(diff_both_ways(&project, "--base main", options).passes());
}

/// Runs `eventbook validate events.json` with `flags`, and the library with `options` on the same
/// events. Asserts that both give the same verdict and findings, and returns the library's answer.
#[track_caller]
fn validate_both_ways(project: &Project, flags: &str, options: ValidateOptions) -> Validation {
    let options = options.json("events.json", project.read("events.json"));
    let validation = load(project).validate(&options).unwrap();

    let run = project.run(&format!("validate events.json {flags} --format json"));
    let run = run.exits(status(validation.passes()));
    assert_eq!(run.json()["events"], validation.event_count());

    let mut findings = Vec::new();
    for finding in validation.findings() {
        let severity = json!(finding.severity());
        let severity = severity.as_str().unwrap();
        let file = finding.file().unwrap();
        findings.push(format!("{severity} {} {file}:{}", finding.code(), json!(finding.line())));
    }
    assert_eq!(run.findings(), findings);
    validation
}

fn order_placed(id: &str, sku: Value) -> Value {
    json!({"meta": {"id": id, "type": "OrderPlaced", "version": "1.0.0"}, "data": {"sku": sku}})
}

#[test]
fn the_verdict_on_events_is_that_of_the_command() {
    let valid = order_placed("a", json!("pen"));
    let invalid = order_placed("b", json!(7));

    let project = Project::small().file("events.json", valid.to_string());
    assert!(validate_both_ways(&project, "", ValidateOptions::new()).passes());

    let as_other_type = ValidateOptions::new().type_name("OrderShipped");
    assert!(!validate_both_ways(&project, "--type OrderShipped", as_other_type).passes());

    let project = project.file("events.json", format!("{valid}\n{invalid}\n"));
    let validation = validate_both_ways(&project, "", ValidateOptions::new());
    assert!(!validation.passes());
    assert_eq!(validation.event_count(), 2);
    assert_eq!(validation.findings()[0].event_id(), Some("b"));
    assert_eq!(validation.findings()[0].event_pointer(), Some("/data/sku"));

    let from_disk =
        load(&project).validate(&ValidateOptions::new().path(project.path("events.json")));
    assert_eq!(from_disk.unwrap().findings().len(), 1);
}

#[test]
fn a_warning_about_events_fails_only_if_it_is_asked_to() {
    let project = Project::small()
        .edit("definitions/OrderPlaced/1.0.0.yml", "_links", "deprecated: true\n_links")
        .file("events.json", order_placed("a", json!("pen")).to_string());

    let lenient = validate_both_ways(&project, "", ValidateOptions::new());
    assert!(lenient.passes());
    assert_eq!(lenient.findings()[0].code(), "deprecated-event");

    assert!(
        !validate_both_ways(&project, "--strict", ValidateOptions::new().strict(true)).passes()
    );

    let project = project.file("site.toml", "[checks]\ndeprecated-event = 'error'");
    assert!(!validate_both_ways(&project, "", ValidateOptions::new()).passes());
}

#[test]
fn a_request_that_cannot_be_answered_is_an_error_and_not_a_verdict() {
    let files = Project::small();
    let project = load(&files);

    let error = project.diff(&DiffOptions::between("OP@9.0.0", "latest")).unwrap_err();
    assert!(matches!(error, Error::Usage(_)));
    files.run("diff OP@9.0.0 latest").exits(2).says(&[&error.to_string()]);

    let no_input = project.validate(&ValidateOptions::new());
    assert!(matches!(no_input, Err(Error::Usage(_))));

    let missing_file = project.validate(&ValidateOptions::new().path(files.path("missing.json")));
    assert!(matches!(missing_file, Err(Error::Io { .. })));
}

#[test]
fn an_export_has_the_files_and_the_lock_that_the_command_writes() {
    let project = Project::small();
    let options = ExportOptions::new(["typescript", "protobuf"], project.path("../out"));
    let loaded = load(&project);

    let export = loaded.export(&options).unwrap();
    let paths: Vec<&str> = export.files().iter().map(|(path, _)| path).collect();
    assert_eq!(paths, ["protobuf/schema.proto", "typescript/index.ts"]);
    assert!(!export.is_up_to_date().unwrap());
    assert!(!project.path("../out").exists() && !project.path("protobuf.lock.json").exists());

    export.write().unwrap();
    project.run("export typescript protobuf --out ../out --check").succeeds();
    assert!(loaded.export(&options).unwrap().is_up_to_date().unwrap());
}

#[test]
fn an_export_replaces_and_removes_files_only_when_it_is_told_to() {
    let project = Project::small();
    project.run("export markdown --out ../out").succeeds();
    project.write("../out/Gone.md", project.read("../out/OrderPlaced.md"));
    project.write("../out/README.md", "mine");
    let loaded = load(&project);
    let options = ExportOptions::new(["markdown"], project.path("../out"));

    assert!(loaded.export(&options).unwrap().write().is_err());
    assert_eq!(project.read("../out/README.md"), "mine");

    loaded.export(&options.clone().force(true)).unwrap().write().unwrap();
    assert!(project.path("../out/Gone.md").exists());

    loaded.export(&options.prune(true)).unwrap().write().unwrap();
    assert!(!project.path("../out/Gone.md").exists());
}

#[test]
fn an_export_that_cannot_be_made_is_an_error() {
    let project = Project::example("hard");
    let java = ExportOptions::new(["java"], project.path("../out"));
    assert!(!load(&project).export(&java).unwrap().warnings().is_empty());

    for options in [
        ExportOptions::new(["jav"], "out"),
        ExportOptions::new([""; 0], "out"),
        java.clone().edition("nowhere"),
    ] {
        assert!(matches!(load(&project).export(&options), Err(Error::Usage(_))), "{options:?}");
    }

    let strict = project.file("site.toml", "[checks]\nlossy-export = 'error'");
    assert!(matches!(load(&strict).export(&java), Err(Error::Input(_))));
}
