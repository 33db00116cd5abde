//! Under the limits, memory and output grow no faster than the job needs.

use serde_json::{Value, json};

use crate::limits::capped;
use crate::support::{Project, Site, assert_has};

fn bytes_below(site: &Site, folder: &str) -> usize {
    site.files
        .iter()
        .filter(|(path, _)| path.starts_with(folder))
        .map(|(_, content)| content.len())
        .sum()
}

#[test]
fn aliases_count_across_files_and_nodes_count_in_an_event() {
    let text = format!(
        "type: object\nx-0: &a [{}]\nx-1: [{}]\n",
        ["{a: 1}"; 5000].join(","),
        ["*a"; 90].join(",")
    );
    let project =
        (0..25).fold(Project::new(), |project, n| project.file(&format!("s{n}.yaml"), &text));
    capped(&project, "check").exits(1).says(&["`project_aliased_nodes`", ".yaml"]);
    project
        .file("site.toml", "limits.project_bytes = 5000")
        .run("check")
        .exits(1)
        .says(&["`project_bytes`"]);

    let project = Project::new()
        .file("definitions/a.json", r#"{"type": "object"}"#)
        .file("site.toml", "limits.document_nodes = 1000");
    project.write("event.jsonl", format!("{{}}\n{{\"a\": [{}0]}}\n{{}}\n", "0,".repeat(1000)));
    project.run("validate event.jsonl --type a").exits(1).says(&[
        "event.jsonl:2",
        "`document_nodes`",
        "Validated 2 events",
    ]);
}

fn ring(types: usize) -> Project {
    let sdl: String = (0..types)
        .map(|n| format!("type T{n} {{ name: String next: T{} }}\n", (n + 1) % types))
        .collect();
    Project::new().file("schema.graphql", sdl)
}

#[test]
fn schemas_that_would_each_hold_all_the_rest_refer_to_their_siblings() {
    let project = ring(100);
    project.run("export schemas --out ../out").succeeds().says(&["refer to their siblings"]);
    let out = Site::open(&project.path("../out"));
    assert!(bytes_below(&out, "") < 100_000);
    assert_has(out.text("T99/latest.json"), &[r#""$ref": "../T0/latest.json""#]);
    let resources = out.files.iter().map(|(path, content)| {
        (format!("file:///{path}"), serde_json::from_slice::<Value>(content).unwrap())
    });
    let registry = jsonschema::Registry::new().extend(resources).unwrap().prepare().unwrap();
    let validator = jsonschema::options()
        .with_registry(&registry)
        .build(&json!({"$ref": "file:///T0/latest.json"}))
        .unwrap();
    assert!(
        validator.is_valid(&json!({"next": {"next": {"name": "a"}}}))
            && !validator.is_valid(&json!({"next": {"next": {"name": 1}}}))
    );

    for (project, is_linked) in [
        (ring(10), false),
        (ring(10).file("site.toml", "export.schemas = 'linked'"), true),
        (ring(100).file("site.toml", "export.schemas = 'self-contained'"), false),
    ] {
        project.run("export schemas --out ../out").succeeds();
        assert_eq!(project.read("../out/T0/latest.json").contains("../T1/"), is_linked);
    }
}

#[test]
fn a_part_that_is_used_very_many_times_is_written_once() {
    let to = |level: usize| format!("{{$ref: ../S{level}/1.0.0.yml}}");
    let mut project = Project::new().define("S17/1.0.0", "type: string");
    for level in 0..17 {
        project = project.define(
            &format!("S{level}/1.0.0"),
            &format!("{{type: object, properties: {{a: {0}, b: {0}}}}}", to(level + 1)),
        );
    }
    for number in 0..11 {
        project = project.define(
            &format!("T{number}/1.0.0"),
            &format!("{{type: object, properties: {{s: {}}}}}", to(0)),
        );
    }
    capped(&project, "export schemas --out ../out").succeeds();
    assert!(bytes_below(&Site::open(&project.path("../out")), "") < 1_000_000);
}

#[test]
fn twice_the_versions_give_twice_the_site() {
    let size = |versions: usize| {
        let version = |project: Project, n| {
            project.file(
                &format!("T/1.{n}.0.json"),
                json!({"properties": {"a": {"maximum": n}}}).to_string(),
            )
        };
        bytes_below(&(0..versions).fold(Project::new(), version).build(), "types/")
    };
    assert!(size(100) * 10 < size(50) * 22);
}

#[test]
fn markdown_counts_the_sources_that_are_too_many_to_list() {
    let event = |project: Project, n| {
        project.define(&format!("E{n}/1.0.0"), "_links: {CAUSE: {targets: {any_type: true}}}")
    };
    let project = (0..70).fold(Project::new(), event).define("Other/1.0.0", "_abbrev: O");
    project.run("export markdown --out ../out").succeeds();
    assert_has(&project.read("../out/Other.md"), &["| CAUSE (to any event) | 70 events |"]);
}

#[test]
fn each_dead_link_of_a_long_guide_has_its_own_line_and_the_first_get_a_suggestion() {
    // The link to `#sektion-1` comes after that to `#sektion-10`, which begins with the same text.
    let mut text = "# Guide\n".to_owned();
    for n in (0..300).rev() {
        text += &format!("## Section {n}\n[Here](#sektion-{n})\n");
    }
    text += "\nThere is no gone.md any more, so [this][gone] is dead.\n\n[gone]: gone.md\n";
    let project = Project::new()
        .file("definitions/a.json", r#"{"type": "object"}"#)
        .file("site.toml", "guides = ['guide.md']")
        .file("guide.md", text);

    let report = project.run("check --format json").json();
    let findings = report["findings"].as_array().unwrap();
    let lines: Vec<_> = findings.iter().map(|finding| finding["line"].as_u64().unwrap()).collect();
    assert_eq!(lines, Vec::from_iter((0..300).map(|n| 3 + 2 * n).chain([605])));

    assert_has(&findings[0].to_string(), &["did you mean `section-299`?"]);
    assert_has(&findings[299].to_string(), &["too many dead anchors to suggest"]);
}

#[test]
fn a_long_enum_is_judged_like_a_short_one() {
    let changes = |count: usize| {
        let codes = |count| Vec::from_iter((0..count).map(|n| format!("C{n}")));
        let old = json!({"properties": {"code": {"enum": codes(count), "maxLength": 9}}});
        let mut new_codes = codes(count);
        new_codes.push("NEW".to_owned());
        let new = json!({"properties": {"code": {"enum": new_codes}}});

        let project = Project::new()
            .file("T/1.0.0.json", old.to_string())
            .file("T/2.0.0.json", new.to_string());
        project.run("diff T@1.0.0 T@2.0.0").succeeds().stdout
    };

    let long = changes(500);
    assert_has(&long, &["major", "legal values added: NEW"]);
    assert_eq!(long, changes(5));
}

#[test]
fn a_page_counts_the_link_types_to_any_event_that_are_too_many_to_list() {
    let event = |project: Project, n| {
        let links = format!("_links: {{CAUSE_{n}: {{targets: {{any_type: true}}}}}}");
        project.define(&format!("E{n}/1.0.0"), &links)
    };
    let project = (0..25).fold(Project::new(), event);
    let site = project.build();

    let page = site.event("E0");
    assert_eq!(page.texts("#section-incoming tbody tr").len(), 20);
    assert_eq!(
        page.text("#section-incoming p.aside"),
        "The list of link types has 5 more that may point to any event."
    );
    assert_eq!(page.attributes("#section-incoming p.aside a", "href"), ["../../links/index.html"]);
    assert_has(site.text("links/index.html"), &["CAUSE_9.html"]);

    // The diagram has room for 13 of the 25.
    assert_has(site.text("graph/E0.svg"), &["12 more"]);

    project.run("export markdown --out ../out").succeeds();
    let page = project.read("../out/E0.md");
    assert_eq!(page.matches("(to any event) |").count(), 20);
    assert_has(&page, &["[The index](README.md#more-links-to-any-event) has 5 more"]);
    let index = project.read("../out/README.md");
    assert_has(&index, &["## More Links to Any Event", "9 | [E9](E9.md) |"]);
}

/// Returns an AsyncAPI document in which the service `name` does `actions` on one channel. Each is
/// `send` or `receive`, with the JSON type of the payload.
fn service_on_orders(name: &str, actions: &[(&str, &str)]) -> String {
    let mut document = json!({
        "asyncapi": "3.0.0",
        "info": {"title": name, "version": "1.0.0"},
    });
    for &(action, payload_type) in actions {
        let message = json!({"name": "Placed", "payload": {"type": payload_type}});
        document["channels"][action] =
            json!({"address": "orders", "messages": {"Placed": message}});
        document["operations"][action] =
            json!({"action": action, "channel": {"$ref": format!("#/channels/{action}")}});
    }
    document.to_string()
}

#[test]
fn an_event_with_many_senders_and_receivers_is_named_and_not_drawn() {
    let mut project = Project::new();
    for n in 0..33 {
        for action in ["send", "receive"] {
            let document = service_on_orders(&format!("{action}{n}"), &[(action, "object")]);
            project = project.file(&format!("{action}{n}/asyncapi.json"), document);
        }
    }
    let site = project.build();

    assert_has(site.text("services/index.html"), &["Placed has too many senders and receivers"]);
    assert!(!site.text("services/index.html").contains("None of these receives"));
    assert_has(site.text("services/send0.html"), &["33 services", "21 more"]);

    // The explorer gets the two lists, and not their 1,089 pairs.
    let script = site.text("graph/data.js");
    let json = &script[script.find('{').unwrap()..=script.rfind('}').unwrap()];
    let data: Value = serde_json::from_str(json).unwrap();
    assert_eq!(data["flows"], Value::Null);
    assert_eq!(data["crowds"][0]["senders"].as_array().unwrap().len(), 33);
    assert_eq!(data["crowds"][0]["receivers"].as_array().unwrap().len(), 33);
}

#[test]
fn a_receiver_that_is_also_the_first_sender_is_checked_against_the_second() {
    let sender = [("send", "string")];
    let project = Project::new()
        .file("a.json", service_on_orders("A", &[("send", "string"), ("receive", "integer")]))
        .file("b.json", service_on_orders("B", &sender))
        .file("c.json", service_on_orders("C", &sender));

    project.run("check").says(&["`A` refuses what `B` may send"]);
}
