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
