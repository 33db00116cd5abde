//! Renders Markdown to HTML with pulldown-cmark, and adds what GitHub adds: anchors for headings,
//! alerts, Mermaid diagrams and links for bare URLs.
//!
//! It rewrites the parser's stream of events before that is written as HTML.

use pulldown_cmark::{
    BlockQuoteKind, CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd,
    TextMergeStream,
};

use super::anchor::UsedAnchors;
use super::html::strip_tags;
use super::mermaid::{self, PLACEHOLDER};
use super::title::front_matter_title;
use super::{Heading, Placement, UndrawnDiagram, autolink, footnotes, highlight_json, sanitize};

/// The HTML of one text, and what was learnt about the text on the way.
#[derive(Default)]
pub(super) struct Rendered {
    pub(super) html: String,
    /// This is true if the author wrote some of the HTML, which then has yet to be sanitised.
    pub(super) has_raw_html: bool,
    pub(super) headings: Vec<Heading>,
    pub(super) first_paragraph: String,
    pub(super) title: Option<String>,
    /// The HTML of each diagram. `html` has a placeholder with the diagram's index instead.
    pub(super) diagrams: Vec<String>,
    pub(super) undrawn_diagrams: Vec<UndrawnDiagram>,
}

pub(super) fn render(text: &str, placement: Placement) -> Rendered {
    let parser = Parser::new_ext(text, parser_options(text, placement));
    let input: Vec<Event> = TextMergeStream::new(parser).collect();

    let mut renderer = Renderer {
        source: text,
        placement,
        rendered: Rendered::default(),
        output: Vec::with_capacity(input.len()),
        anchors: UsedAnchors::default(),
        open_links: 0,
    };
    let mut rest = input.as_slice();
    while !rest.is_empty() {
        let consumed = renderer.consume(rest);
        rest = &rest[consumed..];
    }

    let mut rendered = renderer.rendered;
    let events = footnotes::move_to_end(renderer.output, placement);
    pulldown_cmark::html::push_html(&mut rendered.html, events.into_iter());
    rendered
}

fn parser_options(text: &str, placement: Placement) -> Options {
    let mut options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_GFM;

    let may_have_front_matter = text.starts_with("---") || text.starts_with("+++");
    if placement == Placement::Page && may_have_front_matter {
        options |= Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
        options |= Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    }
    options
}

struct Renderer<'a> {
    /// The whole Markdown text.
    source: &'a str,
    placement: Placement,
    rendered: Rendered,
    /// The events that have been rewritten so far.
    output: Vec<Event<'a>>,
    anchors: UsedAnchors,
    /// The number of links and images that the current event is inside.
    open_links: usize,
}

