//! A parsed file that can say where each of its values stands.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::budget::Weight;
use super::derived::Derived;
use super::kept_text::KeptText;
use super::locate::{Milestones, Parents, token_length};
use super::spans::Spans;
use super::{Limits, Origins, SourcePath, Step, Syntax, Text, parse, visitor};
use crate::finding::{Finding, Position};

#[derive(Debug)]
pub(crate) struct Document {
    text: KeptText,
    pub(crate) value: Value,
    /// The files that it takes in with `!include`.
    pub(crate) includes: Vec<SourcePath>,
    /// A finding for each key that is given twice. The value has the last.
    pub(crate) repeated_keys: Vec<Finding>,
    /// None if the text is in another language, which the value was made from.
    syntax: Option<Syntax>,
    /// Where a value that has no `syntax` stands in the text.
    start: usize,
    /// Which item it is, if the text is a list of documents.
    item: Option<usize>,
    /// If a reader put it together from other documents.
    origins: Option<Origins>,
    index: Arc<TextIndex>,
    parents: OnceLock<Parents>,
    /// What it takes of the project's limits, if it is a file of one.
    pub(super) weight: Weight,
    pub(crate) derived: Derived,
}

/// What is known of the text. Each part is worked out when it is first needed.
#[derive(Debug, Default)]
struct TextIndex {
    spans: OnceLock<Spans>,
    milestones: OnceLock<Milestones>,
}

/// A value, with the document in which it was written.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub(crate) document: &'a Document,
    pub(crate) value: &'a Value,
}

impl Document {
    /// Parses `text` as JSON if its name says so, and otherwise as YAML.
    pub(crate) fn parse(text: Text, limits: &Limits) -> Result<Document, Finding> {
        let syntax = Syntax::of(&text.path.extension()).unwrap_or(Syntax::Yaml);
        Document::parse_as(text, syntax, limits)
    }

    pub(crate) fn parse_json(text: Text, limits: &Limits) -> Result<Document, Finding> {
        Document::parse_as(text, Syntax::Json, limits)
    }

    fn parse_as(text: Text, syntax: Syntax, limits: &Limits) -> Result<Document, Finding> {
        let value = parse::parse(&text.content, syntax, limits)
            .map_err(|(offset, finding)| text.mark(offset, 1, finding))?;
        Ok(Document { syntax: Some(syntax), ..Document::from_value(text, value) })
    }

    /// Parses a file of a project. Without an extension, its first character tells JSON from YAML.
    pub(super) fn parse_with_repeats(text: Text, limits: &Limits) -> Result<Document, Finding> {
        let guess =
            if text.content.trim_start().starts_with('{') { Syntax::Json } else { Syntax::Yaml };
        let mut syntax = Syntax::of(&text.path.extension()).unwrap_or(guess);
        // Avro's own parser allows comments, and many files begin with a licence.
        let is_comment =
            |line: &str| ["//", "/*"].iter().any(|mark| line.trim_start().starts_with(mark));
        if text.path.extension().starts_with("av") && text.content.lines().any(is_comment) {
            syntax = Syntax::Json5;
        }
        let (value, has_repeats) = parse::parse_with_repeats(&text.content, syntax, limits)
            .map_err(|(offset, finding)| text.mark(offset, 1, finding))?;
        let mut document = Document { syntax: Some(syntax), ..Document::from_value(text, value) };
        if has_repeats {
            // JSON parsers let the last key win. YAML forbids a repeat, and most of its parsers do too.
            let level =
                if syntax == Syntax::Yaml { Finding::into_error } else { Finding::into_warning };
            let spans =
                document.index.spans.get_or_init(|| Spans::of(&document.text().content, syntax));
            let repeats = spans.repeats.iter().map(|(offset, key)| {
                level(document.mark_span(Some((*offset, 1)), visitor::repeated_key(key)))
            });
            document.repeated_keys = repeats.collect();
        }
        Ok(document)
    }

    pub(crate) fn from_value(text: impl Into<Arc<Text>>, value: Value) -> Document {
        Document::keeping(KeptText::Plain(text.into()), value)
    }

    fn keeping(text: KeptText, value: Value) -> Document {
        Document {
            text,
            value,
            includes: Vec::new(),
            repeated_keys: Vec::new(),
            syntax: None,
            item: None,
            origins: None,
            start: 0,
            index: Arc::default(),
            parents: OnceLock::new(),
            weight: Weight::default(),
            derived: Derived::default(),
        }
    }

    /// A value that stands at the byte `start` of a text in another language.
    pub(crate) fn from_value_at(text: Arc<Text>, start: usize, value: Value) -> Document {
        Document {
            start: text.content.floor_char_boundary(start),
            ..Document::from_value(text, value)
        }
    }

    /// A document that belongs to the file of `home`, and whose parts were written at `origins`.
    pub(crate) fn assembled(home: &Document, value: Value, origins: Origins) -> Document {
        Document { origins: Some(origins), ..Document::keeping(home.text.clone(), value) }
    }

