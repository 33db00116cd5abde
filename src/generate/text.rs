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
pub(super) fn candidates<'g>(goal: &'g Goal, name: &'g str) -> impl Iterator<Item = Value> + 'g {
    let (least, most) = goal.range("minLength", "maxLength");
    let (mut likely, several) = (Vec::new(), goal.excluded());
    for format in goal.all("format") {
        for (_, sample) in FORMATS.iter().filter(|(known, _)| format == known) {
            likely.extend(
                (1..=9.min(several + 1)).map(|digit| sample.replace('#', &digit.to_string())),
            );
        }
    }
    for pattern in goal.all("pattern").filter_map(Value::as_str) {
        likely.extend(texts_matching(pattern, least.min(LONGEST)));
    }
    let plain = if name.is_empty() { "text" } else { name };
    likely.push(plain.to_owned());
    let firsts: Vec<_> =
        likely.iter().take(2).chain(likely.iter().rev().skip(1).take(1)).cloned().collect();
    let needs_more = several > 0 || goal.has("pattern");
    let more = needs_more
        .then_some(firsts)
        .into_iter()
        .flat_map(move |firsts| unlikely(&firsts, plain, several));
    let to_length = move |text: String| {
        let filler = std::iter::repeat(text.chars().last().unwrap_or('a'));
        let length = text.chars().count().max(least).min(most);
        Value::from(text.chars().chain(filler).take(length).collect::<String>())
    };
    likely.into_iter().chain(more).take_while(move |_| least <= LONGEST).map(to_length)
}

/// An open end of one pattern may take what another asks for, or what it refuses.
fn unlikely(firsts: &[String], plain: &str, count: usize) -> Vec<String> {
    let mut texts = Vec::from(ODD.map(str::to_owned));
    for first in firsts {
        for end in firsts.iter().map(String::as_str).chain(ODD) {
            texts.extend([format!("{first}{end}"), format!("{end}{first}")]);
        }
    }
    texts
        .extend((2..count + 2).flat_map(|number| [format!("{plain}{number}"), number.to_string()]));
    texts
}
