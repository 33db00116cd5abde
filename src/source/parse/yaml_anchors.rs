//! This file renames YAML anchors that have the same name, to work around a bug in serde_yaml.
//!
//! YAML lets several anchors have the same name, and an alias then means the last one before it.
//! serde_yaml mixes such anchors up, without an error. So it is given a text in which they are
//! numbered: `[&x 1, &x 2, *x]` becomes `[&x-1 1, &x-2 2, *x-2]`.

use std::borrow::Cow;

use libyaml_safer::TokenData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::yaml_events::yaml_tokens;

/// A YAML text that means the same as the original, and in which no two anchors have the same name.
pub(super) struct UniqueAnchors<'a> {
    pub(super) text: Cow<'a, str>,
    /// The numbers that were inserted, in the order of the text.
    suffixes: Vec<Suffix>,
}

struct Suffix {
    /// The offset in the new text.
    offset: usize,
    length: usize,
}

impl<'a> UniqueAnchors<'a> {
    pub(super) fn of(original: &'a str) -> Self {
        if !may_repeat_an_anchor(original) {
            return UniqueAnchors { text: original.into(), suffixes: Vec::new() };
        }

        let mut text = String::new();
        let mut suffixes = Vec::new();
        let mut copied_up_to = 0;
        let mut anchor_counts = FxHashMap::<String, usize>::default();

        for token in yaml_tokens(original) {
            let number = match token.data {
                TokenData::Anchor { value: name } => {
                    let count = anchor_counts.entry(name).or_insert(0);
                    *count += 1;
                    *count
                }
                // No anchor gets the number 0, so an unknown alias stays unknown.
                TokenData::Alias { value: name } => anchor_counts.get(&name).copied().unwrap_or(0),
                _ => continue,
            };

            let name_end = token.end_mark.index as usize;
            text += &original[copied_up_to..name_end];
            copied_up_to = name_end;

            let suffix = format!("-{number}");
            suffixes.push(Suffix { offset: text.len(), length: suffix.len() });
            text += &suffix;
        }

        text += &original[copied_up_to..];
        UniqueAnchors { text: text.into(), suffixes }
    }

    /// Turns an offset in the new text into the offset of the same place in the original.
    pub(super) fn original_offset(&self, offset: usize) -> usize {
        let mut inserted_before = 0;
        for suffix in self.suffixes.iter().take_while(|suffix| suffix.offset < offset) {
            // The offset may be in the middle of a suffix.
            inserted_before += suffix.length.min(offset - suffix.offset);
        }
        offset - inserted_before
    }
}

/// Returns whether `text` may have an alias, and two anchors of the same name.
///
/// This quick look spares most texts a second parse. It may take prose such as `R&D` for an anchor,
/// which only costs time.
fn may_repeat_an_anchor(text: &str) -> bool {
    if !text.contains('*') {
        return false;
    }

    let mut names = FxHashSet::default();
    for after_ampersand in text.split('&').skip(1) {
        let name = after_ampersand.split(ends_anchor_name).next().unwrap_or_default();
        if !name.is_empty() && !names.insert(name) {
            return true;
        }
    }
    false
}

fn ends_anchor_name(character: char) -> bool {
    !character.is_ascii_alphanumeric() && character != '_' && character != '-'
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::source::parse::parse;
    use crate::source::{Limits, Syntax};

    #[test]
    fn an_alias_means_the_last_anchor_of_its_name() {
        for (yaml, expected) in [
            ("[&x 1, &x 2, &y 3, *x, *y]", json!([1, 2, 3, 2, 3])),
            ("[&x é, *x, &x 2, *x, &x 3, *x]", json!(["é", "é", 2, 2, 3, 3])),
            ("Ａ: [&x 1, &x 2, &y 3, *x]", json!({"Ａ": [1, 2, 3, 2]})),
            ("\u{FEFF}[&x 1, &x 2, &y 3, *x]", json!([1, 2, 3, 2])),
            ("[&x 1, &x 2, &x-1 3, *x, *x-1]", json!([1, 2, 3, 2, 3])),
            ("- &x 1\n- &x {a: 2}\n- &y 3\n- <<: *x", json!([1, {"a": 2}, 3, {"a": 2}])),
            ("- &x a &x *x\n- '&x *x'\n- *x # &x", json!(["a &x *x", "&x *x", "a &x *x"])),
        ] {
            assert_eq!(parse(yaml, Syntax::Yaml, &Limits::default()).unwrap(), expected, "{yaml}");
        }
    }

    #[test]
    fn an_error_has_its_offset_in_the_original_text() {
        for (yaml, from_error) in
            [("[&x 1, &x 2, *x-1]", "*x-1]"), ("a: &x 1\nb: &x 2\nc: *x\nc: 3", "c: 3")]
        {
            let error = parse(yaml, Syntax::Yaml, &Limits::default()).unwrap_err();
            assert_eq!(&yaml[error.offset..], from_error);
        }
    }
}