    pub(crate) fn is_assembled(&self) -> bool {
        self.origins.is_some()
    }

    /// The document in which `value` was written, and what it is there.
    pub(crate) fn origin_of<'a>(&'a self, value: &'a Value) -> Origin<'a> {
        let found = self.origins.as_ref().and_then(|origins| origins.find(&self.steps_to(value)));
        found
            .map_or(Origin { document: self, value }, |(document, value)| document.origin_of(value))
    }

    /// The same text, understood as `value`. A part that the text lacks is placed at what is
    /// around it.
    pub(crate) fn with_value(&self, value: Value) -> Document {
        Document {
            syntax: self.syntax,
            item: self.item,
            origins: self.origins.clone(),
            index: self.index.clone(),
            repeated_keys: self.repeated_keys.clone(),
            ..Document::keeping(self.text.clone(), value)
        }
    }

    /// One document of a file that is a list of them.
    pub(crate) fn item(&self, index: usize) -> Document {
        Document { item: Some(index), ..self.with_value(self.value[index].clone()) }
    }

    pub(crate) fn path(&self) -> &SourcePath {
        self.text.path()
    }

    pub(crate) fn text(&self) -> &Arc<Text> {
        self.text.get()
    }

    /// Whether `words` are anywhere in its text.
    pub(crate) fn mentions(&self, words: &str) -> bool {
        self.text.peek().contains(words)
    }

    /// Makes its text take less room, until that is asked for.
    pub(super) fn pack_text(&mut self) {
        self.text = KeptText::packed(self.text());
    }

    /// Places `finding` at `value`, which is a part of this document.
    pub(crate) fn mark(&self, value: &Value, finding: Finding) -> Finding {
        let Origin { document, value } = self.origin_of(value);
        document.mark_span(document.span(value, false), finding)
    }

    /// Places `finding` at the key that holds `value`.
    pub(crate) fn mark_key(&self, value: &Value, finding: Finding) -> Finding {
        let Origin { document, value } = self.origin_of(value);
        document.mark_span(document.span(value, true), finding)
    }

    /// Places `finding` at `part` of the text in `value`, or else where that text begins.
    pub(crate) fn mark_within(&self, value: &Value, part: &str, finding: Finding) -> Finding {
        if self.is_assembled() {
            let Origin { document, value } = self.origin_of(value);
            return document.mark_within(value, part, finding);
        }
        let span = self.span(value, false).map(|(offset, length)| {
            // Folding and indentation make the source longer than the text, but not by much.
            let reach = self
                .syntax
                .map_or(usize::MAX, |_| offset + 4 * value.as_str().map_or(0, str::len) + 200);
            let source =
                &self.text().content[offset..self.text().content.floor_char_boundary(reach)];
            source.find(part).map_or((offset, length), |at| (offset + at, part.len()))
        });
        self.mark_span(span, finding)
    }

    pub(crate) fn position(&self, value: &Value) -> Option<Position> {
        let Origin { document, value } = self.origin_of(value);
        document.span(value, false).map(|span| document.place(span))
    }

