//! `--baseline`: only new findings fail.

use crate::support::{Project, event};

const CHECK: &str = "check --strict --baseline known.json";
const FILE: &str = "definitions/Old/1.0.0.yml";

fn with_old_fault() -> Project {
    let project = Project::small().define("Old/1.0.0", &event("O", "{a: {mexLength: 1}}", "{}"));
    project.run(&format!("{CHECK} --write-baseline")).succeeds().says(&["Wrote 1 finding"]);
    project
}

#[test]
fn an_old_finding_may_move_or_go_but_not_multiply() {
    let moved = with_old_fault().edit(FILE, "_abbrev", "# A line more.\n_abbrev");
    moved.run(CHECK).succeeds().says(&["Passed over 1 finding"]);
    moved.run("check --strict --root ../root --format json --baseline known.json").succeeds();
    let twice = moved.edit(FILE, "{a:", "{b: {mexLength: 1}, a:");
    assert_eq!(twice.run(&format!("{CHECK} --format json")).exits(1).findings().len(), 1);
    with_old_fault()
        .edit(FILE, "mexLength", "maxLength")
        .run(CHECK)
        .succeeds()
        .says(&["1 more did not come up"]);
}

#[test]
fn validate_shares_the_file() {
    let bad = |id| {
        format!(
            r#"{{"meta": {{"id": "{id}", "type": "OrderPlaced", "version": "1.0.0"}}, "data": {{"sku": 1}}}}"#
        )
    };
    let project = with_old_fault().file("log.jsonl", format!("{0}\n{0}\n", bad(1)));
    project
        .run("validate log.jsonl --baseline known.json --write-baseline")
        .succeeds()
        .says(&["Wrote 3 findings"]);
    project.run(CHECK).succeeds();
    project.write("log.jsonl", format!("{}\n{1}\n{1}\n", bad(2), bad(1)));
    let run =
        project.run("validate ./log.jsonl --strict --baseline known.json --format json").exits(1);
    assert_eq!(run.findings(), ["error schema ./log.jsonl:1"]);
}

#[test]
fn what_cannot_be_read_is_never_passed_over() {
    let project = with_old_fault().define("Broken/1.0.0", "a: [");
    let before = project.read("known.json");
    project.run(&format!("{CHECK} --write-baseline")).exits(1).says(&["was not written"]);
    assert_eq!(project.read("known.json"), before);
}

#[test]
fn a_file_that_is_no_baseline_is_refused_and_kept() {
    Project::small().run(CHECK).exits(2).says(&["--write-baseline"]);
    for (content, cause) in [
        (r#"{"mine": 1}"#, "is not a baseline"),
        (r#"{"eventbook_baseline": 2}"#, "newer eventbook"),
    ] {
        let project = Project::small().file("known.json", content);
        project.run(&format!("{CHECK} --write-baseline")).exits(2).says(&[cause]);
        assert_eq!(project.read("known.json"), content);
    }
}
