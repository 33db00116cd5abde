//! CloudEvents are held to their specification, and their payloads to the project's schemas.

use serde_json::{Value, json};

use crate::support::Project;

const PAYMENT_V1: &str = "https://example.com/payment/1.0.0.json";
const PAYMENT_V2: &str = "https://example.com/payment/2.0.0.json";
const REFUND: &str = "https://example.com/refund.json";

/// These are `{"cents":5}` and `{"cents":"x"}` in base64.
const RIGHT_BASE64: &str = "eyJjZW50cyI6NX0=";
const WRONG_BASE64: &str = "eyJjZW50cyI6IngifQ==";

fn payload_schema(id: &str, name: &str, field: &str) -> String {
    let fields = json!({field: {"type": "integer"}});
    json!({"$id": id, "eventTypes": [name], "properties": fields, "required": [field]}).to_string()
}

/// The schemas of this project describe only payloads.
fn payloads() -> Project {
    Project::new()
        .file("Payment/1.0.0.json", payload_schema(PAYMENT_V1, "shop.paid", "euros"))
        .file("Payment/2.0.0.json", payload_schema(PAYMENT_V2, "shop.paid", "cents"))
        .file("Refund.json", payload_schema(REFUND, "shop.refunded", "days"))
}

/// The schema of this project describes the whole event.
fn whole_events() -> Project {
    let text = json!({"type": "string"});
    let fields = json!({
        "specversion": text, "id": text, "source": text, "subject": text, "dataschema": text,
        "type": {"const": "shop.paid"},
        "data": {"$ref": "Amount.json"},
    });
    let amount = json!({"$id": PAYMENT_V2, "properties": {"cents": {"type": "integer"}}});
    Project::new()
        .file("Paid.json", json!({"properties": fields, "required": ["id", "data"]}).to_string())
        .file("Amount.json", amount.to_string())
}

/// Returns a right event with these members changed. The value `"-"` removes one.
fn paid(changes: Value) -> Value {
    let mut event = json!({
        "specversion": "1.0", "id": "1", "source": "/till", "type": "shop.paid", "data": {"cents": 5},
    });
    let members = event.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| value != "-");
    event
}

/// Asserts the findings of each event, which are written as `code pointer`, with commas between.
#[track_caller]
fn assert_verdicts(project: &Project, flags: &str, table: &[(Value, &str)]) {
    let mut input = String::new();
    for (index, (changes, _)) in table.iter().enumerate() {
        let mut event = paid(changes.clone());
        if event["id"] == "1" {
            event["id"] = index.to_string().into();
        }
        input += &format!("{event}\n");
    }
    let report = project.pipe(&format!("validate - --format json {flags}"), input).json();
    assert_eq!(report["events"], table.len());

    for (line, (changes, expected)) in (1..).zip(table) {
        let mut found = Vec::new();
        for finding in report["findings"].as_array().unwrap() {
            if finding["line"] == line {
                let [code, pointer] = ["code", "pointer"].map(|key| finding[key].as_str().unwrap());
                found.push(format!("{code} {pointer}").trim_end().to_owned());
            }
        }
        assert_eq!(found.join(", "), *expected, "{changes} {flags}");
    }
}

