//! Markdown to safe HTML, with holes where its links and images go.
//!
//! A text is parsed once. Its references are resolved by whoever knows the project, and filled in
//! for each page that shows it.

mod events;
mod footnotes;
mod highlight;
mod mermaid;
mod pieces;
mod sanitize;
mod text;
mod title;
mod write;

use std::fmt::Write;

use crate::naming::is_combining_mark;
pub(crate) use highlight::highlight_json;
pub(crate) use title::opening_heading;
pub(crate) use write::{code_span, encode_url, plain, relink};

/// Where a text is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// Inside a page, perhaps more than once: it gets no anchors, and only minor headings.
    Passage,
    /// As a page of its own.
    Page,
}

#[derive(Debug, Default)]
pub(crate) struct Markup {
    pieces: Vec<pieces::Piece>,
    pub(crate) references: Vec<Reference>,
    pub(crate) headings: Vec<Heading>,
    pub(crate) anchors: Vec<String>,
    /// The first paragraph, as plain text.
    pub(crate) lead: String,
    /// The one that its front matter gives.
    pub(crate) title: Option<String>,
    /// For each Mermaid block that is left as source: one of its lines, and why.
    pub(crate) undrawn: Vec<(String, String)>,
}

/// The target of a link or an image, as it is written.
#[derive(Debug)]
pub(crate) struct Reference {
    pub(crate) url: String,
    pub(crate) is_image: bool,
}

#[derive(Debug)]
pub(crate) struct Heading {
    pub(crate) level: usize,
    pub(crate) text: String,
    pub(crate) anchor: String,
}

/// What to put where a reference stood.
pub(crate) enum Filling {
    /// Something in the site.
    Local(String),
    /// Something on another host. An image there becomes a link, as pages load nothing remote.
    Remote(String),
    /// Only its text.
    Text,
}

impl Markup {
    pub(crate) fn parse(text: &str, setting: Setting) -> Markup {
        let rendered = events::render(text, setting);
        let html = match rendered.has_raw_html {
            true => sanitize::clean(&rendered.html, setting),
            false => rendered.html,
        };
        let mut markup = Markup {
            headings: rendered.headings,
            lead: rendered.lead,
            title: rendered.title,
            undrawn: rendered.undrawn,
            ..Markup::default()
        };
        pieces::cut(&html, &rendered.diagrams, &mut markup);
        markup
    }

    /// One paragraph that says exactly `text`.
    pub(crate) fn plain(text: &str) -> Markup {
        let pieces = vec![pieces::Piece::Html(format!("<p>{}</p>", escape(text)))];
        Markup { pieces, lead: text.to_owned(), ..Markup::default() }
    }

    /// The HTML, with `fill` giving the target of each reference by its index.
    pub(crate) fn html(&self, fill: impl Fn(usize) -> Filling) -> String {
        pieces::join(&self.pieces, fill)
    }

    /// The first sentence, as plain text.
    pub(crate) fn summary(&self) -> String {
        const LONGEST: usize = 260;
        let lead = self.lead.as_str();
        let end = lead.match_indices(['.', '!', '?']).map(|(at, _)| at + 1).find(|&end| {
            let abbreviated =
                ["e.g.", "i.e.", "vs.", "cf."].iter().any(|a| lead[..end].ends_with(a));
            let next = lead[end..].strip_prefix(' ').and_then(|rest| rest.chars().next());
            !abbreviated && next.is_some_and(|next| !next.is_lowercase())
        });
        let sentence = &lead[..end.unwrap_or(lead.len())];
        if sentence.len() <= LONGEST {
            return sentence.to_owned();
        }
        let cut = &sentence[..sentence.floor_char_boundary(LONGEST)];
        format!("{}…", cut.rsplit_once(' ').map_or(cut, |(words, _)| words))
    }
}

/// `text` as it must be written in HTML or XML, in an element or in a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let is_plain = |byte| matches!(byte, b' '..=b'~') && !b"&<>\"'".contains(&byte);
    if text.bytes().all(is_plain) {
        return text.to_owned();
    }
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' | '\'' => drop(write!(escaped, "&#{};", u32::from(letter))),
            // XML has no way to write these.
            '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push('\u{fffd}');
            }
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// The anchor that GitHub gives a heading.
pub(crate) fn heading_anchor(text: &str) -> String {
    let is_kept = |letter: &char| {
        letter.is_alphanumeric() || is_combining_mark(*letter) || matches!(letter, ' ' | '-' | '_')
    };
    let kept = text.trim().chars().filter(is_kept);
    kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(text: &str) -> String {
        let markup = Markup::parse(text, Setting::Passage);
        markup.html(|index| match markup.references[index].url.as_str() {
            url if url.starts_with("https:") => Filling::Remote(url.to_owned()),
            url if url.starts_with("ok") => Filling::Local(url.to_owned()),
            _ => Filling::Text,
        })
    }

    #[test]
    fn harmless_tags_stay_and_others_show_as_text() {
        assert_eq!(
            html("a<sup onclick=\"x()\">2</sup> <link type> <!-- no --><script>x()</script>"),
            "<p>a<sup>2</sup> &lt;link type&gt; &lt;script&gt;x()&lt;/script&gt;</p>\n"
        );
        assert_eq!(html("<!--\nlicence\n\n-->\ntext").trim(), "<p>text</p>");
    }

    #[test]
    fn an_open_tag_cannot_swallow_the_page() {
        assert!(html("<details>\n\nmore").trim_end().ends_with("</details>"));
        assert!(!html("</div></main> x").contains("</"));
    }

    #[test]
    fn links_are_filled_in_or_left_as_text() {
        assert_eq!(
            html("[a](ok?x&y) [b](gone) <a href=\"ok\">c</a>"),
            "<p><a href=\"ok?x&amp;y\">a</a> b <a href=\"ok\">c</a></p>\n"
        );
        assert_eq!(
            html("See https://example.com/a_(b)."),
            "<p>See <a href=\"https://example.com/a_(b)\">https://example.com/a_(b)</a>.</p>\n"
        );
    }

    #[test]
    fn a_remote_image_becomes_a_link() {
        assert_eq!(html("![x](https://h/i.png)"), "<p><a href=\"https://h/i.png\">x</a></p>\n");
        assert_eq!(html("[![x](https://h/i.png)](ok)"), "<p><a href=\"ok\">x</a></p>\n");
    }

    #[test]
    fn headings_get_the_anchors_of_github() {
        let markup = Markup::parse("# A `b.c`, d\n## Same\n## Same", Setting::Page);
        assert_eq!(markup.anchors, ["a-bc-d", "same", "same-1"]);
    }

    #[test]
    fn the_summary_is_the_first_sentence() {
        let markup = Markup::parse("Sent by __a.b__, e.g. X.\nMore.\n\nRest.", Setting::Passage);
        assert_eq!(markup.summary(), "Sent by a.b, e.g. X.");
    }
}
