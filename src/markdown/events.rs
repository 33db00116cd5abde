//! Runs pulldown-cmark, adding what GitHub adds: heading anchors, alerts, diagrams and links for bare URLs.

use std::collections::HashMap;

use pulldown_cmark::{
    BlockQuoteKind, CodeBlockKind, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd,
    TextMergeStream,
};

use super::mermaid::{self, DIAGRAM};
use super::text::without_tags;
use super::{Heading, Setting, footnotes, heading_anchor, highlight_json, sanitize};

#[derive(Default)]
pub(super) struct Rendered {
    /// Not safe yet if `has_raw_html`.
    pub(super) html: String,
    pub(super) has_raw_html: bool,
    pub(super) headings: Vec<Heading>,
    pub(super) lead: String,
    pub(super) title: Option<String>,
    pub(super) diagrams: Vec<String>,
    pub(super) undrawn: Vec<(String, String)>,
}

pub(super) fn render(text: &str, setting: Setting) -> Rendered {
    let mut options =
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES;
    options |= Options::ENABLE_TASKLISTS | Options::ENABLE_GFM;
    if setting == Setting::Page && (text.starts_with("---") || text.starts_with("+++")) {
        options |= Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
            | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    }
    let parsed: Vec<Event> = TextMergeStream::new(Parser::new_ext(text, options)).collect();
    let mut renderer = Renderer {
        source: text,
        setting,
        rendered: Rendered::default(),
        events: Vec::with_capacity(parsed.len()),
        anchors: HashMap::new(),
        open_links: 0,
    };
    let mut rest = parsed.as_slice();
    while !rest.is_empty() {
        rest = &rest[renderer.take(rest)..];
    }
    let Renderer { mut rendered, events, .. } = renderer;
    pulldown_cmark::html::push_html(
        &mut rendered.html,
        footnotes::gather(events, setting).into_iter(),
    );
    rendered
}

struct Renderer<'a> {
    source: &'a str,
    setting: Setting,
    rendered: Rendered,
    events: Vec<Event<'a>>,
    anchors: HashMap<String, usize>,
    /// How many links and images are open.
    open_links: usize,
}

impl<'a> Renderer<'a> {
    /// Takes the first of `rest`, or the whole block that it begins, and returns how many events that is.
    fn take(&mut self, rest: &[Event<'a>]) -> usize {
        let mut event = rest[0].clone();
        match &mut event {
            Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock | Tag::MetadataBlock(_))) => {
                return self.verbatim(tag, rest);
            }
            Event::Start(Tag::Paragraph) if self.rendered.lead.is_empty() => {
                self.rendered.lead = plain_text(rest, TagEnd::Paragraph)
            }
            Event::Start(Tag::Heading { level, id, .. }) if self.setting == Setting::Page => {
                *id = Some(
                    self.heading(*level as usize, plain_text(rest, TagEnd::Heading(*level))).into(),
                );
            }
            Event::Start(Tag::Heading { level, .. }) | Event::End(TagEnd::Heading(level))
                if self.setting == Setting::Passage =>
            {
                *level = HeadingLevel::try_from(*level as usize + 2).unwrap_or(HeadingLevel::H6);
            }
            Event::Start(Tag::BlockQuote(Some(kind))) => event = Event::Html(alert(*kind).into()),
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) => self.open_links += 1,
            Event::End(TagEnd::Link | TagEnd::Image) => self.open_links -= 1,
            Event::Text(text)
                if self.open_links == 0
                    && ["://", "www.", "@"].iter().any(|mark| text.contains(mark)) =>
            {
                link_bare_urls(text, &mut self.events);
                return 1;
            }
            Event::TaskListMarker(is_done) => {
                let (checked, label) =
                    if *is_done { (" checked=\"\"", "Done") } else { ("", "To do") };
                event = Event::InlineHtml(
                    format!("<input type=\"checkbox\" disabled=\"\"{checked} title=\"{label}\">")
                        .into(),
                );
            }
            Event::InlineHtml(raw) => {
                *raw = sanitize::keep_harmless_tags(raw, self.source).into();
                self.rendered.has_raw_html = true;
            }
            _ => {}
        }
        self.events.push(event);
        1
    }

    /// Notes a heading, and returns its anchor.
    fn heading(&mut self, level: usize, text: String) -> String {
        let anchor = numbered(heading_anchor(&text), &mut self.anchors);
        self.rendered.headings.push(Heading { level, text, anchor: anchor.clone() });
        anchor
    }

    /// A block whose content is not Markdown.
    fn verbatim(&mut self, tag: &Tag<'a>, rest: &[Event<'a>]) -> usize {
        let lines = rest[1..].iter().map_while(|event| match event {
            Event::Text(line) | Event::Html(line) => Some(&**line),
            _ => None,
        });
        let (length, content) = (lines.clone().count() + 2, lines.collect::<String>());
        let language = match tag {
            Tag::CodeBlock(CodeBlockKind::Fenced(name)) => {
                name.split(' ').next().unwrap_or_default()
            }
            _ => "",
        };
        match tag {
            Tag::MetadataBlock(_) => {
                self.rendered.title = self.rendered.title.take().or(front_matter_title(&content))
            }
            Tag::HtmlBlock => {
                let kept = sanitize::keep_harmless_tags(&content, self.source);
                self.rendered.has_raw_html |= !kept.trim().is_empty();
                let kept =
                    if self.setting == Setting::Page { self.with_anchors(&kept) } else { kept };
                self.events.push(Event::Html(kept.into()));
            }
            _ if language == "mermaid" && self.diagram(&content) => {}
            _ => {
                let code = if language == "json" {
                    Event::Html(highlight_json(&content).into())
                } else {
                    Event::Text(content.into())
                };
                self.events.extend([
                    Event::Start(tag.clone()),
                    code,
                    Event::End(TagEnd::CodeBlock),
                ]);
            }
        }
        length.min(rest.len())
    }

    /// Whether it could be drawn.
    fn diagram(&mut self, source: &str) -> bool {
        match mermaid::draw(source) {
            Ok(figure) => {
                self.events.push(Event::Html(
                    format!("<{DIAGRAM} title=\"{}\"></{DIAGRAM}>", self.rendered.diagrams.len())
                        .into(),
                ));
                self.rendered.diagrams.push(figure);
                true
            }
            Err(reason) => {
                // The first line is the same in many blocks, and so would not find this one.
                let longest = source.lines().map(str::trim).max_by_key(|line| line.len());
                self.rendered.undrawn.push((longest.unwrap_or_default().to_owned(), reason));
                false
            }
        }
    }

    /// `html`, with an anchor for each heading that has none.
    fn with_anchors(&mut self, html: &str) -> String {
        let (mut done, mut rest) = (String::new(), html);
        while let Some((before, after)) = rest.split_once("<h") {
            done.extend([before, "<h"]);
            rest = after;
            let Some(level) =
                after.chars().next().and_then(|digit| digit.to_digit(7)).filter(|level| *level > 0)
            else {
                continue;
            };
            let Some((attributes, inside)) = after.split_once('>') else { break };
            let words = inside.split("</h").next().unwrap_or_default();
            if !attributes.contains("id=") && words.len() < inside.len() {
                done += &format!(
                    "{level} id=\"{}\"",
                    self.heading(level as usize, without_tags(words))
                );
                rest = &after[1..];
            }
        }
        done + rest
    }
}

