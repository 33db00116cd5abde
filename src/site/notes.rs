//! This file makes the *notes* of a page: the tags, todos, links and problems of its topic. A
//! *topic* is a type, a module or the whole application.
//!
//! Modules and the application come from a domain model, in which the project describes its folders
//! and itself as well as its types.

use serde::Serialize;

use super::page::Page;
use crate::model::{ProblemKind, Tag, Topic};

/// These are the notes of one topic.
#[derive(Serialize)]
pub(super) struct NotesView<'a> {
    /// These are shown as coloured badges.
    tags: &'a [Tag],
    /// These are what the author says is left to do.
    todos: &'a [String],
    /// These are the author's links, and then links to the code that implements the topic.
    links: Vec<NoteLink<'a>>,
    /// These were written down by the author, or found by comparing the topic with its code.
    problems: Vec<ProblemView<'a>>,
}

/// This is a link among the notes.
#[derive(Serialize)]
struct NoteLink<'a> {
    text: &'a str,
    /// This is `None` if the link leads nowhere.
    url: Option<String>,
}

/// This is one problem of a topic.
#[derive(Serialize)]
struct ProblemView<'a> {
    kind: ProblemKind,
    /// This describes the problem.
    text: &'a str,
    /// This leads to more about the problem.
    url: Option<String>,
}

impl<'a> Page<'a> {
    pub(super) fn notes(&self, topic: Topic) -> NotesView<'a> {
        let notes = self.catalog.notes(topic);
        NotesView {
            tags: notes.map_or(&[], |notes| &notes.tags),
            todos: notes.map_or(&[], |notes| &notes.todos),
            links: self.note_links(topic),
            problems: self.problem_views(topic),
        }
    }

    fn note_links(&self, topic: Topic) -> Vec<NoteLink<'a>> {
        let mut links = Vec::new();
        if let Some(notes) = self.catalog.notes(topic) {
            for (text, written_url) in &notes.links {
                links.push(NoteLink { text, url: self.note_url(topic, written_url) });
            }
        }

        for source in &self.site.implementation.source_links {
            if source.topic == topic {
                links.push(NoteLink { text: &source.file_name, url: Some(source.url.clone()) });
            }
        }
        links
    }

    fn problem_views(&self, topic: Topic) -> Vec<ProblemView<'a>> {
        let Some(problems) = self.site.problems.get(&topic) else { return Vec::new() };

        let views = problems.iter().map(|problem| ProblemView {
            kind: problem.kind,
            text: &problem.text,
            url: problem.link.as_deref().and_then(|written_url| self.note_url(topic, written_url)),
        });
        views.collect()
    }

    /// Returns the URL, as seen from this page, of a link that the author wrote in the notes of
    /// `topic`.
    fn note_url(&self, topic: Topic, written_url: &str) -> Option<String> {
        let destination = self.catalog.library.note_links.get(&(topic, written_url.to_owned()))?;
        self.destination_url(destination)
    }

    /// Returns the description of a module or of the application as HTML, if it has one.
    pub(super) fn module_description(&self, topic: Topic) -> Option<String> {
        let description = self.catalog.module(topic)?.document.value.get("description")?;
        let prose = self.catalog.library.prose_in(description)?;
        Some(self.html(prose))
    }
}
