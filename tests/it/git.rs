//! `diff --base`.

use std::process::Command;

use crate::support::{Project, Run, assert_has, event};

pub(crate) fn git(project: &Project, arguments: &str) {
    let mut command = Command::new("git");
    command.current_dir(project.path("")).args([
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
    ]);
    command.args(["-c", "commit.gpgsign=false"]).args(arguments.split(' '));
    Run::of(command, b"").succeeds();
}

pub(crate) fn commit(project: &Project) {
    for arguments in
        ["init --initial-branch main", "add --all", "commit --allow-empty --message next"]
    {
        git(project, arguments);
    }
}

#[test]
#[ignore = "needs git"]
fn a_branch_may_add_and_reword_but_not_change_what_is_released() {
    let project = Project::small();
    commit(&project);
    let project = project
        .define("OrderPlaced/1.0.0", &event("OP", "{sku: {type: string, _docs: Words}}", "{}"))
        .define("OrderPlaced/1.1.0", &event("OP", "{sku: {type: string}, gift: {}}", "{}"));
    let report = project.run("diff --base main").succeeds().stdout;
    assert_has(
        &report,
        &[
            "Reworded: data.sku",
            "### OrderPlaced 1.0.0 → 1.1.0 (minor)",
            "| minor | `data.gift` | field added |",
        ],
    );

    project.write(
        "definitions/Meta/1.0.0.yml",
        project.read("definitions/Meta/1.0.0.yml") + "  time: {}\n",
    );
    let run = project.run("diff --base main").exits(1).says(&[
        "[changed-version]",
        "OrderShipped@1.0.0",
        "meta.time",
    ]);
    assert_has(&run.stdout, &["[!CAUTION]"]);

    git(&project, "checkout definitions/Meta");
    std::fs::remove_dir_all(project.path("definitions/OrderShipped")).unwrap();
    project.run("diff --base main").exits(1).says(&["has been removed"]);
    project.run("diff --base nope").exits(2).says(&["git does not know `nope`"]);
}

#[test]
#[ignore = "needs git"]
fn the_base_is_where_the_branch_left_it_and_may_lack_the_project() {
    let project = Project::new();
    commit(&project);
    git(&project, "branch early");
    let project = project.file("sub/definitions/Later/1.0.0.yml", "{}");
    commit(&project);
    git(&project, "checkout early");
    let report = project
        .file("sub/definitions/A/1.0.0.yml", "{}")
        .run("diff --base main --root sub --format json")
        .succeeds()
        .json();
    assert_eq!(report["changes"].as_array().unwrap().len(), 1);
    assert_eq!(report["changes"][0]["kind"], "type-added");
}

fn committed(case: &str) -> Project {
    let project = Project::case(&format!("diff/{case}"));
    commit(&project);
    project
}

#[test]
#[ignore = "needs git"]
fn a_released_version_is_followed_through_moves_namesakes_and_recursion() {
    let moved = committed("base-moved-project");
    git(&moved, "mv old api");
    let moved = moved.edit("api/T/1.0.0.json", "string", "integer");
    moved.run("diff --base main --root api").exits(1).says(&["[changed-version]"]);
    let moved = moved.file("new/U/1.0.0.json", r#"{"type": "object"}"#);
    moved.run("diff --base main --root new").succeeds().says(&["no definitions in this folder"]);

    let namesakes = committed("base-namesake-removed");
    git(&namesakes, "rm -r users");
    let run = namesakes.run("diff --base main").exits(1).says(&["users/Created/1.0.0.json"]);
    assert!(!run.stderr.contains("billing"), "{}", run.stderr);

    let ring = committed("recursion-hides-change").edit("common/org.json", "string", "integer");
    assert_has(
        &ring.run("diff --base main").exits(1).stdout,
        &["| major | `firm.team.code`", "| major | `person.firm.team.code`"],
    );
}

#[test]
#[ignore = "needs git"]
fn the_gate_guards_a_folder_without_versions() {
    let project = committed("base-unversioned-never-fails");
    let project = project.edit("user.json", r#""name""#, r#""age": {"type": "integer"}, "name""#);
    project.run("diff --base main --fail-on major,producers,undecided").succeeds();
    git(&project, "rm order.json");
    project.run("diff --base main").succeeds();
    project.run("diff --base main --fail-on major").exits(1);
}

#[test]
#[ignore = "needs git"]
fn says_why_a_change_is_not_judged() {
    let schema =
        |ty: &str| format!(r#"{{"properties": {{"id": {{"type": "{ty}"}}}}, "type": "object"}}"#);
    let project = Project::new().file("order.v1.schema.json", schema("string"));
    commit(&project);
    project.write("order.v1.schema.json", schema("integer"));
    project.run("diff --base main").succeeds().says(&["a major change passes", "--fail-on major"]);
    project.run("diff --base main --fail-on major").exits(1);

    let project = Project::small().define("OrderPlaced/1.0.0", "x: [");
    commit(&project);
    let project = project.define("OrderPlaced/1.0.0", &event("OP", "{}", "{}"));
    project.run("diff --base main").says(&["OrderPlaced/1.0.0.yml` has errors in the base"]);
}

#[test]
#[ignore = "needs git"]
fn a_version_constant_in_one_type_does_not_excuse_the_same_edit_in_another() {
    let project = Project::new()
        .define("OrderPlaced/1.0.0", &with_schema_version("1.0.0"))
        .define("ParcelSent/3.0.0", &with_schema_version("1.0.0"));
    commit(&project);

    // Only in OrderPlaced does the constant spell out the version that it is in.
    let project = project
        .define("OrderPlaced/1.1.0", &with_schema_version("1.1.0"))
        .define("ParcelSent/3.0.1", &with_schema_version("1.1.0"));
    let expected = [
        "ParcelSent major meta.schemaVersion: legal values added: 1.1.0",
        "ParcelSent patch meta.schemaVersion: legal values removed: 1.0.0",
    ];
    let run = project.run("diff --base main --fail-on major --format json").exits(1);
    assert_eq!(changes_in(&run), expected);

    // The same edit to the released version is caught too.
    let [new, released] = ["3.0.1", "3.0.0"]
        .map(|version| project.path(&format!("definitions/ParcelSent/{version}.yml")));
    std::fs::rename(new, released).unwrap();
    let run = project.run("diff --base main --format json").exits(1).says(&["[changed-version]"]);
    assert_eq!(changes_in(&run), expected);
}

fn with_schema_version(version: &str) -> String {
    let meta = format!("{{type: object, properties: {{schemaVersion: {{const: '{version}'}}}}}}");
    format!("_description: An event.\ntype: object\nproperties:\n  meta: {meta}\n")
}

/// Returns each change in a JSON report as `type step path: message`.
fn changes_in(run: &Run) -> Vec<String> {
    let mut lines = Vec::new();
    for change in run.json()["changes"].as_array().unwrap() {
        let [name, step, path, message] =
            ["type", "step", "path", "message"].map(|key| change[key].as_str().unwrap());
        lines.push(format!("{name} {step} {path}: {message}"));
    }
    lines
}
