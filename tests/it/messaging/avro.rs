use serde_json::{Value, json};

use super::bistro;
use crate::git::commit;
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
        r#"{"name": "a", "type": ["null", {"type": ["int", "string"]}]}"#,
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

/// Returns the record `R` with these fields.
fn record(fields: Value) -> Value {
    json!({"type": "record", "name": "R", "fields": fields})
}

/// Returns the record `R` with one field, `a`, of this type.
fn holding(avro_type: Value) -> Value {
    record(json!([{"name": "a", "type": avro_type}]))
}

/// Returns the record `name` with one field, which is a `long` without a default.
fn named(name: &str, field: &str) -> Value {
    json!({"type": "record", "name": name, "fields": [{"name": field, "type": "long"}]})
}

/// Returns each change from `old` to `new` as its step, a `!` if it breaks producers, its path and
/// its message.
fn changes(old: &Value, new: &Value) -> Vec<String> {
    let project =
        Project::new().file("r.v1.avsc", old.to_string()).file("r.v2.avsc", new.to_string());
    lines_of(&project.run("diff R@v1 R@v2 --format json").succeeds().json())
}

fn lines_of(report: &Value) -> Vec<String> {
    let mut lines = Vec::new();
    for change in report["changes"].as_array().unwrap() {
        let [step, path, message] =
            ["step", "path", "message"].map(|key| change[key].as_str().unwrap());
        let mark = if change["breaks_producers"] == true { "!" } else { "" };
        lines.push(format!("{step}{mark} {path}: {message}"));
    }
    lines
}

#[test]
fn only_a_readers_aliases_count() {
    let old = record(json!([{"name": "count", "type": "int", "default": 0}]));
    let new = record(json!([{"name": "n", "aliases": ["count"], "type": "long", "default": 0}]));
    assert_eq!(
        changes(&old, &new),
        [
            "minor n: renamed from `count` by an alias",
            "minor n: type changed from int to long",
            r#"patch n: aliases added: ["count"]"#,
        ]
    );
}

