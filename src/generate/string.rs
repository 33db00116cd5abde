//! Proposes strings that are likely to fit the `format`, `pattern` and length of some JSON Schemas,
//! and then some that are likely not to, for a schema under `not`. The caller checks each of them.
//!
//! The *goal* is the list of all the schemas that the string must fit.

use std::iter;

use serde_json::Value;

use super::goal::{Goal, SizeRange};
use crate::schema::Patterns;

/// No string is proposed if `minLength` is greater than this.
pub(super) const MAX_LENGTH: usize = 5000;

/// Each format has a sample here. A `#` stands for a digit, so that one sample gives several
/// strings.
const FORMAT_SAMPLES: [(&str, &str); 19] = [
    ("date-time", "2025-01-1#T09:30:00Z"),
    ("date", "2025-01-1#"),
    ("time", "09:3#:00Z"),
    ("duration", "PT#M"),
    ("email", "user#@example.com"),
    ("idn-email", "user#@example.com"),
    ("hostname", "host#.example.com"),
    ("idn-hostname", "host#.example.com"),
    ("ipv4", "192.0.2.#"),
    ("ipv6", "2001:db8::#"),
    ("uri", "https://example.com/#"),
    ("iri", "https://example.com/#"),
    ("uri-reference", "/items/#"),
    ("iri-reference", "/items/#"),
    ("uri-template", "/items/#/{id}"),
    ("uuid", "3f2b8c1e-7a4d-4e9b-9c5a-6d1e0f8a2b4#"),
    ("json-pointer", "/items/#"),
    ("relative-json-pointer", "#/name"),
    ("regex", "^a{#}$"),
];

/// Nearly every pattern and every format refuses at least one of these.
const UNUSUAL_STRINGS: [&str; 9] = ["a", "A", "1", "a b", "-", "", "é", "%(\\", "a\nb"];

/// Returns strings to try for `goal`, the likeliest first. Where nothing else is asked for, the
/// string is the name of its field.
pub(super) fn candidates<'g>(
    goal: &'g Goal,
    field_name: &'g str,
    patterns: &Patterns,
) -> impl Iterator<Item = Value> + use<'g> {
    let length = goal.size_range("minLength", "maxLength");
    let excluded_count = goal.excluded_count();
    let plain = if field_name.is_empty() { "text" } else { field_name };

    let mut likely = format_samples(goal, excluded_count + 1);
    for pattern in goal.values_of("pattern").filter_map(Value::as_str) {
        likely.extend(patterns.texts_matching(pattern, length.min.min(MAX_LENGTH)));
    }
    likely.push(plain.to_owned());

    // Only a `not` or a `pattern` can call for more. They are made when the likely ones have
    // failed.
    let mut fallbacks = None;
    if excluded_count > 0 || goal.has("pattern") {
        let stems = stems(&likely);
        fallbacks = Some(iter::once_with(move || fallback_strings(&stems, plain, excluded_count)));
    }
    let fallbacks = fallbacks.into_iter().flatten().flatten();

    likely
        .into_iter()
        .chain(fallbacks)
        .take_while(move |_| length.min <= MAX_LENGTH)
        .map(move |text| Value::String(resize(&text, length)))
}

/// Returns `count` different strings, but at most nine, for each known `format` of `goal`.
fn format_samples(goal: &Goal, count: usize) -> Vec<String> {
    let mut samples = Vec::new();
    for format in goal.values_of("format") {
        let Some((_, sample)) = FORMAT_SAMPLES.iter().find(|(name, _)| format == name) else {
            continue;
        };
        for digit in 1..=count.min(9) {
            samples.push(sample.replace('#', &digit.to_string()));
        }
    }
    samples
}

/// Returns the few of the `likely` strings that longer ones are built from. These are the first two
/// and the last but one, which tend to come from the first and from the last `pattern`.
fn stems(likely: &[String]) -> Vec<String> {
    let last_but_one = likely.iter().rev().nth(1);
    likely.iter().take(2).chain(last_but_one).cloned().collect()
}

/// Returns the strings to try when no likely one fits.
fn fallback_strings(stems: &[String], plain: &str, excluded_count: usize) -> Vec<String> {
    let mut strings = Vec::from(UNUSUAL_STRINGS.map(str::to_owned));

    // A pattern that is not anchored at one end still matches with text added there. That text may
    // satisfy a second pattern, or break one under `not`.
    for stem in stems {
        for affix in stems.iter().map(String::as_str).chain(UNUSUAL_STRINGS) {
            strings.push(format!("{stem}{affix}"));
            strings.push(format!("{affix}{stem}"));
        }
    }

    // Numbered strings get past any list of values that a `not` rules out.
    for number in 2..excluded_count + 2 {
        strings.push(format!("{plain}{number}"));
        strings.push(number.to_string());
    }
    strings
}

/// Cuts `text` short, or repeats its last character, until its length is in the range.
fn resize(text: &str, range: SizeRange) -> String {
    let length = text.chars().count().max(range.min).min(range.max);
    let padding = iter::repeat(text.chars().last().unwrap_or('a'));
    text.chars().chain(padding).take(length).collect()
}
