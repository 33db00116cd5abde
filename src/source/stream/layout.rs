//! This file tells from the first bytes of a JSON stream whether it is JSON Lines.
//!
//! The difference matters for a malformed value. In JSON Lines, such a value ends with its line. In
//! any other stream, a missing bracket makes it swallow the values after it.

use std::io::{self, Read};

use serde::de::IgnoredAny;

/// No more than about this many bytes are read to tell the layout.
const MAX_HEAD_BYTES: usize = 256 * 1024;

/// The way in which the values of a stream are separated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each line is one value.
    Lines,
    /// The values follow each other, and each may span several lines.
    Concatenated,
    /// Only one object has come so far, and not the end of its line. What follows it decides.
    Undecided,
}

/// Reads the beginning of a stream, as far as [`Layout::of`] needs it.
///
/// The stream may be a pipe on which events arrive slowly, so this waits for no more than that.
pub(super) fn read_head(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    let mut chunk = [0; 8192];

    while head.len() < MAX_HEAD_BYTES && !shows_layout(&head) {
        match input.read(&mut chunk) {
            Ok(0) => break,
            Ok(length) => head.extend_from_slice(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(head)
}

/// Returns whether `head` has the start of an array, two whole lines, or one whole object.
fn shows_layout(head: &[u8]) -> bool {
    if head.trim_ascii_start().starts_with(b"[") {
        return true;
    }

    let lines = head.split_inclusive(|byte| *byte == b'\n');
    let mut whole_lines = lines.filter(|line| line.ends_with(b"\n") && !is_blank(line));
    whole_lines.nth(1).is_some() || is_one_object(head)
}

impl Layout {
    /// Returns the layout of a stream that begins with `head`.
    pub(super) fn of(head: &[u8]) -> Layout {
        if is_json_lines(head) {
            return Layout::Lines;
        }

        let has_line_break = head.trim_ascii_start().contains(&b'\n');
        if !has_line_break && is_one_object(head) {
            return Layout::Undecided;
        }
        Layout::Concatenated
    }
}

fn is_json_lines(head: &[u8]) -> bool {
    let mut lines = head.split(|byte| *byte == b'\n').filter(|line| !is_blank(line));
    let first = lines.next().unwrap_or_default().trim_ascii();
    if first.starts_with(b"[") {
        return false;
    }

    match lines.next() {
        // Either line may be the malformed one. An indented second line is a part of the first
        // value.
        Some(second) => looks_like_object(first) || looks_like_object(second),
        None => head.ends_with(b"\n") && is_one_object(first),
    }
}

fn looks_like_object(line: &[u8]) -> bool {
    line.starts_with(b"{") && line.trim_ascii_end().ends_with(b"}")
}

/// Returns whether `text` is one valid JSON object, and nothing more.
fn is_one_object(text: &[u8]) -> bool {
    text.trim_ascii_end().ends_with(b"}") && serde_json::from_slice::<IgnoredAny>(text).is_ok()
}

fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}
