//! Converts a pattern between the dialects of regular expressions.
//!
//! JSON Schema asks for JavaScript's syntax with the `u` flag. People also write JavaScript's laxer
//! syntax without that flag, and bits of Python's and Java's. Rust's crates need a syntax of their
//! own.

/// Returns whether `pattern` is in the strict syntax that JSON Schema asks for.
pub(crate) fn is_regex(pattern: &str) -> bool {
    jsonschema_regex::is_valid_ecma_regex(pattern)
}

/// Returns `pattern` in the syntax of the `regex` crates, if it can be written in that.
pub(super) fn to_rust_syntax(pattern: &str) -> Option<String> {
    let strict = normalize_if_invalid(pattern);
    Some(jsonschema_regex::to_rust_regex(&strict).ok()?.into_owned())
}

/// Returns `pattern` in the strict syntax. If that is not possible, it is returned as it is.
pub(in crate::schema) fn normalize_if_invalid(pattern: &str) -> String {
    if is_regex(pattern) {
        return pattern.to_owned();
    }
    normalize_pattern(pattern).unwrap_or_else(|| pattern.to_owned())
}

/// Rewrites `pattern` in the strict syntax, or returns `None` if it would still be invalid.
///
/// It takes what JavaScript accepts only without the `u` flag, such as the bare braces in `\${.*}`,
/// and the way in which Python or Java writes an anchor or a named group.
pub(crate) fn normalize_pattern(pattern: &str) -> Option<String> {
    let input: Vec<char> = pattern.replace("(?P<", "(?<").chars().collect();
    let mut normalizer = Normalizer { input: &input, output: String::new(), in_class: false };

    let mut position = 0;
    while position < input.len() {
        position += normalizer.write_token(position)?;
    }

    if is_regex(&normalizer.output) { Some(normalizer.output) } else { None }
}

struct Normalizer<'a> {
    input: &'a [char],
    output: String,
    /// This is true between the brackets of a character class, such as `[a-z]`.
    in_class: bool,
}

impl Normalizer<'_> {
    /// Writes the token at `position` in the strict syntax, and returns its length in the input.
    /// Returns `None` if the token has no end.
    fn write_token(&mut self, position: usize) -> Option<usize> {
        let rest = &self.input[position..];

        // The braces in `\p{Letter}`, `\u{1F600}` and `x{2,5}` are syntax, and stay as they are.
        let verbatim_length = match rest {
            ['\\', 'p' | 'P' | 'u', '{', ..] => Some(rest.iter().position(|c| *c == '}')? + 1),
            ['{', ..] if !self.in_class => quantifier_length(rest),
            _ => None,
        };
        if let Some(length) = verbatim_length {
            self.output.extend(&rest[..length]);
            return Some(length);
        }

        if let ['\\', escaped, ..] = rest {
            self.write_escape(*escaped);
            return Some(2);
        }

        match rest[0] {
            // A range cannot begin or end with a whole class, so the dash in `[\w-.]` is literal.
            '-' if self.in_class && self.is_beside_class_escape(position) => {
                self.output.push_str("\\-");
            }
            '[' if !self.in_class => {
                self.in_class = true;
                self.output.push('[');
            }
            ']' if self.in_class => {
                self.in_class = false;
                self.output.push(']');
            }
            literal @ ('{' | '}' | '[' | ']') => self.output.extend(['\\', literal]),
            other => self.output.push(other),
        }
        Some(1)
    }

    /// Writes what a backslash followed by `escaped` means.
    fn write_escape(&mut self, escaped: char) {
        const SYNTAX_CHARACTERS: &str = r"^$\.*+?()[]{}|/";

        match escaped {
            'A' if !self.in_class => self.output.push('^'),
            'Z' | 'z' if !self.in_class => self.output.push('$'),
            '-' if self.in_class => self.output.push_str("\\-"),
            _ if escaped.is_ascii_alphanumeric() || SYNTAX_CHARACTERS.contains(escaped) => {
                self.output.extend(['\\', escaped]);
            }
            // The strict syntax forbids an escape that is not needed, such as `\_`.
            _ => self.output.push(escaped),
        }
    }

    /// Returns whether `\d`, `\s`, `\w` or one of their negations is next to `position`.
    fn is_beside_class_escape(&self, position: usize) -> bool {
        let before = &self.input[position.saturating_sub(2)..position];
        let after = &self.input[position + 1..];
        starts_with_class_escape(before) || starts_with_class_escape(after)
    }
}

fn starts_with_class_escape(characters: &[char]) -> bool {
    matches!(characters, ['\\', 'd' | 'D' | 's' | 'S' | 'w' | 'W', ..])
}

/// Returns the length of the `{2}`, `{2,}` or `{2,5}` that `characters` begin with, if they do.
fn quantifier_length(characters: &[char]) -> Option<usize> {
    let after_brace = characters[1..].iter();
    let counts: String = after_brace.take_while(|c| c.is_ascii_digit() || **c == ',').collect();

    let is_well_formed =
        !counts.is_empty() && !counts.starts_with(',') && counts.matches(',').count() <= 1;
    let is_closed = characters.get(counts.len() + 1) == Some(&'}');
    if is_well_formed && is_closed { Some(counts.len() + 2) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_normalized_pattern_means_what_javascript_makes_of_it() {
        for (written, normalized) in [
            (r"^\${.*}$", r"^\$\{.*\}$"),
            (r"^[\w-.]{2,3}$", r"^[\w\-.]{2,3}$"),
            (r"[.-\d]\_\:]", r"[.\-\d]_:\]"),
            (r"\A(?P<x>\p{L})\Z", r"^(?<x>\p{L})$"),
        ] {
            assert_eq!(normalize_pattern(written).as_deref(), Some(normalized));
        }
        assert_eq!(normalize_pattern("(a"), None);
        assert_eq!(normalize_pattern("[a"), None);
    }
}
