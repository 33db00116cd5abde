use crate::support::{Project, assert_has, event};

#[test]
fn links_show_at_both_ends() {
    let links = "{CAUSE: {description: Why., multiple: yes, targets: {any_type: true}}}";
    let site = Project::small().define("OrderLost/1.0.0", &event("OL", "{}", links)).build();
    site.crawl();
    assert_eq!(site.event("OrderShipped").at("link-ORDER"), "ORDER required single OrderPlaced");
    assert_eq!(site.event("OrderLost").at("link-CAUSE"), "CAUSE optional multiple Any event Why.");
    assert_eq!(
        site.event("OrderPlaced").texts("#section-incoming tbody tr"),
        ["ORDER required OrderShipped", "CAUSE to any event OrderLost Why."]
    );
    assert_has(
        &site.page("types/Meta/index.html").at("section-incoming"),
        &["OrderPlaced meta 1.0.0"],
    );
    let drawn = site.page("graph/OrderPlaced.svg").attributes("a", "href");
    assert!(drawn.contains(&"../events/OrderShipped/index.html".to_owned()));
}

#[test]
fn the_highest_version_is_the_latest() {
    let site = Project::new().define("A/0.2.0", "{}").define("A/0.10.0", "{}").build();
    assert_eq!(site.text("events/A/index.html"), site.text("events/A/0.10.0.html"));
    assert_has(&site.event("A").text(".marks"), &["Version 0.10.0", "experimental"]);
    assert_has(&site.page("events/A/0.2.0.html").text(".banner"), &["The latest is 0.10.0"]);
}

#[cfg(unix)]
#[test]
fn links_to_one_file_are_one_version() {
    let project =
        Project::new().define("A/1.2.3", "{}").symlink("definitions/A/latest.yml", "1.2.3.yml");
    let site = project.symlink("definitions/A/1.yml", "1.2.3.yml").build();
    assert_eq!(site.event("A").texts(".history tbody th"), ["1.2.3"]);
}

#[test]
fn names_that_collide_get_a_page_each() {
    let project = Project::new()
        .define("a/Thing/1.0.0", "_docs: In a")
        .define("b/Thing/1.0.0", "_docs: In b");
    let site =
        project.define("c/THING/1.0.0", "_docs: In c").define("c/Overview/1.0.0", "{}").build();
    site.crawl();
    let leads = ["c.THING", "a.Thing", "b.Thing"].map(|slug| site.event(slug).text(".lead"));
    assert_eq!(leads, ["In c", "In a", "In b"]);
    assert_eq!(site.follow("events/Thing-3/index.html"), "events/b.Thing/index.html");
    assert_eq!(site.page("index.html").texts("h2.group"), ["a", "b", "c"]);
}

#[test]
fn groups_come_from_the_configuration_or_from_first_words() {
    let names = ["XCarSoldEvent", "XCarSeenEvent", "XBusSeenEvent"];
    let project =
        names.iter().fold(Project::new(), |p, name| p.define(&format!("{name}/1.0.0"), "{}"));
    let home = project.build().page("index.html");
    assert_eq!(home.texts("h2.group"), ["Bus", "Car"]);
    assert_eq!(home.texts(".nested a"), ["BusSeen", "CarSeen", "CarSold"]);
    let project = project.file("site.toml", "[[groups]]\nname = 'Sightings'\ntypes = ['*Seen*']");
    assert_eq!(project.build().page("index.html").texts("h2.group"), ["Sightings", "Other"]);
}

