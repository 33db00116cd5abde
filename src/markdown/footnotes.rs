//! Shows footnotes as GitHub does: they are numbered in order of use, and listed at the end.

use std::collections::HashMap;

use indexmap::IndexSet;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::Placement;

/// Numbers the references to footnotes in `events`, and moves the footnotes to a list at the end.
/// A footnote that nothing refers to is dropped.
pub(super) fn move_to_end(events: Vec<Event>, placement: Placement) -> Vec<Event> {
    if !events.iter().any(|event| matches!(event, Event::Start(Tag::FootnoteDefinition(_)))) {
        return events;
    }

    let mut footnotes = Footnotes {
        definitions: HashMap::new(),
        used_labels: IndexSet::new(),
        has_anchors: placement == Placement::Page,
    };
    let mut body = footnotes.take_definitions(events);
    footnotes.number_references(&mut body);
    footnotes.append_list(&mut body);
    body
}

/// The footnotes of one text. Their labels are kept in lowercase, since case does not count.
struct Footnotes<'a> {
    definitions: HashMap<String, Vec<Event<'a>>>,
    /// These are in order of first use, so the number of a footnote is its index plus one.
    used_labels: IndexSet<String>,
    /// This is false for a text that is only a part of a page, such as a description. It may be on
    /// the page several times, and would repeat its ids.
    has_anchors: bool,
}

impl<'a> Footnotes<'a> {
    /// Stores the definitions of footnotes that are in `events`, and returns the other events.
    fn take_definitions(&mut self, events: Vec<Event<'a>>) -> Vec<Event<'a>> {
        let mut body = Vec::new();
        let mut open_labels = Vec::new();
        for event in events {
            match event {
                Event::Start(Tag::FootnoteDefinition(label)) => {
                    open_labels.push(label.to_lowercase());
                }
                Event::End(TagEnd::FootnoteDefinition) => {
                    open_labels.pop();
                }
                event => match open_labels.last() {
                    Some(label) => self.definitions.entry(label.clone()).or_default().push(event),
                    None => body.push(event),
                },
            }
        }
        body
    }

    /// Replaces each reference to a footnote with the number of that footnote.
    fn number_references(&mut self, events: &mut [Event<'a>]) {
        for event in events {
            let Event::FootnoteReference(label) = event else { continue };
            let (index, is_first_use) = self.used_labels.insert_full(label.to_lowercase());
            let number = index + 1;

            let link = format!("<a href=\"#eb-note-{number}\">{number}</a>");
            let html = if !self.has_anchors {
                format!("<sup>{number}</sup>")
            } else if is_first_use {
                format!("<sup id=\"eb-use-{number}\">{link}</sup>")
            } else {
                format!("<sup>{link}</sup>")
            };
            *event = Event::InlineHtml(html.into());
        }
    }

    /// Appends the list of the footnotes that are used.
    fn append_list(&mut self, body: &mut Vec<Event<'a>>) {
        if self.used_labels.is_empty() {
            return;
        }
        body.push(Event::Html("<ol class=\"footnotes\">\n".into()));

        // A footnote may refer to others, so `used_labels` can grow during the loop.
        let mut index = 0;
        while let Some(label) = self.used_labels.get_index(index) {
            let number = index + 1;
            let mut note = self.definitions.remove(label).unwrap_or_default();
            self.number_references(&mut note);

            if self.has_anchors {
                add_back_link(&mut note, number);
                body.push(Event::Html(format!("<li id=\"eb-note-{number}\">").into()));
            } else {
                body.push(Event::Html("<li>".into()));
            }
            body.extend(note);
            body.push(Event::Html("</li>\n".into()));
            index += 1;
        }

        body.push(Event::Html("</ol>\n".into()));
    }
}

/// Adds a link from a footnote to its first use, inside its last paragraph if it ends with one.
fn add_back_link(note: &mut Vec<Event>, number: usize) {
    let ends_with_paragraph = note.last() == Some(&Event::End(TagEnd::Paragraph));
    let position = if ends_with_paragraph { note.len() - 1 } else { note.len() };

    let link = format!(" <a href=\"#eb-use-{number}\" title=\"Back to the text\">↩\u{fe0e}</a>");
    note.insert(position, Event::InlineHtml(link.into()));
}
