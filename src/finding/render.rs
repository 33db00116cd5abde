//! A finding as a compiler would print it, as JSON, and as GitHub wants it.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};

use super::Finding;
use crate::naming::printable;

impl Finding {
    /// The finding with its excerpt, in ANSI colours if `styled`.
    pub(crate) fn render(&self, styled: bool) -> String {
        let details = &*self.0;
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let (message, file) = (printable(&details.message), details.file.as_deref().map(printable));
        let mut group = Group::with_title(level.primary_title(&message).id(self.code()));
        match (&file, &details.position) {
            (Some(file), Some(position)) if position.excerpt.is_empty() => {
                group = group
                    .element(Origin::path(file).line(position.line).char_column(position.column));
            }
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

    pub(crate) fn to_json(&self) -> Value {
        let mut json = json!({
            "severity": self.severity(),
            "code": self.code(),
            "message": self.message(),
            "file": self.file(),
            "line": self.line(),
            "column": self.column(),
            "hint": self.hint(),
        });
        if self.0.pointer.is_some() {
            (json["id"], json["pointer"]) = (json!(self.0.event), json!(self.0.pointer));
        }
        json
    }

    /// A workflow command, on one line however the input is written. `folder` is the way from the top of the
    /// repository to where its file is named from.
    pub(crate) fn annotation(&self, folder: &str) -> String {
        let data = |text: &str| {
            printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
        };
        let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
        let path = self.file().map(|file| {
            let is_absolute = std::path::Path::new(file).is_absolute();
            format!(
                "{}{}",
                if is_absolute { "" } else { folder },
                file.replace(std::path::MAIN_SEPARATOR, "/")
            )
        });
        let file =
            path.as_ref().map(|path| format!("file={},", property(path))).unwrap_or_default();
        let place = self
            .line()
            .zip(self.column())
            .map(|(line, column)| format!("line={line},col={column},"));
        // GitHub keeps ten annotations of a step, and its log has only this text.
        let line = self.line().map(|line| format!(":{line}")).unwrap_or_default();
        let at = path.map(|path| format!("at {path}{line}"));
        let lines = [Some(self.message()), self.hint(), at.as_deref()];
        let text = data(&Vec::from_iter(lines.into_iter().flatten()).join("\n"));
        let level = if self.is_error() { "error" } else { "warning" };
        format!("::{level} {file}{}title={}::{text}\n", place.unwrap_or_default(), self.code())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}