#[test]
fn no_keyword_vanishes() {
    let site = Project::new()
        .define(
            "A/1.0.0",
            r#"
allOf:
  - {properties: {zero: {default: 0}, empty: {default: '', _typehint: Any *text*}}, required: [zero]}
  - properties:
      zero: {type: [integer, 'null'], exclusiveMaximum: 9, deprecated: true}
      $ref: {pattern: '^<id>|a$'}
      section-history: false
      map: {additionalProperties: {type: string}}
      pair: {prefixItems: [{const: 1}, true], contains: {type: integer}, x-unit: mm}
      pay:
        properties: {sum: {}}
        dependentRequired: {sum: [unit]}
        oneOf: [{title: Card, properties: {id: {}}}, {properties: {id: {}}, required: [bank]}]
        if: {required: [a]}
        then: {not: {required: [b]}}
"#,
        )
        .build();
    site.crawl();
    let page = site.event("A");
    assert_eq!(page.at("zero"), "zero integer or null required deprecated Default 0 Less than 9");
    assert_eq!(page.at("empty"), "empty any Format Any text Default \"\"");
    assert_eq!(page.at("$ref"), "$ref any Pattern ^<id>|a$");
    assert_eq!(page.at(".section-history"), "section-history not allowed");
    assert_eq!(page.at("pay.id~2"), "pay.id any");
    assert_has(
        &page.text(".field"),
        &[
            "map map | Any other key string",
            "pair tuple x-unit mm | Item 1 integer Always 1 | Item 2 any | Contains an item like this integer",
            "With sum, requires unit | pay.sum any | One of: Card object",
            "One of: with bank object Requires bank",
            "If any Requires a | Then any | Must not match any Requires b",
        ],
    );
}

#[test]
fn a_shared_description_yields_to_a_nearer_one_and_recursion_is_a_link() {
    let fields =
        "properties:\n  a: {$ref: ../B/1.0.0.yml}\n  b: {$ref: ../B/1.0.0.yml, description: Own.}";
    let shared = "description: Shared.\nproperties: {kids: {items: {$ref: '#'}}}";
    let site = Project::new().define("A/1.0.0", fields).define("B/1.0.0", shared).build();
    site.crawl();
    let page = site.event("A");
    assert_eq!(
        (page.at("a"), page.at("b")),
        ("a object B Shared.".into(), "b object B Own.".into())
    );
    assert_eq!(page.attributes("[id='b.kids'] .facts a", "href"), ["#b"]);
}

#[test]
fn a_big_catalog_is_drawn_by_group_and_its_pages_do_not_grow() {
    let sized = |count: usize| {
        let name = |index: usize| format!("{}{index:03}", ["Red", "Green", "Blue"][index % 3]);
        let project = (0..count).fold(Project::new(), |project, index| {
            let links =
                format!("_links: {{NEXT{index}: {{targets: [{}]}}}}", name((index + 1) % count));
            project.define(&format!("{}/1.0.0", name(index)), &links)
        });
        project.file("site.toml", "[[groups]]\nname = 'Red'\ntypes = ['Red*']").build()
    };
    let (small, large) = (sized(150), sized(300));
    assert_eq!(large.page("index.html").texts("svg a.node title"), ["Other", "Red"]);
    let weight = |site: &crate::support::Site| site.text("events/Red003/index.html").len();
    assert!(weight(&large).abs_diff(weight(&small)) < 20);
    small.crawl();
}

#[test]
fn a_project_can_replace_or_extend_one_file_of_the_theme() {
    let extension = r#"{% extends "builtin/base.html" %}{% block footer %}Ours{% endblock %}"#;
    let site = Project::small()
        .file("theme/base.html", extension)
        .file("static/custom.css", "h1 {}")
        .file("site.toml", "accent = '#006400'")
        .build();
    assert_eq!(site.event("OrderPlaced").text("footer"), "Ours");
    assert_eq!(site.text("custom.css"), "h1 {}");
    assert_has(site.text("index.html"), &["--accent:light-dark(#006400,"]);
}

#[test]
fn a_choice_between_required_lists_is_one_sentence() {
    let schema = r#"{"properties": {"a": {}, "b": {}, "c": {}}, "oneOf": [{"required": ["a"]}, {"required": ["b", "c"]}]}"#;
    let page = Project::new().file("pay.json", schema).build().type_page("pay");
    assert_eq!(page.texts(".field").len(), 3);
    assert_has(&page.text("#section-fields .facts"), &["exactly one of"]);
}

#[test]
fn a_field_that_is_half_typed_is_still_listed() {
    let project =
        Project::new().define("A/1.0.0", "properties:\n  inner:\n    properties:\n      half:\n");
    project.run("build --keep-going").exits(1);
    assert_has(&project.read("public/catalog.json"), &["\"inner.half\""]);
}
