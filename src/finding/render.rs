//! Formats a finding in the manner of a compiler, as JSON, or as an annotation for GitHub Actions.

use std::fmt;
use std::path::{MAIN_SEPARATOR, Path};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};

use super::{Finding, Position};
use crate::naming::printable;

impl Finding {
    /// Returns the finding as a compiler would print it, with ANSI colours.
    pub(crate) fn to_colored_text(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let message = printable(self.message());
        let file = self.file().map(printable);

        let mut group = Group::with_title(level.primary_title(&message).id(self.code()));
        if let Some(file) = &file {
            group = with_location(group, file, self.0.position.as_ref());
        }
        if let Some(hint) = self.hint() {
            // The renderer passes control characters through, and a hint may quote the input.
            group = group.element(Level::HELP.message(hint.replace(char::is_control, " ")));
        }

        renderer.render(&[group])
    }

    /// Returns the object that `--format json` prints for this finding.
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

        if let Some(pointer) = self.event_pointer() {
            json["id"] = json!(self.event_id());
            json["pointer"] = json!(pointer);
        }
        json
    }

    /// Returns the workflow command that makes GitHub Actions show this finding at its line. The
    /// command is a single line, whatever the input contains.
    ///
    /// GitHub names files from the top of the repository. `folder` is the path from there to the
    /// folder that the finding's file is relative to. It is empty, or ends with a slash.
    pub(crate) fn annotation(&self, folder: &str) -> String {
        let path = self.file().map(|file| path_in_repository(file, folder));

        let mut properties = String::new();
        if let Some(path) = &path {
            properties += &format!("file={},", escape_property(path));
        }
        if let Some(Position { line, column, .. }) = &self.0.position {
            properties += &format!("line={line},col={column},");
        }
        properties += &format!("title={}", self.code());

        let mut text = self.message().to_owned();
        if let Some(hint) = self.hint() {
            text += &format!("\n{hint}");
        }
        // GitHub keeps only ten annotations of a step. For the others there is only this text in
        // the log, so the text says where the finding is too.
        if let Some(path) = &path {
            text += &format!("\nat {path}");
            if let Some(line) = self.line() {
                text += &format!(":{line}");
            }
        }

        let level = if self.is_error() { "error" } else { "warning" };
        format!("::{level} {properties}::{}\n", escape_text(&text))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(&Renderer::plain()))
    }
}

/// Adds the line `--> file:line:column` to `group`, and the excerpt if there is one.
fn with_location<'a>(group: Group<'a>, file: &'a str, position: Option<&'a Position>) -> Group<'a> {
    let Some(position) = position else {
        return group.element(Origin::path(file));
    };

    let origin = Origin::path(file).line(position.line).char_column(position.column);
    if position.excerpt.is_empty() {
        return group.element(origin);
    }

    let underline = AnnotationKind::Primary.span(position.underline_start..position.underline_end);
    let snippet =
        Snippet::source(&position.excerpt).line_start(position.line).annotation(underline);
    if position.excerpt_starts_the_line() {
        group.element(snippet.path(file))
    } else {
        // The renderer would count the column from the start of the excerpt, which is wrong here.
        group.element(origin).element(snippet)
    }
}

/// Returns `file` with forward slashes, and with `folder` in front unless `file` is absolute.
fn path_in_repository(file: &str, folder: &str) -> String {
    let path = file.replace(MAIN_SEPARATOR, "/");
    if Path::new(file).is_absolute() { path } else { format!("{folder}{path}") }
}

/// Escapes the text of a workflow command.
fn escape_text(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

/// Escapes the value of a property of a workflow command, such as `file`.
fn escape_property(value: &str) -> String {
    escape_text(value).replace(':', "%3A").replace(',', "%2C")
}
