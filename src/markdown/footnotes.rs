//! Footnotes as GitHub shows them: numbered in order of use, and listed at the end.

use std::collections::HashMap;

use indexmap::IndexSet;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::Setting;

/// A passage may be on a page several times, so its footnotes have no anchors to link to.
pub(super) fn gather(events: Vec<Event>, setting: Setting) -> Vec<Event> {
    if !events.iter().any(|event| matches!(event, Event::Start(Tag::FootnoteDefinition(_)))) {
        return events;
    }
    let (mut body, mut notes, mut open) =
        (Vec::new(), HashMap::<String, Vec<Event>>::new(), Vec::new());
    for event in events {
        match (event, open.last()) {
            (Event::Start(Tag::FootnoteDefinition(label)), _) => open.push(label.to_lowercase()),
            (Event::End(TagEnd::FootnoteDefinition), _) => drop(open.pop()),
            (event, Some(label)) => notes.entry(label.clone()).or_default().push(event),
            (event, None) => body.push(event),
        }
    }
    let (mut used, has_anchors) = (IndexSet::new(), setting == Setting::Page);
    let mut all = numbered(body, &mut used, has_anchors);
    if used.is_empty() {
        return all;
    }
    all.push(Event::Html("<ol class=\"footnotes\">\n".into()));
    let mut number = 0;
    // A footnote may use others, which then join the list.
    while let Some(label) = used.get_index(number).cloned() {
        number += 1;
        let mut note = numbered(notes.remove(&label).unwrap_or_default(), &mut used, has_anchors);
        if has_anchors {
            let end = note.len() - usize::from(note.last() == Some(&Event::End(TagEnd::Paragraph)));
            note.insert(
                end,
                Event::InlineHtml(
                    format!(
                        " <a href=\"#eb-use-{number}\" title=\"Back to the text\">↩\u{fe0e}</a>"
                    )
                    .into(),
                ),
            );
        }
        all.push(Event::Html(if has_anchors {
            format!("<li id=\"eb-note-{number}\">").into()
        } else {
            "<li>".into()
        }));
        all.extend(note);
        all.push(Event::Html("</li>\n".into()));
    }
    all.push(Event::Html("</ol>\n".into()));
    all
}

fn numbered<'a>(
    events: Vec<Event<'a>>,
    used: &mut IndexSet<String>,
    has_anchors: bool,
) -> Vec<Event<'a>> {
    let each = events.into_iter().map(|event| {
        let Event::FootnoteReference(label) = event else { return event };
        let (index, is_first) = used.insert_full(label.to_lowercase());
        let number = index + 1;
        Event::InlineHtml(match (has_anchors, is_first) {
            (false, _) => format!("<sup>{number}</sup>").into(),
            (true, true) => format!(
                "<sup id=\"eb-use-{number}\"><a href=\"#eb-note-{number}\">{number}</a></sup>"
            )
            .into(),
            (true, false) => {
                format!("<sup><a href=\"#eb-note-{number}\">{number}</a></sup>").into()
            }
        })
    });
    each.collect()
}
