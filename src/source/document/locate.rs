//! This file finds where a value of a document stands in the text, so that a finding can point at
//! it.
//!
//! That takes three lookups. [`Parents`] gives the keys and indices that lead to the value,
//! [`Spans`] turns those into a byte offset, and [`LineIndex`] turns that into a line and a column.
//! Each table is built when it is first needed, since most documents never get a finding.
//!
//! Every `value` that these methods take must be borrowed from the document's own value. Nothing
//! enforces that. For a clone, no position is found, and a finding points at the file as a whole.

use std::borrow::Cow;
use std::sync::OnceLock;

use serde_json::Value;

use super::Document;
use super::line_index::LineIndex;
use super::origins::Origin;
use super::parents::Parents;
use crate::finding::{Finding, Position};
use crate::source::parse::{Spans, Target, duplicate_key};
use crate::source::pointer::Step;
use crate::source::syntax::Syntax;

/// The lookup tables that depend on a document's text alone.
#[derive(Debug, Default)]
pub(super) struct TextIndex {
    spans: OnceLock<Spans>,
    lines: OnceLock<LineIndex>,
}

/// The bytes of the text that a finding underlines.
#[derive(Clone, Copy)]
struct Span {
    offset: usize,
    length: usize,
}

impl Document {
    /// Makes `finding` point at `value`.
    pub(crate) fn mark(&self, value: &Value, finding: Finding) -> Finding {
        let Origin { document, value } = self.origin_of(value);
        document.mark_span(document.span(value, Target::Value), finding)
    }

    /// Makes `finding` point at the key that holds `value`.
    pub(crate) fn mark_key(&self, value: &Value, finding: Finding) -> Finding {
        let Origin { document, value } = self.origin_of(value);
        document.mark_span(document.span(value, Target::Key), finding)
    }

    /// Makes `finding` point at `words` inside the string `value`, such as a link in a description.
    /// If they are not found there, it points at the beginning of the string.
    pub(crate) fn mark_within(&self, value: &Value, words: &str, finding: Finding) -> Finding {
        if self.is_assembled() {
            let Origin { document, value } = self.origin_of(value);
            return document.mark_within(value, words, finding);
        }

        let Some(start) = self.span(value, Target::Value) else {
            return self.mark_span(None, finding);
        };
        let span = self.find_words(value, start.offset, words).unwrap_or(start);
        self.mark_span(Some(span), finding)
    }

    /// Searches for `words` in the source of the string `value`, which begins at `offset`.
    fn find_words(&self, value: &Value, offset: usize, words: &str) -> Option<Span> {
        let content = &self.text().content;

        // The end of the string is not known. Escapes and indentation make its source longer than
        // its value, but not by much. In a document that was translated from a text such as
        // GraphQL, even its beginning is not known exactly.
        let end = match self.syntax {
            Some(_) => {
                let value_length = value.as_str().map_or(0, str::len);
                content.floor_char_boundary(offset + 4 * value_length + 200)
            }
            None => content.len(),
        };

        let found = content[offset..end].find(words)?;
        Some(Span { offset: offset + found, length: words.len() })
    }

    /// Returns the position of `value`, in the file in which it was written.
    pub(crate) fn position(&self, value: &Value) -> Option<Position> {
        let Origin { document, value } = self.origin_of(value);
        let span = document.span(value, Target::Value)?;
        Some(document.span_position(span))
    }

    /// Returns the position of the key that holds `value`, in the file in which it was written.
    pub(crate) fn key_position(&self, value: &Value) -> Option<Position> {
        let Origin { document, value } = self.origin_of(value);
        let span = document.span(value, Target::Key)?;
        Some(document.span_position(span))
    }

    /// Returns the byte offset in the text at which `value` begins.
    pub(crate) fn value_offset(&self, value: &Value) -> Option<usize> {
        Some(self.span(value, Target::Value)?.offset)
    }

    /// Returns the byte offset in the text of the key that holds `value`.
    pub(crate) fn key_offset(&self, value: &Value) -> Option<usize> {
        Some(self.span(value, Target::Key)?.offset)
    }

    /// Returns a string, a number or a boolean as text, and `None` for any other value.
    ///
    /// A number keeps the spelling that it has in the file, because as a version, `1.10` is not
    /// `1.1`.
    pub(crate) fn scalar_text<'a>(&'a self, value: &'a Value) -> Option<Cow<'a, str>> {
        match value {
            Value::String(text) => Some(text.into()),
            Value::Number(number) if number.is_f64() => match self.float_as_written(value) {
                Some(written) => Some(written.into()),
                None => Some(number.to_string().into()),
            },
            Value::Number(_) | Value::Bool(_) => Some(value.to_string().into()),
            _ => None,
        }
    }

