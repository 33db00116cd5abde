use crate::support::{Project, Site, assert_has};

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

/// Returns a project whose types the first release named differently: `created.v1`, and so on.
fn versions_in_file_names() -> Project {
    let schema =
        |field: &str| format!(r#"{{"type": "object", "properties": {{"{field}": {{}}}}}}"#);
    Project::new()
        .file("schemas/orders/created.v1.json", schema("order"))
        .file("schemas/orders/created.v2.json", schema("shop"))
        .file("schemas/orders/cancelled.v1.json", schema("reason"))
        .file("schemas/billing/created.v1.json", schema("invoice"))
}

fn has_former_addresses(project: &Project) -> bool {
    project.build().crawl().files.keys().any(|path| path.contains("cancelled.v1"))
}

/// Returns those of the targets with names in them whose export has the former name of `cancelled`.
fn targets_with_former_names(project: &Project) -> Vec<&'static str> {
    let targets = ["typescript", "java", "graphql", "protobuf", "openapi", "asyncapi"];
    let mut found = Vec::new();
    for target in targets {
        project
            .run(&format!("export {target} --prune --out ../{target} --lock ../lock"))
            .succeeds();
        let export = Site::open(&project.path(&format!("../{target}")));
        assert!(export.mentions("reason"), "{target}");
        if export.mentions("CancelledV1") || export.mentions("cancelled_v1") {
            found.push(target);
        }
    }
    found
}

#[test]
fn a_project_without_a_past_gets_no_former_addresses_or_names() {
    let project = versions_in_file_names();
    project.run("init").succeeds();

    assert_has(&project.read("site.toml"), &["former_addresses = \"never\""]);
    assert!(!has_former_addresses(&project));
    assert_eq!(targets_with_former_names(&project), [""; 0]);
    assert_has(&project.read("../typescript/index.ts"), &["interface Cancelled {"]);
}

#[test]
fn turning_former_addresses_off_keeps_the_generated_names() {
    let project = versions_in_file_names();
    assert_eq!(targets_with_former_names(&project).len(), 6);
    let code = project.read("../typescript/index.ts");

    let project = project.file("site.toml", "former_addresses = false");
    assert!(!has_former_addresses(&project));
    assert_eq!(targets_with_former_names(&project).len(), 6);
    assert_eq!(project.read("../typescript/index.ts"), code);
}

#[test]
fn a_project_with_a_past_keeps_its_former_addresses() {
    let after = |command: &str| {
        let project = versions_in_file_names();
        project.run(command).succeeds();
        project
    };
    let workflow = "jobs: {site: {steps: [{run: eventbook build}]}}";

    for (past, project) in [
        ("a configuration", versions_in_file_names().file("site.toml", "title = 'Shop'")),
        ("a workflow", versions_in_file_names().file(".github/workflows/docs.yml", workflow)),
        ("a site", after("build")),
        ("a site in another folder", after("build --out web/events")),
        ("generated code", after("export typescript --out client/src")),
        ("a lock file", after("export protobuf --out ../out")),
    ] {
        project.run("init").succeeds();
        assert!(!project.read("site.toml").contains("former_addresses"), "{past}");
        assert!(has_former_addresses(&project), "{past}");
    }
}

#[test]
fn former_addresses_takes_no_other_word() {
    let project = versions_in_file_names().file("site.toml", "former_addresses = 'no'");
    project.run("check").exits(1).says(&["site.toml:1:20", "a boolean, or \"never\""]);
}
