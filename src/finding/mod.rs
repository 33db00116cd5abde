//! Problems in the input, as data. Whoever finds one returns it; `render` draws it.

mod code;
mod render;
mod suggest;

pub(crate) use code::Code;
pub(crate) use suggest::did_you_mean;

/// Whether a finding stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is written until it is mended.
    Error,
    /// Worth mending, but the work goes on.
    Warning,
}

/// One problem in the input: what is wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding(Box<Details>);

/// Boxed so that `Result<_, Finding>` stays small. Field order is sort order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Details {
    file: Option<String>,
    position: Option<Position>,
    code: Code,
    message: String,
    severity: Severity,
    hint: Option<String>,
}

/// A place in a file, with enough of its line to draw an excerpt.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    line: usize,
    column: usize,
    excerpt: String,
    /// The bytes of `excerpt` to underline.
    marked: (usize, usize),
}

/// How many bytes of a long line are kept on each side of a position.
const EXCERPT_REACH: usize = 600;

impl Position {
    /// The position of `length` bytes at byte `offset` of `text`, cut at the end of the line.
    pub(crate) fn new(text: &str, offset: usize, length: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[offset..].find('\n').map_or(text.len(), |at| offset + at);
        let start = text.floor_char_boundary(line_start.max(offset.saturating_sub(EXCERPT_REACH)));
        let end = text.floor_char_boundary(line_end.min(offset + EXCERPT_REACH));
        let marked_end = text.floor_char_boundary(offset.saturating_add(length).min(end));
        Position {
            line: text[..line_start].matches('\n').count() + 1,
            column: text[line_start..offset].chars().count() + 1,
            excerpt: text[start..end].to_owned(),
            marked: (offset - start, marked_end - start),
        }
    }
}

impl Finding {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        Finding(Box::new(Details {
            file: None,
            position: None,
            code,
            message: message.into(),
            severity: code.severity(),
            hint: None,
        }))
    }

    pub(crate) fn in_file(mut self, file: impl ToString) -> Self {
        self.0.file = Some(file.to_string());
        self
    }

    pub(crate) fn at(mut self, position: impl Into<Option<Position>>) -> Self {
        self.0.position = position.into();
        self
    }

    pub(crate) fn help(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The same place and hint, reported as another kind of problem.
    pub(crate) fn recoded(mut self, code: Code) -> Self {
        self.0.code = code;
        self.0.severity = code.severity();
        self
    }

    pub(crate) fn into_error(mut self) -> Self {
        self.0.severity = Severity::Error;
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// Whether this finding stops the work.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The stable code, such as `dangling-ref`.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file, relative to the project's root.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.column)
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let position = Position::new("a\nåäö: x\n", 10, 1);
        assert_eq!((position.line, position.column), (2, 6));
        assert_eq!(position.excerpt, "åäö: x");
    }

    #[test]
    fn a_long_line_is_cut_around_the_position() {
        let text = "é".repeat(5000);
        let position = Position::new(&text, 5001, usize::MAX);
        assert_eq!(position.column, 2501);
        assert_eq!(position.excerpt.len(), 2 * EXCERPT_REACH);
    }
}