/// The beginning of a quotation that is an alert.
fn alert(kind: BlockQuoteKind) -> String {
    let label = format!("{kind:?}");
    format!(
        "<blockquote class=\"alert {}\">\n<p class=\"alert-title\">{label}</p>\n",
        label.to_lowercase()
    )
}

/// `title: Text` in YAML, or `title = "Text"` in TOML.
fn front_matter_title(front_matter: &str) -> Option<String> {
    let value = front_matter
        .lines()
        .find_map(|line| line.strip_prefix("title")?.trim_start().strip_prefix([':', '=']))?
        .trim();
    let unquoted = match value.chars().next()? {
        '"' => serde_json::from_str(value).ok(),
        '\'' => value[1..].strip_suffix('\'').map(|inside| inside.replace("''", "'")),
        '>' | '|' => return None,
        _ => None,
    };
    Some(unquoted.unwrap_or(value.to_owned())).filter(|title| !title.is_empty())
}

/// The words up to `end`, without those of images.
fn plain_text(events: &[Event], end: TagEnd) -> String {
    let (mut text, mut images) = (String::new(), 0);
    for event in events.iter().take_while(|event| **event != Event::End(end)) {
        match event {
            Event::Start(Tag::Image { .. }) => images += 1,
            Event::End(TagEnd::Image) => images -= 1,
            Event::Text(words) | Event::Code(words) if images == 0 => text.push_str(words),
            Event::InlineHtml(raw)
                if sanitize::keep_harmless_tags(raw, raw).starts_with("&lt;") =>
            {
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
    let mut finder = linkify::LinkFinder::new();
    for span in finder.url_must_have_scheme(!text.contains("www.")).spans(text) {
        let words = span.as_str();
        // `Order@1.0.0` is a version, and `a.b` a field.
        let is_address =
            || words.rsplit('.').next().is_some_and(|last| last.chars().all(char::is_alphabetic));
        let url = match span.kind() {
            Some(linkify::LinkKind::Url) if words.starts_with("http") => words.to_owned(),
            Some(linkify::LinkKind::Url) if words.starts_with("www.") => format!("http://{words}"),
            Some(linkify::LinkKind::Email) if is_address() => format!("mailto:{words}"),
            _ => {
                events.push(Event::Text(words.to_owned().into()));
                continue;
            }
        };
        let start = Tag::Link {
            link_type: LinkType::Autolink,
            dest_url: url.into(),
            title: "".into(),
            id: "".into(),
        };
        events.extend([
            Event::Start(start),
            Event::Text(words.to_owned().into()),
            Event::End(TagEnd::Link),
        ]);
    }
}
