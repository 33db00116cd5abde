//! Parts of an application that describe themselves, and the notes that authors pin to things.

use std::sync::Arc;

use serde::Serialize;

use crate::source::Document;

/// The application as a whole, or one of its modules.
#[derive(Debug)]
pub(crate) struct Module {
    /// Its folders below the application, with `/` between. Empty for the application.
    pub(crate) path: String,
    pub(crate) title: String,
    pub(crate) notes: Notes,
    /// Its own file, which has its `description`, and may have an `openApi` block.
    pub(crate) document: Arc<Document>,
}

impl Module {
    /// What exclusions know it by.
    pub(crate) fn id(&self) -> String {
        if self.path.is_empty() { String::new() } else { format!("/{}", self.path) }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub(crate) tags: Vec<Tag>,
    pub(crate) todos: Vec<String>,
    /// Text and URL.
    pub(crate) links: Vec<(String, String)>,
    /// Those that the author wrote down.
    pub(crate) problems: Vec<Problem>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Tag {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
    /// A CSS colour name or hex code.
    pub(crate) color: String,
}

/// A way in which an implementation differs from the model.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) text: String,
    pub(crate) link: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub(crate) enum ProblemKind {
    NotInDomainModel,
    MissingInImplementation,
    Wrong,
    Other,
}

impl Problem {
    pub(crate) fn new(kind: ProblemKind, text: String) -> Problem {
        Problem { kind, text, link: None }
    }
}

/// A problem that is known, and is not to be reported.
#[derive(Debug)]
pub(crate) struct Exclusion {
    pub(crate) kind: ProblemKind,
    pub(crate) text: fancy_regex::Regex,
    pub(crate) id: fancy_regex::Regex,
}

impl Exclusion {
    pub(crate) fn covers(&self, id: &str, problem: &Problem) -> bool {
        let matches = |pattern: &fancy_regex::Regex, text| pattern.is_match(text).unwrap_or(false);
        self.kind == problem.kind && matches(&self.id, id) && matches(&self.text, &problem.text)
    }
}
