//! What `diff` says of each kind of change to a service's document.

use serde_json::{Value, json};

use super::document;
use crate::git::commit;
use crate::support::{Project, assert_has};

/// Each change of a report, as `step kind type path: message`.
fn lines(report: &Value) -> Vec<String> {
    let mut lines = Vec::new();
    for change in report["changes"].as_array().unwrap() {
        let [step, kind, name, path, message] =
            ["step", "kind", "type", "path", "message"].map(|key| change[key].as_str().unwrap());
        let message = message.replace("; cannot tell if this allows more or less", "");
        lines.push(format!("{step} {kind} {name} {path}: {message}"));
    }
    lines
}

/// Returns the changes to a second version of the document `name`, which has each of `edits`.
fn changes(name: &str, edits: &[(&str, &str)]) -> Vec<String> {
    let project = Project::case(&format!("contracts/{name}"));
    let second = project.read("api.yaml").replace("version: 1.0.0", "version: 2.0.0");

    let mut project = project.file("api.yml", second);
    for (old, new) in edits {
        project = project.edit("api.yml", old, new);
    }
    lines(&project.run("diff Shop@1.0.0 latest --format json").succeeds().json())
}

fn against_main(project: &Project) -> Vec<String> {
    lines(&project.run("diff --base main --format json").succeeds().json())
}

#[test]
fn what_moves_a_message_is_major() {
    let edits = [
        ("protocol: kafka", "protocol: mqtt"),
        ("topic: shop.orders", "topic: sales.orders"),
        ("[eu, us]", "[eu]"),
        ("name: depot", "name: store"),
        ("[north, south]", "[north]"),
        ("#/replyTo", "#/answerTo"),
        ("#/trace", "#/id"),
        ("kafka: {key: {$ref: '#/components/schemas/OrderKey'}", "kafka: {key: {type: string}"),
        ("text/plain", "text/csv"),
    ];
    assert_eq!(
        changes("v3", &edits),
        [
            "major type-changed OrderPlaced $message: bindings.kafka.key: type changed from object to string",
            "major route-changed OrderPlaced $message: correlationId.location changed from $message.header#/trace to $message.header#/id",
            "major type-changed StockAsked : content type changed from text/plain to text/csv",
            "major route-changed Shop servers.main: protocol changed from kafka to mqtt",
            "major route-changed Shop orders.{region}.{store}: bindings.kafka.topic changed from shop.orders to sales.orders",
            r#"major route-changed Shop orders.{region}.{store}: enum changed from ["eu","us"] to ["eu"] (in parameter region)"#,
            "major route-changed Shop stock: bindings.amqp.exchange.name changed from depot to store",
            r#"major route-changed Shop stock: bindings.amqp.cc changed from ["north","south"] to ["north"] (in operation count)"#,
            "major route-changed Shop stock: reply.address.location changed from $message.header#/replyTo to $message.header#/answerTo (in operation count)"
        ]
    );

    let swapped = changes("v3", &[("{region}.{store}", "{store}.{region}")]);
    assert_eq!(
        swapped,
        [
            "major route-changed Shop orders.{store}.{region}: address changed from orders.{region}.{store} to orders.{store}.{region}"
        ]
    );
}

#[test]
fn what_has_no_rule_is_undecided_with_both_values() {
    let edits = [
        ("  spare: {host: spare.example.com, protocol: amqp}\n", ""),
        ("partitions: 3", "partitions: 6"),
        ("[eu, us]", "[eu, us, asia]"),
        ("payload#/store", "payload#/shop"),
        ("days: 7", "days: 1"),
        ("ack: true", "ack: true, unheardOf: 1"),
        ("enum: [shop]", "enum: [shop, web]"),
    ];
    assert_eq!(
        changes("v3", &edits),
        [
            "patch undecided Shop servers.spare: server spare.example.com (amqp) removed",
            "patch undecided Shop orders.{region}.{store}: bindings.kafka.partitions changed from 3 to 6",
            r#"patch undecided Shop orders.{region}.{store}: enum changed from ["eu","us"] to ["asia","eu","us"] (in parameter region)"#,
            "patch undecided Shop orders.{region}.{store}: location changed from $message.payload#/store to $message.payload#/shop (in parameter store)",
            "patch undecided Shop stock: x-retention.days changed from 7 to 1",
            "patch undecided Shop orders.{region}.{store}: bindings.kafka.clientId: legal values added: web (in operation announce)",
            "patch undecided Shop stock: bindings.amqp.unheardOf 1 added (in operation count)"
        ]
    );

    let moved = changes("v3", &[("#/servers/main", "#/servers/spare")]);
    assert_eq!(
        moved,
        [
            r#"patch undecided Shop orders.{region}.{store}: servers changed from ["main"] to ["spare"]"#
        ]
    );

    // Of two long values, the end that differs is shown.
    let renamed = changes("v3", &[("name: X-Key", "name: X-Token")]).concat();
    assert_has(
        &renamed,
        &["undecided Shop servers.main: security changed from …", "x-key", "x-token"],
    );
}

