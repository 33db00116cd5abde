//! Answers questions about the `pattern` and `format` keywords, and caches the answers.

use std::sync::{Arc, LazyLock};

use serde_json::json;

use super::Validator;
use super::pattern::{search, write_texts};
use crate::source::Memo;

/// The caches for the regular expressions and formats of one project.
#[derive(Debug, Default)]
pub(crate) struct Patterns {
    validators: Memo<(&'static str, String), Option<Arc<Validator>>>,
    samples: Memo<(String, usize), Vec<String>>,
}

/// Two patterns could not be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Incomparable;

impl Patterns {
    /// Returns whether `pattern` is found in `text`.
    pub(crate) fn matches(&self, pattern: &str, text: &str) -> bool {
        self.accepts("pattern", pattern, text)
    }

    /// Returns whether `text` has the `format` of this name.
    pub(crate) fn has_format(&self, format: &str, text: &str) -> bool {
        self.accepts("format", format, text)
    }

    fn accepts(&self, keyword: &'static str, rule: &str, text: &str) -> bool {
        let compile = || Validator::new(json!({keyword: rule}), true, self).ok().map(Arc::new);
        let validator = self.validators.get_or_insert_with((keyword, rule.to_owned()), compile);
        validator.is_some_and(|validator| validator.accepts(&text.into()))
    }

    /// Returns a few texts that `pattern` is likely to match, the plainest first.
    pub(crate) fn texts_matching(&self, pattern: &str, length: usize) -> Vec<String> {
        let key = (pattern.to_owned(), length);
        self.samples.get_or_insert_with(key, || write_texts(pattern, length))
    }
}

/// Returns the shortest text that `pattern` matches and `other` does not, if there is one.
pub(crate) fn text_matching_only(
    pattern: &str,
    other: &str,
) -> Result<Option<String>, Incomparable> {
    search(pattern, other).ok_or(Incomparable)
}

// What follows is for the callers that have no `Patterns` yet.
pub(crate) static SHARED: LazyLock<Patterns> = LazyLock::new(Patterns::default);

#[allow(dead_code)]
pub(crate) fn text_fits(keyword: &'static str, rule: &str, text: &str) -> bool {
    SHARED.accepts(keyword, rule, text)
}

#[allow(dead_code)]
pub(crate) fn texts_matching(pattern: &str, length: usize) -> Vec<String> {
    SHARED.texts_matching(pattern, length)
}

#[allow(dead_code)]
pub(crate) fn matching_only(pattern: &str, other: &str) -> Option<Option<String>> {
    text_matching_only(pattern, other).ok()
}
