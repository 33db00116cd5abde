//! `export asyncapi` has all that a document says, or warns of what it leaves out.

use serde_json::{Value, json};

use super::document;
use crate::support::{Project, assert_has};

/// The files of one export, with the warnings that it gave.
struct Export {
    project: Project,
    warnings: String,
}

impl Export {
    fn of(project: Project) -> Export {
        let warnings = project.run("export asyncapi --out ../out").succeeds().stderr;
        Export { project, warnings }
    }

    fn catalog(&self) -> Value {
        self.file("asyncapi.yaml")
    }

    fn service(&self, name: &str) -> Value {
        self.file(&format!("services/{name}.asyncapi.yaml"))
    }

    fn file(&self, path: &str) -> Value {
        serde_yaml::from_str(&self.project.read(&format!("../out/{path}"))).unwrap()
    }

    fn assert_losses(&self, losses: &[&str]) {
        let warnings: Vec<_> =
            self.warnings.lines().filter(|line| line.contains("[lossy-export]")).collect();
        assert_eq!(warnings.len(), losses.len(), "{}", self.warnings);
        assert_has(&warnings.join("\n"), losses);
    }
}

fn every_field() -> Project {
    Project::case("asyncapi/every-field")
}

#[test]
fn a_document_of_version_3_comes_out_as_it_went_in() {
    let source: Value = serde_yaml::from_str(&every_field().read("shop.yaml")).unwrap();
    let export = Export::of(every_field());
    let shop = export.service("Shop");
    export.assert_losses(&[]);

    let unchanged = [
        ("", "id defaultContentType"),
        ("/info", "description termsOfService contact license tags externalDocs x-tier"),
        ("/servers/broker", "host pathname protocolVersion title tags variables security bindings"),
        ("/channels/orders", "address title servers tags externalDocs parameters bindings"),
        ("/operations/placeOrder", "title summary security"),
        ("/operations/placeOrder/reply", "address channel"),
        ("/operations/repeatOrder", "reply"),
        ("/components", "securitySchemes"),
        ("/components/messages/OrderPlaced", "summary tags externalDocs correlationId examples"),
    ];
    for (object, keys) in unchanged {
        for pointer in keys.split(' ').map(|key| format!("{object}/{key}")) {
            assert_eq!(
                shop.pointer(&pointer),
                Some(source.pointer(&pointer).unwrap()),
                "{pointer}"
            );
        }
    }

    assert_eq!(shop["operations"]["placeOrder"]["tags"], json!([{"name": "audited"}]));
    assert_eq!(
        shop["components"]["messages"]["OrderPlaced"]["bindings"]["kafka"]["key"],
        source["components"]["schemas"]["OrderKey"]
    );
}

#[test]
fn a_document_of_version_2_is_put_into_the_terms_of_version_3() {
    let archive = Export::of(every_field()).service("Archive");
    assert_eq!(archive["info"]["tags"], json!([{"name": "storage"}]));

    let server = &archive["servers"]["gateway"];
    assert_eq!(server["host"], "gateway.example.com:{port}");
    assert_eq!(server["pathname"], "/in");
    assert_eq!(server["security"][1], json!({"$ref": "#/components/securitySchemes/key"}));

    let token = &archive["components"]["securitySchemes"]["token"];
    assert_eq!(token["scopes"], json!(["orders.read"]));
    assert_eq!(
        token["flows"]["clientCredentials"]["availableScopes"],
        json!({"orders.read": "Reads orders."})
    );

    let channel = &archive["channels"]["orders__zone_"];
    assert_eq!(channel["servers"], json!([{"$ref": "#/servers/gateway"}]));
    assert_eq!(
        channel["parameters"]["zone"],
        json!({"description": "Where the order was placed.", "enum": ["emea"]})
    );

    let operation = &archive["operations"]["keepOrder"];
    assert_eq!(
        operation["bindings"],
        json!({"kafka": {"groupId": {"type": "string", "const": "archive"}}})
    );
    assert_eq!(operation["x-bindings"]["kafka"]["bindingVersion"], "0.1.0");
}