#[test]
fn prose_and_hosts_are_listed_with_no_step() {
    let edits = [
        ("shop@example.com", "sales@example.com"),
        ("broker.example.com", "kafka.example.com"),
        ("Ask us for one", "Ask for one"),
        ("name: Small", "name: Tiny"),
        ("Keeps a tenant's", "Keeps one tenant's"),
    ];
    assert_eq!(
        changes("v3", &edits),
        [
            "none documentation OrderPlaced $message: bindings.kafka.key: documentation changed",
            "none documentation OrderPlaced $message: bindings.kafka.key.parent: documentation changed",
            "none documentation OrderPlaced $message: examples changed",
            "none annotation Shop servers.main: host changed from broker.example.com:{port} to kafka.example.com:{port}",
            "none documentation Shop servers.main: security.description changed",
            "none documentation Shop info: info.contact changed"
        ]
    );
}

#[test]
fn an_operation_that_moves_to_another_declaration_of_its_address_is_seen() {
    let twin = "  twin:\n    address: stock\n    x-retention: {days: 7}\n    \
                bindings: {amqp: {exchange: {name: store, durable: true}}}\n    \
                messages: {StockAsked: {$ref: '#/components/messages/StockAsked'}}\n  answers:";
    let project = Project::case("contracts/v3").edit("api.yaml", "  answers:", twin);
    let second = project.read("api.yaml").replace("1.0.0", "2.0.0");
    let project = project.file("api.yml", second.replace("channels/stock", "channels/twin"));

    let line =
        "major route-changed Shop stock: bindings.amqp.exchange.name changed from depot to store";
    assert_eq!(lines(&project.run("diff Shop@1.0.0 latest --format json").json()), [line]);
}

#[test]
fn a_renamed_server_or_parameter_is_no_change() {
    let edits = [
        ("  main:", "  first:"),
        ("#/servers/main", "#/servers/first"),
        ("{region}", "{market}"),
        ("region:", "market:"),
        ("address: answers", "address: answers\n    bindings: {kafka: {topic: answers}}"),
    ];
    assert_eq!(changes("v3", &edits), [""; 0]);
}

#[test]
fn a_move_from_version_2_to_version_3_lists_only_what_is_new() {
    let second = Project::case("contracts/v3").read("api.yaml").replace("1.0.0", "2.0.0");
    let project = Project::case("contracts/v2").file("api.yml", second);
    let changes = lines(&project.run("diff Shop@1.0.0 latest --format json").json());
    assert_eq!(
        changes,
        [
            "patch undecided Shop stock: reply.address.location $message.header#/replyTo added (in operation count)",
            "patch undecided Shop stock: reply.channel answers added (in operation count)",
            r#"patch undecided Shop stock: reply.messages ["StockCounted"] added (in operation count)"#
        ]
    );
}

#[test]
fn a_content_type_that_was_left_out_is_taken_to_be_json() {
    let left_out = ("defaultContentType: application/json\n", "");
    let messages = changes("v3", &[left_out]);
    assert_eq!(
        messages,
        [
            "none annotation OrderPlaced : contentType application/json removed",
            "none annotation StockCounted : contentType application/json removed"
        ]
    );

    let messages = changes("v3", &[("      contentType: text/plain\n", ""), left_out]);
    assert_eq!(
        messages[1],
        "major type-changed StockAsked : content type changed from text/plain to none"
    );
}

