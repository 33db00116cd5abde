//! The two ways in which a site is made cheaper: parts that are rendered once, and brief pages for old versions.

use serde_json::Value;

use crate::support::{Project, Site, assert_has, event};

pub(crate) fn versioned() -> Project {
    Project::small().define(
        "OrderShipped/1.1.0",
        &event("OS", "{by: {}}", "{ORDER: {required: true, targets: [OrderPlaced]}}"),
    )
}

/// Each version has its own words for the first, and for a link.
pub(crate) fn reworded() -> Project {
    (0..3).fold(Project::small(), |project, minor| {
        let link = format!("{{ORDER: {{description: Link {minor}, targets: [OrderPlaced]}}}}");
        let history =
            format!("_history: [{{version: 1.0.0, changes: '[Note](#data.a{minor})'}}]\n");
        let fields = "{a0: {}, a1: {}, a2: {}}";
        project.define(&format!("OrderHeld/1.{minor}.0"), &(event("OH", fields, &link) + &history))
    })
}

#[test]
fn a_brief_site_is_smaller_and_has_every_address_and_all_data() {
    let (full, brief) =
        (versioned().build(), versioned().file("site.toml", "old_versions = 'brief'").build());
    assert_eq!(Vec::from_iter(full.files.keys()), Vec::from_iter(brief.crawl().files.keys()));
    let old = "events/OrderShipped/1.0.0.html";
    assert!(brief.files[old].len() * 3 < full.files[old].len() * 2);
    assert_has(
        &brief.page(old).text("main"),
        &["Data fields", "ORDER", "the page of the latest version"],
    );
    assert_eq!(brief.follow("events/OrderShipped/1.1.0.html"), "events/OrderShipped/index.html");
    for path in ["catalog.json", "info/OrderShipped/1.0.0.json", "schemas/OrderShipped/1.0.0.json"]
    {
        let data = |site: &Site| serde_json::from_str::<Value>(site.text(path)).unwrap();
        assert_eq!(data(&full), data(&brief), "{path}");
    }
}
