//! Texts for regular expressions: some that one matches, and one that tells two apart.

use std::collections::{HashSet, VecDeque};

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::lenient::usable;

/// The letters that read best, first.
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.";

/// The longest text that is made.
const LONGEST: usize = 5000;

fn in_rust_syntax(pattern: &str) -> Option<String> {
    Some(jsonschema_regex::to_rust_regex(&usable(pattern)).ok()?.into_owned())
}

/// A few texts that `pattern` is likely to match, the plainest first. Some have `length` characters,
/// if it allows that. Lookarounds are passed over, so the caller must check each.
pub(super) fn write_texts(pattern: &str, length: usize) -> Vec<String> {
    let Some(parsed) = in_rust_syntax(&without_lookarounds(pattern))
        .and_then(|plain| regex_syntax::parse(&plain).ok())
    else {
        return Vec::new();
    };
    let write = |variant, spare| {
        let mut writer = Writer { variant, spare, turn: 0, text: String::new() };
        writer.write(&parsed);
        writer.text
    };
    let mut texts = indexmap::IndexSet::new();
    for variant in 0..6 {
        let shortest = write(variant, 0);
        let spare = length.saturating_sub(shortest.chars().count());
        texts.extend([write(variant, spare.max(2)), write(variant, spare), shortest]);
    }
    texts.into_iter().collect()
}

fn without_lookarounds(pattern: &str) -> String {
    let (mut plain, mut depth, mut is_escaped) = (String::new(), 0usize, false);
    for (at, letter) in pattern.char_indices() {
        let begins = !is_escaped
            && ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|mark| pattern[at..].starts_with(mark));
        match letter {
            '(' if begins || depth > 0 && !is_escaped => depth += 1,
            ')' if depth > 0 && !is_escaped => depth -= 1,
            _ if depth == 0 => plain.push(letter),
            _ => {}
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    plain
}

struct Writer {
    /// 0 takes the first of everything. Others take other alternatives, and mix their letters.
    variant: usize,
    /// How many more characters than the fewest it may still write.
    spare: usize,
    turn: usize,
    text: String,
}

impl Writer {
    fn write(&mut self, part: &Hir) {
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(Class::Unicode(class)) => {
                self.letter(
                    &class
                        .ranges()
                        .iter()
                        .map(|range| (range.start(), range.end()))
                        .collect::<Vec<_>>(),
                );
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.letter(
                    &class
                        .ranges()
                        .iter()
                        .map(|range| (range.start().into(), range.end().into()))
                        .collect::<Vec<_>>(),
                );
            }
            HirKind::Capture(group) => self.write(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|inner| self.write(inner)),
            HirKind::Alternation(options) => self.write(&options[self.variant % options.len()]),
            HirKind::Repetition(repetition) => {
                for count in 0..repetition.max.unwrap_or(u32::MAX) {
                    let (before, is_spare) = (self.text.len(), count >= repetition.min);
                    if is_spare && self.spare == 0 || before > LONGEST {
                        break;
                    }
                    self.write(&repetition.sub);
                    let written = self.text[before..].chars().count();
                    if written == 0 {
                        break;
                    }
                    self.spare = self.spare.saturating_sub(if is_spare { written } else { 0 });
                }
            }
        }
    }

    fn letter(&mut self, ranges: &[(char, char)]) {
        let is_in =
            |letter: &char| ranges.iter().any(|(first, last)| (first..=last).contains(&letter));
        let mut letters: Vec<char> = LETTERS.chars().filter(is_in).collect();
        if letters.is_empty() {
            letters.extend((' '..='~').filter(is_in).chain(ranges.first().map(|range| range.0)));
        }
        let place =
            if self.variant == 0 { self.turn % 3 } else { self.turn * 13 + self.variant * 11 };
        self.text.extend(letters.get(place % letters.len().max(1)));
        self.turn += 1;
    }
}

