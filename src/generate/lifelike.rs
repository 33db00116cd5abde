//! Values that look like what a field of that name or format has in life.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Place;
use super::goal::Goal;
use crate::naming::{fingerprint, words};
use crate::schema::texts_matching;

/// 2025-01-15 at 09:30 UTC.
const SECONDS: i64 = 1_736_933_400;

/// By the last word of a field's name, or by its format.
const TEXTS: [(&str, &str); 33] = [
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

/// The same for numbers.
const NUMBERS: [(&str, f64); 14] = [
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

/// The likeliest first. None need fit.
pub(super) fn candidates(goal: &Goal, json_type: &str, place: Place) -> Vec<Value> {
    let own = lower_words(place.name);
    let formats: Vec<_> = goal.all("x-format").filter_map(Value::as_str).collect();
    let last = own.last().map_or("", String::as_str);
    match json_type {
        "string" => {
            let mut texts = texts(&formats, last, &own, place);
            // A pattern often fixes only how a text begins.
            let starts = goal
                .all("pattern")
                .filter_map(Value::as_str)
                .flat_map(|pattern| texts_matching(pattern, 0).into_iter().take(1));
            texts.extend(starts.flat_map(|start| {
                let ends = if start.ends_with(char::is_alphanumeric) {
                    ["", "/4821", "4821"]
                } else {
                    ["example/item-4821", "example", "4821"]
                };
                ends.map(|end| format!("{start}{end}"))
            }));
            texts.into_iter().map(Value::from).collect()
        }
        "integer" | "number" => {
            let has_fraction = goal.has("type")
                && goal.all("type").all(|held| super::goal::allows(held, "number"));
            let is_time = |word: &str| ["time", "timestamp", "at", "date"].contains(&word);
            let usual = match formats.first().copied().unwrap_or_default() {
                "date" => return vec![json!(SECONDS / 86_400)],
                format if format.contains("timestamp-micros") => {
                    return vec![json!(SECONDS * 1_000_000)];
                }
                _ if has_fraction && own.iter().any(|word| is_time(word)) => {
                    return vec![json!(SECONDS)];
                }
                format if format.contains("timestamp") || is_time(last) => {
                    return vec![json!(SECONDS * 1000)];
                }
                _ => usual_number(last).unwrap_or(if has_fraction { 12.5 } else { 12.0 }),
            };
            vec![if has_fraction && usual.fract() != 0.0 {
                json!(usual)
            } else {
                json!(usual.round() as i64)
            }]
        }
        _ => Vec::new(),
    }
}

fn texts(formats: &[&str], last: &str, own: &[String], place: Place) -> Vec<String> {
    let is = |names: &[&str]| {
        names.contains(&last) || formats.iter().any(|format| names.contains(format))
    };
    // `artifact.name` and `artifactName` are both about an artifact.
    let about = match own {
        [before @ .., _] if !before.is_empty() => before.join("-"),
        _ => lower_words(place.outer).join("-"),
    };
    let about = if about.is_empty() || about == "data" { "item" } else { &about };
    let mut texts = Vec::new();
    texts.extend(formats.iter().filter_map(|format| usual_text(format)).map(str::to_owned));
    if is(&["uri", "url", "iri", "uri-reference", "href", "link", "uris", "urls"]) {
        texts.push(format!("https://example.com/{about}/4821"));
    }
    if is(&["uuid", "guid", "id", "ids", "identifier", "target", "key"]) {
        texts.push(uuid(&format!("{} {}", place.outer, place.name)));
    }
    if last == "name" {
        texts.push(format!("example-{about}"));
    }
    if own.concat().ends_with("contenttype") {
        texts.push("application/json".to_owned());
    }
    texts.extend(usual_text(last).map(str::to_owned));
    texts.push(if own.is_empty() {
        "example".to_owned()
    } else {
        format!("example-{}", own.join("-"))
    });
    texts
}

fn lower_words(name: &str) -> Vec<String> {
    let trimmed = words(name)
        .into_iter()
        .map(|word| word.trim_matches(|letter: char| !letter.is_ascii_alphanumeric()));
    trimmed.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

fn by_word<T: Copy>(table: &[(&'static str, T)]) -> FxHashMap<&'static str, T> {
    table.iter().flat_map(|(words, value)| words.split(' ').map(|word| (word, *value))).collect()
}

fn usual_text(word: &str) -> Option<&'static str> {
    static BY_WORD: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| by_word(&TEXTS));
    BY_WORD.get(word).copied()
}

fn usual_number(word: &str) -> Option<f64> {
    static BY_WORD: LazyLock<FxHashMap<&str, f64>> = LazyLock::new(|| by_word(&NUMBERS));
    BY_WORD.get(word).copied()
}

/// A version 4 UUID that is the same for the same `seed`.
pub(crate) fn uuid(seed: &str) -> String {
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
