//! What changed across the catalog, as a page and as a feed.

use crate::support::{Project, Server, assert_has, event};

const EDITIONS: &str = "\
- {name: First, tag: one, release_date: 2025-01-10, events: {OrderPlaced: 1.0.0, OrderShipped: 1.0.0}}
- {name: Second & <last>, tag: two, release_date: 2025-06-01, events: {OrderPlaced: 1.1.0}}
";

fn project() -> Project {
    Project::small()
        .define("OrderPlaced/1.1.0", &event("OP", "{sku: {type: string}, note: {}}", "{}"))
        .define("OrderPlaced/2.0.0", &event("OP", "{note: {}}", "{}"))
        .file("event_manifest.yml", EDITIONS)
}

#[test]
fn the_newest_changes_come_first() {
    let site = project().build();
    let page = site.crawl().page("changes/index.html");
    assert_eq!(page.texts("main h2"), ["Not yet in an edition", "Second & <last>", "First"]);
    let tables = page.texts(".changelog");
    assert_has(&tables[0], &["2.0.0", "data.sku field removed"]);
    assert_has(&tables[1], &["1.1.0", "data.note field added", "No longer in the protocol"]);
    assert!(!site.files.contains_key("changes/feed.xml"));
}

#[test]
fn dated_editions_make_a_feed_once_the_site_has_an_address() {
    let site = project().file("site.toml", "base_url = 'https://events.example.org/docs/'").build();
    let feed = roxmltree::Document::parse(site.text("changes/feed.xml")).unwrap();
    assert!(feed.root_element().has_tag_name(("http://www.w3.org/2005/Atom", "feed")));
    let texts = |name: &str| -> Vec<_> {
        let in_entries = feed
            .descendants()
            .filter(|node| node.parent().is_some_and(|parent| parent.has_tag_name("entry")));
        in_entries.filter(|node| node.has_tag_name(name)).map(|node| node.text().unwrap()).collect()
    };
    assert_eq!(texts("updated"), ["2025-06-01T00:00:00Z", "2025-01-10T00:00:00Z"]);
    assert_has(texts("title")[0], &["Second & <last>"]);
    let first_link = feed.descendants().find(|node| node.has_tag_name("a")).unwrap();
    assert_eq!(
        first_link.attribute("href"),
        Some("https://events.example.org/docs/events/OrderPlaced/1.1.0.html")
    );
}

#[test]
fn a_very_long_list_stops_and_counts_the_rest() {
    let project = Project::new();
    for number in 0..2510 {
        project.write(&format!("definitions/T{}/1.{}.0.json", number / 10, number % 10), "{}");
    }
    let page = Server::start(&project, "--port 0").get("/changes/index.html").body;
    assert_eq!(page.matches("<tr>").count(), 2500);
    assert_has(&page, &["Not listed here: 10 more"]);
}
