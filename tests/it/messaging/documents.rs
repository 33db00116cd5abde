use super::{bistro, document, traffic};
use crate::support::{Project, assert_has};

#[test]
fn every_format_feeds_one_graph() {
    let project = bistro();
    assert_eq!(project.findings(), [""; 0]);
    assert_eq!(
        traffic(project.build().crawl()),
        [
            "Bookings sends table.booked table.booked",
            "Floor sends OrderPlaced tables.{table}.orders",
            "Floor sends TipLeft tips",
            "Floor sends TipShared tips",
            "Floor receives floor.DishReady dishes",
            "Kitchen sends kitchen.DishReady dishes",
            "Kitchen sends StockAsked stock",
            "Kitchen receives OrderPlaced tables.{tableId}.orders",
            "Kitchen receives Count answers",
        ]
    );
}

#[test]
fn a_trait_wins_in_version_2_and_gives_way_in_version_3() {
    let site = bistro().build();
    assert_has(&site.type_page("floor.DishReady").text("main"), &["application/vnd.bistro+json"]);
    let page = site.type_page("kitchen.DishReady");
    assert_has(&page.text("main"), &["application/json", "$message.header#/trace"]);
    assert_has(&page.at("$headers.trace"), &["Follows one order everywhere."]);
    assert_has(&page.at("$headers.station"), &["string"]);
}

#[test]
fn a_file_may_hold_just_a_message() {
    let site = Project::case("asyncapi/asyncapi-message-skipped").build();
    assert_has(&site.type_page("order.placed").at("orderId"), &["string"]);
}

#[test]
fn messages_with_the_same_name_and_rules_are_one_event() {
    let project = Project::new()
        .file(
            "a.yaml",
            document(
                "A",
                "publish",
                "c",
                "{name: M, summary: Mine, payload: {required: [x, y], type: object}}",
            ),
        )
        .file(
            "b.yaml",
            document(
                "B",
                "subscribe",
                "c",
                "{name: M, summary: Sent, payload: {type: object, required: [y, x]}}",
            ),
        );
    let site = project.build();
    assert_eq!(traffic(&site), ["A receives M c", "B sends M c"]);
    assert_eq!(site.type_page("M").text(".lead"), "Sent");
}

#[test]
fn documents_of_one_title_are_versions_of_a_service() {
    let first = document("A", "subscribe", "old", "{name: M, payload: {type: string}}");
    let second = document("A", "subscribe", "new", "{name: M, payload: {type: integer}}")
        .replace("1.0.0", "2.0.0");
    let project = Project::new().file("one.yaml", first).file("two.yaml", second);
    let site = project.build();
    assert_eq!(site.outline(), ["Events/M 1.0.0 2.0.0"]);
    assert_eq!(traffic(site.crawl()), ["A sends M new"]);
    assert_has(
        &project.run("diff A@1.0.0 latest").stdout,
        &["M 1.0.0 → 2.0.0: major", "no longer sends M", "channel removed"],
    );
}

#[test]
fn documents_beside_the_definitions_are_read_and_may_refer_to_them() {
    let payload = "{payload: {$ref: ../definitions/OrderPlaced/1.0.0.yml}}";
    let site = Project::small()
        .file("shop/api.yaml", document("Shop", "subscribe", "orders", payload))
        .build();
    assert_eq!(traffic(&site), ["Shop sends OrderPlaced orders"]);
    assert_eq!(site.types().len(), 3);
}

#[test]
fn an_operation_may_have_no_message_and_a_payload_another_format() {
    let proto =
        "{name: P, schemaFormat: application/vnd.google.protobuf, payload: 'message P { <b> }'}";
    let project = Project::new().file(
        "a.yaml",
        document("A", "publish", "c", proto) + "  d: {subscribe: {summary: Beats}}\n",
    );
    assert_eq!(project.findings(), ["warning unread-payload a.yaml:6"]);
    let site = project.build();
    assert_eq!(traffic(site.crawl()), ["A sends - d", "A receives P c"]);
    assert_eq!(site.type_page("P").text("#section-fields pre"), "message P { <b> }");
    project.pipe("validate --type P -", "{}").exits(1).says(&["not read"]);
}

