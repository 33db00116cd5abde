//! Examples that are made from a schema.

use serde_json::{Value, json};

use crate::support::{Project, assert_has};

fn order() -> Project {
    let schema = json!({
        "type": "object",
        "required": ["id", "placed", "kind", "lines"],
        "properties": {
            "id": {"type": "string", "format": "uuid"},
            "placed": {"type": "string", "format": "date-time"},
            "kind": {"const": "order"},
            "lines": {"type": "array", "minItems": 1, "items": {"type": "string", "pattern": "^[A-Z]{3}-[0-9]{2}$"}},
            "shop": {"type": "string", "examples": ["Harbour Street"]},
            "currency": {"type": "string", "default": "EUR"},
        },
    });
    Project::new().file("order.json", schema.to_string())
}

#[test]
fn an_example_uses_what_its_schema_suggests() {
    let example = order().run("example order").succeeds().json();
    let hinted = ["kind", "shop", "currency"].map(|key| example[key].as_str().unwrap());
    assert_eq!(hinted, ["order", "Harbour Street", "EUR"]);
    assert_eq!(example["id"].as_str().unwrap().len(), 36);
    order().pipe("validate --type order -", example.to_string()).succeeds();
}

#[test]
fn a_minimal_example_has_only_what_is_required() {
    let example = order().run("example order --minimal").succeeds().json();
    assert_eq!(
        Vec::from_iter(example.as_object().unwrap().keys()),
        ["id", "placed", "kind", "lines"]
    );
}

#[test]
fn an_event_has_its_required_links_and_is_known_by_its_envelope() {
    let project = Project::small();
    let example = project.run("example OS@1.0.0 --minimal").succeeds().json();
    assert_eq!(example["links"][0]["type"], "ORDER");
    project.pipe("validate - --strict", example.to_string()).succeeds();
}

#[test]
fn every_input_format_has_examples() {
    for format in ["json-schema", "domain", "service", "graphql", "messaging"] {
        let project = Project::example(format);
        let types = project.build().types();
        let examples = types.iter().take(4).filter_map(|ty| {
            let id = ty["id"].as_str().unwrap();
            Some((id, project.run(&format!("example {id}"))))
                .filter(|(_, run)| run.status == Some(0))
        });
        let verdicts = examples.map(|(id, run)| {
            project.pipe(&format!("validate --type {id} -"), run.stdout).succeeds()
        });
        assert!(verdicts.count() >= types.len().min(2), "{format}");
    }
}

#[test]
fn the_page_says_that_an_example_is_generated_and_has_the_schema() {
    let project = order();
    let page = project.build().crawl().type_page("order");
    assert_has(&page.text(".example[open] summary"), &["Generated"]);
    let shown = |selector| serde_json::from_str::<Value>(&page.text(selector)).unwrap();
    assert_eq!(shown(".example pre"), project.run("example order").json());
    assert_eq!(shown(".source pre"), project.flattened("order/latest"));
}

#[test]
fn what_cannot_be_made_valid_is_not_shown() {
    let never = r#"{"type": "object", "required": ["n"], "properties": {"n": {"type": "integer", "minimum": 2, "maximum": 1}}}"#;
    let project = Project::new().file("never.json", never);
    assert_eq!(project.build().type_page("never").texts(".example"), [""; 0]);
    project.run("example never").exits(1).says(&["no value was found", "never.json:1"]);
}

#[test]
fn a_text_has_the_content_that_its_schema_asks_for_in_every_draft() {
    let base64 = json!({"type": "string", "contentEncoding": "base64"});
    let fields = json!({
        "plain": base64,
        "long": {"allOf": [base64], "minLength": 13, "maxLength": 17},
        "short": {"allOf": [base64], "maxLength": 4, "examples": ["a b"]},
        "encoded": {"contentEncoding": "base64", "contentMediaType": "application/json"},
        "json": {"type": "string", "contentMediaType": "application/json"},
        "base32": {"type": "string", "contentEncoding": "base32"},
    });
    let expected = json!({
        "plain": "ZXhhbXBsZQ==",
        "long": "ZXhhbXBsZSAgIA==",
        "short": "MQ==",
        "encoded": "e30=",
        "json": "{}",
        "base32": "MV4GC3LQNRSQ====",
    });

    for draft in [
        "http://json-schema.org/draft-04/schema#",
        "http://json-schema.org/draft-07/schema#",
        "https://json-schema.org/draft/2020-12/schema",
    ] {
        let schema = json!({"$schema": draft, "type": "object", "properties": fields});
        let project = Project::new().file("File.json", schema.to_string());
        assert_eq!(project.run("example File").succeeds().json(), expected, "{draft}");
    }
}