    fn float_as_written(&self, float: &Value) -> Option<&str> {
        let offset = self.value_offset(float)?;

        // In YAML, an anchor such as `&version` may come first.
        let mut words = self.text().content[offset..].split([' ', '\n', ',', ']', '}']);
        let written = words.find(|word| !word.starts_with('&'))?;

        // If `float` is not in the text, as when it came from an `!include`, the offset is that of
        // a value around it. So the word that was found is checked.
        if written.parse().ok() == float.as_f64() { Some(written) } else { None }
    }

    /// Returns the document in which `value` was written, and the value there. That is this
    /// document unless it was assembled from others.
    pub(crate) fn origin_of<'a>(&'a self, value: &'a Value) -> Origin<'a> {
        if let Some(origins) = &self.origins
            && let Some(origin) = origins.find(&self.steps_to(value))
        {
            // That document may have been assembled in its turn.
            return origin.document.origin_of(origin.value);
        }
        Origin { document: self, value }
    }

    /// Returns the keys and indices that lead from the top of the document to `value`. There are
    /// none if `value` is not a part of the document.
    pub(crate) fn steps_to(&self, value: &Value) -> Vec<Step<'_>> {
        self.try_steps_to(value).unwrap_or_default()
    }

    fn try_steps_to(&self, value: &Value) -> Option<Vec<Step<'_>>> {
        let parents = self.parents.get_or_init(|| Parents::of(&self.value));
        parents.steps_to(&self.value, value)
    }

    /// Returns a finding for each key of the text that occurs again in its object.
    pub(super) fn find_duplicate_keys(&self, syntax: Syntax) -> Vec<Finding> {
        let mut findings = Vec::new();
        for key in &self.spans(syntax).duplicate_keys {
            let span = Span { offset: key.offset, length: 1 };
            let finding = self.mark_span(Some(span), duplicate_key(&key.name));

            // JSON parsers let the last key win. YAML forbids duplicates, and most of its parsers
            // refuse them.
            findings.push(match syntax {
                Syntax::Json | Syntax::Json5 => finding.into_warning(),
                Syntax::Yaml => finding.into_error(),
            });
        }
        findings
    }

    /// Returns the span of `value` or of its key, or `None` if `value` is not a part of the
    /// document.
    fn span(&self, value: &Value, target: Target) -> Option<Span> {
        let Some(syntax) = self.syntax else {
            // The text is not JSON or YAML, so every value is placed at `start_offset`. If that is
            // the top of the file, there is nothing to underline.
            if self.start_offset == 0 {
                return Some(Span { offset: 0, length: 0 });
            }
            return Some(self.token_at(self.start_offset));
        };

        let mut steps = self.try_steps_to(value)?;
        if let Some(index) = self.item_index {
            steps.insert(0, Step::Index(index));
        }
        Some(self.token_at(self.spans(syntax).find(&steps, target)))
    }

    fn spans(&self, syntax: Syntax) -> &Spans {
        self.text_index.spans.get_or_init(|| Spans::of(&self.text().content, syntax))
    }

    fn token_at(&self, offset: usize) -> Span {
        let content = &self.text().content;
        let offset = content.floor_char_boundary(offset);
        Span { offset, length: token_length(&content[offset..]) }
    }

    fn span_position(&self, span: Span) -> Position {
        let content = &self.text().content;
        let lines = self.text_index.lines.get_or_init(|| LineIndex::of(content));
        lines.position(content, span.offset, span.length)
    }

    /// Makes `finding` point at `span`, or at the file as a whole if there is none.
    fn mark_span(&self, span: Option<Span>, finding: Finding) -> Finding {
        let finding = finding.in_file(self.path());
        match span {
            Some(span) => finding.at(self.span_position(span)),
            None => finding,
        }
    }
}

/// Returns the length of the key or scalar that `rest` begins with, in JSON or YAML.
///
/// This is an estimate, which is only used for an underline.
pub(crate) fn token_length(rest: &str) -> usize {
    // A minified file may be one line of many megabytes, and an excerpt shows less than this.
    const MAX_SEARCHED_BYTES: usize = 2048;
    const TERMINATORS: [&str; 5] = [": ", ", ", " #", "]", "}"];

    let searched = &rest[..rest.floor_char_boundary(MAX_SEARCHED_BYTES)];
    let line = searched.lines().next().unwrap_or_default();

    if let Some(quote @ ('"' | '\'')) = line.chars().next() {
        return match line[1..].find(quote) {
            Some(inner_length) => inner_length + 2,
            None => line.len(),
        };
    }

    let end = TERMINATORS.iter().filter_map(|terminator| line.find(terminator)).min();
    line[..end.unwrap_or(line.len())].trim_end_matches([':', ',', ' ']).len()
}
