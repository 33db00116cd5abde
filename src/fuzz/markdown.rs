//! This fuzz target renders its input as Markdown, which may have HTML and Mermaid diagrams in it.
//! No tag that could harm a reader may reach the output.

use crate::markdown::{Markup, Placement, ResolvedUrl, highlight_json, opening_heading, relink};

const HARMFUL_TAGS: [&str; 6] = ["<script", "<iframe", "<object", "<form", "<base", "<meta"];

pub(super) fn run(text: &str) {
    for placement in [Placement::Passage, Placement::Page] {
        let markup = Markup::parse(text, placement);

        let html = markup.html(resolve_url);
        for tag in HARMFUL_TAGS {
            assert!(!html.to_lowercase().contains(tag), "{html}");
        }

        // The remaining calls only have to return without a panic.
        markup.summary();
        markup.sections();
        relink(text, &markup, |_| Some("there".to_owned()));
    }

    opening_heading(text);
    highlight_json(text);
}

/// Resolves the URLs of a text in each of the possible ways by turns.
fn resolve_url(index: usize) -> ResolvedUrl {
    match index % 3 {
        0 => ResolvedUrl::Local("here".to_owned()),
        1 => ResolvedUrl::Remote("https://example.com".to_owned()),
        _ => ResolvedUrl::Text,
    }
}
