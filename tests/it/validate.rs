use serde_json::{Value, json};

use crate::support::{Project, assert_has};

fn sent(id: &str, name: &str, links: &[(&str, &str)]) -> Value {
    let links: Vec<_> =
        links.iter().map(|(name, target)| json!({"type": name, "target": target})).collect();
    json!({"meta": {"id": id, "type": name, "version": "1.0.0"}, "data": {}, "links": links})
}

fn placed(id: &str) -> Value {
    sent(id, "OrderPlaced", &[])
}

fn shipped(id: &str, order: &str) -> Value {
    sent(id, "OrderShipped", &[("ORDER", order)])
}

fn lines(events: &[Value]) -> String {
    events.iter().map(|event| format!("{event}\n")).collect()
}

#[test]
fn each_rule_has_its_code_and_a_bad_line_does_not_end_the_run() {
    let mut wrong = placed("a");
    wrong["data"]["sku"] = 7.into();
    let events = lines(&[
        wrong,
        sent("b", "OrderPlased", &[]),
        sent("c", "OrderShipped", &[]),
        sent("d", "OrderShipped", &[("ORDER", "a"), ("ORDER", "elsewhere")]),
        shipped("e", "later"),
        sent("f", "OrderPlaced", &[("ORDER", "a")]),
        placed("a"),
        shipped("later", "c"),
    ]);
    let run = Project::small()
        .pipe("validate - --format json", format!("{{\"meta\": \n{events}"))
        .exits(1);
    assert_eq!(
        run.findings(),
        [
            "error syntax <stdin>:1",
            "error schema <stdin>:2",
            "error unknown-type <stdin>:3",
            "error missing-link <stdin>:4",
            "error repeated-link <stdin>:5",
            "warning unknown-link <stdin>:7",
            "warning duplicate-id <stdin>:8",
            "error illegal-target <stdin>:6",
            "error illegal-target <stdin>:9",
        ]
    );
    let report = run.json();
    assert_eq!(report["events"], 8);
    assert_eq!(
        (&report["findings"][1]["id"], &report["findings"][1]["pointer"]),
        (&json!("a"), &json!("/data/sku"))
    );
}

#[test]
fn every_layout_gives_the_same_answer() {
    let events = [shipped("b", "b"), placed("a")];
    let pretty = |value: &Value| serde_json::to_string_pretty(value).unwrap();
    let utf16: Vec<u8> = format!("\u{feff}{}", lines(&events).replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (name, content, line) in [
        ("a.json", json!(events).to_string().into_bytes(), 1),
        ("a.json", pretty(&json!(events)).into_bytes(), 10),
        ("a.json", (pretty(&events[0]) + &pretty(&events[1])).into_bytes(), 9),
        ("a.JSONL", utf16, 1),
        ("a.yml", serde_yaml::to_string(&events).unwrap().into_bytes(), 7),
    ] {
        let run = Project::small()
            .file(name, content)
            .run(&format!("validate {name} --format json"))
            .exits(1);
        assert_eq!(run.findings(), [format!("error illegal-target {name}:{line}")]);
        assert_eq!(run.json()["events"], 2);
    }
}

#[test]
fn a_target_in_the_same_file_wins_over_one_in_another() {
    let project = Project::small()
        .file("in/1.jsonl", lines(&[shipped("x", "nowhere"), shipped("far", "y")]))
        .file("in/2.jsonl", lines(&[shipped("near", "x"), placed("x"), shipped("y", "nowhere")]))
        .file("in/3.jsonl", lines(&[shipped("unsure", "x")]));
    let findings =
        project.run("validate in --format json").exits(1).findings().join("\n").replace('\\', "/");
    assert_eq!(findings, "warning duplicate-id in/2.jsonl:2\nerror illegal-target in/1.jsonl:2");
}

#[test]
fn warnings_fail_only_a_strict_run_and_a_missing_file_is_an_io_failure() {
    let (project, twice) = (Project::small(), lines(&[placed("a"), placed("a")]));
    project
        .pipe("validate -", &twice)
        .succeeds()
        .says(&["Validated 2 events: 0 errors, 1 warning"]);
    project.pipe("validate - --strict", &twice).exits(1);
    project.run("validate gone.json").exits(2);
}

#[test]
fn a_type_can_be_named_for_values_that_do_not_name_their_own() {
    let project = Project::new().define("Pair/1.0.0", "type: array\nmaxItems: 2");
    project.pipe("validate - --type pair", "[1, 2]").succeeds().says(&["1 event"]);
    project.pipe("validate - --type Pair@1.0.0", "[1, 2, 3]").exits(1).says(&["more than 2 items"]);
    project.pipe("validate -", "{}").exits(1).says(&["[unknown-type]", "--type"]);
}

#[test]
fn flows_are_drawn_with_their_bad_links_marked() {
    let events = json!([placed("a"), shipped("b", "a"), shipped("c", "b")]).to_string();
    let project = Project::small()
        .file("flow.json", events)
        .define("A/1.0.0", "_docs: '[guide](/g.md)'")
        .file("g.md", "[flow](flow.json)");
    project.run("validate flow.json --diagram out/flow.svg").exits(1);
    let svg = project.read("out/flow.svg");
    roxmltree::Document::parse(&svg).unwrap();
    assert_has(&svg, &["class=\"edge bad\"", "✕ illegal target"]);
    let guide = project.build().crawl().page("guides/g.html");
    assert_eq!((guide.texts("svg .node").len(), guide.texts("svg .label.bad").len()), (3, 1));
}

#[test]
fn nothing_of_one_event_is_left_in_the_next() {
    let schema = json!({
        "type": "object",
        "properties": {"a": {"maxLength": 2}, "b": {"maxItems": 1}, "c": {"type": "object"}},
        "required": ["b"],
        "additionalProperties": false,
    });
    let round = [
        (r#"{"a": "long", "b": [1], "c": {}}"#, Some("schema")),
        (r#"{"a": "ok", "b": [1], "c": {}}"#, None),
        (r#"{"a": "ok"}"#, Some("schema")),
        (r#"{"a": "ok", "b": [1, 2]}"#, Some("schema")),
        (r#"{"a": "ok", "b": [], "z": 1}"#, Some("schema")),
        (r#"{"b": [], "a": "ok", "c": {}}"#, None),
        (r#"{"b": [], "a": "ok", "c": 1.5}"#, Some("schema")),
        (r#"{"b": [], "a": "ok", "b": []}"#, Some("duplicate-key")),
        (r#"{"b": [], "a": "#, Some("syntax")),
        (r#"{"b": [0.5]}"#, None),
    ];
    // Enough that each thread gets several in a row.
    let events = round.iter().cycle().take(3000);
    let input: String = events.clone().map(|(line, _)| format!("{line}\n")).collect();
    let expected: Vec<_> = (1..)
        .zip(events)
        .filter_map(|(line, (_, code))| Some(format!("error {} all.jsonl:{line}", (*code)?)))
        .collect();
    let project =
        Project::new().file("definitions/Thing.json", schema.to_string()).file("all.jsonl", input);
    let run = project.run("validate all.jsonl --type Thing --format json").exits(1);
    assert_eq!(run.findings(), expected);
}
