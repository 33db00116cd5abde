//! Cuts a stream of JSON into its values without holding more than one of them: JSON Lines, one
//! value after another, or the items of an array.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde_json::Value;

use super::locate;
use super::refill::refill;
use super::text::{not_utf8, utf16_encoding};
use super::{Limits, Syntax, parse};
use crate::finding::{Code, Finding, Position};

/// The text of one value, and where in its stream it begins.
pub(crate) struct Frame {
    pub(crate) bytes: Vec<u8>,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Frame {
    fn position(&self, text: &str, offset: usize, length: usize) -> Position {
        Position::new(text, offset, length).counted_from((self.line, self.column))
    }

    /// Puts this frame's value in the place of `value`, which is quickest if the two are alike.
    pub(crate) fn parse_over(&self, value: &mut Value, limits: &Limits) -> Result<(), Finding> {
        let text = std::str::from_utf8(&self.bytes).map_err(|error| {
            let at = error.valid_up_to();
            not_utf8(self.bytes[at]).at(self.position(&String::from_utf8_lossy(&self.bytes), at, 3))
        })?;
        // The frame's own length is already bounded.
        let limits = Limits { document_bytes: usize::MAX, ..*limits };
        if !refill(value, text, &limits) {
            *value = parse::parse(text, Syntax::Json, &limits)
                .map_err(|(offset, fault)| fault.at(self.position(text, offset, 1)))?;
        }
        Ok(())
    }

    /// Where `part` of `root`, which is this frame's value, stands.
    pub(crate) fn locate(&self, root: &Value, part: &Value) -> Position {
        let text = String::from_utf8_lossy(&self.bytes);
        let steps = locate::steps_to(root, part).unwrap_or_default();
        let offset = locate::json_offset(&text, &steps);
        self.position(&text, offset, locate::token_length(&text[offset..]))
    }

    /// The line of each item of the list that `keys` lead to.
    pub(crate) fn lines_of_items(&self, keys: &[String]) -> Vec<usize> {
        if memchr::memchr(b'\n', &self.bytes).is_none() {
            return Vec::new();
        }
        let offsets = locate::json_items(&String::from_utf8_lossy(&self.bytes), keys);
        let (mut line, mut counted) = (self.line, 0);
        let lines = offsets.into_iter().map(|offset| {
            line += memchr::memchr_iter(
                b'\n',
                &self.bytes[std::mem::replace(&mut counted, offset)..offset],
            )
            .count();
            line
        });
        lines.collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Each line is a value, so one that is broken cannot spoil the next.
    Lines,
    Values,
    /// Only one object had come, and not the end of its line. What follows it decides between `Lines` and `Values`.
    Undecided,
    /// Inside the outer array, after this byte (`}` for any item).
    Items(u8),
}

/// The values of a stream. A finding in it has no file yet.
pub(crate) struct Frames<'a> {
    input: BufReader<Noting<'a>>,
    state: State,
    splits_arrays: bool,
    limit: usize,
    at: (usize, usize),
}

/// More than a pipe holds, so that only a file fills it.
const BUFFER: usize = 1 << 17;

/// Notes whether the last read gave less than was asked for.
struct Noting<'a> {
    input: Box<dyn Read + Send + 'a>,
    was_short: bool,
}

impl Read for Noting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        self.was_short = length < buffer.len();
        Ok(length)
    }
}

type Framed = Result<Frame, Finding>;