#[test]
fn faults_are_placed_in_the_file_that_has_them() {
    let kitchen = "kitchen/asyncapi.yaml";
    for (path, old, new, finding) in [
        (
            kitchen,
            "asyncapi: 3.0.0",
            "asyncapi: 4.0.0",
            "error invalid-definition kitchen/asyncapi.yaml:1",
        ),
        (kitchen, "  title: Kitchen", "  title: [Kitchen", "error syntax kitchen/asyncapi.yaml:4"),
        (
            kitchen,
            "action: receive",
            "action: recieve",
            "error invalid-definition kitchen/asyncapi.yaml:47",
        ),
        (
            kitchen,
            "'#/channels/stock'",
            "'#/channels/stok'",
            "error dangling-ref kitchen/asyncapi.yaml:59",
        ),
        (kitchen, "schemas/Dish'", "schemas/Dsh'", "error dangling-ref kitchen/asyncapi.yaml:83"),
        (kitchen, "name: Leek soup", "name: 7", "warning schema kitchen/asyncapi.yaml:90"),
        (
            "common/messages.yaml",
            "type: integer",
            "type: intger",
            "error invalid-schema common/messages.yaml:8",
        ),
        (
            "common/traits.yaml",
            "type: string",
            "mexLength: 3",
            "warning unknown-keyword common/traits.yaml:11",
        ),
        (
            "floor/asyncapi.yaml",
            "type: long",
            "type: lung",
            "error dangling-ref floor/asyncapi.yaml:38",
        ),
        (
            "floor/asyncapi.yaml",
            "publish:",
            "pubish:",
            "warning unknown-keyword floor/asyncapi.yaml:16",
        ),
        ("avro/count.avsc", "\"Item\"", "\"Itme\"", "error dangling-ref avro/count.avsc:7"),
        (
            "bookings/openapi.yaml",
            "3.0.3",
            "4.0.0",
            "error invalid-definition bookings/openapi.yaml:1",
        ),
        (
            "kitchen/about.md",
            "Cooks",
            "[Cooks](nowhere.md)",
            "warning dead-link kitchen/about.md:1",
        ),
    ] {
        assert_eq!(bistro().edit(path, old, new).findings(), [finding], "{new}");
    }
}

#[test]
fn references_that_loop_or_multiply_are_stopped() {
    let looping = document("A", "publish", "c", "{$ref: '#/components/messages/M'}")
        + "components: {messages: {M: {$ref: '#/components/messages/M'}}}\n";
    Project::new().file("a.yaml", looping).run("check").exits(1).says(&["ref-cycle", "a.yaml:7"]);
    let level = |at: usize| {
        format!(
            "    S{at}: {{properties: {{a: {{$ref: '#/components/schemas/S{0}'}}, b: {{$ref: '#/components/schemas/S{0}'}}}}}}\n",
            at + 1
        )
    };
    let schemas = format!(
        "components:\n  schemas:\n{}    S40: {{}}\n",
        (0..40).map(level).collect::<String>()
    );
    for message in ["{name: M}", "{payload: {$ref: '#/components/schemas/S0'}}"] {
        Project::new()
            .file("a.yaml", document("A", "publish", "c", message) + &schemas)
            .run("build")
            .exits(1)
            .says(&["schema_nodes"]);
    }
    let avro =
        "{schemaFormat: application/vnd.apache.avro, payload: {$ref: '#/components/schemas/S0'}}";
    let project = Project::new().file("a.yaml", document("A", "publish", "c", avro) + &schemas);
    project
        .file("site.toml", "limits.project_aliased_nodes = 5000")
        .run("build")
        .exits(1)
        .says(&["project_aliased_nodes"]);
}

