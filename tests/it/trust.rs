use serde_json::json;

use crate::support::{Project, Site};

const SECRET: &str = "not for the site";

fn beside_secrets() -> Project {
    Project::small()
        .file("../secret.yml", format!("description: {SECRET}"))
        .file("../secret.md", SECRET)
        .file("../secret.png", SECRET)
        .file(".private/secret.json", format!("\"{SECRET}\""))
}

#[test]
fn a_reference_cannot_leave_the_project() {
    let project = beside_secrets().define("A/1.0.0", "items: {$ref: ../../../secret.yml}");
    project.run("build").exits(1).says(&["[outside-root]", "definitions/A/1.0.0.yml:1:15"]);
}

#[test]
fn links_and_examples_publish_nothing_from_outside_or_hidden() {
    let yaml = "_docs: '[a](../../../secret.md) ![b](../../../secret.png) [c](../../.private/secret.json)'\n\
        _examples: [{url: ../../../secret.yml}, {url: ../../.private/secret.json}]";
    assert!(!beside_secrets().define("A/1.0.0", yaml).build().mentions(SECRET));
}

#[cfg(unix)]
#[test]
fn a_link_to_a_folder_publishes_no_hidden_file_as_its_readme() {
    let project = Project::new()
        .file(".private/secret.md", SECRET)
        .symlink("notes/README.md", "../.private/secret.md")
        .define("A/1.0.0", "_docs: '[notes](../../notes)'");
    assert!(!project.build().mentions(SECRET));
}

#[cfg(unix)]
#[test]
fn symbolic_links_cannot_leave_the_project() {
    for (link, target) in
        [("definitions/A/1.0.0.yml", "../../../secret.yml"), ("static/a.txt", "../../secret.md")]
    {
        beside_secrets()
            .symlink(link, target)
            .run("build")
            .exits(1)
            .says(&["[outside-root]", link]);
    }
    let linked =
        beside_secrets().symlink("a.md", "../secret.md").define("A/1.0.0", "_docs: '[a](/a.md)'");
    assert!(!linked.build().mentions(SECRET));
    let project = Project::new()
        .file("../elsewhere/A/1.0.0.yml", "{}")
        .symlink("definitions", "../elsewhere");
    project.run("build").exits(1).says(&["[outside-root]"]);
    project.run("build --definitions ../elsewhere").succeeds();
}

#[cfg(unix)]
#[test]
fn symbolic_links_cannot_steer_a_write() {
    for (link, status) in [("public/events", 2), ("public", 1)] {
        let project = Project::small().file("../elsewhere/keep", "");
        let target = project.path("../elsewhere");
        project.symlink(link, target.to_str().unwrap()).run("build").exits(status);
    }
}

#[test]
fn markup_in_any_text_stays_text() {
    const X: &str = r#"</script><script>x()</script><svg onload=\"x()\">"#;
    let yaml = format!(
        r#"{{"_abbrev": "{X}", "_description": "{X} [a](javascript:x()) <a href='javascript:x()'>b</a>",
        "properties": {{"{X}": {{"title": "{X}", "enum": ["{X}"], "pattern": "{X}", "_format": "{X}"}}}},
        "_links": {{"{X}": {{"description": "{X}", "targets": ["A", "OrderPlaced"]}}}},
        "_history": [{{"version": "{X}", "changes": "{X}", "introduced_in": "{X}"}}], "examples": ["{X}"]}}"#
    );
    let site = Project::small()
        .define("A/0.1.0", "{}")
        .define("A/1.0.0", &yaml)
        .file("site.toml", format!("title = \"{X}\"\n[[groups]]\nname = \"{X}\"\ntypes = ['A']"))
        .file(
            "event_manifest.yml",
            format!("- {{name: \"{X}\", tag: \"{X}\", events: {{A: 1.0.0}}}}"),
        )
        .build();
    site.crawl();
    let pages: Vec<_> = site
        .files
        .keys()
        .filter(|path| path.ends_with(".html") || path.ends_with(".svg"))
        .collect();
    assert!(pages.len() >= 10, "{pages:?}");
    for path in pages {
        assert_eq!(site.page(path).text("script:not([src]):not([type]), [onload]"), "", "{path}");
        assert!(
            !site.text(path).contains("<svg onload") && !site.text(path).contains("=\"javascript:"),
            "{path}"
        );
    }
    assert_eq!(site.event("A").text(".abbr"), X.replace('\\', ""));
}

#[test]
fn an_image_with_a_script_is_left_out() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" onload="x()"/>"#;
    let project =
        Project::new().define("A/1.0.0", "_docs: '![a](a.svg)'").file("definitions/A/a.svg", svg);
    project.run("build").succeeds().says(&["[unsafe-link]", "contains a script"]);
    assert!(!project.build().mentions("onload"));
}

#[test]
fn every_name_is_text_in_exported_markdown() {
    const X: &str = "<img src=x> [a](b) *c*\n\n# d";
    let field = json!({"title": X, "enum": [X], "pattern": X, "_type_name": X, "format": X, X: X});
    let definition = json!({
        "_abbrev": X,
        "properties": {X: field, "either": {"oneOf": [{"title": X, "required": [X]}, {"const": X}]}},
        "_links": {X: {"targets": ["A"]}},
        "_history": [{"version": X}],
    });
    let record = json!({"type": "record", "name": "Paid", "aliases": [X], "fields": [
        {"name": "how", "type": {"type": "string", "logicalType": X}, "default": X},
    ]});
    let service = json!({"asyncapi": "3.0.0", "info": {"title": X, "version": "1"}, "components": {
        "messages": {"m": {"name": X, "title": X, "payload": {"properties": {X: {}}}}},
    }});
    let project = Project::small()
        .define("A/1.0.0", &definition.to_string())
        .file("paid.avsc", record.to_string())
        .file("asyncapi.json", service.to_string())
        .file("site.toml", format!("title = {0}\n[[groups]]\nname = {0}\ntypes = ['A']", json!(X)));
    project.run("export markdown --out ../pages").succeeds();

    let pages = Site::open(&project.path("../pages"));
    assert_eq!(pages.files.len(), 7);
    for path in pages.files.keys() {
        // The first line is a comment of our own.
        let (_, text) = pages.text(path).split_once('\n').unwrap();
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, pulldown_cmark::Parser::new(text));
        for markup in ["<img", "href=\"b\"", "<em>", "<h1>d"] {
            assert!(!html.contains(markup), "{markup} in {path}:\n{text}");
        }
    }
}
