//! This file runs the three parser libraries, each of which has its own way to report a position.

use serde::de::{DeserializeSeed, IgnoredAny};
use serde_json::Value;

use super::error::SyntaxError;
use super::visitor::ValueBuilder;
use super::yaml_anchors::UniqueAnchors;

pub(super) fn parse_json(text: &str, builder: ValueBuilder) -> Result<Value, SyntaxError> {
    // serde_json's fixed limit on nesting is turned off. `builder` enforces one that the user can
    // raise.
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();

    let value = builder.deserialize(&mut parser).map_err(|error| json_error(text, &error))?;
    parser.end().map_err(|error| json_error(text, &error))?;
    Ok(value)
}

fn json_error(text: &str, error: &serde_json::Error) -> SyntaxError {
    // This parser gives the last byte that it read, by a line and a column that count from 1.
    let bytes_read = line_offset(text, error.line().saturating_sub(1)) + error.column();
    SyntaxError::from_json(bytes_read.saturating_sub(1), error)
}

pub(super) fn parse_json5(text: &str, builder: ValueBuilder) -> Result<Value, SyntaxError> {
    let mut parser = json5::Deserializer::from_str(text);
    let value = builder.deserialize(&mut parser).map_err(|error| json5_error(text, &error))?;

    // Only `from_str` checks that nothing follows the value. It has no limit on nesting, but the
    // depth is known to be safe by now.
    json5::from_str::<IgnoredAny>(text).map_err(|error| json5_error(text, &error))?;
    Ok(value)
}

fn json5_error(text: &str, error: &json5::Error) -> SyntaxError {
    let Some(position) = error.position() else {
        return SyntaxError::from_json5(text.len(), error);
    };

    // This parser counts lines and characters from 0.
    let line_start = line_offset(text, position.line);
    let characters_before = text[line_start..].chars().take(position.column);
    let offset = line_start + characters_before.map(char::len_utf8).sum::<usize>();
    SyntaxError::from_json5(offset, error)
}

/// Returns the offset in `text` at which a line begins. Lines are counted from 0.
fn line_offset(text: &str, line: usize) -> usize {
    text.split_inclusive('\n').take(line).map(str::len).sum()
}

/// Parses a YAML text that has one document. Empty documents around it are ignored, since a `---`
/// at the very end of a file begins one.
pub(super) fn parse_yaml(text: &str, builder: ValueBuilder) -> Result<Value, SyntaxError> {
    let renamed = UniqueAnchors::of(text);

    let mut first_value = Value::Null;
    for document in serde_yaml::Deserializer::from_str(&renamed.text) {
        let value = builder.deserialize(document).map_err(|error| {
            let offset = error.location().map_or(0, |location| location.index());
            SyntaxError::from_yaml(renamed.original_offset(offset), &error)
        })?;

        if first_value.is_null() {
            first_value = value;
        } else if !value.is_null() {
            return Err(SyntaxError::second_yaml_document(last_document_offset(text)));
        }
    }
    Ok(first_value)
}

/// Returns the offset of the last `---` in `text` that has something after it.
fn last_document_offset(text: &str) -> usize {
    let without_final_marker = text.trim_end().trim_end_matches("---");
    without_final_marker.rfind("\n---").map_or(0, |newline| newline + 1)
}
