//! Editions: their manifest from git's tags, and their exports.

use crate::git::{commit, git};
use crate::support::{Project, Site, assert_has, event};

const MANIFEST: &str = "event_manifest.yml";

/// The first tag is from a time when the project had plain schemas.
fn tagged() -> Project {
    let project = Project::new().file("schemas/OrderPlaced/1.0.0.json", r#"{"type": "object"}"#);
    commit(&project);
    git(&project, "tag edition-agen");
    git(&project, "rm -r schemas");
    let today =
        Project::small().define("OrderPlaced/1.10.0", &event("OP", "{sku: {type: string}}", "{}"));
    Site::open(&today.path(""))
        .files
        .iter()
        .for_each(|(path, content)| project.write(path, content));
    commit(&project);
    git(&project, "tag --annotate --message two edition-agen-1");
    git(&project, "tag unrelated");
    project
}

#[test]
#[ignore = "needs git"]
fn the_manifest_is_written_from_the_tags() {
    let project = tagged();
    assert_has(&project.run("editions --check").exits(1).stdout, &["edition-agen is missing"]);
    project.run("editions").succeeds();
    let parts = [
        "---\n  - name: Agen\n    tag: edition-agen\n    release_date: '2",
        "OrderPlaced: 1.0.0\n  - name: Agen-1",
        "OrderPlaced: 1.10.0\n      OrderShipped: 1.0.0\n",
    ];
    assert_has(&project.read(MANIFEST), &parts);
    project.run("editions --check").succeeds();
    project.run("diff edition-agen edition-agen-1").succeeds();
    tagged().run("editions --tags v*").exits(2).says(&["no git tag matches"]);
}

#[test]
#[ignore = "needs git"]
fn what_was_written_by_hand_stays_unless_forced() {
    let own = "# Ours.\r\n- {name: First, tag: edition-agen, release_date: 2018-09-19, events: {OrderPlaced: 1.0.0}}\r\n";
    let project = tagged().file(MANIFEST, own);
    project.run("editions").succeeds();
    assert!(project.read(MANIFEST).starts_with(&format!("{own}- name: Agen-1\r\n")));

    let project = project.edit(MANIFEST, "1.0.0", "7.0.0");
    assert_has(
        &project.run("editions").exits(1).stdout,
        &["edition-agen lists 7.0.0 of OrderPlaced, and the tag has 1.0.0"],
    );
    project.run("editions --force").succeeds();
    assert_has(&project.read(MANIFEST), &["name: First", "2018-09-19"]);
    project.run("editions --check").succeeds();
}

#[test]
fn an_export_of_an_edition_has_only_its_versions() {
    let project = Project::small()
        .define("OrderPlaced/2.0.0", &event("OP", "{}", "{}"))
        .file(MANIFEST, "- {tag: one, events: {OrderPlaced: 1.0.0}}");
    project.run("export schemas info model --edition one --out ../out").succeeds();
    let files = Site::open(&project.path("../out")).files;
    assert_eq!(
        Vec::from_iter(files.keys()),
        ["info/OrderPlaced/1.0.0.json", "model/catalog.json", "schemas/OrderPlaced/1.0.0.json"]
    );
    let outline = Site::open(&project.path("../out/model")).outline().join(" ");
    assert!(
        outline.contains("OrderPlaced 1.0.0")
            && !outline.contains("2.0.0")
            && !outline.contains("Shipped"),
        "{outline}"
    );
}

#[test]
fn the_latest_versions_can_be_exported_like_an_edition() {
    let project = Project::small().define("OrderPlaced/1.1.0", &event("OP", "{}", "{}"));
    project.run("export schemas --edition latest --out ../out").succeeds();
    assert!(project.path("../out/OrderPlaced/1.1.0.json").exists());
    assert!(!project.path("../out/OrderPlaced/1.0.0.json").exists());
}
