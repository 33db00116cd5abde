//! Proposes strings and numbers that look like real data, going by a field's name and its format.
//!
//! For example, a string called `contactEmail` gets `sam@example.com`, and a number called `port`
//! gets 8080. These are only guesses, so the caller checks each against the schemas.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::context::Context;
use super::goal::Goal;
use crate::naming::{fingerprint, words};
use crate::schema::Patterns;

/// Every example happens on 2025-01-15 at 09:30 UTC. This is that time in seconds since 1970.
const EPOCH_SECONDS: i64 = 1_736_933_400;

const SECONDS_PER_DAY: i64 = 86_400;

/// Each row has words separated by spaces, and a string. A field gets the string if its format, or
/// the last word of its name, is one of those words.
const USUAL_STRINGS: [(&str, &str); 33] = [
    ("date-time datetime timestamp time at", "2025-01-15T09:30:00Z"),
    ("date day birthday", "2025-01-15"),
    ("email mail", "sam@example.com"),
    ("host hostname domain", "app.example.com"),
    ("ip", "192.0.2.10"),
    ("phone telephone mobile", "+15550100123"),
    ("version", "1.4.2"),
    ("specversion", "1.0"),
    ("currency", "EUR"),
    ("country", "SE"),
    ("language locale lang", "en"),
    ("timezone zone", "Europe/Stockholm"),
    ("city", "Uppsala"),
    ("street address", "12 Harbour Street"),
    ("postcode zip", "75310"),
    ("description summary details text body comment note notes message", "A few words about it."),
    ("reason cause", "Asked for by the customer"),
    ("title subject label", "A short title"),
    ("user username login author owner", "sam"),
    ("status state", "active"),
    ("path file filename", "reports/summary.txt"),
    ("branch", "main"),
    ("sha commit hash digest checksum revision", "9fceb02d0ae598e95dc970b74767f19372d61af8"),
    ("token secret password signature", "c2VjcmV0LXZhbHVl"),
    ("byte bytes base64", "aGVsbG8="),
    ("color colour", "#2556c7"),
    ("mime contenttype mimetype datacontenttype", "application/json"),
    ("code", "A100"),
    ("number reference ref", "100245"),
    ("amount price total", "49.90"),
    ("source", "/services/example"),
    ("tag tags", "important"),
    ("unit units", "kg"),
];

/// Each row has some words, and the number for a field whose name ends in one of them.
const USUAL_NUMBERS: [(&str, f64); 14] = [
    ("id ids", 4821.0),
    ("latitude lat", 59.8586),
    ("longitude lon lng", 17.6389),
    ("amount price total cost", 49.9),
    ("port", 8080.0),
    ("year", 2025.0),
    ("status", 200.0),
    ("percent percentage", 75.0),
    ("size length bytes", 2048.0),
    ("duration timeout seconds interval ms", 30.0),
    ("count quantity", 3.0),
    ("temperature", 21.5),
    ("version sequence index", 1.0),
    ("age", 34.0),
];

const URL_WORDS: [&str; 8] = ["uri", "url", "iri", "uri-reference", "href", "link", "uris", "urls"];
const ID_WORDS: [&str; 7] = ["uuid", "guid", "id", "ids", "identifier", "target", "key"];
const TIME_WORDS: [&str; 4] = ["time", "timestamp", "at", "date"];

/// What is known of the meaning of a field.
struct Field<'g> {
    /// The words of its name, in lower case.
    words: Vec<String>,
    /// The formats that its schemas give it, whether or not a validator checks them.
    formats: Vec<&'g str>,
}

impl Field<'_> {
    /// Returns the last word of the name, which says what the value is: `createdAt` is a time.
    fn last_word(&self) -> &str {
        self.words.last().map_or("", String::as_str)
    }

    /// Returns whether the last word of the name, or a format, is among `words`.
    fn is_one_of(&self, words: &[&str]) -> bool {
        words.contains(&self.last_word())
            || self.formats.iter().any(|format| words.contains(format))
    }
}

/// Returns plausible values of the type `json_type` for the field at `context`, the likeliest
/// first.
pub(super) fn candidates(
    json_type: &str,
    goal: &Goal,
    context: Context,
    patterns: &Patterns,
) -> Vec<Value> {
    let field = Field {
        words: ascii_trimmed_words(context.field_name),
        formats: goal.values_of("x-format").filter_map(Value::as_str).collect(),
    };

    match json_type {
        "string" => {
            let mut strings = strings_by_meaning(&field, context);
            strings.extend(strings_by_pattern(goal, patterns));
            strings.into_iter().map(Value::String).collect()
        }
        "integer" | "number" => vec![number_by_meaning(&field, goal)],
        _ => Vec::new(),
    }
}

