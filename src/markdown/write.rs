//! Escapes text for the Markdown that we write, so that the text is never read as markup.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// Returns `text` on one line, with a backslash before each character that Markdown would act on.
pub(crate) fn plain(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut escaped = String::with_capacity(text.len());
    for (index, &character) in characters.iter().enumerate() {
        match character {
            // An underscore inside a word, as in `order_id`, never marks emphasis.
            '_' if is_inside_word(&characters, index) => escaped.push(character),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '#' | '$' => {
                escaped.extend(['\\', character]);
            }
            '-' | '+' | '.' | ')' if would_begin_a_block(&characters, index) => {
                escaped.extend(['\\', character]);
            }
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Returns whether there is a letter or a digit on both sides of the character at `index`.
fn is_inside_word(characters: &[char], index: usize) -> bool {
    let before = characters[..index].last();
    let after = characters.get(index + 1);
    before.is_some_and(|c| c.is_alphanumeric()) && after.is_some_and(|c| c.is_alphanumeric())
}

/// Returns whether the character at `index` would make a list item or a rule of the text, at the
/// start of a line. Examples are the marks in `- a`, `12. a` and `---`.
fn would_begin_a_block(characters: &[char], index: usize) -> bool {
    let before = &characters[..index];
    let after = characters.get(index + 1);
    let ends_the_mark = after.is_none_or(|next| next.is_whitespace());

    match characters[index] {
        '-' | '+' => before.is_empty() && (ends_the_mark || after == Some(&'-')),
        _ => !before.is_empty() && ends_the_mark && before.iter().all(char::is_ascii_digit),
    }
}

/// Returns `text` as inline code. In a table, the caller must still escape each `|`.
pub(crate) fn code_span(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }

    // The fence must be longer than any run of backticks in the text.
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);

    // Markdown strips one space from each end if both ends have one. So padding keeps a backtick
    // away from the fence, and protects the text's own spaces.
    let has_spaces_around = text.starts_with(' ') && text.ends_with(' ');
    let padding = if longest_run > 0 || has_spaces_around { " " } else { "" };

    let code = text.replace(char::is_control, " ");
    format!("{fence}{padding}{code}{padding}{fence}")
}

/// Percent-encodes a path or an anchor, so that it can stand between the parentheses of a link.
pub(crate) fn encode_url(path: &str) -> String {
    const UNSAFE: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    utf8_percent_encode(path, UNSAFE).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markdown::{Markup, Placement};

    #[test]
    fn text_reads_back_as_it_was() {
        for text in ["^<id>|a$", "a_b __c__ *d* [e](f) &amp;", "`a`` b\\", "- a", "---", "12. a"] {
            for markdown in [plain(text), code_span(text)] {
                assert_eq!(Markup::parse(&markdown, Placement::Passage).first_paragraph, text);
            }
        }
    }
}
