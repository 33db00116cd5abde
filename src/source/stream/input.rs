//! This file reads the bytes of a stream as UTF-8, and keeps count of the line and the column.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::source::text::utf16_encoding;

/// The buffer is bigger than a pipe holds, so that only a read from a file can fill it.
const BUFFER_BYTES: usize = 128 * 1024;

/// Returns a reader that removes a byte order mark from `input`, and turns UTF-16 into UTF-8.
///
/// Bytes that are not valid UTF-8 pass through, so that they are reported as a fault of the one
/// JSON value that they are in.
pub(super) fn decode<'a>(mut input: impl Read + Send + 'a) -> io::Result<impl Read + Send + 'a> {
    let mut first_bytes = Vec::new();
    input.by_ref().take(2).read_to_end(&mut first_bytes)?;

    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(utf16_encoding(&first_bytes)).utf8_passthru(true).strip_bom(true);
    Ok(decoder.build(Cursor::new(first_bytes).chain(input)))
}

/// A buffered stream that knows the position of its next byte.
pub(super) struct Input<'a> {
    reader: BufReader<ShortReadDetector<'a>>,
    /// The line, counted from 1.
    pub(super) line: usize,
    /// The column in characters, counted from 1.
    pub(super) column: usize,
}

impl<'a> Input<'a> {
    pub(super) fn new(reader: impl Read + Send + 'a) -> Self {
        let reader = ShortReadDetector { inner: Box::new(reader), was_short: false };
        Input { reader: BufReader::with_capacity(BUFFER_BYTES, reader), line: 1, column: 1 }
    }

    /// Returns the next byte without consuming it, or `None` at the end of the stream.
    pub(super) fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.reader.fill_buf()?.first().copied())
    }

    /// Consumes the comma or the bracket that [`Self::peek`] has returned.
    pub(super) fn skip_punctuation(&mut self) {
        self.reader.consume(1);
        self.column += 1;
    }

    pub(super) fn skip_whitespace(&mut self) -> io::Result<()> {
        self.take_until(0, |chunk| chunk.iter().position(|byte| !byte.is_ascii_whitespace()))?;
        Ok(())
    }

    /// Consumes bytes until `find_end` returns an offset in the chunk that it is given, or until
    /// the stream ends. Returns the first `max_kept` of those bytes.
    pub(super) fn take_until(
        &mut self,
        max_kept: usize,
        mut find_end: impl FnMut(&[u8]) -> Option<usize>,
    ) -> io::Result<Vec<u8>> {
        let mut kept = Vec::new();
        loop {
            let chunk = self.reader.fill_buf()?;
            let end = find_end(chunk);
            let is_last_chunk = end.is_some() || chunk.is_empty();

            let taken = &chunk[..end.unwrap_or(chunk.len())];
            let room = max_kept - kept.len();
            kept.extend_from_slice(&taken[..taken.len().min(room)]);

            match memchr::memrchr(b'\n', taken) {
                Some(last_newline) => {
                    self.line += memchr::memchr_iter(b'\n', taken).count();
                    self.column = 1 + count_characters(&taken[last_newline + 1..]);
                }
                None => self.column += count_characters(taken),
            }

            let length = taken.len();
            self.reader.consume(length);
            if is_last_chunk {
                return Ok(kept);
            }
        }
    }

    /// Returns the bytes that can be consumed without another read.
    pub(super) fn buffered(&self) -> &[u8] {
        self.reader.buffer()
    }

    /// Returns whether the last read gave less than was asked for. If so, the stream had no more to
    /// give at that moment, and the next read may block.
    pub(super) fn last_read_was_short(&self) -> bool {
        self.reader.get_ref().was_short
    }
}

/// Counts the characters in a piece of UTF-8, which may begin or end in the middle of one.
fn count_characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() {
        return bytes.len();
    }

    // Every byte of a character but the first has the form `10xxxxxx`.
    bytes.iter().filter(|byte| **byte & 0b1100_0000 != 0b1000_0000).count()
}

struct ShortReadDetector<'a> {
    inner: Box<dyn Read + Send + 'a>,
    was_short: bool,
}

impl Read for ShortReadDetector<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.was_short = length < buffer.len();
        Ok(length)
    }
}
