use crate::support::{Project, Site};

const FILES: [(&str, &str); 6] = [
    ("site.toml", "title = \"Café\"\ndescription = \"\"\"\nTwo\nlines\"\"\"\n"),
    (
        "definitions/Café ouvert/1.0.0.yml",
        "_description: |\n  Déjà\n  [vu](../../my%20guide.md)\n_examples: [{url: ../../é.json}]\n",
    ),
    ("definitions/Other/1.0.0.json", "{\n\t\"_docs\": \"\\ud83d\\ude00 å\"\n}\n"),
    ("event_manifest.yml", "- tag: été\n  events: {Other: 1.0.0}\n"),
    ("my guide.md", "# Été\n\n    code\n"),
    ("é.json", "{\n  \"é\": 1\n}\n"),
];

fn build(save: impl Fn(&str) -> Vec<u8>) -> Site {
    FILES
        .iter()
        .fold(Project::new(), |project, (path, text)| project.file(path, save(text)))
        .build()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_site() {
    let clean = build(|text| text.into());
    clean.crawl();
    assert_eq!(clean.event("Café ouvert").text(".lead"), "Déjà vu");
    assert!(clean == build(|text| format!("\u{feff}{text}").into()));
    assert!(clean == build(|text| text.replace('\n', "\r\n").into()));
    assert!(clean == build(|text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)));
    assert!(clean == build(|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)));
    assert!(clean == build(|text| utf16(text, u16::to_le_bytes)));
}

#[test]
fn yaml_as_people_write_it_gives_the_same_schema() {
    let clean =
        Project::new().define("A/1.0.0", "properties: {a: {type: string}, 1.10: {type: string}}\n");
    let dressed =
        "%YAML 1.2\n---\nproperties:\n  a: &text {type: string}\n  1.10: {<<: *text}\n...\n---";
    let project = Project::new()
        .file("definitions/A/1.0.0.YML", dressed)
        .file("definitions/A/1.0.0.YML~", "[")
        .file("definitions/A/.#1.0.0.yml", "[")
        .file("definitions/A/._1.0.0.yml", "[");
    assert_eq!(project.flattened("A/1.0.0"), clean.flattened("A/1.0.0"));
    assert!(clean.flattened("A/1.0.0")["properties"]["1.10"].is_object());
}

#[test]
fn a_legacy_encoding_is_refused_by_name() {
    for path in ["definitions/A/1.0.0.yml", "site.toml"] {
        let project = Project::small().file(path, b"# one\n# caf\xe9\n");
        project.run("build").exits(1).says(&["Windows-1252", &format!("{path}:2:6"), "UTF-8"]);
    }
}
