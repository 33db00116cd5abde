//! This file decodes the bytes of a file into text, and encodes edited text in the same way again.
//!
//! UTF-8 and UTF-16 are accepted, with or without a byte order mark, and with any line endings.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::path::SourcePath;
use crate::finding::{Code, Finding, Position};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The decoded content of a file.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) path: SourcePath,
    /// The content has no byte order mark, and every line ending in it is `\n`.
    pub(crate) content: String,
}

impl Text {
    /// Decodes `bytes`, which were read from `path`.
    pub(crate) fn decode(path: SourcePath, bytes: &[u8]) -> Result<Text, Finding> {
        let mut content = decode_bytes(bytes).map_err(|finding| finding.in_file(&path))?;
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Text { path, content })
    }

    /// Makes `finding` point at the `length` bytes that begin at `offset` in this text.
    pub(crate) fn mark(&self, offset: usize, length: usize, finding: Finding) -> Finding {
        finding.in_file(&self.path).at(Position::new(&self.content, offset, length))
    }
}

fn decode_bytes(bytes: &[u8]) -> Result<String, Finding> {
    // This comes first, because one of the byte order marks of UTF-32 begins like that of UTF-16.
    if utf32_byte_order(bytes).is_some() {
        return Err(wrong_encoding("this file is UTF-32 text"));
    }

    if let Some(encoding) = utf16_encoding(bytes) {
        let (content, had_errors) = encoding.decode_with_bom_removal(bytes);
        if had_errors {
            return Err(wrong_encoding("this file is damaged UTF-16 text"));
        }
        return Ok(content.into_owned());
    }

    match str::from_utf8(bytes) {
        Ok(content) => Ok(content.trim_start_matches(BYTE_ORDER_MARK).to_owned()),
        Err(error) => {
            let (finding, position) = invalid_utf8(bytes, error.valid_up_to());
            Err(finding.at(position))
        }
    }
}

/// Decodes `bytes` whatever their encoding is, which is enough to tell what kind of file they are.
/// Each character that cannot be decoded is replaced.
pub(super) fn decode_lossily(bytes: &[u8]) -> String {
    let Some(number_from) = utf32_byte_order(bytes) else {
        let encoding = utf16_encoding(bytes).unwrap_or(UTF_8);
        let (text, _had_errors) = encoding.decode_with_bom_removal(bytes);
        return text.into_owned();
    };

    let (units, _incomplete) = bytes.as_chunks();
    let characters = units
        .iter()
        .map(|unit| char::from_u32(number_from(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER));
    characters.skip_while(|character| *character == BYTE_ORDER_MARK).collect()
}

/// Returns the function that reads one character's number, if a file that begins with `head` is in
/// UTF-32. That shows by a byte order mark, or by the three zero bytes of an ASCII character.
fn utf32_byte_order(head: &[u8]) -> Option<fn([u8; 4]) -> u32> {
    match head {
        [0xFF, 0xFE, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=127, ..] => Some(u32::from_be_bytes),
        _ => None,
    }
}

/// Returns the kind of UTF-16 that a file which begins with `head` is in, if it is in either.
///
/// UTF-16 shows by its byte order mark or, without one, by the zero byte of an ASCII character.
pub(super) fn utf16_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Returns the finding for the byte at `offset`, which is not UTF-8, and its position in `bytes`.
pub(super) fn invalid_utf8(bytes: &[u8], offset: usize) -> (Finding, Position) {
    let byte = bytes[offset];
    let finding = wrong_encoding(&format!(
        "byte 0x{byte:02X} is not UTF-8; the file may be in Windows-1252 or another legacy encoding"
    ));

    // The excerpt shows the replacement character in place of the byte.
    let length = char::REPLACEMENT_CHARACTER.len_utf8();
    (finding, Position::new(&String::from_utf8_lossy(bytes), offset, length))
}

fn wrong_encoding(message: &str) -> Finding {
    Finding::new(Code::Encoding, message).help("save the file as UTF-8")
}

/// Encodes `text` with the encoding, the byte order mark and the line endings of `original`.
pub(crate) fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let encoding = utf16_encoding(original).unwrap_or(UTF_8);
    let (original_text, _had_errors) = encoding.decode_without_bom_handling(original);

    let line_ending = if original_text.contains("\r\n") { "\r\n" } else { "\n" };
    let mut text = text.replace('\n', line_ending);
    if original_text.starts_with(BYTE_ORDER_MARK) {
        text.insert(0, BYTE_ORDER_MARK);
    }

    // `encoding_rs` can decode UTF-16, but cannot encode it.
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        text.into_bytes()
    }
}
