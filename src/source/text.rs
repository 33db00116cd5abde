//! Bytes to text: encodings and line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::SourcePath;
use crate::finding::{Code, Finding, Position};

/// A decoded file: no byte-order mark, and `\n` for every line end.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) path: SourcePath,
    pub(crate) content: String,
}

impl Text {
    pub(crate) fn decode(path: SourcePath, bytes: &[u8]) -> Result<Text, Finding> {
        let refuse = |message: &str| {
            Finding::new(Code::Encoding, message).in_file(&path).help("save the file as UTF-8")
        };
        if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
            return Err(refuse("this file is UTF-32 text"));
        }
        let content = match utf16_encoding(bytes) {
            Some(encoding) => match encoding.decode_with_bom_removal(bytes) {
                (content, false) => content.into_owned(),
                (_, true) => return Err(refuse("this file is damaged UTF-16 text")),
            },
            None => match std::str::from_utf8(bytes) {
                Ok(content) => content.trim_start_matches('\u{FEFF}').to_owned(),
                Err(error) => {
                    let at = error.valid_up_to();
                    let position = Position::new(&String::from_utf8_lossy(bytes), at, 3);
                    return Err(not_utf8(bytes[at]).in_file(&path).at(position));
                }
            },
        };
        let content = match content.contains('\r') {
            true => content.replace("\r\n", "\n").replace('\r', "\n"),
            false => content,
        };
        Ok(Text { path, content })
    }

    /// Places `finding` at `length` bytes from `offset`.
    pub(crate) fn mark(&self, offset: usize, length: usize, finding: Finding) -> Finding {
        finding.in_file(&self.path).at(Position::new(&self.content, offset, length))
    }
}

/// UTF-16 shows by its byte-order mark or, without one, by the zero half of an ASCII character.
pub(crate) fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub(super) fn not_utf8(byte: u8) -> Finding {
    let message = format!(
        "byte 0x{byte:02X} is not UTF-8; the file may be in Windows-1252 or another legacy encoding"
    );
    Finding::new(Code::Encoding, message).help("save the file as UTF-8")
}

/// `text` in the encoding of `original`, with its byte-order mark and its line ends.
pub(crate) fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let encoding = utf16_encoding(original).unwrap_or(encoding_rs::UTF_8);
    let (before, _) = encoding.decode_without_bom_handling(original);
    let mark = if before.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" };
    let text =
        mark.to_owned() + &text.replace('\n', if before.contains("\r\n") { "\r\n" } else { "\n" });
    match encoding {
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into_bytes(),
    }
}
