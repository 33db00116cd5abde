use crate::support::{Project, Run, eventbook};

#[test]
fn changes_only_the_version_and_the_history() {
    for (extension, before, after) in [
        (
            "yml",
            "# Ours\n_version: '1.2.3' # now\n_history:\n    # Newest first\n    -   version: 1.2.3\n\ntitle:   x\n",
            "# Ours\n_version: '1.3.0' # now\n_history:\n    # Newest first\n    -   version: 1.3.0\n        changes: \"New: one\"\n    -   version: 1.2.3\n\ntitle:   x\n",
        ),
        (
            "yaml",
            "_history:\n- version: 1.0.0\n- version: 1.2.3\n  changes: |\n    Text\n\n# Next\ntitle: x",
            "_history:\n- version: 1.0.0\n- version: 1.2.3\n  changes: |\n    Text\n- version: 1.3.0\n  changes: \"New: one\"\n\n# Next\ntitle: x",
        ),
        (
            "yml",
            "\u{feff}$id: a/1.2.3\r\ntitle: x\r\n...\r\n",
            "\u{feff}$id: a/1.3.0\r\ntitle: x\r\n_history:\r\n  - version: 1.3.0\r\n    changes: \"New: one\"\r\n...\r\n",
        ),
        (
            "yml",
            "_history: []\ntitle: x",
            "_history:\n  - version: 1.3.0\n    changes: \"New: one\"\ntitle: x",
        ),
        (
            "json",
            "{\"_version\": \"1.2.3\", \"_history\": [\n\t{\"version\": \"1.2.3\"}\n]}",
            "{\"_version\": \"1.3.0\", \"_history\": [\n\t{\"version\": \"1.3.0\", \"changes\": \"New: one\"},\n\t{\"version\": \"1.2.3\"}\n]}",
        ),
    ] {
        let project = Project::new().file(&format!("definitions/A/1.2.3.{extension}"), before);
        let mut command = eventbook(&project.path(""), "bump minor a --history-entry");
        command.arg("New: one");
        Run::of(command, b"").succeeds();
        assert_eq!(project.read(&format!("definitions/A/1.3.0.{extension}")), after);
        assert_eq!(project.read(&format!("definitions/A/1.2.3.{extension}")), before);
    }
}

#[test]
fn takes_a_glob_and_each_size_of_step() {
    let project = Project::small();
    let bump = |arguments: &str| {
        project.run(&format!("bump {arguments}")).succeeds().stdout.replace('\\', "/")
    };
    assert_eq!(
        bump("patch Order*"),
        "definitions/OrderPlaced/1.0.1.yml\ndefinitions/OrderShipped/1.0.1.yml\n"
    );
    assert_eq!(bump("major op"), "definitions/OrderPlaced/2.0.0.yml\n");
    project.run("check --strict").succeeds();
    project.run("bump major Nothing*").exits(2);
}

#[test]
fn writes_nothing_if_anything_is_in_the_way() {
    let project = Project::small().file("definitions/OrderShipped/1.1.0.yml/keep", "");
    project.run("bump minor Order*").exits(2).says(&["is there already"]);
    assert!(!project.path("definitions/OrderPlaced/1.1.0.yml").exists());
}

#[test]
fn warns_that_a_history_would_move_the_page_of_a_plain_schema() {
    let schema = r#"{"type": "object", "properties": {"id": {}}}"#;
    let project = Project::new().file("schemas/order/1.0.0.json", schema);
    project.run("bump minor order --history-entry New").succeeds().says(&["moves its page"]);
    project.write("site.toml", "dialect = \"json-schema\"");
    assert!(project.build().files.contains_key("types/order/index.html"));
}
