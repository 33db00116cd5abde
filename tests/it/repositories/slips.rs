//! What was meant as input is read, or a finding names it.

use serde_json::json;

use super::{listed, schema};
use crate::support::{Project, event};

const NO_FINDINGS: [&str; 0] = [];

/// Returns `text` in Windows-1252, in Shift-JIS, and in UTF-32 with and without a byte order mark.
/// Each `?` stands for a character that is not ASCII.
fn in_legacy_encodings(text: &str) -> [Vec<u8>; 4] {
    let parts: Vec<_> = text.split('?').map(str::as_bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    [
        parts.join(&b"\xE9"[..]),
        parts.join(&b"\x92\x8D\x95\xB6"[..]),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
    ]
}

/// The findings of `check`, each as `severity code file`.
fn findings_without_lines(project: &Project) -> Vec<String> {
    let findings = project.findings();
    findings.iter().map(|finding| finding.rsplit_once(':').unwrap().0.to_owned()).collect()
}

fn asyncapi_with_info_last() -> String {
    let payload = json!({"type": "object", "description": "Long. ".repeat(300)});
    let channels =
        json!({"paid": {"subscribe": {"message": {"name": "Paid", "payload": payload}}}});
    json!({"channels": channels, "asyncapi": "2.6.0", "info": {"title": "Billing ?", "version": "1"}})
        .to_string()
}

fn avro_record(name: &str) -> serde_json::Value {
    json!({"doc": "?", "type": "record", "name": name, "fields": [{"name": "id", "type": "int"}]})
}

#[test]
fn documents_beside_the_definitions_folder_are_read_in_any_form() {
    let body = json!({"content": {"application/json": {"schema": {"type": "object"}}}});
    let webhooks = json!({"openapi": "3.1.0", "info": {"title": "Hooks", "version": "1"},
        "webhooks": {"ping": {"post": {"requestBody": body}}}});
    let utf16 = asyncapi_with_info_last().encode_utf16().flat_map(u16::to_le_bytes).collect();
    let documents: [(&str, Vec<u8>); 7] = [
        ("api/sorted.json", asyncapi_with_info_last().into()),
        ("api/utf16.json", utf16),
        ("api/quoted.yml", "'asyncapi' : 3.0.0\n'info': {title: A, version: '1'}".into()),
        ("api/no-ending", "asyncapi: 3.0.0\ninfo: {title: A, version: '1'}".into()),
        ("api/hooks.json", webhooks.to_string().into()),
        ("avro/record.json", avro_record("Paid").to_string().into()),
        ("avro/a.avpr", json!({"protocol": "P", "types": [avro_record("A")]}).to_string().into()),
    ];

    for (path, content) in documents {
        let rows = listed(&Project::small().file(path, content));
        assert!(rows.iter().any(|row| row.starts_with(&format!("{path} definition"))), "{rows:?}");
    }
}

#[test]
fn a_document_beside_shared_parts_does_not_hide_the_schemas_that_use_them() {
    let order = json!({"properties": {"total": {"$ref": "../definitions/money.json"}}});
    let project = Project::new()
        .file("definitions/money.json", schema(&["amount"]))
        .file("schemas/order.json", order.to_string())
        .file("api/billing.json", asyncapi_with_info_last());
    assert!(listed(&project).contains(&"schemas/order.json definition order".to_owned()));
}

#[test]
fn a_definition_with_a_slip_in_its_path_is_named() {
    let definition = event("OC", "{}", "{}");
    let slips = [
        ("definition/Cancelled/1.0.0.yml", definition.clone()),
        ("defintions/cancelled.json", schema(&["id"])),
        ("Cancelled/1.0.0.yml", definition.clone()),
        ("cancelled.yml", definition.clone()),
        ("definitions/Cancelled/1.0.0.yaml.txt", definition.clone()),
        ("definitions/Cancelled/1.0.0.ymal", definition.clone()),
        ("definitions/Cancelled/1.0.0", format!("{}{definition}", "# A licence.\n".repeat(99))),
        ("definitions/cancelled.jsno", schema(&["id"])),
        ("definitions/cancelled.avcs", avro_record("Cancelled").to_string()),
        ("api/billing.json.txt", asyncapi_with_info_last()),
        ("api/asyncapi.yaml", String::new()),
        ("avro/cancelled.avcs", avro_record("Cancelled").to_string()),
    ];
    for (path, content) in slips {
        let findings = findings_without_lines(&Project::small().file(path, content));
        assert_eq!(findings, [format!("warning skipped-file {path}")]);
    }
}

#[test]
fn a_slip_whose_meaning_is_clear_is_read() {
    let project = Project::small().file("definitions/Paid/1.0.0.YML", event("P", "{}", "{}"));
    assert!(listed(&project).contains(&"definitions/Paid/1.0.0.YML definition Paid".to_owned()));

    let project = Project::new()
        .file("ReadMe.MD", "# The shop")
        .file("schemas/order.json", schema(&["id"]))
        .file("example/order.json", r#"{"id": "1"}"#)
        .file("exmaples/order.json", r#"{"id": "2"}"#);
    let rows = listed(&project);
    assert_eq!(rows.iter().filter(|row| row.ends_with("example order")).count(), 2, "{rows:?}");
    assert_eq!(project.build().page("index.html").text("h1"), "The shop");
}

#[test]
fn settings_and_editions_under_another_name_are_named() {
    let slips = [
        ("site.yml", "title: Shop\nguides: [a.md]"),
        ("site.json", r#"{"limits": {"nesting": 9}}"#),
        (".site.toml", "title = 'Shop'"),
        ("site.toml.txt", "title = 'Shop'"),
        ("eventbook.toml", "title = 'Shop'"),
        ("definitions/site.toml", "title = 'Shop'"),
        ("event-manifest.yml", "- {name: One, events: {OrderPlaced: 1.0.0}}"),
        #[cfg(target_os = "linux")]
        ("Site.toml", "title = 'Shop'"),
    ];
    for (path, content) in slips {
        let findings = Project::small().file(path, content).findings();
        assert_eq!(findings, [format!("warning unread-file {path}:null")]);
    }
}

#[test]
fn the_files_of_other_tools_raise_no_alarm() {
    let project = Project::small()
        .file("site.yml", "- hosts: all\n  roles: [web]")
        .file("site.json", r#"{"title": "A blog", "author": "Me", "theme": "dark"}"#)
        .file("schemas/OrderPlaced/1.0.0.json", schema(&["id"]))
        .file("destinations/place.json", schema(&["id"]))
        .file("data/page.json", r#"{"_links": {"self": "/"}, "_version": 2, "total": 0}"#)
        .file("definitions/notes.yml.txt", "Remember: the milk")
        .file("definitions/pom.xml", "<project/>")
        .file("other/site.toml", "")
        .file("other/definitions/A/1.0.0.yml", event("A", "{}", "{}"))
        .file(".gitignore", "draft.yml")
        .file("draft.yml", event("D", "{}", "{}"));
    assert_eq!(project.findings(), NO_FINDINGS);
}

#[test]
fn a_file_of_any_kind_in_a_legacy_encoding_is_named() {
    let late_keywords = json!({"description": "Caf? ".repeat(300), "enum": [1]}).to_string();
    let files = [
        ("README.md", "# Caf?".to_owned(), "warning unread-file"),
        ("docs/menu.md", "# Caf?".to_owned(), "warning unread-file"),
        ("site.toml", "title = 'Caf?'".to_owned(), "error encoding"),
        ("definitions/size.json", late_keywords, "error encoding"),
        ("api/billing.json", asyncapi_with_info_last(), "error encoding"),
        ("avro/paid.json", avro_record("Paid").to_string(), "error encoding"),
        ("examples/first.json", r#"{"id": "?"}"#.to_owned(), "warning unreadable-example"),
    ];
    for (path, text, expected) in files {
        for bytes in in_legacy_encodings(&text) {
            let project = Project::new()
                .file("definitions/order.json", schema(&["id"]))
                .file("README.md", "See [the menu](docs/menu.md).")
                .file(path, bytes);
            assert_eq!(findings_without_lines(&project), [format!("{expected} {path}")]);
        }
    }
}

#[test]
fn a_gitignore_in_a_legacy_encoding_still_applies() {
    for bytes in in_legacy_encodings("# Caf?\ndraft.json\n") {
        let project = Project::new()
            .file(".gitignore", bytes)
            .file("order.json", schema(&["id"]))
            .file("draft.json", schema(&["secret"]));
        assert_eq!(listed(&project), ["draft.json skipped", "order.json definition order"]);
    }
}

#[test]
fn a_guide_or_a_gitignore_that_is_too_long_is_named() {
    let project = Project::small()
        .file("site.toml", "[limits]\nfile_bytes = 1000")
        .file("README.md", "See [more](more.md).")
        .file("more.md", "Long. ".repeat(200))
        .file(".gitignore", "# Long.\n".repeat(200));
    let expected = ["warning unread-file .gitignore:null", "warning unread-file more.md:null"];
    assert_eq!(project.findings(), expected);
}

#[test]
fn a_guide_that_is_named_like_a_type_is_published_unless_it_is_generated() {
    let project = Project::new()
        .file("README.md", "See [orders](docs/order.md) and [refunds](docs/refund.md).")
        .file("docs/order.md", "<!-- START doctoc generated TOC -->\n# Orders\n[Pay](payment.md)")
        .file("docs/payment.md", "# Payments\n\nSee [refunds](refund.md).")
        .file("docs/refund.md", "<!-- This file was generated from refund.json. -->\n# Refunds");
    for name in ["order", "payment", "refund"] {
        project.write(&format!("schemas/{name}.json"), schema(&[name]));
    }

    let mut guides = listed(&project);
    guides.retain(|row| row.ends_with(" guide"));
    assert_eq!(guides, ["docs/order.md guide", "docs/payment.md guide"]);
    assert_eq!(project.findings(), NO_FINDINGS);
}

#[test]
#[cfg(unix)]
fn a_link_to_a_definition_that_is_gone_is_named() {
    let project = Project::small().symlink("definitions/Paid/1.0.0.yml", "../../gone.yml");
    assert_eq!(project.findings(), ["warning skipped-file definitions/Paid/1.0.0.yml:null"]);
}

#[test]
#[cfg(unix)]
fn a_file_or_a_folder_that_cannot_be_opened_is_named() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use crate::support::{Run, program};

    let project = Project::new()
        .file("definitions/order.json", schema(&["id"]))
        .file("definitions/a/refund.json", schema(&["sum"]))
        .file("api/billing.json", "{}")
        .file("avro/paid.avsc", "{}")
        .file("examples/first.json", "{}")
        .file("README.md", "# Shop");
    let closed = [
        "README.md",
        "api/billing.json",
        "avro",
        "definitions/a/refund.json",
        "examples/first.json",
    ];
    for path in closed {
        fs::set_permissions(project.path(path), Permissions::from_mode(0o000)).unwrap();
    }

    // Permissions do not bind the superuser, who therefore runs a copy of the program as nobody.
    let mut command = Command::new(program());
    if fs::read(project.path("README.md")).is_ok() {
        fs::set_permissions(project.path(".."), Permissions::from_mode(0o755)).unwrap();
        // A file that this process had open for writing might be too busy to run.
        let copied = Command::new("cp").arg(program()).arg(project.path("../eventbook")).status();
        assert!(copied.unwrap().success());
        command = Command::new(project.path("../eventbook"));
        command.uid(65534);
    }
    command.args(["check", "--format", "json"]).current_dir(project.path(""));
    let findings = Run::of(command, b"").findings();
    fs::set_permissions(project.path("avro"), Permissions::from_mode(0o755)).unwrap();

    let expected = [
        "warning unread-file README.md:null",
        "warning skipped-file api/billing.json:null",
        "warning skipped-file avro:null",
        "warning skipped-file definitions/a/refund.json:null",
        "warning unreadable-example examples/first.json:null",
    ];
    assert_eq!(findings, expected);
}
