//! This module defines a document: the JSON value of a file, kept together with the file's text.
//!
//! Other modules pass plain `&Value`s around. When one of them has a finding to report, it hands
//! the value back to its document, which recognises it by its address in memory and works out the
//! line and the column. So a value must be borrowed from the document, and not be a clone.
//!
//! Start with [`Document`] in this file, and then read `locate.rs`, which finds the positions.

mod derived;
mod line_index;
mod locate;
mod origins;
mod outline;
mod parents;
mod part;
mod stored_text;

use std::sync::{Arc, OnceLock};

use serde_json::Value;

use derived::Derived;
pub(crate) use line_index::LineIndex;
use locate::TextIndex;
pub(super) use locate::token_length;
pub(crate) use origins::Origins;
use outline::Original;
use parents::Parents;
pub(crate) use part::{Part, PartId};
use stored_text::StoredText;

use super::limits::{Limits, Usage};
use super::parse::{self, BlockCache, ParsedFile};
use super::path::SourcePath;
use super::syntax::Syntax;
use super::text::Text;
use crate::finding::Finding;

/// A JSON value that knows where in which file each of its parts was written.
///
/// Most documents are parsed from JSON or YAML. Others are translated from another language, such
/// as GraphQL, or are assembled from parts of other documents.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) value: Value,
    /// The files that this one brings in with the YAML tag `!include`.
    pub(crate) includes: Vec<SourcePath>,
    /// A finding for each key that occurs again in its object. `value` has the last occurrence.
    /// Whoever uses the document must report these findings.
    pub(crate) repeated_keys: Vec<Finding>,
    /// A cache for results that other modules compute from this document.
    pub(crate) derived: Derived,
    /// How much of the limits on the whole project the document uses, if it is one of the project's
    /// files.
    pub(super) usage: Usage,

    text: StoredText,
    /// The notation of the text, or `None` if the value was not parsed from it as JSON or YAML.
    syntax: Option<Syntax>,
    /// If `syntax` is `None`, every part of the value is taken to be at this offset in the text.
    start_offset: usize,
    /// If the text is a list of documents, this is the index of this one in the list.
    item_index: Option<usize>,
    /// If the value was assembled from other documents, this says where each part came from.
    origins: Option<Origins>,
    /// This is set if the document is only an outline of its file.
    original: Option<Original>,
    /// The documents that are made from one text share its index.
    text_index: Arc<TextIndex>,
    parents: OnceLock<Parents>,
}

impl Document {
    /// Parses `text` in the notation that its extension stands for, or else as YAML. A duplicate
    /// key is an error.
    pub(crate) fn parse(text: Text, limits: &Limits) -> Result<Document, Finding> {
        let syntax = Syntax::of(&text.path.extension()).unwrap_or(Syntax::Yaml);
        Document::parse_as(text, syntax, limits)
    }

    /// Parses `text` as JSON, whatever its extension. A duplicate key is an error.
    pub(crate) fn parse_json(text: Text, limits: &Limits) -> Result<Document, Finding> {
        Document::parse_as(text, Syntax::Json, limits)
    }

    fn parse_as(text: Text, syntax: Syntax, limits: &Limits) -> Result<Document, Finding> {
        match parse::parse(&text.content, syntax, limits) {
            Ok(value) => Ok(Document { syntax: Some(syntax), ..Document::from_value(text, value) }),
            Err(error) => Err(error.into_finding(&text)),
        }
    }

    /// Parses one of a project's files. Duplicate keys do not stop it, but go to `repeated_keys`.
    /// `blocks` caches the values of pieces of YAML that other files had too.
    pub(crate) fn parse_project_file(
        text: Text,
        limits: &Limits,
        blocks: &BlockCache,
    ) -> Result<Document, Finding> {
        match parse::parse_project_file(&text, limits, blocks) {
            Ok(parsed) => Ok(Document::from_parsed_file(text, parsed)),
            Err(error) => Err(error.into_finding(&text)),
        }
    }

    pub(super) fn from_parsed_file(text: Text, parsed: ParsedFile) -> Document {
        let mut document = Document::from_value(text, parsed.value);
        document.syntax = Some(parsed.syntax);
        if parsed.has_duplicate_keys {
            document.repeated_keys = document.find_duplicate_keys(parsed.syntax);
        }
        document
    }

    /// Wraps a value that was made from `text` by other means than parsing it as JSON or YAML.
    /// Findings about it point at the beginning of the text.
    pub(crate) fn from_value(text: impl Into<Arc<Text>>, value: Value) -> Document {
        Document::new(StoredText::Plain(text.into()), value)
    }

    /// This is like [`Self::from_value`], but findings point at the byte `offset` of the text.
    pub(crate) fn from_value_at(text: Arc<Text>, offset: usize, value: Value) -> Document {
        let start_offset = text.content.floor_char_boundary(offset);
        Document { start_offset, ..Document::from_value(text, value) }
    }

    /// Wraps a value that was assembled from parts of other documents. It counts as belonging to
    /// the file of `home`, but findings about it point at the `origins` of its parts.
    pub(crate) fn assembled(home: &Document, value: Value, origins: Origins) -> Document {
        Document { origins: Some(origins), ..Document::new(home.text.clone(), value) }
    }