#[test]
fn all_of_a_webhooks_request_is_compared() {
    let edits = [
        ("post:", "put:"),
        ("name: X-Key", "name: X-Token"),
        ("required: true\n", "required: false\n"),
        ("ref: {type: number}", "ref: {type: string}"),
        ("in: query, required: true", "in: query"),
        ("Send no more", "Stop"),
    ];
    assert_eq!(
        changes("webhooks", &edits),
        [
            r#"major route-changed paymentSettled $message: parameters."attempt in query".required true removed"#,
            "major type-changed paymentSettled $message: requestBody.otherContent.application/xml.schema.ref: type changed from number to string",
            "major route-changed paymentSettled $message: requestBody.required true removed",
            "major route-changed Shop paymentSettled: method changed from POST to PUT (in the operation that sends paymentSettled)",
            r#"patch undecided Shop paymentSettled: security changed from [{"in":"header","name":"x-key","type":"apiKey"}] to [{"in":"header","name":"x-token","type":"apiKey"}] (in the operation that sends paymentSettled)"#,
            "none documentation Shop paymentSettled: responses.410.description changed (in the operation that sends paymentSettled)"
        ]
    );

    let without_xml = changes("webhooks", &[("application/xml", "text/xml")]);
    let line = r#"major route-changed paymentSettled $message: requestBody.otherMediaTypes changed from ["application/xml"] to ["text/xml"]"#;
    assert_has(&without_xml.join("\n"), &[line]);
}

#[test]
fn a_payload_says_the_same_whether_it_is_shared_or_renamed() {
    let messages = "{oneOf: [{name: M, summary: One., payload: {$ref: '#/components/schemas/P'}}, \
                    {name: N, summary: Two., payload: {$ref: '#/components/schemas/P'}}]}";
    let schemas = "components:
  schemas:
    P: &p {description: Shared., properties: {pet: {$ref: '#/components/schemas/Pet'}}}
    Copy: *p
    Pet:
      oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]
      discriminator: {mapping: {c: '#/components/schemas/Cat', d: '#/components/schemas/Dog'}}
    Cat: {required: [lives]}
    Dog: {required: [breed]}
";
    let first = document("Shop", "subscribe", "c", messages) + schemas;
    let changes_to = |second: String| {
        let project = Project::new()
            .file("api.yaml", &first)
            .file("api.yml", second.replace("1.0.0", "2.0.0"));
        lines(&project.run("diff Shop@1.0.0 latest --format json").succeeds().json())
    };

    assert_eq!(changes_to(first.replacen("schemas/P'", "schemas/Copy'", 1)), [""; 0]);
    assert_eq!(changes_to(first.replace("Cat", "Feline")), [""; 0]);
    assert_eq!(changes_to(first.replace("Shared.", "Common.")).len(), 2);
    let swapped = first.replace("{c: ", "{d: ").replace(", d: ", ", c: ");
    assert_has(&changes_to(swapped)[0], &["undecided M pet: discriminator changed"]);
}

#[test]
fn references_that_multiply_or_lead_nowhere_do_no_harm() {
    let mut text =
        document("Shop", "subscribe", "c", "{name: M, x-tree: {$ref: '#/components/x-0'}}");
    text += "    x-data: {$ref: nowhere.yaml}\ncomponents:\n";
    for level in 0..40 {
        let next = format!("{{$ref: '#/components/x-{}'}}", level + 1);
        text += &format!("  x-{level}: {{a: {next}, b: {next}}}\n");
    }
    text += "  x-40: {leaf: 1, top: {$ref: '#/components/x-0'}}\n";

    let second = text.replace("1.0.0", "2.0.0").replace("leaf: 1", "leaf: 2");
    let project = Project::new().file("api.yaml", text).file("api.yml", second);
    assert_eq!(project.findings(), [""; 0]);
    assert_has(&project.run("diff Shop@1.0.0 latest").stdout, &["leaf changed from 1 to 2"]);
}

