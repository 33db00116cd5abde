//! The tags, todos, links and problems of a type, a module or the application.

use serde::Serialize;

use super::page::Page;
use crate::markdown::ResolvedUrl;
use crate::model::{ProblemKind, Tag, Topic};

#[derive(Serialize)]
pub(super) struct NotesView<'a> {
    tags: &'a [Tag],
    todos: &'a [String],
    links: Vec<NoteLink<'a>>,
    problems: Vec<ProblemView<'a>>,
}

#[derive(Serialize)]
struct NoteLink<'a> {
    text: &'a str,
    url: Option<String>,
}

#[derive(Serialize)]
struct ProblemView<'a> {
    kind: ProblemKind,
    text: &'a str,
    url: Option<String>,
}

impl<'a> Page<'a> {
    pub(super) fn notes(&self, topic: Topic) -> NotesView<'a> {
        let notes = self.catalog.notes(topic);
        let url = |written: &str| match self
            .fill(self.catalog.library.note_links.get(&(topic, written.to_owned()))?)
        {
            ResolvedUrl::Local(url) | ResolvedUrl::Remote(url) => Some(url),
            ResolvedUrl::Text => None,
        };
        let links = notes
            .iter()
            .flat_map(|notes| &notes.links)
            .map(|(text, written)| NoteLink { text, url: url(written) });
        let problems =
            self.site.problems.get(&topic).into_iter().flatten().map(|problem| ProblemView {
                kind: problem.kind,
                text: &problem.text,
                url: problem.link.as_deref().and_then(url),
            });
        let sources =
            self.site.implementation.source_links.iter().filter(|link| link.topic == topic);
        NotesView {
            tags: notes.map_or(&[], |notes| &notes.tags),
            todos: notes.map_or(&[], |notes| &notes.todos),
            links: links
                .chain(
                    sources.map(|link| NoteLink {
                        text: &link.file_name,
                        url: Some(link.url.clone()),
                    }),
                )
                .collect(),
            problems: problems.collect(),
        }
    }

    /// What a module says about itself, as HTML.
    pub(super) fn module_description(&self, topic: Topic) -> Option<String> {
        let held = self.catalog.module(topic)?.document.value.get("description")?;
        self.catalog.library.prose_in(held).map(|prose| self.html(prose))
    }
}
