//! Prepares an author's Markdown to be pasted into a Markdown file that we write.
//!
//! Its links get URLs that work from that file, and its unsafe HTML is escaped. The text is edited
//! in place rather than rendered again, so all else stays as it was written.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{Markup, plain, sanitize};

/// Returns `text` with new URLs in its links, with unsafe HTML escaped, and with a closing fence
/// after a code block that lacks one and would swallow the rest of the file.
///
/// `markup` must have been parsed from `text`. `new_url` is given an index into its references. If
/// it returns `None`, the link is replaced with its label.
pub(crate) fn relink(
    text: &str,
    markup: &Markup,
    new_url: impl Fn(usize) -> Option<String>,
) -> String {
    let mut edits = Vec::new();
    let mut open_links = Vec::new();
    // Inside a link, this is where the part of its label that has been read so far ends.
    let mut label_end = 0;
    let mut missing_fence = None;

    for (event, range) in Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                let bracket = opening_bracket(text, &range);
                label_end = bracket.as_ref().map_or(range.start, |bracket| bracket.end);

                let url = reference_index(markup, &dest_url).and_then(&new_url);
                open_links.push(Link { range, bracket, url });
                continue;
            }
            Event::End(TagEnd::Link | TagEnd::Image) => {
                if let Some(link) = open_links.pop() {
                    link.add_edits(text, label_end, &mut edits);
                }
            }
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                let replacement = sanitize::escape_for_markdown(&text[range.clone()]);
                edits.push(Edit { range: range.clone(), replacement });
            }
            // Only a code block at the very end can lack its closing fence.
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)))
                if text[range.end..].trim().is_empty() =>
            {
                missing_fence = unclosed_fence(text[range.clone()].trim());
            }
            _ => {}
        }
        label_end = range.end;
    }

    let mut relinked = apply(edits, text);
    if let Some(fence) = missing_fence {
        relinked.extend(["\n", fence]);
    }
    relinked
}

/// A replacement for some bytes of the text.
struct Edit {
    range: Range<usize>,
    replacement: String,
}

/// A link or an image in the text.
struct Link {
    range: Range<usize>,
    /// This is where its `[` or `![` is. An autolink, such as `<https://example.com>`, has none.
    bracket: Option<Range<usize>>,
    /// This is where it should lead, if anywhere.
    url: Option<String>,
}

impl Link {
    /// Adds the edits that make this link lead to its new URL, or turn it into text.
    fn add_edits(self, text: &str, label_end: usize, edits: &mut Vec<Edit>) {
        let after_label = label_end..self.range.end;
        match (self.bracket, self.url) {
            (Some(_), Some(url)) => {
                edits.push(Edit { range: after_label, replacement: format!("]({url})") });
            }
            (Some(bracket), None) => {
                edits.push(Edit { range: bracket, replacement: String::new() });
                edits.push(Edit { range: after_label, replacement: String::new() });
            }
            // An autolink is absolute, so it needs no new URL.
            (None, Some(_)) => {}
            (None, None) => {
                let replacement = plain(&text[self.range.clone()]);
                edits.push(Edit { range: self.range, replacement });
            }
        }
    }
}

/// Returns the range of the `[` or `![` that the link at `link` begins with.
fn opening_bracket(text: &str, link: &Range<usize>) -> Option<Range<usize>> {
    match text[link.clone()].find('[')? {
        offset @ (0 | 1) => Some(link.start..link.start + offset + 1),
        _ => None,
    }
}

/// Returns the index of the reference with this URL. The URLs in `markup` were read from HTML,
/// where more characters are percent-encoded, so both are decoded first.
fn reference_index(markup: &Markup, url: &str) -> Option<usize> {
    let wanted = decode(url);
    markup.references.iter().position(|reference| decode(&reference.url) == wanted)
}

fn decode(url: &str) -> Cow<'_, str> {
    percent_decode_str(url).decode_utf8_lossy()
}

/// Returns the fence that opens a code block, if the block does not also end with it.
fn unclosed_fence(block: &str) -> Option<&str> {
    let after_fence = block.trim_start_matches(['`', '~']);
    let fence = &block[..block.len() - after_fence.len()];

    let is_closed = !after_fence.is_empty() && block.ends_with(fence);
    if is_closed || fence.is_empty() { None } else { Some(fence) }
}

fn apply(mut edits: Vec<Edit>, text: &str) -> String {
    // The last edit is made first, so that the ranges of the others stay right.
    edits.sort_by_key(|edit| Reverse(edit.range.start));

    let mut edited = text.to_owned();
    for edit in edits {
        edited.replace_range(edit.range, &edit.replacement);
    }
    edited
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markdown::Placement;

    #[test]
    fn relinking_keeps_the_words_and_disarms_the_rest() {
        let text = "[*a*](old 't') [b](gone) ![c][r] <script>x</script> <b onclick=x>d</b><br>\n\n[r]: old\n\n```\n<open>";
        let markup = Markup::parse(text, Placement::Passage);

        let relinked = relink(text, &markup, |index| match markup.references[index].url.as_str() {
            "old" => Some("new".to_owned()),
            _ => None,
        });

        assert_eq!(
            relinked,
            "[*a*](new) b ![c](new) &lt;script>x&lt;/script> &lt;b onclick=x>d</b><br>\n\n[r]: old\n\n```\n<open>\n```"
        );
    }
}
