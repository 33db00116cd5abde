//! The webhooks of OpenAPI documents.

use serde_json::json;

use crate::git::commit;
use crate::support::{Project, assert_has};

const CENTS: &str = "{type: object, required: [cents], properties: {cents: {type: integer}}}";

/// A document with the webhook `paid`, which is YAML on line 4. `rest` starts on line 5.
fn document(version: &str, webhook: &str, rest: &str) -> String {
    let key = if version.starts_with("3.0") { "x-webhooks" } else { "webhooks" };
    format!(
        "openapi: {version}\ninfo: {{title: Pay, version: 1.0.0}}\n{key}:\n  paid: {webhook}\n{rest}\n"
    )
}

fn project(version: &str, webhook: &str, rest: &str) -> Project {
    Project::new().file("api.yaml", document(version, webhook, rest))
}

/// A webhook whose request body has the media types in `content`.
fn posting(content: &str) -> String {
    format!("{{post: {{requestBody: {{content: {{{content}}}}}}}}}")
}

fn posting_json(schema: &str) -> String {
    posting(&format!("application/json: {{schema: {schema}}}"))
}

fn accepts(project: &Project, payload: &str) -> bool {
    project.pipe("validate - --type paid", payload).status == Some(0)
}

/// The labels and the values at the top of the page of `paid`.
fn facts(project: &Project) -> Vec<String> {
    let page = project.build().type_page("paid");
    let labels = page.texts(".lead ~ .facts dt");
    let values = page.texts(".lead ~ .facts dd");
    labels.iter().zip(values).map(|(label, value)| format!("{label} = {value}")).collect()
}

