//! One broken file does not hide the others.

use serde_json::json;

use super::schema;
use crate::support::{Project, Site, assert_has};

fn build_regardless(project: &Project) -> Site {
    project.run("build --keep-going").exits(1).says(&["Built ", "error["]);
    Site::open(&project.path("public"))
}

#[test]
fn the_rest_is_built_and_each_broken_type_is_marked() {
    let project = Project::new()
        .file("good.json", schema(&["id"]))
        .file("torn.schema.json", "{\n\"type\": ")
        .file("user.json", r#"{"properties": {"a": {"$ref": "torn.schema.json"}}}"#)
        .file("lost.json", r#"{"properties": {"kept": {}, "a": {"$ref": "nowhere.json"}}}"#)
        .file("loop.json", r##"{"allOf": [{"$ref": "#"}]}"##)
        .file("examples/loop.json", "{}")
        .file("site.toml", "[export]\ntargets = ['typescript']");
    project.run("build").exits(1);
    assert!(!project.path("public").exists());

    let site = build_regardless(&project);
    assert_eq!(
        site.crawl().page("index.html").texts("#section-errors a"),
        ["loop", "lost", "torn", "user"]
    );
    assert_has(&site.type_page("torn").at("section-errors"), &["torn.schema.json:2"]);
    site.type_page("lost").at("kept");
    let downloads: Vec<_> = site
        .files
        .keys()
        .filter(|path| path.starts_with("schemas/") || path.starts_with("downloads/"))
        .collect();
    assert_eq!(downloads, ["schemas/good/latest.json"]);
}

#[test]
fn a_broken_version_is_not_compared_with_the_others() {
    let site = build_regardless(&Project::small().define("OrderPlaced/1.1.0", "a: ["));
    let history = site.crawl().event("OrderPlaced").text(".history");
    assert!(history.contains("1.1.0 has errors") && !history.contains("removed"), "{history}");
    assert!(site.files.contains_key("schemas/OrderPlaced/1.0.0.json"));
}

#[test]
fn a_type_past_a_limit_is_never_flattened() {
    let doubling = (0..60).map(|at| {
        let next = json!({"$ref": format!("#/$defs/d{}", at + 1)});
        (format!("d{at}"), json!({"properties": {"a": next, "b": next}}))
    });
    let definitions: serde_json::Map<_, _> =
        doubling.chain([("d60".to_owned(), json!({}))]).collect();
    let huge = json!({"properties": {"a": {"$ref": "#/$defs/d0"}}, "$defs": definitions});
    let project = Project::new()
        .file("huge.json", huge.to_string())
        .file("user.json", r#"{"properties": {"a": {"$ref": "huge.json"}}}"#)
        .file("good.json", schema(&["id"]));
    let site = build_regardless(&project);
    assert_has(&site.crawl().type_page("user").at("section-errors"), &["schema_nodes"]);
    assert_eq!(site.files.keys().filter(|path| path.starts_with("schemas/")).count(), 1);
}
