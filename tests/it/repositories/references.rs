//! References as real tools accept them.

use super::{case, schema};
use crate::support::{Project, assert_has};

#[test]
fn the_forms_that_other_tools_accept_are_resolved() {
    for (name, page, field) in [
        ("dot-slash-self-ref", "page", "tag"),
        ("file-scheme-ref", "batch", "first.id"),
        ("url-ref-to-local-path", "order", "by.id"),
        ("shared-id-picks-older-version", "Order", "total.currency"),
        ("vocabulary-meta-schema-ref", "Rules", "rule"),
    ] {
        let project = case(name);
        assert_eq!(project.findings(), [""; 0], "{name}");
        project.build().type_page(page).at(field);
    }
    assert_eq!(
        case("dot-slash-self-ref").flattened("page/latest")["properties"]["tag"]["type"],
        "string"
    );
}

fn referring_to(reference: &str) -> Project {
    let schema = serde_json::json!({"properties": {"by": {"$ref": reference}}});
    Project::new().file("events/order.json", schema.to_string())
}

#[test]
fn the_one_file_of_a_name_is_taken_with_a_warning() {
    let project = referring_to("user.json").file("common/user.json", schema(&["id"]));
    assert_eq!(project.findings(), ["warning guessed-ref events/order.json:1"]);
    let project = project.file("other/user.json", schema(&["name"]));
    assert_eq!(project.findings(), ["error dangling-ref events/order.json:1"]);
    let project = referring_to("../Usr/1.0.0.json").file("User/1.0.0.json", schema(&["id"]));
    assert_eq!(project.findings(), ["error dangling-ref events/order.json:1"]);
}

#[test]
fn a_url_of_another_version_is_not_taken_for_the_local_one() {
    let user = r#"{"$id": "https://example.com/2-0-0/user.json", "properties": {"id": {}}}"#;
    let project = referring_to("https://example.com/1-0-0/user.json").file("user.json", user);
    assert_eq!(project.findings(), ["warning outside-ref events/order.json:1"]);
}

#[test]
fn a_url_that_is_not_in_the_project_is_an_outside_type() {
    const URL: &str = "https://schemas.example/common/envelope.json";
    let project = case("remote-ref-is-fatal");
    assert_eq!(project.run("check --format json").succeeds().findings().len(), 1);
    let page = project.build().type_page("order");
    page.at("id");
    assert_eq!(page.attributes(".facts a", "href"), [URL]);
    assert_eq!(project.flattened("order/latest")["allOf"][0]["$ref"], URL);
    project.pipe("validate --type order -", r#"{"id": "a"}"#).succeeds().says(&["outside-ref"]);
    project.pipe("validate --type order -", r#"{"id": 1}"#).exits(1);
    project.run("export typescript java graphql protobuf asyncapi openapi --out ../all").succeeds();

    let project = project
        .file("../copies/envelope.json", schema(&["time"]))
        .file("site.toml", "[refs]\n'https://schemas.example/common/' = '../copies'");
    assert_eq!(project.findings(), [""; 0]);
    project.build().type_page("order").at("time");
}

#[test]
fn nothing_is_refused_on_account_of_what_is_outside() {
    let schema = "oneOf: [{$ref: 'https://a.example/a'}, {$ref: 'https://a.example/b'}]\nnot: {$ref: 'urn:c'}";
    Project::new().file("a.yaml", schema).pipe("validate --type a -", "{}").succeeds();
}

#[test]
fn a_child_inherits_from_a_parent_that_lists_it() {
    let project = case("parent-lists-children-refused");
    assert_eq!(project.findings(), [""; 0]);
    let dog = project.build().type_page("Dog");
    assert_has(&dog.text(".fields .name"), &["kind", "bark"]);
    assert!(!dog.text(".fields").contains("lives"));
    project.pipe("validate --type Dog -", r#"{"kind": "dog", "bark": "loud"}"#).succeeds();
    project.pipe("validate --type Dog -", r#"{"kind": 1}"#).exits(1);
    project.pipe("validate --type Pet -", r#"{"bark": "loud", "lives": "many"}"#).succeeds();
}

#[test]
fn only_a_whole_file_can_be_a_meta_schema() {
    let core_only = serde_json::json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "$id": "https://example.com/meta",
        "$vocabulary": {"https://json-schema.org/draft/2020-12/vocab/core": true},
        "$defs": {"part": {}},
    });
    for (fragment, status) in [("", 0), ("#", 0), ("#/$defs/part", 1)] {
        let order = serde_json::json!({
            "$schema": format!("https://example.com/meta{fragment}"),
            "properties": {"id": {"type": "string"}},
            "type": "object",
            "required": ["id"],
        });
        Project::new()
            .file("definitions/meta.json", core_only.to_string())
            .file("definitions/order.json", order.to_string())
            .pipe("validate - --type order", "{}")
            .exits(status);
    }
}

#[test]
fn an_instance_of_the_projects_meta_schema_is_a_definition() {
    let draft = "https://json-schema.org/draft/2020-12/schema";
    let core = "https://json-schema.org/draft/2020-12/vocab/core";
    for (key, held, role) in [
        ("$vocabulary", serde_json::json!({core: true}), "definition"),
        ("allOf", serde_json::json!([{"$ref": draft}]), "definition"),
        ("$ref", serde_json::json!(draft), "definition"),
        ("required", serde_json::json!(["type"]), "example"),
    ] {
        for uri in ["https://example.com/meta#", "./meta.json"] {
            let meta =
                serde_json::json!({"$schema": draft, "$id": "https://example.com/meta", key: held});
            let colour = serde_json::json!({"$schema": uri, "type": "string", "enum": ["red"]});
            let listed = Project::new()
                .file("schemas/meta.json", meta.to_string())
                .file("schemas/colour.json", colour.to_string())
                .run("list --format json")
                .json();
            assert_eq!(listed["files"][0]["path"], "schemas/colour.json");
            assert_eq!(listed["files"][0]["role"], role, "{key}, {uri}");
        }
    }
}
