//! A site that is built into `docs/`, beside files that the project is made from.

use std::fs;

use serde_json::{Value, json};

use crate::git::commit;
use crate::support::{Project, Site, assert_has};

const MANIFEST: &str = "docs/.eventbook-manifest.json";
const SCHEMA: &str = "{type: object, properties: {id: {type: string}}}";
const BILLING: &str = "\
asyncapi: 3.0.0
info: {title: Billing, version: 1.0.0}
channels:
  paid: {messages: {Paid: {payload: {type: object, properties: {sum: {type: number}}}}}}
operations:
  send: {action: send, channel: {$ref: '#/channels/paid'}}
";

/// The definitions are in `folder`, and there is a service and a guide in `docs/`.
fn project_in(folder: &str) -> Project {
    Project::new()
        .file(&format!("{folder}/Order/1.0.0.yml"), SCHEMA)
        .file(&format!("{folder}/Money/1.0.0.yml"), "{type: object, properties: {cents: {}}}")
        .file("docs/asyncapi.yaml", BILLING)
        .file("docs/start.md", "# Getting started")
        .file("site.toml", "guides = ['docs/**/*.md']\n[export]\ntargets = ['asyncapi']")
}

fn build(project: &Project) -> Site {
    project.run("build --out docs").succeeds();
    Site::open(&project.path("docs"))
}

fn rewrite_manifest_in_format_1(project: &Project) {
    let manifest: Value = serde_json::from_str(&project.read(MANIFEST)).unwrap();
    let paths: Vec<_> = manifest["files"].as_object().unwrap().keys().collect();
    project.write(MANIFEST, json!({"format": 1, "files": paths}).to_string());
}

#[test]
fn building_twice_gives_the_same_site() {
    for folder in ["schemas", "definitions"] {
        let project = project_in(folder);
        let checked = project.run("check").succeeds().stderr;
        let first = build(&project);
        assert_has(first.text("catalog.json"), &["Billing"]);
        assert!(first.mentions("Getting started"));
        assert!(build(&project) == first, "{folder}");

        rewrite_manifest_in_format_1(&project);
        assert_eq!(project.run("check").succeeds().stderr, checked);
        assert!(build(&project) == first, "{folder}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_commit_is_read_in_the_same_way() {
    for is_format_1 in [false, true] {
        let project = project_in("schemas");
        build(&project);
        if is_format_1 {
            rewrite_manifest_in_format_1(&project);
        }
        commit(&project);

        let project = project.edit("docs/asyncapi.yaml", "type: number", "type: string");
        let changes = project.run("diff --base main").stdout;
        assert_has(&changes, &["Paid", "sum"]);
        assert!(!changes.contains("Order"), "{changes}");
    }
}

#[test]
fn a_file_of_the_site_that_was_edited_is_input() {
    let project = project_in("schemas");
    build(&project);
    fs::remove_dir_all(project.path("schemas/Money")).unwrap();
    let project = project.edit("docs/schemas/Money/1.0.0.json", "cents", "pence");
    let edited = project.read("docs/schemas/Money/1.0.0.json");

    project.run("build --out ../elsewhere").succeeds();
    assert_has(&project.read("../elsewhere/catalog.json"), &["pence"]);
    project.run("build --out docs --force");
    assert_eq!(project.read("docs/schemas/Money/1.0.0.json"), edited);
    assert_has(&project.run("list").succeeds().stdout, &["docs/schemas/Money/1.0.0.json"]);
}

#[test]
fn a_file_of_the_site_stays_while_a_definition_refers_to_it() {
    let project = project_in("definitions");
    let money = build(&project).text("schemas/Money/1.0.0.json").to_owned();
    fs::remove_dir_all(project.path("definitions/Money")).unwrap();
    let project = project
        .define("Order/1.0.0", "properties: {sum: {$ref: ../../docs/schemas/Money/1.0.0.json}}");

    let first = build(&project);
    assert_eq!(first.text("schemas/Money/1.0.0.json"), money);
    assert!(build(&project) == first);

    let project = project.define("Order/1.0.0", SCHEMA);
    assert!(!build(&project).files.contains_key("schemas/Money/1.0.0.json"));
}

#[test]
fn a_definition_that_is_the_same_as_the_sites_file_does_not_become_the_sites() {
    let flattened = project_in("schemas").build().text("schemas/Order/1.0.0.json").to_owned();
    let project = Project::new().file("docs/schemas/Order/1.0.0.json", flattened);
    assert!(build(&project) == build(&project));
    assert!(!project.read(MANIFEST).contains("\"schemas/Order/1.0.0.json"));
}

#[test]
fn a_damaged_manifest_is_named() {
    let project = project_in("schemas").file(MANIFEST, "<<<<<<< HEAD").file("site.toml", "");
    project.run("check").succeeds().says(&["`docs` is skipped", "is damaged"]);
}

#[test]
fn a_folder_of_a_site_is_read_if_it_is_named() {
    let project = project_in("schemas");
    build(&project);
    project.run("check --definitions docs/schemas").succeeds().says(&["Checked 3 definitions"]);
}
