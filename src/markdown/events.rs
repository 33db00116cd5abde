//! Runs pulldown-cmark, adding what GitHub adds: heading anchors and links for bare URLs.

use std::collections::HashMap;

use pulldown_cmark::{
    CodeBlockKind, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd, TextMergeStream,
};

use super::{Heading, Setting, heading_anchor, highlight_json, sanitize};

#[derive(Default)]
pub(super) struct Rendered {
    /// Not safe yet if `has_raw_html`.
    pub(super) html: String,
    pub(super) has_raw_html: bool,
    pub(super) headings: Vec<Heading>,
    pub(super) lead: String,
}

pub(super) fn render(text: &str, setting: Setting) -> Rendered {
    let mut options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    options |= Options::ENABLE_TASKLISTS | Options::ENABLE_GFM;
    if setting == Setting::Page {
        options |= Options::ENABLE_FOOTNOTES | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    }
    let parsed: Vec<Event> = TextMergeStream::new(Parser::new_ext(text, options)).collect();
    let mut rendered = Rendered::default();
    let mut events = Vec::with_capacity(parsed.len());
    let (mut anchors, mut raw_block) = (HashMap::new(), String::new());
    // How many links, images and code blocks are open, and whether the innermost holds JSON.
    let (mut verbatim, mut in_json) = (0, false);
    for (index, mut event) in parsed.iter().cloned().enumerate() {
        match &mut event {
            Event::Start(Tag::Paragraph) if rendered.lead.is_empty() => {
                rendered.lead = plain_text(&parsed[index..], TagEnd::Paragraph);
            }
            Event::Start(Tag::Heading { level, id, .. }) if setting == Setting::Page => {
                let text = plain_text(&parsed[index..], TagEnd::Heading(*level));
                let anchor = numbered(heading_anchor(&text), &mut anchors);
                *id = Some(anchor.clone().into());
                rendered.headings.push(Heading { level: *level as usize, text, anchor });
            }
            Event::Start(Tag::Heading { level, .. }) | Event::End(TagEnd::Heading(level))
                if setting == Setting::Passage =>
            {
                *level = HeadingLevel::try_from(*level as usize + 2).unwrap_or(HeadingLevel::H6);
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                verbatim += 1;
                in_json = matches!(kind, CodeBlockKind::Fenced(name) if &**name == "json");
            }
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::MetadataBlock(_)) => {
                verbatim += 1;
            }
            Event::End(
                TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock | TagEnd::MetadataBlock(_),
            ) => {
                (verbatim, in_json) = (verbatim - 1, false);
            }
            Event::Text(text) if in_json => event = Event::Html(highlight_json(text).into()),
            Event::Text(text) if verbatim == 0 && text.contains("://") => {
                link_bare_urls(text, &mut events);
                continue;
            }
            Event::TaskListMarker(done) => {
                event = Event::Text(if *done { "☑ " } else { "☐ " }.into());
            }
            // A block comes line by line, and a comment in it may span lines.
            Event::Html(line) => {
                raw_block.push_str(line);
                continue;
            }
            Event::End(TagEnd::HtmlBlock) => {
                let kept = sanitize::keep_harmless_tags(&std::mem::take(&mut raw_block));
                rendered.has_raw_html |= !kept.trim().is_empty();
                events.push(Event::Html(kept.into()));
            }
            Event::InlineHtml(raw) => {
                *raw = sanitize::keep_harmless_tags(raw).into();
                rendered.has_raw_html = true;
            }
            _ => {}
        }
        events.push(event);
    }
    pulldown_cmark::html::push_html(&mut rendered.html, events.into_iter());
    rendered
}

/// The words up to `end`, without those of images.
fn plain_text(events: &[Event], end: TagEnd) -> String {
    let (mut text, mut images) = (String::new(), 0);
    for event in events.iter().take_while(|event| **event != Event::End(end)) {
        match event {
            Event::Start(Tag::Image { .. }) => images += 1,
            Event::End(TagEnd::Image) => images -= 1,
            Event::Text(words) | Event::Code(words) if images == 0 => text.push_str(words),
            Event::InlineHtml(raw) if sanitize::keep_harmless_tags(raw).starts_with("&lt;") => {
                text.push_str(raw);
            }
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    text.trim().to_owned()
}

/// A repeated anchor gets `-1`, `-2` and so on.
fn numbered(wanted: String, taken: &mut HashMap<String, usize>) -> String {
    // Each anchor is kept with the last number that was put after it.
    let (mut anchor, mut number) = (wanted.clone(), taken.get(&wanted).copied().unwrap_or(0));
    while anchor.is_empty() || taken.contains_key(&anchor) {
        number += 1;
        anchor = format!("{wanted}-{number}");
    }
    taken.insert(anchor.clone(), 0);
    taken.insert(wanted, number);
    anchor
}

fn link_bare_urls(text: &str, events: &mut Vec<Event>) {
    for span in linkify::LinkFinder::new().kinds(&[linkify::LinkKind::Url]).spans(text) {
        let words = || span.as_str().to_owned().into();
        if span.kind().is_none() || !span.as_str().starts_with("http") {
            events.push(Event::Text(words()));
            continue;
        }
        let (link_type, title, id) = (LinkType::Autolink, "".into(), "".into());
        let start = Event::Start(Tag::Link { link_type, dest_url: words(), title, id });
        events.extend([start, Event::Text(words()), Event::End(TagEnd::Link)]);
    }
}
