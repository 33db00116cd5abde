use serde_json::{Value, json};

use crate::support::{Project, assert_has, event};

/// Each change between two schemas, as `step path: message`, with `!` if it breaks producers.
fn changes(old: &str, new: &str) -> Vec<String> {
    let project = Project::small().define("A/1.0.0", old).define("A/2.0.0", new);
    let report = project.run("diff A@1.0.0 a@2.0.0 --format json").succeeds().json();
    let line = |change: &Value| {
        let [step, path, message] =
            ["step", "path", "message"].map(|key| change[key].as_str().unwrap());
        format!(
            "{step} {path}: {message}{}",
            if change["breaks_producers"] == true { " !" } else { "" }
        )
    };
    report["changes"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn each_change_to_a_field_has_its_step() {
    for (old, new, expected) in [
        (
            "{type: string}",
            "{type: integer, minimum: 1}",
            "major a: type changed from string to integer !",
        ),
        (
            "{type: string}",
            "{type: [string, 'null']}",
            "major a: type changed from string to null or string",
        ),
        ("{}", "{type: string}", "patch a: type changed from any to string !"),
        ("{enum: [x]}", "{enum: [y, x]}", "major a: legal values added: y"),
        ("{enum: [x, y]}", "{const: x}", "patch a: legal values removed: y !"),
        ("{maxLength: 3}", "{maxLength: 4}", "major a: maxLength changed from 3 to 4"),
        (
            "{minimum: 1}",
            "{exclusiveMinimum: 1}",
            "patch a: minimum changed from 1 to 1 (exclusive) !",
        ),
        ("{multipleOf: 2}", "{multipleOf: 4}", "patch a: multipleOf changed from 2 to 4 !"),
        ("{pattern: x}", "{}", "major a: pattern x removed"),
        ("{pattern: x}", "{pattern: y}", "major a: pattern changed from x to y !"),
        (
            "{pattern: '^[a-z]+$'}",
            "{pattern: '^[a-f]{2}$'}",
            "patch a: pattern changed from ^[a-z]+$ to ^[a-f]{2}$ !",
        ),
        (
            "{pattern: ^(?!a)}",
            "{pattern: '^(?![a])'}",
            "patch a: pattern changed from ^(?!a) to ^(?![a]); cannot tell if this allows more or less",
        ),
        ("{type: number}", "{type: integer}", "patch a: type changed from number to integer !"),
        ("{items: {properties: {}}}", "{items: {properties: {b: {}}}}", "minor a.b: field added"),
        ("{properties: {b: {}}}", "{properties: {}}", "major a.b: field removed"),
        ("{required: [b]}", "{}", "major a.b: now optional"),
        (
            "{properties: {b: {}}}",
            "{properties: {b: {}}, required: [b]}",
            "patch a.b: now required !",
        ),
        (
            "{type: object}",
            "{type: object, additionalProperties: false}",
            "patch a: other fields no longer allowed !",
        ),
        (
            "{type: string}",
            "{oneOf: [{type: boolean}, {type: string}]}",
            "major a: option added: boolean",
        ),
        (
            "{anyOf: [{const: 1}, {const: 2}]}",
            "{anyOf: [{const: 2}]}",
            "patch a: legal values removed: 1 !",
        ),
        ("{not: {maximum: 1}}", "{not: {maximum: 0}}", "major a: `not` changed"),
        ("{_docs: Old}", "{description: New}", "none a: documentation changed"),
        ("{default: 0}", "{default: 1}", "none a: default changed from 0 to 1"),
    ] {
        let schema = |field| format!("properties: {{a: {field}}}");
        assert_eq!(changes(&schema(old), &schema(new)), [expected], "{old} to {new}");
    }
}

#[test]
fn saying_the_same_thing_another_way_is_no_change() {
    let old = "properties: {a: {oneOf: [{type: string}, {enum: [1, 2]}]}, kids: {items: {$ref: '#'}}}\nrequired: [a, kids]";
    let new = "allOf: [{$ref: '#/$defs/Base'}, {properties: {kids: {items: {$ref: '#'}}}, required: [kids]}]\n\
        $defs: {Base: {required: [a], properties: {a: {oneOf: [{enum: [2, 1]}, {type: string}]}}}}";
    assert_eq!(changes(old, new), [""; 0]);
    let field = |schema| format!("properties: {{a: {schema}}}");
    let (listed, chosen) = (field("{enum: [x, y]}"), field("{oneOf: [{const: y}, {const: x}]}"));
    assert_eq!(changes(&listed, &chosen), [""; 0]);
    let [from_one, past_zero] =
        ["{type: integer, minimum: 1}", "{type: integer, exclusiveMinimum: 0}"].map(field);
    assert_eq!(changes(&from_one, &past_zero), [""; 0]);
    assert_eq!(
        changes(&chosen, &field("{oneOf: [{const: y}]}")),
        ["patch a: legal values removed: x !"]
    );
}

#[test]
fn each_change_to_a_link_has_its_step() {
    let old = "_links: {GONE: {targets: []}, KEPT: {targets: [OrderPlaced]}}";
    let new = "_links: {NEW: {required: true, targets: []}, KEPT: {multiple: true, targets: [OrderShipped]}}";
    assert_eq!(
        changes(old, new),
        [
            "major links.GONE: link type removed",
            "minor links.NEW: required link type added !",
            "minor links.KEPT: link may now repeat",
            "minor links.KEPT: may now target OrderShipped",
            "patch links.KEPT: may no longer target OrderPlaced !",
        ]
    );
}

fn with_editions() -> Project {
    let fields = "{sku: {type: string}, a|b: {properties: {inner: {}}}}";
    let manifest = "- {tag: one, name: First, events: {OrderPlaced: 1.0.0}}\n\
        - {tag: two, events: {OrderPlaced: 1.1.0, OrderShipped: 1.0.0}}";
    Project::small()
        .define("OrderPlaced/1.1.0", &event("OP", fields, "{AFTER: {targets: [OrderPlaced]}}"))
        .file("event_manifest.yml", manifest)
}

#[test]
fn compares_editions_as_text_and_markdown() {
    let project = with_editions();
    assert_eq!(
        project.run("diff first two").succeeds().stdout,
        "OrderPlaced 1.0.0 → 1.1.0: minor\n  minor  data.a|b     field added\n  minor  links.AFTER  link type added\n\
         OrderShipped 1.0.0: minor\n  minor    added\nA minor change in all\n"
    );
    let markdown = project.run("diff two one --format markdown").succeeds().stdout;
    assert_has(
        &markdown,
        &["**A major change in all.**", "| major | `data.a\\|b` | field removed |  |"],
    );
    project.run("diff one twoo").exits(2).says(&["did you mean `two`?"]);
    project.run("diff OP@1.0.0 OP@3").exits(2).says(&["it has 1.0.0, 1.1.0"]);
}

#[test]
fn the_site_shows_the_same_changes() {
    let site = with_editions().build();
    let page = site.crawl().event("OrderPlaced");
    assert_has(&page.at("data.a|b"), &["since 1.1.0"]);
    assert_has(&page.at("link-AFTER"), &["since 1.1.0"]);
    assert!(!(page.at("data.sku") + &page.at("data.a|b.inner")).contains("since"));
    assert_has(&page.at("version-1.1.0"), &["two", "data.a|b field added"]);
    assert_has(
        &site.page("editions/two.html").text("main"),
        &["Changes since First", "1.0.0 → 1.1.0", "ORDER"],
    );
    assert_eq!(site.page("editions/one.html").text(".members li"), "OrderPlaced 1.0.0");
    assert_has(
        &site.page("links/ORDER.html").text("tbody"),
        &["OrderShipped", "required", "OrderPlaced"],
    );
    assert_eq!(
        site.page("links/index.html").attributes(".matrix td a", "title"),
        ["Placed → Placed: AFTER", "Shipped → Placed: ORDER"]
    );
}

#[test]
fn links_answers_in_every_format() {
    let project = with_editions();
    let answer = project.run("links os --format json").succeeds().json();
    let link = serde_json::json!({"link": "ORDER", "to": ["OrderPlaced"], "any_type": false, "required": true, "multiple": false});
    assert_eq!(
        answer,
        serde_json::json!({"type": "OrderShipped", "incoming": [], "outgoing": [link]})
    );
    for (arguments, expected) in [
        ("orderplaced", "  ORDER  from OrderShipped\n"),
        ("op --edition one", "Links in\n  none\n"),
        ("op --format dot", "\"OrderShipped\" -> \"OrderPlaced\" [label=\"ORDER\", style=solid];"),
        ("op --format mermaid", "n1 -->|\"ORDER\"| n0"),
        ("meta", "meta  from OrderPlaced"),
    ] {
        assert_has(&project.run(&format!("links {arguments}")).succeeds().stdout, &[expected]);
    }
    project.run("links OrderPlased").exits(2).says(&["did you mean `OrderPlaced`?"]);
    project.run("links os --edition one").exits(2).says(&["not in the edition"]);
}

#[test]
fn an_example_of_a_change_keeps_the_rules_for_the_content_of_a_text() {
    let schema = |m: &str| {
        let fields =
            json!({"n": {"type": "string", "contentEncoding": "base64"}, "m": {"type": m}});
        let draft = "http://json-schema.org/draft-07/schema#";
        json!({"$schema": draft, "type": "object", "required": ["n"], "properties": fields})
            .to_string()
    };
    let project = Project::new()
        .file("T/1.0.0.json", schema("string"))
        .file("T/2.0.0.json", schema("integer"));
    let report = project.run("diff T@1.0.0 T@2.0.0").succeeds().stdout;
    assert_has(&report, &["type changed from string to integer"]);
    assert_eq!(report.matches("valid only in").count(), 1, "{report}");
    assert_has(&report, &["\"ZXhhbXBsZQ==\""]);
}

#[test]
fn only_a_field_that_is_named_for_it_may_spell_out_its_version() {
    let schema = |version: &str| {
        format!("properties: {{version: {{const: '{version}'}}, plan: {{const: '{version}'}}}}")
    };
    assert_eq!(
        changes(&schema("1.0.0"), &schema("2.0.0")),
        ["major plan: legal values added: 2.0.0", "patch plan: legal values removed: 1.0.0 !"]
    );
}
