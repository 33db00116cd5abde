//! This folder puts what a schema says about a value into words.
//!
//! A *fact* is one short statement for a reader, such as "Max length: 80" for `"maxLength": 80`.
//! Pages, the Markdown export and the comments in generated code all show facts. Start with
//! [`Fact`] below. `keywords.rs` turns a schema's keywords into facts, and `row.rs` chooses the
//! facts that each row of a type's list of fields shows.

mod keywords;
mod row;

use serde::Serialize;
use serde_json::Value;

pub(crate) use keywords::shape_facts;
pub(super) use row::KeywordFilter;

/// A fact is one statement about a value. It is shown as a label, then literal values, then text.
///
/// Templates see every field but `kind` and `is_about_items`. Code that looks for a certain fact
/// must use those two, so that a label can be reworded without changing what the code does.
#[derive(Clone, Debug, PartialEq, Hash, Serialize)]
pub(crate) struct Fact {
    #[serde(skip)]
    pub(crate) kind: FactKind,
    /// This is true if the fact is about each item of an array, and not about the array itself.
    #[serde(skip)]
    pub(crate) is_about_items: bool,
    pub(crate) label: String,
    /// These are shown as code.
    pub(crate) values: Vec<String>,
    /// This is shown as plain text, after the values.
    pub(crate) text: String,
    /// The values link to this web address.
    pub(crate) url: Option<String>,
}

/// The kind says what a fact is about, for code that leaves some facts out or replaces them.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) enum FactKind {
    /// The schema allows exactly one value.
    Constant,
    /// The schema lists the values that it allows, and has several of them or none.
    LegalValues,
    /// The field takes arguments, as a field in GraphQL can.
    Arguments,
    /// The schema has a keyword that we have no wording for, so the fact shows it as it is written.
    VerbatimKeyword(String),
    /// No code needs to tell the fact from others.
    Other,
}

impl Fact {
    /// Makes a fact that lists literal values, such as "Examples: `a` `b`".
    pub(crate) fn values(label: &str, values: impl IntoIterator<Item = String>) -> Fact {
        Fact {
            kind: FactKind::Other,
            is_about_items: false,
            label: label.to_owned(),
            values: values.into_iter().collect(),
            text: String::new(),
            url: None,
        }
    }

    /// Makes a fact that has only plain text, such as "Items: all different".
    pub(crate) fn words(label: &str, text: &str) -> Fact {
        Fact { text: text.to_owned(), ..Fact::values(label, []) }
    }

    /// Makes the fact that a value is always `value`.
    pub(crate) fn constant(value: String) -> Fact {
        Fact { kind: FactKind::Constant, ..Fact::values("Always", [value]) }
    }

    /// Makes a fact that shows a keyword and its value as they are written.
    fn verbatim(keyword: &str, value: &Value) -> Fact {
        let kind = FactKind::VerbatimKeyword(keyword.to_owned());
        Fact { kind, ..Fact::values(keyword, [literal(value)]) }
    }

    /// Returns the keyword that the fact shows as it is written, if it is that kind of fact.
    pub(crate) fn verbatim_keyword(&self) -> Option<&str> {
        match &self.kind {
            FactKind::VerbatimKeyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    /// Turns a fact about a value into the same fact about each item of an array.
    fn for_each_item(self) -> Fact {
        Fact { label: format!("{} (each item)", self.label), is_about_items: true, ..self }
    }
}

/// Writes a JSON value as a person would type it.
///
/// A string loses its quotes unless it could then be mistaken for something else: `"paid"` becomes
/// `paid`, but `"true"`, `"12"` and `""` keep their quotes.
pub(crate) fn literal(value: &Value) -> String {
    match value {
        Value::String(text) if is_clear_without_quotes(text) => text.clone(),
        _ => value.to_string(),
    }
}

/// Returns whether all of `text` is visible, and it does not read as some other JSON value.
fn is_clear_without_quotes(text: &str) -> bool {
    !text.is_empty()
        && text.trim() == text
        && !text.contains(char::is_control)
        && serde_json::from_str::<serde::de::IgnoredAny>(text).is_err()
}
