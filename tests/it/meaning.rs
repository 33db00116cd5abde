//! What a schema means, on pages, in edges, to `validate` and in code.

use serde_json::{Value, json};

use crate::support::{Project, assert_has};

fn case(name: &str) -> Project {
    Project::case(&format!("meaning/{name}"))
}

fn page(project: &Project, name: &str) -> String {
    project.build().type_page(name).text("main > .lead, #section-fields")
}

fn exported(project: &Project, target: &str, file: &str) -> String {
    project.run(&format!("export {target} --out out")).succeeds();
    project.read(&format!("out/{file}"))
}

fn accepts(project: &Project, name: &str, value: &str) -> bool {
    let run =
        project.pipe(&format!("validate - --type {name}"), value).says(&["Validated 1 event"]);
    run.status == Some(0)
}

/// Each field by which `name` is used, with whether it is required.
fn uses(project: &Project, name: &str) -> Vec<String> {
    let answer = project.run(&format!("links {name} --format json")).succeeds().json();
    let each = |link: &Value| format!("{} {}", link["link"].as_str().unwrap(), link["required"]);
    answer["outgoing"].as_array().unwrap().iter().map(each).collect()
}

#[test]
fn what_is_written_in_place_wins_over_what_is_inherited() {
    let text = page(&case("allof-child-gets-base-words"), "Order");
    assert_has(&text, &["Goods that a customer asked for.", "The order number.", "Customer order"]);
    assert!(!text.contains("A generic key."), "{text}");
}

#[test]
fn an_edge_is_required_if_its_field_is_and_each_way_to_a_type_is_one() {
    assert_eq!(uses(&case("allof-required-edge-optional"), "Order"), ["to true"]);
    assert_eq!(
        uses(&case("uses-misses-second-field"), "Order"),
        ["billing.address false", "shipping.address true"]
    );
}

