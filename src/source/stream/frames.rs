//! This file splits a stream of JSON into frames, each of which is the unparsed text of one value.

use std::io::{self, Cursor, Read};

use super::frame::Frame;
use super::input::{Input, decode};
use super::layout::{Layout, read_head};
use super::value_end::ValueEndFinder;
use crate::finding::{Code, Finding, Position};
use crate::source::limits::Limits;

/// An iterator over the values of a JSON stream.
///
/// An I/O error means that the stream cannot be read further. A finding is about one value, or
/// about the punctuation between two, and the iterator goes on after it. The caller adds the file's
/// name.
pub(crate) struct Frames<'a> {
    input: Input<'a>,
    layout: Layout,
    /// Whether an array at the top stands for its items, rather than being one value.
    splits_arrays: bool,
    /// While such an array is open, this is the last thing that was read of it.
    last_in_array: Option<ArrayToken>,
    max_frame_bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ArrayToken {
    OpeningBracket,
    Item,
    Comma,
}

impl<'a> Frames<'a> {
    /// Starts to read `input`. If `splits_arrays` is set, an array at the top yields its items.
    pub(crate) fn new(
        input: impl Read + Send + 'a,
        splits_arrays: bool,
        limits: &Limits,
    ) -> io::Result<Self> {
        let mut decoded = decode(input)?;
        let head = read_head(&mut decoded)?;

        Ok(Frames {
            layout: Layout::of(&head),
            input: Input::new(Cursor::new(head).chain(decoded)),
            splits_arrays,
            last_in_array: None,
            max_frame_bytes: limits.event_bytes,
        })
    }

    /// Returns whether the next call of `next` may block, as it does on a pipe that is fed slowly.
    /// A caller that collects frames in batches should then deal with those that it has.
    pub(crate) fn may_wait(&self) -> bool {
        self.input.last_read_was_short() && !self.has_buffered_frame()
    }

    fn has_buffered_frame(&self) -> bool {
        let buffered = self.input.buffered();
        let Some(start) = buffered.iter().position(|b| !b.is_ascii_whitespace() && *b != b',')
        else {
            return false;
        };

        let rest = &buffered[start..];
        match self.layout {
            Layout::Lines => memchr::memchr(b'\n', rest).is_some(),
            _ => ValueEndFinder::default().find_in(rest).is_some(),
        }
    }

    /// Returns the next frame or finding, or `None` at the end of the stream.
    fn read_next(&mut self) -> io::Result<Option<Result<Frame, Finding>>> {
        loop {
            self.skip_whitespace()?;
            let Some(byte) = self.input.peek()? else {
                return Ok(self.finish().map(Err));
            };

            let punctuation = match self.last_in_array {
                None if byte == b'[' && self.may_open_array() => self.read_opening_bracket(),
                Some(last) if byte == b']' => self.read_closing_bracket(last),
                Some(last) if byte == b',' => self.read_comma(last),
                Some(ArrayToken::Item) => self.assume_missing_comma(),
                _ => return Ok(Some(self.read_frame()?)),
            };

            if let Err(finding) = punctuation {
                return Ok(Some(Err(finding)));
            }
        }
    }

    /// Skips to the next token. If it is not yet known whether the stream is JSON Lines, a line
    /// break between the first two values decides that it is.
    fn skip_whitespace(&mut self) -> io::Result<()> {
        let is_at_start = self.input.line == 1 && self.input.column == 1;
        let line_before = self.input.line;
        self.input.skip_whitespace()?;

        if self.layout == Layout::Undecided && !is_at_start {
            let has_line_break = self.input.line > line_before;
            self.layout = if has_line_break { Layout::Lines } else { Layout::Concatenated };
        }
        Ok(())
    }

    fn read_frame(&mut self) -> io::Result<Result<Frame, Finding>> {
        let line = self.input.line;
        let column = self.input.column;

        // Of a frame that is too big, one byte more than the limit is kept, and the rest is
        // skipped.
        let max_kept = self.max_frame_bytes.saturating_add(1);
        let bytes = if self.layout == Layout::Lines {
            self.input.take_until(max_kept, |chunk| memchr::memchr(b'\n', chunk))?
        } else {
            let mut value_end = ValueEndFinder::default();
            self.input.take_until(max_kept, |chunk| value_end.find_in(chunk))?
        };

        if self.last_in_array.is_some() {
            self.last_in_array = Some(ArrayToken::Item);
        }

        if bytes.len() > self.max_frame_bytes {
            let finding =
                Limits::exceeded("this event is too big", "event_bytes", self.max_frame_bytes);
            return Ok(Err(finding.at(Position::bare((line, column)))));
        }
        Ok(Ok(Frame { bytes, line, column }))
    }

    /// Returns whether a `[` begins an array of frames. In JSON Lines, it only begins a value.
    fn may_open_array(&self) -> bool {
        self.splits_arrays && self.layout == Layout::Concatenated
    }