/// An automaton that accepts the texts in which a pattern is found.
struct Machine {
    automaton: DFA,
    cache: Cache,
}

impl Machine {
    fn new(pattern: &str) -> Option<(Machine, LazyStateID)> {
        let whole = format!(r"(?s:.)*(?:{})(?s:.)*\z", in_rust_syntax(pattern)?);
        // It gives up rather than forget states, whose numbers would then mean others.
        let config = DFA::config()
            .minimum_cache_clear_count(Some(0))
            .match_kind(regex_automata::MatchKind::All);
        let limit = regex_automata::nfa::thompson::Config::new().nfa_size_limit(Some(1 << 20));
        let automaton = DFA::builder().configure(config).thompson(limit).build(&whole).ok()?;
        let mut cache = automaton.create_cache();
        let start = automaton
            .start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes))
            .ok()?;
        Some((Machine { automaton, cache }, start))
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.automaton.next_state(&mut self.cache, state, byte).ok()
    }

    fn accepts(&mut self, state: LazyStateID) -> Option<bool> {
        Some(self.automaton.next_eoi_state(&mut self.cache, state).ok()?.is_match())
    }
}

/// The shortest text that `pattern` matches and `other` does not, if there is any. None if that
/// cannot be worked out.
pub(super) fn search(pattern: &str, other: &str) -> Option<Option<String>> {
    const MOST_STATES: usize = 5000;
    let ((mut own, own_start), (mut other, other_start)) =
        (Machine::new(pattern)?, Machine::new(other)?);
    // One byte stands for all that both automata treat alike.
    let mut kinds = HashSet::new();
    let kind = |byte| [&own, &other].map(|machine| machine.automaton.byte_classes().get(byte));
    let bytes: Vec<u8> = LETTERS
        .bytes()
        .chain(b' '..=b'~')
        .chain(0..=u8::MAX)
        .filter(|byte| kinds.insert(kind(*byte)))
        .collect();
    let mut seen = HashSet::from([(own_start, other_start)]);
    let mut waiting = VecDeque::from([(own_start, other_start, Vec::new())]);
    while let Some((here, there, text)) = waiting.pop_front() {
        if own.accepts(here)? && !other.accepts(there)? {
            return Some(Some(String::from_utf8(text).ok()?));
        }
        for &byte in &bytes {
            let next = (own.next(here, byte)?, other.next(there, byte)?);
            if !next.0.is_dead() && seen.insert(next) {
                waiting.push_back((next.0, next.1, [&text[..], &[byte]].concat()));
            }
        }
        if seen.len() > MOST_STATES {
            return None;
        }
    }
    Some(None)
}

#[cfg(test)]
mod tests {
    use crate::schema::{matching_only, text_fits, texts_matching};

    #[test]
    fn two_patterns_are_told_apart_only_by_what_they_match() {
        assert_eq!(matching_only(r"^\d+$", "^[0-9][0-9]*$"), Some(None));
        assert_eq!(matching_only("^[a-c]{2}$", "^[a-z]+$"), Some(None));
        assert_eq!(matching_only("^[a-z]+$", "^[a-c]+$"), Some(Some("d".to_owned())));
        assert_eq!(matching_only("b", "^b"), Some(Some("ab".to_owned())));
        assert_eq!(matching_only("^(?!a)", "b"), None);
    }

    #[test]
    fn some_text_matches_at_the_length_that_is_asked_for() {
        for (pattern, length) in [
            (r"^[A-Z]{2}-\d+$", 9),
            (r"^(?=.*[A-Z])(?=.*\d)\w+$", 8),
            (r"^\p{Greek}+(x|y)?$", 3),
            ("^pkg:", 4),
        ] {
            let fits = |text: &String| {
                text.chars().count() == length && text_fits("pattern", pattern, text)
            };
            assert!(texts_matching(pattern, length).iter().any(fits), "{pattern}");
        }
    }
}
