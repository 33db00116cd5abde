//! The events and the tokens of a YAML text, with their positions.
//!
//! The encoding is stated, since the parser would take a first letter such as `Ａ` for a broken byte order mark.

use std::io::Cursor;

use libyaml_safer::{Encoding, Event, Parser, Scanner, Token};

/// The events up to the first fault.
pub(super) fn yaml_events(text: &str) -> impl Iterator<Item = Event> {
    let mut parser = Parser::new();
    parser.set_encoding(Encoding::Utf8);
    parser.set_input(harmless(text));
    parser.map_while(Result::ok)
}

/// The tokens up to the first fault.
pub(super) fn yaml_tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut scanner = Scanner::new();
    scanner.set_encoding(Encoding::Utf8);
    scanner.set_input(harmless(text));
    scanner.map_while(Result::ok)
}

/// The parser panics on a block of text that ends the input without a line break, and on a tag that
/// a comma follows. So it is given a text that has neither, and the same offsets.
fn harmless(text: &str) -> Cursor<Vec<u8>> {
    let mut bytes = [text.as_bytes(), b"\n"].concat();
    blank_tags_before_commas(&mut bytes);
    Cursor::new(bytes)
}

/// Such a tag stands for an empty value. With `_` for its `!`, it is a word in the same place. Text in quotes that
/// looks like one is changed too, so a key is to be sought as `as_read` has it.
fn blank_tags_before_commas(text: &mut [u8]) {
    if memchr::memchr(b'!', text).is_none() {
        return;
    }
    for word in text.split_mut(u8::is_ascii_whitespace) {
        let Some(comma) = last_comma(word) else { continue };
        let mut follows_a_letter = false;
        for byte in &mut word[..comma] {
            if *byte == b'!' && !follows_a_letter {
                *byte = b'_';
            }
            follows_a_letter = byte.is_ascii_alphanumeric();
        }
    }
}

/// The commas of a word that is one tag in full, such as `!<tag:yaml.org,2002:map>`, are a part of it.
fn last_comma(word: &[u8]) -> Option<usize> {
    let end_of_tag = word.iter().position(|byte| *byte == b'>');
    let is_one_tag = word.starts_with(b"!<") && end_of_tag == Some(word.len() - 1);
    if is_one_tag { None } else { word.iter().rposition(|byte| *byte == b',') }
}

/// What the events have for a scalar that is `text`.
pub(super) fn as_read(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    blank_tags_before_commas(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
