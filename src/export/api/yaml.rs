//! YAML that reads the same under versions 1.1 and 1.2.

use std::sync::LazyLock;

use fancy_regex::Regex;
use libyaml_safer::{Emitter, Encoding, Error, Event, MappingStyle, ScalarStyle, SequenceStyle};
use serde_json::Value;

use crate::source::GENERATED;

/// Texts that, without quotes, one version or the other takes for something else.
static NOT_TEXT: LazyLock<Regex> = LazyLock::new(|| {
    let words = "|~|=|<<|null|true|false|y|n|yes|no|on|off|[-+]?[.](inf|nan)";
    let numbers = "[-+]?(0[xob][0-9a-f_]+|([0-9][0-9_:]*)?[.]?[0-9_]*(e[-+]?[0-9]+)?)";
    let dates = "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}([t \t].*)?";
    Regex::new(&format!("(?i)^({words}|{numbers}|{dates})$")).expect("a constant pattern")
});

/// With the line that says that it is generated.
pub(super) fn to_yaml(document: &Value) -> Vec<u8> {
    format!("# {GENERATED}\n{}", block_text(document)).into_bytes()
}

pub(crate) fn block_text(document: &Value) -> String {
    let mut text = Vec::new();
    let write = |text| {
        let mut emitter = Emitter::new();
        emitter.set_output_string(text);
        emitter.set_unicode(true);
        emitter.set_width(-1);
        emitter.emit(Event::stream_start(Encoding::Utf8))?;
        emitter.emit(Event::document_start(None, &[], true))?;
        emit(&mut emitter, document)?;
        emitter.emit(Event::document_end(true))?;
        emitter.emit(Event::stream_end())
    };
    write(&mut text).expect("events in order, written to memory");
    String::from_utf8_lossy(&text).into_owned()
}

fn scalar(text: &str, style: ScalarStyle) -> Event {
    Event::scalar(None, None, text, true, true, style)
}

fn string(text: &str) -> Event {
    let style = match text {
        // Only version 1.1 takes these for line breaks.
        _ if text.contains(['\u{85}', '\u{2028}', '\u{2029}']) => ScalarStyle::DoubleQuoted,
        _ if text.contains('\n') => ScalarStyle::Literal,
        _ if NOT_TEXT.is_match(text).unwrap_or(true) => ScalarStyle::SingleQuoted,
        _ => ScalarStyle::Any,
    };
    scalar(text, style)
}

/// In version 1.1, a number with an exponent needs a point, and a sign after the `e`.
fn number(written: &str) -> String {
    let Some((digits, exponent)) = written.split_once(['e', 'E']) else {
        return written.to_owned();
    };
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}e{}{exponent}", if exponent.starts_with(['+', '-']) { "" } else { "+" })
}

fn emit(emitter: &mut Emitter, value: &Value) -> Result<(), Error> {
    match value {
        Value::String(text) => emitter.emit(string(text)),
        Value::Number(own) => emitter.emit(scalar(&number(own.as_str()), ScalarStyle::Plain)),
        Value::Array(list) => {
            emitter.emit(Event::sequence_start(None, None, true, SequenceStyle::Any))?;
            list.iter().try_for_each(|inner| emit(emitter, inner))?;
            emitter.emit(Event::sequence_end())
        }
        Value::Object(map) => {
            emitter.emit(Event::mapping_start(None, None, true, MappingStyle::Any))?;
            for (key, inner) in map {
                emitter.emit(string(key))?;
                emit(emitter, inner)?;
            }
            emitter.emit(Event::mapping_end())
        }
        other => emitter.emit(scalar(&other.to_string(), ScalarStyle::Plain)),
    }
}
