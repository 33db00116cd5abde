//! Each field of an AsyncAPI document is on a page, or a finding names it.

use super::document;
use crate::support::{Project, assert_has};

fn every_field() -> Project {
    Project::case("asyncapi/every-field")
}

#[test]
fn a_service_s_page_has_its_servers_and_operations_in_full() {
    assert_eq!(every_field().findings(), [""; 0]);
    let site = every_field().build();

    assert_has(
        &site.crawl().page("services/Shop.html").text("main"),
        &[
            "urn:example:shop",
            "https://example.com/terms",
            "Main broker",
            "managed",
            "Which copy to use.",
            "Place an order",
            "orders.write",
            "https://example.com/token",
            "$message.header#/inbox",
            "The sender's own queue.",
        ],
    );
    // The event's page has the sender's content type and bindings, so these are shown here.
    assert_has(
        &site.page("services/Archive.html").text("main"),
        &["X-Archive-Key", "application/vnd.archive+json", "schemaIdLocation"],
    );
}

#[test]
fn an_event_s_page_has_its_key_and_the_headers_of_its_examples() {
    let page = every_field().build().type_page("OrderPlaced");
    assert_has(
        &page.text("main"),
        &["The number of the tenant.", "Follows one order.", "https://example.com/placed"],
    );

    let examples = page.texts(".example");
    assert_eq!(examples.len(), 2);
    assert_has(&examples[0], &["A small order", "emea", "t-1"]);
    assert_has(&examples[1], &["traced", "t-2"]);
}

#[test]
fn a_wrapped_schema_needs_no_format() {
    let message =
        "{name: M, payload: {schema: {properties: {n: {$ref: '#/components/schemas/N'}}}}}";
    let schemas = "components: {schemas: {N: {schema: {type: integer}}}}";
    let project = Project::new().file("a.yaml", document("A", "subscribe", "c", message) + schemas);

    assert_eq!(project.findings(), [""; 0]);
    project.pipe("validate --type M -", r#"{"n": 1}"#).succeeds();
    project.pipe("validate --type M -", r#"{"n": "one"}"#).exits(1);
}

#[test]
fn an_operation_s_message_must_be_on_its_channel() {
    let stray =
        "  repeatOrder:\n    messages: [{$ref: '#/channels/answers/messages/OrderAccepted'}]";
    let project = every_field().edit("shop.yaml", "  repeatOrder:", stray);
    project.run("check").succeeds().says(&[
        "warning[unlisted-message]: `OrderAccepted` is not a message of the channel `orders`",
        "shop.yaml:65:",
    ]);
}

#[test]
fn the_headers_of_an_example_must_fit() {
    let project = every_field().edit("shop.yaml", "{trace: t-2}", "{trace: 2}");
    project.run("check").succeeds().says(&[
        "warning[refused-value]: the headers of this example do not fit their schema at `/trace`",
        "shop.yaml:87:",
    ]);
}

#[test]
fn a_part_that_is_not_read_is_named() {
    let cases = [
        ("shop.yaml", "protocolVersion:", "protocolversion:", "`protocolversion` means nothing"),
        ("shop.yaml", "default: production", "defualt: production", "`defualt` means nothing"),
        ("shop.yaml", "apac], location", "apac], locaton", "`locaton` means nothing"),
        ("archive.yaml", "{key: []}", "{kee: []}", "there is no security scheme called `kee`"),
        ("shop.yaml", "traits: [{tags", "traits: [{tag", "`tag` means nothing"),
        (
            "shop.yaml",
            "headers: {type: object, properties: {trace: {type: string}}}",
            "headers: {schemaFormat: application/xml, schema: '<a/>'}",
            "`application/xml` is not read, so these headers are left out",
        ),
        (
            "archive.yaml",
            "channels:",
            "channels:\n  old: {$ref: '#/channels/new', subscribe: {}}\n  new: {}",
            "`subscribe` is ignored beside a `$ref`",
        ),
    ];
    for (file, old, new, finding) in cases {
        every_field().edit(file, old, new).run("check").succeeds().says(&[finding]);
    }
}
