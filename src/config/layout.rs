//! The `[layout]` table of `site.toml`, which says how to read a type's name and version from the
//! path of a file. An example is `definitions = "schemas/{group}/{name}.v{version}"`.

use fancy_regex::Regex;
use serde::{Deserialize, Deserializer};

use super::one_or_many;

/// These are the placeholders and wildcards of a pattern, each with its regular expression. The
/// first that matches is taken, so `**` comes before `*`.
const TOKENS: [(&str, &str); 6] = [
    ("{group}", "(?<group>.+)"),
    ("{name}", "(?<name>[^/]+?)"),
    ("{version}", "(?<version>[^/]+?)"),
    ("**/", "(?:.+/)?"),
    ("**", ".+?"),
    ("*", "[^/]*?"),
];

/// A pattern may leave out the extension of JSON or YAML, which this regular expression then
/// matches. The inventory deals with the extensions that belong to other formats.
const OPTIONAL_EXTENSION: &str = r"(?:\.schema)?(?:\.(?:json|jsonc|json5|yml|yaml))?";

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Layout {
    /// These patterns are for the files that define types.
    #[serde(deserialize_with = "path_patterns", alias = "patterns", alias = "pattern")]
    pub(crate) definitions: Vec<PathPattern>,
    /// These patterns are for the files of example events.
    #[serde(deserialize_with = "path_patterns")]
    pub(crate) examples: Vec<PathPattern>,
}

fn path_patterns<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<PathPattern>, D::Error> {
    let mut patterns = Vec::new();
    for written in one_or_many(deserializer)? {
        patterns.push(PathPattern::new(written).map_err(serde::de::Error::custom)?);
    }
    Ok(patterns)
}

/// A path that may have `{group}`, `{name}`, `{version}`, `*` and `**` in it.
#[derive(Debug)]
pub(crate) struct PathPattern {
    /// The pattern as `site.toml` has it.
    pub(crate) written: String,
    regex: Regex,
}

/// The text that each placeholder of a [`PathPattern`] stands for in one path.
pub(crate) struct Parts {
    pub(crate) group: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) version: Option<String>,
}

impl PathPattern {
    fn new(written: String) -> Result<PathPattern, String> {
        let Some(source) = to_regex(&written.replace('\\', "/")) else {
            return Err(format!(
                "`{written}` has a part other than {{group}}, {{name}} and {{version}}"
            ));
        };

        match Regex::new(&source) {
            Ok(regex) => Ok(PathPattern { written, regex }),
            Err(error) => Err(format!("`{written}` is not a pattern: {error}")),
        }
    }

    /// Returns what the placeholders stand for in `path`, or None if the pattern does not match it.
    pub(crate) fn parts_in(&self, path: &str) -> Option<Parts> {
        let Ok(Some(captures)) = self.regex.captures(path) else {
            return None;
        };

        Some(Parts {
            group: captures.name("group").map(|found| found.as_str().to_owned()),
            name: captures.name("name").map(|found| found.as_str().to_owned()),
            version: captures.name("version").map(|found| found.as_str().to_owned()),
        })
    }
}

/// Translates `pattern` to a regular expression. Returns None if it has an unknown placeholder.
fn to_regex(pattern: &str) -> Option<String> {
    let mut regex = "^".to_owned();
    let mut rest = pattern.trim_start_matches("./");

    while let Some(character) = rest.chars().next() {
        if let Some((token, token_regex)) = TOKENS.iter().find(|(token, _)| rest.starts_with(token))
        {
            let is_repeated = token.starts_with('{') && pattern.matches(token).count() > 1;
            if is_repeated {
                push_repeated_placeholder(&mut regex, token);
            } else {
                regex += token_regex;
            }
            rest = &rest[token.len()..];
        } else if character == '{' {
            return None;
        } else {
            let (literal, after) = rest.split_at(character.len_utf8());
            regex += &fancy_regex::escape(literal);
            rest = after;
        }
    }

    Some(format!("{regex}{OPTIONAL_EXTENSION}$"))
}

/// Adds a placeholder that the pattern has more than once. In `{name}/{name}.json`, the first
/// `{name}` captures some text, and the second must match that same text.
fn push_repeated_placeholder(regex: &mut String, placeholder: &str) {
    let name = placeholder.trim_matches(['{', '}']);
    let is_captured = regex.contains(&format!("(?<{name}>"));
    if is_captured {
        *regex += &format!(r"\k<{name}>");
    } else {
        *regex += &format!("(?<{name}>[^/]+?)");
    }
}
