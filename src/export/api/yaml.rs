//! This file writes YAML that reads the same under versions 1.1 and 1.2 of the language.
//!
//! Tools disagree about which version they follow. To a parser of version 1.1, a bare `no` is a
//! boolean and `1e3` is a string, so a writer that knows only 1.2 would change the meaning of a
//! schema.

use std::sync::LazyLock;

use fancy_regex::Regex;
use libyaml_safer::{Emitter, Encoding, Error, Event, MappingStyle, ScalarStyle, SequenceStyle};
use serde_json::Value;

use crate::source::GENERATED;

/// This matches the strings that one version or the other reads as something else unless they
/// are quoted.
static NEEDS_QUOTES: LazyLock<Regex> = LazyLock::new(|| {
    let words = "|~|=|<<|null|true|false|y|n|yes|no|on|off|[-+]?[.](inf|nan)";
    let numbers = "[-+]?(0[xob][0-9a-f_]+|([0-9][0-9_:]*)?[.]?[0-9_]*(e[-+]?[0-9]+)?)";
    let dates = "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}([t \t].*)?";
    Regex::new(&format!("(?i)^({words}|{numbers}|{dates})$")).expect("the pattern is a constant")
});

/// Only version 1.1 takes these characters for line breaks.
const OLD_LINE_BREAKS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Returns an exported file that holds `document`, below the line that marks it as generated.
pub(in crate::export) fn generated_file(document: &Value) -> Vec<u8> {
    format!("# {GENERATED}\n{}", block_text(document)).into_bytes()
}

/// Returns `document` as YAML in block style, in which indentation shows the structure.
pub(crate) fn block_text(document: &Value) -> String {
    let mut text = Vec::new();
    emit_document(document, &mut text).expect("the events are in order, and go to memory");
    String::from_utf8_lossy(&text).into_owned()
}

fn emit_document(document: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
    let mut emitter = Emitter::new();
    emitter.set_output_string(out);
    emitter.set_unicode(true);
    // A negative width means that no line is folded.
    emitter.set_width(-1);

    // The markers `---` and `...` are left out.
    let is_implicit = true;
    emitter.emit(Event::stream_start(Encoding::Utf8))?;
    emitter.emit(Event::document_start(None, &[], is_implicit))?;
    emit_value(&mut emitter, document)?;
    emitter.emit(Event::document_end(is_implicit))?;
    emitter.emit(Event::stream_end())
}

fn emit_value(emitter: &mut Emitter, value: &Value) -> Result<(), Error> {
    match value {
        Value::Null | Value::Bool(_) => {
            emitter.emit(scalar(&value.to_string(), ScalarStyle::Plain))
        }
        Value::Number(number) => {
            emitter.emit(scalar(&portable_number(number.as_str()), ScalarStyle::Plain))
        }
        Value::String(text) => emitter.emit(string(text)),
        Value::Array(items) => {
            emitter.emit(Event::sequence_start(None, None, true, SequenceStyle::Any))?;
            for item in items {
                emit_value(emitter, item)?;
            }
            emitter.emit(Event::sequence_end())
        }
        Value::Object(entries) => {
            emitter.emit(Event::mapping_start(None, None, true, MappingStyle::Any))?;
            for (key, value) in entries {
                emitter.emit(string(key))?;
                emit_value(emitter, value)?;
            }
            emitter.emit(Event::mapping_end())
        }
    }
}

/// Returns the event for a string, in a style that both versions read as that string.
fn string(text: &str) -> Event {
    let style = if text.contains(OLD_LINE_BREAKS) {
        ScalarStyle::DoubleQuoted
    } else if text.contains('\n') {
        ScalarStyle::Literal
    } else if NEEDS_QUOTES.is_match(text).unwrap_or(true) {
        ScalarStyle::SingleQuoted
    } else {
        ScalarStyle::Any
    };
    scalar(text, style)
}

/// Returns the event for a scalar that has no anchor and no tag.
fn scalar(text: &str, style: ScalarStyle) -> Event {
    Event::scalar(None, None, text, true, true, style)
}

/// Returns `1.0e+3` for `1e3`. In version 1.1, a number with an exponent needs a point, and a sign
/// after the `e`.
fn portable_number(number: &str) -> String {
    let Some((digits, exponent)) = number.split_once(['e', 'E']) else {
        return number.to_owned();
    };
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with(['+', '-']) { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}
