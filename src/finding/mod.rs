//! Problems in the input, as data. Whoever finds one returns it; `render` draws it.

mod baseline;
mod code;
mod error;
mod habit;
mod position;
mod render;
mod suggest;

pub(crate) use baseline::{Baseline, Known};
pub(crate) use code::Code;
pub use error::Error;
pub(crate) use error::Result;
pub(crate) use habit::merge_habits;
pub(crate) use position::Position;
pub(crate) use suggest::{did_you_mean, nearest};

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
    /// For a finding about an event: a JSON pointer into it, and its id.
    pointer: Option<String>,
    event: Option<String>,
    /// What it has in common with the others that are reported together with it.
    habit: Option<String>,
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
            pointer: None,
            event: None,
            habit: None,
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

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Adds `words` to the end of its message.
    pub(crate) fn continued(mut self, words: &str) -> Self {
        self.0.message += words;
        self
    }

    /// Marks it as one use of something that a project may do throughout, called `name`.
    pub(crate) fn habit(mut self, name: impl Into<String>) -> Self {
        self.0.habit = Some(name.into());
        self
    }

    /// Says which part of an event this is about.
    pub(crate) fn about(mut self, pointer: impl Into<String>) -> Self {
        self.0.pointer = Some(pointer.into());
        self
    }

    pub(crate) fn of_event(mut self, id: impl ToString) -> Self {
        self.0.event = Some(id.to_string());
        self
    }

    pub(crate) fn pointer(&self) -> &str {
        self.0.pointer.as_deref().unwrap_or_default()
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == code
    }

    /// Whether it is reported only where `[checks]` gives it a level.
    pub(crate) fn is_off_by_default(&self) -> bool {
        self.0.code.is_off()
    }

    /// Whether a part of the input could not be read.
    pub(crate) fn is_fatal(&self) -> bool {
        self.0.code.is_fatal()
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
