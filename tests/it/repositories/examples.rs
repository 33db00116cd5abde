//! Example files that no definition lists.

use super::{case, schema};
use crate::support::{Project, assert_has};

#[test]
fn those_that_fit_are_on_the_page() {
    let project = case("example-files-not-shown");
    assert_eq!(project.findings(), [""; 0]);
    assert_has(&project.build().crawl().type_page("order").text(".example"), &["ex-1", "ex-2"]);
    project.run("build --definitions schemas --out ../out").succeeds();
    assert_has(&project.read("../out/types/order/index.html"), &["ex-2"]);
}

#[test]
fn one_may_pull_in_another() {
    let page = case("example-read-as-schema").build().type_page("door.opened");
    assert_has(&page.text(".example pre"), &["\"sender\": \"a\"", "\"door\": 1"]);
    let looping = Project::new()
        .file("a.json", schema(&["id"]))
        .file("examples/a.json", r#"{"$ref": "a.json", "id": "x"}"#);
    assert_has(&looping.build().type_page("a").text(".example pre"), &["\"id\""]);
}

#[test]
fn a_negative_fixture_is_neither_shown_nor_reported_but_a_stale_example_is_reported() {
    let project = Project::new()
        .file("order.json", schema(&["id"]))
        .file("examples/invalid/order.json", r#"{"id": 1}"#)
        .file("examples/order.bad.json", r#"{"id": "fits by chance"}"#)
        .file("tests/order.json", r#"{"id": 2}"#)
        .file("examples/order.json", "{\n\"id\": 3}");
    assert_eq!(project.findings(), ["warning schema examples/order.json:2"]);
    assert_eq!(
        project.build().type_page("order").texts(".example summary"),
        ["Generated example from the schema"]
    );
}

#[test]
fn an_example_goes_to_the_version_in_its_path() {
    let project =
        case("version-as-parent-folder").file("fixtures/v1.0/station.json", r#"{"id": "old"}"#);
    let site = project.build();
    assert_has(&site.page("types/station/v1.0.html").text(".example"), &["old"]);
    assert_eq!(
        site.type_page("station").texts(".example summary"),
        ["Generated example from the schema"]
    );
}
