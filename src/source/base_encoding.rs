//! Writes bytes as text and reads them back, in the encodings of RFC 4648, such as base64.

const PADDING: char = '=';

/// One encoding of bytes as text.
#[derive(Clone, Copy)]
pub(crate) struct BaseEncoding {
    /// Each character stands for its index. The length is a power of two.
    alphabet: &'static [u8],
    /// The text is padded to a multiple of this many characters.
    block_length: usize,
}

impl BaseEncoding {
    pub(crate) const BASE64: BaseEncoding = BaseEncoding {
        alphabet: b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
        block_length: 4,
    };
    const BASE64_URL: BaseEncoding = BaseEncoding {
        alphabet: b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
        block_length: 4,
    };
    const BASE32: BaseEncoding =
        BaseEncoding { alphabet: b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", block_length: 8 };
    const BASE32_HEX: BaseEncoding =
        BaseEncoding { alphabet: b"0123456789ABCDEFGHIJKLMNOPQRSTUV", block_length: 8 };
    const BASE16: BaseEncoding = BaseEncoding { alphabet: b"0123456789ABCDEF", block_length: 2 };

    /// Returns the encoding that a `contentEncoding` names, in any letter case.
    pub(crate) fn named(name: &str) -> Option<BaseEncoding> {
        match name.to_ascii_lowercase().as_str() {
            "base64" => Some(Self::BASE64),
            "base64url" => Some(Self::BASE64_URL),
            "base32" => Some(Self::BASE32),
            "base32hex" => Some(Self::BASE32_HEX),
            "base16" | "hex" => Some(Self::BASE16),
            _ => None,
        }
    }

    pub(crate) fn encode(self, bytes: &[u8]) -> String {
        let width = self.bits_per_character();
        let mut text = String::new();
        let mut pending = PendingBits::default();

        for &byte in bytes {
            pending.push(usize::from(byte), 8);
            while pending.count >= width {
                text.push(char::from(self.alphabet[pending.take(width)]));
            }
        }
        if pending.count > 0 {
            pending.push(0, width - pending.count);
            text.push(char::from(self.alphabet[pending.take(width)]));
        }

        while !text.len().is_multiple_of(self.block_length) {
            text.push(PADDING);
        }
        text
    }

    /// Returns `None` if `text` has a character that is not in the alphabet, or the wrong padding.
    pub(crate) fn decode(self, text: &str) -> Option<Vec<u8>> {
        let digits = text.trim_end_matches(PADDING);
        if text.len() != digits.len().next_multiple_of(self.block_length) {
            return None;
        }

        let width = self.bits_per_character();
        let mut bytes = Vec::with_capacity(digits.len() * width / 8);
        let mut pending = PendingBits::default();
        for digit in digits.bytes() {
            pending.push(memchr::memchr(digit, self.alphabet)?, width);
            if pending.count >= 8 {
                bytes.push(pending.take(8) as u8);
            }
        }

        // A whole character that is left over belongs to no byte.
        if pending.count < width { Some(bytes) } else { None }
    }

    /// Returns how many bytes fit in a text of `length` characters.
    pub(crate) fn capacity(self, length: usize) -> usize {
        length / self.block_length * (self.block_length * self.bits_per_character() / 8)
    }

    fn bits_per_character(self) -> usize {
        self.alphabet.len().ilog2() as usize
    }
}

/// The bits that have been read and not yet written, with the oldest as the highest.
#[derive(Default)]
struct PendingBits {
    bits: usize,
    count: usize,
}

impl PendingBits {
    fn push(&mut self, bits: usize, count: usize) {
        self.bits = (self.bits << count) | bits;
        self.count += count;
    }

    fn take(&mut self, count: usize) -> usize {
        self.count -= count;
        let taken = self.bits >> self.count;
        self.bits &= (1 << self.count) - 1;
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::BaseEncoding;

    #[test]
    fn the_test_vectors_of_the_rfc_hold_both_ways() {
        for (name, plain, encoded) in [
            ("base64", "", ""),
            ("base64", "f", "Zg=="),
            ("base64", "fo", "Zm8="),
            ("BASE64", "foobar", "Zm9vYmFy"),
            ("base32", "foob", "MZXW6YQ="),
            ("base32hex", "fo", "CPNG===="),
            ("base16", "foo", "666F6F"),
        ] {
            let encoding = BaseEncoding::named(name).unwrap();
            assert_eq!(encoding.encode(plain.as_bytes()), encoded);
            assert_eq!(encoding.decode(encoded).unwrap(), plain.as_bytes());
        }
    }

    #[test]
    fn wrong_characters_and_wrong_padding_are_refused() {
        for text in ["Zg", "Zg=", "Z===", "====", "Zg==Zg==", "Zm9v\n", "-_-_", "éé"] {
            assert_eq!(BaseEncoding::BASE64.decode(text), None, "{text}");
        }
    }
}
