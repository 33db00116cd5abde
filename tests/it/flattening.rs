use serde_json::{Value, json};

use crate::support::Project;

fn flatten(root: &str, shared: &str) -> Value {
    let root = format!("_abbrev: A\n{root}");
    Project::new().define("A/1.0.0", &root).define("B/1.0.0", shared).flattened("A/1.0.0")
}

#[track_caller]
fn assert_accepts(schema: &Value, good: &[Value], bad: &[Value]) {
    let validator = jsonschema::validator_for(schema).unwrap();
    good.iter().for_each(|one| assert!(validator.is_valid(one), "{one} by {schema}"));
    bad.iter().for_each(|one| assert!(!validator.is_valid(one), "{one} by {schema}"));
}

#[test]
fn an_event_names_itself_and_shared_types_get_no_file() {
    let project = Project::small();
    let meta = &project.flattened("OrderPlaced/1.0.0")["properties"]["meta"]["properties"];
    assert_eq!(meta["type"].to_string(), r#"{"type":"string","enum":["OrderPlaced"]}"#);
    assert_eq!(
        meta["version"].to_string(),
        r#"{"type":"string","enum":["1.0.0"],"default":"1.0.0"}"#
    );
    assert!(!project.path("../flat/Meta").exists());
}

#[test]
fn private_keys_go_only_where_a_keyword_can_stand() {
    let data = "{_id: 1, $ref: x}";
    let flat = flatten(
        &format!(
            "properties:\n  _id: {{_docs: x, const: {data}, default: {data}}}\n  $ref: {{enum: [{data}]}}\n\
             oneOf: [{{_format: x, examples: [{data}]}}]"
        ),
        "{}",
    );
    let data = json!({"_id": 1, "$ref": "x"});
    let fields = json!({"_id": {"const": data, "default": data}, "$ref": {"enum": [data]}});
    assert_eq!(flat, json!({"properties": fields, "oneOf": [{"examples": [data]}]}));
}

#[test]
fn a_reference_is_found_by_every_spelling() {
    let shared =
        "$id: https://example.com/b\n$defs:\n  'a:b': {$anchor: inner, const: 1}\nconst: 2";
    for (reference, value) in [
        ("../B/1.0.0.json", 2),
        ("../B/1.0.0", 2),
        ("../B/1.0.0.yml#", 2),
        ("/B/1.0.0.yml", 2),
        ("B/1.0.0.yml", 2),
        ("https://example.com/b", 2),
        ("../B/1.0.0.yml#/$defs/a%3Ab", 1),
        ("https://example.com/b#inner", 1),
    ] {
        let flat = flatten(&format!("items: {{$ref: '{reference}'}}"), shared);
        assert_eq!(flat, json!({"items": {"const": value}}), "{reference}");
    }
}

#[test]
fn recursion_stays_a_reference_into_the_same_file() {
    let flat = flatten(
        "properties: {tree: {$ref: ../B/1.0.0.yml}, again: {$ref: '#'}}",
        "$id: https://example.com/b\nproperties: {n: {type: integer}, kids: {items: {$ref: '#'}}}",
    );
    assert_eq!(flat["properties"], json!({"tree": {"$ref": "#/$defs/B"}, "again": {"$ref": "#"}}));
    let nested = |n: Value| json!({"again": {"tree": {"kids": [{"kids": [{"n": n}]}]}}});
    assert_accepts(&flat, &[nested(json!(1))], &[nested(json!("1"))]);
}

#[test]
fn keywords_beside_a_reference_are_kept_and_mean_what_they_meant() {
    let described =
        flatten("items: {$ref: ../B/1.0.0.yml, title: Own, maximum: 5}", "title: B\nminimum: 1");
    assert_eq!(described["items"], json!({"title": "Own", "minimum": 1, "maximum": 5}));

    let clashing = flatten("items: {$ref: ../B/1.0.0.yml, minimum: 0}", "minimum: 1");
    assert_accepts(&clashing, &[json!([1])], &[json!([0])]);

    let closed =
        flatten("$ref: ../B/1.0.0.yml\nproperties: {a: {}}", "additionalProperties: false");
    assert_accepts(&closed, &[json!({})], &[json!({"a": 1})]);

    let draft_7 = "$schema: 'http://json-schema.org/draft-07/schema#'";
    let ignored =
        flatten(&format!("{draft_7}\nitems: {{$ref: ../B/1.0.0.yml, maximum: 5}}"), "minimum: 1");
    assert_eq!(ignored["items"]["maximum"], 5);
    assert_accepts(&ignored, &[json!([9])], &[json!([0])]);
}

#[test]
fn a_shared_type_of_another_draft_keeps_its_meaning() {
    let old = "$schema: 'http://json-schema.org/draft-04/schema#'\n";
    let new = "$schema: https://json-schema.org/draft/2020-12/schema\n";
    let root = "properties: {b: {$ref: ../B/1.0.0.yml}}";
    let in_old = "items: [{minimum: 1, exclusiveMinimum: true}]\nadditionalItems: false";
    let in_new = "prefixItems: [{exclusiveMinimum: 1}]\nitems: false";
    for flat in [
        flatten(&format!("{new}{root}"), &format!("{old}{in_old}")),
        flatten(&format!("{old}{root}"), &format!("{new}{in_new}")),
    ] {
        assert_accepts(&flat, &[json!({"b": [2]})], &[json!({"b": [1]}), json!({"b": [2, 2]})]);
    }
}

#[test]
fn the_archive_holds_the_same_schemas() {
    let site = Project::small().build();
    let mut archive =
        zip::ZipArchive::new(std::io::Cursor::new(&site.files["schemas.zip"])).unwrap();
    assert_eq!(archive.len(), 2);
    let inside =
        std::io::read_to_string(archive.by_name("OrderPlaced/1.0.0.json").unwrap()).unwrap();
    assert_eq!(inside, site.text("schemas/OrderPlaced/1.0.0.json"));
}
