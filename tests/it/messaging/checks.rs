use serde_json::json;

use super::{bistro, document, traffic};
use crate::git::commit;
use crate::support::{Project, assert_has, event};

fn pair(sent: &str, address: &str, received: &str) -> Project {
    Project::new()
        .file("a.yaml", document("A", "subscribe", "orders/{id}", sent))
        .file("b.yaml", document("B", "publish", address, received))
}

#[test]
fn a_receiver_that_refuses_what_may_be_sent_is_reported_with_the_value() {
    let (loose, strict) = ("{name: M, payload: {enum: [a, b]}}", "{name: M, payload: {enum: [a]}}");
    for address in ["orders/{key}", "orders/7"] {
        let project = pair(loose, address, strict);
        assert_eq!(project.findings(), ["warning incompatible-receiver b.yaml:5"]);
        project.run("check").says(&["`B` refuses what `A` may send", "For example: \"b\""]);
    }
    pair(loose, "orders/{id}", &strict.replace("name: M", "name: N"))
        .run("check")
        .says(&["For example: \"b\""]);
    assert_eq!(pair(strict, "orders/{id}", loose).findings(), [""; 0]);
    assert_eq!(pair(loose, "refunds/{id}", strict).findings(), [""; 0]);
}

#[test]
fn headers_and_avro_are_compared_too() {
    let headers = |required: &str| {
        format!(
            "{{name: M, headers: {{type: object, properties: {{h: {{}}}}, required: [{required}]}}}}"
        )
    };
    pair(&headers(""), "orders/{id}", &headers("h"))
        .run("check")
        .says(&["`$headers.h`", "For example: {}"]);
    let avro = |name: &str| {
        format!(
            "{{name: M, payload: {{type: record, name: R, fields: [{{name: n, type: {name}}}]}}}}"
        )
    };
    pair(&avro("long"), "orders/{id}", &avro("int"))
        .run("check")
        .says(&["from int to long", "For example: {\"n\":"]);
    assert_eq!(pair(&avro("int"), "orders/{id}", &avro("long")).findings(), [""; 0]);
}

#[test]
fn an_event_without_a_sender_or_a_receiver_is_a_finding_only_on_request() {
    let project = bistro().file("site.toml", "checks.unsent-event = 'error'");
    assert_eq!(project.findings(), ["error unsent-event avro/count.avsc:1"]);
}

fn stated(services: &str) -> Project {
    Project::small()
        .define("OrderPlaced/2.0.0", &event("OP", "{sku: {type: integer}}", "{}"))
        .file("site.toml", services)
}

#[test]
fn services_can_be_stated_by_hand() {
    let project = stated(
        "[[services]]\nname = 'Shop'\nsends = ['Order*']\n\n[[services]]\nname = 'Depot'\nreceives = ['OrderPlaced@1', 'Odrer*', 'OS@7']\n",
    );
    assert_eq!(
        traffic(project.build().crawl()),
        ["Depot receives OrderPlaced -", "Shop sends OrderPlaced -", "Shop sends OrderShipped -"]
    );
    assert_eq!(
        project.findings(),
        [
            "warning incompatible-receiver site.toml:7",
            "warning unused-setting site.toml:7",
            "warning unused-setting site.toml:7"
        ]
    );
    let changes = project.run("diff OP@1.0.0 OP@2.0.0 --format json").json();
    assert_eq!(
        (&changes["changes"][0]["senders"], &changes["changes"][0]["receivers"]),
        (&json!(["Shop"]), &json!(["Depot"]))
    );
}

#[test]
#[ignore = "needs git"]
fn a_branch_names_whom_it_breaks_and_what_it_removes() {
    let project = bistro();
    commit(&project);
    assert_has(&project.run("diff --base main").succeeds().stdout, &["No change"]);
    let project = project
        .edit("common/messages.yaml", "type: integer", "type: string")
        .edit("floor/asyncapi.yaml", "  dishes:", "  plates:")
        .edit("kitchen/asyncapi.yaml", "  announce:", "  renamed:");
    let report = project.run("diff --base main --format text --fail-on major").exits(1).stdout;
    assert_has(
        &report,
        &[
            "Reaches these receivers: Kitchen",
            "Service Floor: major",
            "no longer receives DishReady",
            "channel removed",
            "now receives",
        ],
    );
    assert!(!report.contains("Service Kitchen"), "{report}");
}

