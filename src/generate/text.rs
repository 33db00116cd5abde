//! Texts that are likely to fit a format, a pattern or a length, and some that are likely not to.

use serde_json::Value;

use super::goal::Goal;
use crate::schema::texts_matching;

const LONGEST: usize = 5000;

/// A text of each format. `#` stands for a digit, so that there are several.
const FORMATS: [(&str, &str); 19] = [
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

/// Between them, these fail nearly any pattern or format.
const ODD: [&str; 9] = ["a", "A", "1", "a b", "-", "", "é", "%(\\", "a\nb"];

/// `name` is that of the field.
pub(super) fn candidates(goal: &Goal, name: &str) -> Vec<Value> {
    let (least, most) = goal.range("minLength", "maxLength");
    if least > LONGEST {
        return Vec::new();
    }
    let (mut texts, several) = (Vec::new(), goal.excluded());
    for format in goal.all("format") {
        let samples = FORMATS.iter().filter(|(known, _)| format == known);
        texts.extend(samples.flat_map(|(_, sample)| {
            (1..=9.min(several + 1)).map(|digit| sample.replace('#', &digit.to_string()))
        }));
    }
    texts.extend(
        goal.all("pattern")
            .filter_map(Value::as_str)
            .flat_map(|pattern| texts_matching(pattern, least)),
    );
    let plain = if name.is_empty() { "text" } else { name };
    texts.push(plain.to_owned());
    if several > 0 || goal.has("pattern") {
        // An open end of one pattern may take what another asks for, or what it refuses.
        let firsts: Vec<_> =
            texts.iter().take(2).chain(texts.iter().rev().skip(1).take(1)).cloned().collect();
        let ends = || firsts.iter().map(String::as_str).chain(ODD);
        texts.extend(ODD.map(str::to_owned));
        texts.extend(firsts.iter().flat_map(|first| {
            ends().flat_map(move |end| [format!("{first}{end}"), format!("{end}{first}")])
        }));
        texts.extend(
            (2..several + 2).flat_map(|number| [format!("{plain}{number}"), number.to_string()]),
        );
    }
    let to_length = |text: String| {
        let filler = std::iter::repeat(text.chars().last().unwrap_or('a'));
        text.chars()
            .chain(filler)
            .take(text.chars().count().max(least).min(most))
            .collect::<String>()
    };
    texts
        .into_iter()
        .map(to_length)
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .map(Value::from)
        .collect()
}
