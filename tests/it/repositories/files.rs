//! Which files are definitions.

use serde_json::json;

use super::{case, listed, schema};
use crate::support::{Project, assert_has};

#[test]
fn what_lies_around_the_schemas_is_passed_over_in_silence() {
    for (name, types) in [
        ("neighbour-files-stop-build", ["Types/Order"]),
        ("stray-unparsable-file", ["Types/order"]),
        ("example-read-as-schema", ["Types/door.opened"]),
        ("fixtures-become-types", ["facets/Price"]),
    ] {
        let project = case(name);
        assert_eq!(project.findings(), [""; 0], "{name}");
        assert_eq!(project.build().outline(), types);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_once() {
    let project = case("avro-beside-schemas").file("a.proto", "").file("b.proto", "");
    assert_eq!(project.build().outline(), ["Types/order", "org.example/Job 1-0-0"]);
    project.run("check").says(&["Protobuf is not read (2 places"]);
    assert_eq!(project.findings().iter().filter(|one| one.contains(".proto")).count(), 1);
}

#[test]
fn one_file_does_not_decide_the_format_of_the_others() {
    assert_eq!(case("bare-id-switches-dialect").build().outline(), ["Types/Item", "Types/Order"]);
    let site = case("underscore-key-flips-dialect").build();
    assert_eq!(site.outline(), ["Types/Customer", "Types/Order 1.0.0"]);
    assert_eq!(site.follow("events/Order/index.html"), "types/Order/index.html");
}

#[test]
fn several_formats_feed_one_catalog() {
    let project = Project::new()
        .file("events/Paid/1.0.0.yml", "_abbrev: P\nproperties: {sum: {type: number}}")
        .file(
            "schemas/receipt.json",
            r#"{"properties": {"of": {"$ref": "../events/Paid/1.0.0.yml"}}}"#,
        )
        .file("api/schema.graphql", "type Query { ping: String }");
    let site = project.build();
    site.crawl().event("Paid").at("sum");
    site.type_page("receipt").at("of.sum");
    site.type_page("Query").at("link-ping");
    let project = project.file("api/query.graphql", "type {");
    assert_eq!(project.findings(), ["warning skipped-file api/query.graphql:1"]);
}

#[test]
fn a_schema_need_not_end_in_json() {
    let outline = ["org.example/cart_add 1-0-0 1-0-1", "org.example/cart_drop 1-0-0"];
    assert_eq!(case("extensionless-schemas").build().outline(), outline);
    case("jsonc-json5-dropped").run("check").succeeds().says(&["3 definitions"]);
    let project =
        Project::new().file("a.jsonc", "// A note\n{\"type\": \"object\",\n  mexLength: 1,}");
    assert_eq!(project.findings(), ["warning unknown-keyword a.jsonc:3"]);
    assert_eq!(project.file("a.jsonc", "{\"$defs\": {\n]}").findings(), ["error syntax a.jsonc:2"]);
}

#[test]
#[cfg(unix)]
fn a_link_to_a_folder_inside_the_root_is_followed() {
    let project = case("symlinked-folder-dropped").symlink("definitions/B", "../vendor/B");
    let project = project.symlink("definitions/A/up", "..").symlink("vendor/B/top", "../..");
    project.run("check --strict").succeeds().says(&["2 definitions"]);
    let project = project.file("kept/bad.json", "{}").symlink("sent/more", "../kept");
    project.run("validate sent").exits(1).says(&["bad.json"]);
}

#[test]
fn a_pattern_may_have_the_separators_of_windows() {
    let site = case("backslash-exclude-ignored").build();
    assert_eq!(site.outline(), ["Events/A 1.0.0"]);
}

#[test]
fn clutter_and_copies_change_nothing() {
    let order = schema(&["id"]);
    let project = Project::new()
        .file("schemas/order.json", &order)
        .file("schemas/vendor/paid.json", schema(&["sum"]));
    let before = project.build().outline();
    assert_eq!(before, ["Types/order", "vendor/paid"]);
    project.run("export schemas info --out exported").succeeds();
    let other = schema(&["other"]);
    let project = project
        .file(".gitignore", "/tmp\n*.local.json")
        .file("tmp/a.json", &other)
        .file("schemas/b.local.json", &other)
        .file("node_modules/c/schema.json", &other)
        .file("vendor/lib/d.json", &other)
        .file("target/debug/e.json", &other)
        .file("chart/Chart.yaml", "name: x")
        .file("chart/values.schema.json", &other)
        .file("chart/templates/pod.yaml", "{{- if .Values.on }}\nkind: Pod")
        .file("tests/fixtures/f.schema.json", &other)
        .file("website/static/order.json", &order)
        .file("sdk/python/shop/order.json", &order);
    assert_eq!(project.findings(), [""; 0]);
    assert_eq!(project.build().outline(), before);
}

/// Returns a project with the same `orders/placed.json` in two regions. Each refers to its region's
/// `customer.json`, and that to its region's `address.json`, which has the given fields.
fn two_regions(eu_address: &[&str], us_address: &[&str]) -> Project {
    let placed = r#"{"properties": {"by": {"$ref": "../customer.json"}}}"#;
    let customer = r#"{"properties": {"home": {"$ref": "address.json"}}}"#;

    let mut project = Project::new();
    for (region, address) in [("eu", eu_address), ("us", us_address)] {
        project = project
            .file(&format!("{region}/orders/placed.json"), placed)
            .file(&format!("{region}/customer.json"), customer)
            .file(&format!("{region}/address.json"), schema(address));
    }
    project
}

#[test]
fn equal_text_is_no_copy_if_its_references_lead_to_other_schemas() {
    let project = two_regions(&["postcode"], &["zip"]);
    let rows = listed(&project);
    assert!(rows.contains(&"eu/orders/placed.json definition eu.orders.placed".into()), "{rows:?}");
    assert!(rows.contains(&"us/orders/placed.json definition us.orders.placed".into()), "{rows:?}");

    let site = project.build();
    site.type_page("eu.orders.placed").at("by.home.postcode");
    site.type_page("us.orders.placed").at("by.home.zip");
}

#[test]
fn equal_text_is_a_copy_if_its_references_lead_to_equal_schemas() {
    let rows = listed(&two_regions(&["street"], &["street"]));
    assert!(rows.contains(&"eu/orders/placed.json definition placed".into()), "{rows:?}");
    assert!(rows.contains(&"us/orders/placed.json skipped".into()), "{rows:?}");
}

#[test]
fn a_copy_is_compared_only_in_the_parts_that_it_refers_to() {
    let order = r#"{"properties": {"id": {"$ref": "common.json#/$defs/Id"}}}"#;
    let common = |text_type: &str, other_type: &str| {
        let id = json!({"properties": {"next": {"$ref": "#/$defs/Id"}, "text": {"$ref": "#/$defs/Text"}}});
        json!({"$defs": {"Id": id, "Text": {"type": text_type}, "Other": {"type": other_type}}})
            .to_string()
    };
    let project = Project::new()
        .file("schemas/order.json", order)
        .file("schemas/common.json", common("string", "string"))
        .file("sdk/order.json", order);
    let copy = "sdk/order.json skipped".to_owned();

    // It was copied without the file that it refers to.
    assert!(listed(&project).contains(&copy));

    let project = project.file("sdk/common.json", common("string", "integer"));
    assert!(listed(&project).contains(&copy));

    let project = project.file("sdk/common.json", common("integer", "string"));
    assert!(listed(&project).contains(&"sdk/order.json definition sdk.order".to_owned()));
}

/// Returns a project with the same AsyncAPI document in two regions. The payload of its message
/// leads through `placed.json` to the region's `address.json`, which has the given field.
fn two_regions_in_asyncapi(eu_field: &str, us_field: &str) -> Project {
    let message = json!({"name": "Placed", "payload": {"$ref": "placed.json"}});
    let document = json!({
        "asyncapi": "2.6.0",
        "info": {"title": "Shop", "version": "1.0.0"},
        "channels": {"orders": {"subscribe": {"message": message}}},
    });
    let placed = r#"{"properties": {"to": {"$ref": "address.json"}}}"#;

    let mut project = Project::new();
    for (region, field) in [("eu", eu_field), ("us", us_field)] {
        project = project
            .file(&format!("{region}/asyncapi.json"), document.to_string())
            .file(&format!("{region}/placed.json"), placed)
            .file(&format!("{region}/address.json"), schema(&[field]));
    }
    project
}

#[test]
fn an_equal_document_is_a_copy_only_if_its_references_lead_to_equal_things() {
    let rows = listed(&two_regions_in_asyncapi("street", "street"));
    assert!(rows.contains(&"us/asyncapi.json skipped".into()), "{rows:?}");

    let rows = listed(&two_regions_in_asyncapi("postcode", "zip"));
    assert!(rows.iter().any(|row| row.starts_with("us/asyncapi.json definition")), "{rows:?}");
}

/// Returns a project with the same Avro record `Order` in two regions. Each uses its region's
/// `Customer`, which uses itself and its region's `Address`, which has the given field.
fn two_regions_in_avro(eu_field: &str, us_field: &str) -> Project {
    let mut project = Project::new();
    for (region, address_field) in [("eu", eu_field), ("us", us_field)] {
        for (name, field, field_type) in [
            ("Order", "by", json!("Customer")),
            ("Customer", "home", json!(["Address", "Customer"])),
            ("Address", address_field, json!("string")),
        ] {
            let fields = json!([{"name": field, "type": field_type}]);
            let record = json!({"type": "record", "name": name, "fields": fields});
            project = project.file(&format!("{region}/{name}.avsc"), record.to_string());
        }
    }
    project
}

#[test]
fn an_equal_avro_schema_is_a_copy_only_if_its_names_lead_to_equal_types() {
    let types = two_regions_in_avro("street", "street").build().outline();
    assert_eq!(types.len(), 3, "{types:?}");

    let types = two_regions_in_avro("postcode", "zip").build().outline();
    assert_eq!(types.len(), 6, "{types:?}");
}

#[test]
fn schemas_that_git_ignores_are_read_if_there_are_no_others() {
    let project = Project::new().file(".gitignore", "built").file("built/a.json", schema(&["id"]));
    assert_eq!(project.build().outline(), ["built/a"]);
}

#[test]
fn a_folder_called_definitions_may_hold_only_the_shared_parts() {
    let project = Project::new().file("definitions/money.json", schema(&["cents"])).file(
        "events/paid.json",
        r#"{"properties": {"sum": {"$ref": "../definitions/money.json"}}}"#,
    );
    project.build().type_page("paid").at("sum.cents");
}

#[test]
fn definitions_may_be_one_file() {
    let project = Project::new().file("a.json", schema(&["id"])).file("b.json", schema(&["id"]));
    project.run("check --definitions a.json").succeeds().says(&["1 definition:"]);
}

#[test]
fn init_adds_no_protocol_where_there_are_schemas() {
    let project = case("init-hides-existing-schemas");
    project.run("init .").succeeds();
    assert!(!project.path("definitions").exists());
    assert_eq!(project.findings(), ["error dangling-ref schemas/draft.json:1"]);
}

#[test]
fn list_tells_what_each_file_was_taken_for() {
    let project = Project::new()
        .file("order.json", r#"{"description": "See [more](more.md).", "properties": {"a": {"$ref": "api.yaml#/components/A"}}}"#)
        .file("api.yaml", "{openapi: 3.0.0, info: {}, components: {A: {type: string}}}")
        .file("more.md", "# More")
        .file("examples/order.json", r#"{"a": "x"}"#)
        .file("broken.schema.json", "{")
        .file("node_modules/a.json", "{}")
        .file("main.rs", "");
    let rows = [
        "api.yaml referenced",
        "broken.schema.json definition broken",
        "examples/order.json example order",
        "main.rs skipped",
        "more.md guide",
        "node_modules/ skipped",
        "order.json definition order",
    ];
    assert_eq!(listed(&project), rows);
    assert_has(&project.run("list").says(&["1 file"]).stdout, &["definition  order.json -> order"]);
    assert_eq!(listed(&Project::new()), [""; 0]);
}

#[test]
fn layout_overrules_the_guesses() {
    let project = Project::new()
        .file("kinds/shop/rev7/Order/body.json", r#"{"note": "no keywords"}"#)
        .file("kinds/shop/rev8/Order/body.json", schema(&["id"]))
        .file("golden/Order/one.json", r#"{"type": "string"}"#)
        .file("site.toml", "[layout]\ndefinitions = ['kinds/{group}/rev{version}/{name}/body', 'x/{name}']\nexamples = 'golden/{name}/*'");
    assert_eq!(project.build().outline(), ["shop/Order 7 8"]);
    assert!(project.findings().contains(&"warning unused-setting site.toml:2".to_owned()));
    assert!(listed(&project).contains(&"golden/Order/one.json example Order".to_owned()));
    project
        .file("site.toml", "[layout]\ndefinitions = '{nmae}'")
        .run("list")
        .exits(1)
        .says(&["site.toml:2", "{name}"]);
}
