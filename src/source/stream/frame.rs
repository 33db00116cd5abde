//! This file parses the text of one value of a JSON stream, and finds positions in it.
//!
//! Such a value gets only a few findings, and is then dropped. So unlike a `Document`, it builds no
//! index of its text, but searches it for each position.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

use crate::finding::{Finding, Position};
use crate::source::document::token_length;
use crate::source::limits::Limits;
use crate::source::parse::{parse, refill};
use crate::source::pointer::Step;
use crate::source::syntax::Syntax;
use crate::source::text::invalid_utf8;

/// A *frame* is the unparsed text of one value of a stream.
pub(crate) struct Frame {
    pub(crate) bytes: Vec<u8>,
    /// The line of the stream at which the value begins, counted from 1.
    pub(crate) line: usize,
    /// The column at which the value begins, counted from 1.
    pub(crate) column: usize,
}

impl Frame {
    /// Parses this frame into `value`. That is quickest if `value` holds a similar value already,
    /// such as the previous one of the stream. After an error, `value` may hold anything.
    pub(crate) fn parse_over(&self, value: &mut Value, limits: &Limits) -> Result<(), Finding> {
        let text = str::from_utf8(&self.bytes).map_err(|error| {
            let (finding, position) = invalid_utf8(&self.bytes, error.valid_up_to());
            finding.at(self.in_stream(position))
        })?;

        // The size of a frame has a limit of its own, `event_bytes`.
        let limits = Limits { document_bytes: usize::MAX, ..*limits };
        if refill(value, text, &limits) {
            return Ok(());
        }

        *value = parse(text, Syntax::Json, &limits).map_err(|error| {
            let position = Position::new(text, error.offset, 1);
            error.problem.into_finding().at(self.in_stream(position))
        })?;
        Ok(())
    }

    /// Returns the position in the stream of `part`, which is borrowed from `root`, the value that
    /// was parsed from this frame.
    pub(crate) fn locate(&self, root: &Value, part: &Value) -> Position {
        let mut steps = Vec::new();
        search(root, part, &mut steps);

        let text = String::from_utf8_lossy(&self.bytes);
        let mut json = text.trim_start();
        for step in steps {
            let Some(child) = child_json(json, step) else { break };
            json = child;
        }

        let offset = offset_in(&text, json);
        self.in_stream(Position::new(&text, offset, token_length(&text[offset..])))
    }

    /// Returns the line of each item of the array that `keys` lead to. The result is empty if there
    /// is no such array, or if the whole frame is on one line.
    pub(crate) fn lines_of_items(&self, keys: &[String]) -> Vec<usize> {
        if memchr::memchr(b'\n', &self.bytes).is_none() {
            return Vec::new();
        }
        let text = String::from_utf8_lossy(&self.bytes);
        let Some(items) = array_items(&text, keys) else { return Vec::new() };

        let mut lines = Vec::with_capacity(items.len());
        let mut line = self.line;
        let mut counted_up_to = 0;
        for item in items {
            let offset = offset_in(&text, item.get());
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted_up_to..offset]).count();
            counted_up_to = offset;
            lines.push(line);
        }
        lines
    }

    /// Turns a position in this frame into a position in the stream.
    fn in_stream(&self, position: Position) -> Position {
        position.counted_from((self.line, self.column))
    }
}

/// Searches `value` for the very value `target`, and not for an equal one. If it is found, the way
/// to it has been appended to `steps`.
fn search<'a>(value: &'a Value, target: &Value, steps: &mut Vec<Step<'a>>) -> bool {
    if std::ptr::eq(value, target) {
        return true;
    }

    match value {
        Value::Object(map) => {
            map.iter().any(|(key, child)| search_child(Step::Key(key), child, target, steps))
        }
        Value::Array(items) => {
            let mut items = items.iter().enumerate();
            items.any(|(index, item)| search_child(Step::Index(index), item, target, steps))
        }
        _ => false,
    }
}

fn search_child<'a>(
    step: Step<'a>,
    child: &'a Value,
    target: &Value,
    steps: &mut Vec<Step<'a>>,
) -> bool {
    steps.push(step);
    let is_found = search(child, target, steps);
    if !is_found {
        steps.pop();
    }
    is_found
}

/// Returns the text of the value to which `step` leads from the object or array in `json`.
///
/// A `RawValue` borrows from the text that was parsed, so the result is a slice of `json`.
fn child_json<'a>(json: &'a str, step: Step) -> Option<&'a str> {
    let child = match step {
        Step::Key(key) => {
            let entries: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
            *entries.get(key)?
        }
        Step::Index(index) => {
            let items: Vec<&RawValue> = serde_json::from_str(json).ok()?;
            *items.get(index)?
        }
    };
    Some(child.get())
}

/// Returns the text of each item of the array that `keys` lead to in `json`.
fn array_items<'a>(mut json: &'a str, keys: &[String]) -> Option<Vec<&'a RawValue>> {
    for key in keys {
        json = child_json(json, Step::Key(key))?;
    }
    serde_json::from_str(json).ok()
}

/// Returns the offset of `slice` in `text`, which it must be a part of.
fn offset_in(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}
