//! Splits finished HTML at its links, images and diagrams, and joins it again with the URLs that
//! are right for one page.
//!
//! The HTML comes from pulldown-cmark or from the sanitiser, so every `<` begins a tag and every
//! attribute is written `name="value"`. That is why no real HTML parser is needed here.

use super::html::{escape, unescape};
use super::mermaid::PLACEHOLDER;
use super::{Reference, ResolvedUrl};
use crate::naming::words;

/// A word that is longer than this does not fit on the screen of a phone.
const MAX_UNBROKEN_WORD: usize = 34;

/// A part of the HTML of a text. Each `reference` is an index into `Markup::references`, and each
/// `attributes` holds the attributes other than the URL and `alt`, with a space before each.
#[derive(Debug)]
pub(super) enum Piece {
    /// This HTML is the same on every page.
    Html(String),
    /// This is an `<a>`. It has no reference if it is only an anchor.
    LinkStart {
        reference: Option<usize>,
        attributes: String,
    },
    LinkEnd,
    Image {
        reference: usize,
        alt: String,
        attributes: String,
    },
    /// This is a figure with an SVG in it. It is kept apart so that its labels stay out of the
    /// search index.
    Diagram(String),
}

/// The pieces of some HTML, with the references and anchors that were found in it.
#[derive(Default)]
pub(super) struct Split {
    pub(super) pieces: Vec<Piece>,
    pub(super) references: Vec<Reference>,
    pub(super) anchors: Vec<String>,
}

/// Splits `html` into pieces, and puts each of `diagrams` where its placeholder is.
pub(super) fn split(html: &str, diagrams: &[String]) -> Split {
    let mut split = Split::default();
    // This is the HTML that has been read since the last link, image or diagram.
    let mut pending = String::new();
    let mut rest = html;

    while let Some((text, after_bracket)) = rest.split_once('<') {
        push_breakable(&mut pending, text);
        let (tag, after_tag) = Tag::parse(after_bracket);
        rest = after_tag;

        split.anchors.extend(tag.attribute("id").map(unescape));
        split.anchors.extend(tag.attribute("name").map(unescape));

        match split.piece_for(&tag, diagrams) {
            Some(piece) => split.pieces.extend([Piece::Html(std::mem::take(&mut pending)), piece]),
            None => tag.write_to(&mut pending),
        }
    }

    // Most texts are one piece, and a project may have many thousands of texts, so no spare room is
    // allocated.
    split.pieces.reserve_exact(1);
    split.pieces.push(Piece::Html([&pending, rest].concat()));
    split
}

impl Split {
    /// Returns the piece for `tag` if it needs one of its own, and records its reference.
    fn piece_for(&mut self, tag: &Tag, diagrams: &[String]) -> Option<Piece> {
        match tag.name {
            "a" => {
                let reference = tag
                    .attribute("href")
                    .map(|url| self.add(Reference { url: unescape(url), is_image: false }));
                Some(Piece::LinkStart { reference, attributes: tag.other_attributes() })
            }
            "/a" => Some(Piece::LinkEnd),
            "img" => {
                let url = unescape(tag.attribute("src").unwrap_or_default());
                Some(Piece::Image {
                    reference: self.add(Reference { url, is_image: true }),
                    alt: tag.attribute("alt").unwrap_or_default().to_owned(),
                    attributes: tag.other_attributes(),
                })
            }
            PLACEHOLDER => {
                let index = tag.attribute("title").and_then(|title| title.parse::<usize>().ok());
                let figure = index.and_then(|index| diagrams.get(index));
                Some(Piece::Diagram(figure.cloned().unwrap_or_default()))
            }
            _ => None,
        }
    }

    /// Records `reference`, and returns its index.
    fn add(&mut self, reference: Reference) -> usize {
        self.references.push(reference);
        self.references.len() - 1
    }
}

