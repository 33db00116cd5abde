//! Data that is not input is not kept, and data that turns out to be input still works.

use serde_json::json;

use super::{listed, schema};
use crate::support::{Project, Server};

/// A map, which has the keys `type` and `properties` as a schema does.
fn map_with(features: usize) -> String {
    let feature = json!({"type": "Feature", "properties": {"name": "A place", "id": 1}});
    json!({"type": "FeatureCollection", "features": vec![feature; features]}).to_string()
}

/// Makes `json` so long that it has to be read again when it is needed.
fn padded(json: &str) -> String {
    format!("{json}{}", " ".repeat(100_000))
}

#[test]
fn data_counts_against_no_limit_on_size() {
    let limits = "[limits]\nproject_bytes = 2000\nproject_nodes = 100\nfile_bytes = 20000\n\
                  document_nodes = 1000";
    let api = format!("openapi: 3.0.0\ninfo: {{title: Shop}}\n#{}", "-".repeat(3000));

    for schemas in ["schemas", "definitions"] {
        let project = Project::new()
            .file("site.toml", limits)
            .file(&format!("{schemas}/order.json"), schema(&["id"]))
            .file("data/too-many-bytes.json", map_with(1000))
            .file("data/too-many-nodes.json", map_with(200))
            .file("data/rows.yml", "- {x: 1}\n".repeat(300))
            .file("tests/fixtures/map.json", map_with(50))
            .file("api/openapi.yaml", &api);
        for number in 0..30 {
            project.write(&format!("data/{number}.json"), map_with(3));
        }
        assert_eq!(project.findings(), [""; 0], "{schemas}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn data_that_would_not_fit_in_memory_together_is_not_kept() {
    use std::process::Command;

    use crate::support::{Run, program};

    // Each file takes over 20 MiB once it is parsed, and the stacks take 128 MiB of the cap.
    let rows = format!("[{}0]", "[[[[[[[[]]]]]]]],".repeat(40_000));
    let project = Project::new().file("schemas/order.json", schema(&["id"]));
    for number in 0..8 {
        project.write(&format!("data/{number}.json"), &rows);
    }

    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -d 286720; exec \"$0\" check --strict", &program()]);
    command.current_dir(project.path("")).env("RAYON_NUM_THREADS", "1");
    Run::of(command, b"").succeeds();
}

#[test]
fn a_schema_that_is_too_big_is_still_an_error() {
    let fields: Vec<_> = (0..200).map(|number| format!("field{number}")).collect();
    let fields: Vec<_> = fields.iter().map(String::as_str).collect();
    let project = Project::new()
        .file("site.toml", "[limits]\nfile_bytes = 2000")
        .file("schemas/order.json", schema(&["id"]))
        .file("schemas/big.json", schema(&fields));
    assert_eq!(project.findings(), ["error limit schemas/big.json:null"]);
}

#[test]
fn data_is_read_in_full_when_it_turns_out_to_be_input() {
    let order = json!({"type": "object", "properties": {
        "size": {"$ref": "../data/parts.json#/sizes/small"},
        "colour": {"$ref": "urn:colours#/all/plain"},
    }});
    let project = Project::new()
        .file("site.toml", "[checks]\nunknown-keyword = 'off'")
        .file("schemas/order.json", order.to_string())
        .file("data/parts.json", padded(r#"{"a": 1, "sizes": {"small": {"maximum": 7}}}"#))
        .file(
            "data/c.json",
            r#"{"$id": "urn:colours", "a": 1, "all": {"plain": {"const": "red"}}}"#,
        )
        .file("examples/order.json", padded(r#"{"size": 5}"#))
        .file("examples/order.red.json", r#"{"$ref": "order.json", "colour": "red"}"#)
        .file("examples/order.big.json", padded("{\n\"size\": 8}"));

    assert_eq!(project.findings(), ["warning schema examples/order.big.json:2"]);
    assert!(listed(&project).contains(&"examples/order.json example order".to_owned()));
    let site = project.build();
    let shown: serde_json::Value =
        serde_json::from_str(site.text("files/examples/order.red.json")).unwrap();
    assert_eq!(shown, json!({"size": 5, "colour": "red"}));
    assert_eq!(project.flattened("order/latest")["properties"]["colour"]["const"], "red");
}

#[test]
fn the_watcher_follows_data_that_becomes_input_and_then_changes() {
    let project = Project::new()
        .file("schemas/order.json", schema(&["id"]))
        .file("data/parts.json", r#"{"a": 1, "size": {"description": "First words"}}"#);
    let server = Server::start(&project, "--watch --port 0");
    let path = "/schemas/order/latest.json";
    server.comes_to_show(path, "\"id\"");

    let order = json!({"properties": {"size": {"$ref": "../data/parts.json#/size"}}});
    project.write("schemas/order.json", order.to_string());
    server.comes_to_show(path, "First words");

    project.write("data/parts.json", r#"{"a": 1, "size": {"description": "Other words"}}"#);
    server.comes_to_show(path, "Other words");
}
