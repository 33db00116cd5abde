//! Types that are no longer to be used.

use crate::support::{Project, assert_has, event};

fn project(details: &str) -> Project {
    let deprecated = event("OP", "{sku: {type: string}}", "{}") + "deprecated: true\n" + details;
    Project::small().define("OrderPlaced/1.0.1", &deprecated)
}

#[test]
fn it_shows_on_the_page_in_lists_in_diagrams_and_in_search() {
    let site =
        project("x-deprecated: {reason: Too <vague>., date: 2026-01-31, successor: OS}\n").build();
    let page = site.crawl().event("OrderPlaced");
    assert_eq!(
        page.at("section-deprecated"),
        "Deprecated since 2026-01-31. Too <vague>. Use OS instead."
    );
    assert_eq!(
        page.attributes("#section-deprecated a", "href"),
        ["../../events/OrderShipped/index.html"]
    );
    assert_eq!(site.page("index.html").texts(".cards .warn"), ["deprecated"]);
    assert_has(site.text("graph/OrderShipped.svg"), &["deprecated"]);
    assert_has(
        site.text("search/entries-0.js"),
        &["\"Something happened.\",1]", "\"Something happened.\",0]"],
    );
    assert_has(&site.page("changes/index.html").text("main"), &["now deprecated since 2026-01-31"]);
}

#[test]
fn diff_reports_it_and_validate_warns_of_it() {
    let project = project("");
    let changes = project.run("diff OP@1.0.0 OP@1.0.1 --format json").json();
    assert_eq!(changes["changes"].as_array().unwrap().len(), 1);
    assert_eq!(changes["changes"][0]["message"], "now deprecated");
    let event = r#"{"meta": {"id": "1", "type": "OrderPlaced", "version": "1.0.1"}}"#;
    project.pipe("validate -", event).succeeds().says(&["warning[deprecated-event]"]);
    project.pipe("validate - --strict", event).exits(1);
}

#[test]
fn a_slip_in_its_details_is_reported() {
    let findings = project("x-deprecated: {raeson: Old, successor: Nothing}\n").findings();
    let file = "definitions/OrderPlaced/1.0.1.yml:10";
    assert_eq!(
        findings,
        [format!("warning unknown-keyword {file}"), format!("warning dead-link {file}")]
    );
}

#[test]
fn it_stands_for_its_own_keywords_and_for_no_other_annotation() {
    let new = "type: object
deprecated: true
deprecationMessage: Too slow.
x-deprecated: {date: '2026-01-31'}
x-lifecycle: deprecated
";
    let project = Project::new()
        .define("CartSaved/1.0.0", "type: object\nx-lifecycle: stable\n")
        .define("CartSaved/1.0.1", new);

    let report =
        project.run("diff CartSaved@1.0.0 CartSaved@1.0.1 --format json").succeeds().json();
    let changes = report["changes"].as_array().unwrap();
    let messages: Vec<_> =
        changes.iter().map(|change| change["message"].as_str().unwrap()).collect();
    assert_eq!(
        messages,
        [
            "x-lifecycle changed from stable to deprecated",
            "now deprecated since 2026-01-31: Too slow."
        ]
    );
}

#[test]
fn validate_applies_the_level_for_a_path_when_it_runs_outside_the_root() {
    let project = Project::new()
        .file("protocol/definitions/A/1.0.0.yml", "deprecated: true\nproperties: {id: {}}")
        .file("protocol/site.toml", "[checks.paths.'definitions/A']\ndeprecated-event = 'error'");

    let run = project.pipe("validate - --type A --root protocol", "{}").exits(1);
    run.says(&["error[deprecated-event]", "protocol/definitions/A/1.0.0.yml"]);
}
