//! Working with names: their words, and forms of them that are unique or safe as file names.

mod files;
mod unique;

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};

pub(crate) use files::{FileNames, fingerprint, is_device, page_names, safe_part};
pub(crate) use unique::{Candidate, assign_unique_names, unique};

/// `name` cut at its humps and after its separators. The pieces add up to the name.
pub(crate) fn words(name: &str) -> Vec<&str> {
    let letters: Vec<(usize, char)> = name.char_indices().collect();
    let mut pieces = Vec::new();
    let mut start = 0;
    for (index, pair) in letters.windows(2).enumerate() {
        let [(_, before), (at, letter)] = [pair[0], pair[1]];
        let lower_follows = letters.get(index + 2).is_some_and(|(_, next)| next.is_lowercase());
        let is_hump = letter.is_uppercase() && (!before.is_uppercase() || lower_follows);
        if letter.is_alphanumeric() && (is_hump || !before.is_alphanumeric()) {
            pieces.push(&name[start..at]);
            start = at;
        }
    }
    pieces.push(&name[start..]);
    pieces
}

/// Whether it is an accent, a vowel sign or the like, which belongs to the letter before it.
pub(crate) fn is_combining_mark(letter: char) -> bool {
    static MARKS: LazyLock<Vec<ClassUnicodeRange>> = LazyLock::new(|| {
        match regex_syntax::parse(r"\p{M}").expect("a constant pattern").into_kind() {
            HirKind::Class(Class::Unicode(class)) => class.ranges().to_vec(),
            _ => Vec::new(),
        }
    });
    let found = || MARKS.get(MARKS.partition_point(|range| range.end() < letter));
    letter >= '\u{300}' && found().is_some_and(|range| range.start() <= letter)
}

/// `text` on one line, with a symbol for each character that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let symbol = |letter: char| match letter {
        '\0'..='\x1f' => {
            char::from_u32(0x2400 + u32::from(letter)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(symbol).collect()
}

/// `count` and `noun`, in the plural unless there is one.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_at_humps_and_separators() {
        assert_eq!(words("HTTPRequest2Sent"), ["HTTP", "Request2", "Sent"]);
        assert_eq!(words("order.placed_v1"), ["order.", "placed_", "v1"]);
        assert_eq!(words("FLOW_CONTEXT"), ["FLOW_", "CONTEXT"]);
    }
}
