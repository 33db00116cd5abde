//! Where events keep their type, version, id, payload and links.

use serde_json::json;

use super::case;
use crate::support::{Project, assert_has};

#[test]
fn an_event_is_known_by_a_constant_or_by_the_id_of_its_schema() {
    case("validate-without-meta")
        .run("validate events.jsonl")
        .succeeds()
        .says(&["2 events: 0 errors"]);
    case("validate-without-meta")
        .pipe("validate -", r#"{"type": "org.example.opend"}"#)
        .exits(1)
        .says(&["did you mean `org.example.opened`"]);
    case("namesake-event-judged-as-first").run("validate event.jsonl").succeeds();
}

#[test]
fn an_authors_own_constant_is_never_overwritten() {
    let project = case("meta-type-const-rejects-all");
    project.run("validate event.json --type OrderPlaced").succeeds();
    project.run("validate event.json").succeeds();
    let meta = &project.flattened("OrderPlaced/1.0.0")["properties"]["meta"]["properties"];
    assert_eq!(
        (&meta["type"], &meta["version"]["enum"]),
        (&json!({"const": "order.placed"}), &json!(["1.0.0"]))
    );
}

#[test]
fn a_payload_is_judged_inside_the_wrapper_that_names_it() {
    let project = case("self-describing-name");
    let event = |sku| {
        json!({"schema": "iglu:org.example/cart_add/jsonschema/1-0-1", "data": {"sku": sku}})
            .to_string()
    };
    project.pipe("validate -", event(json!("a"))).succeeds();
    project.pipe("validate -", event(json!(1))).exits(1).says(&["cart_add@1-0-1"]);

    let payload = json!({"eventTypes": ["shop.paid"], "properties": {"sum": {"type": "integer"}}});
    let project = Project::new().file("Payment.json", payload.to_string());
    let event = json!({"specversion": "1.0", "type": "shop.paid", "data": {"sum": "x"}});
    let answer = project.pipe("validate - --format json", event.to_string()).exits(1).json();
    assert_eq!(answer["findings"][0]["pointer"], "/data/sum");
}

fn webhooks() -> Project {
    let hook = |action: &str, subject: &str| {
        let fields = json!({"action": {"enum": [action]}, subject: {"type": "integer"}, "sender": {"type": "string"}});
        json!({"properties": fields, "required": ["action", subject], "additionalProperties": false}).to_string()
    };
    Project::new()
        .file("issue/opened.json", hook("opened", "issue"))
        .file("issue/closed.json", hook("closed", "issue"))
        .file("review/opened.json", hook("opened", "review"))
        .file(
            "push.json",
            json!({"properties": {"commits": {"type": "array"}, "sender": {}}}).to_string(),
        )
}

#[test]
fn an_event_that_may_be_several_types_must_fit_one() {
    let project = webhooks();
    project
        .pipe("validate -", r#"{"action": "opened", "review": 1} {"commits": [], "sender": "a"}"#)
        .succeeds();
    let run = project.pipe("validate -", r#"{"action": "opened", "review": "x"}"#).exits(1);
    run.says(&["none of the 2", "review.opened@latest is the nearest"]);
    project.pipe("validate -", r#"{"commits": 1}"#).exits(1).says(&["[schema]"]);
    for stranger in ["{}", r#"{"a": 1}"#, r#"{"action": "merged", "sender": "a"}"#] {
        project.pipe("validate -", stranger).exits(1).says(&["[unknown-type]"]);
    }
}

#[test]
fn pages_put_the_payload_first_and_fold_what_every_event_has() {
    let event = |name: &str, field: &str| {
        let context = json!({"properties": {"id": {"type": "string"}, "type": {"const": name}}});
        json!({"properties": {"context": context, "subject": {"properties": {field: {}}}}})
            .to_string()
    };
    let project =
        Project::new().file("a.json", event("x.a", "one")).file("b.json", event("x.b", "two"));
    let site = project.build();
    let page = site.crawl().type_page("a");
    assert_eq!(page.texts("main h2")[..3], ["Payload", "Example", "Common fields"]);
    assert_eq!(page.attributes("details .field", "id"), ["context", "context.id", "context.type"]);
    assert_eq!(site.types().len(), 2);
    assert!(site.types().iter().all(|ty| ty["is_event"] == true && ty["kind"] == "type"));
    project.run("export typescript --out ../out").succeeds();
    assert_has(&project.read("../out/index.ts"), &["\"x.a\": A;", ".context?.type === type"]);
}

#[test]
fn an_envelope_can_be_set_by_hand() {
    let event = |links: &str| {
        format!(
            "_links: {links}\nproperties: {{head: {{properties: {{kind: {{}}, key: {{}}, refs: {{}}}}}}, body: {{}}}}"
        )
    };
    let settings = "[envelope]\ntype = 'head.kind'\nid = 'head.key'\npayload = 'body'\nlinks = 'head.refs'\nlink_type = 'rel'\nlink_target = 'to'";
    let project = Project::new()
        .define("A/1.0.0", &event("{}"))
        .define("B/1.0.0", &event("{FOR: {required: true, targets: [A]}}"))
        .file("site.toml", settings);
    assert_eq!(
        project.flattened("B/1.0.0")["properties"]["head"]["properties"]["kind"]["enum"],
        json!(["B"])
    );
    let linking =
        |to: &str| json!({"head": {"kind": "B", "key": "b", "refs": [{"rel": "FOR", "to": to}]}});
    let first = json!({"head": {"kind": "A", "key": "a"}});
    project.pipe("validate -", format!("{first}\n{}", linking("a"))).succeeds();
    let answer = project.pipe("validate - --format json", linking("b").to_string()).exits(1).json();
    assert_eq!(answer["findings"][0]["pointer"], "/head/refs/0");
    let project = project.file("site.toml", "[envelope]\ntype = 'head.knid'");
    assert_eq!(project.findings(), ["warning unused-setting site.toml:2"]);
}
