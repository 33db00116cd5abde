//! Text that must stay text in Markdown that we write.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::Markup;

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

/// A path or an anchor as it must be written between the brackets of a link.
pub(crate) fn encode_url(path: &str) -> String {
    const UNSAFE: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    utf8_percent_encode(path, UNSAFE).to_string()
}

/// `text`, which `markup` was parsed from, fit to be a part of another Markdown file: each link
/// leads where `url` says for its reference or is only text, and no HTML can do harm or hide what
/// comes after it.
pub(crate) fn relink(text: &str, markup: &Markup, url: impl Fn(usize) -> Option<String>) -> String {
    let decoded = |url: &str| percent_decode_str(url).decode_utf8_lossy().into_owned();
    let target = |written: &str| {
        markup
            .references
            .iter()
            .position(|one| decoded(&one.url) == decoded(written))
            .and_then(&url)
    };
    let (mut edits, mut open_links) = (Vec::new(), Vec::new());
    // The end of the last thing inside the link that is being read.
    let mut label_end = 0;
    let mut unclosed = "";
    for (event, range) in Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                let opening = text[range.clone()]
                    .find('[')
                    .filter(|at| *at < 2)
                    .map(|at| range.start..range.start + at + 1);
                label_end = opening.as_ref().map_or(range.start, |opening| opening.end);
                open_links.push((opening, target(&dest_url)));
                continue;
            }
            Event::End(TagEnd::Link | TagEnd::Image) => match open_links.pop() {
                Some((Some(_), Some(url))) => {
                    edits.push((label_end..range.end, format!("]({url})")))
                }
                Some((Some(opening), None)) => {
                    edits.extend([(opening, String::new()), (label_end..range.end, String::new())])
                }
                Some((None, None)) => edits.push((range.clone(), plain(&text[range.clone()]))),
                _ => {}
            },
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                edits.push((range.clone(), super::sanitize::for_markdown(&text[range.clone()])))
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)))
                if text[range.end..].trim().is_empty() =>
            {
                let block = text[range.clone()].trim();
                let fence = &block[..block.len() - block.trim_start_matches(['`', '~']).len()];
                unclosed =
                    if block.len() > fence.len() && block.ends_with(fence) { "" } else { fence };
            }
            _ => {}
        }
        label_end = range.end;
    }
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    let mut relinked = text.to_owned();
    edits.into_iter().for_each(|(range, new)| relinked.replace_range(range, &new));
    if unclosed.is_empty() { relinked } else { format!("{relinked}\n{unclosed}") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markdown::Setting;

    #[test]
    fn relinking_keeps_the_words_and_disarms_the_rest() {
        let text = "[*a*](old 't') [b](gone) ![c][r] <script>x</script> <b onclick=x>d</b><br>\n\n[r]: old\n\n```\n<open>";
        let markup = Markup::parse(text, Setting::Passage);
        assert_eq!(
            relink(text, &markup, |index| (markup.references[index].url == "old")
                .then(|| "new".to_owned())),
            "[*a*](new) b ![c](new) &lt;script>x&lt;/script> &lt;b onclick=x>d</b><br>\n\n[r]: old\n\n```\n<open>\n```"
        );
    }

    #[test]
    fn text_reads_back_as_it_was() {
        for text in ["^<id>|a$", "a_b __c__ *d* [e](f) &amp;", "`a`` b\\"] {
            for markdown in [plain(text), code_span(text)] {
                assert_eq!(Markup::parse(&markdown, Setting::Passage).lead, text);
            }
        }
    }
}
