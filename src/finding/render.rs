//! A finding as a compiler would print it.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Finding;

impl Finding {
    /// The finding with its excerpt, in ANSI colours if `styled`.
    pub(crate) fn render(&self, styled: bool) -> String {
        let details = &*self.0;
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&details.message).id(self.code()));
        match (&details.file, &details.position) {
            (Some(file), Some(position)) => {
                let (start, end) = position.marked;
                let snippet = Snippet::source(&position.excerpt)
                    .line_start(position.line)
                    .annotation(AnnotationKind::Primary.span(start..end));
                // The renderer counts the column in the excerpt, which is wrong for a cut line.
                group = if position.excerpt[..start].chars().count() + 1 == position.column {
                    group.element(snippet.path(file))
                } else {
                    let origin =
                        Origin::path(file).line(position.line).char_column(position.column);
                    group.element(origin).element(snippet)
                };
            }
            (Some(file), None) => group = group.element(Origin::path(file)),
            _ => {}
        }
        // Messages pass through the renderer as they are, and a hint may quote the input.
        let hint = details.hint.as_ref().map(|hint| hint.replace(char::is_control, " "));
        let group = group.elements(hint.map(|hint| Level::HELP.message(hint)));
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}