#[test]
fn each_service_keeps_its_own_content_type_and_bindings() {
    let export = Export::of(every_field());
    let message = &export.service("Archive")["components"]["messages"]["OrderPlaced"];
    assert_eq!(message["contentType"], "application/vnd.archive+json");
    assert_eq!(message["bindings"], json!({"kafka": {"schemaIdLocation": "header"}}));

    let catalog = export.catalog();
    let messages = catalog["components"]["messages"].as_object().unwrap().values();
    let placed = messages.filter(|message| message["name"] == "OrderPlaced");
    assert_eq!(
        placed.map(|message| &message["contentType"]).collect::<Vec<_>>(),
        ["application/json", "application/vnd.archive+json"]
    );
}

#[test]
fn only_what_is_known_to_be_json_is_said_to_be() {
    let plain = r#"{"type": "object", "properties": {"a": {}}}"#;
    let export = Export::of(Project::new().file("Plain.json", plain));
    assert_eq!(export.catalog()["defaultContentType"], "application/json");

    let record =
        r#"{"type": "record", "name": "Packed", "fields": [{"name": "a", "type": "int"}]}"#;
    let export = Export::of(Project::new().file("Plain.json", plain).file("Packed.avsc", record));
    let catalog = export.catalog();
    assert_eq!(catalog.get("defaultContentType"), None);
    assert_eq!(catalog["components"]["messages"]["Plain"]["contentType"], "application/json");
    assert_eq!(catalog["components"]["messages"]["Packed"].get("contentType"), None);
    export.assert_losses(&["`Packed`: its Avro schema is exported as JSON Schema"]);
}

#[test]
fn what_version_3_has_no_place_for_is_named() {
    let project = every_field()
        .edit("archive.yaml", "url: kafka:", "url: tcp:")
        .edit("archive.yaml", "]}, {key: []}]", "], key: []}]")
        .edit("archive.yaml", "type: string, enum", "pattern: '^e', enum")
        .edit("archive.yaml", "servers: [gateway]", "deprecated: true")
        .edit("archive.yaml", "groupId: {type: string, const: archive}", "groupId: archive")
        .edit("archive.yaml", "kafka: {schemaIdLocation: header}", "pigeon: {ring: 7}");
    let export = Export::of(project);
    export.assert_losses(&[
        "a URL whose scheme is not the server's protocol",
        "that several security schemes are needed together",
        "the schema of a parameter",
        "`deprecated` in a channel",
        "this `groupId` in a binding",
        "this binding for `pigeon`",
    ]);

    let archive = export.service("Archive");
    assert_eq!(archive["channels"]["orders__zone_"]["x-deprecated"], true);
    let bindings = &archive["operations"]["keepOrder"]["bindings"];
    assert_eq!(bindings, &json!({"kafka": {"x-groupId": "archive"}}));
}

#[test]
fn a_reference_that_cannot_be_inlined_does_not_dangle() {
    let message = "{name: M, bindings: {kafka: {key: {$ref: '#/components/schemas/Node'}}}}";
    let node = "components: {schemas: {Node: {items: {$ref: '#/components/schemas/Node'}}}}";
    let export =
        Export::of(Project::new().file("a.yaml", document("A", "publish", "c", message) + node));

    export.assert_losses(&["a `$ref` that is not followed"]);
    assert_eq!(
        export.catalog()["components"]["messages"]["M"]["bindings"]["kafka"]["key"],
        json!({"items": {"x-ref": "#/components/schemas/Node"}})
    );
}

#[test]
fn a_reference_in_a_schema_s_example_does_not_dangle() {
    let (field, export) = export_field(json!({"examples": [{"$ref": "one.json"}]}));
    assert_eq!(field, json!({"examples": [{"x-ref": "one.json"}]}));
    export.assert_losses(&["cannot express a `$ref` in `examples`"]);
}

#[test]
fn a_reply_without_a_channel_keeps_its_messages() {
    let listed = "messages: [{$ref: '#/channels/answers/messages/OrderAccepted'}]";
    let project = every_field().edit("shop.yaml", "channel: {$ref: '#/channels/answers'}", listed);
    assert_eq!(
        Export::of(project).service("Shop")["operations"]["placeOrder"]["reply"],
        json!({
            "address": {"location": "$message.header#/replyTo"},
            "messages": [{"$ref": "#/components/messages/OrderAccepted"}],
        })
    );
}

