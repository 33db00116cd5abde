//! YAML lets a name be given to several anchors, and an alias then means the last one before it. serde_yaml mixes such
//! anchors up without an error, so it is given a text in which each has a name of its own.

use std::borrow::Cow;

use libyaml_safer::TokenData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::yaml_events::yaml_tokens;

/// A text that means the same as the original, and has no name twice.
pub(super) struct UniqueAnchors<'a> {
    pub(super) text: Cow<'a, str>,
    /// The offset in `text` and the length of each suffix that was added.
    suffixes: Vec<(usize, usize)>,
}

impl<'a> UniqueAnchors<'a> {
    pub(super) fn of(original: &'a str) -> Self {
        if !may_repeat_a_name(original) {
            return UniqueAnchors { text: original.into(), suffixes: Vec::new() };
        }
        let (mut text, mut suffixes, mut copied) = (String::new(), Vec::new(), 0);
        let mut counts = FxHashMap::<String, usize>::default();
        for token in yaml_tokens(original) {
            let count = match token.data {
                TokenData::Anchor { value } => {
                    *counts.entry(value).and_modify(|count| *count += 1).or_insert(1)
                }
                // No anchor gets the number 0, so an unknown alias stays unknown.
                TokenData::Alias { value } => counts.get(&value).copied().unwrap_or(0),
                _ => continue,
            };
            let (end, suffix) = (token.end_mark.index as usize, format!("-{count}"));
            text += &original[copied..end];
            suffixes.push((text.len(), suffix.len()));
            text += &suffix;
            copied = end;
        }
        text += &original[copied..];
        UniqueAnchors { text: text.into(), suffixes }
    }

    /// Where an offset in `text` is in the original.
    pub(super) fn original_offset(&self, offset: usize) -> usize {
        let before = self.suffixes.iter().take_while(|(start, _)| *start < offset);
        offset - before.map(|(start, length)| (offset - start).min(*length)).sum::<usize>()
    }
}

/// A quick look, which may take prose for anchors.
fn may_repeat_a_name(text: &str) -> bool {
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
    let names =
        text.split('&').skip(1).filter_map(|rest| rest.split(|one| !is_in_name(one)).next());
    let mut seen = FxHashSet::default();
    text.contains('*') && names.filter(|name| !name.is_empty()).any(|name| !seen.insert(name))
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
    fn a_fault_keeps_its_place() {
        for (yaml, place) in
            [("[&x 1, &x 2, *x-1]", "*x-1]"), ("a: &x 1\nb: &x 2\nc: *x\nc: 3", "c: 3")]
        {
            let (offset, _) = parse(yaml, Syntax::Yaml, &Limits::default()).unwrap_err();
            assert_eq!(&yaml[offset..], place);
        }
    }
}
