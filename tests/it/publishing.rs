//! A project on GitHub, in a folder of its repository, and on a disk that ignores letter case.

use crate::support::{Project, Run, assert_has, eventbook};

fn in_sub_folder() -> Project {
    Project::case("publishing/project-in-sub-folder").file(".git/HEAD", "")
}

#[test]
fn each_annotation_has_its_place_in_its_text() {
    let run =
        Project::case("publishing/github-log-loses-places").run("check --format github").exits(1);
    assert_eq!(run.stdout.lines().count(), 11);
    assert!(run.stdout.ends_with("%0Aat T11.json:1\n"), "{}", run.stdout);
}

#[test]
fn annotations_name_files_from_the_top_of_the_repository() {
    let project =
        in_sub_folder().file("protocol/Bad.json", r#"{"type": "object", "mexLength": 1}"#);
    let from_inside = Run::of(eventbook(&project.path("protocol"), "check --format github"), b"");
    assert_has(&from_inside.stdout, &["file=protocol/Bad.json,"]);
    assert_eq!(project.run("check --format github --root protocol").stdout, from_inside.stdout);
}

#[test]
fn edit_links_have_the_folder() {
    for (setting, path) in [
        ("", "main/protocol"),
        ("branch = 'main/protocol'", "main/protocol"),
        ("repository_folder = ''", "main"),
    ] {
        let project = in_sub_folder().edit(
            "protocol/site.toml",
            "repository",
            &format!("{setting}\nrepository"),
        );
        project.run("build --root protocol").succeeds();
        assert_has(
            &project.read("protocol/public/types/Order/index.html"),
            &[&format!("github.com/o/r/edit/{path}/Order.json")],
        );
    }
}

#[test]
fn init_puts_the_workflow_where_github_looks() {
    let project = in_sub_folder();
    project.run("init protocol").succeeds().says(&["Wrote ../.github/workflows/pages.yml"]);
    let actions = [
        "checkout@v7",
        "configure-pages@v6",
        "upload-pages-artifact@v5",
        "deploy-pages@v5",
        "actions/cache@",
    ];
    assert_has(
        &project.read(".github/workflows/pages.yml"),
        &[&actions[..], &["build --root protocol"]].concat(),
    );
    assert!(!project.path("protocol/.github").exists());
}

#[test]
fn an_address_that_cannot_be_written_is_refused() {
    let project = Project::new();
    for url in ["somewhere", "https://me:secret@example.com/e.git", "https://example.com/${{x}}"] {
        project.run(&format!("init --install-from {url}")).exits(2);
    }
    for _ in 0..2 {
        project.run("init --install-from https://example.com/e.git").succeeds();
    }
    project
        .run("init --install-from https://example.com/other.git")
        .exits(2)
        .says(&["is there already"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a C compiler"]
fn a_name_may_change_its_case_on_a_disk_that_ignores_it() {
    let project = Project::case("publishing/case-only-rename-breaks-rebuild");
    let mut compiler = std::process::Command::new("cc");
    compiler
        .current_dir(project.path(""))
        .args("-std=gnu11 -shared -fPIC -o ../fold.so fold.c -ldl".split(' '));
    Run::of(compiler, b"").succeeds();
    let build = || {
        let mut command = eventbook(&project.path(""), "build --definitions schemas");
        command.env("LD_PRELOAD", project.path("../fold.so"));
        Run::of(command, b"").succeeds();
    };
    build();
    std::fs::rename(project.path("schemas/ApiKey.json"), project.path("schemas/APIKey.json"))
        .unwrap();
    build();
    let manifest: serde_json::Value =
        serde_json::from_str(&project.read("public/.eventbook-manifest.json")).unwrap();
    assert!(manifest["files"]["types/APIKey/index.html"].is_string());
    for name in manifest["files"].as_object().unwrap().keys() {
        assert!(project.path(&format!("public/{}", name.to_lowercase())).is_file(), "{name}");
    }
}