#[test]
fn files_as_people_save_them_give_the_same_site() {
    let clean = bistro().build();
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let crlf = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    for save in [utf16, crlf] {
        let project = bistro();
        let files = crate::support::Site::open(&project.path("")).files;
        assert!(files.len() >= 5);
        for (path, content) in files {
            project.write(&path, save(&String::from_utf8(content).unwrap()));
        }
        assert!(project.build() == clean);
    }
}

#[test]
fn our_export_is_no_input_until_it_is_named() {
    let project = bistro();
    let before = traffic(&project.build());
    project.run("export asyncapi --out generated").succeeds();
    assert_eq!(traffic(&project.build()), before);
    project.run("build --definitions generated").succeeds();
    let read_back = traffic(&crate::support::Site::open(&project.path("public")));
    assert_eq!(read_back.len(), before.len());
    assert_has(
        &read_back.join("\n"),
        &["Floor sends TipLeft tips", "Kitchen receives StockCounted answers"],
    );
    assert_has(
        &project.run("links dishes --definitions generated/asyncapi.yaml").stdout,
        &["Sent by", "DishReady"],
    );
}

#[test]
fn references_need_not_be_escaped() {
    let message =
        "{name: M, payload: {properties: {page: {$ref: '#/components/schemas/Page[My Order]'}}}}";
    let schemas = "components: {schemas: {'Page[My Order]': {type: object, required: [n]}}}\n";
    let project = Project::new().file("a.yaml", document("A", "subscribe", "c", message) + schemas);
    project.build().crawl();
    project.pipe("validate --type M -", r#"{"page": {"n": 1}}"#).succeeds();
    project.pipe("validate --type M -", r#"{"page": {}}"#).exits(1);
}

#[test]
fn unrelated_documents_with_a_generators_title_are_separate_services() {
    let billing = document("App", "subscribe", "bills", "{name: B}").replace("1.0.0", "2.0.0");
    let project = Project::new()
        .file("orders/asyncapi.yaml", document("App", "subscribe", "orders", "{name: A}"))
        .file("billing/asyncapi.yaml", billing);
    assert_eq!(
        traffic(&project.build()),
        ["App (billing) sends B bills", "App (orders) sends A orders"]
    );
}

#[test]
fn messages_with_a_converters_key_go_by_their_channels() {
    let channel = |name| {
        format!("  {name}: {{messages: {{subscribe.message: {{payload: {{type: number}}}}}}}}\n")
    };
    let text = format!(
        "asyncapi: 3.0.0\ninfo: {{title: T, version: '1'}}\nchannels:\n{}{}",
        channel("heat"),
        channel("damp")
    );
    let types = Project::new().file("a.yaml", text).build().types();
    assert_eq!(types.iter().map(|ty| &ty["id"]).collect::<Vec<_>>(), ["damp", "heat"]);
}

#[test]
fn a_package_called_example_holds_no_examples() {
    let record = |name: &str, field: &str| {
        format!(
            r#"{{"type": "record", "name": "{name}", "fields": [{{"name": "f", "type": "{field}"}}]}}"#
        )
    };
    let project = Project::new()
        .file("avro/com/acme/Order.avsc", record("com.acme.Order", "com.example.Customer"))
        .file("avro/com/example/Customer.avsc", record("com.example.Customer", "int"));
    assert_eq!(project.build().types().len(), 2);
}

#[test]
fn neither_an_empty_document_nor_a_misspelt_header_is_lost_without_a_word() {
    let empty = bistro().file("bar/asyncapi.yaml", "");
    empty.run("check").succeeds().says(&["bar/asyncapi.yaml", "it is empty"]);
    let misspelt = bistro().edit("bookings/openapi.yaml", "in: header", "in: Header");
    misspelt.run("check").exits(1).says(&["did you mean `header`?"]);
}
