//! Under the limits, memory and output grow no faster than the job needs.

use serde_json::{Value, json};

use crate::limits::capped;
use crate::support::{Project, Site, assert_has};

fn bytes_below(site: &Site, folder: &str) -> usize {
    site.files
        .iter()
        .filter(|(path, _)| path.starts_with(folder))
        .map(|(_, content)| content.len())
        .sum()
}

#[test]
fn aliases_count_across_files_and_nodes_count_in_an_event() {
    let text = format!(
        "type: object\nx-0: &a [{}]\nx-1: [{}]\n",
        ["{a: 1}"; 5000].join(","),
        ["*a"; 90].join(",")
    );
    let project =
        (0..25).fold(Project::new(), |project, n| project.file(&format!("s{n}.yaml"), &text));
    capped(&project, "check").exits(1).says(&["`project_aliased_nodes`", ".yaml"]);
    project
        .file("site.toml", "limits.project_bytes = 5000")
        .run("check")
        .exits(1)
        .says(&["`project_bytes`"]);

    let project = Project::new()
        .file("definitions/a.json", r#"{"type": "object"}"#)
        .file("site.toml", "limits.document_nodes = 1000");
    project.write("event.jsonl", format!("{{}}\n{{\"a\": [{}0]}}\n{{}}\n", "0,".repeat(1000)));
    project.run("validate event.jsonl --type a").exits(1).says(&[
        "event.jsonl:2",
        "`document_nodes`",
        "Validated 2 events",
    ]);
}

fn ring(types: usize) -> Project {
    let sdl: String = (0..types)
        .map(|n| format!("type T{n} {{ name: String next: T{} }}\n", (n + 1) % types))
        .collect();
    Project::new().file("schema.graphql", sdl)
}

#[test]
fn schemas_that_would_each_hold_all_the_rest_refer_to_their_siblings() {
    let project = ring(100);
    project.run("export schemas --out ../out").succeeds().says(&["refer to their siblings"]);
    let out = Site::open(&project.path("../out"));
    assert!(bytes_below(&out, "") < 100_000);
    assert_has(out.text("T99/latest.json"), &[r#""$ref": "../T0/latest.json""#]);
    let resources = out.files.iter().map(|(path, content)| {
        (format!("file:///{path}"), serde_json::from_slice::<Value>(content).unwrap())
    });
    let registry = jsonschema::Registry::new().extend(resources).unwrap().prepare().unwrap();
    let validator = jsonschema::options()
        .with_registry(&registry)
        .build(&json!({"$ref": "file:///T0/latest.json"}))
        .unwrap();
    assert!(
        validator.is_valid(&json!({"next": {"next": {"name": "a"}}}))
            && !validator.is_valid(&json!({"next": {"next": {"name": 1}}}))
    );

    for (project, is_linked) in [
        (ring(10), false),
        (ring(10).file("site.toml", "export.schemas = 'linked'"), true),
        (ring(100).file("site.toml", "export.schemas = 'self-contained'"), false),
    ] {
        project.run("export schemas --out ../out").succeeds();
        assert_eq!(project.read("../out/T0/latest.json").contains("../T1/"), is_linked);
    }
}

#[test]
fn a_part_that_is_used_very_many_times_is_written_once() {
    let to = |level: usize| format!("{{$ref: ../S{level}/1.0.0.yml}}");
    let mut project = Project::new().define("S17/1.0.0", "type: string");
    for level in 0..17 {
        project = project.define(
            &format!("S{level}/1.0.0"),
            &format!("{{type: object, properties: {{a: {0}, b: {0}}}}}", to(level + 1)),
        );
    }
    for number in 0..11 {
        project = project.define(
            &format!("T{number}/1.0.0"),
            &format!("{{type: object, properties: {{s: {}}}}}", to(0)),
        );
    }
    capped(&project, "export schemas --out ../out").succeeds();
    assert!(bytes_below(&Site::open(&project.path("../out")), "") < 1_000_000);
}

#[test]
fn twice_the_versions_give_twice_the_site() {
    let size = |versions: usize| {
        let version = |project: Project, n| {
            project.file(
                &format!("T/1.{n}.0.json"),
                json!({"properties": {"a": {"maximum": n}}}).to_string(),
            )
        };
        bytes_below(&(0..versions).fold(Project::new(), version).build(), "types/")
    };
    assert!(size(100) * 10 < size(50) * 22);
}

#[test]
fn markdown_counts_the_sources_that_are_too_many_to_list() {
    let event = |project: Project, n| {
        project.define(&format!("E{n}/1.0.0"), "_links: {CAUSE: {targets: {any_type: true}}}")
    };
    let project = (0..70).fold(Project::new(), event).define("Other/1.0.0", "_abbrev: O");
    project.run("export markdown --out ../out").succeeds();
    assert_has(&project.read("../out/Other.md"), &["| CAUSE (to any event) | 70 events |"]);
}
