//! Puts back the digits that the YAML and JSON5 parsers round away.

use serde_json::Value;

use super::number::{self, FLOAT_DIGITS};
use super::spans::{Place, Spans};
use super::{Step, Syntax};

/// `value` is what `text` was parsed to.
pub(super) fn restore(value: &mut Value, text: &str, syntax: Syntax) {
    let mut runs = text.as_bytes().split(|byte| !(byte.is_ascii_digit() || *byte == b'.'));
    if has_float(value) && runs.any(|run| run.len() > FLOAT_DIGITS) {
        let spans = Spans::of(text, syntax);
        restore_at(value, spans.root(), &spans, text);
    }
}

fn has_float(value: &Value) -> bool {
    match value {
        Value::Array(list) => list.iter().any(has_float),
        Value::Object(map) => map.values().any(has_float),
        other => other.is_f64(),
    }
}

fn restore_at(value: &mut Value, place: Option<Place>, spans: &Spans, text: &str) {
    let Some(place) = place else { return };
    match value {
        Value::Array(list) => {
            for (index, inner) in list.iter_mut().enumerate() {
                restore_at(inner, spans.step(place, Step::Index(index)), spans, text);
            }
        }
        Value::Object(map) => {
            for (key, inner) in map {
                restore_at(inner, spans.step(place, Step::Key(key)), spans, text);
            }
        }
        Value::Number(rounded) if rounded.is_f64() => {
            let rest = text.get(spans.offset(place)..).unwrap_or_default();
            let mut words =
                rest.split(|letter: char| letter.is_whitespace() || ",]}/".contains(letter));
            let written = words.find(|word| !word.is_empty() && !word.starts_with('&'));
            let exact = written.and_then(|word| number::parse(word.trim_start_matches('+')));
            if let Some(exact) = exact.filter(|exact| exact.as_f64() == rounded.as_f64()) {
                *rounded = exact;
            }
        }
        _ => {}
    }
}
