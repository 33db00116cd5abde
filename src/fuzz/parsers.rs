//! The parsers of single texts. Where another parser knows the answer, they must agree with it.

use serde_json::Value;

use crate::finding::{Code, Finding};
use crate::inventory::split_version;
use crate::markdown::{Markup, Placement, ResolvedUrl, highlight_json, opening_heading, relink};
use crate::model::Version;
use crate::schema::{Patterns, is_regex, normalize_pattern, text_matching_only};
use crate::source::{Document, Frames, Limits, SourcePath, Text, encode_like, number};

/// Calls `visit` on `value` and on each value inside it.
fn each_part(value: &Value, visit: &mut dyn FnMut(&Value)) {
    visit(value);
    match value {
        Value::Array(list) => list.iter().for_each(|inner| each_part(inner, visit)),
        Value::Object(map) => map.values().for_each(|inner| each_part(inner, visit)),
        _ => {}
    }
}

/// Encodings, the three notations, and the place of every value and key.
pub(super) fn document(input: &[u8]) {
    let limits = Limits { document_nodes: 10_000, ..Limits::default() };
    // With this many brackets, YAML is surveyed before it is parsed.
    let wide = format!("#{}\n{}", "[".repeat(2001), String::from_utf8_lossy(input));
    drop(Document::parse(Text { path: SourcePath::new("a.yml"), content: wide }, &limits));
    same_in_blocks(&String::from_utf8_lossy(input), &limits);
    for name in ["a.yml", "a.json", "a.json5"] {
        let Ok(text) = Text::decode(SourcePath::new(name), input) else { return };
        let saved = Text::decode(SourcePath::new(name), &encode_like(input, &text.content));
        assert!(saved.is_ok());
        let document = match Document::parse(text, &limits) {
            Ok(document) => document,
            Err(fault) => {
                assert!(fault.to_string().contains(name));
                continue;
            }
        };
        each_part(&document.value, &mut |part| {
            let finding = || Finding::new(Code::Syntax, "here");
            assert!(document.mark(part, finding()).line().is_some());
            assert!(document.mark_key(part, finding()).line().is_some());
            document.scalar_text(part);
        });
    }
}

/// YAML that has an unusual line break is parsed whole.
fn same_in_blocks(yaml: &str, limits: &Limits) {
    let [in_blocks, whole] = ["\n", "\u{2028}"].map(|line_break| {
        let text = Text { path: SourcePath::new("a.yml"), content: format!("#{line_break}{yaml}") };
        Document::parse(text, limits).ok().map(|document| document.value.to_string())
    });
    assert_eq!(in_blocks, whole);
}

/// Cutting a stream into events.
pub(super) fn stream(input: &[u8]) {
    let limits = Limits::default();
    let frames = Frames::new(input, false, &limits).expect("memory can be read");
    let (mut value, mut values) = (Value::Null, 0);
    for frame in frames.flatten().flatten() {
        let mut fresh = Value::Null;
        let is_parsed = frame.parse_over(&mut value, &limits).is_ok();
        assert_eq!(is_parsed, frame.parse_over(&mut fresh, &limits).is_ok());
        if is_parsed {
            assert_eq!(value.to_string(), fresh.to_string());
            each_part(&value, &mut |part| drop(frame.locate(&value, part)));
            frame.lines_of_items(&["links".to_owned()]);
            values += 1;
        }
    }
    let items = Frames::new(input, true, &limits).expect("memory can be read").flatten();
    let items: Vec<_> = items.collect();
    if let Ok(whole) = serde_json::from_slice::<Value>(input)
        && Document::parse_json(text_of(input), &limits).is_ok()
    {
        assert_eq!(values, 1);
        assert!(items.iter().all(Result::is_ok));
        assert_eq!(items.len(), whole.as_array().map_or(1, Vec::len));
    }
}

fn text_of(input: &[u8]) -> Text {
    Text { path: SourcePath::new("a.json"), content: String::from_utf8_lossy(input).into_owned() }
}

/// Markdown, with the HTML and the Mermaid in it.
pub(super) fn markdown(text: &str) {
    for setting in [Placement::Passage, Placement::Page] {
        let markup = Markup::parse(text, setting);
        let html = markup.html(|index| match index % 3 {
            0 => ResolvedUrl::Local("here".to_owned()),
            1 => ResolvedUrl::Remote("https://example.com".to_owned()),
            _ => ResolvedUrl::Text,
        });
        for harmful in ["<script", "<iframe", "<object", "<form", "<base", "<meta"] {
            assert!(!html.to_lowercase().contains(harmful), "{html}");
        }
        markup.summary();
        markup.sections();
        relink(text, &markup, |_| Some("there".to_owned()));
    }
    opening_heading(text);
    highlight_json(text);
}

/// Versions, numbers and patterns. A line break parts two patterns.
pub(super) fn words(text: &str) {
    if let Some(version) = Version::parse(text) {
        assert_eq!(Version::parse(version.as_str()).as_ref(), Some(&version));
        for next in (0..3).filter_map(|place| version.raised(place)) {
            assert!(next > version, "{next} is not after {version}");
        }
    }
    Version::recognise(text);
    split_version(text);
    if let Some(parsed) = serde_json::from_str::<serde_json::Number>(text).ok()
        && let Some(exact) = number::parse(parsed.as_str())
    {
        number::value_key(&exact.into());
    }
    let (pattern, other) = text.split_once('\n').unwrap_or((text, "^$"));
    if let Some(mended) = normalize_pattern(pattern) {
        assert!(is_regex(&mended), "{mended}");
    }
    Patterns::default().texts_matching(pattern, 3);
    let _ = text_matching_only(pattern, other);
}