    /// Returns a document with the same text, and an edited form of the value. A finding about a
    /// part that the text lacks points at the nearest value around that part.
    pub(crate) fn with_value(&self, value: Value) -> Document {
        Document {
            repeated_keys: self.repeated_keys.clone(),
            syntax: self.syntax,
            item_index: self.item_index,
            origins: self.origins.clone(),
            text_index: self.text_index.clone(),
            ..Document::new(self.text.clone(), value)
        }
    }

    /// Returns one item of a document that is an array, as a document of its own.
    pub(crate) fn item(&self, index: usize) -> Document {
        Document { item_index: Some(index), ..self.with_value(self.value[index].clone()) }
    }

    fn new(text: StoredText, value: Value) -> Document {
        Document {
            value,
            includes: Vec::new(),
            repeated_keys: Vec::new(),
            derived: Derived::default(),
            usage: Usage::default(),
            text,
            syntax: None,
            start_offset: 0,
            item_index: None,
            origins: None,
            original: None,
            text_index: Arc::default(),
            parents: OnceLock::new(),
        }
    }

    pub(crate) fn path(&self) -> &SourcePath {
        self.text.path()
    }

    /// Returns the text of the file. If that was compressed, it stays uncompressed from now on.
    pub(crate) fn text(&self) -> &Arc<Text> {
        self.text.get()
    }

    /// Returns whether `words` occur anywhere in the text. A compressed text stays compressed.
    pub(crate) fn mentions(&self, words: &str) -> bool {
        self.text.peek().contains(words)
    }

    /// Returns whether the value was assembled from parts of other documents.
    pub(crate) fn is_assembled(&self) -> bool {
        self.origins.is_some()
    }

    /// Compresses the text, so that it takes less memory until someone asks for it.
    pub(super) fn compress_text(&mut self) {
        self.text = StoredText::compress(self.text());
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

    fn any_finding() -> Finding {
        Finding::new(Code::Syntax, "")
    }

    fn line_and_column(finding: &Finding) -> (usize, usize) {
        (finding.line().unwrap(), finding.column().unwrap())
    }

    fn position_of(document: &Document, value: &Value) -> (usize, usize) {
        line_and_column(&document.mark(value, any_finding()))
    }

    #[test]
    fn finds_values_and_keys_in_yaml_and_json() {
        let yaml = "å: é\nlist:\n  - one\n  - two: 2\n";
        let json = "{\"å\": \"é\",\n\t\"list\": [\"one\",\n {\"two\" : 2}]}";
        let json5 = "// é\n{å: 'é', list: ['one',\n /* é */ {two: 2,}]}";

        for (name, content, key_position, value_position) in [
            ("a.yml", yaml, (4, 5), (4, 10)),
            ("a.json", json, (3, 3), (3, 11)),
            ("a.json5", json5, (3, 11), (3, 16)),
        ] {
            let document = parse(name, content).unwrap();
            let two = &document.value["list"][1]["two"];
            assert_eq!(line_and_column(&document.mark_key(two, any_finding())), key_position);
            assert_eq!(position_of(&document, two), value_position);
        }
    }

    #[test]
    fn finds_values_after_a_bare_tag_and_in_a_last_line_without_its_end() {
        let document = parse("a.yml", "a: [!!str,b]\nc: >\n  Last.").unwrap();
        assert_eq!(position_of(&document, &document.value["a"][1]), (1, 11));
        assert_eq!(position_of(&document, &document.value["c"]), (2, 4));
    }

    #[test]
    fn finds_values_under_a_key_that_looks_like_a_tag_and_after_a_verbatim_tag() {
        let document = parse("a.yml", "'!a,b': 1\nc: !<tag:yaml.org,2002:map>\n  d: 2").unwrap();
        assert_eq!(position_of(&document, &document.value["!a,b"]), (1, 9));
        assert_eq!(position_of(&document, &document.value["c"]["d"]), (3, 6));
    }

    #[test]
    fn finds_values_in_a_compressed_text() {
        let mut document = parse("a.yml", "å: é\nb: [1.10, x]").unwrap();
        document.compress_text();
        assert!(document.mentions("å: é"));
        assert!(!document.mentions("c"));

        let finding = document.mark(&document.value["b"][1], any_finding());
        assert_eq!(finding.file(), Some("a.yml"));
        assert_eq!(line_and_column(&finding), (2, 11));
        assert_eq!(document.scalar_text(&document.value["b"][0]).unwrap(), "1.10");
    }

    #[test]
    fn a_number_keeps_its_source_text() {
        let document = parse("a.yml", "a: 1.10 # ten\nb: [2.0, 3.50]").unwrap();
        assert_eq!(document.scalar_text(&document.value["a"]).unwrap(), "1.10");
        assert_eq!(document.scalar_text(&document.value["b"][1]).unwrap(), "3.50");
    }

    #[test]
    fn merge_keys_fill_in_and_written_keys_win() {
        let document = parse("a.yml", "a: &a {x: 1, y: 1}\nb: {w: 0, x: 0, <<: *a, y: 2}").unwrap();
        assert_eq!(document.value["b"], json!({"w": 0, "x": 0, "y": 2}));
    }

    #[test]
    fn errors_name_their_cause_and_line() {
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
            assert_eq!(finding.code(), code, "{finding}");
            assert_eq!(finding.line(), Some(line), "{finding}");
            assert!(finding.message().contains(words), "{finding}");
        }
    }
}
