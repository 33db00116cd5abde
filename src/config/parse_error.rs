//! Explains why a `site.toml` does not parse.
//!
//! The `toml` crate gives the kind of an error only in the words of its message. Those words are
//! read in one place, [`ParseError::from_toml`], and the tests here fail if an upgrade changes
//! them.

use crate::finding::{Code, Finding, did_you_mean};
use crate::source::Text;

/// Returns a finding that explains `error`, at the part of `text` that it is about.
pub(super) fn finding_at_span(text: &Text, error: &toml::de::Error) -> Finding {
    let span = error.span().unwrap_or_default();
    text.mark(span.start, span.len(), ParseError::from_toml(error).into_finding())
}

#[derive(Debug, PartialEq)]
pub(super) enum ParseError {
    /// A table has a key that is not a setting.
    UnknownKey { key: String, known_keys: Vec<String> },
    /// Anything else is wrong. The message says what, and is shown as it is.
    Other { message: String },
}

impl ParseError {
    fn from_toml(error: &toml::de::Error) -> ParseError {
        let message = error.message();

        // serde writes: unknown field `titel`, expected one of `title`, `description`
        if let Some(rest) = message.strip_prefix("unknown field") {
            let mut quoted = rest.split('`').skip(1).step_by(2).map(str::to_owned);
            if let Some(key) = quoted.next() {
                return ParseError::UnknownKey { key, known_keys: quoted.collect() };
            }
        }
        ParseError::Other { message: message.trim_end().to_owned() }
    }

    /// Returns a finding that has no position yet.
    pub(super) fn into_finding(self) -> Finding {
        match self {
            ParseError::UnknownKey { key, known_keys } => {
                let all_keys = format!("the keys here are {}", known_keys.join(", "));
                let hint = did_you_mean(&key, known_keys.iter().map(String::as_str), &all_keys);
                Finding::new(Code::Config, format!("unknown key `{key}`")).help(hint)
            }
            ParseError::Other { message } => Finding::new(Code::Config, message)
                .help("docs/configuration.md shows the form of each setting"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;

    fn error_in(text: &str) -> ParseError {
        ParseError::from_toml(&toml::from_str::<Config>(text).unwrap_err())
    }

    fn unknown_key(key: &str, known_keys: &[&str]) -> ParseError {
        let known_keys = known_keys.iter().map(|known| known.to_string()).collect();
        ParseError::UnknownKey { key: key.to_owned(), known_keys }
    }

    // serde words a list of two keys differently from a longer one.
    #[test]
    fn an_unknown_key_comes_with_the_keys_of_its_table() {
        assert_eq!(error_in("[[diff.accept]]\nid = ''"), unknown_key("id", &["change", "reason"]));
        assert_eq!(
            error_in("[[services]]\nteam = 'a'"),
            unknown_key("team", &["name", "description", "owner", "sends", "receives"])
        );
    }

    #[test]
    fn no_other_mistake_is_taken_for_an_unknown_key() {
        for text in ["title = 1", "title = ", "old_versions = 'unknown field `a`'"] {
            assert!(matches!(error_in(text), ParseError::Other { .. }), "{text}");
        }
    }

    #[test]
    fn a_misspelt_key_gets_a_suggestion() {
        let finding = error_in("titel = 'a'").into_finding();
        assert_eq!(finding.message(), "unknown key `titel`");
        assert_eq!(finding.hint(), Some("did you mean `title`?"));
    }
}