/// Returns the strings that the format and the name of a field suggest.
fn strings_by_meaning(field: &Field, context: Context) -> Vec<String> {
    let subject = subject(field, context);
    let by_format = field.formats.iter().filter_map(|format| usual_string(format));
    let mut strings: Vec<String> = by_format.map(str::to_owned).collect();

    if field.is_one_of(&URL_WORDS) {
        strings.push(format!("https://example.com/{subject}/4821"));
    }
    if field.is_one_of(&ID_WORDS) {
        strings.push(uuid(&format!("{} {}", context.parent_name, context.field_name)));
    }
    if field.last_word() == "name" {
        strings.push(format!("example-{subject}"));
    }
    if field.words.concat().ends_with("contenttype") {
        strings.push("application/json".to_owned());
    }
    strings.extend(usual_string(field.last_word()).map(str::to_owned));

    // The last candidate suits a field of any name.
    if field.words.is_empty() {
        strings.push("example".to_owned());
    } else {
        strings.push(format!("example-{}", field.words.join("-")));
    }
    strings
}

/// Returns what a field is about. Both `artifactName` and `artifact.name` are about an `artifact`.
fn subject(field: &Field, context: Context) -> String {
    let subject = match &field.words[..] {
        [leading @ .., _] if !leading.is_empty() => leading.join("-"),
        _ => ascii_trimmed_words(context.parent_name).join("-"),
    };
    if subject.is_empty() || subject == "data" { "item".to_owned() } else { subject }
}

/// Returns a match of each `pattern` with plausible endings. A pattern often fixes only how a
/// string begins, as `^pkg:` does.
fn strings_by_pattern(goal: &Goal, patterns: &Patterns) -> Vec<String> {
    let mut strings = Vec::new();
    for pattern in goal.values_of("pattern").filter_map(Value::as_str) {
        let Some(start) = patterns.texts_matching(pattern, 0).into_iter().next() else { continue };

        let endings = if start.ends_with(char::is_alphanumeric) {
            ["", "/4821", "4821"]
        } else {
            ["example/item-4821", "example", "4821"]
        };
        strings.extend(endings.map(|ending| format!("{start}{ending}")));
    }
    strings
}

/// Returns the number that the format and the name of a field suggest.
fn number_by_meaning(field: &Field, goal: &Goal) -> Value {
    let allows_fraction = goal.has("type") && goal.allows_type("number");

    // A time is counted since 1970, in the unit that is usual for its format or its type.
    let format = field.formats.first().copied().unwrap_or_default();
    if format == "date" {
        return json!(EPOCH_SECONDS / SECONDS_PER_DAY);
    }
    if format.contains("timestamp-micros") {
        return json!(EPOCH_SECONDS * 1_000_000);
    }
    if allows_fraction && field.words.iter().any(|word| TIME_WORDS.contains(&word.as_str())) {
        return json!(EPOCH_SECONDS);
    }
    if format.contains("timestamp") || TIME_WORDS.contains(&field.last_word()) {
        return json!(EPOCH_SECONDS * 1000);
    }

    let fallback = if allows_fraction { 12.5 } else { 12.0 };
    let number = usual_number(field.last_word()).unwrap_or(fallback);
    if allows_fraction && number.fract() != 0.0 {
        json!(number)
    } else {
        json!(number.round() as i64)
    }
}

/// Splits a name such as `$contentType` into `content` and `type`. Each word is in lower case,
/// and begins and ends with an ASCII letter or digit.
fn ascii_trimmed_words(name: &str) -> Vec<String> {
    words(name)
        .into_iter()
        .map(|word| word.trim_matches(|letter: char| !letter.is_ascii_alphanumeric()))
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn usual_string(word: &str) -> Option<&'static str> {
    static BY_WORD: LazyLock<FxHashMap<&str, &str>> =
        LazyLock::new(|| index_by_word(&USUAL_STRINGS));
    BY_WORD.get(word).copied()
}

fn usual_number(word: &str) -> Option<f64> {
    static BY_WORD: LazyLock<FxHashMap<&str, f64>> =
        LazyLock::new(|| index_by_word(&USUAL_NUMBERS));
    BY_WORD.get(word).copied()
}

/// Maps each word of each row of `table` to the value of that row.
fn index_by_word<T: Copy>(table: &[(&'static str, T)]) -> FxHashMap<&'static str, T> {
    table.iter().flat_map(|(words, value)| words.split(' ').map(|word| (word, *value))).collect()
}

/// Returns a version 4 UUID that looks random, but is the same for the same `seed`.
pub(crate) fn uuid(seed: &str) -> String {
    // The version (4) and the variant (9) are fixed, which leaves 30 hexadecimal digits to fill.
    let digits: String = (0..5).map(|round| fingerprint(&format!("{round}{seed}"))).collect();
    format!(
        "{}-{}-4{}-9{}-{}",
        &digits[..8],
        &digits[8..12],
        &digits[12..15],
        &digits[15..18],
        &digits[18..]
    )
}
