//! The shell steps of the workflow that `init` writes, and of our action, against local repositories.
//!
//! `cargo` only says how it is called.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::git::{commit, git};
use crate::support::{Project, Run, assert_has};

const PROGRAM: &str = env!("CARGO_BIN_EXE_eventbook");
const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

/// Bash in the project, with eventbook on the path and GitHub's variables.
pub(crate) fn shell(project: &Project, script: &str) -> Command {
    let mut bash = Command::new("bash");
    let script = format!("cargo() {{ echo cargo \"$@\"; }}\nexport -f cargo\n{script}");
    bash.current_dir(project.path("")).args(["-eo", "pipefail", "-c", &script]);
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    bash.env("PATH", path).envs([("GITHUB_BASE_REF", "main"), ("GITHUB_ACTION_PATH", REPOSITORY)]);
    bash.envs([("RUNNER_OS", "Linux"), ("RUNNER_ARCH", "X64")])
        .env("RUNNER_TEMP", project.path("../temp"));
    for name in ["GITHUB_OUTPUT", "GITHUB_PATH", "GITHUB_STEP_SUMMARY"] {
        bash.env(name, project.path(&format!("../{name}")));
    }
    bash
}

/// Runs the steps of the workflow as for a pull request from a fork, which gets no Actions variables.
pub(crate) fn run_steps(project: &Project) -> Vec<Run> {
    let workflow: Value =
        serde_yaml::from_str(&project.read(".github/workflows/pages.yml")).unwrap();
    let steps = workflow["jobs"]["build"]["steps"].as_array().unwrap().iter();
    let runs = steps.filter(|step| step["run"].is_string()).map(|step| {
        let mut bash = shell(project, step["run"].as_str().unwrap());
        for (name, written) in step["env"].as_object().into_iter().flatten() {
            let outputs =
                std::fs::read_to_string(project.path("../GITHUB_OUTPUT")).unwrap_or_default();
            bash.env(
                name,
                match written.as_str().unwrap() {
                    "${{ steps.eventbook.outputs.rev }}" => {
                        outputs.lines().last().unwrap_or_default().trim_start_matches("rev=")
                    }
                    "${{ steps.pages.outputs.base_url }}" => "https://example.com/repo",
                    variable if variable.starts_with("${{ vars.") => "",
                    text => text,
                },
            );
        }
        Run::of(bash, b"")
    });
    runs.collect()
}

#[test]
#[ignore = "needs git and bash"]
fn the_workflow_checks_and_builds_a_pull_request_from_a_fork() {
    let tool = Project::new();
    commit(&tool);
    // A clone has this too, and `git ls-remote` lists it beside `HEAD`.
    git(&tool, "update-ref refs/remotes/origin/HEAD HEAD");
    let url = format!("file://{}", tool.path("").display());
    for folder in [".", "protocol", "it's$x"] {
        let project = Project::new();
        commit(&project);
        project.run(&format!("init {folder} --install-from {url}")).succeeds();
        commit(&project);
        git(&project, "update-ref refs/remotes/origin/main HEAD");
        project.run(&format!("bump minor OP --root {folder}")).succeeds();
        let runs: Vec<_> = run_steps(&project).into_iter().map(Run::succeeds).collect();
        let head = tool.read(".git/refs/heads/main");
        assert_eq!(
            runs[1].stdout,
            format!("cargo install --locked --git {url} --rev {} eventbook\n", head.trim())
        );
        assert_has(&project.read("../GITHUB_STEP_SUMMARY"), &["OrderPlaced 1.0.0 → 1.1.0"]);
        assert_has(&project.read("public/sitemap.xml"), &["https://example.com/repo/index.html"]);
    }
}

#[test]
#[ignore = "needs bash"]
fn a_workflow_without_an_address_says_what_it_needs() {
    let project = Project::new();
    project.run("init").succeeds().says(&["--install-from"]);
    assert_has(&run_steps(&project).remove(0).exits(1).stdout, &["::error::Write the URL"]);
}

/// Runs the action's shell step at `place`, where the release's files are in `../release`.
fn action_step(project: &Project, place: usize) -> Run {
    let action: Value = serde_yaml::from_str(include_str!("../../action.yml")).unwrap();
    let mut bash = shell(project, action["runs"]["steps"][place]["run"].as_str().unwrap());
    bash.env("RELEASE", format!("file://{}", project.path("../release").display()));
    Run::of(bash, b"")
}

fn with_release() -> Project {
    let project = Project::new().file("eventbook", "a program");
    Run::of(
        shell(
            &project,
            "bash \"$GITHUB_ACTION_PATH/.github/setup.sh\" pack ./eventbook ../release",
        ),
        b"",
    )
    .succeeds();
    project
}

#[test]
#[ignore = "needs bash and curl"]
fn the_action_takes_a_released_binary_that_matches_its_checksum() {
    let project = with_release();
    action_step(&project, 0).succeeds();
    assert_eq!(project.read("../GITHUB_OUTPUT"), "found=true\n");
    assert_eq!(
        project.read(&format!("{}/eventbook", project.read("../GITHUB_PATH").trim())),
        "a program"
    );

    let project = with_release().file("../release/eventbook-Linux-X64.tar.gz", "something else");
    assert_has(&action_step(&project, 0).exits(1).stdout, &["does not match its checksum"]);
}

#[test]
#[ignore = "needs bash and curl"]
fn without_a_release_the_action_compiles_under_a_key_for_its_source() {
    let project = Project::new();
    action_step(&project, 0).succeeds();
    assert_eq!(project.read("../GITHUB_OUTPUT").trim().strip_prefix("source=").unwrap().len(), 32);
    let root = project.read("../GITHUB_PATH").replace("/bin\n", "\n");
    assert_eq!(
        action_step(&project, 2).succeeds().stdout,
        format!("cargo install --locked --path {REPOSITORY} --root {root}")
    );
}
