use std::fs;

use crate::support::Project;

#[test]
fn removes_only_its_own_stale_files_and_rewrites_nothing_unchanged() {
    let project =
        Project::small().file("public/CNAME", "example.com").file("public/events/mine.txt", "x");
    project.build();
    let modified = || fs::metadata(project.path("public/style.css")).unwrap().modified().unwrap();
    let before = modified();
    project.run("build").succeeds().says(&["0 written"]);
    fs::remove_dir_all(project.path("definitions/OrderShipped")).unwrap();
    let site = project.build();
    assert!(!project.path("public/events/OrderShipped").exists());
    assert_eq!((site.text("CNAME"), site.text("events/mine.txt")), ("example.com", "x"));
    assert_eq!(modified(), before);
}

#[test]
fn refuses_to_replace_a_file_that_it_did_not_write() {
    let project = Project::small().file("public/index.html", "mine");
    project.run("build").exits(2).says(&["index.html` was not written by eventbook"]);
    assert_eq!(project.read("public/index.html"), "mine");
    assert_eq!(fs::read_dir(project.path("public")).unwrap().count(), 1);
}

#[test]
fn refuses_an_output_folder_that_holds_input() {
    for out in [".", "..", "definitions", "new/../definitions", "static"] {
        Project::small().run(&format!("build --out {out}")).exits(2).says(&["the input folder"]);
    }
    Project::small()
        .run("export schemas --out definitions")
        .exits(2)
        .says(&["place of a definition"]);
}

#[test]
fn a_built_site_is_not_input_when_the_root_holds_the_definitions() {
    let project = Project::new().file("A/1.0.0.yml", "type: object");
    assert!(project.build() == project.build());
}

#[test]
fn reads_the_first_manifest_format() {
    let manifest = r#"{"format": 1, "files": ["index.html", "old/gone.html"]}"#;
    let project = Project::small()
        .file("public/.eventbook-manifest.json", manifest)
        .file("public/index.html", "old")
        .file("public/old/gone.html", "old");
    assert_ne!(project.build().text("index.html"), "old");
    assert!(!project.path("public/old").exists());
}

#[test]
fn a_manifest_cannot_reach_outside_its_folder() {
    let manifest = r#"{"format": 1, "files": ["../keep.txt"]}"#;
    let project =
        Project::small().file("public/.eventbook-manifest.json", manifest).file("keep.txt", "x");
    project.run("build").exits(2).says(&["names a file that no build writes"]);
    assert_eq!(project.read("keep.txt"), "x");
}

#[test]
fn export_overwrites_its_own_files_and_deletes_nothing() {
    let project = Project::small().file("out/Gone/1.0.0.json", "old");
    project.run("export schemas --out out").succeeds();
    let project = project.edit("definitions/OrderPlaced/1.0.0.yml", "sku", "article");
    project.run("export schemas --out out").succeeds();
    assert!(project.read("out/OrderPlaced/1.0.0.json").contains("article"));
    assert_eq!(project.read("out/Gone/1.0.0.json"), "old");
}

#[test]
fn a_base_url_gives_a_sitemap_and_a_way_home_from_the_404_page() {
    let project = Project::small().file("site.toml", "base_url = 'https://example.com/a&b'");
    let site = project.build();
    assert!(
        site.text("sitemap.xml")
            .contains("<loc>https://example.com/a&amp;b/events/OrderPlaced/1.0.0.html<")
    );
    assert_eq!(
        site.page("404.html").attributes("a", "href"),
        ["https://example.com/a&b/index.html"]
    );
    assert!(!Project::small().build().files.contains_key("sitemap.xml"));
}

#[test]
fn export_check_names_what_has_drifted() {
    let project = Project::small().file("out/README.md", "ours");
    project.run("export schemas --out out").succeeds();
    project.write(
        "out/OrderPlaced/1.0.0.json",
        project.read("out/OrderPlaced/1.0.0.json").replace('\n', "\r\n"),
    );
    project.run("export schemas --out out --check").succeeds();
    let project = project
        .define("New/1.0.0", "{}")
        .file("out/OrderShipped/1.0.0.json", "{}")
        .file("out/Gone/1.0.0.json", "{}");
    assert_eq!(
        project.run("export schemas --out out --check").exits(1).stdout.replace('\\', "/"),
        "missing: out/New/1.0.0.json\nchanged: out/OrderShipped/1.0.0.json\nstale: out/Gone/1.0.0.json\n"
    );
    assert_eq!(project.read("out/OrderShipped/1.0.0.json"), "{}");
}