/// A start tag or an end tag. The name of an end tag begins with `/`.
struct Tag<'a> {
    /// This is all that stands between `<` and `>`.
    source: &'a str,
    name: &'a str,
    /// These are the names and values of the attributes. The values are still escaped.
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Tag<'a> {
    /// Reads the tag whose `<` came just before `html`. Returns it with the HTML that follows it.
    fn parse(html: &'a str) -> (Tag<'a>, &'a str) {
        let mut is_quoted = false;
        let end = html.find(|character| {
            is_quoted ^= character == '"';
            character == '>' && !is_quoted
        });
        let (source, after) = match end {
            Some(end) => (&html[..end], &html[end + 1..]),
            None => (html, ""),
        };

        let (name, mut rest) = source.split_once(' ').unwrap_or((source, ""));
        let mut attributes = Vec::new();
        while let Some((key, after_key)) = rest.split_once("=\"") {
            let (value, after_value) = after_key.split_once('"').unwrap_or((after_key, ""));
            attributes.push((key.trim(), value));
            rest = after_value;
        }

        (Tag { source, name, attributes }, after)
    }

    fn attribute(&self, wanted: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(name, _)| *name == wanted).map(|(_, value)| *value)
    }

    /// Returns the attributes that [`join`] does not write itself, with a space before each.
    fn other_attributes(&self) -> String {
        let mut html = String::new();
        for &(name, value) in &self.attributes {
            if !matches!(name, "href" | "src" | "alt") {
                html.extend([" ", name, "=\"", value, "\""]);
            }
        }
        html
    }

    /// Appends a tag that is the same on every page.
    fn write_to(&self, html: &mut String) {
        match self.name {
            // These scroll sideways on a narrow screen, which must work by keyboard too.
            "pre" | "table" => {
                html.extend(["<", self.name, &self.other_attributes(), " tabindex=\"0\">"]);
            }
            // The diagram has replaced the whole placeholder, so its end tag is dropped.
            name if name.strip_prefix('/') == Some(PLACEHOLDER) => {}
            _ => html.extend(["<", self.source, ">"]),
        }
    }
}

/// Appends `text`, and lets each very long `CamelCase` name in it wrap between its words.
fn push_breakable(html: &mut String, text: &str) {
    for word in text.split_inclusive(|character: char| !character.is_ascii_alphabetic()) {
        if word.len() > MAX_UNBROKEN_WORD {
            html.push_str(&words(word).join("<wbr>"));
        } else {
            html.push_str(word);
        }
    }
}

/// Joins `pieces` into HTML. `resolve` says where the reference with a given index leads.
pub(super) fn join(pieces: &[Piece], resolve: impl Fn(usize) -> ResolvedUrl) -> String {
    let mut html = String::new();
    // For each link that is open, this tells whether its start tag was written.
    let mut open_links: Vec<bool> = Vec::new();

    for piece in pieces {
        match piece {
            Piece::Html(part) | Piece::Diagram(part) => html.push_str(part),
            Piece::LinkStart { reference, attributes } => {
                let href = reference.map(&resolve).map(href_attribute).unwrap_or_default();
                let needs_tag = !href.is_empty() || !attributes.is_empty();
                if needs_tag {
                    html.extend(["<a", &href, attributes, ">"]);
                }
                open_links.push(needs_tag);
            }
            Piece::LinkEnd => {
                if open_links.pop() == Some(true) {
                    html.push_str("</a>");
                }
            }
            Piece::Image { reference, alt, attributes } => match resolve(*reference) {
                ResolvedUrl::Local(url) => {
                    let url = escape(&url);
                    html.push_str(&format!("<img src=\"{url}\" alt=\"{alt}\"{attributes}>"));
                }
                // A remote image becomes a link, unless that would put one link inside another.
                ResolvedUrl::Remote(url) if !open_links.contains(&true) => {
                    html.extend(["<a href=\"", &escape(&url), "\">", &image_label(alt), "</a>"]);
                }
                _ => html.push_str(&image_label(alt)),
            },
        }
    }
    html
}

fn href_attribute(url: ResolvedUrl) -> String {
    match url {
        ResolvedUrl::Local(url) | ResolvedUrl::Remote(url) => format!(" href=\"{}\"", escape(&url)),
        ResolvedUrl::Text => String::new(),
    }
}

/// Returns the text that stands in for an image that is not shown. `alt` was escaped for an
/// attribute, where a `<` may stay as it is.
fn image_label(alt: &str) -> String {
    if alt.is_empty() { "image".to_owned() } else { alt.replace('<', "&lt;") }
}
