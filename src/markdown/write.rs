//! Text that must stay text in Markdown that we write.

/// `text` on one line, with nothing in it that Markdown would act on.
pub(crate) fn plain(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let mut escaped = String::with_capacity(text.len());
    for (index, &letter) in letters.iter().enumerate() {
        let is_wordy = |at: Option<usize>| {
            at.and_then(|at| letters.get(at)).is_some_and(|c| c.is_alphanumeric())
        };
        let is_inside_word = is_wordy(index.checked_sub(1)) && is_wordy(Some(index + 1));
        match letter {
            '_' if is_inside_word => escaped.push(letter),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '#' | '$' => {
                escaped.extend(['\\', letter]);
            }
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// `text` as inline code. In a table, its `|` must still be escaped.
pub(crate) fn code_span(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let fence = "`".repeat(text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0) + 1);
    let padding =
        if fence.len() > 1 || text.starts_with(' ') && text.ends_with(' ') { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", text.replace(char::is_control, " "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markdown::{Markup, Setting};

    #[test]
    fn text_reads_back_as_it_was() {
        for text in ["^<id>|a$", "a_b __c__ *d* [e](f) &amp;", "`a`` b\\"] {
            for markdown in [plain(text), code_span(text)] {
                assert_eq!(Markup::parse(&markdown, Setting::Passage).lead, text);
            }
        }
    }
}