#[test]
fn a_webhook_keeps_its_method_and_its_security() {
    let hooks = "
openapi: 3.1.0
info: {title: Bank, version: 1.0.0}
security: [{signed: []}]
webhooks:
  paid:
    put:
      operationId: tell
      requestBody: {content: {application/json: {schema: {type: object}}}}
      responses: {'200': {description: Taken.}}
components:
  securitySchemes:
    signed: {type: apiKey, in: header, name: X-Signature}
";
    let export = Export::of(Project::new().file("openapi.yaml", hooks));
    let catalog = export.catalog();

    assert_eq!(catalog["operations"]["tell"]["bindings"], json!({"http": {"method": "PUT"}}));
    assert_eq!(
        catalog["components"]["securitySchemes"]["signed"],
        json!({"type": "httpApiKey", "in": "header", "name": "X-Signature"})
    );
    export.assert_losses(&["a webhook's responses"]);
}

#[test]
fn an_export_of_an_export_is_the_same() {
    let first = Export::of(every_field());
    for name in ["Shop", "Archive"] {
        let exported = first.service(name);
        let project = Project::new().file("again.json", exported.to_string());
        let again = Export::of(project).catalog();

        // `x-bindings` follows the source, and in the second source the version that is too old is
        // gone.
        let mut expected = exported;
        if name == "Archive" {
            let operation = &mut expected["operations"]["keepOrder"];
            operation["x-bindings"] = operation["bindings"].clone();
        }
        for section in ["info", "servers", "channels", "operations"] {
            assert_eq!(again[section], expected[section], "{name}: {section}");
        }
        assert_eq!(again["components"]["messages"], expected["components"]["messages"], "{name}");
    }
}

/// Exports a type whose field `x` has the schema `field`, in draft 2020-12.
fn export_field(field: Value) -> (Value, Export) {
    let schema = json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "type": "object",
        "properties": {"x": field},
    });
    let export = Export::of(Project::new().file("T.json", schema.to_string()));
    (export.catalog()["components"]["schemas"]["T"]["properties"]["x"].clone(), export)
}

#[test]
fn keywords_of_later_drafts_are_translated() {
    let cases = [
        (
            json!({"properties": {"a": {}}, "unevaluatedProperties": false}),
            json!({"properties": {"a": {}}, "additionalProperties": false}),
        ),
        (
            json!({"allOf": [{"properties": {"a": {"minimum": 1}}}], "unevaluatedProperties": false}),
            json!({"allOf": [
                {"properties": {"a": {"minimum": 1}}},
                {"properties": {"a": {}}, "additionalProperties": false},
            ]}),
        ),
        (
            json!({"prefixItems": [{"minimum": 1}], "unevaluatedItems": false}),
            json!({"items": [{"minimum": 1}], "allOf": [{"items": [{}], "additionalItems": false}]}),
        ),
        (json!({"contains": {"const": 1}, "minContains": 0}), json!({})),
    ];
    for (source, expected) in cases {
        let (field, export) = export_field(source);
        assert_eq!(field, expected);
        export.assert_losses(&[]);
    }
}

#[test]
fn keywords_of_later_drafts_that_cannot_be_translated_are_named() {
    let options = json!([{"properties": {"a": {}}}, {"properties": {"b": {}}}]);
    let (field, export) = export_field(json!({"anyOf": options, "unevaluatedProperties": false}));
    let closed = json!({"properties": {"a": {}, "b": {}}, "additionalProperties": false});
    assert_eq!(field, json!({"anyOf": options, "allOf": [closed]}));
    export.assert_losses(&["`T.x`: AsyncAPI's draft-07 cannot express an `unevaluatedProperties`"]);

    let (field, export) = export_field(json!({"contains": {"const": 1}, "maxContains": 2}));
    assert_eq!(field, json!({"contains": {"const": 1}}));
    export.assert_losses(&["cannot express `maxContains`"]);
}
