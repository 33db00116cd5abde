//! Whole repositories, from their roots.

use super::dialects::names;
use super::{corpus, generate, run};
use crate::support::{Project, Site, assert_has};

fn build(name: &str) -> Site {
    let site = generate(&format!("repositories/{name}"), "build");
    site.crawl();
    site
}

fn has_example(site: &Site, id: &str) -> bool {
    !site.type_page(id).texts(".example pre").is_empty()
}

#[test]
#[ignore = "needs the corpora"]
fn each_builds_the_same_types_with_clutter_around_it() {
    let all = names("repositories", "");
    assert_eq!(all.len(), 9);
    for name in all {
        let project = Project::copy_of(&corpus(&format!("repositories/{name}")));
        let clean = project.build();
        clean.crawl();
        let files = project.run("list --format json").json();
        let files = files["files"].as_array().unwrap();
        let definitions: Vec<_> =
            files.iter().filter(|file| file["role"] == "definition").collect();
        assert!(!definitions.is_empty(), "{name}");
        for definition in definitions {
            let path = definition["path"].as_str().unwrap();
            let content = project.read(path);
            project.write(&format!("docs/site/static/{path}"), &content);
            project.write(&format!("sdk/java/src/main/resources/{path}"), &content);
        }
        let project = project
            .file("tsconfig.json", "{ // strict\n\"compilerOptions\": {},}")
            .file("mkdocs.yml", "site_url: !ENV URL")
            .file("helm/templates/pod.yaml", "{{- if .Values.on }}\nkind: Pod\n{{- end }}")
            .file("node_modules/a/b.schema.json", "{");
        project.run("export model --out ../model").succeeds();
        assert_eq!(Site::open(&project.path("../model")).outline(), clean.outline(), "{name}");
    }
}

#[test]
#[ignore = "needs the corpora"]
fn versions_are_in_order_wherever_they_are_written() {
    let gbfs = build("gbfs");
    let versions = ["v3.1-RC3", "v3.0", "v2.3", "v2.2", "v2.1", "v2.0", "v1.1", "v1.0"];
    assert_eq!(gbfs.type_page("station_status").texts(".history tbody th"), versions);
    let iglu = build("iglu-central").outline();
    assert!(iglu.contains(&"com.sendgrid/bounce 1-0-0 2-0-0 3-0-0".to_owned()), "{iglu:?}");
    assert!(!iglu.iter().any(|line| line.contains("jsonschema")));
}

#[test]
#[ignore = "needs the corpora"]
fn namesakes_events_and_examples_are_told_apart() {
    let github = build("github-webhooks");
    for id in ["issues.opened", "pull_request.opened"] {
        assert_eq!(github.type_page(id).text("h1"), id);
        assert_has(github.text("search-index.js"), &[id]);
    }
    let lineage = build("openlineage");
    let types = lineage.types();
    assert!(types.iter().any(|ty| ty["id"] == "RunEvent" && ty["is_event"] == true));
    assert!(!types.iter().any(|ty| ty["group"].as_str().unwrap().contains("tests")));
    assert!(has_example(&lineage, "RunEvent") && has_example(&lineage, "TagsJobFacet"));
    let matrix = build("matrix");
    assert!(has_example(&matrix, "m.room.member") && has_example(&matrix, "m.room.message$m.text"));
}

#[test]
#[ignore = "needs the corpora"]
fn cdevents_are_named_grouped_and_judged_by_their_envelope() {
    let site = generate("cdevents", "build");
    let events: Vec<_> = site.types().into_iter().filter(|ty| ty["is_event"] == true).collect();
    assert_eq!(events.len(), 48);
    for event in events {
        let (group, title) = (event["group"].as_str().unwrap(), event["title"].as_str().unwrap());
        assert!(title.starts_with(&format!("dev.cdevents.{group}.")), "{title} in {group}");
        assert!(has_example(&site, event["id"].as_str().unwrap()), "{title}");
    }
    let files: Vec<_> = names("cdevents/conformance", ".json")
        .iter()
        .map(|name| format!("conformance/{name}.json"))
        .collect();
    run("cdevents", &format!("validate {}", files.join(" ")))
        .succeeds()
        .says(&["48 events: 0 errors"]);
}
