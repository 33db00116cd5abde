//! Judges what a file was meant to be, when it cannot be read as JSON or YAML.
//!
//! The words in a text are weak evidence: a map in GeoJSON has `type` and `properties`, as a schema
//! does. So if the file is only too big, or in a legacy encoding, as much as possible is parsed.

use super::{Content, Input};
use crate::finding::{Code, Finding};
use crate::schema::keyword;
use crate::source::{Document, SourcePath, Text};

/// A file that is too big is judged by at most this much of its beginning.
const BEGINNING_BYTES: usize = 64 * 1024;

/// JSON is not cut deeper than this, where it would not parse anyway.
const MAX_DEPTH: usize = 128;

/// Returns the content of the file at `path`, which failed to load with `error`.
pub(super) fn content_of(input: &Input, path: &SourcePath, error: &Finding) -> Content {
    let sources = input.sources;
    let text = match sources.lossy_text(path) {
        Ok(text) => text.content,
        // The file is too big, but its first lines may still tell what it is.
        Err(_) => sources.head(path).unwrap_or_default(),
    };
    let by_words = Content::of_broken_text(&text, input.formats);

    if !error.is(Code::Limit) && !error.is(Code::Encoding) {
        return by_words;
    }
    let is_long = error.is(Code::Limit) || text.len() > BEGINNING_BYTES;
    let readable_part = if is_long { beginning(&text) } else { text };

    // The part is small, and may not expand to more nodes than it could have without aliases.
    let mut limits = sources.limits;
    limits.document_nodes = BEGINNING_BYTES;
    let text = Text { path: path.clone(), content: readable_part };
    let Ok(document) = Document::parse(text, &limits) else { return by_words };

    match Content::of_value(&document.value, input.formats) {
        content @ Content::Definition { .. } => content,
        content if content.is_likely_a_schema() => Content::BrokenSchema,
        Content::Data if by_words == Content::BrokenSchema && has_no_schema_keys(&document) => {
            Content::Broken
        }
        _ => by_words,
    }
}

/// Returns whether the beginning of a document rules out a schema. One that has got no further than
/// a long description does not.
fn has_no_schema_keys(document: &Document) -> bool {
    let value = &document.value;
    let Some(object) = value.as_object() else { return value.is_array() };
    object.keys().any(|key| !key.starts_with('_') && keyword::drafts(key).is_none())
        && value["type"] != "object"
}

/// Returns the beginning of `text` as a text that should parse by itself.
fn beginning(text: &str) -> String {
    let text = &text[..text.floor_char_boundary(BEGINNING_BYTES)];
    if text.trim_start().starts_with(['{', '[']) {
        return closed_json(text);
    }

    // YAML can end after nearly any line.
    let (whole_lines, _) = text.rsplit_once('\n').unwrap_or_default();
    whole_lines.to_owned()
}

/// Returns `json` up to its last comma, with all brackets closed.
fn closed_json(json: &str) -> String {
    let mut closers = Vec::new();
    let mut end = 0;
    let mut closers_at_end = Vec::new();
    let mut is_in_string = false;

    let mut characters = json.char_indices();
    while let Some((offset, character)) = characters.next() {
        match character {
            '"' => is_in_string = !is_in_string,
            '\\' => {
                characters.next();
            }
            _ if is_in_string => {}
            '{' | '[' => closers.push(if character == '{' { '}' } else { ']' }),
            '}' | ']' => {
                closers.pop();
            }
            ',' if closers.len() <= MAX_DEPTH => {
                end = offset;
                closers_at_end.clone_from(&closers);
            }
            _ => {}
        }
    }

    let mut closed = json[..end].to_owned();
    closed.extend(closers_at_end.iter().rev());
    closed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_beginning_of_json_is_closed_at_its_last_comma() {
        assert_eq!(beginning(r#"{"a": [1, {"b": 2, "c": "x, ]\", y"#), r#"{"a": [1, {"b": 2}]}"#);
        assert_eq!(beginning(r#"[{"a": 1}, {"b"#), r#"[{"a": 1}]"#);
    }
}
