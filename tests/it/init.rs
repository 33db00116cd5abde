use crate::support::{Project, assert_has};

#[test]
fn a_new_project_can_be_checked_bumped_and_built() {
    let project = Project::new();
    project.run("init").succeeds();
    for command in
        ["check --strict", "validate examples --strict", "bump minor os", "check --strict"]
    {
        project.run(command).succeeds();
    }
    assert_has(
        &project.build().crawl().event("OrderShipped").text("main"),
        &["Version 1.1.0", "ORDER", "EXPRESS"],
    );
}

#[test]
fn keeps_what_is_there() {
    let project =
        Project::new().file("sub/site.toml", "# mine").file("sub/definitions/A/1.0.0.yml", "{}");
    project
        .run("init sub")
        .succeeds()
        .says(&["Kept site.toml", "Wrote .github/workflows/pages.yml"]);
    assert_eq!(project.read("sub/site.toml"), "# mine");
    assert!(!project.path("sub/definitions/OrderPlaced").exists());
}

#[test]
fn the_editors_schema_is_wired_up_and_tells_right_from_wrong() {
    let project = Project::new();
    project.run("init").succeeds();
    let yaml = project.read("definitions/OrderShipped/1.0.0.yml");
    let relative =
        yaml.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=").unwrap();
    let schema =
        serde_json::from_str(&project.read(&format!("definitions/OrderShipped/{relative}")))
            .unwrap();
    let is_valid = |yaml: &str| jsonschema::is_valid(&schema, &serde_yaml::from_str(yaml).unwrap());
    assert!(is_valid(&yaml));
    assert!(!is_valid(&yaml.replace("targets:", "tragets:")));
}

#[test]
fn every_command_has_an_example_and_completions() {
    let project = Project::new();
    let (help, completions) =
        (project.run("--help").stdout, project.run("completions bash").succeeds().stdout);
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.len() >= 10);
    for command in commands.into_iter().filter(|name| !["help", ""].contains(name)) {
        assert_has(
            &project.run(&format!("{command} --help")).succeeds().stdout,
            &["Example", &format!("  eventbook {command} ")],
        );
        assert_has(&completions, &[&format!("eventbook,{command})")]);
    }
}

#[test]
fn init_adds_no_sample_events_to_a_folder_of_schemas() {
    let project = Project::example("json-schema");
    project.run("init").succeeds();
    assert!(project.build().files.contains_key("types/Recipe/index.html"));
}

#[test]
fn a_project_that_is_there_keeps_its_title_and_its_own_public_folder() {
    let project = Project::new()
        .file("README.md", "# Acme\n\nOur things.\n")
        .file("schemas/order.json", r#"{"type": "object", "properties": {"id": {}}}"#)
        .file("public/index.html", "ours");
    project.run("init").succeeds();
    project.run("build").succeeds();
    assert_has(&project.read("eventbook-site/index.html"), &["Acme", "Our things."]);
    assert_eq!(project.read("public/index.html"), "ours");
    assert_eq!(project.read(".gitignore"), "/eventbook-site\n");
    assert!(!project.read(".github/workflows/pages.yml").contains("public"));
}

#[test]
fn says_what_a_gitignore_that_is_there_lacks() {
    let advice =
        |rules: &str| Project::new().file(".gitignore", rules).run("init").succeeds().stderr;
    assert_has(&advice("node_modules\n"), &["Add `/public` to .gitignore"]);
    assert!(!advice("public/\n").contains("Add `/public`"));
}
