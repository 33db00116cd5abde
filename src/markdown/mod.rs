//! Turns the Markdown of descriptions and guides into safe HTML. A guide is a Markdown file of the
//! project that is published as a page.
//!
//! One text may be shown on many pages, and each page needs its own relative URLs. So a text is
//! parsed once, into a [`Markup`], which is HTML with a gap for the URL of each link and image.
//! The caller works out where those lead, and fills the gaps in for each page.
//!
//! Start reading at [`Markup::parse`]. It runs `render.rs`, then `sanitize.rs`, and then
//! `pieces.rs`. For the Markdown files that we write ourselves, see `write.rs` and `relink.rs`.

mod anchor;
mod autolink;
mod footnotes;
mod highlight;
mod html;
mod mermaid;
mod pieces;
mod relink;
mod render;
mod sanitize;
mod text;
mod title;
mod write;

pub(crate) use anchor::heading_anchor;
pub(crate) use highlight::highlight_json;
pub(crate) use html::escape;
pub(crate) use relink::relink;
pub(crate) use title::opening_heading;
pub(crate) use write::{code_span, encode_url, plain};

use pieces::Piece;

/// Says where a text is shown, which decides how its headings and footnotes are rendered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    /// The text is a part of a page, as the description of a field is. It may appear there more
    /// than once, so it gets no anchors. Its headings are moved down two levels.
    Passage,
    /// The text is a page of its own, as a guide is.
    Page,
}

/// A Markdown text that has been parsed and made safe.
#[derive(Debug, Default)]
pub(crate) struct Markup {
    pieces: Vec<Piece>,
    /// The links and images, in the order in which they are written.
    pub(crate) references: Vec<Reference>,
    /// The headings of a page. The list is empty for a passage.
    pub(crate) headings: Vec<Heading>,
    /// Every `id` and `name` in the HTML that a link can point at.
    pub(crate) anchors: Vec<String>,
    /// The first paragraph, as plain text.
    pub(crate) first_paragraph: String,
    /// The title that the front matter gives.
    pub(crate) title: Option<String>,
    /// The Mermaid blocks that could not be drawn, for the caller to report.
    pub(crate) undrawn_diagrams: Vec<UndrawnDiagram>,
}

/// The URL of a link or an image, as the author wrote it.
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

/// A Mermaid block that could not be drawn, and is shown as source instead.
#[derive(Debug)]
pub(crate) struct UndrawnDiagram {
    /// One line of the block, by which it can be found in its file.
    pub(crate) line: String,
    /// A clause that can follow "because", such as "it has no size".
    pub(crate) reason: String,
}

/// Says where a [`Reference`] leads from the page that is being rendered.
pub(crate) enum ResolvedUrl {
    /// The URL is inside the site.
    Local(String),
    /// The URL is on another host. Pages load nothing remote, so an image there becomes a link.
    Remote(String),
    /// There is nothing to link to, so only the text of the link or image is shown.
    Text,
}

impl Markup {
    pub(crate) fn parse(text: &str, placement: Placement) -> Markup {
        let rendered = render::render(text, placement);

        // What pulldown-cmark writes is safe. Only HTML that the author wrote needs cleaning.
        let html = if rendered.has_raw_html {
            sanitize::clean(&rendered.html, placement)
        } else {
            rendered.html
        };

        let split = pieces::split(&html, &rendered.diagrams);
        Markup {
            pieces: split.pieces,
            references: split.references,
            anchors: split.anchors,
            headings: rendered.headings,
            first_paragraph: rendered.first_paragraph,
            title: rendered.title,
            undrawn_diagrams: rendered.undrawn_diagrams,
        }
    }

    /// Returns one paragraph that shows `text` literally, without reading it as Markdown.
    pub(crate) fn plain(text: &str) -> Markup {
        let pieces = vec![Piece::Html(format!("<p>{}</p>", escape(text)))];
        Markup { pieces, first_paragraph: text.to_owned(), ..Markup::default() }
    }

    /// Returns the HTML for one page. `resolve` is given an index into `references`.
    pub(crate) fn html(&self, resolve: impl Fn(usize) -> ResolvedUrl) -> String {
        pieces::join(&self.pieces, resolve)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(text: &str) -> String {
        let markup = Markup::parse(text, Placement::Passage);
        markup.html(|index| match markup.references[index].url.as_str() {
            url if url.starts_with("https:") => ResolvedUrl::Remote(url.to_owned()),
            url if url.starts_with("ok") => ResolvedUrl::Local(url.to_owned()),
            _ => ResolvedUrl::Text,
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
        let markup = Markup::parse("# A `b.c`, d\n## Same\n## Same", Placement::Page);
        assert_eq!(markup.anchors, ["a-bc-d", "same", "same-1"]);
    }

    #[test]
    fn the_summary_is_the_first_sentence() {
        let markup = Markup::parse("Sent by __a.b__, e.g. X.\nMore.\n\nRest.", Placement::Passage);
        assert_eq!(markup.summary(), "Sent by a.b, e.g. X.");
    }
}