#[test]
fn attributes_are_held_to_the_specification() {
    let table = [
        (json!({"time": "2026-01-31T10:00:00.5+01:00", "subject": "é", "$schema": PAYMENT_V2}), ""),
        (json!({"time": null, "data_base64": null, "tenant": "a", "try": -1, "b2b": true}), ""),
        (json!({"specversion": "-"}), "invalid-cloudevent /specversion"),
        (json!({"specversion": 1.0}), "invalid-cloudevent /specversion"),
        (json!({"specversion": "9"}), "unportable-cloudevent /specversion"),
        (json!({"id": null, "source": "-"}), "invalid-cloudevent /id, invalid-cloudevent /source"),
        (json!({"id": 7}), "invalid-cloudevent /id"),
        (json!({"subject": ""}), "invalid-cloudevent /subject"),
        (json!({"subject": "a\nb"}), "unportable-cloudevent /subject"),
        (json!({"source": "the till"}), "invalid-cloudevent /source"),
        (json!({"time": "2026-02-30T10:00:00Z"}), "invalid-cloudevent /time"),
        (json!({"datacontenttype": "json"}), "invalid-cloudevent /datacontenttype"),
        (json!({"datacontenttype": r#"text/json;a="b;\"c" ; d=e;"#}), ""),
        (json!({"datacontenttype": "text/json; utf-8"}), "unportable-cloudevent /datacontenttype"),
        (json!({"datacontenttype": "text/json; a=\"b"}), "unportable-cloudevent /datacontenttype"),
        (json!({"datacontenttype": "text/json; a=b c"}), "unportable-cloudevent /datacontenttype"),
        (json!({"dataschema": "Payment/2.0.0.json"}), "unportable-cloudevent /dataschema"),
        (json!({"Trace-Id": "a"}), "unportable-cloudevent /Trace-Id"),
        (json!({"trace": {}}), "unportable-cloudevent /trace"),
        (json!({"big": 2_147_483_648_u32}), "unportable-cloudevent /big"),
        (json!({"data_base64": RIGHT_BASE64}), "invalid-cloudevent /data_base64"),
    ];
    assert_verdicts(&payloads(), "", &table);
}

#[test]
fn a_payload_is_judged_or_a_finding_says_why_not_with_or_without_a_named_type() {
    let table = [
        (json!({"datacontenttype": "Application/Shop+JSON; charset=utf-8"}), ""),
        (json!({"data": {"cents": "x"}}), "schema /data/cents"),
        (json!({"data": "-", "data_base64": RIGHT_BASE64}), ""),
        (json!({"data": "-", "data_base64": WRONG_BASE64}), "schema /data_base64"),
        (json!({"data": "-", "data_base64": "AAAA"}), "unjudged-payload /data_base64"),
        (json!({"data": "-"}), "unjudged-payload"),
        (
            json!({"data": "<a/>", "datacontenttype": "text/xml"}),
            "unjudged-payload /datacontenttype",
        ),
        (json!({"dataschema": PAYMENT_V1, "data": {"euros": 1}}), ""),
        (json!({"dataschema": PAYMENT_V1}), "schema /data"),
        (json!({"dataschema": REFUND}), "type-mismatch /dataschema"),
        (
            json!({"dataschema": "http://json-schema.org/draft-07/schema#"}),
            "type-mismatch /dataschema",
        ),
        (json!({"dataschema": PAYMENT_V1.replace("1.0", "9.0")}), "type-mismatch /dataschema"),
    ];
    let project = payloads();
    assert_verdicts(&project, "", &table);
    assert_verdicts(&project, "--type Payment", &table);
}

#[test]
fn an_undefined_type_never_passes() {
    let project = payloads();
    let table = [
        (json!({"type": "shop.pad", "dataschema": PAYMENT_V2}), "unknown-type /type"),
        (json!({"type": "Payment"}), "unknown-type /type"),
    ];
    assert_verdicts(&project, "", &table);
    assert_verdicts(&whole_events(), "", &table[..1]);
    assert_verdicts(&project, "--type Payment", &[(json!({"type": "x"}), "type-mismatch /type")]);

    // The wrapper has these fields too.
    let lookalike = json!({"properties": {"id": {}, "type": {}, "source": {}}});
    let project = Project::new().file("Thing.json", lookalike.to_string());
    assert_verdicts(&project, "", &[(json!({}), "unknown-type /type")]);
}

#[test]
fn a_schema_of_the_whole_event_sees_null_as_unset_and_the_payload_decoded() {
    let table = [
        (json!({"subject": null, "dataschema": PAYMENT_V2}), ""),
        (json!({"id": null}), "schema"),
        (json!({"id": 7}), "schema /id"),
        (json!({"data": "a", "datacontenttype": "text/xml"}), "unjudged-payload /datacontenttype"),
        (json!({"source": "-"}), "invalid-cloudevent /source"),
        (json!({"data": "-", "data_base64": RIGHT_BASE64}), ""),
        (json!({"data": "-", "data_base64": WRONG_BASE64}), "schema /data_base64"),
    ];
    let project = whole_events();
    assert_verdicts(&project, "", &table);
    assert_verdicts(&project, "--type Paid", &table);
}

#[test]
fn a_schema_may_be_that_of_a_text_of_no_payload_or_of_a_list() {
    let listing = |name: &str, ty: &str| json!({"eventTypes": [name], "type": ty}).to_string();
    let project = Project::new()
        .file("definitions/Note.json", listing("note", "string"))
        .file("definitions/Ping.json", listing("ping", "null"))
        .file("definitions/Rows.json", listing("rows", "array"));
    let table = [
        (json!({"type": "note", "datacontenttype": "text/plain", "data": "hello"}), ""),
        (json!({"type": "ping", "data": "-"}), ""),
    ];
    assert_verdicts(&project, "", &table);

    let batch = json!([paid(json!({"type": "rows", "data": 1}))]).to_string();
    project.pipe("validate - --type Rows", batch).exits(1).says(&["[schema]"]);
    project.pipe("validate - --type Rows", "[1, 2]").succeeds().says(&["1 event"]);
}

#[test]
fn a_schema_without_an_id_is_known_by_its_name_and_version() {
    let schema = json!({"eventTypes": ["shop.paid"], "properties": {"kind": {"const": "card"}}});
    let project = Project::new().file("Payment/2.0.0.json", schema.to_string());
    let table = [
        (json!({"dataschema": PAYMENT_V2}), ""),
        (json!({"dataschema": PAYMENT_V1}), "type-mismatch /dataschema"),
    ];
    assert_verdicts(&project, "", &table);
    assert_eq!(project.findings(), [""; 0]);
}

#[test]
fn the_specversion_of_another_protocol_makes_no_cloud_event() {
    let schema = json!({"properties": {"specversion": {"const": "0.4"}, "type": {"const": "a"}}});
    let project = Project::new().file("A.json", schema.to_string());
    project.pipe("validate - --strict", r#"{"specversion": "0.4", "type": "a"}"#).succeeds();
}

#[test]
fn an_id_is_unique_within_its_source_and_a_repeated_one_is_marked_in_the_diagram() {
    let batch = json!([paid(json!({})), paid(json!({"source": "/web"})), paid(json!({}))]);
    let project = payloads().file("../batch.json", batch.to_string());

    let run = project.run("validate ../batch.json --format json --diagram flow.svg").succeeds();
    assert_eq!(run.findings(), ["warning duplicate-id ../batch.json:1"]);
    assert_eq!(project.read("flow.svg").matches("✕ 1").count(), 1);
}

#[test]
fn an_example_is_a_whole_valid_cloud_event() {
    for (project, name) in [(payloads(), "Payment"), (whole_events(), "Paid")] {
        for flags in ["", "--minimal"] {
            let example = project.run(&format!("example {name} {flags}")).succeeds().json();
            assert_eq!([&example["specversion"], &example["type"]], ["1.0", "shop.paid"]);
            project.pipe("validate - --strict", example.to_string()).succeeds();
        }
    }
}
