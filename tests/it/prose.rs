use crate::support::{Project, assert_has};

fn describe(markdown: &str) -> Project {
    Project::small().define("A/1.0.0", &format!("_description: |\n  {markdown}\n"))
}

#[test]
fn links_lead_to_types_guides_and_images() {
    let site = describe("[a](OrderPlaced.md#datasku) [b](../docs/one.md#part-two) [c](../../docs/one.md) [d](../Meta/)")
        .file("docs/one.md", "# One\n## Part two\n[next](two.md) [schema](../schemas/OrderPlaced/1.0.0.json)")
        .file("docs/two.md", "![plan](plan.png) [back](one.md)")
        .file("docs/plan.png", "png")
        .file("docs/unlinked.md", "# Unlinked")
        .build();
    site.crawl();
    assert_eq!(
        site.event("A").attributes(".lead a", "href"),
        [
            "../../events/OrderPlaced/index.html#data.sku",
            "../../guides/docs/one.html#part-two",
            "../../guides/docs/one.html",
            "../../types/Meta/index.html"
        ]
    );
    assert_eq!(
        site.page("guides/docs/two.html").attributes("main img", "src"),
        ["../../files/docs/plan.png"]
    );
    assert!(!site.mentions("Unlinked"));
}

#[test]
fn a_link_that_leads_nowhere_is_a_warning_and_shows_as_text() {
    let project = describe("[a](gone.md) [b](../oops/OrderPlaced.md) [c](OrderPlaced.md#nope)");
    project.run("build").succeeds().says(&[
        "warning[dead-link]",
        "definitions/A/1.0.0.yml:2:7",
        "warning[misspelt-link]",
        "warning[dead-anchor]",
    ]);
    let page = project.build().event("A");
    assert_eq!((page.text(".lead"), page.text(".lead a")), ("a b c".into(), "b | c".into()));
}

#[test]
fn a_link_into_the_repository_needs_its_url() {
    let project = describe("[v1](../../../tree/v1)");
    assert!(project.build().event("A").texts(".lead a").is_empty());
    let page =
        project.file("site.toml", "repository = 'https://example.com/r.git'").build().event("A");
    assert_eq!(page.attributes(".lead a", "href"), ["https://example.com/r/tree/v1"]);
    assert_has(
        &page.attributes("a.quiet", "href").concat(),
        &["/r/edit/main/definitions/A/1.0.0.yml"],
    );
}

#[test]
fn examples_and_history_are_on_the_page() {
    let yaml = "_examples: [{title: Simple, url: ../examples/a.json}]\n_history:\n\
        - {version: 1.10, changes: '*New*', introduced_in: '[one](../../../tree/one)'}\n\
        - {version: 1.0.0, changes: First, introduced_in: Long ago}";
    let site = Project::new()
        .define("A/1.10", yaml)
        .file("examples/a.json", "{\"a\": \"<b>\"}")
        .file("event_manifest.yml", "- {tag: one, events: {A: 1.10}}")
        .build();
    let page = site.crawl().event("A");
    assert_eq!(page.text(".example code"), "{\"a\": \"<b>\"}");
    assert_eq!(page.texts(".history tbody tr"), ["1.10 one New", "1.0.0 Long ago First"]);
}
