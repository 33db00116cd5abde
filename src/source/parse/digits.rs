//! This file restores the digits that the YAML and JSON5 parsers round away.
//!
//! Those parsers report a number such as `0.12345678901234567890` as a float. Its exact value is
//! read again here, from its position in the text.

use serde_json::{Number, Value};

use super::spans::{NodeRef, Spans};
use crate::source::number::{self, FLOAT_DIGITS};
use crate::source::pointer::Step;
use crate::source::syntax::Syntax;

/// Gives each float in `value` the digits that it has in `text`, from which `value` was parsed.
pub(super) fn restore(value: &mut Value, text: &str, syntax: Syntax) {
    // Finding the positions takes a second parse, which nearly all documents can do without.
    if !has_float(value) || !has_long_run_of_digits(text) {
        return;
    }

    let spans = Spans::of(text, syntax);
    if let Some(root) = spans.root() {
        restore_below(value, root, &spans, text);
    }
}

fn has_float(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_float),
        Value::Object(map) => map.values().any(has_float),
        other => other.is_f64(),
    }
}

fn has_long_run_of_digits(text: &str) -> bool {
    let mut runs = text.as_bytes().split(|byte| !(byte.is_ascii_digit() || *byte == b'.'));
    runs.any(|run| run.len() > FLOAT_DIGITS)
}

/// Restores the floats in `value`, which stands at `node` in the text.
fn restore_below(value: &mut Value, node: NodeRef, spans: &Spans, text: &str) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                if let Some(child_node) = spans.child(node, Step::Index(index)) {
                    restore_below(item, child_node, spans, text);
                }
            }
        }
        Value::Object(map) => {
            for (key, child) in map {
                if let Some(child_node) = spans.child(node, Step::Key(key)) {
                    restore_below(child, child_node, spans, text);
                }
            }
        }
        Value::Number(rounded) if rounded.is_f64() => {
            // The comparison makes sure that it is the same number that was found.
            if let Some(exact) = number_at(text, spans.offset(node))
                && exact.as_f64() == rounded.as_f64()
            {
                *rounded = exact;
            }
        }
        _ => {}
    }
}

/// Parses the number that is written at `offset`, perhaps after a YAML anchor such as `&limit`.
fn number_at(text: &str, offset: usize) -> Option<Number> {
    let mut words = text.get(offset..)?.split(ends_number);
    let digits = words.find(|word| !word.is_empty() && !word.starts_with('&'))?;
    number::parse(digits.trim_start_matches('+'))
}

fn ends_number(character: char) -> bool {
    character.is_whitespace() || ",]}/".contains(character)
}
