//! Departures from the specification that people's own tools let pass, and whose meaning is plain.

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value};

use super::keyword::{self, for_each_subschema};
use super::{Draft, is_regex};

/// Generators write references such as `#/components/schemas/Page[Order]` without escaping them.
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'{')
    .add(b'}')
    .add(b'|')
    .add(b'^')
    .add(b'`');

/// `schema` with such departures put right, and without what only describes.
pub(crate) fn normalized(schema: &Value) -> Value {
    let mut schema = schema.clone();
    mend(&mut schema);
    schema
}

pub(super) fn mend(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    mend_own(keywords);
    for_each_subschema(keywords, &mut |_, inner| mend(inner));
}

/// Leaves the schemas inside as they are.
pub(super) fn mend_own(keywords: &mut Map<String, Value>) {
    keywords.retain(|key, held| {
        let is_empty_list = key == "required" && held.as_array().is_some_and(Vec::is_empty);
        // A schema under `id` is more likely a field in the wrong place.
        let is_name = ["$id", "id"].contains(&key.as_str()) && held.is_string();
        !(keyword::is_annotation(key) || is_empty_list || is_name)
    });
    for (key, held) in keywords {
        match (key.as_str(), held) {
            ("required" | "enum" | "type", Value::Array(list)) if list.len() > 1 => {
                let distinct: IndexSet<Value, FxBuildHasher> = list.drain(..).collect();
                list.extend(distinct);
            }
            ("$ref", Value::String(reference)) => {
                *reference = utf8_percent_encode(reference, NOT_IN_URI).to_string();
            }
            ("pattern", Value::String(pattern)) => *pattern = usable(pattern),
            ("patternProperties", Value::Object(rules)) => {
                let written = std::mem::take(rules).into_iter();
                *rules = written.map(|(key, rule)| (usable(&key), rule)).collect();
            }
            _ => {}
        }
    }
}

pub(super) fn usable(pattern: &str) -> String {
    if is_regex(pattern) {
        pattern.to_owned()
    } else {
        normalize_pattern(pattern).unwrap_or_else(|| pattern.to_owned())
    }
}

/// A pattern that JavaScript accepts only without the `u` flag, or that uses Python's or Java's
/// spelling of an anchor or a group, as one that every validator accepts.
pub(crate) fn normalize_pattern(pattern: &str) -> Option<String> {
    let letters: Vec<char> = pattern.replace("(?P<", "(?<").chars().collect();
    let is_class_escape = |at: usize| matches!(letters.get(at..at + 2), Some(['\\', kind]) if "dDsSwW".contains(*kind));
    let (mut mended, mut at, mut in_class) = (String::new(), 0, false);
    while let Some(&letter) = letters.get(at) {
        let mut length = 1;
        match (letter, letters.get(at + 1).copied()) {
            ('\\', Some('p' | 'P' | 'u')) if letters.get(at + 2) == Some(&'{') => {
                length += letters[at..].iter().position(|end| *end == '}')?;
                mended.extend(&letters[at..at + length]);
            }
            ('\\', Some(next)) => {
                length = 2;
                match next {
                    'A' if !in_class => mended.push('^'),
                    'Z' | 'z' if !in_class => mended.push('$'),
                    '-' if in_class => mended.push_str("\\-"),
                    _ if next.is_ascii_alphanumeric() || r"^$\.*+?()[]{}|/".contains(next) => {
                        mended.extend(['\\', next])
                    }
                    _ => mended.push(next),
                }
            }
            ('-', _)
                if in_class && (is_class_escape(at + 1) || at >= 2 && is_class_escape(at - 2)) =>
            {
                mended.push_str("\\-")
            }
            ('[', _) | (']', _) if in_class == (letter == ']') => {
                in_class = !in_class;
                mended.push(letter);
            }
            ('{', _) if !in_class && count_length(&letters[at..]).is_some() => {
                length = count_length(&letters[at..])?;
                mended.extend(&letters[at..at + length]);
            }
            ('{' | '}' | '[' | ']', _) => mended.extend(['\\', letter]),
            _ => mended.push(letter),
        }
        at += length;
    }
    is_regex(&mended).then_some(mended)
}

/// The length of the `{2}`, `{2,}` or `{2,5}` that `letters` begin with.
fn count_length(letters: &[char]) -> Option<usize> {
    let inside =
        letters[1..].iter().take_while(|letter| letter.is_ascii_digit() || **letter == ',');
    let inside: String = inside.collect();
    let is_count =
        !inside.is_empty() && !inside.starts_with(',') && inside.matches(',').count() <= 1;
    (is_count && letters.get(inside.len() + 1) == Some(&'}')).then_some(inside.len() + 2)
}

/// Loosens a flattened schema until it refuses nothing on account of a `$ref` to the outside.
/// Returns whether it had one.
pub(super) fn drop_outside_refs(schema: &mut Value) -> bool {
    let Value::Object(keywords) = schema else { return false };
    let before = keywords.len();
    keywords.retain(|key, held| !(keyword::REFERENCES.contains(&key.as_str()) && is_outside(held)));
    let mut has_outside = keywords.len() < before;
    let mut unknown = Vec::new();
    for_each_subschema(keywords, &mut |keyword, inner| {
        if drop_outside_refs(inner) {
            unknown.push(keyword.to_owned());
        }
    });
    has_outside |= !unknown.is_empty();
    unknown.iter().for_each(|keyword| loosen(keywords, keyword));
    if has_outside {
        keywords.retain(|key, _| !key.starts_with("unevaluated"));
    }
    has_outside
}

fn is_outside(reference: &Value) -> bool {
    reference.as_str().is_some_and(|url| !url.starts_with('#') && !Draft::is_meta_schema(url))
}

/// These keywords refuse more when the schema in them accepts more.
fn loosen(keywords: &mut Map<String, Value>, keyword: &str) {
    match keyword {
        "not" | "if" => drop(keywords.shift_remove(keyword)),
        "contains" => drop(keywords.shift_remove("maxContains")),
        "oneOf" => {
            if let Some(options) = keywords.shift_remove(keyword) {
                super::translate::require(keywords, serde_json::json!({"anyOf": options}));
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mended_pattern_means_what_javascript_makes_of_it() {
        for (written, mended) in [
            (r"^\${.*}$", r"^\$\{.*\}$"),
            (r"^[\w-.]{2,3}$", r"^[\w\-.]{2,3}$"),
            (r"[.-\d]\_\:]", r"[.\-\d]_:\]"),
            (r"\A(?P<x>\p{L})\Z", r"^(?<x>\p{L})$"),
        ] {
            assert_eq!(normalize_pattern(written).as_deref(), Some(mended));
        }
        assert_eq!(normalize_pattern("(a"), None);
        assert_eq!(normalize_pattern("[a"), None);
    }
}