#[test]
fn a_receiver_that_expects_another_encoding_is_reported() {
    for (sent, received, count) in [
        ("application/xml", "application/json", 1),
        ("application/cloudevents+json", "Application/JSON; charset=utf-8", 0),
        ("avro/binary", "application/vnd.apache.avro+binary", 0),
        ("application/xml", "application/octet-stream", 0),
    ] {
        let [sent, received] =
            [sent, received].map(|name| format!("{{name: M, contentType: '{name}'}}"));
        let project = Project::new()
            .file("a.yaml", document("A", "subscribe", "c", &sent))
            .file("b.yaml", document("B", "publish", "c", &received));
        assert_eq!(
            project.findings(),
            vec!["warning incompatible-receiver b.yaml:5"; count],
            "{sent}"
        );
    }
}

#[test]
#[ignore = "needs git"]
fn each_services_own_copy_of_a_message_is_compared() {
    let shared = "{$ref: 'messages.yaml#/M'}";
    for message in ["{name: M, payload: {type: string}}", shared] {
        let service =
            |title, verb| document(title, verb, "c", message) + "defaultContentType: text/plain\n";
        let project = Project::new()
            .file("a.yaml", service("A", "publish"))
            .file("b.yaml", service("B", "subscribe"));
        if message == shared {
            project.write("messages.yaml", "M: {payload: {type: string}}");
        }
        commit(&project);

        let project = project.edit("b.yaml", "text/plain", "text/csv");
        let line = "major type-changed M : content type changed from text/plain to text/csv (in B)";
        assert_eq!(against_main(&project), [line]);
    }
}

#[test]
#[ignore = "needs git"]
fn a_moved_topic_names_the_receivers_that_it_loses() {
    let topic = "    bindings: {kafka: {topic: orders}}\n";
    let project = Project::new()
        .file("a.yaml", document("A", "subscribe", "c", "{name: M}") + topic)
        .file("b.yaml", document("B", "publish", "c", "{name: M}") + topic);
    commit(&project);

    let project = project.edit("a.yaml", "orders", "sales");
    let report = project.run("diff --base main --format json").json();
    assert_eq!(report["changes"][0]["receivers"], json!(["B"]), "{report}");
}

#[test]
#[ignore = "needs git"]
fn a_message_is_no_part_of_the_released_file_that_it_refers_to() {
    let message = "{contentType: text/plain, payload: {$ref: definitions/OrderPlaced/1.0.0.yml}}";
    let project = Project::small().file("a.yaml", document("A", "subscribe", "c", message));
    commit(&project);

    let project = project.edit("a.yaml", "text/plain", "text/csv");
    let line = "major type-changed OrderPlaced : content type changed from text/plain to text/csv";
    assert_eq!(against_main(&project), [line]);
}

#[test]
#[ignore = "needs git"]
fn an_earlier_version_of_a_service_and_a_configured_one_are_compared() {
    let first = document("A", "subscribe", "c", "{name: M}") + "    x-shards: 1\n";
    let project = Project::small()
        .file("a.yml", first.replace("1.0.0", "2.0.0"))
        .file("a.yaml", first)
        .file("site.toml", "[[services]]\nname = 'Depot'\nowner = 'North'\nreceives = ['OP@1']\n");
    commit(&project);

    let project = project
        .edit("a.yaml", "x-shards: 1", "x-shards: 2")
        .edit("site.toml", "North", "South")
        .edit("site.toml", "OP@1", "OP");
    assert_eq!(
        against_main(&project),
        [
            "patch undecided A c: x-shards changed from 1 to 2",
            r#"patch undecided Depot : version "1" removed (in the operation that receives OrderPlaced)"#,
            "none annotation Depot info: owner changed from North to South"
        ]
    );
}

#[test]
#[ignore = "needs git"]
fn a_named_schema_is_not_taken_for_the_message_of_its_name() {
    let payload = "{properties: {id: {type: string}}}";
    let reference = "{$ref: '#/components/schemas/M'}";
    let message = format!("{{name: M, summary: Sent., payload: {reference}}}");
    let text = document("A", "subscribe", "c", &message)
        + &format!("components: {{schemas: {{M: {payload}}}}}\n");
    let project = Project::new().file("a.yaml", text);
    commit(&project);

    assert_eq!(against_main(&project.edit("a.yaml", reference, payload)), [""; 0]);
}