    /// The way from the top to `value`, which is a part of this document.
    pub(crate) fn steps_to(&self, value: &Value) -> Vec<Step<'_>> {
        self.way_to(value).unwrap_or_default()
    }

    fn way_to(&self, value: &Value) -> Option<Vec<Step<'_>>> {
        self.parents.get_or_init(|| Parents::of(&self.value)).steps_to(&self.value, value)
    }

    /// Returns the byte offset in the text at which `value` begins.
    pub(crate) fn value_offset(&self, value: &Value) -> Option<usize> {
        self.span(value, false).map(|(offset, _)| offset)
    }

    /// Returns the byte offset in the text of the key that holds `value`.
    pub(crate) fn key_offset(&self, value: &Value) -> Option<usize> {
        self.span(value, true).map(|(offset, _)| offset)
    }

    /// A scalar as it is written: `1.10` is not `1.1`.
    pub(crate) fn scalar_text<'a>(&'a self, value: &'a Value) -> Option<Cow<'a, str>> {
        match value {
            Value::String(text) => Some(text.into()),
            Value::Number(number) if number.is_f64() => {
                let written = self.span(value, false).and_then(|(offset, _)| {
                    let mut words = self.text().content[offset..].split([' ', '\n', ',', ']', '}']);
                    words.find(|word| !word.starts_with('&'))
                });
                let written = written.filter(|text| text.parse().ok() == number.as_f64());
                Some(written.map_or_else(|| number.to_string().into(), Cow::from))
            }
            Value::Number(_) | Value::Bool(_) => Some(value.to_string().into()),
            _ => None,
        }
    }

    fn span(&self, value: &Value, key: bool) -> Option<(usize, usize)> {
        let Some(syntax) = self.syntax else {
            let length =
                if self.start == 0 { 0 } else { token_length(&self.text().content[self.start..]) };
            return Some((self.start, length));
        };
        let steps: Vec<_> =
            self.item.map(Step::Index).into_iter().chain(self.way_to(value)?).collect();
        let content = &self.text().content;
        let spans = self.index.spans.get_or_init(|| Spans::of(content, syntax));
        let offset = content.floor_char_boundary(spans.find(&steps, key));
        Some((offset, token_length(&content[offset..])))
    }

    fn place(&self, (offset, length): (usize, usize)) -> Position {
        let content = &self.text().content;
        self.index
            .milestones
            .get_or_init(|| Milestones::of(content))
            .position(content, offset, length)
    }

    fn mark_span(&self, span: Option<(usize, usize)>, finding: Finding) -> Finding {
        match span {
            Some(span) => finding.in_file(self.path()).at(self.place(span)),
            None => finding.in_file(self.path()),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::finding::Code;

    fn parse(name: &str, content: &str) -> Result<Document, Finding> {
        let text = Text::decode(SourcePath::new(name), content.as_bytes())?;
        Document::parse(text, &Limits::default())
    }

    fn place(finding: &Finding) -> (usize, usize) {
        (finding.line().unwrap(), finding.column().unwrap())
    }

    #[test]
    fn finds_values_and_keys_in_yaml_and_json() {
        let yaml = "å: é\nlist:\n  - one\n  - two: 2\n";
        let json = "{\"å\": \"é\",\n\t\"list\": [\"one\",\n {\"two\" : 2}]}";
        let json5 = "// é\n{å: 'é', list: ['one',\n /* é */ {two: 2,}]}";
        for (name, content, key, value) in [
            ("a.yml", yaml, (4, 5), (4, 10)),
            ("a.json", json, (3, 3), (3, 11)),
            ("a.json5", json5, (3, 11), (3, 16)),
        ] {
            let document = parse(name, content).unwrap();
            let two = &document.value["list"][1]["two"];
            let finding = || Finding::new(Code::Syntax, "");
            assert_eq!(place(&document.mark_key(two, finding())), key);
            assert_eq!(place(&document.mark(two, finding())), value);
        }
    }

    #[test]
    fn finds_values_after_a_bare_tag_and_in_a_last_line_without_its_end() {
        let document = parse("a.yml", "a: [!!str,b]\nc: >\n  Last.").unwrap();
        let at = |value| place(&document.mark(value, Finding::new(Code::Syntax, "")));
        assert_eq!([at(&document.value["a"][1]), at(&document.value["c"])], [(1, 11), (2, 4)]);
    }

    #[test]
    fn finds_values_under_a_key_that_looks_like_a_tag_and_after_a_tag_in_full() {
        let document = parse("a.yml", "'!a,b': 1\nc: !<tag:yaml.org,2002:map>\n  d: 2").unwrap();
        let at = |value| place(&document.mark(value, Finding::new(Code::Syntax, "")));
        assert_eq!([at(&document.value["!a,b"]), at(&document.value["c"]["d"])], [(1, 9), (3, 6)]);
    }

    #[test]
    fn a_packed_text_still_places_its_values() {
        let mut document = parse("a.yml", "å: é\nb: [1.10, x]").unwrap();
        document.pack_text();
        assert!(document.mentions("å: é") && !document.mentions("c"));
        let finding = document.mark(&document.value["b"][1], Finding::new(Code::Syntax, ""));
        assert_eq!((finding.file(), place(&finding)), (Some("a.yml"), (2, 11)));
        assert_eq!(document.scalar_text(&document.value["b"][0]).unwrap(), "1.10");
    }

    #[test]
    fn a_number_keeps_its_source_text() {
        let document = parse("a.yml", "a: 1.10 # ten\nb: [2.0, 3.50]").unwrap();
        assert_eq!(document.scalar_text(&document.value["a"]).unwrap(), "1.10");
        assert_eq!(document.scalar_text(&document.value["b"][1]).unwrap(), "3.50");
    }

    #[test]
    fn merge_keys_fill_in_and_own_keys_win() {
        let document = parse("a.yml", "a: &a {x: 1, y: 1}\nb: {w: 0, x: 0, <<: *a, y: 2}").unwrap();
        assert_eq!(document.value["b"], json!({"w": 0, "x": 0, "y": 2}));
    }

    #[test]
    fn refusals_name_their_cause_and_place() {
        for (name, content, code, words, line) in [
            ("a.yml", "a: 1\nb: 2\na: 3", "duplicate-key", "`a`", 3),
            ("a.json", "{\"a\": 1,\n\"a\": 2}", "duplicate-key", "`a`", 2),
            ("a.yml", "a:\n\tb: 1", "syntax", "tab", 2),
            ("a.yml", "a: 1\n---\nb: 2", "syntax", "second document", 2),
            ("a.yml", "a: 1\nb: .inf", "syntax", "no number", 2),
            ("a.yml", "a: 1\nb: !thing x", "syntax", "!thing", 2),
            ("a.json", "{\n\"a\": 1,\n}", "syntax", "trailing comma", 3),
        ] {
            let finding = parse(name, content).unwrap_err();
            assert_eq!((finding.code(), finding.line()), (code, Some(line)), "{finding}");
            assert!(finding.message().contains(words), "{finding}");
        }
    }
}
