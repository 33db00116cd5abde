//! Finds where in a guide a link is written, so that a finding can point at it.
//!
//! A guide may have thousands of dead links, so its text is searched once for all of them.

use rustc_hash::FxHashMap;

use crate::finding::Finding;
use crate::source::{LineIndex, Text};

/// A URL follows each of these, in Markdown or in HTML. A URL that is written in several ways is
/// placed by the first in this list.
const BEFORE_URL: [&str; 5] = ["](", "](<", "]: ", "href=\"", "src=\""];

/// These are the places of the links in one guide.
pub(super) struct LinkPositions<'a> {
    guide: &'a Text,
    lines: LineIndex,
    /// This has the offset of the first link to each URL.
    offsets: FxHashMap<&'a str, usize>,
}

impl<'a> LinkPositions<'a> {
    pub(super) fn of(guide: &'a Text) -> Self {
        let content = guide.content.as_str();

        let mut offsets = FxHashMap::default();
        for opening in BEFORE_URL {
            for (start, _) in content.match_indices(opening) {
                let offset = start + opening.len();
                let url = content[offset..].split(ends_url).next().unwrap_or_default();
                offsets.entry(url).or_insert(offset);
            }
        }
        LinkPositions { guide, lines: LineIndex::of(content), offsets }
    }

    /// Makes `finding` point at the link to `url`.
    pub(super) fn mark(&self, url: &str, finding: Finding) -> Finding {
        let position = self.lines.position(&self.guide.content, self.offset_of(url), url.len());
        finding.in_file(&self.guide.path).at(position)
    }

    fn offset_of(&self, url: &str) -> usize {
        if let Some(&offset) = self.offsets.get(url) {
            return offset;
        }

        // The URL has a character that ends most others. A link is preferred to a mere mention.
        let content = &self.guide.content;
        match content.find(&format!("]({url}")) {
            Some(offset) => offset + "](".len(),
            None => content.find(url).unwrap_or(0),
        }
    }
}

fn ends_url(character: char) -> bool {
    character.is_whitespace() || matches!(character, ')' | ']' | '>' | '"')
}