#[test]
fn a_media_type_may_be_a_reference() {
    let webhook = posting("application/json: {$ref: '#/components/mediaTypes/M'}");
    let components = format!("components: {{mediaTypes: {{M: {{schema: {CENTS}}}}}}}");
    let project = project("3.2.0", &webhook, &components);

    assert_eq!(project.findings(), [""; 0]);
    assert!(accepts(&project, r#"{"cents": 5}"#));
    assert!(!accepts(&project, r#"{"cents": "many"}"#));
}

#[test]
fn no_payload_passes_because_its_schema_was_lost() {
    let webhooks = [
        "{post: {requestBody: {$ref: '#/nowhere'}}}".to_owned(),
        "{post: {requestBody: {content: {$ref: '#/nowhere'}}}}".to_owned(),
        "{post: {requestBody: {content: [application/json]}}}".to_owned(),
        "{post: {requestbody: {content: {}}}}".to_owned(),
        format!("{{post: {{requestBody: {{schema: {CENTS}}}}}}}"),
        posting("application/json: {$ref: '#/nowhere'}"),
        posting("application/json: Payment"),
        posting(&format!("application/json: {{shema: {CENTS}}}")),
        posting(&format!("application/json: {CENTS}")),
        posting(&format!("application/json: {{}}, application/xml: {{schema: {CENTS}}}")),
        posting_json("Payment"),
    ];
    for webhook in webhooks {
        assert!(!accepts(&project("3.1.0", &webhook, ""), r#"{"cents": "many"}"#), "{webhook}");
    }

    let outside = project("3.1.0", "{post: {requestBody: {$ref: 'https://example.com/b'}}}", "");
    outside.pipe("validate - --type paid --strict", "{}").exits(1);
}

#[test]
fn each_item_of_a_sequence_is_an_event() {
    let examples = "examples: {two: {dataValue: [{cents: 1}, {cents: x}]}}";
    let webhook = posting(&format!("application/jsonl: {{itemSchema: {CENTS}, {examples}}}"));
    let project = project("3.2.0", &webhook, "");

    assert_eq!(project.findings(), ["warning schema api.yaml:4"]);
    assert!(accepts(&project, "{\"cents\": 1}\n{\"cents\": 2}\n"));
    assert!(!accepts(&project, "{\"cents\": 1}\n{}\n"));

    let bounded = project.edit("api.yaml", examples, "schema: {type: array, maxItems: 9}");
    assert_eq!(bounded.findings(), ["warning unread-payload api.yaml:4"]);
}

#[test]
fn examples_are_checked_if_they_are_data_or_json() {
    let cases = [
        ("application/json", "{dataValue: {cents: 1}}", None),
        ("application/json", "{dataValue: {cents: x}}", Some("schema")),
        ("application/json", r#"{serializedValue: '{"cents": 1}'}"#, None),
        ("application/json", r#"{serializedValue: '{"cents": "x"}'}"#, Some("schema")),
        ("application/json", "{serializedValue: 'cents=1'}", Some("unreadable-example")),
        ("application/json", "{cents: 1}", Some("unknown-keyword")),
        ("application/xml", "{value: '<cents>1</cents>'}", None),
    ];
    for (media_type, example, code) in cases {
        let content = format!("{media_type}: {{schema: {CENTS}, examples: {{one: {example}}}}}");
        let expected = Vec::from_iter(code.map(|code| format!("warning {code} api.yaml:4")));
        assert_eq!(project("3.2.0", &posting(&content), "").findings(), expected, "{example}");
    }
}

#[test]
fn an_operations_parameter_overrides_that_of_its_webhook() {
    let webhook = "{parameters: [\
        {name: x-signature, in: header, required: true, schema: {type: string}}, \
        {name: X-Id, in: header, required: true, example: 7, schema: {type: string}}, \
        {name: Content-Type, in: header}, {name: accept, in: header}, \
        {name: Authorization, in: header}], \
        post: {parameters: [\
        {name: X-Signature, in: header, deprecated: true, schema: {type: integer}}, \
        {name: X-Mode, in: header, content: {text/plain: {schema: {type: boolean}}}}, \
        {name: X-Id, in: query, style: pipeDelimited, schema: {type: array}}, \
        {$ref: '#/components/parameters/Session', description: Ours.}]}}";
    let components =
        "components: {parameters: {Session: {name: s, in: cookie, description: Any.}}}";
    let project = project("3.1.0", webhook, components);
    assert_eq!(project.findings(), [""; 0]);

    let page = project.build().type_page("paid");
    assert_eq!(
        page.texts(".field .signature"),
        [
            "X-Signature integer deprecated",
            "X-Id string required",
            "X-Mode boolean",
            "X-Id array",
            "s any"
        ]
    );
    assert_eq!(page.texts("h2[id^=section-part]"), ["Query parameters", "Cookies"]);
    assert_eq!(page.texts(".field .prose"), ["Ours."]);
    assert_eq!(
        facts(&project),
        [
            "Method = POST",
            "Encoding of X-Mode = contentType: text/plain",
            "Encoding of X-Id = style: pipeDelimited"
        ]
    );
}

#[test]
fn what_a_parameter_says_in_vain_is_reported() {
    let cases = [
        ("{name: a, in: header, type: string}", "warning unknown-keyword"),
        ("{name: a, in: header}, {name: A, in: header}", "warning ignored-keyword"),
        ("{name: a, in: query, schema: {}, content: {text/plain: {}}}", "warning ignored-keyword"),
        ("{$ref: '#/x-shared', required: true}", "warning ignored-keyword"),
        ("{name: a}", "error invalid-definition"),
        ("{name: A, in: header, schema: {$ref: '#/nowhere'}}", "error dangling-ref"),
    ];
    for (parameters, finding) in cases {
        let webhook = format!("{{post: {{parameters: [{parameters}]}}}}");
        let project = project("3.1.0", &webhook, "x-shared: {name: a, in: header}");
        assert_eq!(project.findings(), [format!("{finding} api.yaml:4")], "{parameters}");
    }
}

#[test]
fn the_letter_case_of_a_header_is_no_change() {
    let webhook = "{post: {parameters: [\
        {name: X-Signature, in: header, required: true, schema: {type: string}}, \
        {name: Content-Type, in: header, required: true}, \
        {name: X-Mode, in: header, content: {text/plain: {schema: {enum: [live]}}}}]}}";
    let project = project("3.1.0", webhook, "");
    commit(&project);

    let respelt = project.edit("api.yaml", "X-Signature", "x-SIGNATURE").edit(
        "api.yaml",
        "{name: Content-Type, in: header, required: true}, ",
        "",
    );
    assert_eq!(respelt.run("diff --base HEAD --format json").json()["changes"], json!([]));

    let changed = respelt.edit("api.yaml", "[live]", "[live, test]");
    let report = changed.run("diff --base HEAD --format json").json();
    let changes = report["changes"].as_array().unwrap();
    let paths: Vec<_> = changes.iter().map(|change| &change["path"]).collect();
    assert_eq!(paths, ["$headers.X-Mode"]);
}

#[test]
fn a_receiver_may_write_the_headers_of_a_webhook_in_lower_case() {
    let webhook = "{post: {parameters: [{name: X-Id, in: header, required: true}]}}";
    let message = "{name: paid, headers: {required: [x-id], properties: {x-id: {}}}}";
    let project = project("3.1.0", webhook, "")
        .file("shop.yaml", super::document("Shop", "publish", "paid", message));
    assert_eq!(project.findings(), [""; 0]);

    let optional = project.edit("api.yaml", "required: true", "required: false");
    assert_eq!(optional.findings(), ["warning incompatible-receiver shop.yaml:5"]);
}

#[test]
fn a_receiver_may_write_the_headers_of_a_webhook_in_capitals() {
    let webhook = "{post: {parameters: [{name: X-Id, in: header, required: true}]}}";
    let message = "{name: paid, headers: {required: [X-ID], properties: {X-ID: {}}}}";
    let project = project("3.1.0", webhook, "")
        .file("shop.yaml", super::document("Shop", "publish", "paid", message));
    assert_eq!(project.findings(), [""; 0]);

    let optional = project.edit("api.yaml", "required: true", "required: false");
    assert_eq!(optional.findings(), ["warning incompatible-receiver shop.yaml:5"]);
}

#[test]
fn nullable_is_reported_after_version_3_0() {
    let webhook = posting_json("{type: string, nullable: true}");
    assert_eq!(project("3.0.3", &webhook, "").findings(), [""; 0]);
    assert_eq!(project("3.1.0", &webhook, "").findings(), ["warning unknown-keyword api.yaml:4"]);
}

#[test]
#[ignore = "needs git"]
fn a_payload_may_be_deprecated_beside_its_reference() {
    let webhook = posting_json("{$ref: '#/components/schemas/P', deprecated: false}");
    let project = project("3.1.0", &webhook, &format!("components: {{schemas: {{P: {CENTS}}}}}"));
    commit(&project);

    let project = project.edit("api.yaml", "deprecated: false", "deprecated: true");
    let report = project.run("diff --base main --format json").succeeds().json();
    assert_has(report["changes"][0]["message"].as_str().unwrap(), &["deprecated"]);
}

#[test]
fn the_documents_security_holds_unless_the_operation_has_its_own() {
    let rest = "security: [{key: []}]\ncomponents: {securitySchemes: {\
        key: {type: apiKey, in: header, name: X-Key}, login: {type: oauth2}}}";
    let cases = [
        ("{}", "Security = key · apiKey · header X-Key"),
        ("{security: []}", "Security = none"),
        (
            "{security: [{login: [read], key: []}, {}]}",
            "Security, any one of = login · oauth2 (read) + key · apiKey · header X-Key none",
        ),
    ];
    for (operation, fact) in cases {
        let project = project("3.1.0", &format!("{{post: {operation}}}"), rest);
        assert_eq!(facts(&project), ["Method = POST", fact]);
    }

    let misspelt = project("3.1.0", "{post: {security: [{kei: []}]}}", rest);
    misspelt.run("check").says(&["no security scheme called `kei`", "did you mean `key`?"]);
}

#[test]
fn the_page_has_the_other_media_types_and_the_answers() {
    let webhook = format!(
        "{{servers: [{{url: 'https://shop.example'}}], post: {{requestBody: {{required: true, content: {{\
        multipart/form-data: {{schema: {{properties: {{slip: {{type: string}}}}}}, \
        encoding: {{slip: {{contentType: image/png}}}}}}, \
        application/json: {{schema: {CENTS}}}, application/xml: {{schema: {CENTS}}}}}}}, \
        responses: {{x-note: no, '200': {{description: Taken., \
        headers: {{Retry-After: {{schema: {{type: integer}}}}}}, \
        content: {{text/plain: {{schema: {{enum: [accepted]}}}}}}}}}}}}}}"
    );
    let project = project("3.1.0", &webhook, "");
    assert_eq!(
        facts(&project),
        [
            "Content type = application/json",
            "Method = POST",
            "Servers = https://shop.example",
            "Body = required",
            "Also sent as = multipart/form-data application/xml",
            "Encoding of slip = contentType: image/png in multipart/form-data",
            "Answer 200 = text/plain Taken."
        ]
    );

    let site = project.build();
    let page = site.crawl().type_page("paid");
    assert_eq!(
        page.texts("h2[id^=section-part]"),
        ["Payload as multipart/form-data", "Answer 200: body", "Answer 200: headers"]
    );
    assert_has(&page.text("main"), &["slip string", "accepted", "Retry-After integer"]);
}

#[test]
fn every_method_is_a_message() {
    let webhook = "{$ref: '#/components/pathItems/Paid', additionalOperations: {LINK: {}}}";
    let project = project("3.2.0", webhook, "components: {pathItems: {Paid: {query: {}}}}");

    assert_eq!(project.findings(), [""; 0]);
    assert_eq!(
        super::traffic(&project.build()),
        ["Pay sends paid paid", "Pay sends paid.link paid"]
    );
    assert_eq!(facts(&project), ["Method = QUERY"]);
}

#[test]
fn the_document_chooses_the_draft_of_its_schemas() {
    let webhook = posting_json("{properties: {pair: {items: [{type: string}]}}}");
    let draft_7 = "jsonSchemaDialect: 'http://json-schema.org/draft-07/schema#'";
    let tuples = project("3.1.0", &webhook, draft_7);
    assert_eq!(tuples.findings(), [""; 0]);
    assert!(accepts(&tuples, r#"{"pair": ["a", 1]}"#));
    assert!(!accepts(&tuples, r#"{"pair": [1]}"#));

    let own = "https://spec.openapis.org/oas/3.1/dialect/base";
    let webhook = posting_json(&format!("{{$schema: '{own}', xml: {{name: paid}}}}"));
    let usual = project("3.1.0", &webhook, &format!("jsonSchemaDialect: '{own}'"));
    assert_eq!(usual.findings(), [""; 0]);

    let unknown = project("3.1.0", &webhook, "jsonSchemaDialect: 'https://example.com/ours'");
    assert_eq!(unknown.findings(), ["warning unknown-draft api.yaml:5"]);
}

#[test]
fn version_3_0_has_its_own_rules_for_schemas() {
    let webhook = posting_json(
        "{allOf: [{$ref: '#/components/schemas/Base'}, {required: [id, cents]}], properties: {\
        cents: {type: integer, nullable: true, minimum: 0, exclusiveMinimum: true, writeOnly: true}}}",
    );
    let components = "components: {schemas: {Id: {type: string, readOnly: true}, \
        Base: {required: [id], properties: {id: {$ref: '#/components/schemas/Id'}}}}}";
    let old = project("3.0.3", &webhook, components);

    assert_eq!(old.findings(), [""; 0]);
    assert!(accepts(&old, r#"{"cents": 1}"#));
    assert!(accepts(&old, r#"{"cents": null, "id": "a"}"#));
    for refused in [r#"{"cents": 0}"#, r#"{"cents": 1, "id": 1}"#, r#"{"id": "a"}"#] {
        assert!(!accepts(&old, refused), "{refused}");
    }

    let new = project("3.1.0", &webhook.replace("exclusiveMinimum: true, ", ""), components);
    assert!(accepts(&new, r#"{"cents": 1, "id": "a"}"#));
    assert!(!accepts(&new, r#"{"cents": 1}"#));
}

#[test]
fn a_page_says_whose_request_it_shows_if_the_senders_differ() {
    let other = document("3.1.0", "{put: {}}", "").replace("Pay", "Till");
    let project = project("3.1.0", "{post: {}}", "").file("till.yaml", other);
    assert_eq!(facts(&project), ["Request = as Pay sends it; others differ", "Method = POST"]);

    let alike = project.edit("till.yaml", "put", "post");
    assert_eq!(facts(&alike), ["Method = POST"]);
}

#[test]
fn a_description_beside_the_reference_to_a_payload_reaches_the_page() {
    let webhook = posting_json("{$ref: '#/components/schemas/P', description: Ours.}");
    let project = project("3.1.0", &webhook, &format!("components: {{schemas: {{P: {CENTS}}}}}"));
    assert_eq!(project.build().type_page("paid").text(".lead"), "Ours.");
}

#[test]
fn a_response_that_references_repeat_counts_against_the_limit() {
    let responses: Vec<_> =
        (200..300).map(|status| format!("'{status}': {{$ref: '#/x-shared'}}")).collect();
    let webhook = format!("{{post: {{responses: {{{}}}}}}}", responses.join(", "));
    let shared = format!("x-shared: {{description: {}}}", "a".repeat(10_000));

    let project = project("3.1.0", &webhook, &shared)
        .file("site.toml", "limits.project_aliased_nodes = 2000");
    project.run("check").exits(1).says(&["project_aliased_nodes"]);
}

#[test]
fn a_discriminator_is_shown_with_its_default() {
    let webhook = posting_json("{discriminator: {propertyName: kind, defaultMapping: Card}}");
    let page = project("3.2.0", &webhook, "").build().type_page("paid");
    assert_eq!(page.text("#section-fields .facts dd"), "kind or else it is Card");
}
