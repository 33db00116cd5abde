//! Cuts finished HTML at its links and images, and joins it again around their targets.
//!
//! The HTML comes from pulldown-cmark or from the sanitiser, so every `<` begins a tag and every
//! attribute is written `name="value"`.

use super::mermaid::DIAGRAM;
use super::{Filling, Markup, Reference, escape};
use crate::naming::words;

#[derive(Debug)]
pub(super) enum Piece {
    Html(String),
    /// `<a>`: its reference, if it has one, and its other attributes.
    Open(Option<usize>, String),
    Close,
    /// SVG.
    Diagram(String),
    Image {
        reference: usize,
        alt: String,
        attributes: String,
    },
}

pub(super) fn cut(html: &str, diagrams: &[String], markup: &mut Markup) {
    let mut plain = String::new();
    let mut rest = html;
    while let Some((before, after)) = rest.split_once('<') {
        push_breakable(&mut plain, before);
        let mut quoted = false;
        let end = after.find(|letter| {
            quoted ^= letter == '"';
            letter == '>' && !quoted
        });
        let (tag, after) = after.split_at(end.unwrap_or(after.len()));
        rest = after.strip_prefix('>').unwrap_or(after);
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let attributes = split_attributes(attributes);
        let value = |wanted| attributes.iter().find(|(name, _)| *name == wanted).map(|a| a.1);
        markup.anchors.extend(value("id").into_iter().chain(value("name")).map(unescape));
        let others: String = (attributes.iter())
            .filter(|(name, _)| !["href", "src", "alt"].contains(name))
            .map(|(name, value)| format!(" {name}=\"{value}\""))
            .collect();
        let mut refer = |url: &str, is_image| {
            markup.references.push(Reference { url: unescape(url), is_image });
            markup.references.len() - 1
        };
        let piece = match name {
            "a" => Piece::Open(value("href").map(|url| refer(url, false)), others),
            "/a" => Piece::Close,
            "img" => Piece::Image {
                reference: refer(value("src").unwrap_or_default(), true),
                alt: value("alt").unwrap_or_default().to_owned(),
                attributes: others,
            },
            DIAGRAM => Piece::Diagram(
                value("title")
                    .and_then(|number| diagrams.get(number.parse::<usize>().ok()?))
                    .cloned()
                    .unwrap_or_default(),
            ),
            _ if name.strip_prefix('/') == Some(DIAGRAM) => continue,
            // These scroll sideways when narrow, which must work by keyboard too.
            "pre" | "table" => {
                plain.push_str(&format!("<{name}{others} tabindex=\"0\">"));
                continue;
            }
            _ => {
                plain.extend(["<", tag, ">"]);
                continue;
            }
        };
        markup.pieces.extend([Piece::Html(std::mem::take(&mut plain)), piece]);
    }
    // Most texts are one piece, and a catalog has many thousands.
    markup.pieces.reserve_exact(1);
    markup.pieces.push(Piece::Html([&plain, rest].concat()));
}

/// Appends `text`, letting a name that is wider than a phone wrap at its humps.
fn push_breakable(html: &mut String, text: &str) {
    const TOO_WIDE: usize = 34;
    for word in text.split_inclusive(|letter: char| !letter.is_ascii_alphabetic()) {
        match word.len() > TOO_WIDE {
            true => html.push_str(&words(word).join("<wbr>")),
            false => html.push_str(word),
        }
    }
}

fn split_attributes(mut rest: &str) -> Vec<(&str, &str)> {
    let mut attributes = Vec::new();
    while let Some((name, after)) = rest.split_once("=\"") {
        let (value, after) = after.split_once('"').unwrap_or((after, ""));
        attributes.push((name.trim(), value));
        rest = after;
    }
    attributes
}

pub(super) fn unescape(value: &str) -> String {
    const ENTITIES: [(&str, &str); 7] = [
        ("&quot;", "\""),
        ("&#x27;", "'"),
        ("&#39;", "'"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&nbsp;", "\u{a0}"),
        ("&amp;", "&"),
    ];
    ENTITIES.iter().fold(value.to_owned(), |text, (entity, letter)| text.replace(entity, letter))
}

pub(super) fn join(pieces: &[Piece], fill: impl Fn(usize) -> Filling) -> String {
    let mut html = String::new();
    // For each open link, whether its tag was written.
    let mut open: Vec<bool> = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Html(text) | Piece::Diagram(text) => html.push_str(text),
            Piece::Open(reference, attributes) => {
                let href = match reference.map(&fill) {
                    Some(Filling::Local(url) | Filling::Remote(url)) => {
                        format!(" href=\"{}\"", escape(&url))
                    }
                    _ => String::new(),
                };
                let is_written = !(href.is_empty() && attributes.is_empty());
                if is_written {
                    html.extend(["<a", &href, attributes, ">"]);
                }
                open.push(is_written);
            }
            Piece::Close if open.pop() == Some(true) => html.push_str("</a>"),
            Piece::Close => {}
            Piece::Image { reference, alt, attributes } => {
                let words = if alt.is_empty() { "image" } else { alt };
                let words = words.replace('<', "&lt;");
                html.push_str(&match fill(*reference) {
                    Filling::Local(url) => {
                        format!("<img src=\"{}\" alt=\"{alt}\"{attributes}>", escape(&url))
                    }
                    Filling::Remote(url) if !open.contains(&true) => {
                        format!("<a href=\"{}\">{words}</a>", escape(&url))
                    }
                    _ => words,
                });
            }
        }
    }
    html
}
