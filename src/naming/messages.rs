//! This file formats names and counts for the messages that the program prints.

/// Unicode has a visible symbol for each ASCII control character, in order from this code point.
const CONTROL_PICTURES: u32 = 0x2400;

/// Returns `text` on one line, with a visible symbol in place of each control character.
///
/// Text from an input file could otherwise send escape sequences to the user's terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(printable_character).collect()
}

fn printable_character(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Returns a count with its noun, as in `1 file` and `2 files`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural_ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural_ending}")
}
