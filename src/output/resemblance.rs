//! This file guesses whether a file is from an earlier export, if it has no comment that says so.
//!
//! JSON cannot have that comment, a template need not write it, and eventbook's first release left
//! it out of API documents. Such a file is recognised by how much it resembles its replacement.

use std::collections::{BTreeMap, HashSet};

use serde::de::IgnoredAny;
use serde_json::Value;

use super::json::pretty_json;
use crate::inventory::Content;
use crate::source::GENERATED;

/// Returns whether `old` may be an earlier form of `new`, which has no marker.
pub(super) fn may_be_unmarked_export(old: &[u8], new: &[u8]) -> bool {
    if old.trim_ascii().is_empty() {
        return true;
    }
    if is_catalog(new) {
        return is_catalog(old);
    }
    let Some(new_json) = parse_in_our_layout(new) else { return shares_words(old, new) };
    let Some(old_json) = parse_in_our_layout(old) else { return false };

    let shares_a_key = keys(&old_json).iter().any(|key| new_json.get(key).is_some());
    is_info(&old_json) == is_info(&new_json) && (shares_a_key || !is_data(&old_json))
}

/// Returns whether `old` is surely an earlier form of the JSON in `new`, and is not an example that
/// only happens to have its path.
pub(super) fn is_earlier_json(old: &[u8], new: &[u8]) -> bool {
    if is_catalog(new) {
        return is_catalog(old);
    }
    let Some(old) = parse_in_our_layout(old) else { return false };
    let Some(new) = parse_in_our_layout(new) else { return false };
    (is_info(&old) && is_info(&new)) || keys(&old) == keys(&new)
}

/// Returns the value of a JSON text whose lines are broken and indented as eventbook does it.
fn parse_in_our_layout(json: &[u8]) -> Option<Value> {
    let value: Value = serde_json::from_slice(json).ok()?;
    if indentations(json) != indentations(&pretty_json(&value)) {
        return None;
    }
    Some(value)
}

fn indentations(text: &[u8]) -> Vec<usize> {
    let lines = text.trim_ascii_end().split(|byte| *byte == b'\n');
    lines.map(|line| line.len() - line.trim_ascii_start().len()).collect()
}

fn keys(value: &Value) -> Vec<&String> {
    value.as_object().into_iter().flat_map(|object| object.keys()).collect()
}

/// Returns whether `json` has the keys that every release gave the file of `export model`. That
/// file has a layout of its own.
fn is_catalog(json: &[u8]) -> bool {
    let Ok(members) = serde_json::from_slice::<BTreeMap<String, IgnoredAny>>(json) else {
        return false;
    };
    ["format", "title", "types", "editions"].iter().all(|key| members.contains_key(*key))
}

/// Returns whether `value` has the keys that every release gave a file of `export info`.
fn is_info(value: &Value) -> bool {
    ["name", "version", "fields", "links"].iter().all(|key| value.get(key).is_some())
}

/// Returns whether `value` has keys, and none that makes it a schema.
fn is_data(value: &Value) -> bool {
    !keys(value).is_empty() && Content::of_value(value, &[]) == Content::Data
}

/// Returns whether at least a quarter of the words of the shorter text are in the other. Two
/// outputs of one template share its own words, and most of the project's names.
fn shares_words(old: &[u8], new: &[u8]) -> bool {
    let old = String::from_utf8_lossy(old);
    let new = String::from_utf8_lossy(new);
    let old_words = words(&old);
    let new_words = words(&new);

    // A text of only numbers and signs can resemble only another such text.
    if new_words.is_empty() {
        return old_words.is_empty();
    }
    let shared_count = old_words.intersection(&new_words).count();
    shared_count * 4 >= old_words.len().min(new_words.len())
}

fn words(text: &str) -> HashSet<&str> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).collect()
}

/// Returns whether `old` is an OpenAPI or AsyncAPI document from the first release of eventbook,
/// which wrote them without the marker. It is recognised by how much it resembles `new`.
pub(super) fn is_unmarked_api_export(old: &[u8], new: &[u8]) -> bool {
    let old = String::from_utf8_lossy(old);
    let new = String::from_utf8_lossy(new);

    let is_same_format = ["openapi: ", "asyncapi: "]
        .iter()
        .any(|prefix| old.starts_with(prefix) && have_same_line(&old, &new, prefix));
    if !is_same_format
        || outline_keys(&old) != outline_keys(&new)
        || !have_same_line(&old, &new, "  version:")
    {
        return false;
    }

    // The title may have changed if the version is one that nobody would write by hand.
    old.lines().any(|line| line == "  version: latest") || have_same_line(&old, &new, "  title:")
}

/// Returns whether the first line that starts with `prefix` is the same in both texts.
fn have_same_line(old: &str, new: &str, prefix: &str) -> bool {
    let old_line = old.lines().find(|line| line.starts_with(prefix));
    let new_line = new.lines().find(|line| line.starts_with(prefix));
    old_line == new_line
}

/// Returns the keys of the first four lines of a YAML text, followed by its top-level keys. The
/// marker and the key `operations` are left out, since an older export may lack them.
fn outline_keys(yaml: &str) -> Vec<&str> {
    let lines = yaml.lines().filter(|line| !line.contains(GENERATED));
    let first_lines = lines.clone().take(4);
    let top_level_lines =
        lines.filter(|line| line.starts_with(char::is_alphabetic) && *line != "operations:");

    first_lines.chain(top_level_lines).filter_map(|line| line.split(':').next()).collect()
}
