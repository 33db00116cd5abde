//! Markdown, read as GitHub reads it.

use crate::support::{Project, Site, assert_has};

fn case(name: &str) -> Project {
    Project::case(&format!("site/{name}"))
}

fn with_guide(markdown: &str) -> Project {
    Project::small()
        .file("README.md", "# Orders\n\n[A guide](guide.md)\n")
        .file("guide.md", markdown)
}

fn guide_titles(site: &Site) -> Vec<String> {
    site.page("index.html").texts("main a[href^='guides/'] strong")
}

#[test]
fn the_readmes_links_are_followed_in_its_order() {
    let project = Project::small()
        .file(
            "README.md",
            "# Orders\n\nAbout.\n\n## Read\n\n1. [z](docs/z.md)\n2. [a](docs/a.md)\n",
        )
        .file("docs/z.md", "# Zed\n\n[more](more.md)")
        .file("docs/a.md", "# Ay")
        .file("docs/more.md", "# More")
        .file("docs/unlinked.md", "# Unlinked");
    assert_eq!(guide_titles(project.build().crawl()), ["Zed", "Ay", "More"]);
    assert_eq!(guide_titles(&project.file("site.toml", "guides = ['docs/a.md']").build()), ["Ay"]);
}

#[test]
fn an_alert_has_its_label() {
    assert_eq!(
        case("alert-label-dropped").build().type_page("Key").texts(".alert-title"),
        ["Warning", "Caution"]
    );
}

#[test]
fn front_matter_gives_the_title() {
    let page = case("front-matter-title-ignored").build().page("guides/intro.html");
    assert_eq!(page.text("h1"), "Getting started");
    assert_has(&page.text("title"), &["Getting started"]);
}

#[test]
fn headings_have_githubs_anchors() {
    let project = case("heading-anchor-marks");
    assert_eq!(project.findings(), [""; 0]);
    assert_eq!(
        project.build().page("guides/guide.html").attributes(".guide [id]", "id").last().unwrap(),
        "नमस्ते"
    );
}

#[test]
fn footnotes_task_lists_and_harmless_html_are_kept() {
    let markdown = "# G\n\nSo.[^n]\n\n- [x] done\n- [ ] open\n\n<kbd>Ctrl</kbd> <dl><dt onclick=\"x()\">T</dt></dl>\n\n[^n]: The note.\n";
    let site = with_guide(markdown).build();
    let page = site.crawl().page("guides/guide.html");
    assert_has(&page.text(".footnotes"), &["The note."]);
    assert_eq!(
        (page.texts(".guide input").len(), page.texts(".guide input[checked]").len()),
        (2, 1)
    );
    assert_eq!(page.texts(".guide kbd, .guide dt"), ["Ctrl", "T"]);
    assert!(!site.text("guides/guide.html").contains("onclick"));
}

#[test]
fn mermaid_is_drawn() {
    let project = case("mermaid-shown-as-source");
    assert_eq!(project.findings(), [""; 0]);
    let page = project.build().crawl().page("guides/flow.html");
    assert!(!page.text(".mermaid svg text").is_empty() && page.texts("main pre").is_empty());
}

#[test]
fn a_diagram_has_only_shapes_and_text() {
    let source = "flowchart LR\n A[\"<script>alert(1)</script>\"] --> B\n click B \"javascript:alert(2)\"\n style A fill:url(https://example.org/x)";
    let site = with_guide(&format!("```mermaid\n{source}\n```\n")).build();
    let page = site.crawl().page("guides/guide.html");
    assert_eq!(page.texts(".mermaid").len(), 1);
    assert_eq!(page.texts(".mermaid :is(script, a, foreignObject, style)"), [""; 0]);
    assert!(
        !site.mentions("javascript:alert") && !site.text("guides/guide.html").contains("url(https")
    );
}

#[test]
fn a_block_that_cannot_be_drawn_stays_as_source() {
    let chain: String = (0..60).map(|at| format!(" n{at} --> n{}\n", at + 1)).collect();
    let markdown =
        format!("```mermaid\ngraph TD\n A --> B\n```\n\n```mermaid\ngraph TD\n{chain}```\n");
    let project = with_guide(&markdown);
    assert_eq!(project.findings(), ["warning undrawn-diagram guide.md:67"]);
    assert_has(&project.build().page("guides/guide.html").text("pre"), &["n59 --> n60"]);
}

#[test]
fn graphql_pages_say_what_implements_what() {
    let site = case("graphql-site-omits-implements").build();
    assert_eq!(site.type_page("Named").text(".wire"), "Implemented by Book");
    assert_eq!(site.type_page("Book").text(".wire"), "Implements Named");
}

#[test]
fn graphql_pages_describe_every_argument() {
    let site = case("graphql-site-omits-argument-docs").build();
    let page = site.crawl().type_page("Shelf");
    assert_has(&page.text(".argument"), &["Which of them to return.", "Default en"]);
    assert_eq!(page.attributes(".argument a", "href"), ["../../types/Paging/index.html"]);
    assert_has(&site.type_page("Paging").text("#section-incoming"), &["Used by", "Shelf"]);
}