#[test]
#[ignore = "needs git"]
fn editing_one_copy_of_a_shared_message_is_a_change_to_it() {
    for path in ["a.yaml", "b.yaml"] {
        let message = "{name: M, payload: {type: string}}";
        let project = pair(message, "orders/{id}", message);
        commit(&project);
        let report =
            project.edit(path, "string", "integer").run("diff --base main --format json").json();
        assert_eq!(report["changes"].as_array().unwrap().len(), 1, "{report}");
        assert_eq!(
            (&report["changes"][0]["kind"], &report["changes"][0]["receivers"]),
            (&json!("type-changed"), &json!(["B"]))
        );
    }
}

#[test]
fn a_sender_is_taken_to_send_only_what_it_declares() {
    let message = |payload: &str| format!("{{name: M, payload: {{type: object, {payload}}}}}");
    let sent = message("properties: {a: {type: string}}, required: [a]");
    for received in [
        "properties: {a: {type: string}, b: {type: string}}",
        "properties: {a: {type: string}}, additionalProperties: false",
        "oneOf: [{required: [a]}, {required: [b]}]",
    ] {
        assert_eq!(
            pair(&sent, "orders/{id}", &message(received)).findings(),
            [""; 0],
            "{received}"
        );
    }
    let closed = message("properties: {b: {}}, additionalProperties: false");
    pair(&sent, "orders/{id}", &closed).run("check").says(&["For example: {\"a\":"]);
    let with_header = "{name: M, headers: {type: object, properties: {h: {}}, required: [h]}}";
    pair("{name: M}", "orders/{id}", with_header).run("check").says(&["`$headers.h`"]);
    assert_eq!(
        pair("{name: M}", "orders/{id}", &with_header.replace("[h]", "[]")).findings(),
        [""; 0]
    );
}

#[test]
fn avro_payloads_that_look_alike_in_json_are_still_compared() {
    let avro = |record: &str, unit: &str| {
        format!(
            "{{name: M, payload: {{type: record, name: {record}, fields: [{{name: at, type: {{type: long, logicalType: timestamp-{unit}}}}}]}}}}"
        )
    };
    for received in [avro("R", "micros"), avro("Other", "millis")] {
        let project = pair(&avro("R", "millis"), "orders/{id}", &received);
        assert_eq!(project.findings(), ["warning incompatible-receiver b.yaml:5"]);
    }
}

#[test]
fn channels_with_one_topic_in_their_bindings_are_one() {
    let service = |title, verb, address, kind| {
        document(title, verb, address, &format!("{{name: {title}, payload: {{type: {kind}}}}}"))
            + "    bindings: {kafka: {topic: orders}}\n"
    };
    let project = Project::new()
        .file("a.yaml", service("A", "subscribe", "orders:Publisher", "string"))
        .file("b.yaml", service("B", "publish", "orders:Handle", "integer"));
    project.run("check").says(&["`B` refuses what `A` may send as `A` on `orders`"]);
}

#[test]
#[ignore = "needs git"]
fn a_branch_is_judged_by_what_goes_over_the_wire() {
    let schemas = "components: {schemas: {X: {properties: {a: {type: string}}}}}\n";
    let payload = "{properties: {x: {$ref: '#/components/schemas/X'}}}";
    let base =
        document("A", "subscribe", "c", &format!("{{name: M, payload: {payload}}}")) + schemas;
    let changes = |branch: String| {
        let project = Project::new().file("a.yaml", &base);
        commit(&project);
        if branch.contains("Order.json") {
            project.write(
                "Order.json",
                r#"{"properties": {"x": {"properties": {"a": {"type": "string"}}}}}"#,
            );
        }
        let report = project.file("a.yaml", branch).run("diff --base main --format json").json();
        let all = report["changes"].as_array().unwrap().iter();
        all.filter(|one| one["step"] == "major" || one["kind"] == "undecided")
            .map(|one| one["message"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
            .join("; ")
    };
    assert_eq!(changes(base.replace('X', "Y")), "");
    assert_eq!(changes(base.replace(payload, "{$ref: Order.json}")), "");
    assert_has(
        &changes(base.replace("name: M", "name: M, bindings: {kafka: {key: {type: integer}}}")),
        &[r#"bindings.kafka.key {"type":"integer"} added"#],
    );
    assert_has(
        &changes(base.replace(payload, "{type: record, name: R, fields: []}")),
        &["from JSON Schema to Avro"],
    );
}
