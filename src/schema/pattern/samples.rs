//! Writes sample texts for a regular expression, by walking its syntax tree.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::syntax::to_rust_syntax;

/// A sample is made of these characters where it can be. The most readable come first.
pub(super) const PREFERRED_CHARACTERS: &str =
    "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.";

/// Nothing is repeated any more once a sample has this many bytes.
const MAX_BYTES: usize = 5000;

/// Each pattern is written in this many different ways.
const VARIANTS: usize = 6;

/// Returns a few texts that `pattern` is likely to match, the plainest first. Some of them have
/// `length` characters, if the pattern allows that.
pub(super) fn texts_matching(pattern: &str, length: usize) -> Vec<String> {
    let Some(in_rust_syntax) = to_rust_syntax(&without_lookarounds(pattern)) else {
        return Vec::new();
    };
    let Ok(tree) = regex_syntax::parse(&in_rust_syntax) else { return Vec::new() };

    let mut texts = IndexSet::new();
    for variant in 0..VARIANTS {
        let shortest = write_sample(&tree, variant, 0);
        let missing = length.saturating_sub(shortest.chars().count());

        // A text that is a little longer than it must be reads better: `abc` rather than `a`.
        texts.insert(write_sample(&tree, variant, missing.max(2)));
        texts.insert(write_sample(&tree, variant, missing));
        texts.insert(shortest);
    }
    texts.into_iter().collect()
}

/// Removes each lookahead and lookbehind, which `regex_syntax` cannot parse.
fn without_lookarounds(pattern: &str) -> String {
    const OPENINGS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];

    let mut result = String::new();
    // Inside a lookaround, this counts the groups that are open. Outside, it is 0.
    let mut depth = 0;
    let mut is_escaped = false;
    for (position, character) in pattern.char_indices() {
        if depth > 0 {
            match character {
                '(' if !is_escaped => depth += 1,
                ')' if !is_escaped => depth -= 1,
                _ => {}
            }
        } else if !is_escaped && OPENINGS.iter().any(|one| pattern[position..].starts_with(one)) {
            depth = 1;
        } else {
            result.push(character);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    result
}

/// Returns one text for `tree`, with about `extra_length` more characters than it needs.
fn write_sample(tree: &Hir, variant: usize, extra_length: usize) -> String {
    let mut writer = Writer { variant, extra_length, classes_written: 0, text: String::new() };
    writer.write(tree);
    writer.text
}

struct Writer {
    /// Variant 0 takes the first of every alternation. The others take other alternatives, and a
    /// wider mix of characters.
    variant: usize,
    /// This many more characters may be spent on repetitions that are optional.
    extra_length: usize,
    /// This counts the characters that were picked from a class, so that the next one differs.
    classes_written: usize,
    text: String,
}

impl Writer {
    fn write(&mut self, node: &Hir) {
        match node.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.push_str(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(class) => self.write_class(class),
            HirKind::Capture(group) => self.write(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(options) => self.write(&options[self.variant % options.len()]),
            HirKind::Repetition(repetition) => self.write_repetition(repetition),
        }
    }

    fn write_repetition(&mut self, repetition: &Repetition) {
        for count in 0..repetition.max.unwrap_or(u32::MAX) {
            let is_optional = count >= repetition.min;
            if (is_optional && self.extra_length == 0) || self.text.len() > MAX_BYTES {
                break;
            }

            let start = self.text.len();
            self.write(&repetition.sub);
            let written = self.text[start..].chars().count();
            if written == 0 {
                break;
            }
            if is_optional {
                self.extra_length = self.extra_length.saturating_sub(written);
            }
        }
    }

    /// Writes one character of `class`, or nothing if the class is empty.
    fn write_class(&mut self, class: &Class) {
        // Variant 0 gives `abcabc`. The others stride through the class, so that they mix lowercase
        // letters, capitals and digits, which is what lookarounds tend to ask for.
        let index = match self.variant {
            0 => self.classes_written % 3,
            variant => self.classes_written * 13 + variant * 11,
        };
        self.classes_written += 1;

        let characters = readable_characters(class);
        if !characters.is_empty() {
            self.text.push(characters[index % characters.len()]);
        }
    }
}

/// Returns the preferred characters that are in `class`. If none is, it returns the printable ASCII
/// characters that are, followed by the first character of the class.
fn readable_characters(class: &Class) -> Vec<char> {
    let ranges: Vec<RangeInclusive<char>> = match class {
        Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| char::from(range.start())..=char::from(range.end())).collect()
        }
    };

    let preferred = filter_by_ranges(PREFERRED_CHARACTERS.chars(), &ranges);
    if !preferred.is_empty() {
        return preferred;
    }

    let mut others = filter_by_ranges(' '..='~', &ranges);
    others.extend(ranges.first().map(RangeInclusive::start));
    others
}

fn filter_by_ranges(
    characters: impl Iterator<Item = char>,
    ranges: &[RangeInclusive<char>],
) -> Vec<char> {
    characters.filter(|character| ranges.iter().any(|range| range.contains(character))).collect()
}
