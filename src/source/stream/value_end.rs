//! This file finds where a JSON value ends, from its brackets and quotes alone.
//!
//! That is much quicker than parsing, and it also gives an answer for a malformed value.

/// This scans one value, which may arrive in several chunks.
#[derive(Default)]
pub(super) struct ValueEndFinder {
    /// The number of brackets that are open.
    depth: usize,
    in_string: bool,
    /// Whether the last byte was a backslash that escapes the next one.
    is_escaped: bool,
    has_started: bool,
}

impl ValueEndFinder {
    /// Scans the next chunk. Returns how many of its bytes belong to the value, if that ends in it.
    pub(super) fn find_in(&mut self, chunk: &[u8]) -> Option<usize> {
        for (index, &byte) in chunk.iter().enumerate() {
            let is_first_byte = !self.has_started;
            self.has_started = true;

            if self.in_string {
                // A string cannot span lines. Ending it there limits the harm of a missing quote.
                let ends_string = byte == b'\n' || (byte == b'"' && !self.is_escaped);
                self.in_string = !ends_string;
                self.is_escaped = byte == b'\\' && !self.is_escaped;
                continue;
            }

            match byte {
                b'"' => self.in_string = true,
                b'{' | b'[' => self.depth += 1,
                // A scalar ends before a separator. It takes at least one byte, even a stray
                // separator, so that the stream always moves on.
                b',' | b']' | b'}' | b'\n' if self.depth == 0 && !is_first_byte => {
                    return Some(index);
                }
                // An object or an array ends with its closing bracket.
                b'}' | b']' if self.depth == 1 => return Some(index + 1),
                b'}' | b']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        None
    }
}
