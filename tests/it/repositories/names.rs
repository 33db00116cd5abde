//! Ids, headings, groups and versions.

use super::{case, schema};
use crate::support::{Project, assert_has};

#[test]
fn versions_are_found_wherever_they_are_written() {
    for (name, outline) in [
        ("version-as-parent-folder", &["Types/alert v1.0 v2.0", "Types/station v1.0 v2.0"][..]),
        ("version-becomes-a-type", &["Types/Order 2024.10 2025.01"]),
        ("version-in-file-name", &["Types/order v1 v2", "Types/ping 9 10"]),
        ("version-in-id", &["Types/Price 1-2-0"]),
        ("numbered-files-become-versions", &["steps/1-order", "steps/2-payment"]),
        (
            "self-describing-name",
            &["org.example/cart_add 1-0-0 1-0-1", "org.example/cart_drop 1-0-0"],
        ),
        ("common-prefix-in-groups", &["queue/MessageData v1", "storage/ObjectData v1"]),
    ] {
        let project = case(name);
        assert_eq!(project.build().crawl().outline(), outline);
        assert_eq!(project.findings(), [""; 0], "{name}");
    }
    case("version-as-parent-folder").build().type_page("station").at("name");
    case("version-becomes-a-type").build().type_page("Order").at("fresh");
}

#[test]
fn current_is_a_working_copy_only_beside_versions() {
    let project = Project::new()
        .file("Order/1.0.0.json", schema(&["a"]))
        .file("Order/current.json", schema(&["a", "b"]))
        .file("meter/current.json", schema(&["amperes"]))
        .file("meter/voltage.json", schema(&["volts"]));
    assert_eq!(project.build().outline(), ["Types/Order 1.0.0", "meter/current", "meter/voltage"]);
}

#[test]
fn namesakes_are_told_apart_and_stay_where_they_are() {
    let project = case("same-name-in-two-folders");
    let before = project.build();
    assert_eq!(before.outline(), ["issue/issue.opened", "review/review.opened"]);
    assert_eq!(before.type_page("issue.opened").text("h1"), "issue opened event");
    let after = project.file("alert/opened.schema.json", schema(&["alert"])).build();
    assert_eq!(after.type_page("alert.opened").text("h1"), "alert.opened");
    after.crawl().type_page("review.opened").at("review");
    assert_eq!(
        case("same-stem-two-suffixes").build().outline(),
        ["Types/bucket", "Types/bucket.schema"]
    );
}

#[test]
fn generated_names_and_numbers_do_not_depend_on_other_namesakes() {
    let project = case("same-name-types-swap-identity");
    let door = |project: &Project| {
        project.run("export protobuf --definitions schemas --out ../out").succeeds();
        assert_has(
            &project.read("../out/schema.proto"),
            &["message DoorClosed {\n  optional string door = 1;"],
        );
    };
    door(&project);
    let added = project.read("edit/account/closed.json");
    door(&project.file("schemas/account/closed.json", added));
}

#[test]
fn a_name_that_fits_several_types_is_refused() {
    let project = case("ambiguous-type-picks-first");
    project
        .run("validate --type opened event.jsonl")
        .exits(2)
        .says(&["`issue.opened`, `review.opened`"]);
    project.run("validate --type review/opened event.jsonl").succeeds();
    project.run("validate --type issue.opened event.jsonl").exits(1);
}

#[test]
fn former_names_and_addresses_answer_until_they_are_turned_off() {
    let project = case("version-in-file-name").file("sent.txt", r#"{"note": 5}"#);
    project.run("validate --type order.v1 sent.txt").succeeds();
    project.run("validate --type order.v2 sent.txt").exits(1);
    let site = project.build();
    assert_eq!(site.follow("types/order.v1/index.html"), "types/order/v1.html");
    assert_eq!(site.text("schemas/order.v1/latest.json"), site.text("schemas/order/v1.json"));
    assert_eq!(site.text("schemas/order/latest.json"), site.text("schemas/order/v2.json"));
    let site = project.file("site.toml", "former_addresses = false").build();
    assert!(!site.crawl().files.keys().any(|path| path.contains("order.v1")));
}

#[test]
fn the_options_of_a_file_that_is_a_choice_are_types() {
    let types = case("events-inside-defs-have-no-page").build().types();
    let events: Vec<_> =
        types.iter().map(|ty| format!("{} {}", ty["id"], ty["is_event"])).collect();
    assert_eq!(events, ["\"JobEvent\" true", "\"RunEvent\" true", "\"lineage\" false"]);
}

#[test]
fn a_flat_folder_is_grouped_by_the_parts_of_its_names() {
    let names = [
        "com.shop.cart.opened",
        "com.shop.cart.closed",
        "com.shop.order.paid",
        "com.shop.order.sent",
    ];
    let project = names.iter().fold(Project::new(), |project, name| {
        let schema = serde_json::json!({"properties": {"type": {"const": name}}});
        project.file(&format!("{}.json", name[9..].replace('.', "")), schema.to_string())
    });
    let site = project.build();
    assert_eq!(
        site.outline(),
        ["cart/cartclosed", "cart/cartopened", "order/orderpaid", "order/ordersent"]
    );
    assert_eq!(site.type_page("orderpaid").text("h1"), "com.shop.order.paid");
    assert_eq!(site.type_page("orderpaid").text(".nav [aria-current]"), "order.paid");
}

#[test]
fn only_a_heading_that_opens_the_readme_names_the_site() {
    assert_eq!(case("readme-title-from-subheading").build().page("index.html").text("h1"), "root");
}

#[test]
fn an_overview_without_lines_is_left_out() {
    let add = |project: Project, at| project.file(&format!("g{at}/t{at}.json"), schema(&["id"]));
    assert_eq!(
        (0..90).fold(Project::new(), add).build().page("index.html").texts("figure"),
        [""; 0]
    );

    let user = r#"{"properties": {"by": {"$ref": "../user.json"}}}"#;
    let add = |project: Project, at| project.file(&format!("g/t{at}.json"), user);
    let project = (0..20).fold(Project::new().file("user.json", schema(&["id"])), add);
    assert_eq!(project.build().page("index.html").texts("figure"), [""; 0]);
}
