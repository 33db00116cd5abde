//! The commands of `docs/tutorial.md`, in order.
#![cfg(unix)]

use crate::support::{Project, Run, assert_has};
use crate::workflows::{run_steps, shell};

/// Returns the content of each fenced block of this language.
fn code_blocks<'a>(markdown: &'a str, language: &str) -> Vec<&'a str> {
    let opening = format!("```{language}\n");
    markdown.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
}

#[test]
#[ignore = "needs git and bash"]
fn every_command_does_what_the_tutorial_says() {
    let project = Project::new();
    let tutorial = include_str!("../../docs/tutorial.md");
    let mut script = "git init --quiet --bare ../remote\n".to_owned();
    let commands = code_blocks(tutorial, "sh");
    assert_eq!(commands.len(), 10);
    for block in commands {
        for line in block.lines() {
            script += &match line.split_once("# exits with 1") {
                Some((command, _)) => {
                    format!("status=0; {command} || status=$?; test $status = 1\n")
                }
                // It would not end by itself. `serve.rs` has its tests.
                None if line.starts_with("eventbook serve") => continue,
                None => format!("{line}\n"),
            };
        }
    }
    let mut bash = shell(&project, &script);
    bash.env("YOUR_REPOSITORY", project.path("../remote"));
    bash.env("EVENTBOOK_REPOSITORY", format!("file://{}", project.path("../remote").display()));
    for role in ["AUTHOR", "COMMITTER"] {
        bash.env(format!("GIT_{role}_NAME"), "Test")
            .env(format!("GIT_{role}_EMAIL"), "test@example.com");
    }
    let run = Run::of(bash, b"").succeeds();
    let printed = run.stdout + &run.stderr;
    let outputs = code_blocks(tutorial, "text");
    assert_eq!(outputs.len(), 3);
    for shown in outputs {
        assert_has(&printed, &Vec::from_iter(shown.lines().map(str::trim)));
    }

    let pull_request = Project::copy_of(&project.path("shop-events"));
    let statuses: Vec<_> = run_steps(&pull_request).iter().map(|run| run.status.unwrap()).collect();
    assert_eq!(statuses, [0; 5]);
    assert_has(&pull_request.read("../GITHUB_STEP_SUMMARY"), &["OrderCancelled 1.0.0 → 2.0.0"]);
}
