//! This file reads YAML with libyaml-safer, a streaming parser that reports positions.
//!
//! Values come from serde_yaml, which has no positions. This second parser has two bugs, which are
//! worked around here:
//!
//! - Unless it is told the encoding, it takes a first letter such as `Ａ` for a broken byte order
//!   mark.
//! - It panics on some valid YAML. See [`safe_input`].

use std::io::Cursor;

use libyaml_safer::{Encoding, Event, Parser, Scanner, Token};

/// Returns the parser's events for `text`, up to the first syntax error.
pub(super) fn yaml_events(text: &str) -> impl Iterator<Item = Event> {
    let mut parser = Parser::new();
    parser.set_encoding(Encoding::Utf8);
    parser.set_input(safe_input(text));
    parser.map_while(Result::ok)
}

/// Returns the tokens of `text`, up to the first syntax error.
pub(super) fn yaml_tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut scanner = Scanner::new();
    scanner.set_encoding(Encoding::Utf8);
    scanner.set_input(safe_input(text));
    scanner.map_while(Result::ok)
}

/// Returns `key` as the events have it. That differs from `key` if it looks like a tag before a
/// comma, as `!a,b` does.
pub(super) fn key_in_events(key: &str) -> String {
    let mut bytes = key.as_bytes().to_vec();
    mask_tags_before_commas(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Returns a text that has the same offsets as `text`, and on which the parser does not panic.
///
/// It panics on a block scalar that ends the input without a line break, and on a tag that a comma
/// follows, as in `[!!str,b]`.
fn safe_input(text: &str) -> Cursor<Vec<u8>> {
    let mut bytes = [text.as_bytes(), b"\n"].concat();
    mask_tags_before_commas(&mut bytes);
    Cursor::new(bytes)
}

/// Turns each tag that a comma follows into a plain word, by putting `_` for its `!`.
///
/// Such a tag stands for an empty value, so the word is a node at the same position. Quoted text
/// that looks like such a tag is changed too.
fn mask_tags_before_commas(text: &mut [u8]) {
    if memchr::memchr(b'!', text).is_none() {
        return;
    }

    for word in text.split_mut(u8::is_ascii_whitespace) {
        if is_verbatim_tag(word) {
            continue;
        }
        let Some(last_comma) = word.iter().rposition(|byte| *byte == b',') else { continue };

        // A `!` after a letter or a digit does not begin a tag.
        let mut follows_alphanumeric = false;
        for byte in &mut word[..last_comma] {
            if *byte == b'!' && !follows_alphanumeric {
                *byte = b'_';
            }
            follows_alphanumeric = byte.is_ascii_alphanumeric();
        }
    }
}

/// Returns whether `word` is one tag such as `!<tag:yaml.org,2002:map>`, whose commas are a part of
/// it.
fn is_verbatim_tag(word: &[u8]) -> bool {
    word.starts_with(b"!<") && word.iter().position(|byte| *byte == b'>') == Some(word.len() - 1)
}