    fn read_opening_bracket(&mut self) -> Result<(), Finding> {
        self.input.skip_punctuation();
        self.last_in_array = Some(ArrayToken::OpeningBracket);
        Ok(())
    }

    fn read_closing_bracket(&mut self, last: ArrayToken) -> Result<(), Finding> {
        let result = match last {
            ArrayToken::Comma => Err(self.array_error("trailing comma")),
            ArrayToken::OpeningBracket | ArrayToken::Item => Ok(()),
        };
        self.input.skip_punctuation();
        self.last_in_array = None;
        result
    }

    fn read_comma(&mut self, last: ArrayToken) -> Result<(), Finding> {
        let result = match last {
            ArrayToken::Item => Ok(()),
            ArrayToken::OpeningBracket | ArrayToken::Comma => Err(self.array_error("stray comma")),
        };
        self.input.skip_punctuation();
        self.last_in_array = Some(ArrayToken::Comma);
        result
    }

    /// Reports that a comma is missing, and carries on as if it had been there.
    fn assume_missing_comma(&mut self) -> Result<(), Finding> {
        self.last_in_array = Some(ArrayToken::Comma);
        Err(self.array_error("expected `,` or `]`"))
    }

    /// Handles the end of the stream. Returns an error if an array is still open.
    fn finish(&mut self) -> Option<Finding> {
        self.layout = Layout::Concatenated;
        self.last_in_array.take()?;
        Some(self.array_error("the array is not closed"))
    }

    /// Returns an error about the punctuation of the top array, at the current position.
    fn array_error(&self, message: &str) -> Finding {
        Finding::new(Code::Syntax, format!("malformed JSON: {message}"))
            .at(Position::bare((self.input.line, self.input.column)))
            .help("an array is `[`, its items with commas between, and `]`")
    }
}

impl Iterator for Frames<'_> {
    type Item = io::Result<Result<Frame, Finding>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_next().transpose()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    /// Describes each value as `line:column json`, and each finding as `line code`.
    fn read_from(input: impl Read + Send) -> Vec<String> {
        let limits = Limits { event_bytes: 40, ..Limits::default() };
        let splits_arrays = true;
        let mut value = Value::Null;

        let mut descriptions = Vec::new();
        for frame in Frames::new(input, splits_arrays, &limits).unwrap() {
            let parsed = frame.unwrap().and_then(|frame| {
                frame.parse_over(&mut value, &limits)?;
                Ok(frame)
            });
            descriptions.push(match parsed {
                Ok(frame) => format!("{}:{} {value}", frame.line, frame.column),
                Err(finding) => format!("{} {}", finding.line().unwrap(), finding.code()),
            });
        }
        descriptions
    }

    fn read(input: &[u8]) -> Vec<String> {
        read_from(input)
    }

    #[test]
    fn reads_every_layout() {
        assert_eq!(read(b"{\n\"a\": \"}\\\"\"\n}{}"), [r#"1:1 {"a":"}\""}"#, "3:2 {}"]);
        assert_eq!(read(b"\xEF\xBB\xBF [\r\n{\"a\": []},\r\n 1]"), [r#"2:1 {"a":[]}"#, "3:2 1"]);
        assert_eq!(read(b"{\0}\0\n\0\n\0{\0}\0"), ["1:1 {}", "3:1 {}"]);
        assert!(read(b"[]").is_empty());
    }

    #[test]
    fn lines_are_found_wherever_a_read_ends() {
        let input = b"\n{\"a\": 1}\r\n{\"a\":\n{}\n{}";
        for cut in 0..input.len() {
            let (first, rest) = input.split_at(cut);
            let expected = [r#"2:1 {"a":1}"#, "3 syntax", "4:1 {}", "5:1 {}"];
            assert_eq!(read_from(first.chain(rest)), expected, "cut at {cut}");
        }
        assert_eq!(read_from(b"{ }".chain(&b"{\n}\n{\n}"[..])), ["1:1 {}", "1:4 {}", "3:1 {}"]);
    }

    #[test]
    fn a_bad_value_does_not_spoil_the_next() {
        let long = format!("{{\"a\": \"{}\"}}", "x".repeat(50));
        let input = [b"{\"a\": [\n{}\n\"\xE9\"\n", long.as_bytes(), b"\n{}"].concat();
        assert_eq!(read(&input), ["1 syntax", "2:1 {}", "3 encoding", "4 limit", "5:1 {}"]);
        assert_eq!(read(b"[{a},\n{} {}"), ["1 syntax", "2:1 {}", "2 syntax", "2:4 {}", "2 syntax"]);
    }

    #[test]
    fn a_misplaced_comma_is_reported_and_skipped() {
        assert_eq!(read(b"[,\n1,\n,2,\n]"), ["1 syntax", "2:1 1", "3 syntax", "3:2 2", "4 syntax"]);
    }
}
