//! This file splits identifiers, such as `OrderPlaced` and `order_placed`, into their words.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};

/// Splits `name` where its case changes and after its separators.
///
/// No character is dropped, so the words add up to the name. For example, `order.placedAt` gives
/// `order.`, `placed` and `At`.
pub(crate) fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut word_start = 0;
    let mut previous = None;

    let mut characters = name.char_indices().peekable();
    while let Some((offset, current)) = characters.next() {
        let next = characters.peek().map(|(_, next)| *next);
        if previous.is_some_and(|previous| starts_word(previous, current, next)) {
            words.push(&name[word_start..offset]);
            word_start = offset;
        }
        previous = Some(current);
    }

    words.push(&name[word_start..]);
    words
}

/// Returns whether `current` is the first character of a word, given its neighbours.
fn starts_word(previous: char, current: char, next: Option<char>) -> bool {
    if !current.is_alphanumeric() {
        return false;
    }
    if !previous.is_alphanumeric() {
        return true;
    }

    // The last capital of a run belongs to the next word, as the `R` of `HTTPRequest` does.
    current.is_uppercase() && (!previous.is_uppercase() || next.is_some_and(char::is_lowercase))
}

/// Returns `name` as one word, so that `Third_Party` gives `thirdparty`.
pub(crate) fn without_separators(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}

/// Returns whether `character` is a mark that belongs to the letter before it, such as an accent
/// or a vowel sign.
pub(crate) fn is_combining_mark(character: char) -> bool {
    const FIRST_MARK: char = '\u{300}';
    static MARKS: LazyLock<Vec<ClassUnicodeRange>> = LazyLock::new(combining_mark_ranges);

    // Most names are ASCII, and never need the table.
    if character < FIRST_MARK {
        return false;
    }

    let index = MARKS.partition_point(|range| range.end() < character);
    MARKS.get(index).is_some_and(|range| range.start() <= character)
}

/// Returns the sorted ranges of Unicode's category "Mark". The standard library has no table of
/// them, but the parser of regular expressions does.
fn combining_mark_ranges() -> Vec<ClassUnicodeRange> {
    match regex_syntax::parse(r"\p{M}").expect("a constant pattern").into_kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().to_vec(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_at_changes_of_case_and_after_separators() {
        assert_eq!(words("HTTPRequest2Sent"), ["HTTP", "Request2", "Sent"]);
        assert_eq!(words("order.placed_v1"), ["order.", "placed_", "v1"]);
        assert_eq!(words("FLOW_CONTEXT"), ["FLOW_", "CONTEXT"]);
    }
}
