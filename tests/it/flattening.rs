use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::{Project, seeded};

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

/// A schema that may refer to three others: two in its own file, and another file.
pub(crate) fn any_schema() -> impl Strategy<Value = Value> {
    let target = || {
        select(vec!["#", "#/definitions/inner", "a.json", "b.json", "b.json#/definitions/inner"])
    };
    let rule = select(vec![
        json!({}),
        json!({"type": "object"}),
        json!({"type": "integer"}),
        json!({"type": "array"}),
        json!({"minimum": 1}),
        json!({"minimum": 2, "maximum": 2}),
        json!({"enum": [1, {"p": 1}]}),
        json!({"required": ["p"]}),
        json!({"additionalProperties": false}),
        json!({"maxItems": 1}),
        json!({"unevaluatedProperties": false}),
        json!({"title": "Words", "_docs": "More"}),
    ]);
    let leaf =
        (rule.clone(), proptest::option::weighted(0.4, target())).prop_map(|(mut rule, target)| {
            target.into_iter().for_each(|target| rule["$ref"] = target.into());
            rule
        });
    leaf.clone().prop_recursive(2, 8, 2, move |inner| {
        (leaf.clone(), 0..8usize, inner.clone(), inner).prop_map(
            |(mut schema, kind, one, other)| {
                let (keyword, held) = match kind {
                    0 | 1 => ("properties", json!({"p": one, "_q": other})),
                    2 => ("items", one),
                    3 => ("additionalProperties", one),
                    4 => ("not", one),
                    _ => (["allOf", "anyOf", "oneOf"][kind - 5], json!([one, other])),
                };
                schema[keyword] = held;
                schema
            },
        )
    })
}

pub(crate) fn any_instance() -> impl Strategy<Value = Value> {
    select(vec![json!(0), json!(1), json!(2), json!("x"), json!({}), json!([])]).prop_recursive(
        3,
        8,
        2,
        |inner| {
            prop_oneof![
                vec(inner.clone(), 1..3).prop_map(Value::from),
                vec((select(vec!["p", "_q", "r"]), inner), 1..3).prop_map(Value::from_iter),
            ]
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 20_000, ..seeded(200) })]

    #[test]
    fn flattening_never_changes_what_a_schema_accepts(
        parts in proptest::array::uniform4(any_schema()),
        draft in select(vec!["http://json-schema.org/draft-07/schema#", "https://json-schema.org/draft/2020-12/schema"]),
        instances in vec(any_instance(), 25),
    ) {
        let [a, b] = [0, 2].map(|at| {
            let mut root = parts[at].clone();
            (root["$schema"], root["definitions"]) = (draft.into(), json!({"inner": parts[at + 1]}));
            root
        });
        let project = Project::new().file("a.json", a.to_string()).file("b.json", b.to_string());
        let loaded = eventbook::Project::load(&eventbook::Options::new(project.path("")));
        // A reference that leads back to itself in place has no meaning to compare with.
        let is_circular = |finding: &eventbook::Finding| finding.code() == "ref-cycle";
        prop_assume!(!matches!(&loaded, Err(eventbook::Error::Input(findings)) if findings.iter().any(is_circular)));
        let flat = loaded.unwrap().catalog().find("a").unwrap().latest().flattened_schema();

        let files = [("file:///a.json", &a), ("file:///b.json", &b)];
        let registry = jsonschema::Registry::new().extend(files).unwrap().prepare().unwrap();
        let original = jsonschema::options().with_registry(&registry).build(&json!({"$ref": "file:///a.json"})).unwrap();
        let flattened = jsonschema::validator_for(&flat).unwrap();
        for instance in &instances {
            prop_assert_eq!(original.is_valid(instance), flattened.is_valid(instance), "{} by {}", instance, flat);
        }
    }
}
