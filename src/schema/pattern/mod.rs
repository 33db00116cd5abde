//! Answers questions about the regular expressions in `pattern` and `patternProperties`.
//!
//! Start reading at [`Patterns`], which tests texts against patterns and makes texts that match
//! them. `samples.rs` makes those texts, `difference.rs` finds a text that tells two patterns
//! apart, and `syntax.rs` deals with the dialects in which people write patterns.

mod difference;
mod samples;
mod syntax;

use std::sync::Arc;

use serde_json::json;

pub(crate) use difference::text_matching_only;
pub(super) use syntax::normalize_if_invalid;
pub(crate) use syntax::{is_regex, normalize_pattern};

use super::validator::{RegexCache, Validator};
use crate::source::Memo;

/// Caches the work that one project does on patterns and formats.
///
/// The versions of an event type repeat their patterns, and each pattern is tested many times while
/// examples are generated. Every cache here is bounded, so `serve --watch` can keep one `Patterns`
/// for days.
#[derive(Debug, Default)]
pub(crate) struct Patterns {
    /// All the validators of the project share these compiled regular expressions.
    pub(super) regexes: RegexCache,
    /// A rule that does not compile maps to `None`.
    validators: Memo<StringRule, Option<Arc<Validator>>>,
    samples: Memo<SampleRequest, Vec<String>>,
}

/// A schema that has only a `pattern`, or only a `format`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct StringRule {
    keyword: &'static str,
    value: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct SampleRequest {
    pattern: String,
    length: usize,
}

impl Patterns {
    /// Returns whether `pattern` is found in `text`. An invalid pattern matches nothing.
    pub(crate) fn matches(&self, pattern: &str, text: &str) -> bool {
        self.accepts(StringRule { keyword: "pattern", value: pattern.to_owned() }, text)
    }

    /// Returns whether `text` has the named `format`. If the format is unknown, this is true for
    /// every text.
    pub(crate) fn has_format(&self, format: &str, text: &str) -> bool {
        self.accepts(StringRule { keyword: "format", value: format.to_owned() }, text)
    }

    /// Asks a real validator, so that the answer is the one that `validate` would give.
    fn accepts(&self, rule: StringRule, text: &str) -> bool {
        let validator = self.validators.get(&rule).unwrap_or_else(|| {
            let compiled = self.compile(&rule);
            self.validators.insert(rule, compiled.clone());
            compiled
        });
        validator.is_some_and(|validator| validator.accepts(&text.into()))
    }

    fn compile(&self, rule: &StringRule) -> Option<Arc<Validator>> {
        let schema = json!({rule.keyword: rule.value});
        Validator::new(schema, true, self).ok().map(Arc::new)
    }

    /// Returns a few texts that `pattern` is likely to match, the plainest first. Some of them have
    /// `length` characters, if the pattern allows that.
    ///
    /// Lookarounds are ignored, so the caller must check each text with [`matches`](Self::matches).
    pub(crate) fn texts_matching(&self, pattern: &str, length: usize) -> Vec<String> {
        let request = SampleRequest { pattern: pattern.to_owned(), length };
        self.samples.get(&request).unwrap_or_else(|| {
            let texts = samples::texts_matching(&request.pattern, request.length);
            self.samples.insert(request, texts.clone());
            texts
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn some_text_matches_at_the_length_that_is_asked_for() {
        let patterns = Patterns::default();
        for (pattern, length) in [
            (r"^[A-Z]{2}-\d+$", 9),
            (r"^(?=.*[A-Z])(?=.*\d)\w+$", 8),
            (r"^\p{Greek}+(x|y)?$", 3),
            ("^pkg:", 4),
        ] {
            let texts = patterns.texts_matching(pattern, length);
            let mut of_that_length = texts.iter().filter(|text| text.chars().count() == length);
            assert!(of_that_length.any(|text| patterns.matches(pattern, text)), "{pattern}");
        }
    }

    #[test]
    fn a_pattern_and_a_format_with_the_same_text_are_cached_apart() {
        let patterns = Patterns::default();
        assert!(patterns.matches("date", "update"));
        assert!(!patterns.has_format("date", "update"));
    }
}