impl<'a> Renderer<'a> {
    /// Rewrites the first event of `rest`, or the whole block that it begins if the content of
    /// that block is not Markdown. Returns the number of events that it has used.
    fn consume(&mut self, rest: &[Event<'a>]) -> usize {
        let is_page = self.placement == Placement::Page;

        let mut event = rest[0].clone();
        match &mut event {
            Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock | Tag::MetadataBlock(_))) => {
                return self.consume_verbatim_block(tag, rest);
            }
            Event::Text(text) if self.open_links == 0 && autolink::may_have_links(text) => {
                autolink::push_linked_text(text, &mut self.output);
                return 1;
            }
            Event::Start(Tag::Paragraph) if self.rendered.first_paragraph.is_empty() => {
                self.rendered.first_paragraph = plain_text(rest, TagEnd::Paragraph);
            }
            Event::Start(Tag::Heading { level, id, .. }) if is_page => {
                let text = plain_text(rest, TagEnd::Heading(*level));
                *id = Some(self.add_heading(*level as usize, text).into());
            }
            // The text is only a part of a page, so its headings must rank below the page's own.
            Event::Start(Tag::Heading { level, .. }) | Event::End(TagEnd::Heading(level))
                if !is_page =>
            {
                *level = HeadingLevel::try_from(*level as usize + 2).unwrap_or(HeadingLevel::H6);
            }
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) => self.open_links += 1,
            Event::End(TagEnd::Link | TagEnd::Image) => self.open_links -= 1,
            Event::Start(Tag::BlockQuote(Some(kind))) => event = alert_start(*kind),
            Event::TaskListMarker(is_done) => event = checkbox(*is_done),
            Event::InlineHtml(raw) => {
                *raw = sanitize::escape_unknown_tags(raw, self.source).into();
                self.rendered.has_raw_html = true;
            }
            _ => {}
        }

        self.output.push(event);
        1
    }

    /// Records a heading, and returns its anchor.
    fn add_heading(&mut self, level: usize, text: String) -> String {
        let anchor = self.anchors.add(&text);
        self.rendered.headings.push(Heading { level, text, anchor: anchor.clone() });
        anchor
    }

    /// Rewrites the code, HTML or front matter that `rest` begins with. Returns the number of
    /// events that it has used.
    fn consume_verbatim_block(&mut self, tag: &Tag<'a>, rest: &[Event<'a>]) -> usize {
        let mut content = String::new();
        let mut line_count = 0;
        for event in &rest[1..] {
            let (Event::Text(line) | Event::Html(line)) = event else { break };
            content.push_str(line);
            line_count += 1;
        }

        match tag {
            Tag::MetadataBlock(_) => {
                if self.rendered.title.is_none() {
                    self.rendered.title = front_matter_title(&content);
                }
            }
            Tag::HtmlBlock => self.push_html_block(&content),
            _ => self.push_code_block(tag, content),
        }

        // The lines stand between a start event and an end event.
        rest.len().min(line_count + 2)
    }

    fn push_html_block(&mut self, raw: &str) {
        let mut html = sanitize::escape_unknown_tags(raw, self.source);
        self.rendered.has_raw_html |= !html.trim().is_empty();

        if self.placement == Placement::Page {
            html = self.add_html_headings(&html);
        }
        self.output.push(Event::Html(html.into()));
    }

    /// Records each `<h1>` to `<h6>` in `html` that has no `id`, and returns `html` with an anchor
    /// in each of those.
    fn add_html_headings(&mut self, html: &str) -> String {
        let mut result = String::new();
        let mut rest = html;
        while let Some((before, after)) = rest.split_once("<h") {
            result.extend([before, "<h"]);
            rest = after;

            let Some(digit @ b'1'..=b'6') = after.bytes().next() else { continue };
            let Some((attributes, inside)) = after.split_once('>') else { break };
            let Some((content, _)) = inside.split_once("</h") else { continue };
            if attributes.contains("id=") {
                continue;
            }

            let level = usize::from(digit - b'0');
            let anchor = self.add_heading(level, strip_tags(content));
            result.push_str(&format!("{level} id=\"{anchor}\""));
            rest = &after[1..];
        }
        result + rest
    }

    fn push_code_block(&mut self, tag: &Tag<'a>, code: String) {
        let language = match tag {
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => info.split(' ').next(),
            _ => None,
        };

        if language == Some("mermaid") {
            match mermaid::draw(&code) {
                Ok(figure) => return self.push_diagram(figure),
                Err(reason) => self.add_undrawn_diagram(&code, reason),
            }
        }

        let content = if language == Some("json") {
            Event::Html(highlight_json(&code).into())
        } else {
            Event::Text(code.into())
        };
        self.output.extend([Event::Start(tag.clone()), content, Event::End(TagEnd::CodeBlock)]);
    }

    fn push_diagram(&mut self, figure: String) {
        let index = self.rendered.diagrams.len();
        self.rendered.diagrams.push(figure);

        let placeholder = format!("<{PLACEHOLDER} title=\"{index}\"></{PLACEHOLDER}>");
        self.output.push(Event::Html(placeholder.into()));
    }

    fn add_undrawn_diagram(&mut self, code: &str, reason: String) {
        // Many blocks have the same first line, so the longest line is a better way to find one.
        let longest = code.lines().map(str::trim).max_by_key(|line| line.len());
        let line = longest.unwrap_or_default().to_owned();
        self.rendered.undrawn_diagrams.push(UndrawnDiagram { line, reason });
    }
}

/// Returns the opening of a block quote that is an alert, such as `> [!NOTE]`.
fn alert_start(kind: BlockQuoteKind) -> Event<'static> {
    let label = match kind {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    };
    let class = label.to_lowercase();
    let html =
        format!("<blockquote class=\"alert {class}\">\n<p class=\"alert-title\">{label}</p>\n");
    Event::Html(html.into())
}

/// Returns the checkbox of an item in a task list.
fn checkbox(is_done: bool) -> Event<'static> {
    let html = if is_done {
        r#"<input type="checkbox" disabled="" checked="" title="Done">"#
    } else {
        r#"<input type="checkbox" disabled="" title="To do">"#
    };
    Event::InlineHtml(html.into())
}

/// Returns the text of `events` up to `end`. It leaves out the alternative text of images.
fn plain_text(events: &[Event], end: TagEnd) -> String {
    let mut text = String::new();
    let mut open_images = 0;
    for event in events.iter().take_while(|event| **event != Event::End(end)) {
        match event {
            Event::Start(Tag::Image { .. }) => open_images += 1,
            Event::End(TagEnd::Image) => open_images -= 1,
            Event::Text(words) | Event::Code(words) if open_images == 0 => text.push_str(words),
            Event::InlineHtml(raw) if is_shown_as_text(raw) => text.push_str(raw),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    text.trim().to_owned()
}

/// Returns whether `tag` only looks like HTML, as the `<Thing>` in `List<Thing>` does.
fn is_shown_as_text(tag: &str) -> bool {
    sanitize::escape_unknown_tags(tag, tag).starts_with("&lt;")
}
