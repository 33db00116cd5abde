//! Edits to a service's document that are easy to miss, and what the strictest gate makes of them.

use crate::git::commit;
use crate::support::Project;

const GATE: &str = "diff --base main --fail-on major,producers,undecided --format json";

const ASYNCAPI: &str = "asyncapi: 3.0.0
info: {title: Shop, version: 1.0.0}
servers: {main: {protocol: ws, host: h, <server>}}
channels: {c: {address: c, messages: {M: {payload: {type: object}, <message>}, <messages>}}, <channels>}
operations: {o: {action: send, channel: {$ref: '#/channels/c'}, <operation>}}
components: {schemas: {H: {properties: {a: {}, b: {}}}}}";

const OPENAPI: &str = "openapi: 3.1.0
info: {title: Pay, version: 1.0.0}
webhooks: {w: {post: {requestBody: {content: {application/json: {<content>}}}, <request>}}, <webhooks>}
components: {schemas: {P: {minLength: 1}}}";

/// Returns whether the gate passes when `?` in `text` goes from `old` to `new`. The text takes the
/// place of `<slot>` in the document that has one.
fn passes(slot: &str, text: &str, old: &str, new: &str) -> bool {
    let slot = format!("<{slot}>");
    let template = if ASYNCAPI.contains(&slot) { ASYNCAPI } else { OPENAPI };
    // Every second piece is the name of another slot.
    let document: String = template.replace(&slot, text).split(['<', '>']).step_by(2).collect();

    let project = Project::new().file("api.yaml", document.replace('?', old));
    commit(&project);
    let project = project.file("api.yaml", document.replace('?', new));

    let run = project.run(GATE);
    assert!(run.json()["changes"].is_array(), "{text}");
    run.status == Some(0)
}

#[test]
#[ignore = "needs git"]
fn a_change_to_what_is_not_read_fails() {
    let outside = "{$ref: 'https://example.com/?.yaml'}";
    let edits = [
        ("message", format!("traits: [{outside}]")),
        ("operation", format!("traits: [{outside}]")),
        ("channels", format!("d: {outside}")),
        ("webhooks", format!("x: {outside}")),
        ("request", format!("parameters: [{outside}]")),
        ("message", "headers: {schemaFormat: protobuf, schema: 'message ? {}'}".to_owned()),
    ];
    for (slot, text) in edits {
        assert!(!passes(slot, &text, "a", "b"), "{text}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_name_or_a_route_is_not_taken_for_prose() {
    let edits = [
        ("server", "pathname: '/{v}', variables: {v: {default: ?}}"),
        ("message", "bindings: {googlepubsub: {attributes: {title: ?}}}"),
        ("operation", "bindings: {sns: {consumers: [{filterPolicy: {description: ?}}]}}"),
        ("content", "encoding: {example: {contentType: text/?}}"),
    ];
    for (slot, text) in edits {
        assert!(!passes(slot, text, "a", "b"), "{text}");
    }
    assert!(passes("server", "variables: {v: {default: ?}}", "a", "b"));
}

#[test]
#[ignore = "needs git"]
fn what_stands_beside_a_reference_is_compared() {
    let payload = "schema: {$ref: '#/components/schemas/P', type: ?}";
    assert!(!passes("content", payload, "string", "object"));

    let headers =
        "traits: [{headers: {}}], headers: {$ref: '#/components/schemas/H', required: [?]}";
    assert!(!passes("message", headers, "a", "b"));
}

#[test]
#[ignore = "needs git"]
fn the_language_of_a_key_is_compared() {
    let key = "bindings: {kafka: {key: {schemaFormat: application/?, schema: {type: string}}}}";
    assert!(!passes("message", key, "schema+json", "vnd.apache.avro"));
}

#[test]
#[ignore = "needs git"]
fn a_second_message_of_one_name_is_compared() {
    let second = "N: {name: M, payload: {type: object}, contentType: application/xml}";
    assert!(!passes("messages", "?", second, ""));
    assert!(!passes("messages", "?", "", second));
}

#[test]
#[ignore = "needs git"]
fn a_default_that_is_spelt_out_passes() {
    let edits = [
        ("parameters: [{name: p, in: path, ?}]", "required: true"),
        ("parameters: [{name: q, in: query, ?}]", "allowReserved: false"),
        ("responses: {'200': {description: Fine., headers: {h: {?}}}}", "style: simple"),
    ];
    for (text, default) in edits {
        assert!(passes("request", text, "", default), "{text}");
    }
}

#[test]
#[ignore = "needs git"]
fn a_schema_in_a_text_file_is_compared_by_its_text() {
    let messages = [
        "{name: M, schemaFormat: application/xml, payload: {$ref: m.xsd}}",
        "{name: M, bindings: {kafka: {key: {$ref: m.xsd}}}}",
    ];
    for message in messages {
        let project = Project::new()
            .file("api.yaml", super::document("Shop", "subscribe", "c", message))
            .file("m.xsd", "<old/>");
        commit(&project);
        assert_eq!(project.run(GATE).status, Some(0), "{message}");
        assert_eq!(project.file("m.xsd", "<new/>").run(GATE).status, Some(1), "{message}");
    }
}

#[test]
fn a_key_that_asyncapi_ignores_is_reported() {
    for choice in ["oneOf: [{name: M}]", "$ref: '#/x-message'"] {
        let message = format!("{{contentType: text/xml, {choice}}}");
        let text = super::document("Shop", "subscribe", "c", &message) + "x-message: {name: M}";
        let project = Project::new().file("api.yaml", text);
        assert_eq!(project.findings(), ["warning ignored-keyword api.yaml:6"]);
    }
}
