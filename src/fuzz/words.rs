//! This fuzz target reads its input as each kind of short string that has a parser: a version, a
//! number, and a regular expression.

use crate::inventory::split_version;
use crate::model::Version;
use crate::schema::{Patterns, is_regex, normalize_pattern, text_matching_only};
use crate::source::number;

pub(super) fn run(text: &str) {
    check_version(text);
    check_number(text);
    check_patterns(text);
}

fn check_version(text: &str) {
    Version::recognise(text);
    split_version(text);

    let Some(version) = Version::parse(text) else { return };
    assert_eq!(Version::parse(version.as_str()).as_ref(), Some(&version));

    // Raising the major, the minor or the patch number must give a later version.
    for next in (0..3).filter_map(|index| version.raised(index)) {
        assert!(next > version, "{next} is not after {version}");
    }
}

fn check_number(text: &str) {
    if let Ok(json_number) = serde_json::from_str::<serde_json::Number>(text)
        && let Some(exact) = number::parse(json_number.as_str())
    {
        number::value_key(&exact.into());
    }
}

/// Takes the first line of `text` as a pattern, and the rest as another to compare it with.
fn check_patterns(text: &str) {
    let (pattern, other_pattern) = text.split_once('\n').unwrap_or((text, "^$"));

    if let Some(normalized) = normalize_pattern(pattern) {
        assert!(is_regex(&normalized), "{normalized}");
    }

    Patterns::default().texts_matching(pattern, 3);
    let _ = text_matching_only(pattern, other_pattern);
}
