//! Finished HTML as plain text, for searching.

use super::pieces::{Piece, unescape};
use super::{Heading, Markup};

impl Markup {
    pub(crate) fn text(&self) -> String {
        without_tags(&self.bare_html())
    }

    /// The text before the first heading, and then each heading with the text that follows it.
    pub(crate) fn sections(&self) -> Vec<(Option<&Heading>, String)> {
        let html = self.bare_html();
        let (mut sections, mut rest, mut current) = (Vec::new(), html.as_str(), None);
        for heading in &self.headings {
            let opening = format!("<h{} id=\"{}\"", heading.level, heading.anchor);
            let Some((before, after)) = rest.split_once(&opening) else { continue };
            sections.push((current.replace(heading), without_tags(before)));
            rest =
                after.split_once(&format!("</h{}>", heading.level)).map_or("", |(_, after)| after);
        }
        sections.push((current, without_tags(rest)));
        sections
    }

    /// Without its links, images and diagrams.
    fn bare_html(&self) -> String {
        let html = self.pieces.iter().filter_map(|piece| {
            if let Piece::Html(html) = piece { Some(html.as_str()) } else { None }
        });
        html.collect()
    }
}

pub(super) fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
        if ["/td", "/th", "br"].iter().any(|end| tag.starts_with(end)) {
            text.push(' ');
        }
        text += after;
    }
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.contains('&') { unescape(&text) } else { text }
}
