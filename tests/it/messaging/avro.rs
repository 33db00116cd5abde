use serde_json::{Value, json};

use super::bistro;
use crate::support::{Project, assert_has};

#[test]
fn a_page_has_avros_own_words_and_its_source() {
    let project = bistro();
    let site = project.build();
    let page = site.type_page("Count");
    for (anchor, words) in [
        ("at", "at timestamp-millis required"),
        ("price", "price decimal(10, 2) required"),
        ("note", "note string or null Aliases remark Default null"),
        ("item.code", "item.code fixed(4) Code required"),
        ("item.size", "item.size int or string or null Default 1"),
    ] {
        assert_eq!(page.at(anchor), words);
    }
    assert_has(&page.at("item.unit"), &["GRAM PIECE", "Unknown symbols are read as PIECE"]);
    assert_eq!(site.text("schemas/Count/latest.avsc"), project.read("avro/count.avsc"));
}

#[test]
fn validate_takes_plain_json_and_avros_encoding() {
    let project = bistro();
    let count = |note: Value, before: Value| json!({"item": {"code": "abcd", "unit": "GRAM"}, "at": 1, "price": "x", "note": note, "before": before});
    let inner = count(json!({"string": "a"}), Value::Null);
    for (value, status) in [
        (count(json!("a"), inner.clone()), 0),
        (count(json!({"string": "a"}), json!({"bistro.stock.Count": inner})), 0),
        (count(json!({"string": 1}), Value::Null), 1),
        (count(json!({"int": 1}), Value::Null), 1),
        (count(Value::Null, json!({"bistro.stock.Count": {}})), 1),
    ] {
        project.pipe("validate --type bistro.stock.Count -", value.to_string()).exits(status);
    }
}

#[test]
fn versions_are_compared_by_resolution() {
    let field = |schema: Value| json!([{"name": "a", "type": schema}]);
    let symbols = |all: &[&str], default: Option<&str>| {
        field(json!({"type": "enum", "name": "E", "symbols": all, "default": default}))
    };
    let time = |unit: &str| field(json!({"type": "long", "logicalType": unit}));
    for (old, new, step, breaks_producers) in [
        (json!([]), field(json!("int")), "minor", true),
        (json!([]), json!([{"name": "a", "type": "int", "default": 0}]), "minor", false),
        (field(json!("int")), json!([]), "major", false),
        (field(json!("int")), field(json!("long")), "major", false),
        (field(json!("long")), field(json!("int")), "patch", true),
        (field(json!("string")), field(json!(["null", "string"])), "major", false),
        (field(json!(["null", "string"])), field(json!(["string", "null"])), "none", false),
        (
            json!([{"name": "a", "type": "int", "default": 0}]),
            json!([{"name": "b", "aliases": ["a"], "type": "int"}]),
            "minor",
            false,
        ),
        (symbols(&["X"], None), symbols(&["X", "Y"], None), "major", false),
        (symbols(&["X"], Some("X")), symbols(&["X", "Y"], Some("X")), "minor", false),
        (time("timestamp-millis"), time("timestamp-micros"), "major", true),
    ] {
        let record =
            |fields: &Value| json!({"type": "record", "name": "R", "fields": fields}).to_string();
        let project =
            Project::new().file("r.v1.avsc", record(&old)).file("r.v2.avsc", record(&new));
        let report = project.run("diff R@v1 R@v2 --format json").succeeds().json();
        let breaks = report["changes"]
            .as_array()
            .unwrap()
            .iter()
            .any(|change| change["breaks_producers"] == true);
        assert_eq!(
            (report["step"].as_str().unwrap(), breaks),
            (step, breaks_producers),
            "{old} to {new}"
        );
    }
}

#[test]
fn a_malformed_schema_is_an_error_at_its_line() {
    for fields in [
        r#"{"name": "a"}"#,
        r#"{"name": "a", "type": "array"}"#,
        r#"{"name": "a", "type": ["int", "int"]}"#,
        r#"{"name": "a", "type": [["int"]]}"#,
        r#"{"name": "a", "type": 5}"#,
        r#"{"name": "a", "type": "int"}, {"name": "a", "type": "int"}"#,
        r#"{"name": "a", "type": {"type": "fixed", "name": "F", "size": "4"}}"#,
        r#"{"name": "a", "type": {"type": "enum", "name": "E", "symbols": ["X"], "default": "Y"}}"#,
    ] {
        let project = Project::new().file("r.avsc", format!("// A licence\n{{\"type\": \"record\", \"name\": \"R\", \"fields\": [\n{fields}\n]}}"));
        let findings = project.findings();
        assert!(
            matches!(&findings[..], [only] if only.starts_with("error") && only.ends_with("r.avsc:3")),
            "{fields}: {findings:?}"
        );
    }
}
