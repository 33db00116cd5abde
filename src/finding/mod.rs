//! Problems in the input, as data. Code that finds a problem returns a [`Finding`] and prints
//! nothing.
//!
//! Start with [`Finding`] in this file. `code.rs` lists the kinds of findings, `error.rs` has the
//! crate's error type, and `render.rs` formats a finding for people and for programs.

mod baseline;
mod code;
mod error;
mod group;
mod position;
mod render;
mod suggest;

use std::path::Path;

pub(crate) use baseline::{Baseline, BaselineEntry};
pub(crate) use code::Code;
pub use error::Error;
pub(crate) use error::Result;
pub(crate) use group::merge_groups;
pub(crate) use position::Position;
pub(crate) use suggest::{did_you_mean, nearest};

/// Whether a finding stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The command fails. A build writes nothing, unless it is told to keep going.
    Error,
    /// The problem is worth fixing, but the work goes on.
    Warning,
}

/// One problem in the input: what is wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding(Box<Details>);

/// The content of a [`Finding`], which is boxed so that a `Result<_, Finding>` stays small.
///
/// Findings are sorted in the order of these fields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Details {
    file: Option<String>,
    position: Option<Position>,
    code: Code,
    message: String,
    severity: Severity,
    hint: Option<String>,
    /// For a finding about an event, a JSON pointer to the part of the event that is wrong.
    event_pointer: Option<String>,
    /// For a finding about an event, the event's id.
    event_id: Option<String>,
    /// See [`Finding::with_group_key`].
    group_key: Option<String>,
    /// See [`Finding::known_as`].
    baseline_key: Option<String>,
}

/// These methods make a finding, step by step.
impl Finding {
    /// Returns a finding with the default severity of `code`, which has no location yet.
    ///
    /// A *baseline* is a file in which a project lists the findings that it has chosen to live
    /// with, and it stores `message`. To reword a message that has been released, pass the old
    /// wording to [`Finding::known_as`].
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        Finding(Box::new(Details {
            file: None,
            position: None,
            code,
            message: message.into(),
            severity: code.default_severity(),
            hint: None,
            event_pointer: None,
            event_id: None,
            group_key: None,
            baseline_key: None,
        }))
    }

    /// Sets the file that has the problem.
    pub(crate) fn in_file(mut self, file: impl ToString) -> Self {
        self.0.file = Some(file.to_string());
        self
    }

    /// Puts `folder` in front of the finding's file, if it has one. A leading `./` is left out.
    pub(crate) fn below(self, folder: &Path) -> Self {
        let Some(file) = self.file() else {
            return self;
        };

        let path = folder.join(file);
        self.in_file(path.strip_prefix(".").unwrap_or(&path).display())
    }

    /// Sets the position in the file.
    pub(crate) fn at(mut self, position: impl Into<Option<Position>>) -> Self {
        self.0.position = position.into();
        self
    }

    /// Sets the hint, which tells the user what to do.
    pub(crate) fn help(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Gives the finding another code, and the default severity of that code.
    pub(crate) fn recoded(mut self, code: Code) -> Self {
        self.0.code = code;
        self.0.severity = code.default_severity();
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

    /// Adds `words` to the end of the message, and to the end of the [`known_as`](Self::known_as)
    /// key if there is one.
    pub(crate) fn continued(mut self, words: &str) -> Self {
        self.0.message += words;
        if let Some(key) = &mut self.0.baseline_key {
            *key += words;
        }
        self
    }

    /// Puts the finding in a group. [`merge_groups`] turns the warnings with the same code and
    /// `key` into one, with a count. This suits what a project may do on purpose throughout, such
    /// as using a keyword of its own.
    ///
    /// Users' baselines store `key` in place of the warning's file and message. So once a warning
    /// has been released, its key must not be changed, added or removed.
    pub(crate) fn with_group_key(mut self, key: impl Into<String>) -> Self {
        self.0.group_key = Some(key.into());
        self
    }

    /// Sets the text by which a baseline knows this finding, in place of its message.
    ///
    /// Use this when you reword a released message, so that stored baselines still match, or when
    /// a message has a part that unrelated edits change, such as a line number:
    ///
    /// ```text
    /// Finding::new(Code::DeadLink, format!("there is no file `{target}`"))
    ///     .known_as(format!("`{target}` leads nowhere"))
    /// ```
    ///
    /// A few messages quote the message of another finding. If you reword one that is quoted, the
    /// finding that quotes it needs a key too.
    pub(crate) fn known_as(mut self, key: impl Into<String>) -> Self {
        self.0.baseline_key = Some(key.into());
        self
    }

    /// Sets the JSON pointer to the part of an event that is wrong.
    pub(crate) fn about(mut self, pointer: impl Into<String>) -> Self {
        self.0.event_pointer = Some(pointer.into());
        self
    }

    /// Sets the id of the event that is wrong.
    pub(crate) fn of_event(mut self, id: impl ToString) -> Self {
        self.0.event_id = Some(id.to_string());
        self
    }
}

/// Only this crate asks these questions of a finding.
impl Finding {
    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == code
    }

    pub(crate) fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// Returns whether the finding is reported only where `[checks]` in `site.toml` gives its code
    /// a level.
    pub(crate) fn is_off_by_default(&self) -> bool {
        self.0.code.is_off_by_default()
    }

    /// Returns whether the finding's code is one whose level no setting can change, because a part
    /// of the input is unusable. Examples are a syntax error and a `$ref` that leads nowhere.
    pub(crate) fn is_fatal(&self) -> bool {
        self.0.code.is_fatal()
    }

    /// Returns whether the finding is about a `$ref` that cannot be followed.
    pub(crate) fn is_about_a_reference(&self) -> bool {
        self.is(Code::DanglingRef) || self.is(Code::RefCycle)
    }

    /// Returns the JSON pointer into the event. It is empty if the finding is about the whole
    /// event.
    pub(crate) fn pointer(&self) -> &str {
        self.event_pointer().unwrap_or_default()
    }

    /// Returns the key of the finding's group. Errors are never grouped, since each must be fixed.
    fn group_key(&self) -> Option<&str> {
        if self.is_error() { None } else { self.0.group_key.as_deref() }
    }

    /// Returns the text by which a baseline knows this finding.
    fn baseline_key(&self) -> &str {
        // The message of a group has a count, which changes as the warnings are fixed.
        if let Some(key) = self.group_key() {
            return key;
        }
        self.0.baseline_key.as_deref().unwrap_or(&self.0.message)
    }
}

impl Finding {
    /// Returns whether this finding stops the work.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Returns the stable code, such as `dangling-ref`.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// Returns what is wrong. A later release may reword this; [`Finding::code`] stays the same.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns the file. A file of the project is named from the project's root, and a file of
    /// events as it was given.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Returns the line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.line)
    }

    /// Returns the column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.position.as_ref().map(|position| position.column)
    }

    /// Returns what to do about the problem.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Returns the id of the event, if the finding is about an event that has an id.
    pub fn event_id(&self) -> Option<&str> {
        self.0.event_id.as_deref()
    }

    /// Returns a JSON pointer to the part that is wrong, such as `/data/weight`, if the finding is
    /// about an event.
    pub fn event_pointer(&self) -> Option<&str> {
        self.0.event_pointer.as_deref()
    }
}