impl<'a> Frames<'a> {
    /// Unless `splits_arrays`, an array is one value.
    pub(crate) fn new(
        mut input: impl Read + Send + 'a,
        splits_arrays: bool,
        limits: &Limits,
    ) -> io::Result<Self> {
        const LOOKAHEAD: usize = 256 * 1024;
        let mut mark = Vec::new();
        input.by_ref().take(2).read_to_end(&mut mark)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        let decoder = decoder.encoding(utf16_encoding(&mark)).utf8_passthru(true).strip_bom(true);
        let mut input = decoder.build(Cursor::new(mark).chain(input));
        let (mut head, mut chunk) = (Vec::new(), [0; 8192]);
        // A live stream must not be waited for longer than it takes to tell what form it has.
        while head.len() < LOOKAHEAD && !tells_its_form(&head) {
            match input.read(&mut chunk) {
                Ok(0) => break,
                Ok(length) => head.extend_from_slice(&chunk[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let state = if is_lines(&head) {
            State::Lines
        } else if !head.trim_ascii_start().contains(&b'\n') && is_one_object(&head) {
            State::Undecided
        } else {
            State::Values
        };
        let input = Noting { input: Box::new(Cursor::new(head).chain(input)), was_short: false };
        let input = BufReader::with_capacity(BUFFER, input);
        Ok(Frames { input, state, splits_arrays, limit: limits.event_bytes, at: (1, 1) })
    }

    /// Whether the next value has yet to come from an input that may be slow to give it.
    pub(crate) fn may_wait(&self) -> bool {
        let has_value = || {
            let waiting = self.input.buffer();
            let start =
                waiting.iter().position(|byte| !(byte.is_ascii_whitespace() || *byte == b','))?;
            match self.state {
                State::Lines => memchr::memchr(b'\n', &waiting[start..]),
                _ => Extent::default().end_in(&waiting[start..]),
            }
        };
        self.input.get_ref().was_short && has_value().is_none()
    }

    /// Takes bytes for as long as `length_in` does not say where in a chunk they end.
    fn take(
        &mut self,
        keep: usize,
        mut length_in: impl FnMut(&[u8]) -> Option<usize>,
    ) -> io::Result<Vec<u8>> {
        let mut taken = Vec::new();
        loop {
            let chunk = self.input.fill_buf()?;
            let end = length_in(chunk);
            let part = &chunk[..end.unwrap_or(chunk.len())];
            taken.extend_from_slice(&part[..part.len().min(keep - taken.len())]);
            let rest = memchr::memrchr(b'\n', part).map_or(part, |at| {
                self.at = (self.at.0 + memchr::memchr_iter(b'\n', part).count(), 1);
                &part[at + 1..]
            });
            self.at.1 += match rest.is_ascii() {
                true => rest.len(),
                false => rest.iter().filter(|byte| **byte & 0xC0 != 0x80).count(),
            };
            let (length, is_done) = (part.len(), end.is_some() || chunk.is_empty());
            self.input.consume(length);
            if is_done {
                return Ok(taken);
            }
        }
    }

    fn fault(&self, message: &str) -> Finding {
        let finding = Finding::new(Code::Syntax, format!("malformed JSON: {message}"));
        finding
            .at(Position::bare(self.at))
            .help("an array is `[`, its items with commas between, and `]`")
    }

    fn advance(&mut self) -> io::Result<Option<Framed>> {
        loop {
            let (line, has_begun) = (self.at.0, self.at != (1, 1));
            self.take(0, |chunk| chunk.iter().position(|byte| !byte.is_ascii_whitespace()))?;
            if self.state == State::Undecided && has_begun {
                self.state = if self.at.0 > line { State::Lines } else { State::Values };
            }
            let Some(&next) = self.input.fill_buf()?.first() else {
                let was = std::mem::replace(&mut self.state, State::Values);
                return Ok(matches!(was, State::Items(_))
                    .then(|| Err(self.fault("the array is not closed"))));
            };
            let (state, fault) = match (self.state, next) {
                (State::Values, b'[') if self.splits_arrays => (State::Items(b'['), None),
                (State::Items(last), b']') => {
                    (State::Values, (last == b',').then_some("trailing comma"))
                }
                (State::Items(last), b',') => {
                    (State::Items(b','), (last != b'}').then_some("stray comma"))
                }
                (State::Items(b'}'), _) => {
                    self.state = State::Items(b',');
                    return Ok(Some(Err(self.fault("expected `,` or `]`"))));
                }
                _ => return self.frame().map(Some),
            };
            let fault = fault.map(|message| Err(self.fault(message)));
            (self.state, self.at.1) = (state, self.at.1 + 1);
            self.input.consume(1);
            if fault.is_some() {
                return Ok(fault);
            }
        }
    }

    fn frame(&mut self) -> io::Result<Framed> {
        let (start, keep, mut extent) = (self.at, self.limit.saturating_add(1), Extent::default());
        let bytes = match self.state {
            State::Lines => self.take(keep, |chunk| memchr::memchr(b'\n', chunk))?,
            _ => self.take(keep, |chunk| extent.end_in(chunk))?,
        };
        if let State::Items(_) = self.state {
            self.state = State::Items(b'}');
        }
        Ok(match bytes.len() > self.limit {
            true => Err(Limits::exceeded("this event is too big", "event_bytes", self.limit)
                .at(Position::bare(start))),
            false => Ok(Frame { bytes, line: start.0, column: start.1 }),
        })
    }
}

impl Iterator for Frames<'_> {
    type Item = io::Result<Framed>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

/// Whether `head` is enough for `is_lines`: the start of an array, a whole value, or two whole lines.
fn tells_its_form(head: &[u8]) -> bool {
    let ended = head.split_inclusive(|byte| *byte == b'\n').filter(|line| line.ends_with(b"\n"));
    head.trim_ascii_start().starts_with(b"[")
        || ended.filter(|line| !line.trim_ascii().is_empty()).nth(1).is_some()
        || is_one_object(head)
}

fn is_one_object(text: &[u8]) -> bool {
    text.trim_ascii_end().ends_with(b"}")
        && serde_json::from_slice::<serde::de::IgnoredAny>(text).is_ok()
}

/// Whether a stream that begins with `head` is JSON Lines, even if its first line is broken.
fn is_lines(head: &[u8]) -> bool {
    let mut lines = head.split(|byte| *byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
    let (first, second) = (lines.next().unwrap_or_default().trim_ascii(), lines.next());
    let is_whole = |line: &[u8]| line.starts_with(b"{") && line.trim_ascii_end().ends_with(b"}");
    let is_one_line = || head.ends_with(b"\n") && is_one_object(first);
    !first.starts_with(b"[")
        && second.map_or_else(is_one_line, |second| is_whole(first) || is_whole(second))
}

/// Finds where a value ends by its brackets and quotes alone.
#[derive(Default)]
struct Extent {
    depth: usize,
    in_string: bool,
    escaped: bool,
    started: bool,
}

impl Extent {
    fn end_in(&mut self, chunk: &[u8]) -> Option<usize> {
        for (index, &byte) in chunk.iter().enumerate() {
            let started = std::mem::replace(&mut self.started, true);
            if self.in_string {
                self.in_string = byte != b'\n' && (byte != b'"' || self.escaped);
                self.escaped = byte == b'\\' && !self.escaped;
                continue;
            }
            match byte {
                b'"' => self.in_string = true,
                b'{' | b'[' => self.depth += 1,
                b',' | b']' | b'}' | b'\n' if self.depth == 0 && started => return Some(index),
                b'}' | b']' if self.depth == 1 => return Some(index + 1),
                b'}' | b']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(input: &[u8]) -> Vec<String> {
        read_from(input)
    }

    fn read_from(input: impl Read + Send) -> Vec<String> {
        let limits = Limits { event_bytes: 40, ..Limits::default() };
        let frames = Frames::new(input, true, &limits).unwrap().map(Result::unwrap);
        let mut value = Value::Null;
        let described = frames.map(|frame| {
            match frame.and_then(|frame| {
                frame.parse_over(&mut value, &limits).map(|()| (frame.line, frame.column))
            }) {
                Ok((line, column)) => format!("{line}:{column} {value}"),
                Err(fault) => format!("{} {}", fault.line().unwrap(), fault.code()),
            }
        });
        described.collect()
    }

    #[test]
    fn reads_every_layout() {
        assert_eq!(read(b"{\n\"a\": \"}\\\"\"\n}{}"), [r#"1:1 {"a":"}\""}"#, "3:2 {}"]);
        assert_eq!(read(b"\xEF\xBB\xBF [\r\n{\"a\": []},\r\n 1]"), [r#"2:1 {"a":[]}"#, "3:2 1"]);
        assert_eq!(read(b"{\0}\0\n\0\n\0{\0}\0"), ["1:1 {}", "3:1 {}"]);
        assert_eq!(read(b"[]"), [""; 0]);
    }

    #[test]
    fn lines_are_found_wherever_a_read_ends() {
        let input = b"\n{\"a\": 1}\r\n{\"a\":\n{}\n{}";
        for at in 0..input.len() {
            let (first, rest) = input.split_at(at);
            let expected = [r#"2:1 {"a":1}"#, "3 syntax", "4:1 {}", "5:1 {}"];
            assert_eq!(read_from(first.chain(rest)), expected, "cut at {at}");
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
}
