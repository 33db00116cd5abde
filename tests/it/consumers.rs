//! What the consumers of exports rely on. The proofs hand the same exports to their real tools.

use crate::support::{Project, Site, assert_has};

fn case(name: &str) -> Project {
    Project::case(&format!("exports/{name}"))
}

fn exported(project: &Project, arguments: &str) -> Site {
    project.run(&format!("export {arguments} --out ../out")).succeeds();
    Site::open(&project.path("../out"))
}

#[test]
fn asyncapi_has_an_operation_for_each_message() {
    let out = exported(&case("asyncapi-has-no-operations"), "asyncapi");
    assert_has(
        out.text("asyncapi.yaml"),
        &[
            "operations:\n  sendOpened:\n    action: send\n    channel:\n      $ref: '#/channels/Opened'",
        ],
    );
}

#[test]
fn yaml_quotes_what_version_1_1_would_misread() {
    let out = exported(&case("yaml-export-unquotes-strings"), "openapi asyncapi");
    for path in ["openapi/openapi.yaml", "asyncapi/asyncapi.yaml"] {
        assert_has(
            out.text(path),
            &["- NL\n", "- 'NO'", "'on':", "- 'yes'", "- 'off'", "'2024-02-01'"],
        );
    }
}

#[test]
fn graphql_stays_as_it_was_and_operations_ask_only_for_what_they_can() {
    let kept = [
        "scalar BigInt\n",
        "input Paging",
        r#"LOW @deprecated(reason: "Flooded.")"#,
        r#"(reason: "Use side.")"#,
        "books(paging: Paging)",
    ];
    assert_has(
        exported(&case("graphql-export-changes-schema"), "graphql").text("schema.graphql"),
        &kept,
    );
    let out = exported(
        &case("graphql-operation-omits-required-argument"),
        "graphql --operations --extend",
    );
    assert_has(out.text("queries/book.gql"), &["book {\n    title\n  }"]);
    assert_has(out.text("schema.graphql"), &["extend type Query"]);
}

#[test]
fn no_name_is_a_device_or_depends_on_order() {
    assert!(
        exported(&case("java-device-file-name"), "java")
            .files
            .contains_key("com/example/model/Aux_.java")
    );
    for project in [
        case("symbol-enum-constants"),
        case("symbol-enum-constants").edit("Rule.yaml", r#"["<", "#, r#"["!", "<", "#),
    ] {
        let text = exported(&project, "java").text("com/example/model/RuleOp.java").to_owned();
        assert_has(&text.split_whitespace().collect::<String>(), &[r#"(">")greater"#]);
    }
}

#[test]
fn numbers_that_are_not_locked_are_never_published_in_silence() {
    let project = case("protobuf-download-renumbers");
    project.run("build --strict").exits(1).says(&["[unlocked-numbers]", "export protobuf"]);
    exported(&project, "protobuf");
    project.run("build --strict").succeeds();
    project.write("definitions/A/1.1.0.yml", project.read("next.txt"));
    project.run("check --strict").exits(1).says(&["[unlocked-numbers]"]);
    std::fs::remove_file(project.path("protobuf.lock.json")).unwrap();
    project
        .run("export protobuf --out ../out")
        .succeeds()
        .says(&["field numbers may have shifted"]);
}

#[test]
fn a_removed_field_keeps_its_number_and_its_name_and_others_do_not_move() {
    let project = case("protobuf-removed-name-not-reserved");
    exported(&project, "protobuf");
    let project = project.edit("Order.json", r#""note""#, r#""remark""#);
    assert_has(
        exported(&project, "protobuf").text("schema.proto"),
        &["reserved 2;\n  reserved \"note\";", "remark = 3;"],
    );

    let project = case("protobuf-renumbers-untouched-event").file("site.toml", "");
    exported(&project, "protobuf");
    for name in ["Meta", "Opened"] {
        project.write(
            &format!("definitions/{name}/1.1.0.yml"),
            project.read(&format!("edit/{name}/1.1.0.yml")),
        );
    }
    let text = exported(&project, "protobuf").text("schema.proto").to_owned();
    assert!(text.matches(" meta = 1;").count() == 2 && !text.contains("reserved"), "{text}");
}

#[test]
fn what_changes_the_json_is_warned_of_or_else_avoided() {
    for (name, field, line) in [
        ("protobuf-json-enum", "`Order.state`", "optional string state = "),
        ("protobuf-json-choice", "`Order.pay`", "optional string till = "),
    ] {
        case(name).run("export protobuf --out ../out").succeeds().says(&["[lossy-export]", field]);
        let project = case(name);
        assert!(
            !project
                .run("export protobuf --proto-json --out ../out")
                .succeeds()
                .stderr
                .contains("warning")
        );
        assert_has(&project.read("../out/schema.proto"), &[line]);
    }
}