#[test]
fn an_array_is_one_value_if_an_option_is_an_array() {
    let project = case("array-option-split");
    assert!(
        accepts(&project, "To", r#"["a", "b"]"#) && !accepts(&project, "To", r#"["a", "b", "c"]"#)
    );
}

#[test]
fn numbers_are_kept_and_judged_digit_for_digit() {
    let digits = ["340282366920938463463374607431768211455", "99999999999999.9999"];
    let json = case("big-numbers-rounded");
    let text = json.read("Amount.json");
    for project in
        [json, Project::new().file("Amount.yml", &text), Project::new().file("Amount.json5", &text)]
    {
        let site = project.build();
        assert_has(&site.type_page("Amount").text("main"), &digits);
        assert_has(site.text("schemas/Amount/latest.json"), &digits);
        assert_has(&exported(&project, "openapi", "openapi.yaml"), &digits);
        assert!(accepts(
            &project,
            "Amount",
            &format!(r#"{{"wei": {}, "price": {}}}"#, digits[0], digits[1])
        ));
        assert!(!accepts(
            &project,
            "Amount",
            r#"{"wei": 340282366920938463463374607431768211456}"#
        ));
        assert!(!accepts(&project, "Amount", r#"{"price": 99999999999999.99991}"#));
    }
}

#[test]
fn each_spelling_of_a_description_is_understood() {
    let project = case("description-extensions-raw").file(
        "Stop.json",
        r#"{"properties": {"why": {"_enum": ["step", "pause"], "enumDescriptions": ["One step.", "Paused."]}}}"#,
    );
    let site = project.build();
    let job = site.type_page("Job");
    assert_eq!(job.texts("main strong"), ["few"]);
    assert_has(&job.at("state"), &["new Not started.", "done Finished."]);
    assert_has(&job.at("size"), &["s Small.", "l Large."]);
    assert_has(&site.type_page("Stop").at("why"), &["Known values", "pause Paused."]);
    assert_has(&page(&case("underscore-keyword-dropped"), "stop"), &["overheated"]);
    assert_has(&page(&case("object-examples-behind-ref-dropped"), "Order"), &["Lisbon", "Bergen"]);
}

#[test]
fn a_mapping_is_shown_and_exported() {
    let project = case("discriminator-mapping");
    assert_has(&page(&project, "Pet"), &["woof for Dog", "meow for Cat"]);
    let components = ["woof: '#/components/schemas/Dog'", "meow: '#/components/schemas/Cat'"];
    assert_has(&exported(&project, "openapi", "openapi.yaml"), &components);
}

#[test]
fn a_dynamic_reference_means_what_its_user_says() {
    let project = case("dynamic-ref-generic");
    let event = project.read("good.jsonl");
    assert!(accepts(&project, "UserPage", &event) && !accepts(&project, "Page", &event));
    assert_has(&project.build().type_page("UserPage").at("rows.email"), &["string"]);
}

#[test]
fn a_value_that_its_own_schema_refuses_is_reported_and_not_offered() {
    let project = case("enum-value-of-wrong-type");
    project.run("check --strict").exits(1).says(&["quotes around `false`", "quotes around `1.10`"]);
    assert_has(&project.build().type_page("Road").at("kind"), &["Always plain"]);
    let fields = "properties:\n  a: {type: integer, maximum: 3, default: 4}\n  b: {pattern: ^x, examples: [x, y]}\n  \
        c: {const: ab, maxLength: 1}\n  d: {enum: [1, 2], default: 2.0}";
    let lines = [2, 3, 4].map(|line| format!("warning refused-value A.yml:{line}"));
    assert_eq!(Project::new().file("A.yml", fields).findings(), lines);
}

#[test]
fn every_finding_has_its_line() {
    let fields: String =
        (0..1500).map(|n| format!("  f{n}: {{type: string, maxLenght: true}}\n")).collect();
    let project = Project::new().file("A.yaml", format!("type: object\nproperties:\n{fields}"));
    assert_eq!(
        project.findings(),
        Vec::from_iter((3..1503).map(|line| format!("warning unknown-keyword A.yaml:{line}")))
    );
    let repeats = format!(
        "{{\"$schema\": \"http://json-schema.org/draft-07/schema#\",\n{}\"title\": \"\"}}",
        "\"type\": \"object\",\n".repeat(50)
    );
    assert_eq!(Project::new().file("B.json", repeats).findings().len(), 49);
}

#[test]
fn each_draft_ignores_what_it_should_and_loses_nothing_else() {
    assert!(accepts(&case("id-beside-ref"), "T", r#"{"n": 1}"#));
    let mixed = case("mixed-draft-loses-unevaluated");
    assert!(
        accepts(&mixed, "Outer", r#"{"inner": {"a": 1}}"#)
            && !accepts(&mixed, "Outer", &mixed.read("event.jsonl"))
    );
    let code = Project::case("diff/ignored-keyword-counted").build().type_page("T").at("code");
    assert!(
        code.contains("Ignored by validators maxLength: 3") && !code.contains("Max length"),
        "{code}"
    );
    assert_eq!(case("not-required-false-warning").findings(), [""; 0]);
}

#[test]
fn each_condition_keeps_its_branches() {
    let text = page(&case("if-else-in-key-order"), "Job");
    let places = ["Always x", "Requires a", "Requires b", "Always y", "Requires c", "Requires d"]
        .map(|words| text.find(words));
    assert!(places[0].is_some() && places.is_sorted(), "{text}");
}

#[test]
fn a_diagram_says_what_it_leaves_out() {
    let define = |project: Project, n| {
        project.define(&format!("E{n}/1.0.0"), &format!("_links: {{SELF: {{targets: [E{n}]}}}}"))
    };
    let site = (1..=9).fold(Project::new(), define).build();
    assert_has(&site.page("links/SELF.html").text("figure"), &["and 1 more"]);
}

#[test]
fn null_is_allowed_however_that_is_said() {
    assert_has(
        &case("nullable-const-says-always").build().type_page("A").at("s"),
        &["Legal values paid null"],
    );
    let project = case("nullable-keyword");
    assert!(accepts(&project, "User", r#"{"nick": null}"#));
    assert_has(&exported(&project, "typescript", "index.ts"), &["nick: string | null;"]);
    assert_has(&exported(&project, "graphql", "schema.graphql"), &["nick: String\n"]);
    let narrowed = json!({"properties": {"a": {"allOf": [{"type": "string", "nullable": true}, {"type": "string"}]}}});
    let project = Project::new().file("A.json", narrowed.to_string());
    assert!(!accepts(&project, "A", r#"{"a": null}"#) && !page(&project, "A").contains("null"));
}

#[test]
fn two_choices_stay_two() {
    let project = case("two-choices-become-one");
    assert_has(
        &exported(&project, "typescript", "index.ts"),
        &["(PayOption1 | PayOption2) & (PayOption3 | PayOption4)"],
    );
    project
        .run("export java --out ../java")
        .succeeds()
        .says(&["`Pay`: generated code cannot express several choices"]);
    assert_has(&page(&project, "Pay"), &["One of: with iban", "And one of (choice 2): with email"]);
}

#[test]
fn a_call_may_name_a_type_that_is_still_to_be_defined() {
    assert_eq!(
        case("unknown-call-type-only-warns").findings(),
        ["warning empty-definition bike.yml:5"]
    );
}

#[test]
fn true_is_a_schema_and_an_example_that_does_not_parse_is_reported() {
    assert!(accepts(&Project::new().file("T.json", "true"), "T", "1"));
    let project = Project::new()
        .file("T.json", r#"{"type": "object"}"#)
        .file("examples/T.json", "{\n,}")
        .file("examples/T.invalid.json", "{");
    assert_eq!(project.findings(), ["warning unreadable-example examples/T.json:2"]);
}

#[test]
fn a_type_may_be_named_beside_its_rules_and_have_an_at_sign() {
    let schema = |name: &str| {
        json!({"x-bus-detail-type": name, "properties": {"detail-type": {"type": "string"}, "detail": {"$ref": "../part.json#/", "required": [name]}}}).to_string()
    };
    let project = Project::new()
        .file("part.json", r#"{"type": "object"}"#)
        .file("a/s3@Made.json", schema("Made"))
        .file("a/s3@Gone.json", schema("Gone"));
    project.pipe("validate -", r#"{"detail-type": "Made", "detail": {"Gone": 1}}"#).exits(1);
    assert!(accepts(&project, "s3@Made", r#"{"detail": {"Made": 1}}"#));
}

#[test]
fn what_one_rule_offers_and_another_refuses_is_not_offered_in_silence() {
    let project =
        Project::new().file("A.yml", "properties: {a: {type: [string, 'null'], enum: [x]}}");
    assert_has(&exported(&project, "typescript", "index.ts"), &[r#"a?: "x";"#]);
    let project = Project::new().file(
        "B.yml",
        "properties: {b: {}}\nadditionalProperties: false\nallOf:\n- properties: {a: {}}",
    );
    assert_eq!(project.findings(), ["warning refused-field B.yml:4"]);
}

#[test]
fn a_projects_keyword_does_not_hide_a_rule_that_has_it_for_a_label() {
    let schema = json!({"type": "object", "properties": {
        "name": {"type": "string", "Encoding": "latin1"},
        "author": {"type": "string", "Encoding": "latin1"},
        "body": {"type": "string", "contentEncoding": "base64"},
        "pages": {"type": "array", "items": {"type": "string", "contentEncoding": "base32"}},
    }});
    let site = Project::new().file("Document.json", schema.to_string()).build();

    // `Encoding` is used twice, so it is taken for a keyword of the project's tools, and is hidden.
    let facts =
        site.type_page("Document").texts("#section-fields .facts dt, #section-fields .facts dd");
    assert_eq!(facts, ["Encoding", "base64", "Encoding (each item)", "base32"]);
}