#[test]
fn an_alias_is_relative_to_its_own_types_namespace() {
    let old = holding(named("crm.Buyer", "id"));
    for (alias, verdict) in [("Buyer", "major!"), ("sales.Buyer", "major!"), ("crm.Buyer", "major")]
    {
        let mut customer = named("people.Customer", "id");
        customer["aliases"] = json!([alias]);
        let first = changes(&old, &holding(customer)).remove(0);
        let expected = format!("{verdict} a: type changed from record Buyer to record Customer");
        assert!(first.starts_with(&expected), "{alias}: {first}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_file_whose_record_is_renamed_with_an_alias_is_still_compared() {
    let project = Project::new().file("r.avsc", named("shop.Order", "id").to_string());
    commit(&project);

    let mut purchase = named("shop.Purchase", "id");
    purchase["aliases"] = json!(["Order"]);
    let project = project.file("r.avsc", purchase.to_string());
    let report =
        project.run("diff --base main --fail-on producers --format json").succeeds().json();
    assert_has(
        &lines_of(&report)[0],
        &["major : type changed from record Order to record Purchase"],
    );
}

#[test]
fn namesakes_in_a_union_are_told_apart() {
    let card = named("card.Payment", "pan");
    let old = holding(json!([card, named("bank.Payment", "iban")]));
    assert_eq!(changes(&old, &old), [""; 0]);

    let renamed = changes(&old, &holding(json!([card, named("bank.Transfer", "iban")])));
    assert_has(
        &renamed[0],
        &["major a: type changed", "to record card.Payment or record Transfer"],
    );

    let edited = holding(json!([card, {"type": "record", "name": "bank.Payment", "fields": []}]));
    assert_eq!(
        changes(&old, &edited),
        ["major a.iban: removed, and old readers have no default for it (in bank.Payment)"]
    );
}

#[test]
fn only_a_valid_logical_type_that_replaces_another_breaks() {
    let logical = |kind: &str, name: &str| holding(json!({"type": kind, "logicalType": name}));
    let fixed = json!({"type": "fixed", "name": "Id", "size": 16});
    let uuid = json!({"type": "fixed", "name": "Id", "size": 16, "logicalType": "uuid"});

    for (old, new, expected) in [
        (
            logical("int", "date"),
            logical("long", "timestamp-millis"),
            "major! a: type changed from date to timestamp-millis; the same data would mean \
             something else",
        ),
        (
            holding(fixed),
            holding(uuid),
            "minor a: type changed from fixed(16) Id to fixed(16) Id (uuid)",
        ),
        (
            logical("string", "varchar"),
            logical("string", "text"),
            "patch a: attribute `logicalType` changed from varchar to text",
        ),
        (
            logical("string", "date"),
            logical("string", "time-millis"),
            "patch a: attribute `logicalType` changed from date to time-millis",
        ),
    ] {
        assert_eq!(changes(&old, &new), [expected]);
    }
}

#[test]
fn a_default_that_does_not_fit_is_no_default() {
    let inner = |default: Value| json!({"type": "record", "name": "I", "fields": [{"name": "b", "type": "int", "default": default}]});
    for (avro_type, default, is_usable) in [
        (json!("string"), json!(null), false),
        (json!(["string", "null"]), json!(null), true),
        (json!("int"), json!(2_147_483_648_i64), false),
        (inner(json!(1)), json!({}), true),
        (inner(json!("1")), json!({}), false),
        (json!("R"), json!({}), false),
    ] {
        let new = record(json!([{"name": "a", "type": avro_type, "default": default}]));
        let expected = if is_usable {
            "minor a: added, with a default"
        } else {
            "minor! a: added with a default that does not fit its type, so old data cannot be read"
        };
        assert_eq!(changes(&record(json!([])), &new), [expected], "{new}");
    }
}

#[test]
fn a_difference_that_breaks_no_one_is_listed() {
    let old = record(json!([
        {"name": "a", "type": {"type": "enum", "name": "E", "symbols": ["X", "Y"]}},
        {"name": "b", "type": {"type": "int", "doc": "Old."}, "doc": "The same."},
        {"name": "c", "type": ["null", {"type": "E", "owner": "sales"}]},
    ]));
    let new = record(json!([
        {"name": "b", "type": {"type": "int", "doc": "New."}, "doc": "The same."},
        {"name": "a", "type": {"type": "enum", "name": "E", "symbols": ["Y", "X"]}, "order": "ignore"},
        {"name": "c", "type": ["E", "null"], "default": null},
    ]));
    assert_eq!(
        changes(&old, &new),
        [
            "patch a: sort order added: ignore",
            "patch c: attribute `owner` removed",
            "patch c: default added: null",
            "none b: documentation changed",
            "none a: symbols reordered",
            "none c: branches reordered",
            "none : fields reordered",
        ]
    );
}

#[test]
fn a_break_at_the_end_of_a_long_chain_is_found() {
    let mut project = Project::new();
    for (version, last) in [("v1", "int"), ("v2", "long")] {
        let mut types = Vec::new();
        let mut inner = last.to_owned();
        for index in 0..70 {
            let name = format!("T{index}");
            let lists = json!({"type": "array", "items": {"type": "array", "items": inner}});
            types.push(
                json!({"type": "record", "name": name, "fields": [{"name": "a", "type": lists}]}),
            );
            inner = name;
        }
        project = project.file(&format!("chain.{version}.avsc"), json!(types).to_string());
    }

    let listed = lines_of(&project.run("diff T69@v1 T69@v2 --format json").succeeds().json());
    assert_eq!(
        listed[0],
        "major : a type that is nested too deeply to be listed has a breaking change"
    );
}

#[test]
fn what_the_specification_forbids_or_ignores_is_a_warning() {
    let fixed = r#"{"type": "fixed", "name": "F", "size": 1}"#;
    let cases = [
        ("invalid-name", r#""name": "a-b", "type": "int""#),
        ("invalid-name", r#""name": "a", "type": {"type": "fixed", "name": "my-id", "size": 1}"#),
        ("invalid-name", r#""name": "a", "type": {"type": "fixed", "name": "string", "size": 1}"#),
        ("invalid-name", r#""name": "a", "type": {"type": "fixed", "name": "1 a.F", "size": 1}"#),
        (
            "invalid-name",
            r#""name": "a", "type": {"type": "enum", "name": "E", "symbols": ["a b"]}"#,
        ),
        ("invalid-name", &format!(r#""name": "a", "type": "F"}}, {{"name": "b", "type": {fixed}"#)),
        (
            "duplicate-name",
            &format!(r#""name": "a", "type": {fixed}}}, {{"name": "b", "type": {fixed}"#),
        ),
        (
            "duplicate-name",
            r#""name": "a", "type": "int"}, {"name": "b", "type": "int", "aliases": ["a"]"#,
        ),
        ("ignored-keyword", r#""name": "a", "type": "int", "order": "up""#),
        ("ignored-keyword", r#""name": "a", "type": "int", "logicalType": "date""#),
        (
            "ignored-keyword",
            r#""name": "a", "type": {"type": "string", "logicalType": "timestamp-millis"}"#,
        ),
        (
            "ignored-keyword",
            r#""name": "a", "type": {"type": "bytes", "logicalType": "decimal", "precision": 2, "scale": 3}"#,
        ),
        (
            "ignored-keyword",
            r#""name": "a", "type": {"type": "fixed", "name": "F", "size": 1, "logicalType": "decimal", "precision": 3}"#,
        ),
        ("refused-value", r#""name": "a", "type": "bytes", "default": "€""#),
    ];

    for (code, field) in cases {
        let schema =
            format!("{{\"type\": \"record\", \"name\": \"R\", \"fields\": [\n{{{field}}}\n]}}");
        let findings = Project::new().file("r.avsc", schema).findings();
        assert_eq!(findings, [format!("warning {code} r.avsc:2")], "{field}");
    }
}

#[test]
fn a_protocols_calls_are_said_to_be_unread() {
    let protocol = json!({"protocol": "P", "types": [named("R", "a")], "messages": {"ping": {"request": [], "response": "null"}}});
    let project = Project::new().file("p.avpr", protocol.to_string());
    assert_eq!(project.findings(), ["warning ignored-keyword p.avpr:1"]);
}

#[test]
fn a_type_that_a_payload_refers_to_twice_is_defined_once() {
    let document = "
asyncapi: 2.6.0
info: {title: A, version: '1'}
channels:
  c:
    subscribe:
      message:
        name: M
        schemaFormat: application/vnd.apache.avro
        payload:
          type: record
          name: R
          fields:
            - {name: a, type: {$ref: '#/components/schemas/F'}}
            - {name: b, type: {$ref: '#/components/schemas/F'}}
components:
  schemas:
    F: {type: fixed, name: F, size: 1}
";
    assert_eq!(Project::new().file("a.yaml", document).findings(), [""; 0]);
}

#[test]
fn validate_holds_a_value_to_its_type() {
    let fixed = json!({"type": "fixed", "name": "F", "size": 2});
    let schema = record(json!([
        {"name": "int", "type": "int", "default": 0},
        {"name": "long", "type": "long", "default": 0},
        {"name": "bytes", "type": "bytes", "default": ""},
        {"name": "fixed", "type": fixed, "default": "ab"},
        {"name": "enum", "type": {"type": "enum", "name": "E", "symbols": ["X"], "default": "X"}, "default": "X"},
        {"name": "union", "type": ["null", "string", named("S", "string"), "R"], "default": null},
    ]));
    let project = Project::new().file("r.avsc", schema.to_string());

    for (value, status) in [
        (
            r#"{"int": 2147483647, "long": 9223372036854775807, "bytes": "\u0000\nÿ", "fixed": "ÿÿ"}"#,
            0,
        ),
        (r#"{"int": 2147483648}"#, 1),
        (r#"{"long": 9223372036854775808}"#, 1),
        (r#"{"long": -9223372036854775809}"#, 1),
        (r#"{"bytes": "€"}"#, 1),
        (r#"{"fixed": "€€"}"#, 1),
        (r#"{"fixed": "abc"}"#, 1),
        (r#"{"enum": "Y"}"#, 1),
        // These are a wrapped string, a plain `S`, and an `R` that is wrapped and wrong.
        (r#"{"union": {"string": "a"}}"#, 0),
        (r#"{"union": {"string": 1}}"#, 0),
        (r#"{"union": {"R": {"int": "a"}}}"#, 1),
        (r#"{"union": {"string": true}}"#, 1),
    ] {
        project.pipe("validate --type R -", value).exits(status);
    }
}

/// Returns an AsyncAPI document with one message, whose headers are a record with these fields.
fn with_avro_headers(title: &str, version: &str, action: &str, fields: Value) -> String {
    let headers = json!({"schemaFormat": "application/vnd.apache.avro", "schema": record(fields)});
    let document = json!({
        "asyncapi": "3.0.0",
        "info": {"title": title, "version": version},
        "channels": {"c": {"address": "c", "messages": {"M": {"headers": headers, "payload": {}}}}},
        "operations": {"o": {"action": action, "channel": {"$ref": "#/channels/c"}}},
    });
    document.to_string()
}

#[test]
fn headers_in_avro_are_compared_by_resolution() {
    let float = json!([{"name": "a", "type": "float"}]);
    let double = json!([{"name": "a", "type": "double"}]);

    let versions = Project::new()
        .file("v1.json", with_avro_headers("A", "1.0.0", "send", float.clone()))
        .file("v2.json", with_avro_headers("A", "2.0.0", "send", double.clone()));
    let listed = lines_of(&versions.run("diff M@1.0.0 M@2.0.0 --format json").succeeds().json());
    assert_has(&listed[0], &["major ", "a: type changed from float to double"]);

    let services = Project::new()
        .file("a.json", with_avro_headers("A", "1.0.0", "send", double))
        .file("b.json", with_avro_headers("B", "1.0.0", "receive", float));
    assert_eq!(services.findings(), ["warning incompatible-receiver b.json:1"]);
}
