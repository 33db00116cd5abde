//! This fuzz target decodes its input, parses it as YAML, JSON and JSON5, and asks for the position
//! of every key and value.

use super::all_values;
use crate::finding::{Code, Finding};
use crate::source::{Document, Limits, SourcePath, Text, encode_like};

pub(super) fn run(input: &[u8]) {
    let limits = Limits { document_nodes: 10_000, ..Limits::default() };

    let yaml = String::from_utf8_lossy(input);
    parse_as_big_yaml(&yaml, &limits);
    check_parsing_in_blocks(&yaml, &limits);

    for file_name in ["a.yml", "a.json", "a.json5"] {
        let Ok(text) = Text::decode(SourcePath::new(file_name), input) else { return };

        // A text that is saved in its original encoding must be readable again.
        let saved = encode_like(input, &text.content);
        assert!(Text::decode(SourcePath::new(file_name), &saved).is_ok());

        match Document::parse(text, &limits) {
            Ok(document) => check_positions(&document),
            Err(finding) => assert!(finding.to_string().contains(file_name)),
        }
    }
}

/// Runs the check that only big YAML texts get before they are parsed. A comment full of brackets
/// makes any text count as big.
fn parse_as_big_yaml(yaml: &str, limits: &Limits) {
    let brackets = "[".repeat(2001);
    let _ = Document::parse(yaml_text(format!("#{brackets}\n{yaml}")), limits);
}

/// Checks that YAML has the same value whether it is parsed block by block or as a whole.
fn check_parsing_in_blocks(yaml: &str, limits: &Limits) {
    // A text with an unusual line break is always parsed as a whole.
    let in_blocks = parse_to_json(format!("#\n{yaml}"), limits);
    let whole = parse_to_json(format!("#\u{2028}{yaml}"), limits);
    assert_eq!(in_blocks, whole);
}

fn parse_to_json(yaml: String, limits: &Limits) -> Option<String> {
    let block_cache = Default::default();
    let document = Document::parse_project_file(yaml_text(yaml), limits, &block_cache).ok()?;
    Some(document.value.to_string())
}

fn yaml_text(content: String) -> Text {
    Text { path: SourcePath::new("a.yml"), content }
}

/// Checks that a finding can point at every value of `document`, and at its key.
fn check_positions(document: &Document) {
    let finding = Finding::new(Code::Syntax, "here");
    for value in all_values(&document.value) {
        assert!(document.mark(value, finding.clone()).line().is_some());
        assert!(document.mark_key(value, finding.clone()).line().is_some());
        document.scalar_text(value);
    }
}
