//! Gives the plain text of parsed Markdown, for summaries and for the search index.

use super::html::strip_tags;
use super::pieces::Piece;
use super::{Heading, Markup};

/// A summary that is longer than this is cut at the end of a word.
const MAX_SUMMARY_BYTES: usize = 260;

/// The full stop at the end of one of these does not end a sentence.
const ABBREVIATIONS: [&str; 4] = ["e.g.", "i.e.", "vs.", "cf."];

impl Markup {
    /// Returns the first sentence of the first paragraph, shortened if it is very long.
    pub(crate) fn summary(&self) -> String {
        let sentence = first_sentence(&self.first_paragraph);
        if sentence.len() <= MAX_SUMMARY_BYTES {
            return sentence.to_owned();
        }

        let start = &sentence[..sentence.floor_char_boundary(MAX_SUMMARY_BYTES)];
        let whole_words = start.rsplit_once(' ').map_or(start, |(words, _)| words);
        format!("{whole_words}…")
    }

    /// Returns all the text, on one line.
    pub(crate) fn text(&self) -> String {
        strip_tags(&self.fixed_html())
    }

    /// Returns the text before the first heading, and then each heading with the text under it.
    pub(crate) fn sections(&self) -> Vec<(Option<&Heading>, String)> {
        let html = self.fixed_html();
        let mut sections = Vec::new();
        let mut current_heading = None;
        let mut rest = html.as_str();

        for heading in &self.headings {
            let start_tag = format!("<h{} id=\"{}\"", heading.level, heading.anchor);
            let Some((before, after)) = rest.split_once(&start_tag) else { continue };
            sections.push((current_heading, strip_tags(before)));

            let end_tag = format!("</h{}>", heading.level);
            rest = after.split_once(&end_tag).map_or("", |(_, body)| body);
            current_heading = Some(heading);
        }

        sections.push((current_heading, strip_tags(rest)));
        sections
    }

    /// Returns the HTML without its diagrams, its images and the tags of its links.
    fn fixed_html(&self) -> String {
        let mut html = String::new();
        for piece in &self.pieces {
            if let Piece::Html(part) = piece {
                html.push_str(part);
            }
        }
        html
    }
}

fn first_sentence(paragraph: &str) -> &str {
    for (position, _) in paragraph.match_indices(['.', '!', '?']) {
        let (sentence, rest) = paragraph.split_at(position + 1);
        let is_abbreviation = ABBREVIATIONS.iter().any(|known| sentence.ends_with(known));
        if !is_abbreviation && begins_new_sentence(rest) {
            return sentence;
        }
    }
    paragraph
}

/// Returns whether `rest` begins with a space, and then with anything but a lowercase letter.
fn begins_new_sentence(rest: &str) -> bool {
    let Some(words) = rest.strip_prefix(' ') else { return false };
    words.starts_with(|first: char| !first.is_lowercase())
}
